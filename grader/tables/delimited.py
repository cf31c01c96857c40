"""Text tables: CSV with any separator."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from ...common.errors import InputError
from .cells import unguarded, visible
from .decoding import not_a_table
from .limits import MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS, Allowance, too_large
from .table import HEADER_DEPTH, IsHeading, Row, Table, find_header

_USUAL = "\t;|,"  # in a tie the comma loses, since names and numbers hold commas
_RARE = ":^~，； "
_SAMPLE = 200_000


def read_delimited(text: str, source: str, is_heading: IsHeading) -> tuple[list[Row], str]:
    """Return the rows that hold something, and the separator."""
    if re.match(r"\s*(%PDF|\{\\rtf|<(!doctype|html|table|\?xml))", text[:200], re.IGNORECASE):
        raise not_a_table(source)
    text = visible(text).replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > 1.1 * MAX_ROWS:  # Excel may pad a file to its own last row
        raise too_large(source, MAX_ROWS, "rows")
    if "```" in text:  # pasted with its code fence
        text = re.sub(r"(?m)^```\w*$", "", text)
    # One student's endless answer must not stop the class from being marked.
    csv.field_size_limit(MAX_FILE_BYTES)
    if stated := re.match(r'(?i)"?sep=([^\n"])"?[,;\t]*(?=\n)', text):
        separator, text = stated[1], text[stated.end() :]
    else:
        separator = _separator(text[:_SAMPLE], is_heading)
    return _rows(text, separator, source), separator


def spilled_rows(table: Table) -> set[int]:
    """Return the numbers of the rows with too many cells, whose columns may have shifted."""
    if not (table.separator and table.header.cells):
        return set()
    width = len(table.header.cells)
    named = max(i for i, heading in enumerate(table.header.cells) if heading) + 1
    # Some programs end every row but the header with a separator.
    usual = max(width, min(len(row.cells) for row in table.rows)) if table.rows[1:] else width

    def spills(cells: list[str]) -> bool:
        if any(cells[width:]):
            return True
        # The cell pushed out may be empty, or a spreadsheet may since have padded the header.
        suspect = len(cells) > usual or any(cells[named:])
        return suspect and table.separator == "," and _could_be_split(cells)

    return {row.number for row in table.rows if len(row.cells) > named and spills(row.cells)}


def spill_message(table: Table) -> str:
    cause = "a decimal comma, a list or a name" if table.separator == "," else "a cell"
    return (
        "this row has more cells than the header, so its columns may have shifted. "
        f"Put double quotes round {cause} that holds {table.separator!r}, or delete the extra cell."
    )


def _could_be_split(cells: list[str]) -> bool:
    """Whether two neighbouring cells read as a number with a comma, or as a list of members."""
    return bool(re.search(r",[^,.\d]*\d+,\d+(?![\d.])|,[A-Z]{2},[A-Z]{2}\b", ",".join(cells)))


def _separator(sample: str, is_heading: IsHeading) -> str:
    """Choose by the table's shape and by its headings together, since either can mislead."""

    def merit(separator: str) -> tuple[int, bool, int, int]:
        records = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        rows: list[Row] = []
        with suppress(csv.Error):
            for cells in islice(filter(any, records), HEADER_DEPTH):
                rows.append(Row(0, [cell.strip() for cell in cells[:MAX_COLUMNS]]))
        usual = separator in _USUAL
        # The rare ones also stand inside headings, and cutting there leaves pieces of two.
        pieces = set("" if usual else _USUAL + '"')
        known, at = find_header(rows, lambda cell: pieces.isdisjoint(cell) and is_heading(cell))
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        evidence = _is_rectangular(rows[len(rows) // 4 if at is None else at :]) + (
            known >= (2 if usual else 3)
        )
        # "Student ID" is one heading, and names and answers hold spaces too.
        if separator == " " and (known in (1, 2) or (not known and set(sample) & set(_USUAL))):
            evidence = 0
        return evidence, usual, known, max(widths.values(), default=0)

    present = [separator for separator in _USUAL + _RARE if separator in sample or separator == ","]
    return max(present, key=merit)


def _is_rectangular(rows: list[Row]) -> bool:
    """Tell whether most rows are as wide as the first, but for a separator at the end."""
    width = len(rows[0].cells) if rows else 0
    even = sum(len(row.cells) == width or row.cells[width:] == [""] for row in rows)
    return width > 1 and 2 * even > len(rows)


def _rows(text: str, separator: str, source: str) -> list[Row]:
    lines = io.StringIO(text).readlines()
    if any(len(line) > MAX_COLUMNS and _too_wide(line, separator) for line in lines):
        raise too_large(source, MAX_COLUMNS, "columns")
    tidy = unguarded if "'" in text or '="' in text else str.strip
    records = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    allowance, rows, start = Allowance(source), [], 0
    for number, record in enumerate(records, 1):
        end = records.line_num
        if (end - start > 1 or end == len(lines)) and _quote_is_open(lines[start:end], separator):
            raise InputError(
                f"{source}, row {number}: a double quote opens a cell and does not close it, so "
                "what follows would be lost. Close the quote or delete it."
            )
        start = end
        cells = list(map(tidy, record))
        if any(cells):
            allowance.spend(len(cells))
            rows.append(Row(number, cells))
    return rows


def _too_wide(line: str, separator: str) -> bool:
    """Tell before parsing, which would first build millions of cells."""
    unquoted = re.sub(r'"[^"]*"', "", line) if line.count('"') < 10 * MAX_COLUMNS else line
    return unquoted.count(separator) >= MAX_COLUMNS


def _quote_is_open(lines: list[str], separator: str) -> bool:
    try:
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        # Text after a closing quote loses nothing while it stays on one line.
        return len(lines) > 1 or "end of data" in str(error)
    return False
