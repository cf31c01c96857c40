"""What the marking pages share: each exam's marks, what waits for a person, and the layout."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from flask import Blueprint, abort, current_app, redirect, request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.files.inputs import Upload
from ....generator.exam import Exam, part_label
from ....grader.decisions.review_list import ReviewCase, review_cases
from ....grader.decisions.sources import SCANS
from ....grader.overrides import share
from ....grader.submissions.labels import Labels
from ....jobs.marks import CurrentMarks
from ....jobs.marks.current import MarkingState, ReadFile
from ....jobs.marks.scans import ExamScans
from ..pages import exam, issued, page

if TYPE_CHECKING:
    from ....scanner.store import ScannedAnswer

marking = Blueprint("marking", __name__)

# A sentence that names one of grade's options. The pages offer a form in its place.
_ADVICE = re.compile(r"(?:(?<=\. )|^)(?:(?!\. ).)*`(?:column|id_column|mismatch|repeats|sheet)\b.*")
_POINTS = re.compile(r"\d{1,5}(?:[.,]\d{0,6})?|[.,]\d{1,6}")


@dataclass(frozen=True)
class Undecided:
    """All that waits for a person."""

    cases: Sequence[ReviewCase]
    scanned: int  # doubts, and pages that were filled in twice
    written: dict[str, int]  # answers with no mark, for every written part

    @property
    def total(self) -> int:
        return sum(map(len, self.cases)) + self.scanned + sum(self.written.values())


@dataclass
class OpenExam:
    """What is kept in memory between requests. None of it is a decision."""

    marks: CurrentMarks
    scans: ExamScans
    # Files that wait for their columns to be named, by a token.
    unsettled: dict[str, tuple[Upload, ReadFile]] = field(default_factory=dict)
    gradebook: tuple[Upload, str | None] | None = None  # and the column to fill
    decided_at: dict[tuple[int, str], str] = field(default_factory=dict)  # each step's page
    undecided: tuple[MarkingState, object, Undecided] | None = None


def opened() -> OpenExam:
    issued()
    exams: dict[tuple[Path, int], OpenExam] = current_app.extensions.setdefault("marking", {})
    # An exam that replaces another takes its name, in a new folder.
    if (key := (exam().folder, exam().folder.stat().st_ino)) not in exams:
        marks = CurrentMarks(exam().folder)
        exams.setdefault(key, OpenExam(marks, ExamScans(marks)))
    return exams[key]


def state() -> MarkingState:
    opened().scans.answers()  # which brings their table up to date
    return opened().marks.state()


def scanned(state: MarkingState, sheet: int, label: str) -> "ScannedAnswer | None":
    """Return what was scanned of an answer, if that is where it came from."""
    answer = opened().scans.answers().get((state.intake.exam.sheets[sheet].code, label))
    slot = answer and Labels(state.stored.questions).slots[label]
    return answer if slot and state.intake.place(sheet, slot)[0] == SCANS else None


def written_parts(stored: Exam) -> list[tuple[str, int]]:
    """Return each written part's label and its question's index."""
    problems = stored.variants[0].problems
    return [(part_label(i, 0), i) for i, each in enumerate(problems) if each.kind == "written"]


def undecided() -> Undecided:
    here, now = opened(), state()
    answers = here.scans.answers()
    if not (here.undecided and here.undecided[0] is now and here.undecided[1] is answers):
        waiting = {key: a for key, a in answers.items() if a.state in ("doubt", "repeated")}
        pages = {(a.code, a.page, a.part * (a.state == "doubt")) for a in waiting.values()}
        results = [each.result for each in now.marks.grades.students if each.result]
        written = {
            label: sum(bool(result.marks[index][0].review) for result in results)
            * bool(now.intake.exam.questions[index].points)
            for label, index in written_parts(now.stored)
        }
        cases = review_cases(now.intake, now.marks, waiting)
        here.undecided = now, answers, Undecided(cases, len(pages), written)
    return here.undecided[2]


def sheet_with(code: str, now: MarkingState) -> int:
    """Addresses name a student by their own sheet's code, which late students do not change."""
    found = (index for index, sheet in enumerate(now.stored.sheets) if sheet.code == code)
    index = next(found, None)
    return abort(404, "This exam has no such sheet.") if index is None else index


def credit_given(points: Fraction) -> Fraction:
    """Read the form's "points": so many of `points`, or a share of them with a % sign."""
    text = request.form.get("points", "").strip()
    credit = share(text) if text.endswith("%") else None
    if _POINTS.fullmatch(text) and points:
        credit = Fraction(text.replace(",", ".")) / points
        # A part may be worth 3.33 points as it is shown, and 10/3 as it is counted.
        credit = Fraction(1) if text.replace(",", ".") == figure(points) else credit
    if credit is None or credit > 1:
        most = f"points from 0 to {figure(points)}, or " if points else ""
        raise InputError(f"“{text[:40]}” is no mark. Give {most}a share such as 50%.")
    return credit


def figure(number: Fraction | float | None) -> str:
    """Write points to two decimals at most.

    >>> figure(Fraction(10, 3)), figure(5.0), figure(None)
    ('3.33', '5', '–')
    """
    return "–" if number is None else f"{float(number) + 1e-9:.2f}".rstrip("0").rstrip(".")


def without_advice(message: str) -> str:
    """Leave out what only the command line can follow.

    >>> without_advice("Column C was not used. Say what it holds, as in `column={'C': '1a'}`.")
    'Column C was not used.'
    """
    return _ADVICE.sub("", message).removesuffix("Correct the row.").strip() or message


def decided(then: str) -> Response:
    """Go on to `then`, and remember this page for an undo."""
    step = opened().marks.steps()[-1]
    opened().decided_at[step.number, step.time] = request.full_path.removesuffix("?")
    return redirect(then, 303)


def shown(template: str, step: str, tab: str = "", /, **values: object) -> str:
    """Fill a marking page. Those with a `tab` stand under Review.

    The scans and the history go without its counts, so that they never wait for marks.
    """
    steps = opened().marks.steps()
    return page(
        template if "/" in template else f"instructor/marking/{template}.html",
        step,
        tab=tab,
        waiting=undecided() if tab in ("doubts", "written", "rules") else None,
        last=next((each for each in reversed(steps) if not each.undone), None),
        has_scans=opened().scans.store() is not None,
        has_written=bool(written_parts(issued())),
        figure=figure,
        plainly=without_advice,
        **values,
    )


def student_url(now: MarkingState, sheet: int, part: str = "") -> str:
    code = now.stored.sheets[sheet].code
    if not part:
        return url_for("marking.student", code=code)
    is_written = part in dict(written_parts(now.stored))
    return url_for(f"marking.{'written_answer' if is_written else 'answer'}", code=code, part=part)
