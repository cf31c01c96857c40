"""Reading a force, a moment or a multiple of a symbol. The key plays no part in it."""

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...common.translation import current_language, tr
from ...generator.problem import NumberPart
from .chains import Chain, ChainEntry, read_chain
from .expressions import values_of
from .numerals import DecimalMark, readings_of
from .senses import one_sense
from .text import Unreadable, is_blank, tidy
from .unit_and_sense import AskedPart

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


def read_quantity(typed: str, part: NumberPart, mark: DecimalMark = "") -> tuple[Reading, ...]:
    """Return the meanings of `typed`: none if it is blank, two if a numeral has two.

    >>> part = NumberPart("AB", "member", "kN", "20", "20")
    >>> [reading.value for reading in read_quantity("F_AB = 1,750 N (C)", part)]
    [-1.75, -0.00175]
    """
    if match := _ONE_NUMERAL.fullmatch(typed):
        # Nearly every answer is one numeral among the same few words, so those are read once.
        before, numeral, after = match.groups()
        quantity = part.quantity if before.strip("-") or part.kind != "member" else ""
        fields = quantity, part.kind, part.unit, part.symbol, part.angle, current_language()
        if one := _reading_of_one(before, after, fields):
            value, _, factor, contradictory, doubt = one
            if "," not in numeral and (mark == "." or numeral[-4:-3] != "."):
                value *= float(numeral)
                return (Reading(value, numeral, factor, contradictory and value != 0, doubt),)
            return tuple(
                Reading(size * value, number, factor, contradictory and size != 0, doubt)
                for number in readings_of(numeral, mark)
                for size in [float(number)]
            )
    fields = part.quantity, part.kind, part.unit, part.symbol, part.angle, current_language()
    return _read(typed, AskedPart._make(fields), mark)


@lru_cache(maxsize=8192)
def _reading_of_one(before: str, after: str, fields: tuple[object, ...]) -> Reading | None:
    """Read the number 1 between these words, if any other numeral there would only scale it."""
    asked = AskedPart._make(fields)
    if before.endswith((".", ",")) or before[-1:].isalpha() or after.startswith((".", ",")):
        return None
    try:
        text = tidy(f"{before}1{after}")
        entries = read_chain(text, asked).entries
        alone = rf"[-+]? ?1(?:[ *]*{re.escape(asked.symbol)})?"
        if len(entries) == 1 and re.fullmatch(alone, entries[0].arithmetic):
            return _read(text, asked, "")[0]
    except Unreadable:
        pass  # the long way gives the reason, or finds a zero, which may have any sense
    return None


@lru_cache(maxsize=8192)
def _read(typed: str, asked: AskedPart, mark: DecimalMark) -> tuple[Reading, ...]:
    text = tidy(typed)
    if is_blank(text):
        return ()
    chain = read_chain(text, asked)
    values = [values_of(entry.arithmetic, asked.symbol, mark) for entry in chain.entries]
    readings = [_reading(chain, [v[which] for v in values], asked) for which in (0, -1)]
    agreed = dict.fromkeys(reading for reading in readings if reading is not None)
    if not agreed:
        raise Unreadable(tr("it gives values that disagree"))
    return tuple(agreed)


def _reading(chain: Chain, values: list[Fraction], asked: AskedPart) -> Reading | None:
    """Return what the chain comes to with these values of its entries; None if they disagree."""
    entries, value = chain.entries, values[-1]
    if value and not Fraction(1, _LARGEST) < abs(value) < _LARGEST:
        raise Unreadable(tr("it is too large or too small to be meant"))
    sense = one_sense([entry.words.sense for entry in entries if entry.words.sense])
    factor = _agreed_factor(entries, values, sense)
    if factor is None:
        return None
    negative = value < 0 or sense < 0
    factor = -factor if negative else factor
    contradictory = sense > 0 and min(values) < 0
    numeral = re.fullmatch(r"[-+]? ?([0-9]+(?:\.[0-9]+)?)", entries[-1].arithmetic)
    number = numeral[1] if numeral and Fraction(numeral[1]) == abs(value) else abs(value)
    doubt = _doubt(chain, asked) if value else ""
    return Reading(float(abs(value) * factor), number, factor, contradictory, doubt)


def _agreed_factor(
    entries: tuple[ChainEntry, ...], values: list[Fraction], sense: int
) -> Fraction | None:
    """Return the last entry's unit, in the sheet's, if every entry says the same."""
    if not sense and min(values) < 0 < max(values):
        return None
    stated = [entry.words.factor for entry in entries if entry.words.has_unit]
    # An entry without a unit is in the sheet's, or else in one that the chain gives elsewhere.
    for unstated in (Fraction(1), *stated):
        factors = [entry.words.factor if entry.words.has_unit else unstated for entry in entries]
        sizes = [abs(value) * factor for value, factor in zip(values, factors, strict=True)]
        if max(sizes) - min(sizes) <= _CHAIN_AGREEMENT * sizes[-1]:
            return factors[-1]
    return None


def _doubt(chain: Chain, asked: AskedPart) -> str:
    """Return a clause that says why a person should check the reading, or else nothing."""
    for word in filter(None, (entry.words.unrelated for entry in chain.entries)):
        if asked.kind == "size" and asked.angle is None:
            return tr("“{word}” was not checked against the figure", word=word)
        raise Unreadable(tr("“{word}” does not say which way this quantity acts", word=word))
    last = chain.entries[-1]
    if not last.words.sense and re.fullmatch(r"\([0-9.,' ]+\)", last.arithmetic):
        return tr(
            "it was read as positive, but a spreadsheet can put a negative number in brackets"
        )
    if name := chain.other_name:
        return tr("it is headed “{name}”, but this box is for {own}", name=name, own=asked.quantity)
    return ""
