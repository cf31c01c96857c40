"""How an exam file has come to differ from the exam that was generated from it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ....common.errors import InputError
from ....common.files.entries import Entry
from ....common.files.staging import write_file
from ....common.files.toml_files import read_toml
from ....generator.exam import Exam
from ....generator.exam_file import Plan, plan_of
from ....generator.variants.corrections import changed_questions, corrected
from ....generator.variants.issuing import same_wording_and_rules
from ....jobs.online.generating import settings_to_take
from ..course import AS_ISSUED, CourseExam


@dataclass(frozen=True)
class Difference:
    """`wording` leaves every problem as it is, and `keys` can be taken as a correction."""

    kind: Literal["none", "wording", "keys", "problems", "unreadable"]
    questions: tuple[int, ...] = ()  # the numbers of those that differ, where that can be told
    fault: str = ""


def difference(exam: CourseExam, file: Path | None = None) -> Difference:
    """Compare the exam's own file, or `file` as if it stood in that one's place."""
    if not (exam.file and exam.is_issued):
        return Difference("none")
    issued = exam.stored()
    try:
        plan = plan_of(Entry(read_toml(file or exam.file), str(exam.file)), exam.file.parent)
    except InputError as error:
        return Difference("unreadable", fault=str(error))
    changed = changed_questions(plan, issued)
    if changed is None or plan.versions != len(issued.versions):
        return Difference("problems")
    if changed:
        return Difference(
            "keys" if _can_correct(plan, issued, changed) else "problems", (*changed,)
        )
    is_same = same_wording_and_rules(plan, issued) and _same_online(plan, issued, exam.folder)
    return Difference("none" if is_same else "wording")


def _can_correct(plan: Plan, issued: Exam, numbers: list[int]) -> bool:
    try:
        corrected(plan, issued, numbers, accept_both=False)
    except InputError:
        return False
    return True


def _same_online(plan: Plan, issued: Exam, folder: Path) -> bool:
    try:
        settings_to_take(plan.online, issued, folder, may_change=False)
    except InputError:
        return False
    return True


def keep_as_issued(exam: CourseExam) -> None:
    """Keep a copy of the file while it agrees with the exam, so that a change can be taken back."""
    if exam.file and exam.is_issued and difference(exam).kind == "none":
        write_file(exam.folder / AS_ISSUED, exam.file.read_bytes())


def can_restore(exam: CourseExam) -> bool:
    """The copy is out of date once the command line has updated the exam."""
    return difference(exam, exam.folder / AS_ISSUED).kind == "none"
