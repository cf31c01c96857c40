"""Feedback sheets of the current marks, kept in the exam's folder for as long as they are true."""

from ...common.errors import InputError
from ...common.files.staging import staged
from ...common.progress import Progress
from ...grader.decisions.model import digest
from ...grader.outputs.student_results import Grades, items_rows, marks_rows
from .current import CurrentMarks

FEEDBACK_FOLDER = "downloads/feedback"  # within instructor/

_MADE_OF = "feedback-marks.txt"  # beside that folder: a digest of what its sheets show


def _digest(current: CurrentMarks, grades: Grades) -> str:
    return digest(list(marks_rows(grades)), list(items_rows(grades)), current.exam_stamp)


def is_current(current: CurrentMarks, grades: Grades) -> bool:
    folder = current.instructor / FEEDBACK_FOLDER
    made_of = folder.with_name(_MADE_OF)
    return (
        folder.is_dir()
        and made_of.is_file()
        and made_of.read_bytes() == _digest(current, grades).encode()
    )


def write_current_feedback(
    current: CurrentMarks, grades: Grades, progress: Progress | None = None
) -> None:
    from ...render.results.feedback import write_feedback  # it brings in sympy

    if not grades.results:
        raise InputError("No student has a mark yet. Drop in their answers first.")
    out = current.instructor / FEEDBACK_FOLDER
    with staged(out.parent, [f"{out.name}/*.pdf"]) as folder:
        write_feedback(grades.exam, grades.results, folder / out.name, "pdf", progress)
        (folder / _MADE_OF).write_text(_digest(current, grades), encoding="utf-8")
