"""Reading a class list: a plain one, or the export of a learning system."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..common.errors import InputError, option
from ..common.files.inputs import InputFile
from ..generator.exam import Student
from .tables.delimited import spill_message, spilled_rows
from .tables.people import PersonField, System, field_of, is_not_a_person, person_columns, system_of
from .tables.reading import TableOptions, ignore, read_tables
from .tables.table import Row, Table, plain

Listed = Student | str | tuple[str, ...]  # or an id; or an id, a name and perhaps an email

MAX_STUDENTS = 100_000
MAX_ID_LENGTH = 200
MAX_NAME_LENGTH = 300

_STAFF = re.compile(
    r"instructor|teach|\bta\b|reader|grader|marker|tutor|lecturer|professor|staff|observer"
    r"|designer|manager|admin|assistant|builder|guest|trainer|enseignant|profesor",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _RosterColumns:
    ids: list[int]  # every column that identifies a student, the best first
    names: list[int]  # joined with spaces
    email: int | None = None
    role: int | None = None
    system: System | None = None


def read_roster(
    path: InputFile,
    *,
    id_column: str | None = None,
    name_column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    notify: Callable[[str], None] = ignore,
) -> tuple[Student, ...]:
    """Return the students in the order listed. `notify` hears of each row left out and each guess.

    A column is named by its heading or its letter.
    """
    named = {plain(name) for name in (id_column, name_column) if name}
    tables = read_tables(
        path,
        lambda cell: bool(field_of(cell)) or plain(cell) in named,
        TableOptions(sheet, encoding, notify),
    )
    table = _roster_table(tables, notify)
    return _students(table, _columns(table, id_column, name_column, notify), notify)


def listed_students(listed: Sequence[Listed], notify: Callable[[str], None]) -> tuple[Student, ...]:
    """Return the students in a program's own list, under the same checks as a file's rows."""
    rows = [Row(number, _cells(each, number)) for number, each in enumerate(listed, 1)]
    aliases = range(3, max((len(row.cells) for row in rows), default=0))
    table = Table("the roster", "", (), Row(0, []), rows)
    return _students(table, _RosterColumns([0, *aliases], [1], 2), notify)


def _cells(student: Any, number: int) -> list[str]:
    match student:
        case Student():
            cells = [student.id, student.name, student.email, *student.aliases]
        case str() if not re.search(r"(?i)\.(csv|tsv|txt|xlsx?|ods)$", student):
            cells = [student]
        case [*fields] if len(fields) <= 3:
            cells = fields
        case _:
            cells = []
    if not (all(isinstance(cell, str) for cell in cells) and "".join(cells).strip()):
        raise InputError(
            f"the roster, row {number}: {student!r:.80} is not a student. Give an id, or "
            "(id, name) or (id, name, email), all as text. Give a file by itself, not in a list."
        )
    return cells


def _roster_table(tables: list[Table], notify: Callable[[str], None]) -> Table:
    lists = [table for table in tables if table.rows and table.header.cells]
    lists = [table for table in lists if _id_columns(person_columns(table.header.cells))] or lists
    if len(lists) > 1:
        raise InputError(
            f"{tables[0].file}: the sheets {', '.join(repr(table.sheet) for table in lists)} each "
            f"look like a class list. Choose one with {option('sheet')}."
        )
    chosen = (lists or tables)[0]
    for table in tables:
        if table is not chosen:
            notify(f"{table.source} was left out: it is not a class list.")
    return chosen


def _id_columns(found: Mapping[PersonField, list[int]], system: System | None = None) -> list[int]:
    # Canvas's own ID is a number that no student knows.
    order: tuple[PersonField, ...] = (
        ("id", "login", "bare_id") if system == "canvas" else ("id", "bare_id", "login")
    )
    ids = [column for field in order for column in found.get(field, [])]
    if not ids and found.keys() & {"name", "last"}:
        ids = found.get("student", [])
    return ids + found.get("email", [])


def _columns(
    table: Table, id_column: str | None, name_column: str | None, notify: Callable[[str], None]
) -> _RosterColumns:
    found, system = person_columns(table.header.cells), system_of(table)
    ids = _id_columns(found, system)
    if "first" in found and found.keys() & {"last", "name"}:  # German lists have Vorname and Name
        names = [found["first"][0], (found.get("last") or found["name"])[0]]
    else:
        fields: tuple[PersonField, ...] = ("name", "student", "last", "first")
        names = [found[field][0] for field in fields if field in found][:1]
    email = found.get("email", [None])[0]
    if not table.header.cells and not id_column and (bare := _without_header(table)):
        notify(f"{table.source} has no header, so its first column was taken as the ids.")
        ids, names, email = bare.ids, bare.names, bare.email
    if name_column:
        names = [table.column(name_column, "name_column")]
    if id_column:
        ids = [table.column(id_column, "id_column"), *ids]
    if not ids and "student" in found and all(_is_id(row.cell(names[0])) for row in table.rows):
        ids, names = found["student"], []
    if not ids:
        raise InputError(
            f"{table.source}: no column holds student ids among {table.headings()}. "
            f"Head one student_id, or name it with {option('id_column')}."
        )
    return _RosterColumns(ids, names, email, found.get("role", [None])[0], system)


def _is_id(cell: str) -> bool:
    return bool(re.search(r"[\d@]", cell)) and " " not in cell


def _without_header(table: Table) -> _RosterColumns | None:
    if not all(_is_id(row.cells[0]) for row in table.rows):
        return None
    first = table.rows[0].cells
    email = next((i for i, cell in enumerate(first) if "@" in cell), None)
    names = [i for i, cell in enumerate(first[:3]) if cell and not _is_id(cell)]
    return _RosterColumns([0], names, email)


def _students(
    table: Table, columns: _RosterColumns, notify: Callable[[str], None]
) -> tuple[Student, ...]:
    if len(table.rows) > MAX_STUDENTS:
        raise InputError(
            f"{table.source} goes past the limit of {MAX_STUDENTS:,} students. Split the class."
        )
    spilled = spilled_rows(table)
    seen: dict[str, int] = {}
    students = []
    for row in table.rows:
        if reason := _why_left_out(row, table, columns):
            notify(f"{table.source}, row {row.number} was left out: {reason}.")
            continue
        if row.number in spilled:
            raise table.error(row, spill_message(table))
        student = _student(row, table, columns)
        if (first := seen.setdefault(student.id.casefold(), row.number)) != row.number:
            raise table.error(
                row,
                f"the id {student.id!r} is a duplicate of row {first}. Delete one of the rows, or "
                "give each student an id of their own.",
            )
        if not row.cell(columns.ids[0]):
            lacking = table.header.cell(columns.ids[0])
            notify(f"{table.source}, row {row.number} has no {lacking}, so {student.id} is its id.")
        students.append(student)
    if not students:
        raise InputError(f"{table.source} lists no students. Add a row for each under the header.")
    return tuple(students)


def _why_left_out(row: Row, table: Table, columns: _RosterColumns) -> str:
    name = " ".join(map(row.cell, columns.names))
    if row.cells == table.header.cells:
        return "it repeats the header"
    if is_not_a_person(row) and not (name.strip() and row.cell(columns.ids[0])):
        return f"{next(filter(None, row.cells))[:40]!r} is not a student"
    if _STAFF.search(role := row.cell(columns.role)):
        return f"{name} has the role {role}"
    if columns.system == "canvas" and plain(name) in ("studenttest", "teststudent"):
        return "it is Canvas's test student"
    if any(row.cell(column).endswith("_previewuser") for column in columns.ids):
        return "it is Blackboard's preview user"
    return ""


def _student(row: Row, table: Table, columns: _RosterColumns) -> Student:
    ids = [" ".join(row.cell(column).split()) for column in columns.ids]
    if columns.system == "brightspace":
        ids = [text.removeprefix("#") for text in ids]
    # A learning system leaves the institution's id blank for visitors, but always has another.
    best = next(filter(None, ids), "") if columns.system else ids[0]
    name = " ".join(" ".join(map(row.cell, columns.names)).split())
    if not best:
        raise table.error(
            row,
            f"the id is blank{f' for {name[:80]}' if name else ''}. Fill it in or delete the row.",
        )
    if re.fullmatch(r"\d[.,]\d+E\+\d+", best):
        raise table.error(
            row,
            f"a spreadsheet has rounded the id to {best}. Export the list again, and keep its ids "
            "as text.",
        )
    if len(best) > MAX_ID_LENGTH or len(name) > MAX_NAME_LENGTH:
        raise table.error(
            row,
            f"the limits are {MAX_ID_LENGTH} characters for an id and {MAX_NAME_LENGTH} for a "
            "name. Shorten it.",
        )
    email = str(row.cell(columns.email))
    aliases = dict.fromkeys(text for text in ids if text not in ("", best, email))
    return Student(best, name, email, tuple(aliases))
