"""The pages of a sheet that can be scanned, and the place of every box on them.

The typesetters are told these places, and the scanner works them out again from the stored exam.
Sheets that are already printed depend on every number here: to change one, add a new `VERSION`
and keep this one. Lengths are in points, from the top left of the page.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, chain
from typing import Literal, NamedTuple

from ...common.errors import InputError
from ..exam import Exam, Marking, Paper, ScanLayout, Variant, part_label
from ..problem import ListPart, NumberPart, Part, Problem, WrittenPart

VERSION = 1
MM = 72 / 25.4
PAGE_SIZES: dict[Paper, tuple[float, float]] = {"a4": (210 * MM, 297 * MM), "letter": (612, 792)}
ID_PART = "id"
NO_MEMBER = "none"  # the last option of every list

ANSWERS_HEAD = 15 * MM  # above a page's first boxes, for saying how to fill them in
PROMPT_LINE = 7 * MM  # above a part that is asked in words

_WIDTH = 481.0  # of the text, as on every other sheet
_CODE, _CODE_MARGIN, _MARGIN = 12 * MM, 12 * MM, 28 * MM
_QUESTION_ROOM = 350.0  # a statement and its figure keep this much, or their boxes go overleaf
_HEADING = 24.0  # on a page of boxes alone
_CELL_WIDTH, _CELL_HEIGHT, _ROW = 8 * MM, 10 * MM, 14 * MM
_USUAL_CELLS, _MOST_BESIDE, _MOST_CELLS, _ID_CELLS = 7, 8, 16, 14
_INDENT = 26 * MM  # for a part's label and symbol
_ID_TOP = 40 * MM  # under the title and the name
_TICK, _TICK_ROW = 5 * MM, 9 * MM

Role = Literal["cell", "correction", "T", "C", "tick", "id"]


class Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height


@dataclass(frozen=True, slots=True)
class SheetBox:
    """A cell for one character, or a box to tick."""

    part: str  # such as 1a, or ID_PART
    role: Role
    at: Rectangle
    option: str = ""  # what a "tick" stands for, as the stored part names it


@dataclass(frozen=True, slots=True)
class SheetPage:
    kind: Literal["cover", "question", "answers", "working"]
    question: int | None = None  # counted from 0
    boxes: tuple[SheetBox, ...] = ()  # part by part; a row of cells from left to right


def scan_layout(markings: Iterable[Marking], issued: ScanLayout | None = None) -> ScanLayout:
    """Return the layout for these rules. One that is `issued` stays while its rows will do."""
    figures = max(4, *(marking.figures for marking in markings))
    return issued if issued and issued.figures >= figures else ScanLayout(VERSION, figures)


def text_area(paper: Paper) -> Rectangle:
    """Return the part of a page between the upper codes and the lower."""
    width, height = PAGE_SIZES[paper]
    return Rectangle((width - _WIDTH) / 2, _MARGIN, _WIDTH, height - 2 * _MARGIN)


def corner_squares(paper: Paper) -> tuple[Rectangle, ...]:
    """Return each code's square, without its quiet zone, in the order of `CornerCode.corner`."""
    area, height = text_area(paper), PAGE_SIZES[paper][1]
    tops = _CODE_MARGIN, height - _CODE_MARGIN - _CODE
    return tuple(Rectangle(x, y, _CODE, _CODE) for y in tops for x in (area.x, area.right - _CODE))


def sheet_pages(exam: Exam, variant: Variant) -> tuple[SheetPage, ...]:
    """Return a sheet's pages in order. Their number is even, so that every back has its codes."""
    if exam.scan is None:
        raise InputError("this exam's sheets cannot be scanned: its file had no scan = true.")
    if exam.scan.version > VERSION:
        raise InputError("this exam's sheets were laid out by a newer Kingpost. Upgrade Kingpost.")
    area = text_area(exam.paper)
    cells = () if variant.student else _row(ID_PART, "id", _INDENT, 0, _ID_CELLS, _CELL_WIDTH)
    pages = [SheetPage("cover", None, _moved(cells, area.x, area.y + _ID_TOP))]
    for index, problem in enumerate(variant.problems):
        pages += _question_pages(problem, index, exam.scan.figures, area)
    return (*pages, *[SheetPage("working")] * (len(pages) % 2))


def _question_pages(problem: Problem, index: int, figures: int, area: Rectangle) -> list[SheetPage]:
    """Put the boxes at the foot of the question's page, or else on pages of their own after it."""
    # All of a question's rows are alike, so that none hints at the size of its answer.
    cells = max([_USUAL_CELLS, *(_characters(part, figures) for part in problem.numbers)])
    if cells > _MOST_CELLS:
        raise InputError(
            f"question {index + 1} has an answer that needs {cells} cells, and a row has at most "
            f"{_MOST_CELLS}. Use a wider tolerance or other units, or remove scan = true."
        )
    strips = [[*_part_boxes(part_label(index, n), p, cells)] for n, p in enumerate(problem.parts)]
    room = area.height - _HEADING - ANSWERS_HEAD
    if max(map(_height, strips)) > room:
        raise InputError(
            f"question {index + 1} has more boxes to tick than fit one page. "
            "Use a smaller structure, or remove scan = true."
        )
    total = sum(map(_height, strips))
    if _QUESTION_ROOM + ANSWERS_HEAD + total <= area.height:
        return [SheetPage("question", index, _at_foot(strips, area))]
    # Shared evenly, since a last row alone on its page would be overlooked.
    share, pages = total / math.ceil(total / room), [strips[:1]]
    for strip in strips[1:]:
        used = sum(map(_height, pages[-1]))
        if used > share - 1 or used + _height(strip) > room:
            pages.append([])
        pages[-1].append(strip)
    overleaf = (SheetPage("answers", index, _at_foot(page, area)) for page in pages)
    return [SheetPage("question", index), *overleaf]


def _height(strip: list[SheetBox]) -> float:
    return max(box.at.bottom for box in strip) + _ROW - _CELL_HEIGHT


def _at_foot(strips: list[list[SheetBox]], area: Rectangle) -> tuple[SheetBox, ...]:
    tops = accumulate(map(_height, strips), initial=area.bottom - sum(map(_height, strips)))
    placed = (_moved(strip, area.x, top) for strip, top in zip(strips, tops, strict=False))
    return tuple(chain.from_iterable(placed))


def _characters(part: NumberPart, figures: int) -> int:
    """Count the cells for a sign, the digits and a point, also if the answer is out by 4 times.

    >>> [_characters(NumberPart("A.x", "component", "N", "", key), 4) for key in ("12", "1/8")]
    [6, 8]
    """
    if not (size := abs(Fraction(part.precise))):
        return 1
    low, high = (math.floor(math.log10(value)) for value in (size / 4, size * 4))
    return 1 + max(high + 1, figures + 1 - min(low, 0))


def _part_boxes(label: str, part: Part, cells: int) -> Iterator[SheetBox]:
    """Yield a part's boxes, measured from the top left of the strip that it takes."""
    top = PROMPT_LINE if part.label else 0.0
    if isinstance(part, WrittenPart):
        return
    if not isinstance(part, NumberPart):
        options = (*part.options, NO_MEMBER) if isinstance(part, ListPart) else part.options
        longest = max(map(len, options))
        columns = 8 if longest <= 4 else 6 if longest <= 7 else 3 if longest <= 20 else 1
        for place, option in enumerate(options):
            row, column = divmod(place, columns)
            x, y = 8 * MM + column * (_WIDTH - 8 * MM) / columns, PROMPT_LINE + row * _TICK_ROW
            yield SheetBox(label, "tick", Rectangle(x, y, _TICK, _TICK), option)
        return
    # The row for a correction stands at the right if it fits there, and otherwise below.
    beside = cells <= _MOST_BESIDE
    length = min(cells, _USUAL_CELLS if beside else 2 * _USUAL_CELLS) * _CELL_WIDTH
    x, y = (_WIDTH - length, top) if beside else (_INDENT, top + _ROW)
    yield from _row(label, "cell", _INDENT, top, cells, length / cells)
    yield from _row(label, "correction", x, y, cells, length / cells)
    if part.has_sense:
        x, y = _INDENT + length + 11.5 * MM, top + _CELL_HEIGHT - _TICK
        yield SheetBox(label, "T", Rectangle(x, y, _TICK, _TICK))
        yield SheetBox(label, "C", Rectangle(x + 9 * MM, y, _TICK, _TICK))


def _row(part: str, role: Role, x: float, y: float, cells: int, width: float) -> list[SheetBox]:
    places = (Rectangle(x + cell * width, y, width, _CELL_HEIGHT) for cell in range(cells))
    return [SheetBox(part, role, place) for place in places]


def _moved(boxes: Iterable[SheetBox], right: float, down: float) -> tuple[SheetBox, ...]:
    return tuple(
        SheetBox(b.part, b.role, Rectangle(b.at.x + right, b.at.y + down, *b.at[2:]), b.option)
        for b in boxes
    )
