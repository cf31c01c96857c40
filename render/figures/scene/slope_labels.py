"""How a slanting direction is told to the reader: by an angle, or by a slope triangle."""

import math
from functools import lru_cache
from typing import NamedTuple

from sympy import Expr, Integer, Rational

from ....common.rounding import rounded
from ....statics.exact.numbers import approximate
from ....statics.structure import Direction, Vector
from ...drawing.lettering import SMALL, Label, upright
from .amounts import exact, in_degrees
from .tidy import short_angle

_LONGEST_SIDE = 99


class Angle(NamedTuple):
    label: Label  # acute, from the horizontal


class Slope(NamedTuple):
    run: Label
    rise: Label
    slant: Label | None = None  # only where it is a whole number


Tilt = Angle | Slope | None  # None along an axis


def whole_slope(run: int, rise: int) -> Slope:
    run, rise = abs(run), abs(rise)
    slant = math.isqrt(run**2 + rise**2)
    sides = (run, rise, slant) if slant**2 == run**2 + rise**2 else (run, rise)
    return Slope(*(upright(str(side), SMALL) for side in sides))


def rounded_angle(degrees: float) -> Angle:
    return Angle(upright(f"{rounded(degrees)}°", 9.0))


@lru_cache(maxsize=1024)
def tilt_of(direction: Direction) -> Tilt:
    """Return a plane direction exactly, in the way that its author gave it."""
    x, y = map(approximate, direction.vector)
    if not x or not y:
        return None
    if direction.angle is not None:
        return Angle(in_degrees(_acute(direction.angle)))
    run, rise = (-v if approximate(v) < 0 else v for v in direction.vector)
    return short_tilt(direction.vector) or Slope(exact(run, SMALL), exact(rise, SMALL))


def short_tilt(vector: Vector) -> Tilt:
    """Return a slanting direction by small whole numbers or a round angle, if either is exact."""
    x, y = (abs(approximate(component)) for component in vector)
    ratio = vector[1] / vector[0]
    if isinstance(ratio, Rational) and max(abs(ratio.p), ratio.q) <= _LONGEST_SIDE:
        return whole_slope(ratio.q, ratio.p)
    angle = short_angle(math.degrees(math.atan2(y, x)), {})
    return Angle(in_degrees(angle)) if angle else None


def _acute(angle: Expr) -> Expr:
    offset = angle - Integer(180 * round(approximate(angle) / 180))
    return -offset if approximate(offset) < 0 else offset
