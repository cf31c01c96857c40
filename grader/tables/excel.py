"""Excel's workbooks, xlsx and xls, read row by row so that a sparse sheet costs little."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any
from zipfile import ZipFile

from .cells import cell_text
from .limits import MAX_CELLS, MAX_ROWS, MAX_SHEETS, Allowance, too_large
from .table import Row

Worksheets = list[tuple[str, list[Row]]]  # the visible sheets, by name

_EXCEL_ROWS = 1_048_576
_PADDING = 20  # how many empty but formatted cells are borne for each cell of the limit


def xlsx_sheets(content: bytes, source: str) -> Worksheets:
    # python-calamine is faster, but it reads an error such as #NAME? as a blank, and it ends the
    # process when one stray cell makes a sheet's range too large to allocate.
    from openpyxl import load_workbook

    # They are about styles and extensions, which hold no answers. catch_warnings would swap the
    # filters of every thread.
    warnings.filterwarnings("ignore", module="openpyxl")
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    if len(book.worksheets) > MAX_SHEETS:
        raise too_large(source, MAX_SHEETS, "sheets")
    archive, formulas = ZipFile(io.BytesIO(content)), None
    if any(b"</f>" in archive.read(name) for name in archive.namelist() if "worksheets/" in name):
        formulas = load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
    allowance, sheets = Allowance(source), []
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            typed = _formulas(formulas[sheet.title], source) if formulas else {}
            sheets.append((sheet.title, _kept(_xlsx_rows(sheet, typed, source), allowance)))
    return sheets


def xls_sheets(content: bytes, source: str) -> Worksheets:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
    )
    if book.nsheets > MAX_SHEETS:
        raise too_large(source, MAX_SHEETS, "sheets")

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return cell_text(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:  # before the year 9999
            return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return cell_text(cell.value, (shown and shown.format_str) or "")

    allowance, sheets = Allowance(source), []
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        if not sheet.visibility:
            rows = (Row(i + 1, list(map(text, sheet.row(i)))) for i in range(sheet.nrows))
            sheets.append((sheet.name, _kept(rows, allowance)))
        book.unload_sheet(index)
    return sheets


def _kept(rows: Iterable[Row], allowance: Allowance) -> list[Row]:
    kept = []
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
        if row.cells:
            allowance.spend(len(row.cells))
            kept.append(row)
    return kept


def _stored_rows(sheet: Any, source: str) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # the size that a sheet claims is often wrong, either way
    visited = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        visited += len(cells) * (1 + len(cells) // 1000)  # absurdly wide rows run out sooner
        if number > _EXCEL_ROWS:
            raise too_large(source, MAX_ROWS, "rows")
        if visited > _PADDING * MAX_CELLS:
            raise too_large(source, MAX_CELLS, "cells")
        if cells:
            yield number, cells


def _xlsx_rows(sheet: Any, formulas: dict[tuple[int, int], str], source: str) -> Iterator[Row]:
    for number, cells in _stored_rows(sheet, source):
        texts = [
            cell_text(cell.value, cell.number_format if isinstance(cell.value, int | float) else "")
            for cell in cells
        ]
        if formulas:
            texts = [
                _computed(text, formulas.get((number, column)), cells[column].data_type)
                for column, text in enumerate(texts)
            ]
        yield Row(number, texts)


def _computed(text: str, formula: str | None, data_type: str) -> str:
    """Prefer the formula where its writer never computed it, and stored nothing or 0 instead."""
    if formula is None:
        return text
    never_computed = text == "" and data_type == "n"
    constant = not re.search(r"[A-Z]\$?\d", formula)
    return formula if never_computed or (text == "0" and constant) else text


def _formulas(sheet: Any, source: str) -> dict[tuple[int, int], str]:
    return {
        (number, column): cell_text(cell.value)
        for number, cells in _stored_rows(sheet, source)
        for column, cell in enumerate(cells)
        if cell.data_type == "f" and isinstance(cell.value, str)
    }
