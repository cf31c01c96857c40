"""A problem as it is set: its statement, its figure and its answer boxes."""

from dataclasses import replace
from fractions import Fraction

from ...common.rounding import rounded
from ...common.translation import ngettext, tr
from ...generator.exam import Question
from ...generator.problem import Problem, WrittenPart
from ...statics.reading.structure_file import from_data
from ..document.model import AnswerBoxes, Block, Figures, Heading, Paragraph
from ..drawing.model import Drawing
from ..figures.problem import problem_figure
from .own_text import own_line, own_paragraphs
from .parts import answer_box, prose, symbol_notes

_MOST_LISTED = 16  # parts whose points fit beside a heading


def problem_drawing(problem: Problem) -> Drawing:
    return problem_figure(from_data(problem.structure, problem.title))


def statement_blocks(problem: Problem) -> list[Paragraph]:
    """Return the instructor's text, the derived sentences, and the instructor's request."""
    derived = [Paragraph(prose(sentences))] if (sentences := problem.statement) else []
    text, request = problem.wording.text, problem.wording.request
    return [
        *own_paragraphs(text, problem.values),
        *derived,
        *own_paragraphs(request, problem.values),
    ]


def problem_blocks(problem: Problem, drawing: Drawing | None = None) -> tuple[Block, ...]:
    """Return the statement, and any figure or picture. Pass `drawing` if it is made already."""
    figure = [Figures((drawing or problem_drawing(problem),))] if problem.structure else []
    return *statement_blocks(problem), *figure, *filter(None, [problem.wording.picture])


def answer_blocks(problem: Problem, question: int) -> tuple[Block, ...]:
    """Return the empty boxes of the question with this index, counted from 0."""
    if isinstance(problem.parts[0], WrittenPart):  # it is answered in the working space
        return ()
    notes = symbol_notes(problem)
    blocks: list[Block] = [Paragraph(notes, small=True)] if notes else []
    for index, part in enumerate(problem.parts):
        if part.own_label:  # on a line of its own, since it would leave no room to write
            blocks.append(Paragraph(own_line(part.own_label)))
        box = answer_box(replace(part, own_label=""), question, index, problem.parts)
        last = blocks[-1] if blocks else None
        if isinstance(last, AnswerBoxes) and not problem.parts[index - 1].own_label:
            blocks[-1] = AnswerBoxes((*last.boxes, box))
        else:
            blocks.append(AnswerBoxes((box,)))
    return tuple(blocks)


def question_heading(index: int, question: Question) -> Heading:
    aside = worth(question.points)
    if question.marking.weights and 1 < question.parts <= _MOST_LISTED:
        aside = f"{' + '.join(rounded(float(each)) for each in question.part_points)} = {aside}"
    return Heading(tr("Question {number}", number=index + 1), aside=aside)


def worth(points: Fraction | int) -> str:
    count = int(points) if points == int(points) else 0 if points < 2 else 2  # French: 1,5 point
    return ngettext("{points} point", "{points} points", count, points=rounded(float(points), 6))
