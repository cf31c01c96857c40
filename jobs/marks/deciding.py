"""A marker's decisions on answers, rows and rules. Each is checked, and then kept as one step."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ...common.errors import InputError
from ...common.translation import in_language
from ...generator.exam import Exam, Student
from ...generator.problem import NumberPart, WrittenPart
from ...grader.answers.text import Unreadable
from ...grader.decisions.applying import note_digests
from ...grader.decisions.database import MarkersStep, add_step, set_undone
from ...grader.decisions.model import AcceptedNote, AnswerDecision, RowOwner, RuleChange
from ...grader.decisions.review_list import MarkedAnswer, MarkedAnswers, shared_decisions
from ...grader.decisions.rows import matched_student, row_digests
from ...grader.decisions.rules import check_rules
from ...grader.marking.choices import chosen_option
from ...grader.marking.parts import meanings_of, selection_of
from ...grader.submissions.gathering import Note
from ...grader.submissions.matching import Register
from ...grader.submissions.rows import Submission
from .current import CurrentMarks, MarkingState

MOST_CHARACTERS = 200  # of a reading
MOST_COMMENT = 1000

_CHANGED = "That has changed since the page was shown, so nothing was decided. Look at it again."


@dataclass(frozen=True)
class FileRow:
    file: str
    key: str  # as in `RowOwner.row`
    submission: Submission


def _named_student(student: Student) -> str:
    return f"{student.name} ({student.id})" if student.name else student.id


def _seen_answers(state: MarkingState, seen: Sequence[str]) -> list[MarkedAnswer]:
    if not seen:
        raise InputError("No answer is ticked. Tick those that the decision is for.")
    answers, found = MarkedAnswers(state.intake, state.marks), []
    for each in seen:
        sheet, _, rest = each.partition(" ")
        is_index = sheet.isascii() and sheet.isdigit() and len(sheet) < 10
        answer = answers.get(int(sheet), rest.partition(" ")[0]) if is_index else None
        if answer is None or answer.seen != each:
            raise InputError(_CHANGED)
        found.append(answer)
    return found


def _named(answers: Sequence[MarkedAnswer]) -> str:
    if answers[1:]:
        return f"{len(answers):,} answers"
    return f"{answers[0].decision.part} of {_named_student(answers[0].student)}"


def accept_answers(current: CurrentMarks, seen: Sequence[str]) -> None:
    """Let the marks stand. `seen` has each answer's `MarkedAnswer.seen`."""
    with current.lock:
        answers = _seen_answers(current.state(), seen)
        decisions = [replace(each.decision, accepted=each.doubt) for each in answers]
        add_step(current.instructor, f"Accepted {_named(answers)} as marked", decisions)


def reset_answers(current: CurrentMarks, seen: Sequence[str]) -> None:
    with current.lock:
        answers = _seen_answers(current.state(), seen)
        decisions = [_afresh(each.decision) for each in answers]
        add_step(
            current.instructor, f"Handed {_named(answers)} back to automatic marking", decisions
        )


def _afresh(decision: AnswerDecision) -> AnswerDecision:
    return replace(decision, reading=None, number="", credit="", comment="", accepted="")


def credit_answers(
    current: CurrentMarks, seen: Sequence[str], credit: Fraction, comment: str
) -> None:
    if len(comment := " ".join(comment.split())) > MOST_COMMENT:
        raise InputError(f"The comment is too long. Keep it within {MOST_COMMENT:,} characters.")
    with current.lock:
        answers = _seen_answers(current.state(), seen)
        if "credit" not in shared_decisions(answers):
            raise InputError("These students have different keys. Give credit one at a time.")
        decisions = [replace(a.decision, credit=str(credit), comment=comment) for a in answers]
        add_step(current.instructor, f"Gave {float(credit):.0%} for {_named(answers)}", decisions)


def read_answers_as(current: CurrentMarks, seen: Sequence[str], reading: str) -> None:
    """Mark each answer as if `reading` had been written, against that student's own key."""
    if len(reading := reading.strip()) > MOST_CHARACTERS or not reading.isprintable():
        raise InputError(f"Type one line of at most {MOST_CHARACTERS} characters.")
    if not reading:
        raise InputError("Type the answer as the student meant it, such as 34.6 C, or - for none.")
    with current.lock:
        state = current.state()
        answers = _seen_answers(state, seen)
        if "reading" not in shared_decisions(answers):
            raise InputError("These answers may mean different things. Read them one at a time.")
        with in_language(state.stored.language):
            decisions = [_read_as(state.intake.exam, each, reading) for each in answers]
        add_step(current.instructor, f"Read {_named(answers)} as “{reading}”", decisions)


def _read_as(exam: Exam, answer: MarkedAnswer, text: str) -> AnswerDecision:
    question, index = answer.slot
    part = exam.variants[answer.sheet].problems[question].parts[index]
    decision = replace(_afresh(answer.decision), reading=text)
    if isinstance(part, WrittenPart):
        raise InputError("A written answer has no reading. Give it points.")
    try:
        if not isinstance(part, NumberPart):
            selection_of(text, part)
            return decision
        if part.options and chosen_option(text, part, index) is not None:
            return decision
        meanings = meanings_of(text, part, "" if "," in text else ".", index)
    except Unreadable as fault:
        raise InputError(f"“{text}” cannot be read either: {fault}.") from None
    if meanings[1:] or any(each.contradictory or each.doubt for each in meanings):
        raise InputError(
            f"“{text}” has two readings too. Write it with a decimal point, no grouped digits, "
            "and either a sign or a sense."
        )
    return replace(decision, number=str(meanings[0].exact)) if meanings else decision


def accept_notes(current: CurrentMarks, keys: Collection[str]) -> None:
    """Take notes off the review list, by their digests."""
    if not keys:
        raise InputError("Nothing is ticked. Tick those that the decision is for.")
    with current.lock:
        state = current.state()
        review = state.marks.grades.review
        notes = dict(zip(note_digests(review, state.intake), review, strict=True))
        if not all(key and key in notes for key in keys):
            raise InputError(_CHANGED)
        first = notes[next(iter(keys))]
        whose = f"{len(keys):,} students" if len(keys) > 1 else first.student_id or first.part
        summary = f"Accepted for {whose}: {first.reason.split('. ')[0].rstrip('.')}"
        add_step(current.instructor, summary, [AcceptedNote(key) for key in keys])


def file_rows(state: MarkingState) -> Iterator[FileRow]:
    for file in state.files:
        rows = file.contents.submissions
        yield from map(FileRow, [file.source.name] * len(rows), row_digests(rows), rows)


def decide_row(
    current: CurrentMarks, file: str, key: str, student: str | None, paper: str = ""
) -> None:
    """Give a row to `student`, or with None leave it out. `paper` is the code of the sheet that
    it answers if that is not their own, or a version. Of their repeated rows, this one counts."""
    with current.lock:
        state = current.state()
        found = next((r for r in file_rows(state) if (r.file, r.key) == (file, key)), None)
        if found is None:
            raise InputError(_CHANGED)
        row, register = found.submission, Register(state.stored.sheets)
        owner = RowOwner(file, key, str(row.identity), matched_student(row, register), "")
        place = (
            f"what {row.identity} saved online" if row.online else f"row {row.row} of {row.source}"
        )
        if student is None:
            current.trial([owner], {})
            add_step(current.instructor, f"Left out {place}", [owner])
            return
        sheet = register.find(student := student.strip())
        sheet = register.find_name(student) if sheet is None else sheet
        if sheet is None or not (holder := register.sheets[sheet].student):
            raise InputError(
                f"Nobody on the roster, or more than one student, is “{student[:80]}”. Give an id; "
                "a late student must first be added to the roster."
            )
        if paper in (each.version for each in state.stored.versions):
            owner = replace(owner, version=paper)
        elif paper in ("", *register.by_code):
            owner = replace(owner, code=paper)
        else:
            raise InputError("Choose the sheet that this row answers.")
        rank = 1 + max((each.preferred for each in state.decisions.of(RowOwner)), default=0)
        was_theirs = owner.matched == holder.id and any(
            _is_repeat(n, holder) for n in state.intake.notes
        )
        held = register.sheets[sheet].code
        owner = replace(owner, student=holder.id, held=held, preferred=rank * was_theirs)
        after = current.trial([owner], {})
        # The choice among repeats is made here, so the rows that it sets aside are no news.
        beaten = [n for n in after.marks.grades.review if was_theirs and _is_repeat(n, holder)]
        accepted = map(AcceptedNote, note_digests(beaten, after.intake))
        add_step(
            current.instructor, f"Counted {place} for {_named_student(holder)}", [owner, *accepted]
        )


def _is_repeat(note: Note, student: Student) -> bool:
    return note.student_id == student.id and note.reason.startswith("Repeated student")


def tried_rules(current: CurrentMarks, changes: Sequence[RuleChange]) -> MarkingState:
    """Return the marks that these changes would give. Nothing is kept."""
    state = current.trial(changes, {})
    check_rules(state.intake.exam, state.stored)
    return state


def change_rules(current: CurrentMarks, changes: Mapping[RuleChange, str]) -> None:
    """Keep the changes, each of which comes with words that describe it."""
    with current.lock:
        tried_rules(current, list(changes))
        add_step(current.instructor, "; ".join(dict.fromkeys(changes.values())), list(changes))


def undo(current: CurrentMarks, number: int, undone: bool = True) -> MarkersStep:
    """Take back the step with this number, or with `undone` false, make it again."""
    with current.lock:
        step = next((each for each in current.steps() if each.number == number), None)
        if step is None or step.undone == undone:
            raise InputError(f"That was {'undone' if undone else 'restored'} already.")
        set_undone(current.instructor, number, undone)
        return step
