"""The course, the date and the logo above a title, and the cover's table of marks."""

import datetime
from collections.abc import Iterator
from dataclasses import replace

from ...common.pool import in_batches
from ...common.rounding import rounded
from ...common.translation import current_language, pgettext, tr
from ...generator.exam import Exam
from ..document.model import Letterhead, MarksTable

_MOST_COLUMNS = 10


def letterhead(exam: Exam, *, logo: bool = False) -> list[Letterhead]:
    """Return one, or none if the exam has nothing to put in it."""
    front = exam.front
    picture = replace(front.logo, description=tr("Logo")) if logo and front.logo else None
    shown = Letterhead(front.course, printed_date(exam), picture)
    return [shown] if shown.course or shown.date or shown.logo else []


def printed_date(exam: Exam) -> str:
    if isinstance(date := exam.front.date, str):
        return date
    from babel import UnknownLocaleError
    from babel.dates import format_date

    language = current_language()
    # The paper tells on which side of the Atlantic English is read.
    locale = "en_GB" if (language, exam.paper) == ("en", "a4") else language.replace("-", "_")
    is_timed = isinstance(date, datetime.datetime)
    try:
        day = format_date(datetime.date(date.year, date.month, date.day), "long", locale)
    except (UnknownLocaleError, ValueError):
        day = date.isoformat()[:10]
    return f"{day}, {date:%H:%M}" if is_timed else day


def marks_tables(exam: Exam) -> Iterator[MarksTable]:
    """Yield a column for each question and for the total, with room for a marker to write."""
    points = [question.points for question in exam.questions]
    names = [*map(str, range(1, len(points) + 1)), pgettext("table of marks", "Total")]
    columns = [
        (name, rounded(float(worth), 6), "")
        for name, worth in zip(names, [*points, sum(points)], strict=True)
    ]
    first = (
        pgettext("table of marks", "Question"),
        pgettext("table of marks", "Points"),
        pgettext("table of marks, the points earned", "Mark"),
    )
    tables = -(-len(columns) // _MOST_COLUMNS)
    for some in in_batches(columns, -(-len(columns) // tables)):
        yield MarksTable(tuple(zip(first, *some, strict=True)))
