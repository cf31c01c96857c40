"""Reading one source of answers: a file, or those that a program holds already."""

from collections.abc import Callable, Mapping, Set
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache
from numbers import Integral, Real
from typing import NamedTuple, Protocol

from ...common.errors import InputError, option
from ...common.files.inputs import InputFile
from ..results import Answer, Prose
from ..tables.delimited import spill_message, spilled_rows
from ..tables.people import is_not_a_person
from ..tables.reading import TableOptions, read_tables
from ..tables.table import Row, Table, column_letter, plain
from .columns.cells import KnownCells
from .columns.found import Columns
from .columns.headings import IGNORE, is_answer_heading
from .columns.layout import find_columns
from .columns.reports import flattened, under_its_header
from .labels import Labels
from .matching import Identity, match
from .rows import Submission, long_submissions, wide_submissions

GivenAnswer = Answer | float | Decimal | Set[str] | None
ByStudent = Mapping[str, Mapping[str, GivenAnswer]]

_VARIANT = "variant"  # among the labels, for the code of the sheet that was answered
_VERSION = "version"
_MAX_EXPONENT = 400  # past any float; a Fraction of 1e999999999 would take minutes to make


@dataclass(frozen=True, eq=False)
class KnownAnswers:
    name: str  # stands for a file's name in messages, as a student's place stands for a row
    by_student: ByStudent

    def __str__(self) -> str:
        return self.name


class Doubt(NamedTuple):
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


class ColumnAdviser(Protocol):
    """Says what the marker has decided of a table's columns, and hears what was made of them."""

    def meanings(self, table: Table) -> Mapping[int, str]: ...
    def found(self, table: Table, columns: Columns) -> None: ...


def read_answers(
    path: InputFile,
    known: KnownCells,
    meanings: Mapping[str, str],
    reading: TableOptions,
    adviser: ColumnAdviser | None = None,
) -> Contents:
    """Read each sheet of a file that holds answers. `meanings` maps headings to what they hold."""
    named = {plain(heading) for heading in meanings if len(heading) > 2}
    tables = read_tables(
        path, lambda cell: is_answer_heading(cell, known.labels) or plain(cell) in named, reading
    )
    contents, sheets = Contents(), []
    for written in (under_its_header(table, known) for table in tables):
        given = dict(adviser.meanings(written)) if adviser else {}
        for heading, meaning in meanings.items():
            with suppress(InputError):  # it may be a heading of another sheet or file
                given[written.column(heading, "column")] = meaning
                contents.named.add(heading)
        table, passed = flattened(written, known, given, reading.notify)
        sheets.append((table, find_columns(table, known, dict.fromkeys(passed, IGNORE) | given)))
        if adviser:
            adviser.found(*sheets[-1])
    faults = [(table, each.fault) for table, each in sheets if each.fault]
    for _, each in sheets:
        if (each.boxes or each.is_long) and not (each.guessed or each.ids) and each.code is None:
            hint = f" To read one sheet only, use {option('sheet')}." if tables[1:] else ""
            raise InputError(f"{each.fault}{hint}")
    if len(faults) == len(tables):
        raise max(faults, key=lambda each: len(each[0].header.cells))[1]
    for table, columns in sheets:
        if columns.fault or _repeats_others(table, columns, sheets, known):
            reading.notify(f"{table.source} was left out: it has no columns of answers.")
        else:
            _read_table(table, columns, known.labels, contents, reading.notify)
    if not (contents.submissions or contents.doubts or contents.skipped):
        raise InputError(f"{path} has a header but no rows. Check that it is the filled-in file.")
    return contents


def _repeats_others(
    table: Table, columns: Columns, sheets: list[tuple[Table, Columns]], known: KnownCells
) -> bool:
    """A sheet that names no part must not replace the answers on one that does."""

    def students(table: Table, columns: Columns) -> set[int | None]:
        return {match(columns.identity(row), known.register, "id").sheet for row in table.rows}

    headed = [(other, each) for other, each in sheets if not (each.guessed or each.fault)]
    return columns.guessed and any(
        students(table, columns) & students(*each) - {None} for each in headed
    )


def _read_table(
    table: Table,
    columns: Columns,
    labels: Labels,
    contents: Contents,
    notify: Callable[[str], None],
) -> None:
    identity = columns.identity

    def doubt(row: Row, reason: str, marked: bool = False) -> None:
        reason = reason[0].upper() + reason[1:] + ("" if marked else " Not marked.")
        contents.doubts.append(Doubt(identity(row), table.source, row.number, reason, marked))

    spilled, rows = spilled_rows(table), []
    for row in table.rows:
        if row.number in spilled:
            doubt(row, spill_message(table))
        elif row.cells == table.header.cells or (is_not_a_person(row) and not identity(row).code):
            notify(f"{table.source}, row {row.number} was left out: it is not a student's.")
            contents.skipped += 1
        else:
            rows.append(row)
    if spilled and not rows:
        raise table.error(next(r for r in table.rows if r.number in spilled), spill_message(table))
    width = table.width
    mostly_whole = table.separator and 2 * sum(len(row.cells) >= width for row in rows) > len(rows)
    for row in rows:  # those of an odd length can still be marked
        if stray := next(filter(None, row.cells[width:]), ""):
            doubt(row, f"{stray[:40]!r} stands under no heading, and was not marked.", marked=True)
        elif len(row.cells) < width and mostly_whole:
            reason = (
                f"the row has {len(row.cells)} cells where the others have {width}. Its last "
                "parts were taken as blank: check that no cell is missing earlier."
            )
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
    for reason, applies in columns.doubts:
        affected = [row for row in rows if applies(row)]
        # In a long table, once for each student.
        for row in (
            {identity(row): row for row in affected[::-1]}.values() if columns.is_long else affected
        ):
            doubt(row, reason, marked=True)
    for note in columns.notes:
        notify(f"{table.source}: {note}.")
    if columns.unused:
        names = [each.heading[:40] or column_letter(each.index) for each in columns.unused]
        notify(f"{table.source}: columns not used: {', '.join(map(repr, names))}.")


def read_known(known: KnownAnswers, labels: Labels) -> Contents:
    """Return a submission for each student, and a doubt for each answer that has no place."""
    contents, find = Contents(), cache(labels.find)
    for row, (student, answers) in enumerate(known.by_student.items(), 1):
        place = f"{known}, student {student!r:.80}"
        if not isinstance(answers, Mapping):
            raise InputError(f"{place}: give the answers by label, as in {{'1a': '34.6 T'}}.")
        ids = () if student is None else tuple(filter(None, [str(student).strip()]))
        who = Identity(ids, str(answers.get(_VARIANT) or ""), "", str(answers.get(_VERSION) or ""))
        submission = Submission(who, known.name, row, "", {})
        for label in (label for label in answers if label not in (_VARIANT, _VERSION)):
            answer = _as_answer(answers[label], f"{place}, part {label!r:.40}")
            slot, rest = find(str(label)) or (None, "")
            if slot is None or rest:
                fault = f"is no part of this exam, whose parts are {labels}"
            elif slot in submission.answers:
                fault = "names a part that is answered already"
            else:
                submission.answers[slot] = answer
                continue
            reason = f"{label!r:.40} {fault}. Its answer, {answers[label]!r:.40}, was not marked."
            contents.doubts.append(Doubt(who, known.name, row, reason, marked=True))
        contents.submissions.append(submission)
    if not contents.submissions:
        raise InputError(f"{known} has no students. Give each one's answers under their id.")
    if contents.doubts and not any(each.answers for each in contents.submissions):
        raise InputError(f"{known}: no label fits this exam. {contents.doubts[0].reason}")
    return contents


def _as_answer(value: object, place: str) -> Answer:
    """A float stands for the decimal that it prints as. Infinity and NaN go on as text, to review.

    >>> _as_answer(0.1, ""), _as_answer(float("nan"), ""), _as_answer({"AB"}, "")
    (Fraction(1, 10), 'nan', frozenset({'AB'}))
    """
    if isinstance(value, Prose):
        return value
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, Set) and all(isinstance(ticked, str) for ticked in value):
        return frozenset(value)
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        number = Decimal(int(value) if isinstance(value, Integral) else str(value))
        is_usable = number.is_finite() and abs(number.adjusted()) < _MAX_EXPONENT
        return Fraction(number) if is_usable else f"{number:.6e}".lower()
    raise InputError(
        f"{place}: {value!r:.40} is no answer. Give text, a number, or a set of the options ticked."
    )
