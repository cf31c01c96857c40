"""A cell as text: what the person typed or saw, without what the file format added."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from ...common.files.csv_files import inert

# Colour codes, control characters, soft hyphens, zero-width spaces, direction and order marks.
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e"
    r"\u2066-\u2069\ufeff\ufffe\uffff\ud800-\udfff]"
)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exporters stop Excel from dropping leading zeros


class NumberCell(str):
    """A number that a workbook stored as one, so its point is certainly a decimal point."""

    __slots__ = ()


class DateCell(str):
    """A date or time that a workbook stored as one, in ISO form."""

    __slots__ = ()


def visible(text: str) -> str:
    """Return `text` with plain spaces, composed accents and nothing that does not print."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).replace("\xa0", " "))


def unguarded(cell: str) -> str:
    """Trim a cell, and undo the guards that keep a spreadsheet from computing it.

    >>> unguarded("'-34.6 C"), unguarded('="007"'), unguarded("'t Hooft ")
    ('-34.6 C', '007', "'t Hooft")
    """
    cell = cell.strip()
    if cell.startswith("'") and inert(cell[1:]) == cell:
        return cell[1:].strip()
    if cell.startswith('="') and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
        return kept[1]
    return cell


def cell_text(value: object, number_format: str = "") -> str:
    """Return a workbook's value as text.

    >>> cell_text(123.0), cell_text(0.1 + 0.2), cell_text(123, "00000"), cell_text(0.5, "0%")
    ('123', '0.3', '00123', '50%')
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number_text(value, number_format)
    if isinstance(value, datetime):
        return DateCell(value.isoformat(" ", "seconds").removesuffix(" 00:00:00"))
    if isinstance(value, date | time | timedelta):
        return DateCell(value)
    return unguarded(visible(str(value)))


def _number_text(value: float, number_format: str) -> str:
    # Spreadsheets keep fifteen figures; the rest is binary noise.
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if number_format.endswith("0%"):
        return f"{(number * 100).normalize():f}%"
    text = f"{number:f}" if -10 < number.adjusted() < 20 else str(number)
    if text.isdecimal() and set(number_format) == {"0"}:
        text = text.zfill(len(number_format))
    return NumberCell(text)
