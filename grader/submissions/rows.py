"""Reading the rows of a wide or a long table into what each student handed in."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from ...generator.exam import Variant
from ...generator.problem import Part
from ..answers.other_units import size_in, split_unit
from ..results import Answer
from ..tables.cells import DateCell, NumberCell
from ..tables.table import Row, Table
from .columns.cells import DOUBT_MARK, in_units_of, is_filled, is_sense, is_ticked
from .columns.found import AnswerColumns, Columns
from .columns.headings import stated_unit
from .labels import Labels, Named, Target, quantity_key, split_question
from .matching import Identity, Match

Answers = dict[Target, Answer]

DATE_MARK = "date: "  # before an answer that a spreadsheet turned into a date

_UNIT = re.compile(r"(?i)(?<![a-z])([km]?nm?|lbf?s?|kips?|k|tons?|(kilo)?newtons?)\b")
_NO_SENSE = frozenset(("", "0", "+", "-", "–", "—", "--", "n/a", "na", "n.a."))
_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


_NOBODY = Identity((), "", "")


@dataclass(slots=True, eq=False)
class Submission:
    """A row of a wide table, or one student's rows of a long one."""

    identity: Identity
    source: str
    row: int
    time: str
    answers: Answers  # "" for a blank; zero is an answer, though false
    rows: dict[Target, int] = field(default_factory=dict)  # long tables only
    units: Mapping[Target, str] = field(default_factory=dict)  # that headings state
    answered: int | None = None  # the sheet, where the row says which
    decided: Match | None = None  # whose it is, where the marker has said
    preferred: int = 0  # by the marker, to the same student's rows with a lower number
    online: bool = False  # saved on the students' site; its row is its last revision

    @property
    def row_count(self) -> int:
        return len(self.rows) or 1

    @property
    def is_empty(self) -> bool:
        return all(answer == "" for answer in self.answers.values())

    def has(self, key: Target) -> bool:
        return self.answers.get(key, "") != ""

    def row_of(self, key: Target) -> int:
        return self.rows.get(key, self.row)


def wide_submissions(table: Table, rows: Sequence[Row], columns: Columns) -> Iterator[Submission]:
    identity, source, time = columns.identity, table.source, columns.roles.get("time")
    signed = _dash_is_minus(table, columns.boxes.values())
    units = {key: unit for key, box in columns.boxes.items() if (unit := _stated_unit(table, box))}
    # Most answers are one cell of a text file, and a large class has a million of them.
    plain = {
        key: box.value
        for key, box in columns.boxes.items()
        if box.value is not None and box == AnswerColumns(box.value) and table.separator
    }
    others = {key: box for key, box in columns.boxes.items() if key not in plain}
    width = table.width
    for row in rows:
        cells = row.cells + [""] * (width - len(row.cells))
        answers: Answers = {key: cells[column] for key, column in plain.items()}
        answers |= {key: _answer(row, box, signed) for key, box in others.items()}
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
    identity, roles, source = columns.identity, columns.roles, table.source
    value = None if roles["answer"] in columns.sides else roles["answer"]
    box = AnswerColumns(value, roles.get("sense"), roles.get("unit"), columns.sides)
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


def _long_key(question: str, part: str, quantity: str, *, labels: Labels) -> Target | None:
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
    return stated_unit(table.header.cell(min(box.sides) if box.value is None else box.value))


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
    if type(value) is str and box.sense is box.unit is None and not box.sides:
        return value
    sense, unit = row.cell(box.sense), row.cell(box.unit)
    if box.sides:
        value, side = _sided(row, box)
        sense = side if sense.lower() in _NO_SENSE else f"{side} {sense}".strip()
    if any(cell.startswith(DOUBT_MARK) for cell in (sense, unit)):
        return " ".join(filter(None, (DOUBT_MARK + value.lstrip(DOUBT_MARK), unit, sense)))
    if isinstance(value, DateCell):
        # As it stands, 2026-03-04 would pass for a subtraction.
        return f"{DATE_MARK}{value}"
    if isinstance(value, NumberCell) and _GROUPED.fullmatch(value):
        value += "0"  # or 1.234 could be taken for a grouped 1234
    if not value:
        return str(sense) if sense == "0" or sense.lower() not in _NO_SENSE else ""
    value = _with_unit(value, unit if is_filled(unit) else "")
    if sense.lower() not in _NO_SENSE and not value.lower().endswith(f" {sense.lower()}"):
        return f"{value} {sense}"
    return (
        f"-{value}" if signed and sense in ("-", "–") and value[0] in ".0123456789" else str(value)
    )


def _sided(row: Row, box: AnswerColumns) -> tuple[str, str]:
    """Return the size and the sense where each sense has a column. Both together cannot be read."""
    cells = [(row.cell(at), side) for at, side in box.sides.items() if is_filled(row.cell(at))]
    if box.value is not None:
        # What is neither a tick nor a sense stays as it is, so that the answer goes to review.
        ticked = (
            side if is_ticked(cell) else cell
            for cell, side in cells
            if is_ticked(cell) is not False
        )
        return row.cell(box.value), " ".join(ticked)
    cells = [each for each in cells if not re.fullmatch(r"0+([.,]0*)?", each[0])] or cells[:1]
    if cells[1:]:
        return " or ".join(map(" ".join, cells)), ""
    size, side = cells[0] if cells else ("", "")
    # Under a lone heading such as "1b compression", a sense that the student wrote stands.
    return size, "" if len(box.sides) == 1 and any(map(is_sense, size.split())) else side


def _is_another_unit(words: str, part: Part) -> bool:
    if words in (part.quantity, "#", "k", "K") or not part.unit:
        return False
    size = size_in if part.kind == "value" else in_units_of
    return size(words, part.unit) not in (None, 1)


def place_quantities(submission: Submission, variant: Variant) -> Iterator[tuple[int, str]]:
    """Apply the headings' units, and move answers given by quantity to their parts.

    Yield the row of each answer that has no place, and the reason.
    """
    parts = {
        (q, p): part for q, each in enumerate(variant.problems) for p, part in enumerate(each.parts)
    }
    for key in sorted(submission.answers, key=lambda key: isinstance(key, Named)):
        slots = [s for s in parts if key.fits(s, parts[s])] if isinstance(key, Named) else [key]
        unit = submission.units.get(key)
        if unit and any(_is_another_unit(unit, parts[slot]) for slot in slots):
            typed = str(submission.answers[key])
            if not any(
                parts[s].kind == "value" and split_unit(typed, parts[s].unit) for s in slots
            ):
                submission.answers[key] = _with_unit(typed, unit)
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
