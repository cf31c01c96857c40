"""Sorting all the columns of one table, and doubting those that are left over."""

from collections.abc import Mapping

from ....common.errors import InputError, option
from ...tables.people import is_record_heading
from ...tables.table import Row, Table
from ..matching import letter_in, match
from .beside import is_unsigned, unsigned_members
from .cells import Column, KnownCells
from .found import Columns, say_what
from .headings import IGNORE, bookkeeping, is_remark, is_right_answer, is_score, role_of, target_of
from .keys import share_of_keys
from .long import find_roles
from .students import find_students
from .wide import could_be_answers, find_boxes, headed_claims


def find_columns(table: Table, known: KnownCells, meanings: Mapping[int, str]) -> Columns:
    """Sort the columns. `meanings` are the user's, and beat both the cells and the headings."""
    every = [
        Column(at, meanings.get(at, table.header.cell(at)), at in meanings, table, known)
        for at in range(table.width)
    ]
    passed = bookkeeping(every)
    columns = [c for c in every if c not in passed and not (c.given and c.heading == IGNORE)]
    found = Columns()
    columns = _without_times(find_students(table, columns, known, found), found)
    claims = headed_claims(columns, known)
    try:
        if claims or not find_roles(columns, known, found):
            find_boxes(claims, columns, known, found)
    except InputError as error:
        if claims:
            raise
        found.fault, found.guessed = error, True  # it may be a sheet of something else
    filled = {c for c in found.unused if c.rows or _has_dashes(c)}
    found.unused = sorted(filled, key=lambda column: column.index)
    found.fault = found.fault or _why_unusable(table, found, known)
    if not found.fault:
        _doubt_unused(every, found)
    return found


def _has_dashes(column: Column) -> bool:
    """A dash is mostly a blank, but in a column of signs it is all that need be written."""
    return any(row.cell(column.index) in ("-", "–", "−") for row in column.table.rows)


def _without_times(columns: list[Column], found: Columns) -> list[Column]:
    """Note when each row was handed in. Of a start and an end, the end comes second."""
    free = [column for column in columns if not column.known.labels.find(column.heading)]
    headed = [column for column in free if role_of(column.heading) == "time"]
    times = [
        c
        for c in free
        if role_of(c.heading) == "started"
        or (
            c.kind == "time"
            and not c.given
            and not role_of(c.heading)
            and not target_of(c.heading, c.known)
        )
    ]
    if ends := sorted(headed, key=lambda column: not column.given)[:1] or times[:2]:
        found.roles["time"] = ends[-1].index
    return [column for column in columns if column not in (*headed, *times)]


def _doubt_unused(every: list[Column], found: Columns) -> None:
    for column in found.unused:
        _, words = target_of(column.heading, column.known) or (None, column.heading)
        if _may_be_versions(column) and not is_score(words):
            _doubt_versions(column, found)
        if is_record_heading(column.heading) or is_score(words) or is_right_answer(words):
            continue
        if column in found.doubted:
            continue
        if column.kind in ("sense", "unit"):
            found.doubt(column, f"looks like {column.kind}s, but was not used", f"1a {column.kind}")
        elif could_be_answers(column) and _looks_like_answers(column, found):
            found.doubt(column, "looks like answers, but was not marked", "1a")
        elif not is_remark(words) and _may_be_senses(column, every, found):
            reason = f"column {column} was not used, but may give senses that the answers lack."
            # A box left unticked says something too.
            found.doubts.append((f"{reason} {say_what(column, '1a sense')}", lambda row: True))


def _may_be_versions(column: Column) -> bool:
    letters = {each.version for each in column.known.exam.versions}
    return bool(letters) and column.mostly(letter_in(cell) in letters for cell in column.cells)


def _doubt_versions(column: Column, found: Columns) -> None:
    """Send to review the rows that give no version, where this column has another than theirs."""
    register = column.known.register

    def differs(row: Row) -> bool:
        who = found.identity(row)
        sheet = match(who, register, "id").sheet
        if sheet is None or who.version or letter_in(who.code):
            return False
        return letter_in(row.cell(column.index)) not in ("", register.sheets[sheet].version)

    found.doubted.add(column)
    reason = f"column {column} was not used, but may give the version."
    found.doubts.append((f"{reason} {say_what(column, 'version')}", differs))


def _looks_like_answers(column: Column, found: Columns) -> bool:
    """Bare numbers may be anything, unless a part has no column or they are mostly its keys."""
    slots = column.known.labels.slots.values()
    if column.kind == "answer" or 0 < len(found.boxes) < len(slots):
        return True
    return set(column.cells) != {"0"} and any(
        share_of_keys(column, slot, found) >= 0.5 for slot in slots
    )


def _may_be_senses(column: Column, every: list[Column], found: Columns) -> bool:
    """Tell whether ticks, or a few unknown words, stand by forces that have no sense."""
    words = {cell.casefold() for cell in column.cells}
    is_choice = column.kind == "text" and len(words) <= 4 and all(len(word) < 25 for word in words)
    if not (is_choice or column.has_ticks):
        return False
    if found.is_long:
        answers = every[found.roles["answer"]]
        return (
            abs(answers.index - column.index) <= 2
            and "sense" not in found.roles
            and is_unsigned(answers)
        )
    values = {t: every[box.value] for t, box in found.boxes.items() if box.value is not None}
    return any(column.index >= each.index - 2 for each in unsigned_members(values, found)) and all(
        is_unsigned(each) for t, each in values.items() if column.known.is_member(t)
    )


def _why_unusable(table: Table, found: Columns, known: KnownCells) -> InputError | None:
    if not (found.boxes or found.is_long):
        return InputError(
            f"{table.source}: no column holds answers among {table.headings()}. Head a column for "
            f"each part ({known.labels}), or give columns named part and answer; or say what a "
            f"column holds, as in {option('column', {'HEADING': '1a'})}."
        )
    if not found.ids and found.code is None:
        return InputError(
            f"{table.source}: no column holds a student id, an email or a variant code among "
            f"{table.headings()}. Head one student_id, or name it with {option('id_column')}."
        )
    return None
