"""A practice set on paper: the problems first, their answers and solutions at the back."""

from collections.abc import Sequence

from ...generator.exam import Paper, part_label
from ...generator.explain import explain
from ...generator.problem import Problem
from ..document.model import Block, Document, Heading, PageBreak, Paragraph, TableBlock
from ..figures.problem import problem_figure
from .parts import part_prompt, printed_key, sign_convention
from .problems import answer_blocks, problem_blocks
from .solutions import solution_blocks


def practice_document(
    problems: Sequence[Problem], code: str, note: str = "", paper: Paper = "a4"
) -> Document:
    """`code` makes the same set again and heads every page; `note` may say how."""
    title = "Statics practice"
    start = f"{sign_convention(problems)} Answers and worked solutions are at the back. {note}"
    front: list[Block] = [Heading(title, 1), Paragraph(start.strip())]
    back: list[Block] = []
    for index, problem in enumerate(problems):
        explained = explain(problem)
        posed = problem_blocks(problem, problem_figure(explained.structure))
        heading = Heading(f"Problem {index + 1}. {problem.title}", aside=f"Level {problem.level}")
        front += [heading, *posed, *answer_blocks(problem, index)]
        back += [PageBreak(), Heading(f"Solution {index + 1}. {problem.title}"), *posed]
        back += solution_blocks(problem, index, explained)
    rows = tuple(
        (part_label(question, index), part_prompt(part), printed_key(part))
        for question, problem in enumerate(problems)
        for index, part in enumerate(problem.parts)
    )
    front += [PageBreak(), Heading("Answers"), TableBlock(("Part", "Asked", "Answer"), rows, "lll")]
    return Document(title, (*front, *back), paper, (title, f"Set {code}"))
