"""The columns that say whose a row is. We hold the roster, so they need no heading."""

import re
from collections.abc import Sequence

from ....common.errors import option
from ....common.translation import tr
from ....generator.codes import is_valid, tidy_code
from ...tables.people import (
    PersonField,
    field_of,
    is_counter,
    is_email,
    is_record_heading,
    numbers_responses,
)
from ...tables.table import Row, Table
from ..matching import VERSION_WORDS, Register, letter_in
from .cells import Column, KnownCells
from .found import Columns, two_readings
from .headings import is_score, role_of

_SMALL = re.compile(r"(0|[1-9]\d{0,2})([.,]\d+)?")
_VERSION = re.compile(rf"(?i)\b({VERSION_WORDS})\b(?!.*\]$)")
_ID_FIELDS: tuple[PersonField, ...] = ("id", "bare_id", "login", "email")


def find_students(
    table: Table, columns: Sequence[Column], known: KnownCells, found: Columns
) -> list[Column]:
    """Fill in the ids, the code and the names, and return the columns that are left."""
    register, headed = known.register, dict[PersonField | None, list[Column]]()
    for column in sorted(columns, key=lambda column: not column.given):
        headed.setdefault(field_of(column.heading), []).append(column)
    rest = headed.get(None, [])
    is_form = numbers_responses(table) or any(role_of(c.heading) == "started" for c in rest)
    if headed.get("id") or is_form:
        # Beside a student id, a bare ID is a learning system's own. A form's is its count.
        headed["bare_id"] = [
            c for c in headed.get("bare_id", []) if is_form and (c.index or c.given)
        ]
    if numbers_responses(table):
        rest = [column for column in rest if column.index or column.given]
    ids = [column for field in _ID_FIELDS for column in headed.get(field, [])]
    chosen = any(column.given for column in headed.get("id", []))
    # A column headed Student is only for want of a better one, since it often holds names.
    ids = [column for column in ids if column.given or not chosen] or headed.get("student", [])
    names = headed.get("first", [])[:1] + headed.get("last", [])[:1]
    names = names or (headed.get("name") or headed.get("student", []))[-1:]
    if known.exam.versions and (version := _version_column(columns, known, bool(ids))):
        found.version, rest = version.index, [c for c in rest if c is not version]
        headed["variant"] = [c for c in headed.get("variant", []) if c is not version]
    free = [c for c in rest if not c.given and not known.labels.find(c.heading)]
    codes = headed.get("variant", []) + [
        c for c in rest if not c.given and c.mostly(map(_is_code, c.cells))
    ]
    codes.sort(key=lambda c: not (c.given or c.mostly(map(_is_code, c.cells))))
    if not names:
        names = [
            c
            for c in free
            if c not in codes
            and c.mostly(register.find_name(x) is not None for x in c.cells if " " in x)
            and not _names_students(c, register)
        ][:1]
    found.code, found.names = codes[0].index if codes else None, [c.index for c in names]
    if not chosen:
        # Ids are looked for under a part's label only if there are no others.
        is_known = any(_names_students(column, register) for column in ids)
        others = free if is_known else [c for c in [*rest, *headed.get("name", [])] if not c.given]
        ids = _with_unheaded(ids, [c for c in others if c not in codes], bool(codes), known, found)
    found.ids = [column.index for column in ids]
    return [column for column in rest if column not in (*ids, *codes[:1], *names, *found.unused)]


def _version_column(columns: Sequence[Column], known: KnownCells, has_ids: bool) -> Column | None:
    """With no ids beside it, a column of codes says whose each row is, whatever its heading."""
    headed = [
        column
        for column in sorted(columns, key=lambda column: (not column.given, not column.rows))
        if not known.labels.find(column.heading)
        if _VERSION.search(column.heading[:200]) and not is_score(column.heading.split()[-1])
        if has_ids or not column.mostly(map(_is_code, column.cells))
    ]
    # The sheet's own word for it may mean something else too, as the German Gruppe does.
    headed += [
        column
        for column in columns
        if column.heading.strip().casefold() == tr("Version").casefold()
        and column.mostly(map(letter_in, column.cells))
    ]
    return headed[0] if headed else None


def _with_unheaded(
    ids: list[Column], others: list[Column], coded: bool, known: KnownCells, found: Columns
) -> list[Column]:
    register = known.register
    like = [c for c in others if _names_students(c, register) and _could_be_ids(c, known)]
    sure = [c for c in like if not _are_small_numbers(c)]
    headed = [c for c in ids if _names_students(c, register)]
    for column in [c for c in ids if field_of(c.heading) == "bare_id" and not c.given]:
        rivals = [c for c in (*headed, *like) if c is not column and _disagree(column, c, register)]
        if column not in headed and (headed or sure):
            ids.remove(column)
        elif rivals and is_counter(column.cells):
            if all(_are_small_numbers(c) and c in like for c in rivals):
                raise two_readings(column, rivals[0], "the students' ids")
            ids.remove(column)
            headed.remove(column)
    if not (headed or sure or coded):
        sure = [c for c in like if not _names_disagree(c, found, register)]
        if len(sure) == 1 and is_counter(sure[0].cells) and not found.names:
            found.doubt(
                sure[0], "was taken for the students' ids, but may only number the rows", "id"
            )
        if not sure:
            return ids or [c for c in others if c.mostly(map(is_email, c.cells))][:1]
    if not headed and sure:
        if rival := next((c for c in sure[1:] if _disagree(sure[0], c, register)), None):
            raise two_readings(sure[0], rival, "the students' ids")
        # An email is the likeliest to be another than the roster's, so an id goes first.
        return sorted([*ids, *sure], key=lambda c: c.mostly(map(is_email, c.cells)))
    for column in like if headed else ():
        if not _disagree(headed[0], column, register):
            ids += [column] * (column in sure)
        elif column in sure or (_are_small_numbers(headed[0]) and not is_counter(column.cells)):
            found.unused.append(column)
            _doubt_second_ids(column, headed[0], register, found)
    return ids


def _doubt_second_ids(column: Column, used: Column, register: Register, found: Columns) -> None:
    def names_another(row: Row) -> bool:
        other = register.find(row.cell(column.index))
        return other is not None and other != register.find(row.cell(used.index))

    reason = (
        f"column {column} names another student than column {used}, by which the row was marked. "
        f"Choose with {option('id_column')}."
    )
    found.doubted.add(column)
    found.doubts.append((reason, names_another))


def _is_code(cell: str) -> bool:
    return len(cell) < 12 and is_valid(tidy_code(cell))


def _names_students(column: Column, register: Register) -> bool:
    return column.mostly(register.find(cell) is not None for cell in column.cells)


def _are_small_numbers(column: Column) -> bool:
    """Counts, points and answers are too, and match such ids by chance."""
    return column.mostly(map(_SMALL.fullmatch, column.cells))


def _could_be_ids(column: Column, known: KnownCells) -> bool:
    if not column.mostly(re.fullmatch(r"(?!0\d)[\d.,]+", cell) for cell in column.cells):
        return True
    heading = column.heading
    if is_record_heading(heading) or any(map(is_score, heading.split())) or role_of(heading):
        return False
    if not _are_small_numbers(column):
        return True
    # A student has one row, or in a long table one for each part.
    rows_each = len(known.labels.slots) if _has_labels(column.table, known) else 1
    is_varied = len(set(column.cells)) * rows_each >= 0.6 * len(column.cells)
    return is_varied and not known.labels.find(heading) and all(map(str.isdecimal, column.cells))


def _has_labels(table: Table, known: KnownCells) -> bool:
    return any(cell.lower() in known.labels.slots for cell in table.rows[0].cells)


def _disagree(one: Column, other: Column, register: Register) -> bool:
    pairs = [
        (register.find(row.cell(one.index)), register.find(row.cell(other.index)))
        for row in other.rows
    ]
    differ = [a != b for a, b in pairs if a is not None and b is not None]
    return 2 * sum(differ) >= len(differ) > 0


def _names_disagree(column: Column, found: Columns, register: Register) -> bool:
    named = (register.find_name(found.identity(row).name) for row in column.rows)
    pairs = zip(named, map(register.find, column.cells), strict=True)
    return column.mostly(name not in (None, sheet) for name, sheet in pairs)
