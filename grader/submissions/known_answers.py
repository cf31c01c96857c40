"""Answers that a program holds already, by student and part label."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from numbers import Integral, Real

from ...common.errors import InputError
from ..results import Answer
from .files import Contents, Doubt
from .labels import Labels
from .rows import Identity, Submission

GivenAnswer = Answer | float | Decimal | Set[str] | None
ByStudent = Mapping[str, Mapping[str, GivenAnswer]]

_VARIANT = "variant"  # among the labels, for the code of the sheet that was answered
_MAX_EXPONENT = 400  # past any float; a Fraction of 1e999999999 would take minutes to make


@dataclass(frozen=True, eq=False)
class KnownAnswers:
    name: str  # stands for a file's name in messages, as a student's place stands for a row
    by_student: ByStudent

    def __str__(self) -> str:
        return self.name


def read_known(known: KnownAnswers, labels: Labels) -> Contents:
    """Return a submission for each student, and a doubt for each answer that has no place."""
    contents, find = Contents(), cache(labels.find)
    for row, (student, answers) in enumerate(known.by_student.items(), 1):
        place = f"{known}, student {student!r:.80}"
        if not isinstance(answers, Mapping):
            raise InputError(f"{place}: give the answers by label, as in {{'1a': '34.6 T'}}.")
        ids = () if student is None else tuple(filter(None, [str(student).strip()]))
        who = Identity(ids, str(answers.get(_VARIANT) or ""), "")
        submission = Submission(who, known.name, row, "", {})
        for label in (label for label in answers if label != _VARIANT):
            answer = _as_answer(answers[label], f"{place}, part {label!r:.40}")
            slot, rest = find(str(label)) or (None, "")
            if slot is None or rest:
                fault = f"is no part of this exam, whose parts are {labels}"
            elif slot in submission.answers:
                fault = "names a part that is answered already"
            else:
                submission.answers[slot] = answer
                continue
            reason = f"{label!r:.40} {fault}. Its answer, {answers[label]!r:.40}, was not marked."
            contents.doubts.append(Doubt(who, known.name, row, reason, marked=True))
        contents.submissions.append(submission)
    if not contents.submissions:
        raise InputError(f"{known} has no students. Give each one's answers under their id.")
    if contents.doubts and not any(each.answers for each in contents.submissions):
        raise InputError(f"{known}: no label fits this exam. {contents.doubts[0].reason}")
    return contents


def _as_answer(value: object, place: str) -> Answer:
    """A float stands for the decimal that it prints as. Infinity and NaN go on as text, to review.

    >>> _as_answer(0.1, ""), _as_answer(float("nan"), ""), _as_answer({"AB"}, "")
    (Fraction(1, 10), 'nan', frozenset({'AB'}))
    """
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, Set) and all(isinstance(ticked, str) for ticked in value):
        return frozenset(value)
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        number = Decimal(int(value) if isinstance(value, Integral) else str(value))
        is_usable = number.is_finite() and abs(number.adjusted()) < _MAX_EXPONENT
        return Fraction(number) if is_usable else f"{number:.6e}".lower()
    raise InputError(
        f"{place}: {value!r:.40} is no answer. Give text, a number, or a set of the options ticked."
    )
