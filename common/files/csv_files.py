"""Writing CSV that a spreadsheet opens safely."""

import codecs
import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_FORMULA_MARKS = tuple("=+-@＝＋－＠")


class Verbatim(str):
    """Text of our own making that a script will read, such as an exact form. It gets no guard."""

    __slots__ = ()


def inert(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> inert("=1+1"), inert("-34.6"), inert("-34.6 C")
    ("'=1+1", '-34.6', "'-34.6 C")
    """
    risky = text.lstrip().startswith(_FORMULA_MARKS) or text.startswith(("\t", "\r"))
    return f"'{text}" if risky and not _NUMBER.fullmatch(text) else text


def write_csv(path: Path, rows: Iterable[Iterable[object]]) -> None:
    path.write_bytes(csv_bytes(rows))


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Return `rows`, the header first, as UTF-8 with every text cell inert."""
    text = io.StringIO()
    # A class has millions of cells, and most start with a letter or a digit.
    csv.writer(text).writerows(
        [inert(c) if type(c) is str and c and not c[0].isalnum() else c for c in row]
        for row in rows
    )
    content = text.getvalue().encode(errors="replace")
    # Excel misreads accents without the mark; plain ASCII is kinder to scripts with none.
    return content if content.isascii() else codecs.BOM_UTF8 + content
