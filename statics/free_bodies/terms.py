"""Writing a sum of forces or moments term by term, as it is done by hand."""

import math
from collections.abc import Iterator

from ..vectors import Components, cross, difference, dot, unit
from .equations import Equation, Factor, Number, Point, Term, value_of
from .free_body import Force
from .geometry import TINY, Geometry
from .sums import Sum

SignedFactors = tuple[float, tuple[Factor, ...]]  # a number with the term's sign, and its factors


def written_out(chosen: Sum, solves: tuple[str, ...], about: str = "", body: str = "") -> Equation:
    direction = unit(tuple(map(value_of, chosen.direction)))
    return Equation(
        chosen.kind,
        chosen.axis,
        about,
        _terms(chosen, direction),
        solves,
        body,
        direction=direction if len(chosen.axis) > 1 else (),
        crossing=tuple(filter(None, chosen.crossing)) if not chosen.about else (),
    )


def _terms(equation: Sum, direction: Point) -> tuple[Term, ...]:
    geometry, columns = equation.part.geometry, equation.part.columns
    return tuple(
        Term(
            1 if sign > 0 else -1,
            force.quantity,
            force.size,
            force.factors + factors,
            force.load,
            index,
            resolved_at(geometry, equation, force) if equation.pivot else "",
        )
        for index, force in enumerate(equation.part.forces)
        # An unknown that acts twice may cancel out, and must then not be written at all.
        if force.quantity is None
        or (force.quantity in columns and equation.coefficient(force.quantity))
        for sign, factors in _shares(geometry, equation, direction, force)
    )


def resolved_at(geometry: Geometry, equation: Sum, force: Force) -> str:
    """Return the end of a cut member at which only one of its components has a moment."""
    far = force.source or ""
    is_member = equation.part.kind == "section" and far and not geometry.structure.cables
    if not is_member or len(geometry.origin) == 3 or not all(force.line.unit):
        return force.at
    pivot = tuple(map(value_of, equation.pivot))
    for joint in (force.at, far):
        if min(map(abs, difference(geometry.places[joint], pivot))) < TINY * geometry.extent:
            return joint
    return force.at


def _shares(
    geometry: Geometry, equation: Sum, direction: Point, force: Force
) -> Iterator[SignedFactors]:
    line, plain = force.line, len(equation.axis) < 2
    if force.couple and equation.kind == "F":
        return
    if force.couple or equation.kind == "F":
        if abs(share := _projection(line.unit, direction)) < TINY:
            return
        if plain:
            yield share, line.shares[direction.index(1.0)]
        elif abs(share) > 1 - TINY:
            yield share, ()
        elif len(direction) == 2 and not geometry.symbolic:
            # It is the sine of the force's angle to the line that the sum is taken across.
            yield share, (Factor("sin", abs(share), round(math.degrees(math.asin(abs(share))), 9)),)
        else:
            exact = _along(geometry, line.vector, equation) / geometry.length(line.vector)
            yield share, (Factor("share", _size(geometry, exact)),)
        return
    point = force.point or geometry.points[resolved_at(geometry, equation, force)]
    arm = difference(point, equation.pivot)
    moment = _projection(cross(tuple(map(value_of, arm)), line.unit), direction)
    if abs(moment) < TINY * geometry.extent:
        return
    if not plain:
        exact = _along(geometry, cross(arm, line.vector), equation) / geometry.length(line.vector)
        yield moment, (Factor("arm", _size(geometry, exact)),)
        return
    # Varignon's theorem: each component, times its distance from the axis.
    turn = 2 if len(arm) == 2 else direction.index(1.0)
    for along, across, sign in (
        ((turn + 1) % 3, (turn + 2) % 3, -1),
        ((turn + 2) % 3, (turn + 1) % 3, 1),
    ):
        distance = value_of(arm[across])
        if line.unit[along] and abs(distance) > TINY * geometry.extent:
            lever = Factor("arm", _size(geometry, arm[across]), axis=across)
            yield sign * distance * line.unit[along], (*line.shares[along], lever)


def _projection(vector: Components, direction: Components) -> float:
    return float(vector[0] * direction[0] if len(vector) == 1 else dot(vector, direction))


def _along(geometry: Geometry, vector: Components, equation: Sum) -> Number:
    return dot(vector, equation.direction) / geometry.length(equation.direction)


def _size(geometry: Geometry, number: Number) -> Number:
    return geometry.number(number if value_of(number) > 0 else -number)
