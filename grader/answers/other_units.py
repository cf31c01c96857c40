"""Units of any subject, for an instructor's own questions: mm², MPa, kg/m³, rad/s."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from .text import Unreadable
from .units import conversion

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_NAME = r"(?:°? ?[^\W\d_]{1,20}|°|%)"
_FACTOR = rf"{_NAME}(?:\^-?[1-9])?"
_PRODUCT = rf"{_FACTOR}(?:\*{_FACTOR}){{0,4}}"
# Only this much ever reaches pint.
_UNIT = re.compile(rf"(?:{_PRODUCT}|1)(?:/(?:{_FACTOR}|\({_PRODUCT}\))){{0,3}}")
_LONGEST = 40
_AS_ENGINEERS_MEAN = {"Nm": "N*m", "kNm": "kN*m", "Nmm": "N*mm", "°": "degree", "kips": "kip"}
_AS_ENGINEERS_MEAN |= dict.fromkeys(("Grad", "grad", "grados", "degré", "degrés"), "degree")
_AS_ENGINEERS_MEAN |= {"KPa": "kPa", "kpa": "kPa", "Kpa": "kPa", "Mpa": "MPa", "Gpa": "GPa"}
# What can only be this scale, where it is the one that is asked for.
_DEGREES = re.compile(r"(?i)(?:°|deg(?:rees?)?\*?)?(?:(c)(?:elsius)?|(f)(?:ahrenheit)?)?")


def split_unit(typed: str, unit: str) -> tuple[str, Fraction] | None:
    """Return what stands before the unit that `typed` ends in, and that unit's size in `unit`.

    >>> split_unit("48 cm²", "mm^2"), split_unit("48 cm", "mm^2")
    (('48', Fraction(100, 1)), None)
    """
    text = typed.strip().rstrip(".")
    for before, written in _endings(text) if unit else ():
        if size := size_in(written, unit):
            return before, size
    return None


def size_in(written: str, unit: str) -> Fraction | None:
    """Return how many of `unit` make one `written`; None if that is no such unit."""
    return _size(_spelt(written), _spelt(unit))


def _endings(text: str) -> Iterator[tuple[str, str]]:
    """Yield each way to part `text` after a number, the longest unit first."""
    for found in re.finditer(r"(?<=[\d)π⁰¹²³⁴-⁹])\.?(?![\d.,]|[eE][-+−]?\d)", text):
        written = text[found.end() :].strip()
        if written[:1] + written[-1:] in ("()", "[]"):
            written = written[1:-1]
        if 0 < len(written) <= _LONGEST:
            yield text[: found.end()], written


def _spelt(unit: str) -> str:
    unit = re.sub("[⁰¹²³⁴-⁹⁻]+", lambda raised: "^" + raised[0].translate(_RAISED), unit)
    unit = unit.replace("**", "^").replace("−", "-").replace("º", "°").replace(" per ", "/")
    unit = re.sub(r"\^[({](-?[1-9])[)}]", r"^\1", unit.replace("℃", "°C").replace("℉", "°F"))
    unit = re.sub(r"\b(?:square|sq\.?) ?(\w+)", r"\1^2", unit)
    unit = re.sub(r"\b(?:cu\.?|cubic) (\w+)", r"\1^3", unit)
    unit = re.sub(r"(?<=[^\W\d_])(-?[1-9])\b", r"^\1", re.sub(r" ?([/^]) ?|(°) ", r"\1\2", unit))
    return re.sub(r" ?[*·⋅.×] ?|(?<=[^\W\d_])-(?=[^\W\d_])| ", "*", unit.strip())


@lru_cache(maxsize=1024)
def _size(written: str, unit: str) -> Fraction | None:
    # In mm^2 and MM^2 the case is a habit, but in mPa and MPa it is the meaning.
    is_prefixed = written[:1] in "mM" and written[1:] == unit[1:]
    is_prefixed &= written[1:2].isupper() or bool(re.match(r".g\b", written))
    if written == unit or (written.lower() == unit.lower() and not is_prefixed):
        return Fraction(1)
    if unit in ("°C", "°F") and (scale := _DEGREES.fullmatch(written)):
        return Fraction(1) if (scale[1] or scale[2] or unit[1]).upper() == unit[1] else None
    try:
        if size := conversion(written, unit):
            return size
    except Unreadable:
        return None
    if not (_UNIT.fullmatch(written) and _UNIT.fullmatch(unit)):
        return None
    if re.search(r"\btons?\b", written):  # short, long or metric
        return None
    # A pound is a force unless only a mass will do.
    sizes = (_converted(written, unit, (a, b)) for b in ("lbf", "lb") for a in ("lbf", "lb"))
    return next(filter(None, sizes), None)


def _converted(written: str, unit: str, pounds: tuple[str, str]) -> Fraction | None:
    import pint

    def parsed(text: str, pound: str) -> Any:
        usual = _AS_ENGINEERS_MEAN | {"lb": pound, "lbs": pound}
        return _registry().parse_units(re.sub(_NAME, lambda m: usual.get(m[0], m[0]), text))

    try:
        source, target = parsed(written, pounds[0]), parsed(unit, pounds[1])
        zero, one = (_registry().Quantity(size, source).to(target).magnitude for size in (0, 1))
    except (pint.PintError, ValueError, AssertionError):
        return None
    # An angle has no dimension, but it is no percentage, and 1 Hz is not 1 rad/s.
    angles = {"radian" in str(_registry().get_root_units(each)[1]) for each in (source, target)}
    # With another zero, as for °C and K, it is unclear whether a difference is meant.
    return None if zero or len(angles) > 1 else Fraction(f"{one:.14g}")


@cache
def _registry() -> Any:
    import pint  # slow to load, and needed only where a student gives another unit

    return pint.UnitRegistry()
