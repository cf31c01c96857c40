"""The points and rules that a marker changed, and the questions that they dropped."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ...common.errors import InputError
from ...generator.exam import Exam, Question
from ..overrides import with_rules
from .model import Decisions, RuleChange

POINTS, DROP = "points", "drop"


def rule_change(exam: Exam, number: int, rule: str, value: Fraction | None) -> RuleChange:
    """Return the decision that sets a rule of question `number`, in the exam as it is stored."""
    question = exam.questions[number - 1]
    text = "" if value is None else str(value)
    problem = question.fingerprint or exam.fingerprint
    return RuleChange(number, rule, text, _own(question, rule), problem)


def _own(question: Question, rule: str) -> str:
    if rule == DROP:
        return ""
    return str(question.points if rule == POINTS else getattr(question.marking, rule))


def changed_rules(exam: Exam, decisions: Decisions) -> Iterator[tuple[RuleChange, str]]:
    """Yield each change, and why it has lapsed if it has."""
    for change in (each for each in decisions.of(RuleChange) if each.value):
        question = exam.questions[change.question - 1 : change.question]
        if not question or change.problem not in (question[0].fingerprint, exam.fingerprint):
            yield change, "the question has since been corrected or replaced"
        elif change.was != _own(question[0], change.rule) != change.value:
            yield change, "the exam file has since set another"
        else:
            yield change, ""


def with_changed_rules(exam: Exam, decisions: Decisions) -> tuple[Exam, int, list[str]]:
    """Return the exam under the marker's rules, how many hold, and a line for each other."""
    changes: list[dict[str, Fraction]] = [{} for _ in exam.questions]
    lapsed = []
    for change, why in changed_rules(exam, decisions):
        if why:
            name = change.rule.replace("_", " ")
            what = "dropping of" if change.rule == DROP else f"change to the {name} of"
            lapsed.append(f"The marker's {what} question {change.question} was not applied: {why}.")
        else:
            changes[change.question - 1][change.rule] = Fraction(change.value)
    count = sum(map(len, changes))
    questions = (_changed(exam, index, rules) for index, rules in enumerate(changes))
    return replace(exam, questions=tuple(questions)), count, lapsed


def _changed(exam: Exam, index: int, rules: dict[str, Fraction]) -> Question:
    question = exam.questions[index]
    points = rules.pop(POINTS, question.points)
    question = replace(question, points=Fraction(0) if rules.pop(DROP, None) else points)
    near = rules.pop("near_tolerance", question.marking.near_tolerance)
    [question] = with_rules(replace(exam, questions=(question,)), None, rules, ()).questions
    # Set apart, so that a wider tolerance in the exam file only makes the band idle. 0 is none.
    marking = replace(question.marking, near_tolerance=near or None)
    return replace(question, marking=marking)


def check_rules(exam: Exam, stored: Exam) -> None:
    """Refuse rules that a marker cannot have meant."""
    if not any(question.points for question in exam.questions):
        raise InputError("That leaves no question with points. Keep at least one.")
    for number, (question, own) in enumerate(zip(exam.questions, stored.questions, strict=True), 1):
        near, tolerance = question.marking.near_tolerance, question.marking.tolerance
        if near and near != own.marking.near_tolerance and near <= tolerance:
            raise InputError(
                f"In question {number}, the wider band is no wider than the tolerance, "
                f"{float(100 * tolerance):g}%. Make it larger, or empty it."
            )
