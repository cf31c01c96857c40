"""One variant of a question, as both systems need it. It says nothing about any student."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from fractions import Fraction
from hashlib import sha256
from itertools import islice

from markupsafe import Markup

from ...common.translation import N_, tr, translated
from ...generator.exam import Exam, Paper, Question
from ...generator.pictures import Picture
from ...generator.problem import ChoicePart, ListPart, NumberPart, Part, Problem
from ...grader.marking.windows import zero_window
from ..content.parts import option_texts, sign_convention, symbol_notes
from ..content.problems import problem_blocks
from ..document.fonts import typeset
from ..document.html import html_fragment
from ..document.model import Block, Paragraph
from ..drawing.model import Drawing
from ..drawing.svg import to_svg

# Neither system keeps a style sheet, and without these the equations run together.
_STYLES = {
    "kp-derivation": "margin-bottom: 0.8em; line-height: 1.9",
    "kp-lines": "margin-left: 2em",
    "kp-l": "padding: 0.2em 0.8em; text-align: left",
    "kp-w": "padding: 0.2em 0.8em; text-align: left",
    "kp-r": "padding: 0.2em 0.8em; text-align: right",
}
_PIXELS_PER_POINT = 4 / 3  # on a web page
_PPI = 160  # sharp on a dense screen, and still small: a bank holds thousands
_SIGNED = N_("Tension is positive: enter a compression with a minus sign, and 0 for no force.")


@dataclass(frozen=True)
class Item:
    index: int  # of the question, from 0
    question: Question
    problem: Problem
    code: str  # of the variant; empty for a problem that is the same for all
    paper: Paper

    @property
    def name(self) -> str:
        return f"Q{self.index + 1} {self.code}".strip()


@dataclass
class Pictures:
    """Collects the drawings of one piece of HTML as PNG files, since the systems strip SVG."""

    base: str  # what stands before a file's name in its address
    files: dict[str, bytes] = field(default_factory=dict)

    def address(self, picture: Picture) -> str:
        self.files[picture.name] = picture.content
        return self.base + picture.name

    def __call__(self, drawing: Drawing) -> Markup:
        svg = to_svg(drawing)
        name = f"{sha256(svg.encode()).hexdigest()[:16]}.png"
        if name not in self.files:
            self.files[name] = typeset("lms/figure.typ", json.dumps(svg), format="png", ppi=_PPI)
        image = Markup('<img src="{}{}" alt="{}" width="{}" style="max-width: 100%">')
        alt = "".join(filter(str.isprintable, drawing.description))
        return image.format(self.base, name, alt, round(drawing.width * _PIXELS_PER_POINT))


def items_of(exam: Exam, index: int, count: int | None) -> Iterator[Item]:
    """Yield the distinct variants of one question, at most `count` of them."""
    question, seen = exam.questions[index], set()
    # In the order of their codes, since the roster's order would say whose each was.
    sheets = sorted(range(len(exam.sheets)), key=lambda sheet: exam.sheets[sheet].code)
    variants = exam.versions or map(exam.variants.__getitem__, sheets)
    for variant in islice(variants, count if question.profile else 1):
        problem = variant.problems[index]
        if (
            look := repr((problem.structure or problem.values, problem.statement, problem.parts))
        ) not in seen:
            seen.add(look)
            code = (variant.version or variant.code) if question.profile else ""
            yield Item(index, question, problem, code, exam.paper)


def statement_html(item: Item, asked: Sequence[Part], pictures: Pictures) -> Markup:
    """Return the problem, its figure, and how to enter the parts that are `asked`."""
    numbers = [part for part in asked if isinstance(part, NumberPart)]
    others = replace(item.problem, parts=tuple(p for p in numbers if p.kind != "member"))
    typed = [part for part in numbers if not part.options]
    advice = [
        tr(_SIGNED) if any(part.kind == "member" for part in typed) else "",
        sign_convention([others]),
        tr("Enter numbers only, with no unit or letter.") if typed else "",
    ]
    notes = (*symbol_notes(others), " ".join(filter(None, advice)))
    blocks = [*problem_blocks(item.problem), *([Paragraph(notes)] if numbers else [])]
    return html_fragment(blocks, pictures, address=pictures.address)


def styled_html(blocks: Iterable[Block], pictures: Pictures) -> Markup:
    html = str(html_fragment(blocks, pictures, top=3))
    for name, style in _STYLES.items():
        html = html.replace(f'class="{name}"', f'style="{style}"')
    return Markup(html)


def box_kind(part: Part) -> str:
    return ChoicePart.kind if isinstance(part, NumberPart) and part.options else part.kind


def options_of(part: NumberPart | ListPart | ChoicePart) -> list[tuple[str, bool]]:
    """Return the options of a choice or a list of members, and whether each is right."""
    if isinstance(part, NumberPart):
        return [
            (text, not each.causes)
            for text, each in zip(option_texts(part), part.options, strict=True)
        ]
    if isinstance(part, ChoicePart):
        return [(translated(option), option == part.exact) for option in part.options]
    return [*((name, name in part.right) for name in part.options), (tr("none"), not part.right)]


def window(part: NumberPart, problem: Problem, tolerance: Fraction) -> tuple[Decimal, Decimal]:
    """Return the key and how far from it an answer may be. Both systems take only a distance."""
    key = Fraction(part.precise)
    return decimal(key), decimal(abs(key) * tolerance if key else zero_window(part, problem))


def decimal(number: Fraction) -> Decimal:
    return Context(prec=12).divide(number.numerator, number.denominator)


def numeral(number: Decimal) -> str:
    """Return a number with no exponent and no trailing zeros.

    >>> numeral(Decimal("1.50E+3")), numeral(Decimal("-0.0250"))
    ('1500', '-0.025')
    """
    return f"{number.normalize():f}"
