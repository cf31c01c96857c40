"""An exam's pages, from before it opens to the receipt. None is given a key or a classmate."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from babel import UnknownLocaleError
from babel.dates import format_date, format_time

from ...common.translation import current_language, tr
from ...generator.exam import Exam, Sheet
from ...generator.problem import Part
from ...grader.online.checking import checks_left
from ...grader.online.saving import SavedBox, last_revision
from ...grader.online.store import LogEntry, OnlineScript
from ...grader.online.timing import Timetable
from ...grader.results import Mark
from ...grader.tables.table import column_index
from ..content.problems import worth
from .answer_fields import Feedback, boxes_reply, marked, part_readings
from .exam_questions import PosedSheet, picture_address
from .pages import Frame, page


@dataclass(frozen=True)
class ExamView:
    """What every page of one student needs."""

    frame: Frame
    link: str
    exam: Exam
    sheet: Sheet
    script: OnlineScript
    now: datetime


def exam_page(name: str, view: ExamView, **values: object) -> str:
    exam, times = view.exam, view.script.times
    # Names the browser's store of unsent answers, which must not hold the link.
    owner = hashlib.sha256(repr((exam.fingerprint, view.script.holder)).encode()).hexdigest()
    return page(
        f"exam/{name}",
        view.frame,
        link=view.link,
        owner=owner[:16],
        title=exam.title,
        course=exam.front.course,
        logo=exam.front.logo and picture_address(exam.front.logo),
        student=view.sheet.student,
        version=view.sheet.version,
        instructions=[line for line in exam.instructions.splitlines() if line.strip()],
        total=worth(sum(question.points for question in exam.questions)),
        boxes=view.script.boxes,
        clock=_clock(times, view.now),
        **values,
    )


def waiting_page(view: ExamView) -> str:
    """Return the page before the exam opens, or before the student starts its clock."""
    times, now = view.script.times, view.now
    is_early, closes = times.phase(now) == "early", times.closes
    left = int((closes - now).total_seconds() // 60) if closes else None
    is_short = not is_early and left is not None and left < (times.minutes or 0)
    return exam_page(
        "waiting",
        view,
        is_early=is_early,
        opens=times.opens and time_text(times.opens, times),
        closes=closes and time_text(closes, times),
        minutes=times.minutes,
        minutes_left=max(left or 0, 1) if is_short else None,
        questions=len(view.exam.questions),
        checks=times.checks,
    )


def questions_page(
    view: ExamView,
    posed: PosedSheet,
    parts: Mapping[str, Part],
    checked: Mapping[int, Sequence[Mark]],
    page_name: str,
) -> str:
    """`checked` has the marks of homework's last checks."""
    script, said = view.script, _readings(view.script, parts)
    for question, marks in checked.items():
        for field, mark in zip(posed.questions[question].fields, marks, strict=True):
            said[field.name] = marked(said[field.name], script.text(field.name), mark)
    return exam_page(
        "questions",
        view,
        posed=posed,
        said=said,
        page_name=page_name,
        worths=[worth(question.points) for question in view.exam.questions],
        checks=script.times.checks,
        checks_left=[checks_left(script, index) for index in range(len(posed.questions))],
    )


def review_page(view: ExamView, posed: PosedSheet, parts: Mapping[str, Part], changed: bool) -> str:
    """Return the answers as they will be handed in. They have `changed` since the last look."""
    script, said = view.script, _readings(view.script, parts)
    return exam_page(
        "review",
        view,
        posed=posed,
        said=said,
        changed=changed,
        revision=last_revision(script.boxes),
        unanswered=[name for name in parts if not script.text(name)],
        unreadable=[name for name in parts if said[name].members is None],
        undecided=[name for name in parts if script.boxes.get(name, SavedBox()).rival is not None],
    )


def receipt_page(
    view: ExamView,
    posed: PosedSheet | None,
    parts: Mapping[str, Part],
    late: Sequence[LogEntry],
    offer_solutions: bool = False,
) -> str:
    """`posed` is None for a student who never started."""
    script = view.script
    last = {entry.part: entry.text for entry in late}
    return exam_page(
        "receipt",
        view,
        posed=posed,
        said=_readings(script, parts),
        late={part: text for part, text in last.items() if text != script.text(part)},
        offer_solutions=offer_solutions,
        **ending(view),
    )


def ending(view: ExamView) -> dict[str, object]:
    times = view.script.times
    return {
        "handed_in": bool(times.sitting.handed_in),
        "ended": time_text(times.ended(view.now), times, "medium"),
        "receipt": view.script.receipt,
        "release": times.release,
    }


def saved_reply(
    script: OnlineScript, parts: Mapping[str, Part], counted: bool, now: datetime
) -> dict[str, object]:
    """Return what the page's script is told after a save, which may not have `counted`."""
    clock = _clock(script.times, now)
    shown = parts if clock["phase"] == "open" else {}
    return boxes_reply(shown, script.boxes, _readings(script, shown)) | clock | {"counted": counted}


def _clock(times: Timetable, now: datetime) -> dict[str, object]:
    """Give a span and not a time, since the browser's own clock may be wrong."""
    phase, deadline = times.phase(now), times.deadline
    until = times.opens if phase == "early" else deadline if phase in ("ready", "open") else None
    return {
        "phase": phase,
        "seconds": until and (until - now).total_seconds(),
        "deadline": tr("Ends: {time}", time=time_text(deadline, times)) if deadline else "",
    }


def _readings(script: OnlineScript, parts: Mapping[str, Part]) -> dict[str, Feedback]:
    places = [column_index(label.lstrip("0123456789")) for label in parts]
    answers = [script.text(label) for label in parts]
    return dict(zip(parts, part_readings(list(parts.values()), answers, places), strict=True))


def time_text(time: datetime, times: Timetable, length: str = "short") -> str:
    zone, language = times.settings.zone, current_language()
    local = time.astimezone(zone)
    try:
        date, clock = (
            format_date(local, "full", language),
            format_time(local, length, zone, language),
        )
    except UnknownLocaleError:  # a language that someone has added
        date, clock = f"{local:%Y-%m-%d}", f"{local:%H:%M:%S}"
    return tr("{date}, {time} ({zone})", date=date, time=clock, zone=str(zone).replace("_", " "))
