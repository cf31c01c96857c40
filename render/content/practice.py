"""A practice set on paper: the problems first, their answers and solutions at the back."""

from collections.abc import Sequence

from ...common.translation import tr, translated
from ...generator.exam import Paper, part_label
from ...generator.questions.kind import SolvedProblem
from ...generator.questions.solved import to_problem
from ..document.model import Block, Document, Heading, PageBreak, Paragraph
from ..figures.problem import problem_figure
from .parts import sign_convention
from .problems import answer_blocks, problem_blocks
from .solutions import key_rows, solution_blocks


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
