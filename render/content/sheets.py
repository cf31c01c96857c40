"""An exam's documents: a student's sheet, its worked solutions, and the key."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ...common.translation import N_, tr
from ...generator.exam import Exam, Paper, Question, Variant, part_label
from ..document.model import (
    Block,
    Document,
    Fields,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    TableBlock,
    WorkSpace,
)
from ..document.text import plain
from .parts import key_text, part_prompt, sign_convention
from .problems import worth

_KEY_COLUMNS = 3


@dataclass(frozen=True)
class Cover:
    """What all of an exam's sheets share."""

    title: str
    instructions: str
    paper: Paper
    questions: tuple[Question, ...]

    @staticmethod
    def of(exam: Exam) -> "Cover":
        return Cover(exam.title, exam.instructions, exam.paper, exam.questions)


def question_sheet(
    cover: Cover, variant: Variant, questions: Sequence[Sequence[Block]]
) -> Document:
    """Return a sheet with a page for each of `questions`, and no answer anywhere in it."""
    name, number = (variant.student.name, variant.student.id) if variant.student else ("", "")
    total = sum(question.points for question in cover.questions)
    rules = f"{sign_convention(variant.problems)} {_precision(cover, variant)}".strip()
    blocks: list[Block] = [
        Heading(cover.title, 1, worth(total)),
        Fields(((tr("Name"), name), (tr("Student ID"), number), (tr("Variant"), variant.code))),
        *(Paragraph(part) for part in cover.instructions.splitlines() if part.strip()),
        *([Paragraph((Strong(tr("Answers.") + " "), rules))] if rules else []),
    ]
    for index, question in enumerate(questions):
        blocks += [*([PageBreak()] if index else []), *question, WorkSpace(tr("Working"))]
    if len(questions) % 2:  # the back of the last leaf would be empty anyway
        blocks += [
            PageBreak(),
            WorkSpace(tr("More room for working. Say which question it is for.")),
        ]
    return Document(cover.title, tuple(blocks), cover.paper, running_header(variant))


def _precision(cover: Cover, variant: Variant) -> str:
    if not any(problem.numbers for problem in variant.problems):
        return ""
    tolerance = min(question.marking.tolerance for question in cover.questions)
    if not tolerance:
        return tr("Give exact values.")
    # Rounding to n figures can change a number by 5 parts in 10^n.
    figures = max(3, math.ceil(math.log10(5 / tolerance)))
    text = N_("Give at least {figures} significant figures, in the unit beside the box.")
    return tr(text, figures=figures)


def running_header(variant: Variant) -> tuple[str, str, str]:
    student = variant.student
    name, number = (student.name, student.id) if student else ("", "")
    name = name or tr("Name") + " " + "_" * 28
    return name, tr("ID {id}", id=number or "_" * 14), tr("Variant {code}", code=variant.code)


def worked_sheet(cover: Cover, variant: Variant, questions: Sequence[Sequence[Block]]) -> Document:
    title = tr("{title}: worked solutions", title=cover.title)
    blocks = [Heading(title, 1), *(block for question in questions for block in question)]
    return Document(title, tuple(blocks), cover.paper, _owner(variant))


def _owner(variant: Variant) -> tuple[str, str, str]:
    _, number, code = running_header(variant)
    if variant.student:
        return variant.student.name, number, code
    return tr("Spare sheet"), "", code


def key_table(variant: Variant) -> TableBlock:
    """Return one variant's answers under its owner's name. Each question starts a row."""
    rows: list[tuple[str, ...]] = []
    for question, problem in enumerate(variant.problems):
        entries = (
            f"{part_label(question, index)}\u2003{plain(part_prompt(part))}: {key_text(part)}"
            for index, part in enumerate(problem.parts)
        )
        rows += zip_longest(*[entries] * _KEY_COLUMNS, fillvalue="")
    return TableBlock(_owner(variant), tuple(rows), "w" * _KEY_COLUMNS)


def key(cover: Cover, tables: Iterable[TableBlock], volume: str = "") -> Document:
    title = f"{cover.title}: key{volume}"
    note = "T is tension and C is compression. Keep this away from students."
    return Document(title, (Heading(title, 1), Paragraph(note), *tables), cover.paper)
