"""How an exam file has come to differ from the exam that was generated from it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ....common.errors import InputError
from ....common.files.staging import write_file
from ....generator.exam import Exam
from ....generator.exam_file import Plan, read_plan
from ....generator.questions.solved import Prepared
from ....generator.variants.corrections import changed_questions
from ....generator.variants.issuing import same_wording_and_rules
from ....jobs.online.generating import settings_to_take
from ..course import CourseExam

AS_ISSUED = Path("instructor", "as-issued.toml")  # a copy of the exam file, to go back to


@dataclass(frozen=True)
class Difference:
    """`wording` leaves every problem as it is, and `keys` changes only fixed questions."""

    kind: Literal["none", "wording", "keys", "problems", "unreadable"]
    questions: tuple[int, ...] = ()  # the numbers of those that differ, where that can be told
    fault: str = ""


def difference(exam: CourseExam) -> Difference:
    if not (exam.file and exam.is_issued):
        return Difference("none")
    issued = exam.stored()
    try:
        found = _compared(plan := read_plan(exam.file), issued)
    except InputError as error:
        return Difference("unreadable", fault=str(error))
    if found.kind == "none" and plan.online:
        try:
            settings_to_take(plan.online, issued, exam.folder, may_change=False)
        except InputError:
            return Difference("wording")
    return found


def _compared(plan: Plan, issued: Exam) -> Difference:
    changed = changed_questions(plan, issued)
    if changed is None:
        return Difference("problems")
    if changed:
        is_fixed = all(_is_fixed(plan, issued, number - 1) for number in changed)
        return Difference("keys" if is_fixed else "problems", tuple(changed))
    return Difference("none" if same_wording_and_rules(plan, issued) else "wording")


def _is_fixed(plan: Plan, issued: Exam, index: int) -> bool:
    return isinstance(plan.sources[index], Prepared) and not issued.questions[index].profile


def keep_as_issued(exam: CourseExam) -> None:
    """Call this before the file is changed, so that the change can be taken back."""
    if exam.file and exam.is_issued and difference(exam).kind == "none":
        write_file(exam.folder / AS_ISSUED, exam.file.read_bytes())
