"""Homework's checks. They mark as grade does, but against no classmate, and decide no mark."""

from dataclasses import replace

from ...generator.exam import Exam, Variant, part_label
from ...generator.problem import Problem
from ..marking.classes import mark_script
from ..marking.problems import keys_of
from ..results import Mark, Script
from .store import OnlineScript


def can_be_checked(problem: Problem) -> bool:
    return all(part.kind != "written" for part in problem.parts)


def checks_left(script: OnlineScript, question: int) -> int:
    return max(script.times.checks - len(script.times.sitting.checked.get(question, ())), 0)


def check_marks(script: OnlineScript, exam: Exam, variant: Variant) -> dict[int, tuple[Mark, ...]]:
    """Return the marks of each question's last check."""
    checked = script.times.sitting.checked
    return {q: _marks(exam, variant, q, checks[-1]) for q, checks in checked.items()}


def new_check(
    script: OnlineScript, exam: Exam, variant: Variant, question: int
) -> tuple[str, ...] | None:
    """Return the answers to check, unless no check is left or none of them is new and readable."""
    problem = variant.problems[question]
    if not (checks_left(script, question) and can_be_checked(problem)):
        return None
    answers = tuple(script.text(part_label(question, part)) for part in range(len(problem.parts)))
    *_, last = ("",) * len(answers), *script.times.sitting.checked.get(question, ())
    for mark, before in zip(_marks(exam, variant, question, answers), last, strict=True):
        if mark.given != before and mark.verdict not in ("blank", "unreadable"):
            return answers
    return None


def _marks(
    exam: Exam, variant: Variant, question: int, answers: tuple[str, ...]
) -> tuple[Mark, ...]:
    # Alone, or editing another question's commas could have this one marked again for nothing.
    problem = variant.problems[question]
    alone = replace(exam, questions=exam.questions[question : question + 1])
    variant = replace(variant, problems=(problem,))
    return mark_script(alone, variant, [keys_of(problem)], Script(0, (answers,)))[0].marks[0]
