"""Documents as PDF, set by Typst. The layout gets JSON, so no text is ever read as markup."""

import cmath
import json
import math
from typing import Any

from ..drawing.model import Drawing
from ..drawing.svg import to_svg
from .characters import tidy
from .fonts import FAMILIES, compiler, needs_system_fonts
from .maths import Atom, Brackets, Operator, Power, Ratio, Root, Row, Symbol, Word, spaced
from .model import (
    AnswerBoxes,
    Beside,
    Block,
    Derivation,
    Document,
    Fields,
    Figures,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    Table,
    Text,
    WorkSpace,
)

Data = list[Any]  # a kind, then the arguments of the layout's function for that kind


def to_pdf(document: Document) -> bytes:
    """Return the file. It has no date in it, so the same document gives the same bytes."""
    data = {
        "title": tidy(document.title),
        "paper": document.paper,
        "header": [tidy(entry) for entry in document.header],
        "fonts": FAMILIES,
        "blocks": [_block(block) for block in document.blocks],
    }
    text = json.dumps(data, ensure_ascii=False, check_circular=False, separators=(",", ":"))
    typesetter = compiler("document.typ", needs_system_fonts(text))
    content = typesetter.compile(sys_inputs={"document": text}, pdf_tags=False)
    assert isinstance(content, bytes)
    return content


def _block(block: Block) -> Data:
    match block:
        case Heading(text, level, aside):
            return ["heading", tidy(text), level, tidy(aside)]
        case Paragraph(text, small):
            return ["paragraph", _text(text), small]
        case Figures(drawings):
            return ["figures", [_drawing(drawing) for drawing in drawings]]
        case Derivation(lead, lines):
            return ["derivation", _text(lead), [_text(line) for line in lines]]
        case Beside(drawings, blocks):
            return ["beside", list(map(_drawing, drawings)), list(map(_block, blocks))]
        case Table(header, rows, columns):
            cells = [_text(cell) for row in rows for cell in row]
            return ["table", list(map(tidy, header)), cells, list(columns)]
        case Fields(entries):
            return ["fields", [[tidy(label), tidy(value)] for label, value in entries]]
        case AnswerBoxes(boxes):
            return [
                "answers",
                [
                    [b.label, _text(b.prompt), _text(b.unit), list(map(tidy, b.options)), b.space]
                    for b in boxes
                ],
            ]
        case WorkSpace(label):
            return ["work", tidy(label)]
        case PageBreak():
            return ["break"]


def _drawing(drawing: Drawing) -> Data:
    # Typst sets a label in a third of the time that it takes to read one from an SVG.
    labels = [
        (
            *(round(distance, 2) for distance in drawing.from_corner(text.at)),
            round(-math.degrees(cmath.phase(text.direction)), 2),
            (text.text, text.size, text.italic, text.colour),
        )
        for text in drawing.texts()
    ]
    return [drawing.width, drawing.height, to_svg(drawing, bare=True), labels]


def _text(text: Text) -> str | list[str | Data]:
    if isinstance(text, str):
        return tidy(text)
    return [
        tidy(part)
        if isinstance(part, str)
        else ["strong", tidy(part.text)]
        if isinstance(part, Strong)
        else ["maths", _row(part.row)]
        for part in text
    ]


def _row(row: Row) -> list[str | Data]:
    """Neighbouring upright atoms become one string, since Typst's cost is by the atom."""
    items: list[str | Data] = []
    for index, atom in enumerate(row):
        for item in ("\u2009", _atom(atom)) if spaced(row, index) else (_atom(atom),):
            if isinstance(item, str) and items and isinstance(items[-1], str):
                items[-1] += item
            else:
                items.append(item)
    return items


def _atom(atom: Atom) -> str | Data:
    match atom:
        case str(text) | Word(text):
            return tidy(text)
        case Operator(sign):
            return ["operator", sign]
        case Symbol(letter, below, above):
            return ["symbol", tidy(letter), tidy(below), tidy(above)]
        case Ratio(top, bottom):
            return ["ratio", _row(top), _row(bottom)]
        case Root(of):
            return ["root", _row(of)]
        case Power(base, exponent):
            return ["power", _row(base), _row(exponent)]
        case Brackets(inside):
            return ["brackets", _row(inside)]
