"""A table as it was read: a header, and rows that know where they stood."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from ...common.errors import InputError, option, suggest

HEADER_DEPTH = 60  # how many rows with text may stand above a header

IsHeading = Callable[[str], bool]  # whether a cell names a column that the caller knows


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it, from 1
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    file: str
    sheet: str  # empty for a text file
    above: Sequence[Row]  # titles and the like, before the header
    header: Row  # number 0 and no cells where none was recognised
    rows: Sequence[Row]  # none is empty
    separator: str = ""  # empty for a workbook
    encoding: str = "utf-8"

    @property
    def source(self) -> str:
        return f"{self.file}, sheet {self.sheet!r}" if self.sheet else self.file

    def with_header(self, at: int | None) -> "Table":
        """Return the table with that one of `all_rows` for its header, or with no header."""
        rows = self.all_rows
        if at is None:
            return replace(self, above=(), header=Row(0, []), rows=rows)
        return replace(self, above=rows[:at], header=rows[at], rows=rows[at + 1 :])

    @property
    def all_rows(self) -> list[Row]:
        return [*self.above, *([self.header] if self.header.cells else []), *self.rows]

    @property
    def width(self) -> int:
        return len(self.header.cells) or max((len(row.cells) for row in self.rows), default=0)

    def named(self, column: int) -> str:
        """Return a column's letter and any heading, for a message."""
        heading = self.header.cell(column)
        return column_letter(column) + (f" ({heading[:40]!r})" if heading else "")

    def error(self, row: Row, message: str) -> InputError:
        return InputError(f"{self.source}, row {row.number}: {message}")

    def column(self, name: str, keyword: str) -> int:
        """Return the column that the user named in an option, by its heading or else its letter."""
        headings = self.header.cells
        for same in (str, plain):
            found = [i for i, heading in enumerate(headings) if same(heading) == same(name)]
            if len(found) == 1:
                return found[0]
        letters = [column_letter(i) for i in range(self.width)]
        if name in letters:
            return letters.index(name)
        raise InputError(
            f"{self.source}: {option(keyword)} names {name!r}, but "
            + (
                f"several columns have that heading. Give the letter, such as {letters[found[0]]}."
                if found
                else f"no column has that heading. {suggest(name, filter(None, headings))}"
            )
        )

    def headings(self) -> str:
        """Return the first headings, or the first row where there are none, for a message."""
        cells = [cell for cell in self.header.cells or self.rows[0].cells if cell]
        return ", ".join(repr(cell[:30]) for cell in cells[:12]) + (", ..." if cells[12:] else "")


def plain(heading: str) -> str:
    """Return a heading's letters and digits alone, so that its spellings compare equal.

    >>> plain(" Student_ID "), plain("Prénom")
    ('studentid', 'prenom')
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", heading[:200].casefold()))


def column_letter(column: int) -> str:
    """Return a column's name in a spreadsheet.

    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    rest, last = divmod(column, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    """Undo `column_letter`, in either case. The parts of a question are lettered alike.

    >>> column_index("A"), column_index("AB"), column_index("aa")
    (0, 27, 26)
    """
    return sum(26**at * (ord(each) - 64) for at, each in enumerate(letters.upper()[::-1])) - 1


def find_header(rows: Sequence[Row], is_heading: IsHeading) -> tuple[int, int | None]:
    """Return how many known headings the likeliest header has, and its index in `rows`."""
    counts = [sum(map(is_heading, set(row.cells))) for row in islice(rows, HEADER_DEPTH)]
    most = max(counts, default=0)
    return most, counts.index(most) if most else None
