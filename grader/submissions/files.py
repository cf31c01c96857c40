"""Reading one file of answers."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from ...common.errors import InputError
from ...common.files.inputs import InputFile
from ...common.options import option
from ..tables.delimited import spill_message, spilled_rows
from ..tables.people import is_not_a_person
from ..tables.reading import TableOptions, read_tables
from ..tables.table import Row, Table, column_letter, plain
from .columns import IGNORE, Columns, find_columns, is_answer_heading, why_unusable
from .labels import Labels
from .reports import flattened
from .rows import Identity, Submission, identifier, long_submissions, wide_submissions


@dataclass(frozen=True)
class Doubt:
    """A row that a person should look at, whoever's it turns out to be."""

    identity: Identity
    source: str
    row: int
    reason: str
    marked: bool = False


@dataclass
class Contents:
    """Every row under a header is in a submission, is an unmarked doubt, or is skipped."""

    submissions: list[Submission] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    skipped: int = 0  # totals, repeated headers and the like
    named: set[str] = field(default_factory=set)  # the user's column names that were found


def read_answers(
    path: InputFile,
    labels: Labels,
    meanings: Mapping[str, str],
    quantities: Callable[[], Collection[str]],
    reading: TableOptions,
) -> Contents:
    """Read each sheet of a file that holds answers. `meanings` maps headings to what they hold."""
    named = {plain(heading) for heading in meanings if len(heading) > 2}
    tables = read_tables(
        path, lambda cell: is_answer_heading(cell, labels) or plain(cell) in named, reading
    )
    contents, left_out = Contents(), []
    for written in tables:
        given = {}
        for heading, meaning in meanings.items():
            with suppress(InputError):  # it may be a heading of another sheet or file
                given[written.column(heading, "column")] = meaning
                contents.named.add(heading)
        table, passed = flattened(written, labels, reading.notify)
        columns = find_columns(table, labels, dict.fromkeys(passed, IGNORE) | given, quantities)
        if error := why_unusable(table, columns, labels):
            left_out.append((table, error, bool(columns.boxes) or columns.is_long))
            continue
        _read_table(table, columns, labels, contents, reading.notify)
    for _, error, has_answers in left_out:
        if has_answers:
            hint = f" To read one sheet only, use {option('sheet')}." if tables[1:] else ""
            raise InputError(f"{error}{hint}")
    if len(left_out) == len(tables):
        raise max(left_out, key=lambda each: len(each[0].header.cells))[1]
    if not (contents.submissions or contents.doubts or contents.skipped):
        raise InputError(f"{path} has a header but no rows. Check that it is the filled-in file.")
    for table, _, _ in left_out:
        reading.notify(f"{table.source} was left out: it has no columns of answers.")
    return contents


def _read_table(
    table: Table,
    columns: Columns,
    labels: Labels,
    contents: Contents,
    notify: Callable[[str], None],
) -> None:
    identity = identifier(columns)

    def doubt(row: Row, reason: str, marked: bool = False) -> None:
        reason = reason[0].upper() + reason[1:] + ("" if marked else " Not marked.")
        contents.doubts.append(Doubt(identity(row), table.source, row.number, reason, marked))

    spilled, rows = spilled_rows(table), []
    for row in table.rows:
        if row.number in spilled:
            doubt(row, spill_message(table))
        elif row.cells == table.header.cells or _is_remark(row, identity):
            notify(f"{table.source}, row {row.number} was left out: it is not a student's.")
            contents.skipped += 1
        else:
            rows.append(row)
    if spilled and not rows:
        raise table.error(next(r for r in table.rows if r.number in spilled), spill_message(table))
    for row, reason in _ragged(table, rows):
        doubt(row, reason, marked=True)
    if columns.is_long:
        found = long_submissions(table, rows, columns, labels, doubt, notify)
        if rows and 2 * sum(submission.row_count for submission in found) < len(rows):
            raise InputError(
                f"{table.source}: most rows name no part of this exam, so they seem to belong to "
                f"another exam. In row {contents.doubts[-1].row}: {contents.doubts[-1].reason}"
            )
        contents.submissions += found
    else:
        contents.submissions += wide_submissions(table, rows, columns)
    if columns.unused:
        names = [table.header.cell(i)[:40] or column_letter(i) for i in sorted(columns.unused)]
        notify(f"{table.source}: columns not used: {', '.join(map(repr, names))}.")


def _is_remark(row: Row, identity: Callable[[Row], Identity]) -> bool:
    return is_not_a_person(row) and not identity(row).code


def _ragged(table: Table, rows: Sequence[Row]) -> Iterator[tuple[Row, str]]:
    """Yield the rows that can be marked, though their length is odd."""
    width = len(table.header.cells)
    whole = sum(len(row.cells) >= width for row in rows)
    for row in rows if width else ():
        if any(row.cells[width:]):
            stray = next(filter(None, row.cells[width:]))
            yield row, f"{stray[:40]!r} stands under no heading, and was not marked."
        elif table.separator and len(row.cells) < width and 2 * whole > len(rows):
            yield (
                row,
                (
                    f"the row has {len(row.cells)} cells where the others have {width}. Its last "
                    "parts were taken as blank: check that no cell is missing earlier."
                ),
            )
