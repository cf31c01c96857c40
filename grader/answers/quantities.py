"""Reading a number with its unit and sense, or a multiple of a symbol, without the key."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from ...common.translation import current_language, decimal_sign, tr
from ...common.units import METRES
from ...generator.exam import part_label
from ...generator.problem import NumberPart
from ...statics.notation import written_name
from .chains import Chain, ChainEntry, first_value, read_chain
from .expressions import values_of
from .labels import PartLabel, label_in, without_own_name
from .numerals import DecimalMark, readings_of
from .senses import AskedPart, one_sense
from .text import Unreadable, is_blank, tidy_answer
from .vocabulary import any_of

FEWEST_FIGURES = 3  # a shorter answer, such as 60, is taken to be good to this many
_LARGEST = 10**100
_CHAIN_AGREEMENT = Fraction(2, 100)
_SAME_ROUNDED = 0.005  # two forms of one value, to three figures, differ by at most this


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


Readings = tuple[Reading, ...]

_ONE_NUMERAL = re.compile(r"(\D{0,40})([0-9]{1,15}(?:[.,][0-9]{1,20})?)(\D{0,40})")
_SPACED_DECIMAL = re.compile(
    r"(?<![0-9.,])([0-9]+)(?: ?\. | \.| ,|, (?=[0-9](?![0-9])))([0-9]+)(?![0-9]|[.,][0-9])"
)
_FEET_OR_INCHES = re.compile(r"""^([^'"]*[0-9]) ?(?:(''|["″”])|['′’])$""")
_DASH = re.compile(r"(?P<lead>.*[^-+\s=(*/^→])(?P<dash> ?-)(?P<space> ?)[-+(]*")


def read_quantity(
    typed: str, part: NumberPart, mark: DecimalMark = "", index: int | None = None
) -> Readings:
    """Return the meanings of `typed`, the likelier first: none if it is blank, and at most two.

    `index` is the part's place in its question, which tells a label "c" from compression.

    >>> part = NumberPart("AB", "member", "kN", "20", "20")
    >>> [reading.value for reading in read_quantity("F_AB = 1,750 N (C)", part)]
    [-1.75, -0.00175]
    """
    if match := _ONE_NUMERAL.fullmatch(typed):
        # Nearly every answer is one numeral among the same few words, so those are read once.
        before, numeral, after = match.groups()
        headed = before not in ("", "-")
        quantity = part.quantity
        if part.kind == "member" and not headed and quantity not in after:
            quantity = ""
        fields = quantity, part.kind, part.unit, part.symbol, part.angle, current_language()
        if words := _read_round_numeral(before, after, fields, index if headed else None):
            scale, factor, contradictory = words
            if "," not in numeral and (numeral[-4:-3] != "." or mark == "." == decimal_sign()):
                value = scale * float(numeral)
                return (Reading(value, numeral, factor, contradictory and value != 0, ""),)
            return tuple(
                Reading(size * scale, number, factor, contradictory and size != 0, "")
                for number in readings_of(numeral, mark)
                for size in [float(number)]
            )
    fields = part.quantity, part.kind, part.unit, part.symbol, part.angle, current_language()
    return _read(typed, _asked(fields, index), mark)


def _asked(fields: tuple[object, ...], index: int | None) -> AskedPart:
    return AskedPart._make((*fields, "" if index is None else part_label(0, index)[1:]))


@lru_cache(maxsize=8192)
def _read_round_numeral(
    before: str, after: str, fields: tuple[object, ...], index: int | None
) -> tuple[float, Fraction, bool] | None:
    """Return the factor of any numeral between these words, rough and exact, and if they clash.

    It is None unless the words just scale the numeral, which one example shows.
    """
    if before.endswith((".", ",")) or before[-1:].isalpha() or after.startswith((".", ",")):
        return None
    # If it is unreadable, the long way gives the reason, or finds a zero, which may have any sense.
    with suppress(Unreadable):
        example = _read(f"{before}7{after}", _asked(fields, index), "")[0]
        if Fraction(example.number) == 7 and not example.doubt:
            return float(example.factor), example.factor, example.contradictory
    return None


@lru_cache(maxsize=8192)
def _read(typed: str, asked: AskedPart, mark: DecimalMark) -> Readings:
    if asked.unit in METRES:
        typed = _FEET_OR_INCHES.sub(lambda m: f"{m[1]} {'in' if m[2] else 'ft'}", typed.strip())
    text = tidy_answer(typed)
    if is_blank(text):
        return ()
    text = " ".join(_remarks().sub(" ", text).split())
    label = label_in(text)
    if label and label.certain:
        return _after_label(text, label, asked, mark)
    joined = _SPACED_DECIMAL.sub(r"\1.\2", text, count=1)
    spaced = tr("there is a space beside its decimal mark") if joined != text else ""
    ways = [_attempt(joined, None, asked, mark, spaced)]
    if label and _may_be_label(label, asked):
        is_likelier = label.letter != "" and label.letter == asked.letter
        ways.insert(0 if is_likelier else 1, _attempt(text, label, asked, mark))
        return _likelier(ways, tr("“{label}” may be a part's label", label=label.text.strip()))
    return _likelier(ways, "")


@cache
def _remarks() -> re.Pattern[str]:
    """Return a pattern for remarks that hold a number: "3 s.f." and "from ΣFy = 0"."""
    equation = r"(?:\b(?:from|by|using) )?(?:[Σ∑]|\b[Ss]um )[FM][\w()]* ?= ?0(?![0-9.]|,[0-9])"
    figures = rf"(?<=[ (,])[1-9] ?{any_of('remark', 'figures')}\.?"
    return re.compile(rf"{figures}|^{equation} ?[:;,→]|(?<=[ (]){equation}")


def _may_be_label(label: PartLabel, asked: AskedPart) -> bool:
    """Tell "(c)" and "c." from the "(C)" or "t" that can only be a sense, outside box c or t."""
    punctuated = label.text.rstrip()[-1] in ").:" and not label.letter.isupper()
    return punctuated or (label.letter.lower() == asked.letter != "")


def _attempt(
    text: str, label: PartLabel | None, asked: AskedPart, mark: DecimalMark, doubt: str = ""
) -> Readings | Unreadable:
    try:
        if label:
            return _after_label(text, label, asked, mark)
        return _doubted(_after_dash(text, asked, mark), doubt)
    except Unreadable as fault:
        return fault


def _likelier(ways: Sequence[Readings | Unreadable], doubt: str) -> Readings:
    """Return the first way of reading that makes sense, with `doubt` if another differs from it."""
    readable = [way for way in ways if not isinstance(way, Unreadable)]
    if not readable:
        raise next(way for way in ways if isinstance(way, Unreadable))
    first, *others = [way for way in readable if not way[0].contradictory] or readable
    if others and others[0][0].value != first[0].value:
        return _doubted((*first, others[0][0])[:2], doubt)
    return first if first is readable[0] else _doubted(first, doubt)


def _doubted(readings: Readings, doubt: str) -> Readings:
    return tuple(reading._replace(doubt=doubt or reading.doubt) for reading in readings)


def _after_label(text: str, label: PartLabel, asked: AskedPart, mark: DecimalMark) -> Readings:
    rest = text.removeprefix(label.text)
    spaced = label.text.endswith((" ", ")")) and not rest.startswith("- ")
    if rest.startswith("-") and not spaced:
        readings = _dash_or_minus("", rest[1:], asked, mark)
    else:
        readings = _after_dash(rest, asked, mark)
    if asked.letter and label.letter.lower() not in ("", asked.letter, "i", "v", "x"):
        return _doubted(readings, _headed(label.text.strip(), asked))
    return readings


def _after_dash(text: str, asked: AskedPart, mark: DecimalMark) -> Readings:
    """Read an answer in which a dash may part the number from a name, as in "AB - 8"."""
    unnamed = without_own_name(text, asked)
    start = first_value(unnamed, asked)
    if start is not None and text.endswith(unnamed[start:]):
        dash = _DASH.fullmatch(text[: len(text) - len(unnamed) + start])
        if dash and (dash["space"] or dash["dash"] == "-"):
            return _dash_or_minus(dash["lead"], text[dash.end("dash") :], asked, mark)
    return _restated(text, asked, mark)


def _dash_or_minus(lead: str, rest: str, asked: AskedPart, mark: DecimalMark) -> Readings:
    """Read `rest` with a minus sign and without. A space behind it makes a sign less likely."""
    ways: list[Readings | Unreadable] = []
    for sign in ("", "-") if rest.startswith(" ") else ("-", ""):
        try:
            ways.append(_restated(f"{lead} {sign}{rest.strip()}".strip(), asked, mark))
        except Unreadable as fault:
            ways.append(fault)
    return _likelier(ways, tr("its dash may or may not be a minus sign"))


def _restated(text: str, asked: AskedPart, mark: DecimalMark) -> Readings:
    """Read one chain; or several that say the same, as in "-10 kN or 10 kN C"."""
    try:
        return _of_chain(text, asked, mark)
    except Unreadable:
        forms = re.split(rf",? {any_of('remark', 'or')}[.,]* |[,;] | / ", text)
        if len(forms) > 1:
            with suppress(Unreadable):
                *earlier, last = [_of_chain(form, asked, mark) for form in forms]
                if all(_says_same(each[0], last[0]) for each in earlier):
                    return last
        raise


def _says_same(earlier: Reading, last: Reading) -> bool:
    agree = math.isclose(earlier.value, last.value, rel_tol=_SAME_ROUNDED)
    return agree and not earlier.contradictory and not earlier.doubt


def _of_chain(text: str, asked: AskedPart, mark: DecimalMark) -> Readings:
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
    numeral = re.fullmatch(r"[-+]? ?([0-9]+(?:[.,][0-9]+)?)", entries[-1].arithmetic)
    digits = numeral[1].replace(",", ".") if numeral else ""
    number = digits if digits and Fraction(digits) == abs(value) else abs(value)
    doubt = _doubt(chain, asked) if value else ""
    return Reading(float(abs(value) * factor), number, factor, contradictory, doubt)


def _agreed_factor(
    entries: tuple[ChainEntry, ...], values: list[Fraction], sense: int
) -> Fraction | None:
    """Return the last entry's unit, in the sheet's, if every entry says the same."""
    if not sense and min(values) < 0 < max(values):
        return None
    stated = [entry.words.factor for entry in entries if entry.words.factor]
    # An entry without a unit is in the sheet's, or else in one that the chain gives elsewhere.
    for unstated in (Fraction(1), *stated):
        factors = [entry.words.factor or unstated for entry in entries]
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
    if last.words.mass:
        return tr("“{unit}” is a mass, and was taken for its weight", unit=last.words.mass)
    return _headed(chain.other_name, asked) if chain.other_name else ""


def _headed(name: str, asked: AskedPart) -> str:
    return tr(
        "it is headed “{name}”, but this box is for {own}",
        name=name,
        own=written_name(asked.quantity, asked.kind),
    )
