"""Joining one student's submissions, and choosing among those that answer the same question."""

import re
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from typing import Literal

from ..answers.text import is_blank
from ..marking.written import is_points
from .labels import Target
from .rows import Answers, Submission

Repeats = Literal["last", "first", "refuse"]

_STAMP = re.compile(
    r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})"
    r"(?:[ T,]+(\d\d?):(\d\d)(?::(\d\d))?\S*?\s*([ap])?\.?m?\b)?",
    re.IGNORECASE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_IN_WORDS = re.compile(
    rf"(?i)^(\d\d?) ({'|'.join(_MONTHS)})[a-z]* (\d{{4}})"
)  # as Moodle writes it


def in_order(submissions: Sequence[Submission]) -> tuple[list[Submission], str]:
    """Return the submissions from first to last, and whether that is "in time" or "in the file".

    03/04/2026 has two readings, so times count only where every reading gives the same order.
    """
    orders = set()
    for layout in ("ymd", "mdy", "dmy"):
        times = [time for each in submissions if (time := _time(each.time, layout))]
        if len(times) == len(submissions):
            orders.add(tuple(sorted(range(len(times)), key=times.__getitem__)))
    if len(orders) == 1:
        return [submissions[i] for i in orders.pop()], "in time"
    return list(submissions), "in the files"


def _time(text: str, layout: str) -> datetime | None:
    text = _IN_WORDS.sub(lambda m: f"{m[3]}-{_MONTHS.index(m[2].casefold()) + 1}-{m[1]}", text)
    found = _STAMP.match(text)
    if not found or (len(found[1]) == 4) != (layout == "ymd"):
        return None
    date = dict(zip(layout, map(int, found.groups()[:3]), strict=True))
    hours, minutes, seconds = (int(number or 0) for number in found.groups()[3:6])
    if found[7]:
        hours = hours % 12 + 12 * (found[7].lower() == "p")
    try:
        day = datetime(2000 + date["y"] % 100, date["m"], date["d"])
    except ValueError:
        return None
    return day + timedelta(hours=hours, minutes=minutes, seconds=seconds)


def with_points(submissions: Sequence[Submission], written: Collection[Target]) -> Answers | None:
    """Return a student's answers, if other rows hold no more than points for `written` parts."""

    def is_markers(row: Submission) -> bool:
        filled = filter(row.has, row.answers)
        return not row.online and all(k in written and is_points(row.answers[k]) for k in filled)

    own = [each for each in submissions if not is_markers(each)]
    marked = [each for each in submissions if is_markers(each) and not each.is_empty]
    if len(own) != 1 or not (marked or own[0].online):
        return None
    answers = dict(own[0].answers)
    for each in marked:
        for key in filter(each.has, each.answers):
            if is_points(answers.get(key, "")):  # two marks, which a person must choose between
                return None
            answers[key] = each.answers[key]
    return answers


def merge(
    submissions: Sequence[Submission],
) -> tuple[dict[Target, Submission], list[Submission]]:
    """Return the submission that each answer is taken from, and those that lose some answer.

    Each submission beats those before it. One that answers a part again replaces the whole of that
    question as far as its columns go, so that two attempts are never mixed.
    """
    origins: dict[Target, Submission] = {}
    beaten = []
    for submission in submissions:
        # A row of dashes, such as an attempt that was opened and left, replaces nothing.
        answered = {
            key
            for key, answer in submission.answers.items()
            if not (isinstance(answer, str) and is_blank(answer))
        }
        again = {key[0] for key in answered if key in origins}
        for key in submission.answers:
            if key[0] in again and key in origins:
                beaten.append(origins.pop(key))
            if key in answered:
                origins[key] = submission
    return origins, list(dict.fromkeys(beaten))
