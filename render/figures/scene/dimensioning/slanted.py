"""Dimensions that follow the members: angles, slopes, lengths, and distances along a slant."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from ....drawing.geometry import cross, degrees_of, dot, heading, unit
from ....drawing.lettering import upright
from ..body_shapes import Edge
from ..labels import in_degrees, with_unit
from ..round_numbers import short_angle, short_length
from ..scene import Scene
from .degrees_of_freedom import DegreesOfFreedom
from .model import Dimension

_LONGEST_SIDE = 12  # of a slope triangle that nobody asked for
_MOST_JOINTS = 30  # to try every pair of
_TINY = 1e-9


def acute(span: complex) -> float:
    """Return a line's angle to the horizontal, in degrees."""
    return degrees_of(complex(abs(span.real), abs(span.imag)))


def angles(scene: Scene, freedom: DegreesOfFreedom) -> Iterator[Dimension]:
    supported = {support.joint for support in scene.structure.supports}

    def preference(edge: Edge) -> tuple[bool, bool, int, float]:
        span = _span(scene, *edge)
        rays = [_span(scene, edge[0], other) for other in scene.neighbours[edge[0]]]
        has_base = any(abs(r.imag) <= freedom.tolerance and r.real * span.real > 0 for r in rays)
        return not has_base, edge[0] not in supported, len(rays), -round(abs(span), 6)

    for start, end in sorted([*scene.edges, *(edge[::-1] for edge in scene.edges)], key=preference):
        angle = short_angle(acute(_span(scene, start, end)), scene.symbols)
        if angle and angle != 90 and not freedom.knows_angle(start, end):
            square = next(_square_corners(scene, freedom, start, end), None)
            freedom.fix_angle(start, end)
            yield square or Dimension("angle", (start, end), in_degrees(angle))


def _square_corners(
    scene: Scene, freedom: DegreesOfFreedom, start: str, end: str
) -> Iterator[Dimension]:
    """Yield the right angles between an edge and others whose directions are known."""
    for vertex, far in ((start, end), (end, start)):
        for other in scene.neighbours[vertex]:
            along, across = (unit(_span(scene, vertex, joint)) for joint in (far, other))
            if abs(dot(along, across)) < _TINY and freedom.knows_angle(vertex, other):
                yield Dimension("corner", (vertex, far, other), upright("90°"))


def corners(scene: Scene, freedom: DegreesOfFreedom) -> Iterator[Dimension]:
    for vertex, neighbours in scene.neighbours.items():
        rays = {other: unit(_span(scene, vertex, other)) for other in neighbours}
        for one, other in combinations(rays, 2):
            degrees = abs(degrees_of(rays[other] / rays[one]))
            angle = short_angle(degrees, scene.symbols) if 1 < degrees < 179 else None
            if angle and freedom.fix_corner(vertex, one, other):
                yield Dimension("corner", (vertex, one, other), in_degrees(angle))


def lengths(scene: Scene, freedom: DegreesOfFreedom) -> Iterator[Dimension]:
    return _lengths(scene, freedom, straight_runs(scene))


def slanted_lengths(scene: Scene, freedom: DegreesOfFreedom) -> Iterator[Dimension]:
    runs = [run for run in straight_runs(scene) if _TINY < acute(_span(scene, *run)) < 90 - _TINY]
    return _lengths(scene, freedom, runs)


def _lengths(scene: Scene, freedom: DegreesOfFreedom, lines: Sequence[Edge]) -> Iterator[Dimension]:
    for start, end in lines:
        span = _span(scene, start, end)
        length = short_length(abs(span), scene.symbols)
        if length and freedom.fix_offset(start, end, unit(span)):
            yield Dimension("length", (start, end), with_unit(length, scene.structure.units.length))


def straight_runs(scene: Scene) -> list[Edge]:
    """Return the edges, and then the ends of two or more that continue one another."""
    runs = dict.fromkeys(scene.edges)
    longest = [*scene.edges, *(edge[::-1] for edge in scene.edges)]
    while longest:
        longest = [
            (start, onward)
            for start, end in longest
            for onward in scene.neighbours[end]
            if (step := _span(scene, end, onward))
            and abs(unit(step) - unit(_span(scene, start, end))) < _TINY
        ]
        longest = list(dict.fromkeys(longest))
        runs.update(dict.fromkeys(run for run in longest if run[0] < run[1]))
    return list(runs)


def slopes(scene: Scene, freedom: DegreesOfFreedom) -> Iterator[Dimension]:
    for start, end in scene.edges:
        dimension = slope_of(scene, start, end, _LONGEST_SIDE)
        if dimension and freedom.fix_angle(start, end):
            yield dimension


def slope_of(scene: Scene, start: str, end: str, longest_side: int) -> Dimension | None:
    """Return the slope of a slanting line, if it is exactly one of small whole numbers."""
    span = _span(scene, start, end)
    if not span.real:
        return None
    tangent = abs(span.imag / span.real)
    ratio = Fraction(tangent).limit_denominator(longest_side)
    if not 0 < ratio.numerator <= longest_side or not math.isclose(ratio, tangent, rel_tol=1e-11):
        return None
    sides = ratio.denominator, ratio.numerator
    return Dimension("slope", (start, end), upright(f"{sides[1]}/{sides[0]}"), slope=sides)


def skew_offsets(scene: Scene, freedom: DegreesOfFreedom) -> Iterator[Dimension]:
    """Place a joint from another by round distances along and across a line at a round angle."""
    bodies = [set(body.joints) for body in scene.structure.bodies]

    def remoteness(pair: Edge) -> tuple[bool, float]:
        return not any(body >= {*pair} for body in bodies), round(abs(_span(scene, *pair)), 6)

    pairs = combinations(scene.points if len(scene.points) <= _MOST_JOINTS else (), 2)
    for start, end in sorted(pairs, key=remoteness):
        if not all(freedom.knows_offset(start, end, axis) for axis in (1, 1j)):
            yield from _skew_offsets(scene, freedom, start, end)


def _skew_offsets(
    scene: Scene, freedom: DegreesOfFreedom, start: str, end: str
) -> Iterator[Dimension]:
    span, length_unit = _span(scene, start, end), scene.structure.units.length
    angle = short_angle(acute(span), scene.symbols)
    if angle and angle != 90 and short_length(abs(span), scene.symbols):
        if freedom.fix_angle(start, end):
            yield Dimension("angle", (start, end), in_degrees(angle))
        yield from _lengths(scene, freedom, [(start, end)])
        return
    samples = [sign * sample for sample in scene.symbols.values() for sign in (1, -1)]
    for degrees in (*(half / 2 for half in range(1, 180)), *samples):
        ways = [heading(degrees), heading(degrees + 90)]
        sizes = [short_length(abs(dot(span, way)), scene.symbols) for way in ways]
        if all(sizes) and abs(span.real * span.imag) > _TINY * abs(span) ** 2:
            for way, size in zip(ways, sizes, strict=True):
                freedom.fix_offset(start, end, way)
                yield Dimension("skew", (start, end), with_unit(size, length_unit), way / 1j)
            return


def with_axes(scene: Scene, dimensions: list[Dimension]) -> list[Dimension]:
    """Add a centre line with its angle, for skew dimensions that follow no line with an angle."""
    given = [unit(_span(scene, *each.joints)) for each in dimensions if each.kind == "angle"]
    axes = []
    skews = [each for each in dimensions if each.kind == "skew"]
    # The line runs along the longest of them.
    for skew in sorted(skews, key=lambda each: -abs(cross(each.side, _span(scene, *each.joints)))):
        if not any(abs(dot(skew.side, way) * cross(skew.side, way)) < _TINY for way in given):
            span = _span(scene, *skew.joints)
            way = skew.side * (1j if cross(skew.side, span) > 0 else -1j)
            angle = short_angle(acute(way), scene.symbols)
            axes.append(Dimension("axis", skew.joints, in_degrees(angle), way))
            given.append(way)
    return dimensions + axes


def _span(scene: Scene, start: str, end: str) -> complex:
    return scene.points[end] - scene.points[start]
