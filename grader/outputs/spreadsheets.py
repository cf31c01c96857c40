"""The marks as CSV files and as a workbook. Text stays text, so none of it can be a formula."""

import io
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from ...common.files.csv_files import write_csv
from .student_results import Grades, items_rows, marks_rows, part_labels, review_rows

# Nobody reads a larger grid, and writing it would take longer than the marking.
MAX_ANSWERS_SHOWN = 20_000

_GREEN, _AMBER, _RED, _GREY = "#DDEFD9", "#FFF0C2", "#F8D7D4", "#E7E7E7"
_STATUS_FILLS = {"review": _AMBER, "not_marked": _RED, "absent": _GREY, "blank": _GREY}


def write_tables(grades: Grades, folder: Path) -> None:
    write_csv(folder / "marks.csv", marks_rows(grades))
    write_csv(folder / "items.csv", items_rows(grades))
    write_csv(folder / "review.csv", review_rows(grades))
    (folder / "marks.xlsx").write_bytes(workbook(grades))


def workbook(grades: Grades) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        _marks_sheet(book, grades)
        _sheet(book, "Review", review_rows(grades), [16, 7, 100, 30, 7])
        parts = sum(question.parts for question in grades.exam.questions)
        if parts * len(grades.students) <= MAX_ANSWERS_SHOWN:
            _answers_sheet(book, grades)
    return content.getvalue()


def _sheet(book: Any, name: str, rows: Iterable[Sequence[object]], widths: Sequence[int]) -> Any:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#2F4558"})
    last = 0
    for last, row in enumerate(rows):
        style = None if last else heading
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                _write_text(sheet, last, column, cell, style)
            elif cell is not None:
                sheet.write_number(last, column, cell)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, last, len(widths) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    return sheet


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>"):  # XlsxWriter takes <r>...</r> for its own markup
        text += " "
    if not text.isascii():  # a file's name may hold bytes that are no characters
        text = text.encode(errors="replace").decode()
    if text:
        sheet.write_string(row, column, text, style)


def _marks_sheet(book: Any, grades: Grades) -> None:
    questions, last = len(grades.exam.questions), len(grades.students)
    sheet = _sheet(book, "Marks", marks_rows(grades), [16, 30, 11, 10, 13, 12, *[8] * questions])
    two_places = {"num_format": "0.00"}
    sheet.set_column(3, 3, 10, book.add_format({**two_places, "bold": True}))
    sheet.set_column(6, 5 + questions, 8, book.add_format(two_places))
    for status, colour in _STATUS_FILLS.items():
        rule = {"type": "formula", "criteria": f'=$F2="{status}"'}
        fill = book.add_format({"bg_color": colour})
        sheet.conditional_format(1, 0, max(last, 1), 5 + questions, {**rule, "format": fill})


def _answers_sheet(book: Any, grades: Grades) -> None:
    """Lay out what each student typed. Part credit is italic and none is struck out, for print."""
    labels = list(chain.from_iterable(part_labels(grades.exam)))
    marked = [(each.student, each.result) for each in grades.students if each.result]
    rows = [["student_id", "name", *labels], *([who.id, who.name] for who, _ in marked)]
    sheet = _sheet(book, "Answers", rows, [16, 30, *[13] * len(labels)])
    full = book.add_format({"bg_color": _GREEN})
    partial = book.add_format({"bg_color": _AMBER, "italic": True})
    none = book.add_format({"bg_color": _RED, "font_strikeout": True})
    for row, (_, result) in enumerate(marked, 1):
        for column, mark in enumerate(chain.from_iterable(result.marks), 2):
            style = full if mark.credit == 1 else partial if mark.credit else none
            _write_text(sheet, row, column, mark.given, style)
