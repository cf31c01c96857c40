"""How many coordinates of a plane structure are still open, as dimensions are added."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from ....drawing.geometry import bounds, cross, dot, unit
from ..scene import Scene

# How a dimension changes as each joint moves: the real part for x and the imaginary part for y.
Gradient = Iterable[tuple[str, complex]]

_NOTHING = 1e-7


class DegreesOfFreedom:
    """Gaussian elimination on the dimensions' gradients. `left` counts the open coordinates.

    It starts with what a reader takes from the lines alone: members, and pairs of supports, that
    look level or plumb are so; a chord that looks straight is so; and in a symmetric outline each
    joint is level with its twin.
    """

    def __init__(self, scene: Scene) -> None:
        self._points = points = scene.points
        low, high = bounds(points.values())
        self.tolerance = 1e-11 * abs(high - low)
        lines = [*scene.edges, *combinations([s.joint for s in scene.structure.supports], 2)]
        xs = [(a, b) for a, b in lines if abs((points[a] - points[b]).real) <= self.tolerance]
        ys = [(a, b) for a, b in lines if abs((points[a] - points[b]).imag) <= self.tolerance]
        self._x = _classes(points, xs, 0)
        self._y = _classes(points, ys + _mirror_twins(scene, low, high), len(points))
        self._rows: dict[int, dict[int, float]] = {}
        self.left = len(set(self._x.values())) + len(set(self._y.values())) - 2
        for joint, neighbours in scene.neighbours.items():
            rays = [(other, unit(points[other] - points[joint])) for other in neighbours]
            slanting = [ray for ray in rays if abs(ray[1].real * ray[1].imag) > 1e-9]
            for (a, one), (b, other) in combinations(slanting, 2):
                if abs(cross(one, other)) < 1e-9 and dot(one, other) < 0:
                    self.fix_corner(joint, a, b)

    def fix_offset(self, start: str, end: str, axis: complex) -> bool:
        """Add a distance along `axis`, and say whether that told anything new."""
        return self._add([(start, -axis), (end, axis)])

    def fix_angle(self, start: str, end: str) -> bool:
        return self.fix_offset(start, end, 1j * unit(self._points[end] - self._points[start]))

    def knows_offset(self, start: str, end: str, axis: complex) -> bool:
        """Say whether a distance along `axis` follows from what has been added."""
        return not self.left or _is_nothing(self._reduced([(start, -axis), (end, axis)]))

    def knows_angle(self, start: str, end: str) -> bool:
        return self.knows_offset(start, end, 1j * unit(self._points[end] - self._points[start]))

    def fix_corner(self, vertex: str, one: str, other: str) -> bool:
        a, b = (self._points[joint] - self._points[vertex] for joint in (one, other))
        if not a or not b:
            return False
        first, second = 1j * unit(a) * abs(b), -1j * unit(b) * abs(a)
        size = abs(a) + abs(b)
        return self._add(
            [(one, first / size), (other, second / size), (vertex, -(first + second) / size)]
        )

    def _add(self, gradient: Gradient) -> bool:
        if not self.left or _is_nothing(row := self._reduced(gradient)):
            return False
        _, pivot = max([(abs(value), column) for column, value in row.items()])
        lead = row.pop(pivot)
        self._rows[pivot] = {column: value / lead for column, value in row.items() if value}
        self.left -= 1
        return True

    def _reduced(self, gradient: Gradient) -> dict[int, float]:
        """Return what is left of a gradient when those before it have been taken out."""
        row: dict[int, float] = defaultdict(float)
        for joint, change in gradient:
            if change.real:
                row[self._x[joint]] += change.real
            if change.imag:
                row[self._y[joint]] += change.imag
        for pivot, known in self._rows.items():
            if share := row.pop(pivot, 0.0):
                for column, value in known.items():
                    row[column] -= share * value
        return row


def _is_nothing(row: dict[int, float]) -> bool:
    return all(abs(value) < _NOTHING for value in row.values())


def _classes(joints: Iterable[str], pairs: list[tuple[str, str]], first: int) -> dict[str, int]:
    """Number the joints from `first`, with one number for all that `pairs` link."""
    number = {joint: index for index, joint in enumerate(joints, first)}
    groups = {index: [joint] for joint, index in number.items()}
    for a, b in pairs:
        if number[a] != number[b]:
            moved = groups.pop(number[b])
            groups[number[a]] += moved
            number.update(dict.fromkeys(moved, number[a]))
    return number


def _mirror_twins(scene: Scene, low: complex, high: complex) -> list[tuple[str, str]]:
    """Return each joint with its mirror image, if every joint has one."""
    middle, step = (low + high) / 2, 1e-9 * abs(high - low) or 1.0
    cells = {
        (round((point - middle).real / step), round((point - middle).imag / step)): joint
        for joint, point in scene.points.items()
    }
    twins = [(joint, cells[-x, y]) for (x, y), joint in cells.items() if (-x, y) in cells]
    return twins if len(twins) == len(cells) else []
