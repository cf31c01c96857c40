"""Marking one student's answers to one problem."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...common.translation import current_language, listed, tr
from ...generator.exam import Marking
from ...generator.problem import NumberPart, Problem, WrittenPart
from ...statics.marking_data import parts_in
from ..answers.numerals import DecimalMark, decimal_mark
from ..answers.quantities import Reading
from ..results import Answer, Mark
from .choices import mark_choice
from .diagnosis import Diagnosis, diagnose
from .follow_through import Inference, follow_through
from .formulas import following_answers
from .guesses import is_one_number, repeated_guesses
from .parts import MarkingContext, mark_number, mark_selection
from .windows import key_value
from .wording import consistent_with, follows_from
from .written import mark_written


class Marked(NamedTuple):
    """A problem's marks, with what the comparison with classmates needs."""

    marks: tuple[Mark, ...]
    readings: list[Reading | None]
    without_follow_through: dict[int, Mark]  # for the parts that have it


def mark_problem(problem: Problem, answers: Sequence[Answer], rules: Marking) -> tuple[Mark, ...]:
    """Return a mark for each of the problem's parts, from what was typed for each."""
    return mark_fully(problem, keys_of(problem), answers, rules, decimal_mark(answers)).marks


def keys_of(problem: Problem) -> list[float]:
    """Return each part's key, with 0 for a list or a choice."""
    return [
        key_value(part.precise) if isinstance(part, NumberPart) else 0.0 for part in problem.parts
    ]


def mark_fully(
    problem: Problem,
    keys: list[float],
    answers: Sequence[Answer],
    rules: Marking,
    decimal: DecimalMark,
    points: Fraction | None = None,
) -> Marked:
    """A written answer's mark is out of the question's `points`."""
    top, bottom = rules.tolerance.as_integer_ratio()
    context = MarkingContext(problem, rules, top / bottom, decimal, current_language())
    marks: list[Mark] = []
    readings: list[Reading | None] = []
    wrong = 0
    for index, (part, typed) in enumerate(zip(problem.parts, answers, strict=True)):
        if rules.tolerances:
            own = rules.of_part(index)
            context = context._replace(rules=own, tolerance=float(own.tolerance))
        if isinstance(part, WrittenPart):
            mark, reading = mark_written(typed, points), None
        elif isinstance(part, NumberPart) and part.options:
            mark, reading = mark_choice(typed, part, index, keys[index], context), None
        elif isinstance(part, NumberPart):
            mark, reading = mark_number(typed, part, index, keys[index], context)
            if reading and mark.verdict != "correct":
                wrong |= 1 << index
        else:
            mark, reading = mark_selection(typed, part, rules), None
        marks.append(mark)
        readings.append(reading)
    alone = _explain(context, keys, readings, marks, wrong) if wrong else {}
    if wrong & (wrong - 1) and not problem.structure:
        alone = _follow_formulas(problem, rules, keys, readings, marks, wrong)
    return Marked(tuple(marks), readings, alone)


def _explain(
    context: MarkingContext,
    keys: list[float],
    readings: list[Reading | None],
    marks: list[Mark],
    wrong: int,
) -> dict[int, Mark]:
    """Add diagnoses and follow-through to `marks`; return what follow-through replaced."""
    problem, rules, tolerance, _, _ = context
    missed = zeros = 0
    for part in parts_in(wrong):
        reading = readings[part]
        missed |= (marks[part].verdict == "wrong") << part
        zeros |= (reading is not None and not reading.value) << part
    chain: list[Inference] = []
    if wrong & (wrong - 1):
        eligible = wrong if _signs_may_follow(problem, keys, marks, rules) else missed
        chain = follow_through(
            problem.marking_data, keys, readings, wrong, eligible & ~zeros, tolerance
        )
        chain = chain and _without_guesses(chain, keys, readings, marks, wrong)
    diagnoses = diagnose(problem, keys, readings, missed) if missed else {}
    for part, diagnosis in (_of_slips(diagnoses, chain) if chain else diagnoses).items():
        reason = f"{marks[part].reason} {consistent_with(diagnosis)}"
        marks[part] = marks[part]._replace(reason=reason, mistake=diagnosis[0].mistake)
    alone = {}
    for part, sources, relations, _, _ in chain:
        mark = marks[part]
        if mark.credit <= rules.follow_through:
            alone[part] = mark
            reason = follows_from(
                [problem.parts[source] for source in parts_in(sources)], relations
            )
            named = mark.mistake if mark.verdict == "wrong" else ""
            if named:
                reason += f" {consistent_with(diagnoses[part])}"
            marks[part] = mark._replace(
                verdict="follow_through", credit=rules.follow_through, reason=reason, mistake=named
            )
    return alone


def _follow_formulas(
    problem: Problem,
    rules: Marking,
    keys: list[float],
    readings: list[Reading | None],
    marks: list[Mark],
    wrong: int,
) -> dict[int, Mark]:
    """Do as `_explain` does with equations, but with an own question's formulas."""
    guessed, alone = repeated_guesses(keys, readings, parts_in(wrong)), {}
    for part, sources in list(following_answers(problem, readings, marks, rules)):
        if part not in guessed and marks[part].credit <= rules.follow_through:
            alone[part] = marks[part]
            reason = tr("Follows from your {answers}.", answers=listed(sources))
            marks[part] = marks[part]._replace(
                verdict="follow_through", credit=rules.follow_through, reason=reason, mistake=""
            )
    return alone


def _without_guesses(
    chain: list[Inference],
    keys: list[float],
    readings: list[Reading | None],
    marks: list[Mark],
    wrong: int,
) -> list[Inference]:
    """Drop follow-through for a repeated number. Where it may be honest, say so in `marks`."""
    guessed = repeated_guesses(keys, readings, parts_in(wrong))
    if guessed or not is_one_number(readings):
        return [inference for inference in chain if inference.part not in guessed]
    note = (
        "Every box has one number, and the keys are equal too. That may be a guess or one slip "
        "carried on; it earned no follow-through."
    )
    for part, *_ in chain:
        marks[part] = marks[part]._replace(review=f"{marks[part].review} {note}".strip())
    return []


def _signs_may_follow(
    problem: Problem, keys: Sequence[float], marks: Sequence[Mark], rules: Marking
) -> bool:
    """Tell whether an answer with the wrong sense can do better by following from another.

    It cannot where every sense is swapped: that is one convention misread, and its credit is set.
    """
    if rules.follow_through <= rules.wrong_sense:
        return False
    swapped, worked = set(), set()
    for part, key, mark in zip(problem.parts, keys, marks, strict=True):
        if mark.verdict == "wrong_sense":
            swapped.add(part.kind)
        elif key and mark.verdict in ("correct", "wrong"):
            worked.add(part.kind)
    return swapped <= worked


def _of_slips(diagnoses: dict[int, Diagnosis], chain: list[Inference]) -> dict[int, Diagnosis]:
    """Where the slips have a diagnosis, drop any other for what follows: it fits by chance."""
    followers = {inference.part for inference in chain}
    made = {found[0].mistake for part, found in diagnoses.items() if part not in followers}
    return {
        part: found for part, found in diagnoses.items() if not made or found[0].mistake in made
    }
