"""How near to the key an answer must be."""

from fractions import Fraction
from functools import lru_cache

from ...common.units import GRAVITY, METRES, NEWTONS, Units
from ...generator.own.formulas import all_numbers, size_of_terms, tree_of
from ...generator.problem import NumberPart, Problem
from ..answers.quantities import Reading

ZERO_WINDOW = Fraction(1, 500)  # of the largest load
_STORED = Fraction(1, 10**28)
FLOAT_NOISE = 1e-9  # nearer than this to the edge of a window, floats are not trusted


@lru_cache(maxsize=16384)
def key_value(precise: str) -> float:
    top, _, bottom = precise.partition("/")
    return int(top) / int(bottom) if bottom else float(top)


def within(reading: Reading, sign: int, part: NumberPart, tolerance: Fraction) -> bool:
    """Tell exactly whether `sign` times the reading is within `tolerance` of the key."""
    exact = Fraction(part.precise)
    # An irrational key is stored rounded, so its exact form must pass even a tolerance of 0.
    stored = _STORED if "." in part.precise else 0
    return abs(sign * reading.exact - exact) <= (tolerance + stored) * abs(exact)


def zero_window(part: NumberPart, problem: Problem) -> Fraction:
    """Return the largest size that counts as zero: a share of the loads, in the part's unit."""
    if part.formula:
        return ZERO_WINDOW * size_of_terms(tree_of(part.formula), all_numbers(problem))
    load, length = Fraction(str(problem.load_scale)), Fraction(str(problem.length_scale))
    if part.kind == "moment" or "*" in part.unit:
        return ZERO_WINDOW * load * length
    if "/" in part.unit:
        return ZERO_WINDOW * load / length
    if part.unit == "kg":
        return ZERO_WINDOW * load * NEWTONS[force_unit(problem)] / GRAVITY
    if part.unit in METRES:
        return ZERO_WINDOW * length
    return ZERO_WINDOW * load if part.unit or part.symbol else ZERO_WINDOW


def force_unit(problem: Problem) -> str:
    return str(problem.structure.get("units", {}).get("force", Units().force))
