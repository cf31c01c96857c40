"""Splitting an answer such as `F_AB = -17.32 = 17.32 kN (C)` into its name and its values."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...common.translation import tr
from ...common.units import printed_unit
from ...statics.names import split_name
from .expressions import FUNCTION, RANGE, symbols_in
from .labels import names_another, without_own_name
from .senses import AskedPart, one_sense
from .text import Unreadable
from .unit_and_sense import UnitAndSense, read_known_words, read_unit_and_sense, unknown_word
from .units import is_unit
from .vocabulary import any_of


class ChainEntry(NamedTuple):
    """One value between equals signs, with the words round it."""

    arithmetic: str
    words: UnitAndSense


class Chain(NamedTuple):
    entries: tuple[ChainEntry, ...]  # at least one; the last is the answer
    other_name: str  # a heading that seems to be another quantity's, or is not understood


class _Words(NamedTuple):
    """The patterns that are made from `words.toml`."""

    zero: re.Pattern[str]
    equals: re.Pattern[str]
    place: re.Pattern[str]


_NEITHER = re.compile(
    r"(?i)\bneither(?: t(?:ension)? n?or c(?:ompression)?)?\b|\bn/?a\b|\bt/c\b| -(?= *$)"
    r"|\bweder z(?:ug)? noch d(?:ruck)?\b|\bz/d\b|\bni t(?:ra\w+)? ni c(?:ompr\w+)?\b"
)
_MORE_ZEROS = re.compile(r"(?<![^ (,;])0(?![^ ),;])")
_ZERO_FIRST = re.compile(r"[^0-9]*0+(?:[.,]0+)?(?=[ (]|[a-zA-Z]|[,;] )")
_EQUALS = re.compile(r"=+>?|:|∴")
# Between values an arrow is no direction, and a member's force has none.
_LEADS_TO = re.compile(r"([0-9][^0-9→]*)→(?= ?[-+]?[0-9])")
_LEADS_TO_WORD = re.compile(r"([0-9][^0-9→]*)→(?= ?\(?[^\W\d])")
# "34.6 (20√3)" gives one value twice, while "20(1.732)" is a product.
_RESTATED = re.compile(r"(.*[0-9].*?(?<![-+*/^ ])(?<!sin|sen|cos|tan|qrt|oot)) \(([^(]*[0-9].*)\)")
_HEADING = re.compile(r"(?![-+] ?\w)(?:[\w .,;@|∑()^'~+·-]|(?<=[a-zN])[/*](?=[a-z])|[←-⇿])*")
_WORKING = re.compile(rf"(?=.*(?:[*/]|{FUNCTION}))(?!.*\b(?:or|and)\b)[-+*/^()\w .°√]*")
_BEARING = re.compile(r"(?i)(?:\bat|@|∠) ?-?[0-9.,]+ ?(?:°|deg(?:rees?)?)")
# In a heading these are names, though T, N, R or D would mean something beside a number.
_SYMBOL = re.compile(
    r"\w*[_0-9@][\w.@]*|\b\w\.[a-z]{1,2}\b|(?<![^ |])[^\W\d](?![^ |(,'])(?![^(]*\))"
)
_SHORT_NAME = re.compile(r"[A-Za-zΑ-ω]{1,3}|[A-Z]{1,4}[xyz]?|[A-Za-z]max|[|∑^]")


@cache
def _words() -> _Words:
    support = any_of("quantity", "support")
    return _Words(
        re.compile(rf"{any_of('quantity', 'zero')}|[Øø∅](?![a-z])"),
        re.compile(
            rf"{any_of('quantity', 'therefore')}"
            rf"|(?<![0-9])(?<![0-9] ){any_of('quantity', 'equals')}(?= [-+]? ?[0-9])"
        ),
        re.compile(
            rf"(?:(?P<method>(?i:\b(?:from|using|by|about) (?:{support} )?))"
            rf"|(?i:\b(?:at|on) (?:{support} |member |body )?)|{support} )"
            r"(?P<name>[A-Z][0-9]*|(?<=on )[A-Z]+|(?<=body )[A-Z]+)\b(?![._(])"
        ),
    )


def read_chain(text: str, asked: AskedPart) -> Chain:
    """Take a tidied answer apart.

    >>> asked = AskedPart("AC", "member", "kN", "", None)
    >>> chain = read_chain("F_AC = -17.32 = 10 sqrt(3) (C)", asked)
    >>> [(entry.arithmetic, entry.words.sense) for entry in chain.entries]
    [('-17.32', 0), ('10 sqrt(3)', -1)]
    """
    unnamed = without_own_name(text, asked)
    bare, others = _without_places(unnamed, asked)
    if unnamed != text:
        bare = re.sub(r"^(\D*?)→(?= ?\S)", r"\1=", bare)  # as in "Ay → 6"
    bare = _words().equals.sub("=", _LEADS_TO.sub(r"\1=", bare))
    if asked.kind == "member":
        bare = _LEADS_TO_WORD.sub(r"\1=", bare)
    pieces = [_with_one_zero(piece).rstrip(" ,;") for piece in _EQUALS.split(bare)]
    if not pieces[-1]:
        raise Unreadable(tr("it ends with no value"))
    headings = [piece for piece in pieces if piece and _is_heading(piece, asked)]
    carried = " ; ".join(_SYMBOL.sub(lambda m: _if_sense(m[0], asked), each) for each in headings)
    said = read_known_words(carried, "", asked)
    if said.unrelated or any(
        is_unit(word) or not _SHORT_NAME.fullmatch(word) for word in said.unknown
    ):
        others.append(", ".join(headings))
    elif unnamed == text:
        others += [name for name in headings if names_another(name, asked)]
    if asked.kind == "member" and "D" in map(str.strip, headings) and "-" not in bare:
        others.append("D")  # German books name a diagonal so, whatever its sense
    entries: list[ChainEntry] = []
    for index, piece in enumerate(pieces, 1):
        if piece and piece not in headings:
            restated = not _BEARING.search(piece) and _RESTATED.fullmatch(piece)
            values = restated.groups() if restated else [piece]
            try:
                entries += [_entry(value, said, asked) for value in values]
            except Unreadable:
                if index == len(pieces) or not _WORKING.fullmatch(piece):
                    raise
    if not entries:
        raise Unreadable(tr("it holds no number"))
    if len(entries) == 1 and RANGE.fullmatch(entries[0].arithmetic):
        raise Unreadable(tr("it looks like a range"))
    return Chain(tuple(entries), others[0] if others else "")


def first_value(text: str, asked: AskedPart) -> int | None:
    """Return where the first number or symbol starts. A digit may end a name, as in F_U1L2."""
    masked = re.sub(r"(?<=[^\W\d])[0-9]+", lambda digits: "_" * len(digits[0]), text)
    found = _arithmetic(asked.symbol).finditer(masked)
    return next((match.start() for match in found if match["value"]), None)


def _without_places(text: str, asked: AskedPart) -> tuple[str, list[str]]:
    """Drop "at C" and "from joint D", where C and D are no senses. List any that seem wrong."""
    subject, component, body = split_name(asked.quantity)
    others = [
        match[0]
        for match in _words().place.finditer(text)
        if not match["method"]
        and (match["name"] not in (subject, body) if component else match["name"][1:].isalpha())
    ]
    return _words().place.sub(" ", text), others


def _if_sense(symbol: str, asked: AskedPart) -> str:
    """Keep the C of "C = 17.3". T, by contrast, is the usual name for a force of either sign."""
    return symbol if asked.kind == "member" and symbol in ("C", "c", "D") else " "


def _is_heading(piece: str, asked: AskedPart) -> bool:
    return first_value(piece, asked) is None and _HEADING.fullmatch(piece) is not None


def _with_one_zero(piece: str) -> str:
    """Write each word for zero as 0, and drop the repeats of "0 kN (zero-force member)"."""
    piece = _words().zero.sub(" 0 ", piece).strip()
    if first := _ZERO_FIRST.match(piece):
        return first[0] + _NEITHER.sub("", _MORE_ZEROS.sub("", piece[first.end() :]))
    return piece


def _entry(piece: str, heading: UnitAndSense, asked: AskedPart) -> ChainEntry:
    bearing = " ".join(_BEARING.findall(piece))
    piece = _BEARING.sub("", piece)
    found = [match for match in _arithmetic(asked.symbol).finditer(piece) if match["value"]]
    if not found:
        raise Unreadable(tr("it holds no number"))
    start, end = found[0].start(), found[-1].end()
    before = piece[:start].rstrip("-+( ")  # signs and opening brackets belong to the arithmetic
    arithmetic, after = piece[len(before) : end].strip(), piece[end:]
    while arithmetic.count("(") > arithmetic.count(")") and after.lstrip().startswith(")"):
        arithmetic, after = arithmetic + ")", after.lstrip()[1:]
    while arithmetic.count("(") > arithmetic.count(")") and arithmetic.startswith("("):
        arithmetic = arithmetic[1:]  # the bracket holds the words too
    words = read_unit_and_sense(f"{after} {bearing}", asked, before)
    if names_another(before, asked) and not words.factor and not words.sense:
        raise unknown_word(before.strip(), asked)  # By and DE are words too
    if heading.factor and words.factor not in (None, heading.factor):
        raise Unreadable(tr("it has two units"))
    sense = one_sense([each.sense for each in (heading, words) if each.sense])
    if not sense and re.search(r"^- |-[ ).]*$", after):
        raise Unreadable(tr("it has a minus sign behind the number"))
    words = words._replace(factor=words.factor or heading.factor, sense=sense)
    if words.factor == 1:  # each term may have the sheet's unit, as in "12 kN - 6 kN"
        unit = re.escape(printed_unit(asked.unit))
        arithmetic = re.sub(rf"(?<=[0-9]) ?{unit}(?= ?[-+)])", "", arithmetic)
    return ChainEntry(arithmetic, words)


@lru_cache(maxsize=64)
def _arithmetic(symbol: str) -> re.Pattern[str]:
    """Return a pattern whose group `value` matches what can only be arithmetic."""
    symbols = "".join(f"|{name}" for name in symbols_in(symbol))
    letter = r"[^\W\d_]"
    return re.compile(
        rf"(?P<value>(?:(?<!{letter})[.,])?[0-9]+(?: ?°| ?deg(?:rees?)?)?|√"
        rf"|(?:{FUNCTION}|pi{symbols})+(?!{letter}))|{letter}+",
        re.IGNORECASE,
    )
