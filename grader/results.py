"""What goes into marking and what comes out of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from operator import mul
from typing import Literal, NamedTuple

from ..generator.exam import Question

# Typed text; a number that a program holds; or the options that are ticked, which is no text.
Answer = str | Fraction | frozenset[str]
Verdict = Literal[
    "correct", "wrong_sense", "follow_through", "wrong", "blank", "unreadable", "written"
]


class Prose(str):
    """What a student typed for a written question. Even a number is then no marker's points."""

    __slots__ = ()


def as_text(answer: Answer) -> str:
    """Return an answer as a table shows it.

    >>> as_text(Fraction("-34.6")), as_text(frozenset({"DE", "BC"}))
    ('-34.6', 'BC, DE')
    """
    if isinstance(answer, str):
        return answer
    if isinstance(answer, Fraction):
        return f"{Context(prec=20).divide(answer.numerator, answer.denominator):g}"
    return ", ".join(sorted(answer))


@dataclass(frozen=True, slots=True)
class Script:
    """What one student answered."""

    sheet: int  # an index into the exam's sheets and variants
    answers: tuple[tuple[Answer, ...], ...]  # by question, then by part; empty where nothing came


# A tuple, since a large class makes a million of them. `_replace` gives a changed copy.
class Mark(NamedTuple):
    """The judgement of one answer."""

    quantity: str
    given: str  # as typed
    expected: str  # the key as a sheet prints it, such as "34.64 kN T"
    read_as: str  # how `given` was understood; empty if it was not
    verdict: Verdict
    credit: Fraction  # from 0 to 1
    reason: str  # for the student: it names nobody else, and does not give the key away
    mistake: str = ""  # a key of `statics.marking_data.MISTAKES`
    review: str = ""  # for the marker only: why a person should look at it


@dataclass(frozen=True, slots=True)
class Result:
    """One script, marked."""

    sheet: int
    marks: tuple[tuple[Mark, ...], ...]  # by question, then by part
    kinds: tuple[str, ...]  # the kind of variant that each question was, for the statistics

    def points(self, questions: Sequence[Question]) -> tuple[Fraction, ...]:
        """Return the points earned on each question."""
        return tuple(
            _points(marks, question) for marks, question in zip(self.marks, questions, strict=True)
        )


def _points(marks: Sequence[Mark], question: Question) -> Fraction:
    if question.marking.weights:
        return sum(map(mul, (mark.credit for mark in marks), question.part_points), Fraction(0))
    # Whole numbers until the end, since adding Fractions would cost as much as the marking.
    top, bottom = 0, 1
    for mark in marks:
        numerator, denominator = mark.credit.as_integer_ratio()
        top, bottom = top * denominator + numerator * bottom, bottom * denominator
    points = question.points
    return Fraction(top * points.numerator, bottom * points.denominator * question.parts)
