"""Roughly how tall blocks are printed, in points. Measuring would take as long as typesetting."""

import math
from collections.abc import Iterable, Sequence

from ...generator.pictures import Picture
from ..document.model import (
    AnswerBox,
    AnswerBoxes,
    Block,
    Fields,
    Figures,
    Heading,
    Letterhead,
    MarksTable,
    Paragraph,
)
from ..document.text import plain

_LINE_LENGTH = 105  # characters
_SHORT_PROMPT = 10  # characters; boxes with longer ones do not share a row


def rough_height(blocks: Iterable[Block]) -> float:
    return sum(map(_height, blocks))


def _height(block: Block) -> float:
    match block:
        case Figures(drawings):
            return 10 + max(drawing.height for drawing in drawings)
        case Picture(height=height):
            return 10 + height
        case Paragraph(text):
            return 5 + 12.5 * math.ceil(len(plain(text)) / _LINE_LENGTH)
        case Heading(text, 1):
            return 4 + 20 * math.ceil(len(text) / 50)
        case Letterhead(logo=logo):
            return 20 + (logo.height if logo else 10)
        case Fields():
            return 42
        case MarksTable():
            return 90
        case AnswerBoxes(boxes):
            return 8 + 27 * _rows(boxes)
    return 25


def _rows(boxes: Sequence[AnswerBox]) -> float:
    pairs = sum(box.space == "number" and len(plain(box.prompt)) <= _SHORT_PROMPT for box in boxes)
    options = sum(len(option) + 5 for box in boxes if box.space == "none" for option in box.options)
    return len(boxes) - pairs // 2 + 0.7 * (options // 70)
