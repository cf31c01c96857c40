"""A Moodle XML question bank: a category a question, and a cloze question a variant."""

import math
import re
from base64 import b64encode
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from markupsafe import Markup

from ...common.translation import tr
from ...generator.exam import Exam, Marking, Question, part_label
from ...generator.problem import ChoicePart, ListPart, NumberPart, Problem, WrittenPart
from ...templates import markup_environment
from ..content.parts import part_prompt, part_unit
from ..content.solutions import worked_blocks
from ..document.html import html_text
from ..document.text import tidy
from .items import (
    Item,
    Pictures,
    box_kind,
    decimal,
    numeral,
    options_of,
    statement_html,
    styled_html,
    window,
)

_FILES = "@@PLUGINFILE@@/"
# Moodle makes a box as wide as its longest answer, once it has dropped any zeros that pad one. So
# each box ends with this answer, which earns nothing and is as long as twelve figures can be.
_WIDEST = "-0.000999999999999"


def moodle_question(item: Item) -> str:
    """Return one variant's element. Variants are independent, so a pool can make them."""
    problem, rules, weights = item.problem, item.question.marking, _weights(item.question)
    parts = [
        {
            "label": part_label(0, index)[1:],
            "prompt": _without_fields(html_text(part_prompt(part))),
            "field": _field(part, problem, rules.of_part(index), weights[index]),
            "unit": html_text(part_unit(part)),
            "kind": box_kind(part),
        }
        for index, part in enumerate(problem.parts)
        if not isinstance(part, WrittenPart)
    ]
    figure, diagrams = Pictures(_FILES), Pictures(_FILES)
    statement = _without_fields(statement_html(item, problem.parts, figure))
    templates = markup_environment()
    text = templates.get_template("lms/cloze.html").render(
        statement=statement, parts=parts, code=item.code
    )
    # Moodle numbers the questions itself, so the parts are only lettered.
    solution = str(styled_html(worked_blocks(problem, None), diagrams))
    return templates.get_template("lms/moodle_question.xml").render(
        name=item.name,
        essay_points=None if parts else numeral(decimal(item.question.points)),
        texts={
            "questiontext": (text, _encoded(figure)),
            "generalfeedback": (solution, _encoded(diagrams)),
        },
    )


def _without_fields(html: Markup) -> Markup:
    """A brace in the instructor's own words could open a field."""
    return Markup(str(html).replace("{", "&#123;"))


def _weights(question: Question) -> list[int]:
    """A weight must be a whole number. The quiz scales their sum to the mark that it is given."""
    points = question.part_points
    if not question.points:
        return [1] * len(points)
    whole = [int(each * math.lcm(*(p.denominator for p in points))) for each in points]
    return whole if whole == list(points) else [each // math.gcd(*whole) for each in whole]


def moodle_bank(exam: Exam, questions: Iterable[tuple[int, str]]) -> bytes:
    """Return the file. `questions` are from `moodle_question`, each after its question's index."""
    title = " ".join(tidy(exam.title).split()).strip("/ ") or "Exam"
    pieces = (
        markup_environment()
        .get_template("lms/moodle.xml")
        .generate(
            title=title.replace("/", "//"),  # a single one would start a category
            questions=((index, Markup(element)) for index, element in questions),
        )
    )
    return b"".join(piece.encode() for piece in pieces)


def _encoded(pictures: Pictures) -> dict[str, str]:
    return {name: b64encode(png).decode() for name, png in pictures.files.items()}


def _field(
    part: NumberPart | ListPart | ChoicePart, problem: Problem, rules: Marking, weight: int
) -> Markup:
    if isinstance(part, NumberPart) and not part.options:
        kind, alternatives = "NUMERICAL", list(_numbers(part, problem, rules))
    else:
        kind, wrong = ("MULTIRESPONSE", "%-100%") if part.kind == "members" else ("MULTICHOICE", "")
        alternatives = [("=" if right else wrong) + _escaped(o) for o, right in options_of(part)]
    return Markup(f"{{{weight}:{kind}:{'~'.join(alternatives)}}}")


def _numbers(part: NumberPart, problem: Problem, rules: Marking) -> Iterator[str]:
    """Yield the alternatives in the grader's own order, since the first that fits wins."""
    key, distance = window(part, problem, rules.tolerance)
    yield f"={_answer(key)}:{numeral(distance)}"
    if key:
        remark = tr("The size is right, but not the sign.")
        remark = tr("The size is right, but not the sense.") if part.kind == "member" else remark
        yield f"{_credit(rules.wrong_sense)}{_answer(-key)}:{numeral(distance)}#{_escaped(remark)}"
    if key and rules.near_tolerance is not None:
        _, wider = window(part, problem, rules.near_tolerance)
        remark = _escaped(tr("Close."))
        yield f"{_credit(rules.near_credit)}{_answer(key)}:{numeral(wider)}#{remark}"
    yield f"%0%{_WIDEST}:0"


def _answer(key: Decimal) -> str:
    return numeral(key) if len(numeral(key)) <= len(_WIDEST) else f"{key.normalize():e}"


def _credit(share: Fraction) -> str:
    return f"%{numeral(round(decimal(100 * share), 5))}%"


def _escaped(option: str) -> str:
    """Named entities only, since the # of a numeric one would start feedback."""
    option = option.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[}#]", r"\\\g<0>", option)
