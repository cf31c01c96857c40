"""The ways of writing a unit of force, moment, force per length, length or mass."""

import re
from fractions import Fraction

from ...common.translation import tr
from ...common.units import METRES, NEWTONS, printed_unit
from .text import Unreadable
from .vocabulary import unaccented

_KILOGRAM_FORCE = Fraction("9.80665")
_POUND_MASS = Fraction("0.45359237")
_TONNES = "tonnes?|metric tons?|tonnen|toneladas?|tonnellat[ae]"
_FORCES = {
    "n|newtons?": NEWTONS["N"],
    "kn|kilo[- ]?newtons?|k newtons?|k n": NEWTONS["kN"],
    "(?-i:MN)|mega ?newtons?": NEWTONS["MN"],
    "milli ?newtons?": Fraction(1, 1000),
    "dan|deca ?newtons?": Fraction(10),
    "gn|giga ?newtons?": Fraction(10**9),
    "lbs?[ _]?f|lbs?|pounds?[ -]force|pounds?|libras?|livres?|#": NEWTONS["lb"],
    "kipf|kips?|klbf|klbs?|kilo ?pounds?": NEWTONS["kip"],
    "(?:short |us )?tons?(?:[ -]?force|f)?": NEWTONS["ton"],
    "long tons?": 2240 * NEWTONS["lb"],
    f"tonnes?[ -]force|tf|{_TONNES}": 1000 * _KILOGRAM_FORCE,
    "kg ?f|kilograms?[ -]force": _KILOGRAM_FORCE,
    "oz ?f?|ounces?": NEWTONS["lb"] / 16,
}
_METRE = "met(?:res?|ers?|ros?|ri)"
_LENGTHS = {
    f"mm|mill?i{_METRE}": METRES["mm"],
    f"cm|[cz]enti{_METRE}": METRES["cm"],
    f"m|{_METRE}": METRES["m"],
    "in|inch(?:es)?|zoll|pulg(?:adas?)?|pouces?": METRES["in"],
    "ft|foot|feet|fuß|pies?|pieds?": METRES["ft"],
}
# A bare "ton" is left out, since it may be short, long or metric.
_MASSES = {
    "(?-i:g)|gram(?:me?)?s?|gram[ao]s?|grammi": Fraction(1, 1000),
    "kgs?|kilos?|(?:kilo|quilo|chilo)gram(?:[ao]s?|mi|(?:me?)?s?)": Fraction(1),
    f"(?-i:t|Mg)|megagrams?|{_TONNES}": Fraction(1000),
    "lbs?|lb[ _]?m|pounds?(?:[ -]mass)?": _POUND_MASS,
    "slugs?": _POUND_MASS * _KILOGRAM_FORCE / METRES["ft"],
}
_FORCE = f"(?P<force>{'|'.join(_FORCES)}|k)"
_LENGTH = f"(?P<length>{'|'.join(_LENGTHS)})"
_TIMES = r"(?: ?[-*·.x] ?| )?"
_MOMENT_UNITS = (
    re.compile(_FORCE + _TIMES + _LENGTH, re.IGNORECASE),
    re.compile(_LENGTH + _TIMES + _FORCE, re.IGNORECASE),
)
_INTENSITY_UNIT = re.compile(f"{_FORCE}(?: ?/ ?| per ){_LENGTH}", re.IGNORECASE)
_FORCE_UNIT = re.compile(_FORCE, re.IGNORECASE)


def conversion(written: str, unit: str) -> Fraction | None:
    """Return how many of the sheet's `unit` make one `written`; None if that is no such unit.

    >>> conversion("N", "kN"), conversion("in-lbs", "lb*ft"), conversion("m", "kN")
    (Fraction(1, 1000), Fraction(1, 12), None)
    """
    written = unaccented(written)
    force, _, length = unit.replace("/", "*").partition("*")
    if force not in NEWTONS or (length and length not in METRES):
        for sizes in (_MASSES, _LENGTHS):
            if (size := _size(written, sizes)) and (asked := _size(unit, sizes)):
                return size / asked
        return Fraction(1) if written in (unit, printed_unit(unit)) else None
    if not length:
        if written == "mN":
            return Fraction(1, 1000) / NEWTONS[force]
        return _newtons(written, force) / NEWTONS[force] if _FORCE_UNIT.fullmatch(written) else None
    patterns, power = ((_INTENSITY_UNIT,), -1) if "/" in unit else (_MOMENT_UNITS, 1)
    for pattern in patterns:
        if written != "MN" and (match := pattern.fullmatch(written)):
            lengths = _size(match["length"], _LENGTHS) / METRES[length]
            return _newtons(match["force"], force) / NEWTONS[force] * lengths**power
    return None


def is_unit(written: str) -> bool:
    return any(conversion(written, unit) for unit in ("N", "N*m", "m", "kg"))


def is_mass_for_force(written: str, unit: str) -> bool:
    """Tell whether `conversion` takes a mass for its weight, as engineers do with tonnes."""
    return unit in NEWTONS and re.fullmatch(_TONNES, written, re.IGNORECASE) is not None


def _newtons(written: str, sheet_force: str) -> Fraction:
    if written.lower() != "k":
        return _size(written, _FORCES)
    # A bare k is a kip in US practice, and a thousand newtons where the sheet is in newtons.
    if sheet_force in ("kN", "MN"):
        raise Unreadable(tr("k is not a unit. Write {unit}", unit=printed_unit(sheet_force)))
    return NEWTONS["kN" if sheet_force == "N" else "kip"]


def _size(written: str, sizes: dict[str, Fraction]) -> Fraction:
    """Return the size of the unit that is `written`, or 0 if it is none of `sizes`."""
    found = (size for names, size in sizes.items() if re.fullmatch(names, written, re.IGNORECASE))
    return next(found, Fraction(0))
