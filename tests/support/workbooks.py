"""Real workbooks for tests, each kind from a library that writes it."""

from datetime import date

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


def _cells(rows):
    return (
        (r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None
    )


def write_xlsx(path, sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "d-mmm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, c, cell in _cells(rows):
                (sheet.write_string if isinstance(cell, str) else sheet.write)(r, c, cell)
    return path


def write_xls(path, sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="D-MMM")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, c, cell in _cells(rows):
            sheet.write(r, c, cell, *[dated] * isinstance(cell, date))
    book.save(path)
    return path


def ods_cell(cell, **attributes):
    if cell is None:
        return TableCell(**attributes)
    if isinstance(cell, date):
        element = TableCell(valuetype="date", datevalue=cell.isoformat(), **attributes)
    elif isinstance(cell, str):
        element = TableCell(valuetype="string", **attributes)
    else:
        element = TableCell(valuetype="float", value=cell, **attributes)
    element.addElement(P(text=str(cell)))
    return element


def write_ods(path, sheets):
    """A row is a list of values, or else a TableRow."""
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for row in rows:
            element = TableRow() if isinstance(row, list) else row
            for cell in row if isinstance(row, list) else ():
                element.addElement(ods_cell(cell))
            table.addElement(element)
        book.spreadsheet.addElement(table)
    book.save(str(path))
    return path


WRITERS = (write_xlsx, write_xls, write_ods)
