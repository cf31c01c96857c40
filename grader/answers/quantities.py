"""Reading a force, a moment or a multiple of a symbol. The key plays no part in it."""

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...generator.problem import Part
from .expressions import values_of
from .layout import Layout, Link, lay_out
from .numerals import DecimalMark, readings_of
from .senses import one_sense
from .text import Unreadable, is_blank, tidy
from .wording import AskedPart

FEWEST_FIGURES = 3  # a shorter answer, such as 60, is taken to be good to this many
_LARGEST = 10**100
_CHAIN_AGREEMENT = Fraction(2, 100)


class Reading(NamedTuple):
    """One meaning of an answer: `number` times `factor`, signed, in the sheet's unit."""

    value: float
    number: str | Fraction  # plain digits, or the size of some arithmetic
    factor: Fraction
    contradictory: bool  # as in "-34.6 T"
    doubt: str  # why a person should look at it all the same

    @property
    def exact(self) -> Fraction:
        return Fraction(self.number) * self.factor

    @property
    def rounding(self) -> float:
        """How far the student's own value may have been from the figures that they typed."""
        if not self.value or not isinstance(self.number, str):
            return 0.0
        digits = self.number.replace(".", "") if "." in self.number else self.number.rstrip("0")
        figures = max(len(digits.lstrip("0")), FEWEST_FIGURES)
        size = float(self.number)
        return 5 * 10.0 ** (math.floor(math.log10(size)) - figures) * abs(self.value) / size


_ONE_NUMERAL = re.compile(r"(\D{0,40})([0-9]{1,15}(?:[.,][0-9]{1,20})?)(\D{0,40})")


def read_quantity(typed: str, part: Part, mark: DecimalMark = "") -> tuple[Reading, ...]:
    """Return the meanings of `typed`: none if it is blank, two if a numeral has two.

    >>> part = Part("AB", "member", "kN", "20")
    >>> [reading.value for reading in read_quantity("F_AB = 1,750 N (C)", part)]
    [-1.75, -0.00175]
    """
    if match := _ONE_NUMERAL.fullmatch(typed):
        # Nearly every answer is one numeral among the same few words, so those are read once.
        before, numeral, after = match.groups()
        quantity = part.quantity if before.strip("-") or part.kind != "member" else ""
        unit = _unit_reading(before, after, quantity, part.kind, part.unit, part.symbol, part.angle)
        if unit is not None:
            value, _, factor, contradictory, doubt = unit
            if "," not in numeral and (mark == "." or numeral[-4:-3] != "."):
                value *= float(numeral)
                return (Reading(value, numeral, factor, contradictory and value != 0, doubt),)
            return tuple(
                Reading(size * value, number, factor, contradictory and size != 0, doubt)
                for number in readings_of(numeral, mark)
                for size in [float(number)]
            )
    return _read(
        typed, AskedPart(part.quantity, part.kind, part.unit, part.symbol, part.angle), mark
    )


@lru_cache(maxsize=8192)
def _unit_reading(before: str, after: str, *box_fields: object) -> Reading | None:
    """Return the reading of a 1 between these words, if any numeral there would only scale it."""
    box = AskedPart._make(box_fields)
    if before.endswith((".", ",")) or before[-1:].isalpha() or after.startswith((".", ",")):
        return None
    try:
        text = tidy(f"{before}1{after}")
        links = lay_out(text, box).links
        alone = rf"[-+]? ?1(?:[ *]*{re.escape(box.symbol)})?"
        if len(links) == 1 and re.fullmatch(alone, links[0].arithmetic):
            return _read(text, box, "")[0]
    except Unreadable:
        pass  # the long way gives the reason, or finds a zero, which may have any sense
    return None


@lru_cache(maxsize=8192)
def _read(typed: str, box: AskedPart, mark: DecimalMark) -> tuple[Reading, ...]:
    text = tidy(typed)
    if is_blank(text):
        return ()
    layout = lay_out(text, box)
    values = [values_of(link.arithmetic, box.symbol, mark) for link in layout.links]
    readings = [_reading(layout, [v[which] for v in values], box) for which in (0, -1)]
    agreed = dict.fromkeys(reading for reading in readings if reading is not None)
    if not agreed:
        raise Unreadable("it gives values that disagree")
    return tuple(agreed)


def _reading(layout: Layout, values: list[Fraction], box: AskedPart) -> Reading | None:
    """Return what the chain comes to with these values of its links; None if they disagree."""
    links, value = layout.links, values[-1]
    if value and not Fraction(1, _LARGEST) < abs(value) < _LARGEST:
        raise Unreadable("it is too large or too small to be meant")
    sense = one_sense([link.wording.sense for link in links if link.wording.sense])
    factor = _agreed_factor(links, values, sense)
    if factor is None:
        return None
    negative = value < 0 or sense < 0
    factor = -factor if negative else factor
    contradictory = sense > 0 and min(values) < 0
    numeral = re.fullmatch(r"[-+]? ?([0-9]+(?:\.[0-9]+)?)", links[-1].arithmetic)
    number = numeral[1] if numeral and Fraction(numeral[1]) == abs(value) else abs(value)
    doubt = _doubt(layout, box) if value else ""
    return Reading(float(abs(value) * factor), number, factor, contradictory, doubt)


def _agreed_factor(links: tuple[Link, ...], values: list[Fraction], sense: int) -> Fraction | None:
    """Return the last link's unit, in the sheet's, if every link says the same."""
    if not sense and min(values) < 0 < max(values):
        return None
    stated = [link.wording.factor for link in links if link.wording.has_unit]
    # A link without a unit is in the sheet's, or else in one that the chain gives elsewhere.
    for unstated in (Fraction(1), *stated):
        factors = [link.wording.factor if link.wording.has_unit else unstated for link in links]
        sizes = [abs(value) * factor for value, factor in zip(values, factors, strict=True)]
        if max(sizes) - min(sizes) <= _CHAIN_AGREEMENT * sizes[-1]:
            return factors[-1]
    return None


def _doubt(layout: Layout, box: AskedPart) -> str:
    for link in layout.links:
        if link.wording.stray and box.kind == "size" and box.angle is None:
            return f"“{link.wording.stray}” was not checked against the figure"
        if link.wording.stray:
            raise Unreadable(f"“{link.wording.stray}” does not say which way this quantity acts")
    last = layout.links[-1]
    if not last.wording.sense and re.fullmatch(r"\([0-9.,' ]+\)", last.arithmetic):
        return "it was read as positive, but a spreadsheet can put a negative number in brackets"
    if layout.other_name:
        return f"it is headed “{layout.other_name}”, but this box is for {box.quantity}"
    return ""
