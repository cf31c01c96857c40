"""What every page of `kingpost teach` builds on: its course and exam, its layout, and jobs."""

from typing import NamedTuple

from flask import current_app, g, get_flashed_messages, redirect, request, url_for
from werkzeug.wrappers import Response

from ...common.progress import Progress
from ...generator.exam import Exam
from ...jobs.shared import Notify, Outcome
from ...templates import markup_environment
from .background import BackgroundJob, JobWork
from .course import Course, CourseExam

_QUICK = 0.4  # seconds; a job that ends within them never shows its progress bar


class ExamStep(NamedTuple):
    name: str
    label: str
    endpoint: str


STEPS = (
    ExamStep("build", "Build", "build.page"),
    ExamStep("students", "Students and printing", "students.page"),
    ExamStep("online", "Online", "online.page"),
    ExamStep("answers", "Answers", "marking.answers"),
    ExamStep("review", "Review", "marking.review"),
    ExamStep("results", "Results", "marking.results"),
)


class NotIssuedError(Exception):
    """The page needs an exam that has been generated, and says so."""


def course() -> Course:
    found: Course = current_app.extensions["course"]
    return found


def exam() -> CourseExam:
    """Return the exam that the address names."""
    found: CourseExam = g.exam
    return found


def issued() -> Exam:
    if not exam().is_issued:
        raise NotIssuedError
    return exam().stored()


def page(template: str, step: str = "", **values: object) -> str:
    """Fill a template that extends instructor/layout.html. `step` names the tab that is lit."""
    shown: CourseExam | None = g.get("exam")
    jobs = course().jobs
    return fragment(
        template,
        step=step
        or next((s.name for s in STEPS if s.endpoint == request.endpoint), request.blueprint),
        steps=STEPS,
        notices=get_flashed_messages(with_categories=True),
        ended_job=shown and jobs.take_ended(shown.name),
        running_job=shown and jobs.of(shown.name),
        **values,
    )


def fragment(template: str, **values: object) -> str:
    """Fill a template with no layout, such as a part of a page that a script asks for."""
    known = {"url": url_for, "course": course(), "exam": g.get("exam")}
    return markup_environment().get_template(template).render(known | values)


def start_job(title: str, work: JobWork, then: str, back: str = "") -> Response:
    """Run `work(progress, notify)` in the background, and send the browser to its progress bar.

    From there it goes to `then`, or to `back` if the work fails, and is told the outcome.
    `work` runs outside the request, so it can use neither `exam()` nor `request`.
    """
    here, job = course(), BackgroundJob(title, then, back or then)

    def confined(progress: Progress, notify: Notify) -> Outcome | None:
        with here.confined():
            return work(progress, notify)

    here.jobs.start(exam().name, job, confined)
    job.ended.wait(_QUICK)
    return redirect(url_for("job.page"), 303)
