"""The slow part of each page: a problem drawn, its help written, a set printed.

Each is a function of a practice code alone, so it can be made in another process and shared.
"""

from dataclasses import dataclass, replace

from markupsafe import Markup

from ...common.translation import tr
from ...generator.exam import Paper
from ...generator.practice import PracticeSet, practice_problem, practice_problems
from ...generator.problem import Problem
from ...generator.questions.solved import solution_of, to_problem
from ...grader.progress.database import by_box
from ...grader.progress.store import Task, task_of
from ..content.sheets import practice_document
from ..content.solutions import solution_blocks
from ..document.formats import encoded
from ..document.html import html_fragment, inline_svg
from ..figures.problem import problem_figure
from .answer_fields import AnswerField, answer_field, empty_boxes
from .hints import Hint, hints_for


@dataclass(frozen=True)
class Exercise:
    problem: Problem
    task: Task
    figure: Markup
    description: str
    fields: tuple[AnswerField, ...]
    empty_boxes: Markup


@dataclass(frozen=True)
class Help:
    hints: tuple[Hint, ...]  # without their blocks
    written: tuple[Markup, ...]  # each hint's blocks
    solution: Markup


def make_exercise(wanted: PracticeSet, index: int) -> Exercise:
    solved = practice_problem(wanted, index)
    problem, drawing = to_problem(solved), problem_figure(solved.structure)
    task = task_of(problem, wanted.topic)
    parts = enumerate(by_box(problem.parts).items())
    fields = tuple(answer_field(part, name, str(number)) for number, (name, part) in parts)
    boxes = empty_boxes(fields, labelled=False)
    return Exercise(problem, task, inline_svg(drawing), drawing.description, fields, boxes)


def make_help(problem: Problem) -> Help:
    solved = solution_of(problem)
    hints = hints_for(solved)
    return Help(
        hints=tuple(replace(hint, blocks=()) for hint in hints),
        written=tuple(html_fragment(hint.blocks) for hint in hints),
        solution=html_fragment(solution_blocks(solved, None)),
    )


def make_pdf(wanted: PracticeSet, paper: Paper) -> bytes:
    note = tr(
        "To check your answers and get hints, enter the code {code} on the site.", code=wanted.code
    )
    problems = list(practice_problems(wanted))
    return encoded(practice_document(problems, wanted.code, note, paper), "pdf")
