"""Joining one student's submissions, and choosing among those that answer the same question."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal

from ..answers.text import is_blank
from ..marking.written import is_points
from ..results import Prose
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


def online_with_points(submissions: Sequence[Submission]) -> Answers | None:
    """Return a hand-in online, if other rows hold no more than points for its written parts."""
    online = [each for each in submissions if each.online]
    if len(online) != 1:
        return None
    answers = dict(online[0].answers)
    for each in (each for each in submissions if not each.online):
        for key in filter(each.has, each.answers):
            if not (isinstance(answers.get(key), Prose) and is_points(each.answers[key])):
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
