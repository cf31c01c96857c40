"""Chains of dimensions along the horizontal and the vertical."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from sympy import Expr

from .....statics.structure import PointLoad
from ....drawing.geometry import bounds, dot, hull, unit
from ....drawing.lettering import upright
from ..labels import with_unit
from ..round_numbers import SymbolSamples
from ..scene import Scene
from .degrees_of_freedom import DegreesOfFreedom
from .model import Dimension

_RoundNumberTest = Callable[[float, SymbolSamples], Expr | None]
Gridline = list[str]  # the joints with one x, or one y, in order along that line

_ROOM_FOR_ARROWS = 8  # beside a label, in points


class Axis(NamedTuple):
    along: complex
    side: complex  # where its dimension lines go
    gridlines: list[Gridline]
    hidden: Mapping[complex, list[bool]]  # for each side, which gridlines lie behind an edge
    is_main: bool

    def sides_hidden(self, index: int) -> int:
        """Count the sides from which a gridline is behind an edge."""
        return self.hidden[self.side][index] + self.hidden[-self.side][index]


def axes_of(scene: Scene, tolerance: float) -> list[Axis]:
    """Return the horizontal and the vertical, the one along which the structure lies first."""
    low, high = bounds(scene.points.values())
    tall = (high - low).imag > 1.2 * (high - low).real
    alongs = (1j, 1 + 0j) if tall else (1 + 0j, 1j)
    return [_axis(scene, along, tolerance, along == alongs[0]) for along in alongs]


def chains(
    scene: Scene,
    freedom: DegreesOfFreedom,
    axis: Axis,
    as_round: _RoundNumberTest | None,
    scale: float,
    *,
    in_full: bool = False,
) -> list[Dimension]:
    """Return the chains along an axis. `in_full`, the largest also has links that are implied."""
    dimensions = []
    for index, group in enumerate(_groups(scene, axis, as_round)):
        wanted = _always_dimensioned(scene, axis) if in_full and not index else ()
        dimensions += _chain(scene, freedom, axis, group, as_round, scale, wanted)
    return dimensions


def _always_dimensioned(scene: Scene, axis: Axis) -> Collection[int]:
    """Return the gridlines to dimension even if straight lines imply them.

    Only an outer chord is so plainly straight that the heights along it can go unsaid.
    """
    indices = range(len(axis.gridlines))
    if scene.structure.bodies:
        return indices
    if axis.is_main:
        return {index for index in indices if axis.sides_hidden(index) < 2}
    sides = list(pairwise([*(corners := hull(scene.points.values())), corners[0]]))

    def is_outer(joint: str) -> bool:
        offsets = ((scene.points[joint] - a) / (b - a) for a, b in sides if a != b)
        return any(abs(offset.imag) < 1e-9 for offset in offsets)

    return {
        index
        for index, gridline in enumerate(axis.gridlines)
        if any(b in scene.neighbours[a] for a, b in pairwise(gridline))
        or not all(map(is_outer, gridline))
    }


def _gridlines(points: Mapping[str, complex], along: complex, tolerance: float) -> list[Gridline]:
    gridlines: list[Gridline] = []
    last = None
    for place, name in sorted((dot(p, along), name) for name, p in points.items()):
        if last is None or place - last > tolerance:
            gridlines.append([])
        gridlines[-1].append(name)
        last = place
    across = 1j if along == 1 else 1
    return [sorted(gridline, key=lambda name: dot(points[name], across)) for gridline in gridlines]


def nearest(gridline: Gridline, side: complex) -> str:
    return gridline[-1] if side.real + side.imag > 0 else gridline[0]


def _axis(scene: Scene, along: complex, tolerance: float, is_main: bool) -> Axis:
    gridlines = _gridlines(scene.points, along, tolerance)
    sides = (-1j, 1j) if along == 1 else (1 + 0j, -1 + 0j)
    hidden = {side: _hidden(scene, gridlines, side, tolerance) for side in sides}
    side = min(sides, key=lambda side: sum(hidden[side]) + _clutter(scene, gridlines, side))
    return Axis(along, side, gridlines, hidden, is_main)


def _hidden(scene: Scene, gridlines: list[Gridline], side: complex, tolerance: float) -> list[bool]:
    turned = {name: point / side for name, point in scene.points.items()}
    edges = [(turned[a], turned[b]) for a, b in scene.edges]
    return [
        any(
            a.real + (b - a).real * (point - a).imag / (b - a).imag > point.real
            for a, b in edges
            if min(a.imag, b.imag) + tolerance < point.imag < max(a.imag, b.imag) - tolerance
        )
        for point in (turned[nearest(gridline, side)] for gridline in gridlines)
    ]


def _clutter(scene: Scene, gridlines: list[Gridline], side: complex) -> float:
    """Return less than 1, for the arrows and walls that would push a dimension line further out."""
    structure, outer = scene.structure, {nearest(gridline, side) for gridline in gridlines}
    inner = {nearest(gridline, -side) for gridline in gridlines}
    clutter = 0.0
    for load in structure.loads:
        if isinstance(load, PointLoad):
            push = dot(unit(scene.flat(load.force)), side)
            if abs(push) > 0.4 and load.at in outer and (load.at not in inner or push > 0):
                clutter = 0.5
        elif side == 1j:
            clutter = 0.9
    if side.real:
        clutter += 0.2 * all(support.joint in outer for support in structure.supports)
    return clutter


def _groups(scene: Scene, axis: Axis, as_round: _RoundNumberTest | None) -> list[list[int]]:
    """Group gridlines that are round distances apart (any, for None). The largest comes first."""
    places = [dot(scene.points[gridline[0]], axis.along) for gridline in axis.gridlines]
    groups: list[list[int]] = []
    for index, place in enumerate(places):
        for group in groups:
            if not as_round or as_round(place - places[group[0]], scene.symbols):
                group.append(index)
                break
        else:
            groups.append([index])
    return sorted((group for group in groups if len(group) > 1), key=len, reverse=True)


def _chain(
    scene: Scene,
    freedom: DegreesOfFreedom,
    axis: Axis,
    group: list[int],
    as_round: _RoundNumberTest | None,
    scale: float,
    wanted: Collection[int],
) -> list[Dimension]:
    """Dimension a group of gridlines. One that tells nothing new is left out unless `wanted`."""

    def links(indices: Iterable[int], side: complex) -> list[Dimension]:
        ends = [nearest(axis.gridlines[index], side) for index in sorted(indices)]
        return [offset_between(scene, a, b, axis.along, side, as_round) for a, b in pairwise(ends)]

    def fits(chain: Sequence[Dimension]) -> bool:
        gaps = [scene.points[link.joints[1]] - scene.points[link.joints[0]] for link in chain]
        needs = [link.label.width if axis.along == 1 else 8 for link in chain]
        pairs = zip(gaps, needs, strict=True)
        return all(dot(gap, axis.along) * scale >= need + _ROOM_FOR_ARROWS for gap, need in pairs)

    anchor, kept, lines = nearest(axis.gridlines[group[0]], axis.side), [group[0]], []
    # The far end comes first, and gridlines behind members last, since others may imply them.
    for index in (group[-1], *sorted(group[1:-1], key=axis.sides_hidden)):
        gridline = axis.gridlines[index]
        new = freedom.fix_offset(anchor, nearest(gridline, axis.side), axis.along)
        found = levels(freedom, axis, gridline)
        if new or found or index in wanted:
            kept.append(index)
            lines += found
    if len(kept) > 1:
        lines += levels(freedom, axis, axis.gridlines[group[0]])
    chain = links(kept, axis.side)
    behind = sum(axis.hidden[axis.side][index] for index in kept)
    if scene.hints.pieces or (behind > 1 and not scene.structure.bodies) or not fits(chain):
        near, far = _two_sides(scene, axis, kept)
        if len(near) > 1 and len(far) > 1:
            return links(near, axis.side) + links(far, -axis.side) + lines
    return chain + lines


def _two_sides(scene: Scene, axis: Axis, kept: list[int]) -> tuple[set[int], set[int]]:
    """Share gridlines between a chain on each side, as for the two chords of a Fink truss."""
    reaches = [dot(point, axis.side) for point in scene.points.values()]
    low, high = min(reaches), max(reaches)

    def lean(index: int) -> float:
        """Return more than 0 for a gridline that is easier to reach from the usual side."""
        if scene.structure.bodies:  # a frame is mostly open, so go by distance
            ends = (
                scene.points[nearest(axis.gridlines[index], s)] for s in (axis.side, -axis.side)
            )
            return (dot(sum(ends, 0j), axis.side) - high - low) / (high - low or 1.0)
        return axis.hidden[-axis.side][index] - axis.hidden[axis.side][index]

    leans = {index: lean(index) for index in kept}
    near, far = ({i for i in kept if way * leans[i] > 0.3} for way in (1, -1))
    shared = {i for i in kept if i not in near | far and not axis.hidden[axis.side][i]}
    if not far:
        return set(kept), set()
    # The two chains need a gridline in common.
    shared = shared or {min(kept, key=lambda i: (-len(axis.gridlines[i]), abs(leans[i])))}
    return set(kept) - far | shared, far | shared


def offset_between(
    scene: Scene,
    start: str,
    end: str,
    along: complex,
    side: complex,
    as_round: _RoundNumberTest | None,
) -> Dimension:
    structure, index = scene.structure, int(along != 1)
    distance = scene.places[end][index] - scene.places[start][index]
    value = as_round(distance, scene.symbols) if as_round else None
    if value is None:
        value = structure.joints[end][index] - structure.joints[start][index]
    return Dimension("offset", (start, end), with_unit(value, structure.units.length), side)


def levels(freedom: DegreesOfFreedom, axis: Axis, *gridlines: Gridline) -> list[Dimension]:
    """Return a line right through each gridline whose joints are not yet known to be in line."""
    lines = []
    for gridline in gridlines:
        pairs = list(pairwise(gridline))
        if sum(freedom.fix_offset(*pair, axis.along) for pair in pairs):
            lines += [Dimension("level", pair, upright(""), axis.side) for pair in pairs]
    return lines
