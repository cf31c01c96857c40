"""Choosing the layout of a new exam. It is stored, so these estimates may change freely."""

import math
from collections.abc import Sequence

from ..exam import Exam, Question, RoomAllowed, ScanLayout
from ..paper.front_page import FrontPage
from ..paper.working_space import working_height
from ..problem import Problem
from .layout import VERSION

# In points.
_HEADING, _LINE, _FIGURE = 34, 13, 280  # the last with its derived sentences
_USUALLY_LEFT = 80  # of that, for working
_TITLE_AND_NAME, _COURSE = 113, 30
_LINE_LENGTH = 95  # characters


def scan_layout(
    questions: Sequence[Question],
    fixed: Sequence[Problem | None],
    front: FrontPage,
    issued: Exam | None,
) -> ScanLayout:
    """Return the layout that was `issued`, unless its rows are too short or a `space` has changed.

    `fixed` has each question's problem, if it is the same for all.
    """
    figures = max(4, *(question.marking.figures for question in questions))
    same_spaces = issued and [q.space for q in issued.questions] == [q.space for q in questions]
    if issued and issued.scan and issued.scan.figures >= figures and same_spaces:
        return issued.scan
    letterhead = (
        front.logo.height + 14 if front.logo else _COURSE * bool(front.course or front.date)
    )
    allowances = tuple(map(_allowance, questions, fixed))
    return ScanLayout(VERSION, figures, allowances, round(_TITLE_AND_NAME + letterhead))


def _allowance(question: Question, fixed: Problem | None) -> RoomAllowed:
    posed, wording = question.profile or fixed, question.wording
    assert posed
    lines = filter(None, f"{wording.text}\n{wording.request}".splitlines())
    text = sum(5 + _LINE * math.ceil(len(line) / _LINE_LENGTH) for line in lines)
    figure = _FIGURE * (posed.kind not in ("own", "written"))
    picture = round(wording.picture.height) + 14 if wording.picture else 0
    statement, working = _HEADING + text + figure + picture, working_height(question, fixed)
    if figure and question.space is None:
        working = max(working - _USUALLY_LEFT, 0)
    return RoomAllowed(statement, working, question.space is not None, bool(wording.labels))
