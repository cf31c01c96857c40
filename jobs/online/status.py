"""Looking at an exam that is online. No look starts, ends or changes anybody's work."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from ...common.files.inputs import AnyPath
from ...generator.exam import Student
from ...generator.online_settings import OnlineSettings
from ...generator.stored import read_exam
from ...grader.online.store import LogEntry, OnlineScript, now_utc
from ...grader.online.timing import Extension, Release, last_deadline
from .folder import exam_folder, opened, stored_settings

# "time up": what was saved counts, just as if it had been handed in.
SittingState = Literal["not started", "opened", "working", "handed in", "time up", "missed"]


@dataclass(frozen=True)
class StudentProgress:
    """How far one student has got. Times are in UTC."""

    student: Student
    link: str
    state: SittingState
    answered: int  # boxes that hold something
    started: datetime | None
    last_saved: datetime | None
    finished: datetime | None
    deadline: datetime | None
    extension: Extension
    receipt: str  # as the student sees it, once they have finished
    saw_results: bool


@dataclass(frozen=True)
class OnlineStatus:
    """An exam online, at one moment."""

    settings: OnlineSettings  # its `shown` writes a time in the exam's zone
    release: Release
    solutions_held_until: datetime | None  # released, but waiting for the last student
    parts: int
    students: tuple[StudentProgress, ...]  # in the roster's order
    now: datetime


def online_status(exam: AnyPath) -> OnlineStatus | None:
    """Return who has started and finished, or None if the exam is not open to students."""
    path = exam_folder(exam)
    if not stored_settings(path, read_exam(path)):
        return None
    with opened(path) as folder, folder.store.transaction():
        store, now, sheets = folder.store, now_utc(), folder.store.sheets()
        codes = {sheet.student.id: sheet.code for sheet in folder.exam.sheets if sheet.student}
        students, timetables = [], []
        for student, link in folder.links():
            script = store.script(sheet := sheets[student.id, codes[student.id]])
            students.append(_progress(student, link, script, store.last_save(sheet), now))
            timetables.append(script.times)
        release = store.release()
        held = last_deadline(timetables, now) if release.solutions and not release.at_once else None
        parts = sum(question.parts for question in folder.exam.questions)
        return OnlineStatus(folder.settings, release, held, parts, tuple(students), now)


def _progress(
    student: Student, link: str, script: OnlineScript, saved: datetime | None, now: datetime
) -> StudentProgress:
    times, sitting = script.times, script.times.sitting
    state: SittingState
    if sitting.handed_in:
        state = "handed in"
    elif times.is_over(now):
        state = "time up" if sitting.started else "missed"
    else:
        state = "working" if sitting.started else "opened" if sitting.opened else "not started"
    is_done = state in ("handed in", "time up")
    return StudentProgress(
        student=student,
        link=link,
        state=state,
        answered=sum(bool(box.text) for box in script.boxes.values()),
        started=sitting.started,
        last_saved=saved,
        finished=times.ended(now) if is_done else None,
        deadline=times.deadline,
        extension=sitting.extension,
        receipt=script.receipt if is_done else "",
        saw_results=bool(sitting.saw_results),
    )


def answer_log(exam: AnyPath, student: str) -> list[LogEntry]:
    """Return all that one student has saved, checked and been granted, the oldest first."""
    with opened(exam) as folder:
        return folder.store.log(folder.find(student)[1])


def described(settings: OnlineSettings) -> str:
    kind = f"homework, with {settings.checks} checks a question" if settings.checks else "an exam"
    terms = [
        f"opens {settings.shown(settings.opens)}" if settings.opens else "open now",
        f"closes {settings.shown(settings.closes)}" if settings.closes else "no closing time",
        f"{settings.minutes} minutes each" if settings.minutes else "no time limit",
    ]
    return f"Online as {kind}: {', '.join(terms)}."
