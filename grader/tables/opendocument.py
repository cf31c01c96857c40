"""LibreOffice's workbooks, streamed: one ods cell may say that it repeats a billion times."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from .cells import DateCell, NumberCell, cell_text
from .excel import Worksheets
from .limits import MAX_COLUMNS, MAX_SHEETS, Allowance, too_large
from .table import Row

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)


def ods_sheets(content_xml: IO[bytes], source: str) -> Worksheets:
    allowance, number = Allowance(source), 1
    sheets: Worksheets = []
    rows: list[Row] = []
    hidden_styles = set()
    for _, element in iterparse(content_xml):
        if element.tag == f"{_TABLE}table-row":
            repeats = _count(element, f"{_TABLE}number-rows-repeated")
            if cells := _cells(element, source):
                allowance.spend(len(cells), repeats)
                rows += (Row(number + i, cells) for i in range(repeats))
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            if element.get(f"{_TABLE}style-name") not in hidden_styles:
                sheets.append((element.get(f"{_TABLE}name", ""), rows))
            if len(sheets) > MAX_SHEETS:
                raise too_large(source, MAX_SHEETS, "sheets")
            rows, number = [], 1
            element.clear()
        elif element.tag == f"{_STYLE}style" and any(
            child.get(f"{_TABLE}display") == "false" for child in element
        ):
            hidden_styles.add(element.get(f"{_STYLE}name", ""))
    return sheets


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(attribute, 1)))


def _cells(row: Element, source: str) -> list[str]:
    cells: list[str] = []
    width = 0
    for cell in row:
        repeats = _count(cell, f"{_TABLE}number-columns-repeated")
        if text := _cell_text(cell):
            if width + repeats > MAX_COLUMNS:
                raise too_large(source, MAX_COLUMNS, "columns")
            cells += [""] * (width - len(cells)) + [text] * repeats
        width += repeats
    return cells


def _cell_text(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = cell_text("\n".join("".join(_words(p)) for p in cell.iterfind(f"{_TEXT}p")))
    if kind == "date":
        return DateCell(cell.get(f"{_OFFICE}date-value", shown).replace("T", " "))
    if kind == "time":
        return DateCell(shown)
    if kind in ("float", "currency", "percentage") and not shown.startswith(("#", "Err:")):
        value = float(cell.get(f"{_OFFICE}value", "nan"))
        if re.fullmatch(r"0\d+", shown) and float(shown) == value:
            return NumberCell(shown)
        return cell_text(value, "0%" if kind == "percentage" else "")
    return shown or cell_text(cell.get(f"{_OFFICE}string-value"))


def _words(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
            yield " "
        else:
            yield from _words(child)
        yield child.tail or ""
