"""Whole documents: a student's sheet, its worked solutions, the key, and a practice set."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from ...common.translation import N_, tr, translated
from ...generator.exam import Exam, Paper, Variant, part_label
from ...generator.paper.paging import RoomNeeded, paged
from ...generator.paper.working_space import working_height
from ...generator.problem import Problem
from ...generator.questions.kind import SolvedProblem
from ...generator.questions.solved import to_problem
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
from ..figures.problem import problem_figure
from .front_page import letterhead, marks_tables
from .heights import rough_height
from .parts import key_text, part_prompt, sign_convention
from .problems import answer_blocks, problem_blocks, worth
from .solutions import condensed, key_rows, solution_blocks

_KEY_COLUMNS = 3
# In points. The heights keep a little in hand, since what is printed is only estimated.
_TEXT_HEIGHTS = {"a4": 715, "letter": 665}
_ROUND_WORKING, _LEAST_FRAME = 12, 18


def sheet_opening(exam: Exam, variant: Variant) -> list[Block]:
    """Return the title, the student's name and id, the instructions and the rules for answers."""
    name, number = (variant.student.name, variant.student.id) if variant.student else ("", "")
    total = sum(question.points for question in exam.questions)
    which = (tr("Version"), variant.version) if variant.version else (tr("Variant"), variant.code)
    rules = f"{sign_convention(variant.problems)} {precision_rule(exam, variant)}".strip()
    return [
        *letterhead(exam, logo=True),
        Heading(exam.title, 1, worth(total)),
        Fields(((tr("Name"), name), (tr("Student ID"), number), which)),
        *(Paragraph(part) for part in exam.instructions.splitlines() if part.strip()),
        *([Paragraph((Strong(tr("Answers.") + " "), rules))] if rules else []),
    ]


def question_sheet(exam: Exam, variant: Variant, questions: Sequence[Sequence[Block]]) -> Document:
    """Return a sheet with room for working after each of `questions`, and no answer in it."""
    opening, cover = sheet_opening(exam, variant), exam.front.cover
    needs = [
        RoomNeeded(
            rough_height(posed) + _ROUND_WORKING,
            working_height(question, problem),
            is_exact=question.space is not None,
            keeps_whole=question.space is not None or problem.kind == "written",
        )
        for question, problem, posed in zip(
            exam.questions, variant.problems, questions, strict=True
        )
    ]
    height, used = _TEXT_HEIGHTS[exam.paper], 0 if cover else rough_height(opening)
    pages: list[list[Block]] = [[*opening, *marks_tables(exam)]] if cover else []
    for sections in paged(needs, height, _ROUND_WORKING, used):
        pages.append([] if pages else opening)
        for index, kind, _, working, _ in sections:
            label = working_label(variant.problems[index], index, continued=kind != "question")
            pages[-1] += questions[index] if kind == "question" else ()
            if working > _LEAST_FRAME:
                pages[-1].append(WorkSpace(label, working, not needs[index].is_exact))
    if len(pages) % 2 and any(need.working for need in needs):  # that back would be empty anyway
        pages.append(
            [WorkSpace(tr("More room for working. Say which question it is for."), height)]
        )
    blocks = [block for page in pages for block in (PageBreak(), *page)][1:]
    return Document(exam.title, tuple(blocks), exam.paper, running_header(variant))


def working_label(problem: Problem, index: int, *, continued: bool = False) -> str:
    if continued:
        return tr("Question {number}, continued", number=index + 1)
    return tr("Your answer") if problem.kind == "written" else tr("Working")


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
    worked = (block for question in questions for block in condensed(question))
    blocks = [*letterhead(exam), Heading(title, 1), *worked]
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
    return Document(
        title, (*letterhead(exam), Heading(title, 1), Paragraph(note), *tables), exam.paper
    )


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
