"""How much room a question leaves for working. Lengths are in points."""

import re
from fractions import Fraction

from ...common.files.entries import Entry
from ..exam import Question
from ..problem import Problem

_CM = 72 / 2.54
_UNITS = {"mm": _CM / 10, "cm": _CM, "in": 72, "inch": 72, "inches": 72}
_UNITS |= dict.fromkeys(("page", "pages"), 20 * _CM)  # fits either paper, below a short question
_MOST_PAGES = 10
_LENGTH = re.compile(r"([0-9]{1,4}(?:\.[0-9]{1,4}|/[1-9])?|\.[0-9]{1,4}) ?([a-z]+)")
# In cm, of handwriting.
_START, _DIAGRAM, _EQUATION, _LEAST = 1.5, 2.5, 1.1, 9
_BY_INSPECTION = {"classify": 2, "zero_force": 3}
_OWN_ANSWER = 2.5
_WRITTEN_POINT, _LEAST_WRITTEN, _MOST_WRITTEN = 1, 4, 20


def read_spaces(file: Entry) -> tuple[int | None, ...]:
    """Return each question's `space`, or else the exam's. None leaves it to `working_height`."""
    usual = _space(file["space"]) if file["space"] else None
    return tuple(_space(q["space"]) if q["space"] else usual for q in file["questions"].items())


def _space(entry: Entry) -> int | None:
    text = " ".join(str(entry.value).lower().replace(",", ".").split())
    if text in ("auto", "none", "0"):
        return None if text == "auto" else 0
    found = _LENGTH.fullmatch(text)
    if not (found and found[2] in _UNITS):
        raise entry.error(
            f'{entry.value!r:.40} is no height. Write one as "8 cm", "3 in" or "1 page", or else '
            '"none" or "auto".'
        )
    if (height := Fraction(found[1]) * _UNITS[found[2]]) > _MOST_PAGES * _UNITS["page"]:
        raise entry.error(f"it is more than {_MOST_PAGES} pages. Give less.")
    return round(height)


def working_height(question: Question, fixed: Problem | None) -> int:
    """Return the least room to leave. `fixed` is the problem, if it is the same for all.

    It goes by what all variants share, so no student has less, and nothing need be solved again.
    """
    if question.space is not None:
        return question.space
    posed = question.profile or fixed
    assert posed
    if posed.kind == "written":
        cm = min(max(_WRITTEN_POINT * float(question.points), _LEAST_WRITTEN), _MOST_WRITTEN)
    elif posed.kind == "own":
        cm = _OWN_ANSWER * question.parts
    else:
        # A step is a free body. Most give two equations, and each answer takes at least one.
        equations = max(2 * posed.steps, question.parts)
        worked = max(_START + _DIAGRAM * posed.steps + _EQUATION * equations, _LEAST)
        cm = _BY_INSPECTION.get(posed.kind, worked)
    return round(cm * _CM)
