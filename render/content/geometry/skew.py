"""Distances that a figure gives along a slanting line, resolved along x and y."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...document.maths import Atoms, Ratio, Word
from ...figures.scene.dimensioning import Dimension
from ...figures.scene.dimensioning.slanted import acute
from ..values import added
from .facts import DEGREES, Known

_CLOSE = 1e-7


class Skew(NamedTuple):
    """How far one joint lies beyond another in a direction."""

    distance: Known
    way: complex  # of unit length
    angle: Known  # the printed one, of this direction or of the one at right angles to it

    def share(self, axis: int) -> tuple[float, Atoms]:
        """Return the direction's component along an axis, and its size as a sine or cosine."""
        value = self.way.imag if axis else self.way.real
        is_cosine = abs(abs(value) - math.cos(math.radians(self.angle.size))) < _CLOSE
        return value, (Word("cos" if is_cosine else "sin"), *self.angle.row)


def skew_of(dimension: Dimension, span: complex, printed_angles: Sequence[float]) -> Skew:
    along = (span / (1j * dimension.side)).real
    way = 1j * dimension.side * math.copysign(1, along)
    own = acute(way)
    degrees = own if any(abs(own - angle) < _CLOSE for angle in printed_angles) else 90 - own
    return Skew(Known(abs(along)), way, Known(degrees, unit=DEGREES))


def resolved(skews: Sequence[Skew], span: complex, axis: int, other: Known | None) -> Atoms:
    """Return the formula for a span's size along an axis, or nothing if it is still open.

    It follows from two skews at right angles, or from one and the size along the `other` axis.
    """
    parts = span.real, span.imag
    first, *rest = skews
    if square := [s for s in rest if abs((s.way / first.way).real) < _CLOSE]:
        shares = [(skew, *skew.share(axis)) for skew in (first, square[0])]
        return _sum([(v * parts[axis], (*skew.distance.row, *row)) for skew, v, row in shares])
    if other is None:
        return ()
    (own, below), (across, row) = first.share(axis), first.share(1 - axis)
    terms = [(1.0, first.distance.row), (-across * parts[1 - axis], (*other.row, *row))]
    top = _sum([(sign * own * parts[axis], row) for sign, row in terms[: 1 + bool(other.size)]])
    return (Ratio(top, below),)


def _sum(terms: Sequence[tuple[float, Atoms]]) -> Atoms:
    return added(
        (1 if sign > 0 else -1, row) for sign, row in sorted(terms, key=lambda t: t[0] < 0)
    )
