"""One student's results: as much of the marks, reasons and solutions as is released."""

from collections.abc import Sequence

from ...common.rounding import localised, percent
from ...common.translation import tr
from ...grader.online.released_marks import StudentMarks
from .exam_pages import ExamView, ending, exam_page
from .exam_questions import PosedSheet, WorkedQuestion


def results_page(
    view: ExamView, posed: PosedSheet, marks: StudentMarks | None, worked: Sequence[WorkedQuestion]
) -> str:
    """`worked` is empty unless the solutions may be seen."""
    sitting, scored = view.script.times.sitting, marks if view.script.times.release.marks else None
    return exam_page(
        "results",
        view,
        posed=posed,
        marks=marks.parts if marks else {},
        is_final=not marks or marks.is_final,
        score=scored and _out_of(scored.score, scored.max_score),
        points=scored and _by_question(scored),
        worked=worked,
        percent=percent,
        took_part=bool(sitting.started or sitting.handed_in),
        **ending(view),
    )


def _by_question(marks: StudentMarks) -> list[str]:
    if not marks.max_points:
        return [tr("Points: {earned}", earned=_number(earned)) for earned in marks.points]
    pairs = zip(marks.points, marks.max_points, strict=True)
    return [_out_of(earned, most) if most else tr("not counted") for earned, most in pairs]


def _out_of(earned: float, most: float) -> str:
    return tr("{earned} of {total} points", earned=_number(earned), total=_number(most))


def _number(points: float) -> str:
    return localised(f"{round(points, 2):g}")
