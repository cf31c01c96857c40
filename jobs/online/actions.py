"""Opening an exam to students, its links, extensions, and the release of results."""

import os
from datetime import datetime
from pathlib import Path
from typing import TypedDict, Unpack

from ...common.errors import InputError, option
from ...common.files.entries import Entry
from ...common.files.inputs import AnyPath
from ...generator.exam import Student
from ...generator.online_settings import (
    MAX_CHECKS,
    MAX_MINUTES,
    OnlineSettings,
    as_table,
    read_address,
    read_online,
    read_time,
    whole_number,
)
from ...generator.stored import read_exam
from ...grader.online.released_marks import MARKS_FILES
from ...grader.online.store import OnlineScript, now_utc
from ...grader.online.timing import Extension, Release, last_deadline
from ..shared import Outcome, as_path, check_options
from .folder import LINKS, OnlineFolder, exam_folder, opened, stored_settings, with_answers
from .shown_marks import ShownMarks
from .status import described

LocalTime = datetime | str | None  # such as "2027-01-15T09:00", in the exam's zone


class OnlineTable(TypedDict, total=False):
    timezone: str | None
    opens: LocalTime
    closes: LocalTime
    minutes: int | str | None
    address: str | None
    checks: int | str | None


def open_online(exam: AnyPath, **table: Unpack[OnlineTable]) -> Outcome:
    """Open an exam to students, or change its settings, which are the keys of [online].

    One that is left out stays as it is, and None or "" clears it. Links and answers always stay.
    """
    issued = read_exam(path := exam_folder(exam))
    current = stored_settings(path, issued) or OnlineSettings()
    settings = read_online(Entry(as_table(current) | table, "[online]"))
    with with_answers(path, issued, create=True) as folder:
        with folder.store.transaction(writing=True):
            folder.store.put("settings", settings)
            added = folder.store.add_students(issued.sheets)
        is_same = not added and settings.address == current.address
        files = folder.write_links(keep_slips=is_same)
        is_released = folder.store.release().since
    warnings = []
    if is_released and not settings.closes:
        warnings.append("it has no closing time, so it is closed until the results are withdrawn.")
    if settings.closes and settings.closes <= now_utc():
        warnings.append(f"it closed at {settings.shown(settings.closes)}.")
    return Outcome(
        (described(settings), f"The links are in {files[0]}."), (), tuple(warnings), files
    )


def slips(exam: AnyPath, address: str | None = None) -> bytes:
    """Return a PDF of every student's link with its QR code. `address` stands in for the exam's."""
    with opened(exam) as folder:
        return folder.slips(read_address(_option("address", address)))


def replace_link(exam: AnyPath, student: str) -> str:
    """Return a student's new link. The old one stops working, and their work stays."""
    with opened(exam) as folder:
        who, sheet = folder.find(student)
        folder.store.new_link(sheet)
        link = dict(folder.links())[who]
        try:
            folder.write_links()
        except InputError:
            raise InputError(
                f"the link of {who.id} is now {link}, but the table or slips in "
                f"{folder.path / LINKS.parent} still have the old one. Close any program that has "
                "them open, and replace the link again."
            ) from None
        return link


def extend(
    exam: AnyPath,
    student: str,
    *,
    minutes: int | str | None = None,
    opens: LocalTime = None,
    closes: LocalTime = None,
    checks: int | str | None = None,
) -> Outcome:
    """Give one student extra `minutes` and `checks`, or dates of their own.

    It replaces any extension that they had, so with no option it takes that away.
    """
    with opened(exam) as folder, folder.store.transaction(writing=True):
        (who, sheet), settings = folder.find(student), folder.settings
        extension = Extension(
            minutes=whole_number(_option("minutes", minutes), 0, MAX_MINUTES) or 0,
            opens=read_time(_option("opens", opens), settings.timezone),
            closes=read_time(_option("closes", closes), settings.timezone),
            checks=whole_number(_option("checks", checks), 0, MAX_CHECKS) or 0,
        )
        if extension.checks and not settings.checks:
            raise InputError(f"this is an exam, which has no checks. Leave out {option('checks')}.")
        if extension.minutes and not (settings.minutes or settings.closes):
            raise InputError(
                "there is no time limit or closing time to add minutes to. Set one for the exam, "
                f"or give this student {option('closes')}."
            )
        _refuse_after_results(who, folder.store.script(sheet))
        folder.store.record(sheet, "extended", now_utc(), **vars(extension))
        times = (script := folder.store.script(sheet)).times
        if times.opens and times.closes and times.closes <= times.opens:
            raise InputError(
                f"{who.id} would close at {settings.shown(times.closes)}, before opening at "
                f"{settings.shown(times.opens)}. Give {option('closes')} a later time."
            )
        return _terms(who, script)


def reopen(exam: AnyPath, student: str) -> Outcome:
    """Let a student who has handed in go on, for whatever time they have left."""
    with opened(exam) as folder, folder.store.transaction(writing=True):
        who, sheet = folder.find(student)
        _refuse_after_results(who, script := folder.store.script(sheet))
        if not script.times.sitting.handed_in:
            raise InputError(f"{who.id} has not handed in. For more time, give an extension.")
        folder.store.record(sheet, "reopened", now_utc())
        return _terms(who, folder.store.script(sheet))


def _refuse_after_results(who: Student, script: OnlineScript) -> None:
    if seen := script.times.sitting.saw_results:
        raise InputError(
            f"{who.id} saw their results at {script.times.settings.shown(seen)}, so this exam "
            "cannot be opened to them again. Set them another, with a new seed."
        )


def _terms(who: Student, script: OnlineScript) -> Outcome:
    times, warnings = script.times, []
    shown = times.settings.shown
    terms = [
        times.opens and f"opens {shown(times.opens)}",
        f"ends {shown(times.deadline)}" if times.deadline else "no closing time",
        times.minutes and f"{times.minutes} minutes",
        times.checks and f"{times.checks} checks a question",
    ]
    if times.sitting.handed_in:
        warnings.append(f"{who.id} has handed in. Reopen it too, if they are to go on.")
    elif times.is_over(max(now := now_utc(), times.opens or now)):
        warnings.append(f"the time of {who.id} is still up. Give more minutes or a later closing.")
    summary = f"{who.id}: {', '.join(term for term in terms if isinstance(term, str))}."
    return Outcome((summary,), (), tuple(warnings), ())


def release(
    exam: AnyPath,
    *,
    marks: bool = False,
    reasons: bool = False,
    solutions: bool = False,
    at_once: bool = False,
    marks_from: AnyPath | None = None,
) -> Outcome:
    """Say what students see from now on, once their own time is over. All else is withdrawn.

    The marks are those kept in the exam's folder, or in `marks_from`, a folder that grade wrote;
    students see later changes to either. Solutions wait for the last student, unless `at_once`.
    """
    check_options(release, locals())
    with opened(exam) as folder:
        store, now, source = folder.store, now_utc(), ""
        warnings = []
        if marks or reasons or solutions:
            _refuse_before_opening(folder, now)
        if marks or reasons:
            source = _source(folder, marks_from)
            warnings += _unfinished(folder, source)
        since = (store.release().since or now) if marks or reasons or solutions else None
        working = sum(
            bool(each.sitting.started) and not (each.deadline or each.is_over(now))
            for each in folder.timetables()
        )
        store.put("release", released := Release(marks, reasons, solutions, at_once, source, since))
        timetables, settings = folder.timetables(), folder.settings
    if not since:
        return Outcome(("Nothing is released.",), (), (), ())
    lines = [f"Released: {', '.join(released.names)}."]
    if not settings.closes:
        lines.append("The exam had no closing time, so it is closed while results are released.")
        if working:
            warnings.append(f"{working} had not handed in. What they had saved counts.")
    if last := last_deadline(timetables, now):
        waiting = sum(not each.is_over(now) for each in timetables)
        lines.append(f"Students who can still answer ({waiting}) see nothing until they finish.")
        if solutions and not at_once:
            latest = settings.shown(last)
            lines.append(f"Solutions are held until all have finished, {latest} at the latest.")
    return Outcome(tuple(lines), (), tuple(warnings), ())


def _refuse_before_opening(folder: OnlineFolder, now: datetime) -> None:
    for times in folder.timetables():
        if times.opens and not times.closes and times.phase(now) == "early":
            whom = " for a student with an extension" if times.sitting.extension.opens else ""
            raise InputError(
                f"the exam opens{whom} at {times.settings.shown(times.opens)}, and has no closing "
                "time, so a release would close it before then. Give it a closing time first."
            )


def _source(folder: OnlineFolder, marks_from: AnyPath | None) -> str:
    """Return the folder of marks as seen from the exam's, so that the two can move together."""
    path = folder.path.resolve()
    if marks_from is None or (marks := as_path("marks_from", marks_from).resolve()) == path:
        return "." if marks_from is not None and (path / MARKS_FILES[0]).is_file() else ""
    try:
        return Path(os.path.relpath(marks, path)).as_posix()
    except ValueError:  # on another drive
        return marks.as_posix()


def _unfinished(folder: OnlineFolder, source: str) -> list[str]:
    """Return warnings of marks that students should perhaps not see yet."""
    marks = ShownMarks(folder.path).of_class(folder.exam, source)
    warnings, store = [], folder.store
    if doubted := sum(not each.is_final for each in marks.values()):
        warnings.append(f"students on the review list ({doubted}) see their marks as provisional.")
    if source:
        written = (folder.path / source / MARKS_FILES[0]).stat().st_mtime
        late = [
            student
            for (student, _), sheet in store.sheets().items()
            if (saved := store.last_save(sheet))
            and (saved.timestamp() > written or student not in marks)
            and any(box.text for box in store.script(sheet).boxes.values())
        ]
        if late:
            warnings.append(
                f"these marks leave out answers that were saved online, such as those of {late[0]} "
                f"({len(late)} in all). Grade again, with answers.sqlite among the files."
            )
    return warnings


def _option(name: str, value: object) -> Entry:
    return Entry(value, option(name))
