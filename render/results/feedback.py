"""A sheet for each student: their problems, answers, marks and worked solutions."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...common.pool import in_batches, in_parallel
from ...common.progress import Progress, counted
from ...common.rounding import localised, percent, rounded
from ...common.translation import in_language, tr, translated
from ...generator.exam import Exam, Sheet, Variant, part_label
from ...generator.problem import Problem
from ...grader.results import Mark, Result
from ...statics.names import sense_letter
from ..content.front_page import letterhead
from ..content.parts import key_text, part_prompt
from ..content.problems import problem_blocks
from ..content.reasons import reason_text
from ..content.sheets import running_header
from ..content.solutions import worked_blocks
from ..document.formats import Format, encoded
from ..document.model import (
    Block,
    Document,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    TableBlock,
    Text,
)
from ..file_names import file_stems

_BATCH = 12  # sheets for a worker at a time
_LONGEST_ANSWER = 120  # characters shown
_PLAIN_CREDIT = {"correct": 1, "blank": 0}  # these need no reason, unless a marker overrode them
_SCANNED = re.compile(r"(-?[0-9.]+)(?: ([TC]))?")

_FeedbackFile = tuple[Variant, Result, Path]


class _DrawnProblem(NamedTuple):
    problem: Problem
    posed: Sequence[Block]
    worked: Sequence[Block]


def write_feedback(
    exam: Exam,
    results: Sequence[Result],
    folder: Path,
    format: Format = "pdf",
    progress: Progress | None = None,
) -> None:
    """Write a file for each result, named as that student's sheet is."""
    folder.mkdir(parents=True, exist_ok=True)
    stems = _stems(exam.sheets)
    jobs = (
        (exam.variants[result.sheet], result, folder / f"{stems[result.sheet]}.{format}")
        for result in sorted(results, key=lambda result: exam.sheets[result.sheet].version)
    )
    batches = in_parallel(
        partial(_write_batch, exam.without_class(), format), in_batches(jobs, _BATCH)
    )
    for _ in counted(batches, math.ceil(len(results) / _BATCH), "Writing feedback", progress):
        pass


def _stems(sheets: Sequence[Sheet]) -> list[str]:
    """Name each sheet's file. Two sheets share a code where one student sat another's sheet."""
    uses = Counter(sheet.code for sheet in sheets)
    distinct = [
        replace(sheet, code=f"{sheet.code}-{index}") if uses[sheet.code] > 1 else sheet
        for index, sheet in enumerate(sheets)
    ]
    stems = file_stems(distinct)
    return [stems[sheet.code] for sheet in distinct]


def _write_batch(exam: Exam, format: Format, jobs: Sequence[_FeedbackFile]) -> None:
    drawn: dict[int, _DrawnProblem] = {}
    with in_language(exam.language):
        for variant, result, path in jobs:
            path.write_bytes(encoded(feedback_sheet(exam, variant, result, drawn), format))


def feedback_sheet(
    exam: Exam, variant: Variant, result: Result, drawn: dict[int, _DrawnProblem] | None = None
) -> Document:
    """Return one student's sheet. Review notes can name a classmate, so it shows none of them.

    `drawn` keeps each question's latest problem, for the next student who has the same.
    """
    drawn = {} if drawn is None else drawn
    title, earned = tr("{title}: feedback", title=exam.title), result.points(exam.questions)
    total = sum(question.points for question in exam.questions)
    blocks: list[Block] = [*letterhead(exam), Heading(title, 1, _out_of(sum(earned), total))]
    for index, (question, problem) in enumerate(zip(exam.questions, variant.problems, strict=True)):
        worth = _out_of(earned[index], question.points) if question.points else tr("not counted")
        blocks += [PageBreak()] * bool(index)
        blocks.append(Heading(tr("Question {number}", number=index + 1), aside=worth))
        if question.accepts_earlier and question.earlier:
            said = tr("This question was corrected. Answers to it as it was before earn marks too.")
            blocks.append(Paragraph(said, small=True))
        marks = result.marks[index]
        if index not in drawn or drawn[index].problem != problem:
            worked = tuple(worked_blocks(problem, index))
            drawn[index] = _DrawnProblem(problem, problem_blocks(problem), worked)
        blocks += _question(
            drawn[index], index, [*map(_as_on_paper, marks)] if exam.scan else marks
        )
    return Document(title, tuple(blocks), exam.paper, running_header(variant))


def _question(drawn: _DrawnProblem, index: int, marks: Sequence[Mark]) -> Iterator[Block]:
    problem = drawn.problem
    yield from drawn.posed
    yield Heading(tr("Your answers"), 3)
    rows = [
        (
            part_label(index, number),
            part_prompt(part),
            _shortened(mark.given),
            key_text(part),
            percent(round(float(mark.credit), 2)),
        )
        for number, (part, mark) in enumerate(zip(problem.parts, marks, strict=True))
    ]
    header = tr("Part"), tr("Asked"), tr("You wrote"), tr("Answer"), tr("Credit")
    yield TableBlock(header, tuple(rows), "llwwr")
    for number, mark in enumerate(marks):
        if _PLAIN_CREDIT.get(mark.verdict) != mark.credit:
            yield Paragraph(_reason(part_label(index, number), mark), small=True)
    if not problem.wording.solution:  # which has a heading of its own
        yield Heading(tr("Worked solution"), 3)
    yield from drawn.worked


def _as_on_paper(mark: Mark) -> Mark:
    """The scanner writes 34.6 C in every language. Show it with the sheet's own signs."""
    if not (number := _SCANNED.fullmatch(mark.given)):
        return mark._replace(given=translated(mark.given))  # a box that was ticked
    sense = f" {sense_letter(1 if number[2] == 'T' else -1)}" if number[2] else ""
    return mark._replace(given=localised(number[1]) + sense)


def _reason(label: str, mark: Mark) -> Text:
    read_as = mark.read_as and tr("Read as {value}.", value=mark.read_as) + " "
    return Strong(f"{label}. "), read_as, *reason_text(mark.reason, mark.verdict)


def _shortened(given: str) -> str:
    text = " ".join(given.split()) or tr("(nothing)")
    return text if len(text) <= _LONGEST_ANSWER else f"{text[:_LONGEST_ANSWER]}…"


def _out_of(earned: Fraction | int, total: Fraction | int) -> str:
    got, most = (rounded(round(float(points), 2), 8) for points in (earned, total))
    return tr("{earned} of {total} points", earned=got, total=most)
