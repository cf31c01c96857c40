"""Reading a label back, as a student would."""

import cmath
import math
from collections.abc import Mapping
from fractions import Fraction

from ....common.arithmetic import ExpressionError, parse
from ....common.evaluation import evaluate
from ....common.units import printed_unit
from ....statics.exact.intervals import sample
from ....statics.structure import Structure
from ..scene.slope_labels import Angle, Incline, Slope

TOLERANCE = 1e-9


def read(text: str, structure: Structure, unit: str = "") -> float:
    """Return the value of a label, with symbols at their samples; or nan, which equals nothing."""
    names: Mapping[str, Fraction] = {
        symbol.name: sample(symbol.name) for symbol in (*structure.symbols, *structure.unknowns)
    }
    text = text.removesuffix(f" {printed_unit(unit)}").removesuffix("°")
    try:
        return float(evaluate(parse(text, implicit=True), names))
    except ExpressionError:
        return math.nan


def read_direction(drawn: complex, incline: Incline, structure: Structure) -> complex:
    """Return a direction from its printed angle or slope. The drawing gives only its quadrant."""
    if isinstance(incline, Angle):
        way = cmath.rect(1, math.radians(read(incline.label.plain, structure)))
    elif isinstance(incline, Slope):
        way = complex(read(incline.run.plain, structure), read(incline.rise.plain, structure))
        way /= read(incline.slant.plain, structure) if incline.slant else abs(way)
    else:
        way = 1 + 0j if abs(drawn.real) > abs(drawn.imag) else 1j
    return complex(math.copysign(way.real, drawn.real), math.copysign(way.imag, drawn.imag))


def agrees(printed: complex, true: complex) -> bool:
    return abs(printed - true) <= TOLERANCE * abs(true)
