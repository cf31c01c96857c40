"""Filling the marks into a learning system's own export, and leaving all else in it be."""

import re
from collections.abc import Callable, Iterator

from ...common.errors import InputError, option
from ...common.files.csv_files import inert
from ...common.files.inputs import InputFile, Upload, read_bytes
from ...generator.exam import Student
from ..submissions.matching import Register
from ..tables.delimited import spill_message, spilled_rows
from ..tables.limits import MAX_FILE_BYTES
from ..tables.people import PersonField, field_of, is_not_a_person, person_columns
from ..tables.reading import TableOptions, read_tables
from ..tables.table import Row, Table
from .csv_editing import EditedCsv
from .gradebooks import POINTS_POSSIBLE, Gradebook, mark_text, new_heading
from .mark_columns import (
    closing_column,
    decimal_mark,
    existing_column,
    gradebook_system,
    is_grade_item,
    maximum,
    place_for_new,
    points_row,
    worksheet_column,
)
from .student_results import Grades


def filled_gradebook(
    path: InputFile, grades: Grades, column: str | None, reading: TableOptions
) -> Gradebook:
    """Return the export at `path` with the marks under `column`, by default the exam's title."""
    file, notify = Upload(str(path), read_bytes(path, MAX_FILE_BYTES)), reading.notify
    table = read_tables(file, lambda cell: bool(field_of(cell)), reading)[0]
    if not table.header.cells:
        table = table.with_header(0)
    system = gradebook_system(table)
    if spilled := spilled_rows(table):
        raise table.error(Row(min(spilled), []), spill_message(table))
    edited = EditedCsv(table, file.content)
    headings, mark = list(table.header.cells), decimal_mark(table) or "."
    target, most = existing_column(table, system, column, grades.exam.title), None
    if target is None:
        target = place_for_new(table, system)
        headings.insert(target, new_heading(system, column or grades.exam.title, grades.max_score))
        edited.add_column(target, inert(headings[target]))
        notify(
            f"{path}: the marks go in a new column, {headings[target]!r}. To fill one that is "
            f"there, name it with {option('gradebook_column')}."
        )
        scores = _scores(table, None, grades, notify)
        if system == "moodle" and len(scores) < len(table.rows):
            notify(f"{path}: import it as a new grade item, or its blanks will erase marks.")
    else:
        scores, most = _scores(table, target, grades, notify), maximum(table, system, target)
        if not most:
            notify(
                f"{path} does not say what {headings[target]!r} is out of. Check that it is "
                f"{grades.max_score:g}, as the exam is."
            )
    scale = _scale(most, grades.max_score, headings[target], notify)
    for number, score in scores.items():
        edited.put(number, target, mark_text(score * scale).replace(".", mark))
    if system == "canvas" and most is None:
        out_of = mark_text(grades.max_score).replace(".", mark)
        if row := points_row(table):
            edited.put(row.number, target, out_of)
        else:
            cells = {0: POINTS_POSSIBLE, target: out_of}
            edited.add_row([cells.get(i, "") for i in range(len(headings))])
    if system == "brightspace":
        _for_brightspace(table, headings, target, edited, notify)
    try:
        return Gradebook(system, edited.content(), ".txt" if edited.separator == "\t" else ".csv")
    except UnicodeEncodeError:
        raise InputError(
            f"{path} is in {edited.encoding}, which cannot spell {headings[target]!r}. Give "
            f"another title with {option('gradebook_column')}."
        ) from None


def _scale(
    most: float | None, max_score: float, heading: str, notify: Callable[[str], None]
) -> float:
    """Return what turns a score into a mark out of the column's own maximum."""
    if not (most and max_score) or abs(most - max_score) < 0.006:
        return 1
    notify(
        f"{heading!r} is out of {most:g} and the exam is out of {max_score:g}, so the gradebook's "
        "marks were scaled to fit."
    )
    return most / max_score


def _scores(
    table: Table, target: int | None, grades: Grades, notify: Callable[[str], None]
) -> dict[int, float]:
    """Return the score for each row, by its number, whose student has one and is not excused."""
    marked = {each.sheet: each for each in grades.students if each.sat}
    rows: dict[int, Row] = {}
    for row, sheet in _owners(table, Register(grades.exam.sheets)):
        if sheet is not None and sheet in marked and rows.setdefault(sheet, row) is not row:
            raise InputError(
                f"{table.source}: two rows fit {marked[sheet].student.id}, {rows[sheet].number} "
                f"and {row.number}. Delete the one that is not theirs."
            )
    missing = [each.student.id for sheet, each in marked.items() if sheet not in rows]
    if missing and not rows:
        raise InputError(
            f"{table.source} has none of the students who were marked, such as {missing[0]!r}. "
            "Export this course again, with the ids or emails that the roster had."
        )
    if missing:
        listed = ", ".join(missing[:20]) + (
            f" and {len(missing) - 20} more" if missing[20:] else ""
        )
        notify(f"{table.source} has no row for {listed}, or none for certain: enter those by hand.")
    for sheet in [sheet for sheet, row in rows.items() if row.cell(target).upper() == "EX"]:
        notify(f"{table.source}: {marked[sheet].student.id} is excused there, and was left so.")
        del rows[sheet]
    return {row.number: marked[sheet].score or 0 for sheet, row in rows.items()}


def _owners(table: Table, register: Register) -> Iterator[tuple[Row, int | None]]:
    """Yield whose each row is. Names count only where the export has nothing better."""
    found = person_columns(table.header.cells)
    rows = [row for row in table.rows if not is_not_a_person(row) or any(row.cells[1:4])]
    # A worksheet starts with a number that holds for one assignment alone.
    first = 0 if worksheet_column(table) is None else 1

    def headed(*fields: PersonField) -> list[int]:
        return [column for field in fields for column in found.get(field, []) if column >= first]

    def named_in(row: Row, columns: list[int]) -> list[int]:
        return sorted({s for c in columns if (s := register.find(row.cell(c))) is not None})

    ids, numbers = headed("id", "login", "email"), headed("bare_id")
    if not any(named_in(row, ids) for row in rows):
        unknown = [c for c, heading in enumerate(table.header.cells) if not field_of(heading)]
        ids += [c for c in unknown if _holds_ids([row.cell(c) for row in rows], register)]
    has_better = any(named_in(row, ids) for row in rows)
    for row in rows:
        name = " ".join(map(row.cell, headed("name", "student", "first", "last")))
        sheets = named_in(row, ids) or [
            sheet
            for column in numbers
            for sheet in named_in(row, [column])
            if _is_own_number(row.cell(column), register.sheets[sheet].student, has_better)
            and register.find_name(name) in (sheet, None)
        ]
        if sheets[1:]:
            one, other = map(register.id_of, sheets[:2])
            raise table.error(row, f"it fits both {one} and {other}. Correct it, or the roster.")
        yield row, next(iter(sheets), None) if ids or numbers else register.find_name(name)


def _is_own_number(number: str, student: Student | None, has_better: bool) -> bool:
    """Canvas's own number for one person may happen to be the institution's id for another."""
    if student and (student.canvas_id or student.aliases):
        return number in (student.canvas_id, *student.aliases)
    return not has_better


def _holds_ids(cells: list[str], register: Register) -> bool:
    """Tell by its cells whether a column says who each row is. A short number may be a mark."""
    telling = [cell for cell in cells if not re.fullmatch(r"\d{0,3}([.,]\d*)?", cell)]
    found = [sheet for sheet in map(register.find, telling) if sheet is not None]
    return len(set(found)) == len(found) > min(len(cells), len(register.by_id)) / 2


def _for_brightspace(
    table: Table, headings: list[str], target: int, edited: EditedCsv, notify: Callable[[str], None]
) -> None:
    """Keep what its import takes: the ids, the grade items and the closing mark."""
    end = closing_column(table) + len(headings) - len(table.header.cells)
    if end == len(headings):
        edited.add_column(end, "End-of-Line Indicator")
        for row in table.rows:
            edited.put(row.number, end, "#")
    kept = {
        i
        for i, heading in enumerate(headings)
        if field_of(heading) in ("id", "login")
        or is_grade_item(heading)
        or (i < target and all(row.cell(i).startswith("#") for row in table.rows))
    } | {target, end}
    edited.keep_columns(kept)
    if left := [heading for i, heading in enumerate(headings) if i not in kept and heading]:
        notify(f"{table.source}: Brightspace imports none of {', '.join(left)}: they are left out.")
