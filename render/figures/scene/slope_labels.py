"""How a plane vector is printed: its size with an angle or a slope triangle, or in components."""

import math
from typing import NamedTuple

import sympy
from sympy import Expr, Rational, S

from ....common.rounding import rounded
from ....common.translation import cached_by_language
from ....statics.exact.numbers import approximate
from ....statics.structure import Direction, Vector
from ...drawing.geometry import unit
from ...drawing.lettering import SMALL, Label, upright
from .labels import exact, in_degrees, magnitude
from .round_numbers import short_angle, short_length

_LONGEST_SIDE = 99


class Angle(NamedTuple):
    label: Label  # acute, from the horizontal


class Slope(NamedTuple):
    run: Label
    rise: Label
    slant: Label | None = None  # only where it is a whole number


Incline = Angle | Slope | None  # None along an axis


class PrintedVector(NamedTuple):
    """What one arrow shows: a whole vector, or one of its components."""

    direction: complex
    size: Expr
    incline: Incline


def whole_slope(run: int, rise: int) -> Slope:
    run, rise = abs(run), abs(rise)
    slant = math.isqrt(run**2 + rise**2)
    sides = (run, rise, slant) if slant**2 == run**2 + rise**2 else (run, rise)
    return Slope(*(upright(str(side), SMALL) for side in sides))


def rounded_angle(degrees: float) -> Angle:
    return Angle(upright(f"{rounded(degrees)}°", 9.0))


@cached_by_language(1024)
def incline_of(direction: Direction) -> Incline:
    """Return a plane direction exactly, in the way that its author gave it."""
    x, y = map(approximate, direction.vector)
    if not x or not y:
        return None
    if direction.angle is not None:
        half_turns = round(approximate(direction.angle) / 180)
        return Angle(in_degrees(magnitude(direction.angle - 180 * half_turns)))
    run, rise = map(magnitude, direction.vector)
    return short_incline(direction.vector) or Slope(exact(run, SMALL), exact(rise, SMALL))


def short_incline(vector: Vector) -> Incline:
    """Return a slanting direction by small whole numbers or a round angle, if either is exact."""
    x, y = (abs(approximate(component)) for component in vector)
    ratio = vector[1] / vector[0]
    if isinstance(ratio, Rational) and max(abs(ratio.p), ratio.q) <= _LONGEST_SIDE:
        return whole_slope(ratio.q, ratio.p)
    angle = short_angle(math.degrees(math.atan2(y, x)), {})
    return Angle(in_degrees(angle)) if angle else None


@cached_by_language(2048)
def printed_vectors(vector: Vector) -> tuple[PrintedVector, ...]:
    """Return one arrow if its size and direction are both short and exact, else one a component.

    >>> [each[:2] for vector in ((3, -4), (1, 2)) for each in printed_vectors(S(vector))]
    [((0.6-0.8j), 5), ((1+0j), 1), (1j, 2)]
    """
    x, y = vector
    if x and y and (incline := short_incline(vector)):
        symbols = x.free_symbols | y.free_symbols
        (a, factor), (b, other) = (v.as_independent(*symbols, as_Add=False) for v in vector)
        if not symbols:
            a, b, factor, other = x, y, S.One, S.One
        way = complex(approximate(a), approximate(b))
        size = sympy.sqrt(a**2 + b**2) if symbols else short_length(abs(way), {})
        if factor == other and size is not None and size.is_Rational:
            return signed_vector(unit(way), size * factor, incline)
    return signed_vector(1 + 0j, x, None) + signed_vector(1j, y, None)


def signed_vector(direction: complex, size: Expr, incline: Incline) -> tuple[PrintedVector, ...]:
    value = approximate(size)
    if not value:
        return ()
    return (
        PrintedVector(direction, size, incline)
        if value > 0
        else PrintedVector(-direction, -size, incline),
    )
