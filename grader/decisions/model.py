"""The kinds of decision. Each records what it was about, and lapses when that changes.

Their fields are stored under these names, so a change here is a change of `database.FORMAT`.
"""

import json
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from typing import TypeVar


@dataclass(frozen=True)
class AnswerFile:
    """A file of answers that was dropped in, or the table that the scans make."""

    name: str
    path: str = ""  # within instructor/; empty once it is removed
    # By id, the code of the sheet that each of its students held, so that answers are never marked
    # against a sheet that was generated after them.
    codes: Mapping[str, str] = field(default_factory=dict)

    @property
    def subject(self) -> Hashable:
        return self.name


@dataclass(frozen=True)
class ColumnMeanings:
    file: str
    sheet: str  # of a workbook
    header: str  # a digest
    meanings: Mapping[str, str]  # by the column's letter

    @property
    def subject(self) -> Hashable:
        return self.file, self.sheet


@dataclass(frozen=True)
class RowOwner:
    file: str
    row: str  # a digest of all that it holds, since its number changes with the next download
    who: str  # as the row gives it
    matched: str  # the student whom it fitted when this was decided, if any
    student: str  # empty to leave the row out
    held: str = ""  # the code of that student's own sheet
    code: str = ""  # of the sheet that the row answers, if it is another
    version: str = ""  # in place of any that the row gives
    preferred: int = 0  # to the student's rows with a lower number

    @property
    def subject(self) -> Hashable:
        return self.file, self.row


@dataclass(frozen=True)
class AcceptedNote:
    """A row of the review list that is about no one answer, and that a person has looked at."""

    note: str  # a digest of it, and of the student's answers

    @property
    def subject(self) -> Hashable:
        return self.note


@dataclass(frozen=True)
class AnswerDecision:
    """With nothing after `given`, this hands the answer back to the automatic marking."""

    student: str
    part: str
    code: str  # of the sheet that was answered
    problem: str  # changes with the sheet's version, and when the question is corrected
    given: str
    reading: str | None = None  # what the marker says that it means
    number: str = ""  # the same in the sheet's unit, as text for Fraction, if it is a number
    credit: str = ""  # as text for Fraction
    comment: str = ""  # for the student
    accepted: str = ""  # the doubt that the marker saw, and let the mark stand

    @property
    def subject(self) -> Hashable:
        return self.student, self.part

    @property
    def is_empty(self) -> bool:
        return self.reading is None and not (self.credit or self.accepted)


@dataclass(frozen=True)
class RuleChange:
    question: int  # from 1
    rule: str  # a rule of `Marking`, "points" or "drop"
    value: str  # as text for Fraction; empty to go back to the exam's own
    was: str  # the exam's own, when this was decided
    problem: str  # the question's fingerprint

    @property
    def subject(self) -> Hashable:
        return self.question, self.rule


Decision = AnswerFile | ColumnMeanings | RowOwner | AcceptedNote | AnswerDecision | RuleChange
OneKind = TypeVar(
    "OneKind", AnswerFile, ColumnMeanings, RowOwner, AcceptedNote, AnswerDecision, RuleChange
)


class Decisions:
    """Those in force: on each subject the latest, in the order that the subjects first came up."""

    def __init__(self, decisions: Iterable[Decision] = ()) -> None:
        self._latest: dict[type, dict[Hashable, Decision]] = {}
        for decision in decisions:
            self._latest.setdefault(type(decision), {})[decision.subject] = decision

    def __bool__(self) -> bool:
        return bool(self._latest)

    def of(self, kind: type[OneKind]) -> list[OneKind]:
        return [each for each in self._latest.get(kind, {}).values() if isinstance(each, kind)]

    def on(self, kind: type[OneKind], subject: Hashable) -> OneKind | None:
        found = self._latest.get(kind, {}).get(subject)
        return found if isinstance(found, kind) else None

    def then(self, later: Iterable[Decision]) -> "Decisions":
        return Decisions([*(d for kind in self._latest.values() for d in kind.values()), *later])


def digest(*content: object) -> str:
    return sha256(json.dumps(content).encode()).hexdigest()[:20]
