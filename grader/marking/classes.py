"""Marking a whole class, with one variant in memory at a time."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import replace
from sys import intern

from ...common.translation import listed
from ...generator.exam import Exam, Sheet, Variant, part_label
from ...generator.problem import Problem
from ..answers.numerals import decimal_mark
from ..results import Mark, Result, Script
from .classmates import Attempt, KeyIndex, Likeness, attempt_of
from .problems import keys_of, mark_fully

# The questions that a student got mostly wrong, each with its marks without follow-through.
Doubts = dict[int, tuple[Attempt, dict[int, Mark]]]


def mark_class(
    exam: Exam, scripts: Sequence[Script], variants: Iterable[Variant] | None = None
) -> list[Result]:
    """Return a result for each script, in their order, under the rules of `exam.questions`.

    `variants` stands in for `exam.variants`, so that a caller can show progress.
    """
    by_sheet: dict[int, list[int]] = {}
    for index, script in enumerate(scripts):
        by_sheet.setdefault(script.sheet, []).append(index)
    results: dict[int, Result] = {}
    doubts: dict[int, Doubts] = {}
    all_keys = [array("d") for _ in exam.questions]  # absent students' too
    for sheet, variant in enumerate(exam.variants if variants is None else variants):
        keys = [keys_of(problem) for problem in variant.problems]
        for stored, question in zip(all_keys, keys, strict=True):
            stored.extend(question)
        for index in by_sheet.get(sheet, ()):
            results[index], doubted = _mark_script(exam, variant, keys, scripts[index])
            if doubted:
                doubts[index] = doubted
    if doubts:
        key_index = KeyIndex(all_keys, len(exam.sheets))
        for index, doubted in doubts.items():
            attempts = {question: attempt for question, (attempt, _) in doubted.items()}
            if likeness := key_index.likeness(scripts[index].sheet, attempts):
                results[index] = _observed(results[index], likeness, doubted, exam.sheets)
    return [results[index] for index in range(len(scripts))]


def _mark_script(
    exam: Exam, variant: Variant, keys: list[list[float]], script: Script
) -> tuple[Result, Doubts]:
    decimal = decimal_mark([typed for question in script.answers for typed in question])
    marks, doubts = [], {}
    for number, (problem, question) in enumerate(
        zip(variant.problems, exam.questions, strict=True)
    ):
        answers = script.answers[number]
        marked = mark_fully(problem, keys[number], answers, question.marking, decimal)
        marks.append(marked.marks)
        values = [reading.value if reading else 0.0 for reading in marked.readings]
        if attempt := attempt_of(values, marked.marks):
            doubts[number] = attempt, marked.alone
    return Result(script.sheet, tuple(marks), tuple(map(_kind_of, variant.problems))), doubts


def _kind_of(problem: Problem) -> str:
    """Describe what could make one variant of a question harder than another."""
    joints = len(problem.structure["joints"])
    return intern(f"{problem.family or problem.title}, {joints} joints, {problem.steps} steps")


def _observed(
    result: Result, likeness: Likeness, doubts: Doubts, sheets: Sequence[Sheet]
) -> Result:
    """Note the likeness for the marker, and take back follow-through in those questions."""
    marks = [list(question) for question in result.marks]
    for question in likeness.matched:
        for part, alone in doubts[question][1].items():
            marks[question][part] = alone
    parts = [(question, part) for question, fit in likeness.matched.items() for part in fit]
    other = sheets[likeness.sheet]
    whose = f"student {other.student.id}" if other.student else "a spare sheet"
    note = (
        f"The answers to {listed([part_label(*part) for part in parts])} do not fit this student's "
        f"variant, but fit variant {other.code} ({whose}). The sheets may have been mixed up; "
        "this is only an observation. They earned no follow-through."
    )
    question, part = parts[0]
    mark = marks[question][part]
    marks[question][part] = mark._replace(review=f"{mark.review} {note}".strip())
    return replace(result, marks=tuple(map(tuple, marks)))
