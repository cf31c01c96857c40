"""The angle of a line, as the figure gives it or as it follows from other angles."""

import math
from itertools import product
from typing import NamedTuple

from ...document.maths import Atoms, Ratio, Symbol, Word
from ..values import added
from .facts import DEGREES, Known, inverse

_CLOSE = 1e-7


class Inclination(NamedTuple):
    """A line's acute angle to the horizontal, and its run and rise where those are known."""

    angle: Known
    sides: tuple[Known, ...] = ()
    name: str = ""

    @property
    def tangent(self) -> tuple[Atoms, tuple[Known, ...]]:
        if self.sides:
            return (Ratio(self.sides[1].row, self.sides[0].row),), self.sides
        return (Word("tan"), *self.angle.row), (self.angle,)


def given_angle(degrees: float, name: str = "") -> Inclination:
    return Inclination(Known(degrees, unit=DEGREES), (), name)


def of_slope(run: Known, rise: Known, name: str) -> Inclination:
    degrees = math.degrees(math.atan2(rise.size, run.size))
    formula = inverse("tan", (Ratio(rise.row, run.row),))
    angle = Known(degrees, (Symbol("θ", name),), formula, DEGREES, (run, rise))
    return Inclination(angle, (run, rise), name)


def angle_from(degrees: float, name: Atoms, *angles: Known) -> Known | None:
    """Return an angle as a sum or difference of others and of right angles, if it is one."""
    known = [angle for angle in angles if angle.size > _CLOSE]
    for turn, signs in product((0, 90, 180), product((1, -1), repeat=len(known))):
        terms = list(zip(signs, known, strict=True))
        if abs(turn + sum(sign * angle.size for sign, angle in terms) - degrees) < 1e-5:
            if not turn and len(known) == 1:
                return known[0]
            rows = [(1, (f"{turn}{DEGREES}",))] * bool(turn) + [(s, a.row) for s, a in terms]
            formula = added(sorted(rows, key=lambda row: -row[0]))
            return Known(degrees, name, formula, DEGREES, tuple(known))
    return None
