"""Changing a few cells of a user's CSV file, and no other byte of it."""

import codecs
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass

from ..tables.table import Row, Table

_MARKS = {  # UTF-32's starts as UTF-16's does, so it comes first
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_PACKED = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Narrower than for our own files: a remark such as "- check the sign" must reach the student.
_FORMULA = re.compile(r"\s*([=@]|[+-].*(\||\w\())", re.DOTALL)


@dataclass
class _Record:
    cells: list[str]  # as they are written, with their quotes and spaces
    end: str


class EditedCsv:
    """The file that `table` was read from. Rows have the table's numbers.

    A workbook has no text to keep, so its cells become UTF-8 with commas.
    """

    def __init__(self, table: Table, content: bytes) -> None:
        self.separator = table.separator or ","
        self._header, rows = table.header.number, (table.header, *table.rows)
        if content.startswith(_PACKED):
            self._mark, self.encoding = b"", "utf-8"
            self._records = {row.number: self._made(row, len(table.header.cells)) for row in rows}
        else:
            self._mark = next(filter(content.startswith, (*_MARKS, codecs.BOM_UTF8)), b"")
            self.encoding = _MARKS.get(self._mark, table.encoding)
            text = content[len(self._mark) :].decode(self.encoding, "surrogateescape")
            self._records = dict(enumerate(_records(text, self.separator), 1))
            for row in rows:  # or a mark could land in the wrong cell
                if len(self._records.get(row.number, _Record([], "")).cells) != len(row.cells):
                    raise table.error(row, "its quotes or line ends are damaged. Export it again.")

    def put(self, row: int, column: int, text: str) -> None:
        """Set a cell. It has quotes if it needs them, had them, or if all the others have."""
        cells = self._records[row].cells
        cells += [""] * (column + 1 - len(cells))
        usual = [cells[column]] if cells[column] else list(filter(None, cells))
        has_quotes = usual and all(cell.startswith('"') for cell in usual)
        cells[column] = self._written(text, always=bool(has_quotes))

    def add_column(self, column: int, heading: str) -> None:
        for number, record in self._records.items():
            if number >= self._header and record.cells != [""] and len(record.cells) >= column:
                is_quoted = all(cell.startswith('"') for cell in record.cells)
                record.cells.insert(column, '""' if is_quoted else "")
        self.put(self._header, column, heading)

    def add_row(self, cells: list[str]) -> None:
        """Add a row under the header. This renumbers the rows, so it must come last."""
        records = list(self._records.values())
        at = list(self._records).index(self._header)
        records.insert(at + 1, _Record(list(map(self._written, cells)), records[at].end))
        self._records = dict(enumerate(records, 1))

    def keep_columns(self, columns: Container[int]) -> None:
        for number, record in self._records.items():
            if number >= self._header:
                record.cells = [cell for i, cell in enumerate(record.cells) if i in columns]

    def content(self) -> bytes:
        """Raise UnicodeEncodeError if the file's code page lacks a letter that was put in."""
        lines = (self.separator.join(each.cells) + each.end for each in self._records.values())
        return self._mark + "".join(lines).encode(self.encoding, "surrogateescape")

    def _made(self, row: Row, width: int) -> _Record:
        cells = (*row.cells, *[""] * (width - len(row.cells)))
        return _Record([self._written("'" * bool(_FORMULA.match(c)) + c) for c in cells], "\r\n")

    def _written(self, text: str, always: bool = False) -> str:
        if always or any(special in text for special in (self.separator, '"', "\r", "\n")):
            return '"' + text.replace('"', '""') + '"'
        return text


def _records(text: str, separator: str) -> Iterator[_Record]:
    """Split as the csv module does, which cannot say how a cell was written."""
    cell = re.compile(
        rf'((?:[ \xa0\ufeff]*+"(?:[^"]|"")*+")?[^{re.escape(separator)}\r\n]*)(\r\n|.|\Z)',
        re.DOTALL,
    )
    cells: list[str] = []
    for found in cell.finditer(text):
        cells.append(found[1])
        if found[2] != separator:
            yield _Record(cells, found[2])
            if not found[2]:
                return
            cells = []
