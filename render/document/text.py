"""Plain text: users' text made fit to print, and blocks for a terminal, less their figures."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from functools import reduce

from ...common.translation import tr
from ...generator.pictures import Picture
from .maths import (
    Atom,
    Atoms,
    Brackets,
    Maths,
    Operator,
    Power,
    Ratio,
    Root,
    Symbol,
    Word,
    thin_spaces,
)
from .model import (
    AnswerBoxes,
    Beside,
    Block,
    Derivation,
    Fields,
    Heading,
    Inline,
    Paragraph,
    TableBlock,
    Text,
    inlines,
)

# Controls, lone surrogates, non-characters, and the marks that reverse the text after them.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
_BREAKS = re.compile("[\t-\r\u2028\u2029]+")
_LONGEST_PADDED = 48  # one long entry should not push a column off the screen in every row


def tidy(text: str) -> str:
    r"""Drop what cannot be printed, join the lines, and compose each accent with its letter.

    >>> tidy("Zoe\u0308\x1b\nLee")
    'Zoë Lee'
    """
    if not text.isprintable():
        text = _BREAKS.sub(" ", _UNPRINTABLE.sub("", text))
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def to_text(blocks: Iterable[Block], width: int = 88) -> str:
    """Return `blocks` with an empty line between them and the paragraphs wrapped to `width`."""
    return "\n\n".join(filter(None, ("\n".join(_lines(block, width)) for block in blocks)))


def plain(text: Text) -> str:
    """Return `text` on one line, its mathematics as one would type it."""
    return "".join(map(_inline, inlines(text)))


def _inline(part: Inline) -> str:
    if isinstance(part, Maths):
        return _row(part.row)
    return _typed(part if isinstance(part, str) else part.text)


def _typed(text: str) -> str:
    # A minus that can be pasted into a calculator or a spreadsheet.
    return tidy(text).replace("−", "-")


def _lines(block: Block, width: int) -> Iterator[str]:
    match block:
        case Heading(text, level, aside):
            title = tidy(f"{text} ({aside})" if aside else text)
            yield title
            if level < 3:
                yield "=-"[level - 1] * min(len(title), width)
        case Paragraph(text):
            yield from textwrap.wrap(plain(text), width, break_on_hyphens=False)
        case Picture(description=description):
            yield from textwrap.wrap(tidy(description), width)
        case Derivation(lead, lines):
            start = f"  {plain(lead)}  ".ljust(17)
            for index, line in enumerate(lines):
                yield (" " * len(start) if index else start) + plain(line)
        case Beside(_, blocks) if blocks:
            yield to_text(blocks, width)
        case TableBlock():
            yield from _table(block)
        case Fields(entries):
            yield from (tidy(f"{label}: {value}") for label, value in entries)
        case AnswerBoxes(boxes):
            for box in boxes:
                options = f"({reduce(_either, box.options)})" if box.options else ""
                blank = "" if box.space == "none" else "______"
                words = (
                    box.label,
                    plain(box.prompt).strip(),
                    blank,
                    plain(box.unit),
                    tidy(options),
                )
                yield " ".join(filter(None, words))


def _either(first: str, second: str) -> str:
    return tr("{first} or {second}", first=first, second=second)


def _table(table: TableBlock) -> Iterator[str]:
    rows = [[plain(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [
        max((len(cell) for cell in column if len(cell) <= _LONGEST_PADDED), default=0)
        for column in zip(*rows, strict=True)
    ]
    rows.insert(1, ["-" * width for width in widths])
    for row in rows:
        yield "  ".join(
            cell.rjust(width) if kind == "r" else cell.ljust(width)
            for cell, width, kind in zip(row, widths, table.columns, strict=True)
        ).rstrip()


def _row(row: Atoms) -> str:
    pieces = []
    for index, atom in enumerate(row):
        before = row[index - 1] if index else None
        piece = _atom(atom)
        if isinstance(atom, Ratio) and _multiplies(row, index):
            piece = f"({piece})"
        if thin_spaces(row, index) or (isinstance(atom, Symbol) and _is_factor(before)):
            piece = f" {piece}"
        pieces.append(piece)
    return _typed("".join(pieces))


def _is_factor(atom: Atom | None) -> bool:
    return not (atom is None or isinstance(atom, Operator) or atom in ("−", "Σ", "(", "|"))


def _multiplies(row: Atoms, index: int) -> bool:
    before, after = row[index - 1] if index else None, row[index + 1 : index + 2]
    return _is_factor(before) or any(not isinstance(atom, Operator) for atom in after)


def _atom(atom: Atom) -> str:
    match atom:
        case str():
            return tidy(atom)
        case Word():
            return tidy(atom.printed)
        case Symbol(letter, below, _, typed):
            return tidy(typed or (f"{letter}_{below}" if below else letter))
        case Operator(sign):
            return f" {sign} "
        case Ratio(top, bottom):
            loose = any(isinstance(part, Operator | Word) for part in top)
            return f"{_grouped(top) if loose else _row(top)}/{_grouped(bottom)}"
        case Root(of):
            return f"√{_grouped(of)}"
        case Power(base, exponent):
            return f"{_grouped(base)}^{_grouped(exponent)}"
        case Brackets(inside):
            return f"({_row(inside)})"


def _grouped(row: Atoms) -> str:
    alone = len(row) == 1 and not isinstance(row[0], Ratio)
    return _row(row) if alone else f"({_row(row)})"
