"""Whole documents: a student's sheet, its worked solutions, the key, and a practice set."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest

from ...common.translation import N_, tr, translated
from ...generator.exam import Exam, Paper, Variant, part_label
from ...generator.questions.kind import SolvedProblem
from ...generator.questions.solved import to_problem
from ..document.model import (
    Block,
    Document,
    Fields,
    Figures,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    TableBlock,
    WorkSpace,
)
from ..document.text import plain
from ..figures.problem import problem_figure
from .parts import key_text, part_prompt, sign_convention
from .problems import answer_blocks, problem_blocks, worth
from .solutions import key_rows, solution_blocks

_KEY_COLUMNS = 3


def sheet_opening(exam: Exam, variant: Variant) -> list[Block]:
    """Return the title, the student's name and id, the instructions and the rules for answers."""
    name, number = (variant.student.name, variant.student.id) if variant.student else ("", "")
    total = sum(question.points for question in exam.questions)
    which = (tr("Version"), variant.version) if variant.version else (tr("Variant"), variant.code)
    rules = f"{sign_convention(variant.problems)} {precision_rule(exam, variant)}".strip()
    return [
        Heading(exam.title, 1, worth(total)),
        Fields(((tr("Name"), name), (tr("Student ID"), number), which)),
        *(Paragraph(part) for part in exam.instructions.splitlines() if part.strip()),
        *([Paragraph((Strong(tr("Answers.") + " "), rules))] if rules else []),
    ]


def question_sheet(exam: Exam, variant: Variant, questions: Sequence[Sequence[Block]]) -> Document:
    """Return a sheet with a page for each of `questions`, and no answer anywhere in it."""
    blocks = sheet_opening(exam, variant)
    for index, question in enumerate(questions):
        blocks += [*([PageBreak()] if index else []), *question, WorkSpace(tr("Working"))]
    if len(questions) % 2:  # the back of the last leaf would be empty anyway
        blocks += [
            PageBreak(),
            WorkSpace(tr("More room for working. Say which question it is for.")),
        ]
    return Document(exam.title, tuple(blocks), exam.paper, running_header(variant))


def precision_rule(exam: Exam, variant: Variant) -> str:
    if all(part.options for problem in variant.problems for part in problem.numbers):
        return ""
    if not all(question.marking.tightest for question in exam.questions):
        return tr("Give exact values.")
    figures = max(question.marking.figures for question in exam.questions)
    text = N_("Give at least {figures} significant figures, in the unit beside the box.")
    return tr(text, figures=figures)


def running_header(variant: Variant) -> tuple[str, str, str]:
    student = variant.student
    name, number = (student.name, student.id) if student else ("", "")
    name = name or tr("Name") + " " + "_" * 28
    return name, tr("ID {id}", id=number or "_" * 14), variant_name(variant)


def variant_name(variant: Variant) -> str:
    if not variant.version:
        return tr("Variant {code}", code=variant.code)
    version = tr("Version {letter}", letter=variant.version)
    return f"{version} · {variant.code}" if variant.code else version


def worked_sheet(exam: Exam, variant: Variant, questions: Sequence[Sequence[Block]]) -> Document:
    title = tr("{title}: worked solutions", title=exam.title)
    blocks: list[Block] = [Heading(title, 1)]
    for block in (block for question in questions for block in question):
        blocks.append(replace(block, small=True) if isinstance(block, Figures) else block)
    return Document(title, tuple(blocks), exam.paper, _owner(variant))


def _owner(variant: Variant) -> tuple[str, str, str]:
    _, number, code = running_header(variant)
    if variant.student:
        return variant.student.name, number, code
    return (code, "", "") if variant.version else (tr("Spare sheet"), "", code)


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


def key(exam: Exam, tables: Iterable[TableBlock], volume: str = "") -> Document:
    title = f"{exam.title}: key{volume}"
    note = tr("T is tension and C is compression. Keep this away from students.")
    return Document(title, (Heading(title, 1), Paragraph(note), *tables), exam.paper)


def practice_document(
    solutions: Sequence[SolvedProblem], code: str, note: str = "", paper: Paper = "a4"
) -> Document:
    """`code` makes the same set again and heads every page; `note` may say how."""
    title, problems = tr("Statics practice"), list(map(to_problem, solutions))
    start = sign_convention(problems), tr("Answers and worked solutions are at the back."), note
    front: list[Block] = [Heading(title, 1), Paragraph(" ".join(start).strip())]
    back: list[Block] = []
    for index, (problem, solved) in enumerate(zip(problems, solutions, strict=True)):
        posed = problem_blocks(problem, problem_figure(solved.structure))
        names = {"number": index + 1, "title": translated(problem.title)}
        level = tr("Level {level}", level=problem.level)
        front += [Heading(tr("Problem {number}. {title}", **names), aside=level), *posed]
        front += answer_blocks(problem, index)
        back += [PageBreak(), Heading(tr("Solution {number}. {title}", **names)), *posed]
        back += solution_blocks(solved, index)
    parts = [
        (part_label(question, index), part)
        for question, problem in enumerate(problems)
        for index, part in enumerate(problem.parts)
    ]
    front += [PageBreak(), Heading(tr("Answers")), key_rows(parts, "lll")]
    return Document(title, (*front, *back), paper, (title, tr("Set {code}", code=code)))
