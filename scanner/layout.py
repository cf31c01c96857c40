"""An exam's printed pages, in the pixels of a straightened scan."""

from collections.abc import Iterable

import numpy as np

from ..generator.exam import Exam, Variant
from ..generator.scan_sheets.layout import (
    ID_PART,
    PAGE_SIZES,
    Rectangle,
    SheetBox,
    corner_squares,
    sheet_pages,
)
from .files import DPI
from .handwriting.ink import PixelBox
from .handwriting.parts import PartBoxes
from .handwriting.strokes import Pixels

_SCALE = DPI / 72


def page_size(exam: Exam) -> tuple[int, int]:
    width, height = PAGE_SIZES[exam.paper]
    return round(width * _SCALE), round(height * _SCALE)


def code_corners(exam: Exam, corner: int) -> Pixels:
    """Return the corners of one of the page's codes, clockwise from its top left."""
    at = corner_squares(exam.paper)[corner]
    corners = (at.x, at.y), (at.right, at.y), (at.right, at.bottom), (at.x, at.bottom)
    return np.asarray(_SCALE * np.array(corners))


def boxes_by_page(exam: Exam, variant: Variant) -> list[dict[str, PartBoxes]]:
    """Return each page's parts. This is all that the readers learn of a variant."""
    return [
        {
            part: _part_boxes(part, [box for box in page.boxes if box.part == part])
            for part in dict.fromkeys(box.part for box in page.boxes)
        }
        for page in sheet_pages(exam, variant)
    ]


def _part_boxes(part: str, boxes: Iterable[SheetBox]) -> PartBoxes:
    cells, spare, ticks, written = [], [], {}, None
    for box in boxes:
        if box.role in ("cell", "id"):
            cells.append(_in_pixels(box.at))
        elif box.role == "correction":
            spare.append(_in_pixels(box.at))
        elif box.role == "written":
            written = _in_pixels(box.at)
        else:
            ticks[box.option or box.role] = _in_pixels(box.at)
    return PartBoxes(cells, spare, ticks, is_id=part == ID_PART, written=written)


def _in_pixels(at: Rectangle) -> PixelBox:
    return PixelBox(*(int(length * _SCALE) for length in (at.x, at.y, at.right, at.bottom)))
