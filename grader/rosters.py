"""Reading a class list: a plain one, or the export of a learning system."""

import re
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..common.errors import InputError, option
from ..common.files.inputs import InputFile
from ..generator.exam import Student
from .tables.delimited import spill_message, spilled_rows
from .tables.people import (
    PersonField,
    System,
    field_of,
    is_counter,
    is_email,
    is_not_a_person,
    is_record_heading,
    is_time,
    numbers_responses,
    person_columns,
    system_of,
)
from .tables.reading import TableOptions, ignore, read_tables
from .tables.table import HEADER_DEPTH, Row, Table, plain

Listed = Student | str | tuple[str, ...]  # or an id; or an id, a name and perhaps an email
Cells = dict[int, list[str]]  # the first ones of each column

MAX_STUDENTS = 100_000
MAX_ID_LENGTH = 200
MAX_NAME_LENGTH = 300

_SAMPLED = 500
_NAMES: tuple[PersonField, ...] = ("first", "name", "last")
_NAME = re.compile(r"[^\W\d_](?:[^\W\d_]|[-'’., ]){0,80}")
_WHOLE = re.compile(r"\d+([.,]00?)?")
_STAFF = re.compile(
    r"instructor|teach|\bta\b|reader|grader|marker|tutor|lecturer|professor|staff|observer"
    r"|designer|manager|admin|assistant|builder|guest|trainer|enseignant|profesor",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class RosterColumns:
    ids: list[int]  # every column that identifies a student, the best first
    names: list[int]  # joined with spaces
    email: int | None = None
    role: int | None = None
    system: System | None = None
    decimals: Container[int] = ()  # ids that a program took for numbers, and saved as 1007.0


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
    named = [name for name in (id_column, name_column) if name]
    table = class_list(roster_tables(path, TableOptions(sheet, encoding, notify), named), notify)
    return students_in(table, roster_columns(table, id_column, name_column, notify), notify)


def roster_tables(path: InputFile, reading: TableOptions, named: Sequence[str] = ()) -> list[Table]:
    """Return a file's tables. `named` are headings that the user has given."""
    headings = set(map(plain, named))
    return read_tables(path, lambda cell: bool(field_of(cell)) or plain(cell) in headings, reading)


def listed_students(listed: Sequence[Listed], notify: Callable[[str], None]) -> tuple[Student, ...]:
    """Return the students in a program's own list, under the same checks as a file's rows."""
    rows = [Row(number, _cells(each, number)) for number, each in enumerate(listed, 1)]
    aliases = range(3, max((len(row.cells) for row in rows), default=0))
    table = Table("the roster", "", (), Row(0, []), rows)
    read = students_in(table, RosterColumns([0, *aliases], [1], 2), notify)
    given = {each.id: each for each in listed if isinstance(each, Student)}
    return tuple(
        replace(each, login=old.login, canvas_id=old.canvas_id)
        for each in read
        for old in [given.get(each.id, each)]
    )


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


def class_list(tables: list[Table], notify: Callable[[str], None]) -> Table:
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
    return _headed_by_cells(chosen)


def _id_columns(found: Mapping[PersonField, list[int]], system: System | None = None) -> list[int]:
    # Canvas's own ID is a number that no student knows.
    order: tuple[PersonField, ...] = (
        ("id", "login", "bare_id") if system == "canvas" else ("id", "bare_id", "login")
    )
    ids = [column for field in order for column in found.get(field, [])]
    if not ids and found.keys() & {"name", "last"}:
        ids = found.get("student", [])
    return ids + found.get("email", [])


def roster_columns(
    table: Table, id_column: str | None, name_column: str | None, notify: Callable[[str], None]
) -> RosterColumns:
    """Go by the headings that are known, and by the cells of the other columns."""
    found, system = person_columns(table.header.cells), system_of(table)
    counter = [0] if table.header.cells and numbers_responses(table) else []
    unknown = _unknown_columns(table, counter)
    if "email" not in found and (emails := [c for c in unknown if _mostly(is_email, unknown[c])]):
        found["email"] = emails[:1]
    ids = [column for column in _id_columns(found, system) if column not in counter]
    if id_column:
        ids = [table.column(id_column, "id_column"), *ids]
    elif not table.header.cells and all(_is_id(row.cells[0]) for row in table.rows):
        notify(f"{table.source} has no header, so its first column was taken as the ids.")
        ids = [0]
    elif (
        ids == found.get("email", [])
        and (column := _id_by_cells(table, unknown, bool(ids))) is not None
    ):
        notify(f"{table.source}: column {table.named(column)} was taken as the ids.")
        ids = [column, *ids]
    if ids and not id_column and is_counter([row.cell(ids[0]) for row in table.rows]):
        ids += _like_ids(unknown, digits=3)  # students may know themselves by one of these
    names = [table.column(name_column, "name_column")] if name_column else _names(table, found)
    if not ids and "student" in found and all(_is_id(row.cell(names[0])) for row in table.rows):
        ids, names = found["student"], []
    if not ids:
        raise InputError(
            f"{table.source}: no column holds student ids among {table.headings()}. "
            f"Head one student_id, or name it with {option('id_column')}."
        )
    if not names and (
        names := _like_names(table, {c: unknown[c] for c in unknown if c not in ids})
    ):
        notify(
            f"{table.source}: the names were taken from {' and '.join(map(table.named, names))}."
        )
    email, role = found.get("email", [None])[0], found.get("role", [None])[0]
    return RosterColumns(
        list(dict.fromkeys(ids)), names, email, role, system, _decimals(table, ids)
    )


def _decimals(table: Table, ids: list[int]) -> list[int]:
    rows = [row for row in table.rows if not is_not_a_person(row)]
    # In a column with 1.1 or 1,000 in it, the last digits are part of the id.
    return [c for c in ids if all(_WHOLE.fullmatch(row.cell(c) or "0") for row in rows)]


def _names(table: Table, found: Mapping[PersonField, list[int]]) -> list[int]:
    first, name, last = (found.get(field, []) for field in _NAMES)
    if first and (last or name):  # German lists have Vorname and Name
        return [first[0], *(last or name[:1])]
    if name and last and not all(row.cell(last[0]) in row.cell(name[0]) for row in table.rows):
        return [name[0], *last]
    return (name or found.get("student") or last or first)[:1]


def _unknown_columns(table: Table, passed: list[int]) -> Cells:
    rows = [row for row in table.rows[:_SAMPLED] if not is_not_a_person(row)]
    return {
        column: [row.cell(column) for row in rows]
        for column in range(table.width if rows else 0)
        for heading in [table.header.cell(column)]
        if not (field_of(heading) or is_record_heading(heading) or column in passed)
    }


def _mostly(test: Callable[[str], object], cells: list[str]) -> bool:
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def _is_id(cell: str) -> bool:
    return bool(re.search(r"[\d@]", cell)) and " " not in cell


def _like_ids(columns: Cells, digits: int) -> list[int]:
    """Return the columns in which nearly everyone has a word of their own, with so many digits."""

    def is_like(cell: str) -> bool:
        whole = re.fullmatch(r"#?\w[\w/-]*(\.0+)?", cell)
        return bool(whole) and sum(map(str.isdecimal, cell)) >= digits and not is_time(cell)

    return [
        c for c, cells in columns.items() if len(set(filter(is_like, cells))) > 0.8 * len(cells)
    ]


def _id_by_cells(table: Table, unknown: Cells, has_emails: bool) -> int | None:
    like = _like_ids(unknown, digits=3) or ([] if has_emails else _like_ids(unknown, digits=1))
    like = [column for column in like if not is_counter(unknown[column])] or (
        [] if has_emails else like
    )
    if like[1:] and not has_emails:
        raise InputError(
            f"{table.source}: columns {table.named(like[0])} and {table.named(like[1])} could each "
            f"hold the student ids. Name one with {option('id_column')}."
        )
    return like[0] if len(like) == 1 else None


def _like_names(table: Table, columns: Cells) -> list[int]:
    like = [c for c, cells in columns.items() if _mostly(_NAME.fullmatch, cells)]
    varied = [c for c in like if 2 * len(set(columns[c])) > len(columns[c])]
    if not table.header.cells:
        return [column for column in like if column < 3] or varied[:1]
    if not varied or _mostly(lambda cell: " " in cell, columns[varied[0]]):
        return varied[:1]
    beside = [column for column in like if abs(column - varied[0]) == 1]  # the other name
    return sorted([varied[0], *beside[:1]])


def _headed_by_cells(table: Table) -> Table:
    """Take for the header a row of words above rows of ids, where no heading is a known one."""
    rows = table.all_rows[:HEADER_DEPTH]
    first = next(
        (at for at, row in enumerate(rows) if row.cells[1:] and any(map(_is_id, row.cells))), 0
    )
    if table.header.cells or not first or len(rows[first - 1].cells) < len(rows[first].cells):
        return table
    return table.with_header(first - 1)


def students_in(
    table: Table, columns: RosterColumns, notify: Callable[[str], None]
) -> tuple[Student, ...]:
    if len(table.rows) > MAX_STUDENTS:
        raise InputError(
            f"{table.source} goes past the limit of {MAX_STUDENTS:,} students. Split the class."
        )
    spilled, accounts = spilled_rows(table), _account_columns(table)
    seen: dict[str, int] = {}
    students = []
    for row in table.rows:
        if reason := _why_left_out(row, table, columns):
            notify(f"{table.source}, row {row.number} was left out: {reason}.")
            continue
        if row.number in spilled:
            raise table.error(row, spill_message(table))
        student = _student(row, table, columns, accounts)
        if (first := seen.setdefault(student.id.casefold(), row.number)) != row.number:
            raise table.error(
                row,
                f"the id {student.id!r} is a duplicate of row {first}. Delete one of the rows, or "
                "give each student an id of their own.",
            )
        if not row.cell(columns.ids[0]):
            lacking = table.header.cell(columns.ids[0]) or "id"
            notify(f"{table.source}, row {row.number} has no {lacking}, so {student.id} is its id.")
        students.append(student)
    if not students:
        raise InputError(f"{table.source} lists no students. Add a row for each under the header.")
    return tuple(students)


def _why_left_out(row: Row, table: Table, columns: RosterColumns) -> str:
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


def _student(row: Row, table: Table, columns: RosterColumns, accounts: list[int]) -> Student:
    ids = [
        re.sub("[.,].*", "", row.cell(column))
        if column in columns.decimals
        else " ".join(row.cell(column).split())
        for column in columns.ids
    ]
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
    texts = dict(zip(columns.ids, ids, strict=True))
    login, canvas_id = (texts.get(column, "") for column in accounts)
    return Student(best, name, email, tuple(aliases), login, canvas_id)


def _account_columns(table: Table) -> list[int]:
    """Return the columns of the login and of Canvas's own ID, or -1 for one that is not there."""
    found = person_columns(table.header.cells)
    # A plain list may be headed Student, ID, Section too, and its ids would be others' in Canvas.
    signs = {plain(cell) for row in (table.header, *table.rows[:3]) for cell in row.cells[:6]}
    is_export = system_of(table) == "canvas" and signs & {
        "sisloginid",
        "sisuserid",
        "pointspossible",
    }
    return [found.get("login", [-1])[0], found.get("bare_id", [-1])[0] if is_export else -1]
