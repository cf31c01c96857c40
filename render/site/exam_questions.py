"""The slow part of an exam's pages: a sheet's questions drawn, and its solutions written.

They are made apart, so that a page that sets the questions is never given a key.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from ...generator.exam import Exam, Variant, part_label
from ...generator.pictures import Picture
from ...generator.problem import Problem
from ...grader.online.checking import can_be_checked
from ..content.parts import key_text, sign_convention, symbol_notes
from ..content.problems import problem_blocks
from ..content.sheets import precision_rule
from ..content.solutions import worked_blocks
from ..document.html import html_fragment, html_text
from ..document.model import Block, Figures
from .answer_fields import AnswerField, answer_field, empty_boxes


@dataclass(frozen=True)
class PosedQuestion:
    statement: Markup
    figure: Markup  # empty where there is none
    description: str  # of a drawn figure
    notes: Markup
    fields: tuple[AnswerField, ...]
    empty_boxes: Markup
    can_be_checked: bool


@dataclass(frozen=True)
class PosedSheet:
    rules: str  # of signs and significant figures
    questions: tuple[PosedQuestion, ...]


@dataclass(frozen=True)
class WorkedQuestion:
    keys: tuple[str, ...]
    solution: Markup


def posed_sheet(exam: Exam, variant: Variant) -> PosedSheet:
    rules = f"{sign_convention(variant.problems)} {precision_rule(exam, variant)}".strip()
    return PosedSheet(rules, tuple(_posed(*each) for each in enumerate(variant.problems)))


def _posed(question: int, problem: Problem) -> PosedQuestion:
    blocks = problem_blocks(problem)
    figures = [block for block in blocks if isinstance(block, Figures | Picture)]
    drawings = [each for block in figures if isinstance(block, Figures) for each in block.drawings]
    labels = [part_label(question, index) for index in range(len(problem.parts))]
    fields = tuple(map(answer_field, problem.parts, labels, labels))
    return PosedQuestion(
        statement=_html(block for block in blocks if not isinstance(block, Figures | Picture)),
        figure=_html(figures) if figures else Markup(),
        description=" ".join(drawing.description for drawing in drawings),
        notes=html_text(symbol_notes(problem)),
        fields=fields,
        empty_boxes=empty_boxes(fields, labelled=True),
        can_be_checked=can_be_checked(problem),
    )


def worked_questions(variant: Variant) -> tuple[WorkedQuestion, ...]:
    return tuple(
        WorkedQuestion(
            tuple(map(key_text, problem.parts)),
            _html(blocks, top=2) if (blocks := worked_blocks(problem, index)) else Markup(),
        )
        for index, problem in enumerate(variant.problems)
    )


def _html(blocks: Iterable[Block], top: int = 1) -> Markup:
    return html_fragment(tuple(blocks), top=top, address=picture_address)


def picture_address(picture: Picture) -> str:
    """It is relative to a student's link, and does not hold that."""
    return f"pictures/{picture.name}"


def pictures_of(exam: Exam) -> Iterator[Picture]:
    return filter(
        None, (exam.front.logo, *(question.wording.picture for question in exam.questions))
    )
