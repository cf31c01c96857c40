"""The review list as a marker goes through it: cases, each of which one decision can settle."""

import re
from collections.abc import Container, Hashable, Iterator, Sequence
from dataclasses import astuple, dataclass

from ...generator.exam import Student
from ...generator.problem import WrittenPart
from ..results import Mark
from ..submissions.columns.cells import DOUBT_MARK
from ..submissions.gathering import Intake, Note
from ..submissions.labels import Labels, PartIndex
from .answers import undecided
from .applying import DecidedMarks, note_digests
from .model import AnswerDecision, digest

# A doubt about how one answer was read: what was typed, any values, and one sentence.
_READING_DOUBT = re.compile(r"“.*”: (?:this can be [^;]*; )?((?:(?!\. ).)*)", re.DOTALL)


@dataclass(frozen=True)
class MarkedAnswer:
    sheet: int
    student: Student
    slot: PartIndex
    mark: Mark
    doubt: str  # that the automatic marking has, whether or not it was accepted
    decision: AnswerDecision  # the one that holds, or else an empty one
    is_lapsed: bool  # an earlier decision no longer holds

    @property
    def is_written(self) -> bool:
        return self.mark.quantity == WrittenPart.quantity

    @property
    def seen(self) -> str:
        """A form sends this back, so that nothing is decided about what its page did not show."""
        return f"{self.sheet} {self.decision.part} {digest(astuple(self.decision), self.doubt)}"


@dataclass(frozen=True)
class ReviewCase:
    """Like answers, or else notes that give the same reason."""

    key: str
    answers: tuple[MarkedAnswer, ...]
    notes: tuple[tuple[str, Note], ...]  # each after its digest

    def __len__(self) -> int:
        return len(self.answers) + len(self.notes)


class MarkedAnswers:
    def __init__(self, intake: Intake, marks: DecidedMarks) -> None:
        self._exam, self._marks = intake.exam, marks
        self._scripts = {script.sheet: script for script in intake.scripts}
        self.students = {each.sheet: each for each in marks.grades.students}
        self.slots = Labels(intake.exam.questions).slots

    def get(self, sheet: int, part: str) -> MarkedAnswer | None:
        standing, slot = self.students.get(sheet), self.slots.get(part)
        if not (standing and standing.result and slot):
            return None
        decided, (question, index) = self._marks.answers, slot
        return MarkedAnswer(
            sheet,
            standing.student,
            slot,
            standing.result.marks[question][index],
            self._marks.automatic[sheet].marks[question][index].review,
            decided.holding.get(sheet, {}).get(slot)
            or undecided(self._exam, self._scripts[sheet], slot),
            slot in decided.lapsed.get(sheet, ()),
        )


def review_cases(
    intake: Intake, marks: DecidedMarks, elsewhere: Container[tuple[str, str]]
) -> list[ReviewCase]:
    """Return the cases about rows, then those about answers, since rows decide what the answers
    are. Written answers are left out, and so are those `elsewhere`, by sheet's code and part."""
    answers, review = MarkedAnswers(intake, marks), marks.grades.review
    sheets = {each.student.id: sheet for sheet, each in answers.students.items()}
    notes: dict[Hashable, list[tuple[str, Note]]] = {}
    alike: dict[Hashable, list[MarkedAnswer]] = {}
    for key, note in zip(note_digests(review, intake), review, strict=True):
        if key:
            # Each row that could not be marked needs an owner of its own.
            notes.setdefault(key if is_unmarked(note) else note.reason, []).append((key, note))
        elif (answer := answers.get(sheets[note.student_id], note.part)) and not (
            answer.is_written or (answer.decision.code, note.part) in elsewhere
        ):
            alike.setdefault(_likeness(answer), []).append(answer)
    return [
        *(ReviewCase(digest(key), (), tuple(each)) for key, each in notes.items()),
        *(ReviewCase(digest(repr(key)), tuple(each), ()) for key, each in alike.items()),
    ]


def is_unmarked(note: Note) -> bool:
    return "Not marked." in note.reason


def _likeness(answer: MarkedAnswer) -> Hashable:
    """Students have different keys, so answers are alike only if they stand alike to their own."""
    mark = answer.mark
    if answer.is_lapsed or answer.decision.reading is not None or mark.given[:1] == DOUBT_MARK:
        return answer.student.id, answer.slot
    if mark.verdict == "unreadable":
        return " ".join(mark.given.casefold().split()), mark.review.rpartition("”")[2]
    found = _READING_DOUBT.fullmatch(mark.review)
    return found[1] if found else mark.review, mark.verdict, mark.credit


def shared_decisions(answers: Sequence[MarkedAnswer]) -> Iterator[str]:
    """Yield what may be decided of all these answers at once, besides letting their marks stand."""
    marks = [each.mark for each in answers]
    same_text = len({" ".join(mark.given.casefold().split()) for mark in marks}) == 1
    # Words such as "see my paper" stand for another value on each student's paper.
    has_number = same_text and re.search(r"\d", marks[0].given)
    # And 1,750 on a sheet in N is not what it is on a sheet in kN.
    same_unit = len({tuple(mark.expected.split()[1:2]) for mark in marks}) == 1
    if not marks[1:] or (has_number and same_unit):
        yield "reading"
    has_right_size = {mark.verdict for mark in marks} in ({"correct"}, {"wrong_sense"})
    same_key = len({(each.slot, each.mark.quantity, each.mark.expected) for each in answers}) == 1
    if not marks[1:] or has_right_size or (same_text and same_key and marks[0].given != ""):
        yield "credit"
