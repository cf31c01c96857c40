"""Marking a whole class, with one variant in memory at a time."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import replace
from sys import intern

from ...common.arithmetic import ExpressionError
from ...common.translation import in_language, listed, tr
from ...generator.exam import Exam, Sheet, Variant, part_label
from ...generator.own.formulas import with_values
from ...generator.problem import Problem
from ..answers.numerals import decimal_mark
from ..results import Mark, Prose, Result, Script
from .classmates import Attempt, KeyIndex, KeyMatch, attempt_of
from .problems import Marked, keys_of, mark_fully

# The questions that a student got mostly wrong, each with its marks without follow-through.
MostlyWrong = dict[int, tuple[Attempt, dict[int, Mark]]]


def mark_class(
    exam: Exam, scripts: Sequence[Script], variants: Iterable[Variant] | None = None
) -> list[Result]:
    """Return a result for each script, in their order, under the rules of `exam.questions`.

    `variants` stands in for `exam.variants`, so that a caller can show progress.
    """
    by_sheet: dict[int, list[int]] = {}
    for index, script in enumerate(scripts):
        by_sheet.setdefault(script.sheet, []).append(index)
    alone: dict[int, tuple[Result, MostlyWrong]] = {}
    all_keys = [array("d") for _ in exam.questions]  # absent students' too
    for sheet, variant in enumerate(exam.variants if variants is None else variants):
        keys = [keys_of(problem) for problem in variant.problems]
        for stored, question in zip(all_keys, keys, strict=True):
            stored.extend(question)
        for index in by_sheet.get(sheet, ()):
            alone[index] = mark_script(exam, variant, keys, scripts[index])
    return compared_with_classmates(exam, [alone[index] for index in range(len(scripts))], all_keys)


def compared_with_classmates(
    exam: Exam, marked: Sequence[tuple[Result, MostlyWrong]], all_keys: Sequence[Sequence[float]]
) -> list[Result]:
    """Finish what `mark_script` gave. `all_keys` has each question's keys, sheet after sheet."""
    results = [result for result, _ in marked]
    doubts = {index: doubted for index, (_, doubted) in enumerate(marked) if doubted}
    if doubts:
        # Classmates who share a version have the same key, so only versions are compared.
        others, letters = exam.versions or exam.sheets, [each.version for each in exam.versions]
        key_index = KeyIndex(_keys_of_versions(exam) if letters else all_keys, len(others))
        for index, doubted in doubts.items():
            attempts = {question: attempt for question, (attempt, _) in doubted.items()}
            sheet = results[index].sheet
            own = letters.index(exam.sheets[sheet].version) if letters else sheet
            if match := key_index.best_match(own, attempts):
                other = others[match.sheet]
                results[index] = _with_match_noted(results[index], match, doubted, other)
    return results


def _keys_of_versions(exam: Exam) -> list[list[float]]:
    by_question = zip(*(version.problems for version in exam.versions), strict=True)
    return [[key for problem in problems for key in keys_of(problem)] for problems in by_question]


def mark_script(
    exam: Exam, variant: Variant, keys: list[list[float]], script: Script
) -> tuple[Result, MostlyWrong]:
    with in_language(exam.language):
        return _mark_script(exam, variant, keys, script)


def _mark_script(
    exam: Exam, variant: Variant, keys: list[list[float]], script: Script
) -> tuple[Result, MostlyWrong]:
    answered = (typed for question in script.answers for typed in question)
    decimal = decimal_mark([typed for typed in answered if type(typed) is not Prose])
    marks, doubts = [], {}
    for number, problem in enumerate(variant.problems):
        question, answers = exam.questions[number], script.answers[number]
        marked = mark_fully(
            problem, keys[number], answers, question.marking, decimal, question.points
        )
        for earlier in question.earlier if question.accepts_earlier else ():
            if not earlier.structure:
                try:
                    earlier = with_values(earlier, problem.values)
                except (
                    ExpressionError
                ):  # a student who came later may have values that it cannot take
                    continue
            before = mark_fully(earlier, keys_of(earlier), answers, question.marking, decimal)
            marked = _better(marked, before)
        marks.append(marked.marks)
        values = [reading.value if reading else 0.0 for reading in marked.readings]
        if attempt := attempt_of(values, marked.marks):
            doubts[number] = attempt, marked.without_follow_through
    version = variant.version and intern(f"version {variant.version}")
    kinds = tuple(
        version if version and question.profile else _kind_of(problem)
        for problem, question in zip(variant.problems, exam.questions, strict=True)
    )
    return Result(script.sheet, tuple(marks), kinds), doubts


def _better(corrected: Marked, earlier: Marked) -> Marked:
    """Give each answer the better of its marks: a student may have changed problems midway."""
    marks, alone = list(corrected.marks), dict(corrected.without_follow_through)
    for part, other in enumerate(earlier.marks):
        if other.credit > marks[part].credit:
            said = tr("Marked against the question as it was before its correction.")
            marks[part], other = other._replace(reason=f"{other.reason} {said}"), marks[part]
            alone.pop(part, None)
        # A doubt under either key could change a mark that is not yet full.
        if other.review and not marks[part].review and marks[part].credit < 1:
            marks[part] = marks[part]._replace(review=other.review)
    return Marked(tuple(marks), corrected.readings, alone)


def _kind_of(problem: Problem) -> str:
    """Describe what could make one variant of a question harder than another."""
    if not problem.structure:
        return problem.kind
    joints = len(problem.structure["joints"])
    return intern(f"{problem.family or problem.title}, {joints} joints, {problem.steps} steps")


def _with_match_noted(
    result: Result, match: KeyMatch, doubts: MostlyWrong, other: Sheet | Variant
) -> Result:
    """Tell the marker whose key fits, and take back follow-through in those questions."""
    marks = [list(question) for question in result.marks]
    for question in match.matched:
        for part, alone in doubts[question][1].items():
            marks[question][part] = alone
    parts = [(question, part) for question, fit in match.matched.items() for part in fit]
    whose = f"student {other.student.id}" if other.student else "a spare sheet"
    note = (
        f"The answers to {listed([part_label(*part) for part in parts])} do not fit this student's "
        f"variant, but fit variant {other.code} ({whose}). The sheets may have been mixed up; "
        "this is only an observation. They earned no follow-through."
    )
    if other.version:
        note = (
            f"The answers to {listed([part_label(*part) for part in parts])} fit version "
            f"{other.version}, and not the one that they were marked against. Check the version on "
            "the paper, and give it in a version column. They earned no follow-through."
        )
    question, part = parts[0]
    mark = marks[question][part]
    marks[question][part] = mark._replace(review=f"{mark.review} {note}".strip())
    return replace(result, marks=tuple(map(tuple, marks)))
