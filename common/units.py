"""Units of length and force, with their exact sizes."""

import re
from dataclasses import dataclass
from fractions import Fraction

GRAVITY = Fraction("9.81")  # m/s², as statics textbooks round it
MASS_UNIT = "kg"  # whatever the units of force and length are
_POUND = Fraction("4.4482216152605")
_POWER = re.compile(r"(?:\^|\*\*)(-?[0-9]+)(?![0-9.])")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")

METRES = {
    "mm": Fraction(1, 1000),
    "cm": Fraction(1, 100),
    "m": Fraction(1),
    "in": Fraction("0.0254"),
    "ft": Fraction("0.3048"),
}
NEWTONS = {
    "N": Fraction(1),
    "kN": Fraction(1000),
    "MN": Fraction(1000_000),
    "lb": _POUND,
    "kip": 1000 * _POUND,
    "ton": 2000 * _POUND,  # the US short ton
}


@dataclass(frozen=True)
class Units:
    length: str = "m"
    force: str = "kN"

    @property
    def moment(self) -> str:
        return f"{self.force}*{self.length}"

    @property
    def intensity(self) -> str:
        return f"{self.force}/{self.length}"


def printed_unit(unit: str) -> str:
    """Return `unit` as a sheet prints it. Files keep the ASCII form.

    >>> printed_unit("kN*m"), printed_unit("kg/m^3")
    ('kN·m', 'kg/m³')
    """
    if "^" in unit or "**" in unit:
        unit = _POWER.sub(lambda power: power[1].translate(_RAISED), unit)
    return unit.replace("*", "·")
