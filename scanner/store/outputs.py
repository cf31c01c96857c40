"""The rows of answers.csv and report.csv, and the edits that a person made to the former."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ...common.errors import InputError
from ...generator.exam import Exam, Sheet, part_label
from ...generator.scan_sheets.layout import ID_PART
from ...grader.tables.reading import TableOptions, read_tables
from .answers import PageScans, ScannedAnswer
from .database import ScannedPage, picture_name

ANSWERS, REPORT = "answers.csv", "report.csv"
REPORT_HEADER = ["problem", "student_id", "name", "variant", "page", "source", "picture", "note"]

CellsBySheet = dict[str, dict[str, str]]  # of answers.csv, by variant code and then by column

_IN_PLACE_OF_TEXT = {"missing": "?page missing", "repeated": "?page filled in twice"}


def answer_columns(exam: Exam) -> list[str]:
    parts = [part_label(n, box) for n, q in enumerate(exam.questions) for box in range(q.parts)]
    return ["student_id", "name", "variant", *parts]


def cells_of(answers: Sequence[ScannedAnswer]) -> CellsBySheet:
    rows: CellsBySheet = {}
    for answer in answers:
        id, name, code = _who(Sheet(answer.code, answer.student))
        row = rows.setdefault(code, {"student_id": id, "name": name, "variant": code})
        if answer.part == ID_PART:  # one that is in doubt could be a classmate's
            row["student_id"] = "" if answer.state == "doubt" else answer.text
        else:
            text = f"?{answer.text}" if answer.state == "doubt" else answer.text
            row[answer.part] = _IN_PLACE_OF_TEXT.get(answer.state, text)
    return rows


def _who(sheet: Sheet) -> tuple[str, str, str]:
    student = sheet.student
    return (student.id, student.name, sheet.code) if student else ("", "", sheet.code)


def edits_in(
    path: Path, written: CellsBySheet, now: CellsBySheet
) -> Iterator[tuple[str, str, str]]:
    """Yield the code, part and text of each cell that a person has changed since it was written."""
    try:
        table = read_tables(path, lambda cell: cell.lower() == "variant", TableOptions())[0]
    except InputError:
        return
    columns = [cell.strip().lower() for cell in table.header.cells]
    for row in table.rows:
        cells = dict(zip(columns, row.cells, strict=False))
        code = cells.get("variant", "")
        for column in columns if code in written and code in now else ():
            text, was = cells.get(column, "").lstrip("'").strip(), written[code].get(column)
            if was is None or column in ("name", "variant") or text.startswith("?"):
                continue
            if not text and was in _IN_PLACE_OF_TEXT.values():
                continue  # tidying the cell away does not make a lost page a blank
            if not _same(text, was) and text != now[code][column]:
                yield code, ID_PART if column == "student_id" else column, text


def _same(a: str, b: str) -> bool:
    """A spreadsheet saves 3.50 as 3.5, or as 3,5, without anybody's editing it."""
    try:
        return a == b or float(a.replace(",", ".")) == float(b)
    except ValueError:
        return False


def sheet_problems(sheet: Sheet, pages: Sequence[PageScans]) -> Iterator[list[object]]:
    def row(problem: str, number: object, note: str, scan: ScannedPage | None) -> list[object]:
        where = (scan.source, picture_name(scan.id)) if scan else ("", "")
        return [problem, *_who(sheet), number, *where, note]

    if not pages and sheet.student:
        note = "No page was found, so answers.csv has no row: absent, or not scanned yet."
        yield row("missing", "all", note, None)
    for number, page in enumerate(pages, 1):
        if not page.fillings:
            yield row("missing", number, "Find the page, and scan it into this folder.", None)
        for filling, (first, *others) in page.fillings.items():
            if not page.chosen:
                note = "This page was filled in more than once. Choose the filling that counts."
                yield row("filled in twice", number, note, first)
            elif filling != page.chosen:
                note = "Another filling counts. If this is a classmate's, type its answers in."
                yield row("set aside", number, note, first)
            for scan in others:
                yield row("repeated", number, f"The same as {first.source}; counted once.", scan)
            if first.note:
                yield row("poor scan", number, first.note, first)


def other_problems(scans: Sequence[ScannedPage]) -> Iterator[list[object]]:
    for scan in scans:
        if scan.kind != "blank":
            picture = "" if scan.kind == "unreadable" else picture_name(scan.id)
            yield [scan.kind, "", "", "", "", scan.source, picture, scan.note]


def rows_of(cells: Mapping[str, Mapping[str, str]], columns: list[str]) -> list[list[str]]:
    return [columns, *([row[column] for column in columns] for row in cells.values())]
