"""Reading the rows of a wide or a long table into what each student handed in."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ...common.units import NEWTONS
from ...generator.exam import Variant
from ...generator.problem import Part
from ..results import Answer
from ..tables.cells import DateCell, NumberCell
from ..tables.table import Row, Table
from .columns import AnswerColumns, Columns
from .labels import Labels, Named, PartIndex, quantity_key, split_question, written_label

Answers = dict[PartIndex | Named, Answer]

DATE_MARK = "date: "  # before an answer that a spreadsheet turned into a date

_UNIT = re.compile(r"(?i)(?<![a-z])([km]?nm?|lbf?s?|kips?|k|tons?|(kilo)?newtons?)\b")
_STATED_UNIT = re.compile(r"[(\[](?:in )?(\w+)[)\]]\W*$")  # in a heading, as in "1a (N)"
_NO_SENSE = frozenset(("", "0", "+", "-", "–", "—", "--", "n/a", "na", "n.a."))
_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


class Identity(NamedTuple):
    """What a row says about whose it is."""

    ids: tuple[str, ...]  # ids, logins and emails, the best first
    code: str
    name: str

    def __str__(self) -> str:
        return self.ids[0] if self.ids else self.code or self.name


_NOBODY = Identity((), "", "")


@dataclass(slots=True, eq=False)
class Submission:
    """A row of a wide table, or one student's rows of a long one."""

    identity: Identity
    source: str
    row: int
    time: str
    answers: Answers  # "" for a blank; zero is an answer, though false
    rows: dict[PartIndex | Named, int] = field(default_factory=dict)  # long tables only
    units: Mapping[PartIndex | Named, str] = field(default_factory=dict)  # that headings state
    answered: int | None = None  # the sheet, where the row says which

    @property
    def row_count(self) -> int:
        return len(self.rows) or 1

    @property
    def is_empty(self) -> bool:
        return all(answer == "" for answer in self.answers.values())

    def has(self, key: PartIndex | Named) -> bool:
        return self.answers.get(key, "") != ""

    def row_of(self, key: PartIndex | Named) -> int:
        return self.rows.get(key, self.row)


def identifier(columns: Columns) -> Callable[[Row], Identity]:
    """Return a function that tells whose a row says it is."""
    people = columns.people
    # A column headed Student is only for want of a better one, since it often holds names.
    fields = [people.get(name, []) for name in ("id", "bare_id", "login", "email")]
    ids = [column for found in fields for column in found] or people.get("student", [])
    code = people.get("variant", [None])[0]
    names = people.get("first", [])[:1] + people.get("last", [])[:1]
    names = names or (people.get("name") or people.get("student", []))[-1:]

    def identity(row: Row) -> Identity:
        given = [cell for column in ids if (cell := row.cell(column)) and cell != "anonymous"]
        return Identity(tuple(given), row.cell(code), " ".join(map(row.cell, names)).strip())

    return identity


def wide_submissions(table: Table, rows: Sequence[Row], columns: Columns) -> Iterator[Submission]:
    identity, source, time = identifier(columns), table.source, columns.roles.get("time")
    signed = _dash_is_minus(table, columns.boxes.values())
    units = {key: unit for key, box in columns.boxes.items() if (unit := _stated_unit(table, box))}
    for row in rows:
        answers: Answers = {key: _answer(row, box, signed) for key, box in columns.boxes.items()}
        yield Submission(identity(row), source, row.number, row.cell(time), answers, units=units)


def long_submissions(
    table: Table,
    rows: Sequence[Row],
    columns: Columns,
    labels: Labels,
    set_aside: Callable[[Row, str], None],
    notify: Callable[[str], None],
) -> list[Submission]:
    """Gather each student's rows. A part that comes again starts a new submission."""
    identity, roles, source = identifier(columns), columns.roles, table.source
    box = AnswerColumns(roles["answer"], roles.get("sense"), roles.get("unit"))
    naming = [roles.get(role) for role in ("question", "part", "quantity")]
    key_of = cache(lambda *cells: _long_key(*cells, labels=labels))
    latest: dict[Identity, Submission] = {}
    submissions = []
    signed, who, carried = _dash_is_minus(table, [box]), _NOBODY, 0
    for row in rows:
        cells = [row.cell(column) for column in naming]
        key, above, who = key_of(*cells), who, identity(row)
        # Merged cells name a student on their first row only. A repeated part is someone else's.
        if who == _NOBODY != above and above in latest and key not in latest[above].answers:
            who, carried = above, carried + 1
        if key is None:
            written = " ".join(filter(None, cells))[:40]
            set_aside(row, f"{written!r} is no part of this exam, whose parts are {labels}.")
            continue
        submission = latest.get(who)
        if submission is None or key in submission.answers:
            submission = Submission(who, source, row.number, row.cell(roles.get("time")), {})
            latest[who] = submission
            submissions.append(submission)
        submission.answers[key], submission.rows[key] = _answer(row, box, signed), row.number
    if unit := _stated_unit(table, box):
        for submission in submissions:
            submission.units = dict.fromkeys(submission.answers, unit)
    if carried:
        notify(f"{source}: rows that name nobody ({carried}) went to the student named above them.")
    return submissions


def _long_key(
    question: str, part: str, quantity: str, *, labels: Labels
) -> PartIndex | Named | None:
    number, _ = split_question(question)
    if number is not None and re.fullmatch(r"\(?([a-z]|\d\d?)\)?|[A-Z]", part):
        found = labels.find(f"{number + 1}.{part}")
        return found and found[0]
    if found := labels.find(part or ("" if quantity else question)):
        return found[0]
    own_number, name = split_question(quantity or part)
    if own_number is not None and (found := labels.find(quantity)) and len(name) < 2:
        return found[0]
    if not name or (split_question(part)[0] is not None and (quantity or len(name) < 2)):
        return None
    return Named(number if own_number is None else own_number, quantity_key(name))


def _stated_unit(table: Table, box: AnswerColumns) -> str:
    heading = table.header.cell(box.value)
    _, words = written_label(heading) or ("", heading)  # in "Q1 (N)" the N is a part
    stated = _STATED_UNIT.search(words[-40:])
    return stated[1] if stated and stated[1] in NEWTONS else ""


def _dash_is_minus(table: Table, boxes: Iterable[AnswerColumns]) -> bool:
    """Tell what a dash for a sense means. Among T and C it says only that neither applies."""
    columns = [box.sense for box in boxes if box.sense is not None]
    cells = {row.cell(column).lower() for column in columns for row in table.rows}
    worded = any(re.search(r"(?i)t ?/ ?c|tension", table.header.cell(i)) for i in columns)
    return "+" in cells or not (worded or cells - _NO_SENSE)


def _with_unit(value: str, unit: str) -> str:
    bare = unit and re.search(r"\d", value) and not _UNIT.search(value)
    repeated = bare and re.search(rf"(?<![A-Za-z]){re.escape(unit)}(?![A-Za-z])", value)
    return f"{value} {unit}" if bare and not repeated else value


def _answer(row: Row, box: AnswerColumns, signed: bool) -> str:
    """Return a value, its unit and its sense as a student would write them together."""
    value = row.cell(box.value)
    if type(value) is str and box.sense is box.unit is None:
        return value
    sense = row.cell(box.sense)
    if isinstance(value, DateCell):
        # As it stands, 2026-03-04 would pass for a subtraction.
        return f"{DATE_MARK}{value}"
    if isinstance(value, NumberCell) and _GROUPED.fullmatch(value):
        value += "0"  # or 1.234 could be taken for a grouped 1234
    if not value:
        return str(sense) if sense == "0" or sense.lower() not in _NO_SENSE else ""
    value = _with_unit(value, row.cell(box.unit))
    if sense.lower() not in _NO_SENSE and not value.lower().endswith(f" {sense.lower()}"):
        return f"{value} {sense}"
    return (
        f"-{value}" if signed and sense in ("-", "–") and value[0] in ".0123456789" else str(value)
    )


def place_quantities(submission: Submission, variant: Variant) -> Iterator[tuple[int, str]]:
    """Apply the headings' units, and move answers given by quantity to their parts.

    Yield the row of each answer that has no place, and the reason.
    """
    parts = {
        (q, p): part for q, each in enumerate(variant.problems) for p, part in enumerate(each.parts)
    }
    for key in sorted(submission.answers, key=lambda key: isinstance(key, Named)):
        slots = _slots_of(key, parts) if isinstance(key, Named) else [key]
        unit = submission.units.get(key)
        if unit and any(parts[slot].unit in NEWTONS.keys() - {unit} for slot in slots):
            submission.answers[key] = _with_unit(str(submission.answers[key]), unit)
        if not isinstance(key, Named):
            continue
        text = str(submission.answers.pop(key))  # only a table names quantities
        if len(slots) == 1 and not submission.has(slots[0]):
            submission.answers[slots[0]] = text
            if submission.rows:
                submission.rows[slots[0]] = submission.rows.pop(key)
        elif text:
            if len(slots) > 1:
                fault = "several questions ask for it. Add a question column, or head it as Q1 AB"
            else:
                fault = "that part is answered already" if slots else "this variant does not ask it"
            yield submission.row_of(key), f"{text[:40]!r} for {key.key.upper()} is unused: {fault}."


def _slots_of(named: Named, parts: Mapping[PartIndex, Part]) -> list[PartIndex]:
    asked = (slot for slot in parts if named.question in (None, slot[0]))
    return [slot for slot in asked if quantity_key(parts[slot].quantity) == named.key]
