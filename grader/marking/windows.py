"""How near to the key an answer must be."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...generator.exam import Marking
from ...generator.problem import NumberPart, Problem
from ..answers.quantities import Reading

ZERO_WINDOW = Fraction(1, 500)  # of the largest load
_STORED = Fraction(1, 10**28)
_FLOAT_NOISE = 1e-9  # nearer than this to the edge of a window, floats are not trusted


class Band(NamedTuple):
    """A relative tolerance, with the float that settles all but the closest calls."""

    exact: Fraction
    rough: float


def band_of(tolerance: Fraction) -> Band:
    return Band(tolerance, tolerance.numerator / tolerance.denominator)


@lru_cache(maxsize=16384)
def key_value(precise: str) -> float:
    top, _, bottom = precise.partition("/")
    return int(top) / int(bottom) if bottom else float(top)


def within(reading: Reading, sign: int, part: NumberPart, key: float, band: Band) -> bool:
    """Tell whether `sign` times the reading is within `band` of a non-zero key, ends included."""
    margin = band.rough - abs(sign * reading.value / key - 1)
    if abs(margin) > _FLOAT_NOISE:
        return margin > 0
    exact = Fraction(part.precise)
    # An irrational key is stored rounded, so its exact form must pass even a tolerance of 0.
    stored = _STORED if "." in part.precise else 0
    return abs(sign * reading.exact - exact) <= (band.exact + stored) * abs(exact)


def zero_window(part: NumberPart, problem: Problem) -> Fraction:
    """Return the largest size that counts as zero. It is scaled to the problem's loads."""
    moment = part.kind == "moment" or "*" in part.unit
    return _scaled_window(problem.load_scale, problem.length_scale if moment else 1)


@lru_cache(maxsize=1024)
def _scaled_window(load: float, length: float) -> Fraction:
    return ZERO_WINDOW * Fraction(str(load)) * Fraction(str(length))


def near_zero(reading: Reading, part: NumberPart, problem: Problem) -> bool:
    return not reading.value or abs(reading.exact) <= zero_window(part, problem)


def is_near(reading: Reading, part: NumberPart, key: float, rules: Marking) -> bool:
    """Tell whether the reading is in the wider band, if the rules have one."""
    wider = rules.near_tolerance
    return wider is not None and key != 0 and within(reading, 1, part, key, band_of(wider))
