"""Reading the rows of a wide or a long table into what each student handed in."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ..tables.cells import DateCell, NumberCell
from ..tables.table import Row, Table
from .columns import Box, Columns
from .labels import Labels, Named, Slot, quantity_key, split_question

DATE_MARK = "date: "  # before an answer that a spreadsheet turned into a date

_UNIT = re.compile(r"(?i)(?<![a-z])([km]?nm?|lbf?s?|kips?|k|tons?|(kilo)?newtons?)\b")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


class Identity(NamedTuple):
    """What a row says about whose it is."""

    ids: tuple[str, ...]  # ids, logins and emails, the best first
    code: str
    name: str

    def __str__(self) -> str:
        return self.ids[0] if self.ids else self.code or self.name


@dataclass(slots=True)
class Submission:
    """A row of a wide table, or one student's rows of a long one."""

    identity: Identity
    source: str
    row: int
    time: str
    answers: dict[Slot | Named, str]
    rows: dict[Slot | Named, int] = field(default_factory=dict)  # long tables only

    @property
    def row_count(self) -> int:
        return len(self.rows) or 1

    def row_of(self, key: Slot | Named) -> int:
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
    width = max(box.value for box in columns.boxes.values()) + 1
    simple = {key: box.value for key, box in columns.boxes.items() if box == Box(box.value)}
    simple = simple if table.separator else {}
    others = {key: box for key, box in columns.boxes.items() if key not in simple}
    for row in rows:
        cells = row.cells + [""] * (width - len(row.cells))
        answers = {key: cells[column] for key, column in simple.items()}
        for key, box in others.items():
            answers[key] = _answer(row, box)
        yield Submission(identity(row), source, row.number, row.cell(time), answers)


def long_submissions(
    table: Table,
    rows: Sequence[Row],
    columns: Columns,
    labels: Labels,
    set_aside: Callable[[Row, str], None],
) -> list[Submission]:
    """Gather each student's rows. A part that comes again starts a new submission."""
    identity, roles, source = identifier(columns), columns.roles, table.source
    box = Box(roles["answer"], roles.get("sense"), roles.get("unit"))
    naming = [roles.get(role) for role in ("question", "part", "quantity")]
    key_of = cache(lambda *cells: _long_key(*cells, labels=labels))
    latest: dict[Identity, Submission] = {}
    submissions = []
    for row in rows:
        cells = [row.cell(column) for column in naming]
        if (key := key_of(*cells)) is None:
            written = " ".join(filter(None, cells))[:40]
            set_aside(row, f"{written!r} is no part of this exam, whose parts are {labels}.")
            continue
        who = identity(row)
        submission = latest.get(who)
        if submission is None or key in submission.answers:
            submission = Submission(who, source, row.number, row.cell(roles.get("time")), {})
            latest[who] = submission
            submissions.append(submission)
        submission.answers[key], submission.rows[key] = _answer(row, box), row.number
    return submissions


def _long_key(question: str, part: str, quantity: str, *, labels: Labels) -> Slot | Named | None:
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


def _answer(row: Row, box: Box) -> str:
    """Return a value, its unit and its sense as a student would write them together."""
    value, sense = row.cell(box.value), row.cell(box.sense)
    unit = row.cell(box.unit) or box.stated_unit
    if isinstance(value, DateCell):
        # As it stands, 2026-03-04 would pass for a subtraction.
        return f"{DATE_MARK}{value}"
    if isinstance(value, NumberCell) and _GROUPED.fullmatch(value):
        value += "0"  # or 1.234 could be taken for a grouped 1234
    if not value:
        return str(sense)
    if unit and unit not in value and re.search(r"\d", value) and not _UNIT.search(value):
        value = f"{value} {unit}"
    if sense and sense not in ("0", "-", "+") and not value.lower().endswith(f" {sense.lower()}"):
        return f"{value} {sense}"
    return f"-{value}" if sense == "-" and value[0].isdigit() else str(value)


def by_part(
    submission: Submission,
    keys: Mapping[Slot, str],
    remark: Callable[[Submission, Named, str], None],
) -> None:
    """Move answers given by quantity to their parts. `keys` has each part's `quantity_key`."""
    for named in [key for key in submission.answers if isinstance(key, Named)]:
        text = submission.answers.pop(named)
        slots = [
            slot
            for slot, key in keys.items()
            if key == named.key and named.question in (None, slot[0])
        ]
        if len(slots) == 1 and not submission.answers.get(slots[0]):
            submission.answers[slots[0]] = text
            if submission.rows:
                submission.rows[slots[0]] = submission.rows.pop(named)
        elif text:
            if len(slots) > 1:
                fault = "several questions ask for it. Add a question column, or head it as Q1 AB"
            else:
                fault = "that part is answered already" if slots else "this variant does not ask it"
            remark(submission, named, f"{text[:40]!r} for {named.key.upper()} is unused: {fault}.")
