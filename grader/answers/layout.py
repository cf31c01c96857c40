"""Taking a typed answer apart: names, the links of a chain, the arithmetic and its words."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...statics.names import split_name
from .expressions import FUNCTION, symbols_in
from .text import Unreadable
from .wording import AskedPart, Wording, read_wording


class Link(NamedTuple):
    """One value in a chain such as `F_AB = -17.32 = 17.32 kN (C)`."""

    arithmetic: str
    wording: Wording


class Layout(NamedTuple):
    links: tuple[Link, ...]  # at least one; the last is the answer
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


def lay_out(text: str, box: AskedPart) -> Layout:
    """Take a tidied answer apart.

    >>> asked = AskedPart("AC", "member", "kN", "", None)
    >>> layout = lay_out("F_AC = -17.32 = 10 sqrt(3) (C)", asked)
    >>> [(link.arithmetic, link.wording.sense) for link in layout.links]
    [('-17.32', 0), ('10 sqrt(3)', -1)]
    """
    unnamed = _without_own_name(text, box)
    pieces = [piece.strip().rstrip(" ,;") for piece in _CHAIN.split(_LEADS_TO.sub(r"\1=", unnamed))]
    if not pieces[-1]:
        raise Unreadable("it ends with no value")
    links: list[Link] = []
    names, carried = [], ""
    for index, piece in enumerate(pieces, 1):
        if not piece:
            continue
        piece = _with_one_zero(piece)
        last = index == len(pieces)
        if not last and _is_wording(piece, box):
            carried += f" {piece}"
        elif (not last or links) and _is_name(piece, box):
            names.append(piece)
        else:
            try:
                links += [_link(value, carried, box) for value in _values_in(piece)]
            except Unreadable:
                if last or not _WORKING.fullmatch(piece):
                    raise
    if not links:
        raise Unreadable("it holds no number")
    named = unnamed != text or any(_own_name(box.quantity).fullmatch(name) for name in names)
    others = [] if named else [name for name in names if _names_other(name, box)]
    return Layout(tuple(links), others[0] if others else "")


def _values_in(piece: str) -> tuple[str, ...]:
    restated = _RESTATED.fullmatch(piece)
    return restated.groups() if restated and not _BEARING.search(piece) else (piece,)


def _with_one_zero(piece: str) -> str:
    """Write each word for zero as 0, and drop the repeats of "0 kN (zero-force member)"."""
    piece = _ZERO.sub(" 0 ", piece).strip()
    if first := _ZERO_FIRST.match(piece):
        return first[0] + _NEITHER.sub("", _MORE_ZEROS.sub("", piece[first.end() :]))
    return piece


def _link(piece: str, carried: str, box: AskedPart) -> Link:
    bearing = " ".join(_BEARING.findall(piece))
    piece = _BEARING.sub("", piece)
    marks = [match for match in _arithmetic(box.symbol).finditer(piece) if match["value"]]
    if not marks:
        raise Unreadable("it holds no number")
    start, end = marks[0].start(), marks[-1].end()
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
        raise Unreadable("it has a minus sign behind the number")
    return Link(arithmetic, read_wording(f"{carried} {before} ; {after} {bearing}", box))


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


def _is_name(piece: str, box: AskedPart) -> bool:
    if not _NAME.fullmatch(piece):
        return False
    # A digit may end a name, as in F_U1L2, but not stand alone.
    values = [m["value"] for m in _arithmetic(box.symbol).finditer(re.sub(r"\B[0-9]", "", piece))]
    return not any(values)


def _is_wording(piece: str, box: AskedPart) -> bool:
    """Tell whether what stands before an equals sign is a sense or a unit, as in "C = 17.3"."""
    # Elsewhere one letter is a name: T for a tension of either sign, or a joint's reaction.
    if len(piece) == 1 and piece.isalpha() and (piece, box.kind) != ("C", "member"):
        return False
    try:
        return not read_wording(piece, box).stray and not _own_name(box.quantity).fullmatch(piece)
    except Unreadable:
        return False


def _without_own_name(text: str, box: AskedPart) -> str:
    """Drop the quantity's name from the front, where no equals sign need follow it."""
    if box.symbol.lower().startswith(box.quantity.lower()):
        return text
    match = _own_name(box.quantity).match(text)
    return text[match.end() :] if match and text[match.end() :].strip() else text


@lru_cache(maxsize=1024)
def _own_name(quantity: str) -> re.Pattern[str]:
    subject, component, _ = split_name(quantity)
    ends = subject.split("-") if "-" in subject else list(subject) if len(subject) == 2 else []
    forms = [re.escape(quantity), f"{re.escape(subject)}[._]?{component}"]
    if not component:
        forms += ["-?".join(map(re.escape, order)) for order in (ends, ends[::-1]) if order]
    return re.compile(rf"(?i)(?:[FNTSRP]_?)?(?:{'|'.join(forms)})(?= |$)")


def _names_other(name: str, box: AskedPart) -> bool:
    """Tell whether `name` has the shape of another member's name, or another component's."""
    bare = _NAME_PADDING.sub("", name)
    subject, component, _ = split_name(box.quantity)
    if box.kind == "member" and len(subject) == 2:
        match = re.fullmatch("[FNTS]?([A-Z]{2})", bare)
        return match is not None and set(match[1]) != set(subject.upper())
    if component in ("x", "y", "z") and len(subject) == 1:
        match = re.fullmatch("[FR]?([A-EG-QS-Z])([xyz])", bare)
        return match is not None and match.groups() != (subject.upper(), component)
    return False
