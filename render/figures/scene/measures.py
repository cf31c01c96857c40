"""Choosing the dimensions and angles that fix a plane structure, each of them exact.

Round numbers come first: chains of dimensions, then angles, then the lengths of members. Fractions
and surds appear only where those leave the shape open.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import Literal, NamedTuple

from sympy import Expr

from ....statics.structure import PointLoad
from ...drawing.geometry import bounds, degrees_of, dot, hull, unit
from ...drawing.lettering import Label, upright
from .amounts import amount, in_degrees
from .freedoms import Freedoms
from .scene import Scene
from .skeletons import Edge
from .tidy import Symbols, fractional_length, short_angle, short_length

Recogniser = Callable[[float, Symbols], Expr | None]
Station = list[str]  # the joints that share one coordinate, in order across the axis

_ROOM_FOR_ARROWS = 8  # beside a label, in points


class Measure(NamedTuple):
    """
    kind    joints
    offset  two, apart along the axis at right angles to `side`, where its dimension line stands
    level   two that a thin line shows to be level or plumb
    length  the ends of an edge
    angle   the ends of an edge, at an acute angle to the horizontal
    corner  a vertex, then the far ends of two of its edges
    """

    kind: Literal["offset", "level", "length", "angle", "corner"]
    joints: tuple[str, ...]
    label: Label
    side: complex = 0


Source = Callable[[Scene, Freedoms], Iterator[Measure]]


class _Axis(NamedTuple):
    along: complex
    side: complex  # where its dimension lines go
    stations: list[Station]
    hidden: Mapping[complex, list[bool]]  # for each side, which stations lie behind an edge

    def hiding(self, index: int) -> int:
        """Count the sides from which a station is hidden."""
        return self.hidden[self.side][index] + self.hidden[-self.side][index]


def choose_measures(scene: Scene, scale: float) -> list[Measure]:
    measures = _measures(scene, scale, ())
    if any(measure.kind == "length" for measure in measures):
        # A linkage is better given by its lengths and angles, whatever offsets happen to be round.
        other = _measures(scene, scale, (_angles, _lengths))
        return min(other, measures, key=lambda some: sum(len(m.label.plain) for m in some))
    return measures


def _measures(scene: Scene, scale: float, first: Sequence[Source]) -> list[Measure]:
    freedoms = Freedoms(scene)
    low, high = bounds(scene.points.values())
    axes = [_axis(scene, along, freedoms.tolerance) for along in (1 + 0j, 1j)]
    if (high - low).imag > 1.2 * (high - low).real:
        axes.reverse()
    measures = [measure for source in first for measure in source(scene, freedoms)]
    for axis in axes:
        wanted = () if first else _helpful(scene, axis, is_main=axis is axes[0])
        measures += _chains(scene, freedoms, axis, short_length, scale, wanted)
    for source in (_angles, _corners, _lengths):
        if freedoms.left:
            measures += source(scene, freedoms)
    for recognise in (fractional_length, None):
        for axis in axes:
            if freedoms.left:
                measures += _levels(freedoms, axis, axis.stations)
                measures += _chains(scene, freedoms, axis, recognise, scale)
    return measures


def _helpful(scene: Scene, axis: _Axis, *, is_main: bool) -> Collection[int]:
    """Return the stations to dimension even if straight lines imply them.

    Only an outer chord is so plainly straight that the heights along it can go unsaid.
    """
    indices = range(len(axis.stations))
    if scene.structure.bodies:
        return indices
    if is_main:
        return {index for index in indices if axis.hiding(index) < 2}
    sides = list(pairwise([*(corners := hull(scene.points.values())), corners[0]]))

    def is_outer(joint: str) -> bool:
        offsets = ((scene.points[joint] - a) / (b - a) for a, b in sides if a != b)
        return any(abs(offset.imag) < 1e-9 for offset in offsets)

    return {
        index
        for index, station in enumerate(axis.stations)
        if any(b in scene.neighbours[a] for a, b in pairwise(station))
        or not all(map(is_outer, station))
    }


def stations_of(points: Mapping[str, complex], along: complex, tolerance: float) -> list[Station]:
    stations: list[Station] = []
    last = None
    for place, name in sorted((dot(p, along), name) for name, p in points.items()):
        if last is None or place - last > tolerance:
            stations.append([])
        stations[-1].append(name)
        last = place
    across = 1j if along == 1 else 1
    return [sorted(station, key=lambda name: dot(points[name], across)) for station in stations]


def nearest(station: Station, side: complex) -> str:
    return station[-1] if side.real + side.imag > 0 else station[0]


def _axis(scene: Scene, along: complex, tolerance: float) -> _Axis:
    stations = stations_of(scene.points, along, tolerance)
    sides = (-1j, 1j) if along == 1 else (1 + 0j, -1 + 0j)
    hidden = {side: _hidden(scene, stations, side, tolerance) for side in sides}
    side = min(sides, key=lambda side: sum(hidden[side]) + _clutter(scene, stations, side))
    return _Axis(along, side, stations, hidden)


def _hidden(scene: Scene, stations: list[Station], side: complex, tolerance: float) -> list[bool]:
    turned = {name: point / side for name, point in scene.points.items()}
    edges = [(turned[a], turned[b]) for a, b in scene.edges]
    hidden = []
    for station in stations:
        point = turned[nearest(station, side)]
        below, above = point.imag - tolerance, point.imag + tolerance
        hidden.append(
            any(
                a.real + (b - a).real * (point - a).imag / (b - a).imag > point.real
                for a, b in edges
                if (a.imag < below and b.imag > above) or (b.imag < below and a.imag > above)
            )
        )
    return hidden


def _clutter(scene: Scene, stations: list[Station], side: complex) -> float:
    """Return less than 1, for the arrows and walls that would push a dimension line further out."""
    structure, outer = scene.structure, {nearest(station, side) for station in stations}
    inner = {nearest(station, -side) for station in stations}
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


def _chains(
    scene: Scene,
    freedoms: Freedoms,
    axis: _Axis,
    recognise: Recogniser | None,
    scale: float,
    wanted: Collection[int] = (),
) -> list[Measure]:
    """Dimension each set of stations whose distances apart can be recognised; or any, for None.

    A station that tells nothing new is left out, unless it is `wanted`.
    """
    places = [dot(scene.points[station[0]], axis.along) for station in axis.stations]
    groups: list[list[int]] = []
    for index, place in enumerate(places):
        for group in groups:
            if not recognise or recognise(place - places[group[0]], scene.symbols):
                group.append(index)
                break
        else:
            groups.append([index])
    measures = []
    for rank, group in enumerate(sorted(groups, key=len, reverse=True)):
        if len(group) > 1:
            measures += _chain(
                scene, freedoms, axis, group, recognise, scale, () if rank else wanted
            )
    return measures


def _chain(
    scene: Scene,
    freedoms: Freedoms,
    axis: _Axis,
    group: list[int],
    recognise: Recogniser | None,
    scale: float,
    wanted: Collection[int],
) -> list[Measure]:
    def links(indices: Iterable[int], side: complex) -> list[Measure]:
        ends = [nearest(axis.stations[index], side) for index in sorted(indices)]
        return [_offset(scene, a, b, axis.along, side, recognise) for a, b in pairwise(ends)]

    def fits(chain: Sequence[Measure]) -> bool:
        gaps = [scene.points[link.joints[1]] - scene.points[link.joints[0]] for link in chain]
        needs = [link.label.width if axis.along == 1 else 8 for link in chain]
        pairs = zip(gaps, needs, strict=True)
        return all(dot(gap, axis.along) * scale >= need + _ROOM_FOR_ARROWS for gap, need in pairs)

    anchor, kept, levels = nearest(axis.stations[group[0]], axis.side), [group[0]], []
    # The far end comes first, and stations behind members last, since others may imply them.
    for index in (group[-1], *sorted(group[1:-1], key=axis.hiding)):
        station = axis.stations[index]
        new = freedoms.fix_offset(anchor, nearest(station, axis.side), axis.along)
        found = _levels(freedoms, axis, [station])
        if new or found or index in wanted:
            kept.append(index)
            levels += found
    if len(kept) > 1:
        levels += _levels(freedoms, axis, [axis.stations[group[0]]])
    chain = links(kept, axis.side)
    behind = sum(axis.hidden[axis.side][index] for index in kept)
    if scene.hints.pieces or (behind > 1 and not scene.structure.bodies) or not fits(chain):
        near, far = _two_sides(scene, axis, kept)
        if len(near) > 1 and len(far) > 1:
            return links(near, axis.side) + links(far, -axis.side) + levels
    return chain + levels


def _two_sides(scene: Scene, axis: _Axis, kept: list[int]) -> tuple[set[int], set[int]]:
    """Share stations between a chain on each side, as for the two chords of a Fink truss."""
    reaches = [dot(point, axis.side) for point in scene.points.values()]
    low, high = min(reaches), max(reaches)

    def lean(index: int) -> float:
        """Return more than 0 for a station that is easier to reach from the usual side."""
        if scene.hints.pieces:  # there are no edges to hide it, so go by distance
            ends = (scene.points[nearest(axis.stations[index], s)] for s in (axis.side, -axis.side))
            return (dot(sum(ends, 0j), axis.side) - high - low) / (high - low or 1.0)
        return axis.hidden[-axis.side][index] - axis.hidden[axis.side][index]

    leans = {index: lean(index) for index in kept}
    near, far = ({i for i in kept if way * leans[i] > 0.3} for way in (1, -1))
    shared = {i for i in kept if i not in near | far and not axis.hidden[axis.side][i]}
    if not far:
        return set(kept), set()
    # The two chains need a station in common.
    shared = shared or {min(kept, key=lambda i: (-len(axis.stations[i]), abs(leans[i])))}
    return set(kept) - far | shared, far | shared


def _offset(
    scene: Scene, start: str, end: str, along: complex, side: complex, recognise: Recogniser | None
) -> Measure:
    structure, index = scene.structure, int(along != 1)
    distance = scene.places[end][index] - scene.places[start][index]
    value = recognise(distance, scene.symbols) if recognise else None
    if value is None:
        value = structure.joints[end][index] - structure.joints[start][index]
    return Measure("offset", (start, end), amount(value, structure.units.length), side)


def _levels(freedoms: Freedoms, axis: _Axis, stations: Iterable[Station]) -> list[Measure]:
    """Return a line right through each station whose joints are not yet known to be in line."""
    levels = []
    for station in stations:
        pairs = list(pairwise(station))
        if sum(freedoms.fix_offset(*pair, axis.along) for pair in pairs):
            levels += [Measure("level", pair, upright(""), axis.side) for pair in pairs]
    return levels


def _angles(scene: Scene, freedoms: Freedoms) -> Iterator[Measure]:
    supported = {support.joint for support in scene.structure.supports}

    def preference(edge: Edge) -> tuple[bool, bool, int]:
        span = scene.points[edge[1]] - scene.points[edge[0]]
        rays = [scene.points[other] - scene.points[edge[0]] for other in scene.neighbours[edge[0]]]
        has_base = any(abs(r.imag) <= freedoms.tolerance and r.real * span.real > 0 for r in rays)
        return not has_base, edge[0] not in supported, len(rays)

    for start, end in sorted([*scene.edges, *(edge[::-1] for edge in scene.edges)], key=preference):
        span = scene.points[end] - scene.points[start]
        angle = short_angle(degrees_of(complex(abs(span.real), abs(span.imag))), scene.symbols)
        if angle and angle != 90 and freedoms.fix_angle(start, end):
            yield Measure("angle", (start, end), in_degrees(angle))


def _corners(scene: Scene, freedoms: Freedoms) -> Iterator[Measure]:
    for vertex, neighbours in scene.neighbours.items():
        rays = {other: unit(scene.points[other] - scene.points[vertex]) for other in neighbours}
        for one, other in combinations(rays, 2):
            degrees = abs(degrees_of(rays[other] / rays[one]))
            angle = short_angle(degrees, scene.symbols) if 1 < degrees < 179 else None
            if angle and freedoms.fix_corner(vertex, one, other):
                yield Measure("corner", (vertex, one, other), in_degrees(angle))


def _lengths(scene: Scene, freedoms: Freedoms) -> Iterator[Measure]:
    for start, end in scene.edges:
        span = scene.points[end] - scene.points[start]
        length = short_length(abs(span), scene.symbols)
        if length and freedoms.fix_offset(start, end, unit(span)):
            yield Measure("length", (start, end), amount(length, scene.structure.units.length))
