"""The open panels of a plane truss: rings of members with no diagonal."""

from collections.abc import Iterator, Mapping
from itertools import combinations, islice, pairwise

from ..structure import Structure

Ring = tuple[str, ...]
JointPlaces = Mapping[str, complex]

_MOST_SIDES = 8
_MOST_PATHS = 20_000  # to follow; only a truss that is thick with bars has more
_TINY = 1e-9


def open_panels(structure: Structure, places: JointPlaces) -> list[Ring]:
    """Return the panels, the plainest first. The ground between two pins may be one side."""
    bars = [(member.start, member.end) for member in structure.members]
    pins = [support.joint for support in structure.supports if {"x", "y"} <= {*support.restrains}]
    neighbours: dict[str, set[str]] = {joint: set() for joint in structure.joints}
    for a, b in (*bars, *pairwise(pins)):
        neighbours[a].add(b)
        neighbours[b].add(a)
    paths = (path for joint in neighbours for path in _paths((joint,), neighbours))
    rings = [
        path
        for path in islice(paths, _MOST_PATHS)
        if len(path) > 3 and path[0] in neighbours[path[-1]] and path[1] < path[-1]
        if _is_empty_polygon(path, places)
    ]

    def plainness(ring: Ring) -> tuple[bool, bool, int, Ring]:
        sides = _sides(ring)
        crossed = any(crosses(side, bar, places) for side in sides for bar in bars)
        on_ground = any(side not in bars and side[::-1] not in bars for side in sides)
        return crossed, on_ground and len(ring) > 4, len(ring), ring

    return sorted(rings, key=plainness)


def crosses(one: tuple[str, str], other: tuple[str, str], places: JointPlaces) -> bool:
    """Say whether the lines between two pairs of joints cut through each other."""
    (a, b), (c, d) = ([places[joint] for joint in line] for line in (one, other))
    return _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0


def _side(start: complex, end: complex, point: complex) -> int:
    area = ((end - start).conjugate() * (point - start)).imag
    return (area > _TINY) - (area < -_TINY)


def _sides(ring: Ring) -> list[tuple[str, str]]:
    return list(pairwise((*ring, ring[0])))


def _paths(path: Ring, neighbours: Mapping[str, set[str]]) -> Iterator[Ring]:
    """Yield the ways onward that no bar cuts short. Each starts at the first of its names."""
    yield path
    if len(path) < _MOST_SIDES and (len(path) < 3 or path[0] not in neighbours[path[-1]]):
        for joint in sorted(neighbours[path[-1]]):
            if joint > path[0] and joint not in path and neighbours[joint].isdisjoint(path[1:-1]):
                yield from _paths((*path, joint), neighbours)


def _is_empty_polygon(ring: Ring, places: JointPlaces) -> bool:
    sides = _sides(ring)
    area = sum((places[a].conjugate() * places[b]).imag for a, b in sides)
    if abs(area) < _TINY or any(crosses(*pair, places) for pair in combinations(sides, 2)):
        return False

    def is_inside(point: complex) -> bool:
        ends = [(places[a] - point, places[b] - point) for a, b in sides]
        level = [(a, b) for a, b in ends if (a.imag > 0) != (b.imag > 0)]
        return bool(sum(a.real - a.imag * (b - a).real / (b - a).imag > 0 for a, b in level) % 2)

    return not any(is_inside(point) for joint, point in places.items() if joint not in ring)
