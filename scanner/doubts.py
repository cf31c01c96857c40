"""Which answers a person must look at. The marker says whether a rival reading would change a mark.

It never chooses the reading: that is always the likeliest by the handwriting, or else a person's.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from ..generator.exam import Marking
from ..generator.problem import Problem
from ..grader.marking.problems import mark_problem
from .handwriting.candidates import Handwriting

# The odds of the rivals against the likely reading, from which a person is asked. Students write
# the right number far more often than any one wrong number, so a rival that earns more needs less.
_EARNS_MORE, _EARNS_LESS = 0.002, 0.4
_PLAUSIBLE = 0.1  # a neighbour's reading with these odds is tried too, for follow-through

_CHANGES_A_MARK = "it has another reading, which would change a mark"


def reasons_for_doubt(problem: Problem, read: Sequence[Handwriting], rules: Marking) -> list[str]:
    """Return for each part why a person must look at it, or no text if nobody need."""

    @cache
    def credits(texts: tuple[str, ...]) -> tuple[Fraction, ...]:
        return tuple(mark.credit for mark in mark_problem(problem, texts, rules))

    def matters(part: int, others: tuple[str, ...]) -> bool:
        (_, best), *rivals = read[part].candidates
        before, more, less = credits(others), 0.0, 0.0
        for text, chance in rivals:
            if (after := credits(_replaced(others, part, text))) != before:
                gains = any(new > old for new, old in zip(after, before, strict=True))
                more, less = more + chance * gains, less + chance
        return more > _EARNS_MORE * best or less > _EARNS_LESS * best

    likely = tuple(answer.likely for answer in read)
    settings = [(-1, likely)] + [
        (part, _replaced(likely, part, text))
        for part, answer in enumerate(read)
        for text, chance in answer.candidates[1:4]
        if chance > _PLAUSIBLE * answer.candidates[0][1]
    ]
    reasons = []
    for part, mark in enumerate(mark_problem(problem, likely, rules)):
        reason = read[part].fault
        if not reason and mark.verdict == "unreadable":
            reason = "it is not an answer that can be marked"
        if not reason and any(matters(part, texts) for other, texts in settings if other != part):
            reason = _CHANGES_A_MARK
        reasons.append(reason)
    return reasons


def _replaced(texts: tuple[str, ...], part: int, text: str) -> tuple[str, ...]:
    return (*texts[:part], text, *texts[part + 1 :])
