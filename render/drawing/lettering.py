"""Short labels, set in Computer Modern: italics, scripts, roots and fractions.

Sizes are in points. A label's origin is the left end of its baseline, and y is up.
"""

import unicodedata
from functools import lru_cache
from typing import NamedTuple

SIZE = 9.5
SMALL = 7.0

# Advance widths of the characters from space to tilde, in thousandths of the size. New Computer
# Modern (Typst) and Latin Modern (TeX) share them.
_UPRIGHT = """
333 278 374 833 500 833 778 278 389 389 500 778 278 333 278 500 500 500 500 500 500 500 500 500
500 500 278 278 778 778 778 472 778 750 708 722 764 681 653 785 750 361 514 778 625 917 750 778
681 778 736 556 722 750 750 1028 750 750 611 278 500 278 556 750 500 500 556 444 556 444 306 500
556 278 306 528 278 833 556 500 556 528 392 394 389 556 528 722 528 528 444 500 278 500 556"""
_ITALIC = """
358 307 401 818 500 818 767 307 409 409 511 767 307 358 307 511 511 511 511 511 511 511 511 511
511 511 307 307 778 767 778 511 767 743 704 716 755 678 653 774 743 386 525 769 627 897 743 767
678 767 729 562 716 743 743 999 743 743 613 307 500 307 556 743 511 511 460 460 511 460 307 460
511 307 307 460 256 818 562 511 511 460 422 409 332 537 460 664 464 486 409 500 278 500 556"""
_WIDTHS = {
    slanted: {chr(code): int(width) for code, width in enumerate(table.split(), 32)}
    | {"°": 375, "−": 778, "·": 778}
    for slanted, table in ((False, _UPRIGHT), (True, _ITALIC))
}
_SHORT = frozenset("acegmnopqrsuvwxyz")
_DEEP = frozenset("fgjpqyQ()[]{}/|,;_@")
GREEK = dict(zip(["alpha", "beta", "gamma", "theta", "phi", "psi"], "αβγθφψ", strict=True))


class Letters(NamedTuple):
    """Characters of one size and slant."""

    text: str
    at: complex
    width: float
    size: float
    italic: bool


class Label(NamedTuple):
    plain: str  # the same in one line of text, such as 2√3 m
    width: float
    ascent: float
    descent: float
    runs: tuple[Letters, ...]
    rules: tuple[tuple[complex, ...], ...] = ()  # fraction bars and root signs


@lru_cache(maxsize=4096)
def upright(text: str, size: float = SIZE) -> Label:
    """Set `text` in roman type.

    >>> upright("12 kN", 10).width
    26.11
    """
    return _set(text, size, slanted=False)


@lru_cache(maxsize=4096)
def italic(text: str, size: float = SIZE) -> Label:
    label = _set(text, size, slanted=True)
    # The last letter leans out of its own width.
    return label._replace(width=label.width + 0.09 * size)


def joined(*labels: Label) -> Label:
    """Return the labels side by side."""
    offsets = [0.0]
    for label in labels:
        offsets.append(offsets[-1] + label.width)
    plain = "".join(label.plain for label in labels)
    return _assembled(plain, offsets[-1], *zip(labels, offsets, strict=False))


@lru_cache(maxsize=4096)
def scripted(base: str, subscript: str = "", superscript: str = "") -> Label:
    """Return an italic symbol, such as F with the subscript AB."""
    letter = italic(base)
    parts: list[tuple[Label, complex]] = [(letter, 0)]
    if subscript:
        # It tucks under the overhang of these letters.
        tuck = 2.0 if base[-1] in "FPTVWY" else 0.9
        parts.append((italic(subscript, SMALL), complex(letter.width - tuck, -2.2)))
    if superscript:
        parts.append((italic(superscript, 6.0), complex(letter.width, 3.9)))
    plain = base + (f"_{subscript}" if subscript else "") + (superscript and f"^{superscript}")
    return _assembled(plain, max(at.real + part.width for part, at in parts), *parts)


def raised(base: Label, exponent: Label) -> Label:
    parts = (base, 0j), (exponent, complex(base.width, 3.6))
    return _assembled(f"{base.plain}^({exponent.plain})", base.width + exponent.width, *parts)


def root(radicand: Label) -> Label:
    top, bottom = radicand.ascent + 1.6, -radicand.descent - 0.8
    tick = bottom + 0.45 * (top - bottom)
    width = radicand.width + 7.0
    corners = (0.4, tick - 0.6), (1.5, tick), (3.1, bottom), (5.6, top), (width - 0.3, top)
    sign = Label("", width, top + 0.3, -bottom, (), (tuple(complex(*xy) for xy in corners),))
    return _assembled(f"√({radicand.plain})", width, (sign, 0), (radicand, 6.2))


def fraction(top: Label, bottom: Label) -> Label:
    width, axis = max(top.width, bottom.width) + 2.0, 2.4
    bar = Label("", width, axis, 0.0, (), ((complex(0.5, axis), complex(width - 0.5, axis)),))
    above = complex((width - top.width) / 2, axis + 1.3 + top.descent)
    below = complex((width - bottom.width) / 2, axis - 1.3 - bottom.ascent)
    plain = f"(({top.plain})/({bottom.plain}))"
    return _assembled(plain, width, (bar, 0), (top, above), (bottom, below))


def _set(text: str, size: float, slanted: bool) -> Label:
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    # Renderers drop spaces at the ends of a run, so those become offsets.
    ink = text.strip()
    width, space = _width(ink, size, slanted), _WIDTHS[slanted][" "] * size / 1e3
    indent = complex(space * (len(text) - len(text.lstrip())))
    runs = (Letters(ink, indent, width, size, slanted),) if ink else ()
    foreign = not _WIDTHS[slanted].keys() >= set(ink)
    ascent = 0.9 if foreign else 0.46 if _SHORT.issuperset(ink) else 0.72
    descent = 0.22 if foreign or not _DEEP.isdisjoint(ink) else 0.02
    return Label(text, width + space * (len(text) - len(ink)), ascent * size, descent * size, runs)


def _width(text: str, size: float, slanted: bool) -> float:
    widths = _WIDTHS[slanted]
    return sum(widths.get(letter) or _foreign_width(letter, widths) for letter in text) * size / 1e3


def _foreign_width(letter: str, widths: dict[str, int]) -> int:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1000
    return widths.get(unicodedata.normalize("NFD", letter)[0], 780 if letter.isupper() else 560)


def _assembled(plain: str, width: float, *parts: tuple[Label, complex]) -> Label:
    return Label(
        plain,
        width,
        max(label.ascent + at.imag for label, at in parts),
        max(label.descent - at.imag for label, at in parts),
        tuple(
            Letters(run.text, run.at + at, *run[2:]) for label, at in parts for run in label.runs
        ),
        tuple(tuple(p + at for p in rule) for label, at in parts for rule in label.rules),
    )
