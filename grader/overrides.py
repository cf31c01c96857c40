"""A marker's own decisions: other rules, dropped questions, and credit set by hand."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from ..common.errors import InputError, option
from ..common.files.inputs import InputFile
from ..common.translation import tr
from ..generator.exam import Exam, Question
from ..generator.rules import read_rules
from .results import Result
from .submissions.labels import Labels, PartIndex, split_question
from .submissions.matching import Register
from .tables.delimited import spill_message, spilled_rows
from .tables.people import field_of, is_not_a_person, person_columns
from .tables.reading import TableOptions, read_tables
from .tables.table import Row, Table, plain

EVERYONE = "*"

_HEADINGS = {name: name for name in ("part", "question", "credit", "note")}
_HEADINGS |= {"notes": "note", "comment": "note"}


class Override(NamedTuple):
    credit: Fraction
    note: str


Overrides = dict[int, dict[PartIndex, Override]]  # by sheet
Share = Fraction | float | Decimal | str
Credits = Mapping[str, Mapping[str, Share | tuple[Share, str]]]  # by student and part; with a note


def share(given: Share) -> Fraction | None:
    """Return the number from 0 to 1 that is given, if it is one. A float is read as it prints.

    >>> [str(share(text)) for text in ("0.5", "0,5", "50 %", "1/2", 0.1, "2")]
    ['1/2', '1/2', '1/2', '1/2', '1/10', 'None']
    """
    text = unicodedata.normalize("NFKC", str(given)).replace(",", ".").replace("⁄", "/").strip()
    number = r"\d{1,9}/[1-9]\d{0,8}|(?:\d{1,9}\.?\d{0,20}|\.\d{1,20})(?:[eE][-+]?\d\d?)?"
    if not (found := re.fullmatch(rf"({number}) ?(%?)", text)):
        return None
    value = Fraction(found[1]) / (100 if found[2] else 1)
    return value if value <= 1 else None


def with_rules(
    exam: Exam, file: Path | None, rules: Mapping[str, Fraction], dropped: Collection[int]
) -> Exam:
    """Return `exam` under an edited exam file's rules, then `rules`, less the `dropped` questions.

    `rules` has fields of `Marking`, and `dropped` counts from 1.
    """
    questions = list(exam.questions) if file is None else _edited(exam.questions, file)
    # A tolerance for the whole exam takes the place of every answer's own.
    changes: dict[str, Any] = {**rules, "tolerances": ()} if "tolerance" in rules else {**rules}
    questions = [replace(each, marking=replace(each.marking, **changes)) for each in questions]
    for marking in (question.marking for question in questions if "near_tolerance" in rules):
        if rules["near_tolerance"] <= marking.tolerance:
            raise InputError(
                f"{option('near_tolerance')} is no wider than the tolerance, "
                f"{float(marking.tolerance):g}. Make it larger."
            )
    for number in dropped:
        if type(number) is not int or not 1 <= number <= len(questions):
            raise InputError(
                f"{option('drop')} {number!r}: give a question from 1 to {len(questions)}."
            )
        questions[number - 1] = replace(questions[number - 1], points=Fraction(0))
    if dropped and not any(question.points for question in questions):
        raise InputError(f"{option('drop')} leaves no question with points. Keep at least one.")
    return replace(exam, questions=tuple(questions))


def _edited(questions: Sequence[Question], file: Path) -> list[Question]:
    rules = read_rules(file)
    if len(rules) != len(questions):
        raise InputError(
            f"{file} has {len(rules)} questions, but the exam has {len(questions)}. Keep every "
            "[[questions]] table in its place; to drop one, set its points = 0."
        )
    edited = []
    for number, (question, (points, marking)) in enumerate(zip(questions, rules, strict=True), 1):
        if {len(marking.weights), len(marking.tolerances)} - {0, question.parts}:
            raise InputError(
                f"{file}, questions[{number}]: the question was issued with {question.parts} "
                "parts. List points, or answers, for just those."
            )
        if points is None:
            points, marking = question.points, replace(marking, weights=question.marking.weights)
        edited.append(replace(question, points=points, marking=marking))
    return edited


def read_overrides(
    source: InputFile | Credits, exam: Exam, sheets: Collection[int], reading: TableOptions
) -> Overrides:
    """Read rows of student, part, credit and note. `sheets` are those that have answers."""
    register, labels = Register(exam.sheets), Labels(exam.questions)
    given: dict[tuple[int | None, PartIndex], tuple[Override, int]] = {}
    for table in _tables(source, reading):
        for row, cells in _decisions(table, reading):
            sheet = _sheet(table, row, cells["student"], register, sheets)
            if (credit := share(cells["credit"])) is None:
                raise table.error(
                    row,
                    f"the credit {cells['credit'][:40]!r} is not a share of the part's points. "
                    "Write one from 0 to 1, such as 0.5 or 50%.",
                )
            override = Override(credit, cells["note"])
            for slot in _slots(table, row, cells["question"], cells["part"], labels):
                earlier, number = given.setdefault((sheet, slot), (override, row.number))
                if earlier.credit != credit:
                    raise table.error(
                        row, f"row {number} gives another credit. Delete one of them."
                    )
    overrides: Overrides = {}
    # A student's own row beats one for everyone.
    for sheet, slot in sorted(given, key=lambda key: key[0] is not None):
        for each in sheets if sheet is None else [sheet]:
            overrides.setdefault(each, {})[slot] = given[sheet, slot][0]
    return overrides


def _tables(source: InputFile | Credits, reading: TableOptions) -> list[Table]:
    if not isinstance(source, Mapping):
        tables = read_tables(source, lambda c: plain(c) in _HEADINGS or bool(field_of(c)), reading)
        return [t for t in tables if "credit" in map(plain, t.header.cells)] or tables[:1]
    rows: list[Row] = []
    for student, parts in source.items():
        if not isinstance(parts, Mapping):
            raise InputError(
                f"overrides, student {student!r:.80}: give credits by part, as in {{'1a': 0.5}}."
            )
        for part, given in parts.items():
            cells = student, part, *(given if isinstance(given, tuple) else [given])
            rows.append(Row(len(rows) + 1, list(map(str, cells))))
    return [Table("overrides", "", (), Row(0, ["student", "part", "credit", "note"]), rows)]


def _decisions(table: Table, reading: TableOptions) -> Iterator[tuple[Row, dict[str, str]]]:
    people = person_columns(table.header.cells)
    columns = {_HEADINGS.get(plain(heading)): i for i, heading in enumerate(table.header.cells)}
    who = [
        column
        for field in ("id", "bare_id", "student", "login", "email", "variant")
        for column in people.get(field, [])
    ]
    if not (who and "credit" in columns and columns.keys() & {"part", "question"}):
        raise InputError(
            f"{table.source}: its columns are {table.headings()}. An overrides file needs the "
            "header student,part,credit,note."
        )
    spilled, undecided = spilled_rows(table), 0
    for row in table.rows:
        if row.number in spilled:
            raise table.error(row, spill_message(table))
        cells = {name: row.cell(columns.get(name)) for name in _HEADINGS.values()}
        cells["student"] = next(filter(None, map(row.cell, who)), "")
        if cells["credit"] and not is_not_a_person(row):
            yield row, cells
        else:
            undecided += 1
    if undecided:
        reading.notify(f"{table.source}: rows that give no credit change nothing ({undecided}).")


def _sheet(
    table: Table, row: Row, student: str, register: Register, sheets: Collection[int]
) -> int | None:
    if student == EVERYONE:
        return None
    if (sheet := register.find_sheet(student)) is None:
        raise table.error(
            row,
            f"there is no student {student[:80]!r}. Give an id from marks.csv, an email, a variant "
            f"code, or {EVERYONE} for everyone.",
        )
    if sheet not in sheets:
        raise table.error(
            row, f"no answers of {student} were marked. Add or correct their row of answers first."
        )
    return sheet


def _slots(table: Table, row: Row, question: str, part: str, labels: Labels) -> list[PartIndex]:
    written = part if split_question(part)[0] is not None else question + part
    number, rest = split_question(written)
    if number is not None and not rest and number < len(labels.parts):
        return [(number, index) for index in range(labels.parts[number])]
    if found := labels.find(written):
        return [found[0]]
    raise table.error(
        row, f"there is no part {written[:40]!r}. Give one of {labels}, or a question's number."
    )


def overridden(result: Result, overrides: Mapping[PartIndex, Override]) -> Result:
    """Return `result` with the marker's credits. A person has looked, so those leave the review."""
    marks = [list(question) for question in result.marks]
    for (question, part), (credit, note) in overrides.items():
        reason = tr("Credit set by the marker.")
        reason = tr("Credit set by the marker: {note}", note=note) if note else reason
        marks[question][part] = marks[question][part]._replace(
            credit=credit, reason=reason, review=""
        )
    return replace(result, marks=tuple(map(tuple, marks)))
