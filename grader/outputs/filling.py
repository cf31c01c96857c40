"""Filling the marks into a learning system's own export, and leaving its other cells be."""

import re
from collections.abc import Callable, Iterator

from ...common.errors import InputError, option
from ...common.files.inputs import InputFile
from ..submissions.matching import Register
from ..tables.delimited import spill_message, spilled_rows
from ..tables.people import PersonField, field_of, is_not_a_person, person_columns, system_of
from ..tables.reading import TableOptions, read_tables
from ..tables.table import Row, Table, plain
from .gradebooks import CANVAS_TOTAL, POINTS_POSSIBLE, SYSTEMS, Gradebook, mark_text, new_heading
from .student_results import Grades

# What each system writes after the title of a column of marks.
_DECORATION = re.compile(
    r" \(\d+\)$| \[Total Pts.*| Points Grade( <.*)?$|^(Assignment|Quiz): | \(Real\)$", re.DOTALL
)
_MAXIMUM = re.compile(r"(?:Total Pts: ?|MaxPoints: ?)(\d+(?:[.,]\d+)?)")
_WORKSHEET = {"identifier", "grade", "lastmodifiedgrade"}  # Moodle's, for one assignment


def filled_gradebook(
    path: InputFile, grades: Grades, column: str | None, reading: TableOptions
) -> Gradebook:
    """Return the export at `path` with the marks under `column`, by default the exam's title."""
    table = read_tables(path, lambda cell: bool(field_of(cell)), reading)[0]
    system = system_of(table)
    if system is None or system not in SYSTEMS:
        raise InputError(
            f"{path}: its columns, {table.headings()}, are not those of a Canvas, Moodle, "
            "Blackboard or Brightspace export. Give the file as it was downloaded, or only the "
            f"system's name: {option('gradebook')} {', '.join(SYSTEMS)}."
        )
    if spilled := spilled_rows(table):
        raise table.error(Row(min(spilled), []), spill_message(table))
    width = max(len(row.cells) for row in (table.header, *table.rows))
    header, *rows = (
        [*r.cells, *[""] * (width - len(r.cells))] for r in (table.header, *table.rows)
    )
    target = _existing_column(table, column, grades.exam.title)
    is_new = target is None
    if target is None:
        target = _place_for_new(header, system)
        header.insert(target, new_heading(system, column or grades.exam.title, grades.max_score))
        for row in rows:
            row.insert(target, "")
        reading.notify(
            f"{path}: the marks go in a new column, {header[target]!r}. To fill one that is there, "
            f"name it with {option('gradebook_column')}."
        )
    maximums = (row for row in rows[:3] if plain(row[0]) == "pointspossible")
    points_row = next(maximums, [""] * len(header)) if system == "canvas" else None
    scale = _scale(header, rows, target, points_row, grades, reading.notify)
    sheets = list(_sheets(table, Register(grades.exam.sheets)))
    _fill(rows, sheets, target, scale, grades, str(path), reading.notify)
    if points_row is not None:
        points_row[0] = POINTS_POSSIBLE
        points_row[target] = points_row[target] or mark_text(grades.max_score)
        rows = rows if any(row is points_row for row in rows) else [points_row, *rows]
    if system == "moodle" and is_new:  # mapped onto an existing item, a blank would erase its mark
        rows = [row for row in rows if row[target]]
    lines = _for_brightspace([header, *rows]) if system == "brightspace" else [header, *rows]
    return Gradebook(system, lines, table.separator or ",", table.encoding)


def _existing_column(table: Table, column: str | None, title: str) -> int | None:
    headings = table.header.cells
    if column in headings and headings.count(column) == 1:
        return headings.index(column)
    if column is None and set(map(plain, headings)) >= _WORKSHEET:
        return list(map(plain, headings)).index("grade")
    wanted = plain(column or title)
    found = [
        i
        for i, heading in enumerate(headings)
        if plain(_DECORATION.sub("", heading)) == wanted and heading and not field_of(heading)
    ]
    if found[1:]:
        raise InputError(
            f"{table.source}: {' and '.join(repr(headings[i]) for i in found)} could each take the "
            f"marks. Give the whole heading of one with {option('gradebook_column')}."
        )
    return found[0] if found else None


def _place_for_new(header: list[str], system: str) -> int:
    for i, heading in enumerate(header):
        is_total = system == "canvas" and CANVAS_TOTAL.search(heading)
        if is_total or plain(heading) == "endoflineindicator":
            return i
    return len(header)


def _scale(
    header: list[str],
    rows: list[list[str]],
    target: int,
    points_row: list[str] | None,
    grades: Grades,
    notify: Callable[[str], None],
) -> float:
    """Return what turns a score into a mark out of the column's own maximum."""
    headings = list(map(plain, header))
    if points_row is not None:
        stated = points_row[target]
    elif "maximumgrade" in headings and rows:
        stated = rows[0][headings.index("maximumgrade")]
    else:
        stated = found[1] if (found := _MAXIMUM.search(header[target])) else ""
    if not re.fullmatch(r"\d{1,9}([.,]\d{1,9})?", stated):
        return 1
    most = float(stated.replace(",", "."))
    if not (most and grades.max_score) or abs(most - grades.max_score) < 0.006:
        return 1
    notify(
        f"{header[target]!r} is out of {most:g} and the exam is out of {grades.max_score:g}, so "
        "the gradebook's marks were scaled to fit."
    )
    return most / grades.max_score


def _sheets(table: Table, register: Register) -> Iterator[int | None]:
    """Yield whose each row is. Names count only where the export has nothing better."""
    found = person_columns(table.header.cells)
    fields: tuple[PersonField, ...] = ("id", "login", "email", "bare_id")
    ids = [column for field in fields for column in found.get(field, [])]
    fields = ("name", "student", "first", "last")
    names = [column for field in fields for column in found.get(field, [])]
    for row in table.rows:
        if is_not_a_person(row):
            yield None
        elif not ids:
            yield register.find_name(" ".join(map(row.cell, names)))
        else:
            yield _sheet(row, ids, found.get("bare_id", []), register)


def _sheet(row: Row, ids: list[int], internal: list[int], register: Register) -> int | None:
    for column in ids:
        if (sheet := register.find(row.cell(column))) is None:
            continue
        # Canvas's own number for one person may happen to be the institution's id for another.
        student = register.sheets[sheet].student
        if column in internal and student and student.aliases:
            return sheet if row.cell(column) in student.aliases else None
        return sheet
    return None


def _fill(
    rows: list[list[str]],
    sheets: list[int | None],
    target: int,
    scale: float,
    grades: Grades,
    source: str,
    notify: Callable[[str], None],
) -> None:
    marked = {each.sheet: each for each in grades.students if each.sat}
    placed: set[int] = set()
    for row, sheet in zip(rows, sheets, strict=True):
        if sheet is None or sheet not in marked:
            continue
        standing = marked[sheet]
        if sheet in placed:
            raise InputError(
                f"{source}: two rows fit {standing.student.id}. Delete the one that is not theirs."
            )
        placed.add(sheet)
        if row[target] == "EX":
            notify(f"{source}: {standing.student.id} is excused there, and was left so.")
        else:
            row[target] = mark_text((standing.score or 0) * scale)
    missing = [each.student.id for sheet, each in marked.items() if sheet not in placed]
    if missing and not placed:
        raise InputError(
            f"{source} has none of the students who were marked, such as {missing[0]!r}. Export "
            "this course again, with the ids or emails that the roster had."
        )
    if missing:
        more = f" and {len(missing) - 20} more" if missing[20:] else ""
        notify(f"{source} has no row for {', '.join(missing[:20])}{more}: enter those by hand.")


def _for_brightspace(lines: list[list[str]]) -> list[list[str]]:
    """Keep what its import takes: the ids, the grade items and the closing mark."""
    kept = [
        i
        for i, heading in enumerate(lines[0])
        if plain(heading) in ("orgdefinedid", "username")
        or re.search(r" (Points Grade|Grade Symbol|Text Grade)( <|$)", heading)
    ]
    ends = ["End-of-Line Indicator", *"#" * (len(lines) - 1)]
    return [[*(line[i] for i in kept), end] for line, end in zip(lines, ends, strict=True)]
