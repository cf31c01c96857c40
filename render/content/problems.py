"""A problem as it is set: its statement, its figure and its answer boxes."""

from fractions import Fraction

from ...common.rounding import rounded
from ...common.translation import ngettext, tr
from ...generator.problem import Problem
from ...statics.reading.structure_file import from_data
from ..document.model import AnswerBoxes, Block, Figures, Heading, Paragraph
from ..drawing.model import Drawing
from ..figures.problem import problem_figure
from .parts import answer_box, prose, symbol_notes


def problem_drawing(problem: Problem) -> Drawing:
    return problem_figure(from_data(problem.structure, problem.title))


def problem_blocks(problem: Problem, drawing: Drawing | None = None) -> tuple[Block, ...]:
    """Return the statement and the figure. Pass `drawing` if it has been made already."""
    return Paragraph(prose(problem.statement)), Figures((drawing or problem_drawing(problem),))


def answer_blocks(problem: Problem, question: int) -> tuple[Block, ...]:
    """Return the empty boxes of the question with this index, counted from 0."""
    boxes = (answer_box(part, question, index) for index, part in enumerate(problem.parts))
    notes = symbol_notes(problem)
    return *([Paragraph(notes, small=True)] if notes else []), AnswerBoxes(tuple(boxes))


def question_heading(question: int, points: Fraction) -> Heading:
    return Heading(tr("Question {number}", number=question + 1), aside=worth(points))


def worth(points: Fraction | int) -> str:
    count = int(points) if points == int(points) else 2  # a fraction takes the plural
    return ngettext("{points} point", "{points} points", count, points=rounded(float(points), 6))
