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
Formulas = dict[tuple[int, int], str]  # by row number and column

_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_EXCEL_ROWS = 1_048_576
_PADDING = 20  # how many empty but formatted cells are borne for each cell of the limit


def xlsx_sheets(content: bytes, source: str) -> Worksheets:
    # python-calamine is faster, but it reads an error such as #NAME? as a blank, and it ends the
    # process when one stray cell makes a sheet's range too large to allocate.
    from openpyxl import load_workbook

    # They are about styles and extensions, which hold no answers. catch_warnings would swap the
    # filters of every thread.
    warnings.filterwarnings("ignore", module="openpyxl")
    content = _transitional(content)
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    if len(book.worksheets) > MAX_SHEETS:
        raise too_large(source, MAX_SHEETS, "sheets")
    archive, formulas = ZipFile(io.BytesIO(content)), None
    if any(b"</f>" in archive.read(name) for name in archive.namelist() if "worksheets/" in name):
        formulas = load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
    # A library that writes formulas without computing them asks the spreadsheet to, on opening.
    computed = not re.search(rb'fullCalcOnLoad="(1|true)"', _workbook_part(archive))
    allowance, sheets = Allowance(source), []
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            typed = _formulas(formulas[sheet.title], source) if formulas else {}
            shown = _never_computed(sheet, typed, computed, source) if typed else {}
            sheets.append((sheet.title, _kept(_xlsx_rows(sheet, shown, source), allowance)))
    return sheets


def _workbook_part(archive: ZipFile) -> bytes:
    return b"".join(archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))


def _transitional(content: bytes) -> bytes:
    """Return a Strict Open XML workbook under the usual namespaces, which alone openpyxl knows."""
    archive, rewritten = ZipFile(io.BytesIO(content)), io.BytesIO()
    if not _STRICT.search(_workbook_part(archive)):
        return content
    with ZipFile(rewritten, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, _STRICT.sub(_TRANSITIONAL, archive.read(name)))
    return rewritten.getvalue()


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


def _xlsx_rows(sheet: Any, formulas: Formulas, source: str) -> Iterator[Row]:
    for number, cells in _stored_rows(sheet, source):
        texts = [
            cell_text(cell.value, cell.number_format if isinstance(cell.value, int | float) else "")
            for cell in cells
        ]
        if formulas:
            texts = [formulas.get((number, column), text) for column, text in enumerate(texts)]
        yield Row(number, texts)


def _never_computed(sheet: Any, formulas: Formulas, computed: bool, source: str) -> Formulas:
    """Return the formulas whose writer stored nothing, or a 0 that only holds the place."""
    stored = {
        (number, column): cell.value
        for number, cells in _stored_rows(sheet, source)
        for column, cell in enumerate(cells)
        if (number, column) in formulas and cell.data_type == "n"
    }
    gave_results = any(stored.values())

    def is_result(value: object, formula: str) -> bool:
        refers = re.search(r"[A-Z]\$?\d", formula)
        return value is not None and bool(value or computed or (gave_results and refers))

    return {at: formulas[at] for at, value in stored.items() if not is_result(value, formulas[at])}


def _formulas(sheet: Any, source: str) -> Formulas:
    return {
        (number, column): cell_text(cell.value)
        for number, cells in _stored_rows(sheet, source)
        for column, cell in enumerate(cells)
        if cell.data_type == "f" and isinstance(cell.value, str)
    }
