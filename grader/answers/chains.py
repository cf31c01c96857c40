"""Splitting an answer such as `F_AB = -17.32 = 17.32 kN (C)` into its name and its values."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...common.translation import tr
from ...statics.names import split_name
from .expressions import FUNCTION, symbols_in
from .text import Unreadable
from .unit_and_sense import AskedPart, UnitAndSense, read_unit_and_sense


class ChainEntry(NamedTuple):
    """One value between equals signs, with the words round it."""

    arithmetic: str
    words: UnitAndSense


class Chain(NamedTuple):
    entries: tuple[ChainEntry, ...]  # at least one; the last is the answer
    other_name: str  # a name in front that seems to be another quantity's


_ZERO = re.compile(
    r"(?i)\b(?:(?:zero|0|no)[- ](?:force|load)(?:[- ]member)?|zfm?|zero|z[ée]ro|cero|nil|none"
    r"|nought|naught|nothing|unloaded|unstressed)\b|[Øø∅]"
)
_NEITHER = re.compile(
    r"(?i)\bneither(?: t(?:ension)? n?or c(?:ompression)?)?\b|\bn/?a\b|\bt/c\b| -(?= *$)"
)
_MORE_ZEROS = re.compile(r"(?<![^ (,;])0(?![^ ),;])")
_ZERO_FIRST = re.compile(r"[^0-9]*0+(?:[.,]0+)?(?=[ (]|[a-zA-Z]|[,;] )")
_CHAIN = re.compile(r"=+>?|:|\b(?:so|therefore|hence)\b|∴")
_LEADS_TO = re.compile(r"([0-9][^0-9→]*)→(?= ?[-+]?[0-9])")  # between values it is no direction
# "34.6 (20√3)" gives one value twice, while "20(1.732)" is a product.
_RESTATED = re.compile(r"(.*[0-9].*?(?<![-+*/^ ])(?<!sin|cos|tan|qrt|oot)) \(([^(]*[0-9].*)\)")
_NAME = re.compile(r"(?:[^\W\d]|[|∑])[\w .,@|()^'-]*")
_WORKING = re.compile(rf"(?=.*(?:[*/]|{FUNCTION}))(?!.*\b(?:or|and)\b)[-+*/^()\w .°√]*")
_NAME_PADDING = re.compile(r"(?i)\b(?:force|reaction|moment|member|the|in|at|of|on)\b|[\W_]")
_BEARING = re.compile(r"(?i)(?:\bat|@|∠) ?-?[0-9.]+ ?(?:°|deg(?:rees?)?)")


def read_chain(text: str, asked: AskedPart) -> Chain:
    """Take a tidied answer apart.

    >>> asked = AskedPart("AC", "member", "kN", "", None)
    >>> chain = read_chain("F_AC = -17.32 = 10 sqrt(3) (C)", asked)
    >>> [(entry.arithmetic, entry.words.sense) for entry in chain.entries]
    [('-17.32', 0), ('10 sqrt(3)', -1)]
    """
    unnamed = _without_own_name(text, asked)
    pieces = [piece.strip().rstrip(" ,;") for piece in _CHAIN.split(_LEADS_TO.sub(r"\1=", unnamed))]
    if not pieces[-1]:
        raise Unreadable(tr("it ends with no value"))
    entries: list[ChainEntry] = []
    names, carried = [], ""
    for index, piece in enumerate(pieces, 1):
        if not piece:
            continue
        piece = _with_one_zero(piece)
        last = index == len(pieces)
        if not last and _is_unit_or_sense(piece, asked):
            carried += f" {piece}"
        elif (not last or entries) and _is_name(piece, asked):
            names.append(piece)
        else:
            restated = not _BEARING.search(piece) and _RESTATED.fullmatch(piece)
            values = restated.groups() if restated else [piece]
            try:
                entries += [_entry(value, carried, asked) for value in values]
            except Unreadable:
                if last or not _WORKING.fullmatch(piece):
                    raise
    if not entries:
        raise Unreadable(tr("it holds no number"))
    named = unnamed != text or any(_own_name(asked.quantity).fullmatch(name) for name in names)
    others = [] if named else [name for name in names if _names_other(name, asked)]
    return Chain(tuple(entries), others[0] if others else "")


def _with_one_zero(piece: str) -> str:
    """Write each word for zero as 0, and drop the repeats of "0 kN (zero-force member)"."""
    piece = _ZERO.sub(" 0 ", piece).strip()
    if first := _ZERO_FIRST.match(piece):
        return first[0] + _NEITHER.sub("", _MORE_ZEROS.sub("", piece[first.end() :]))
    return piece


def _entry(piece: str, carried: str, asked: AskedPart) -> ChainEntry:
    bearing = " ".join(_BEARING.findall(piece))
    piece = _BEARING.sub("", piece)
    found = [match for match in _arithmetic(asked.symbol).finditer(piece) if match["value"]]
    if not found:
        raise Unreadable(tr("it holds no number"))
    start, end = found[0].start(), found[-1].end()
    # Signs and opening brackets belong to the arithmetic, unless a dash parts it from a word.
    before = piece[:start].rstrip("-+( ")
    if before and piece[len(before) : start].endswith(" - "):
        before = piece[:start]
    arithmetic, after = piece[len(before) : end].strip(), piece[end:]
    while arithmetic.count("(") > arithmetic.count(")") and after.lstrip().startswith(")"):
        arithmetic, after = arithmetic + ")", after.lstrip()[1:]
    while arithmetic.count("(") > arithmetic.count(")") and arithmetic.startswith("("):
        arithmetic = arithmetic[1:]  # the bracket holds the words too
    if after.strip() == "-":
        raise Unreadable(tr("it has a minus sign behind the number"))
    return ChainEntry(
        arithmetic, read_unit_and_sense(f"{carried} {before} ; {after} {bearing}", asked)
    )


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


def _is_name(piece: str, asked: AskedPart) -> bool:
    if not _NAME.fullmatch(piece):
        return False
    # A digit may end a name, as in F_U1L2, but not stand alone.
    values = [m["value"] for m in _arithmetic(asked.symbol).finditer(re.sub(r"\B[0-9]", "", piece))]
    return not any(values)


def _is_unit_or_sense(piece: str, asked: AskedPart) -> bool:
    """Tell whether what stands before an equals sign is a sense or a unit, as in "C = 17.3"."""
    # Elsewhere one letter is a name: T for a tension of either sign, or a joint's reaction.
    if len(piece) == 1 and piece.isalpha() and (piece, asked.kind) != ("C", "member"):
        return False
    try:
        unrelated = read_unit_and_sense(piece, asked).unrelated
        return not unrelated and not _own_name(asked.quantity).fullmatch(piece)
    except Unreadable:
        return False


def _without_own_name(text: str, asked: AskedPart) -> str:
    """Drop the quantity's name from the front, where no equals sign need follow it."""
    if asked.symbol.lower().startswith(asked.quantity.lower()):
        return text
    match = _own_name(asked.quantity).match(text)
    return text[match.end() :] if match and text[match.end() :].strip() else text


@lru_cache(maxsize=1024)
def _own_name(quantity: str) -> re.Pattern[str]:
    subject, component, _ = split_name(quantity)
    ends = subject.split("-") if "-" in subject else list(subject) if len(subject) == 2 else []
    forms = [re.escape(quantity), f"{re.escape(subject)}[._]?{component}"]
    if not component:
        forms += ["-?".join(map(re.escape, order)) for order in (ends, ends[::-1]) if order]
    return re.compile(rf"(?i)(?:[FNTSRP]_?)?(?:{'|'.join(forms)})(?= |$)")


def _names_other(name: str, asked: AskedPart) -> bool:
    """Tell whether `name` has the shape of another member's name, or another component's."""
    bare = _NAME_PADDING.sub("", name)
    subject, component, _ = split_name(asked.quantity)
    if asked.kind == "member" and len(subject) == 2:
        match = re.fullmatch("[FNTS]?([A-Z]{2})", bare)
        return match is not None and set(match[1]) != set(subject.upper())
    if component in ("x", "y", "z") and len(subject) == 1:
        match = re.fullmatch("[FR]?([A-EG-QS-Z])([xyz])", bare)
        return match is not None and match.groups() != (subject.upper(), component)
    return False
