"""What generate does for an exam that is online. The [online] table changes only what it edits.

So a deadline that was moved on the pages stays moved when late students are added.
"""

from dataclasses import replace
from pathlib import Path

from ...common.errors import InputError, option
from ...generator.exam import Exam
from ...generator.online_settings import ONLINE_KEYS, OnlineSettings
from ...grader.online.database import ANSWERS_FILE
from ..shared import Outcome
from .folder import LINKS, SLIPS, stored_settings, with_answers
from .status import described


def settings_to_take(
    table: OnlineSettings | None, exam: Exam, out: Path, may_change: bool
) -> OnlineSettings | None:
    """Return the settings that `exam` is to have in `out`, if it is to be online."""
    if not (current := stored_settings(out, exam)) or not table:
        return current or table
    with with_answers(out, exam) as folder:
        before = folder.store.settings("file") or OnlineSettings()
    edited = {
        key: value
        for key in ONLINE_KEYS
        if getattr(before, key) != (value := getattr(table, key)) != getattr(current, key)
    }
    if edited and not may_change:
        raise InputError(
            f"{out} holds this exam with other [online] settings: {', '.join(edited)}. Add "
            f"{option('update', True)} to take the new ones; every link and answer stays."
        )
    settings = replace(current, **edited)
    if settings.opens and settings.closes and settings.closes <= settings.opens:
        raise InputError(
            f"{out}: with this [online] table, and the times that were set since it was last read, "
            "the exam would close before it opens. Give both times anew in the table."
        )
    return settings


def put_online(
    table: OnlineSettings | None,
    settings: OnlineSettings | None,
    exam: Exam,
    out: Path,
    with_slips: bool,
) -> Outcome:
    """Give links to new students, once the exam itself is in its place."""
    if not settings:
        if (out / ANSWERS_FILE).exists():  # these are the links of an exam that was replaced
            for name in (LINKS, SLIPS):
                (out / name).unlink(missing_ok=True)
        return Outcome((), (), (), ())
    with with_answers(out, exam, create=True) as folder:
        with folder.store.transaction(writing=True):
            folder.store.put("settings", settings)
            if table:
                folder.store.put("file", table)
            folder.store.add_students(exam.sheets)
        files = folder.write_links(with_slips)
    lines = described(settings), f"  links: {' and '.join(map(str, files))}"
    return Outcome((*lines, f"  to serve: kingpost serve --exam {out}"), (), (), files)
