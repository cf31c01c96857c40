"""Correcting a fixed or own question of an issued exam. Every code and other question stays."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import starmap

from ...common.errors import InputError, option
from ...problem_bank.substitution import number as calculated
from ..exam import Exam, LazyVariants, Variant, part_label
from ..exam_file import Plan, fingerprint_of, identities_with
from ..own.questions import OwnQuestion, first_problem, own_problem
from ..problem import NumberPart, Problem
from ..questions.solved import Prepared
from ..scan_sheets.layout import sheet_pages


def changed_questions(plan: Plan, exam: Exam) -> list[int] | None:
    """Return the numbers of the questions that `plan` sets otherwise than `exam` has them.

    Another seed changes them all. Return None if the two cannot be compared question by question.
    """
    if len(plan.sources) != len(exam.questions):
        return None
    before = [question.fingerprint for question in exam.questions]
    if not all(before):  # format 1 has only the whole exam's, which these must then give
        identities = plan.identities
        if plan.fingerprint != exam.fingerprint:
            identities = identities_with(plan, exam.variants[0].problems)
        if fingerprint_of(plan.seed, identities) != exam.fingerprint:
            return None
        before = list(replace(plan, identities=identities).question_fingerprints)
    return [i + 1 for i, now in enumerate(plan.question_fingerprints) if now != before[i]]


def outdated_keys(plan: Plan, exam: Exam) -> list[int]:
    """Return the numbers of the fixed questions whose stored key is not what the file now gives."""
    stored = exam.variants[0].problems
    return [
        index + 1
        for index, source in enumerate(plan.sources)
        if isinstance(source, Prepared) and _key(source.problem) != _key(stored[index])
    ]


def _key(problem: Problem) -> list[tuple[str, str, str]]:
    return [
        (part.quantity, part.unit, part.precise if isinstance(part, NumberPart) else part.exact)
        for part in problem.parts
    ]


def corrected(plan: Plan, exam: Exam, numbers: Collection[int], accept_both: bool) -> Exam:
    """Return `exam` with the questions of these `numbers` as `plan` has them."""
    count = len(exam.questions)
    for number in numbers:
        if type(number) is not int or not 1 <= number <= count:
            raise InputError(f"{option('correct')} {number!r:.40}: give one from 1 to {count}.")
    problems = {number - 1: _replacement(plan, exam, number) for number in numbers}

    def with_new_key(index: int, problem: Problem) -> Problem:
        if index in problems and isinstance(source := plan.sources[index], OwnQuestion):
            return own_problem(source, problem.values)
        return problems.get(index, problem)

    changed = {*(changed_questions(plan, exam) or ()), *outdated_keys(plan, exam)}
    questions, stored = list(exam.questions), exam.variants[0].problems
    for index in problems:
        earlier = (*questions[index].earlier, *[stored[index]] * (index + 1 in changed))
        questions[index] = replace(questions[index], earlier=earlier, accepts_earlier=accept_both)

    def mended(variant: Variant) -> Variant:
        kept = starmap(with_new_key, enumerate(variant.problems))
        return replace(variant, problems=tuple(kept))

    def read(indices: Iterable[int]) -> Iterator[Variant]:
        return (mended(exam.variants[index]) for index in indices)

    new = replace(exam, questions=tuple(questions), variants=LazyVariants(len(exam.sheets), read))
    new = replace(new, versions=tuple(map(mended, exam.versions)))
    if exam.scan and sheet_pages(exam, exam.variants[0]) != sheet_pages(new, new.variants[0]):
        # The corner codes then differ, so no page is read with the other printing's boxes.
        earlier_id = exam.reprinting or exam.fingerprint
        return replace(new, reprinting=fingerprint_of(earlier_id, plan.identities))
    return new


def _replacement(plan: Plan, exam: Exam, number: int) -> Problem:
    place = option("correct", [number])
    source, old = plan.sources[number - 1], exam.variants[0].problems[number - 1]
    leave_out = f"To leave it out of the marks, give grade {option('drop', [number])}."
    if any(part.options for part in old.numbers) or plan.presentations[number - 1].choices:
        raise InputError(
            f"{place}: the printed options may not hold the new answer. Give those that deserve it "
            f"credit with grade {option('overrides')}. {leave_out}"
        )
    if isinstance(source, OwnQuestion) and not old.structure:
        if first_problem(source).values.keys() - old.values.keys():
            raise InputError(f"{place}: the sheets have no value for a new parameter. {leave_out}")
        if name := _changed_constant(source, old):
            raise InputError(
                f"{place}: issued sheets keep the values of their parameters, so {name} would stay "
                f"as it was. Put its new value in the formulas and the text instead. {leave_out}"
            )
        source = Prepared(own_problem(source, old.values))
    elif not isinstance(source, Prepared) or exam.questions[number - 1].profile:
        raise InputError(
            f"{place}: only a fixed structure can be corrected, and only by another; or else "
            "an own question's formulas. A family's "
            f"problems would be drawn anew, and match no sheet. {leave_out}"
        )
    new = source.problem
    if list(map(type, new.parts)) != list(map(type, old.parts)):
        had, has = (", ".join(part.quantity for part in each.parts) for each in (old, new))
        raise InputError(
            f"{place}: its sheets have boxes for {had}, but it would now ask for {has}. Give it a "
            f"kind, or ask = [...], that keeps as many boxes of the same sort. {leave_out}"
        )
    return new


def _changed_constant(question: OwnQuestion, old: Problem) -> str:
    """Name a parameter that is not drawn but set, and would now have another value."""
    for name, each in question.parameters.items():
        if len(each.choices) == 1 and not each.count:
            now, before = (calculated(t, old.values, each.place) for t in (each.choices[0], name))
            if now.value != before.value:
                return name
    return ""


def relabelled_boxes(old: Exam, new: Exam) -> Iterator[str]:
    """Yield a warning for each box that asks for something else after a correction."""
    pairs = zip(old.variants[0].problems, new.variants[0].problems, strict=True)
    for index, (before, after) in enumerate(pairs):
        for box, (was, now) in enumerate(zip(before.parts, after.parts, strict=True)):
            if (was.quantity, was.unit) != (now.quantity, now.unit):
                had, has = (f"{p.quantity}{f' in {p.unit}' * bool(p.unit)}" for p in (was, now))
                yield (
                    f"{part_label(index, box)} asked for {had}, and now asks for {has}. Answers "
                    "on sheets that were printed before are taken to answer that too."
                )
