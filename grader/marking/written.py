"""A written answer, which takes a person's mark."""

import re
from fractions import Fraction

from ...common.rounding import rounded
from ...common.translation import tr
from ...generator.problem import WrittenPart
from ..results import Answer, Mark, Prose, as_text

_NUMBER = r"([0-9]{1,5}(?:[.,][0-9]{1,6})?|[.,][0-9]{1,6})"
_POINTS = re.compile(
    rf"{_NUMBER} ?(?:(%)|(?:/|of|out of) ?{_NUMBER})? ?(?:p|pts?|points?|marks?)?\.?", re.IGNORECASE
)


def mark_written(answer: Answer, points: Fraction | None = None) -> Mark:
    """Take a marker's number as so many of the part's `points`. All else waits for a person.

    >>> [str(mark_written(each, Fraction(4)).credit) for each in ("3", "1/4", "50%", Prose("3"))]
    ['3/4', '1/4', '1/2', '0']
    """
    typed, nothing = as_text(answer), Fraction(0)
    mark = Mark(WrittenPart.quantity, typed, "", "", "written", nothing, tr("Not marked yet."))
    if isinstance(answer, Prose) and not typed.strip():
        return mark._replace(verdict="blank", reason=tr("No answer."))
    if points == 0:  # no mark could change a total
        return mark._replace(reason="")
    found = None if isinstance(answer, Prose) else _POINTS.fullmatch(typed.strip())
    if not (found and points):
        return mark._replace(review="A written answer: a person must give it a mark.")
    given, out_of = (Fraction((text or "0").replace(",", ".")) for text in (found[1], found[3]))
    if (found[3] and out_of != points) or (credit := given / (100 if found[2] else points)) > 1:
        return mark._replace(review=f"“{typed.strip()}” is no mark out of {float(points):g}.")
    numbers = {"earned": rounded(float(credit * points)), "total": rounded(float(points))}
    read_as = tr("{earned} of {total} points", **numbers)
    return mark._replace(read_as=read_as, credit=credit, reason=tr("Marked by a person."))


def is_points(answer: Answer) -> bool:
    return not isinstance(answer, Prose) and bool(_POINTS.fullmatch(as_text(answer).strip()))


def is_words(answer: Answer) -> bool:
    """Tell whether a written part's cell holds a student's words, and no mark or doubt."""
    text = as_text(answer).strip()
    is_doubt = text.startswith("?")  # as the scanner writes for a page that a person must read
    return not (is_doubt or _POINTS.fullmatch(text)) and len(re.findall(r"[^\W\d_]", text)) > 3
