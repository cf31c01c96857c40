"""The pages of a sheet that can be scanned, and the place of every box on them.

The typesetters are told these places, and the scanner works them out again from the stored exam.
Sheets that are already printed depend on every number here: to change one, add a new `VERSION`
and keep this one. Lengths are in points, from the top left of the page.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, chain
from typing import Literal, NamedTuple

from ...common.errors import InputError
from ..exam import Exam, Paper, RoomAllowed, ScanLayout, Variant, part_label
from ..paper.paging import RoomNeeded, paged, shared_evenly
from ..problem import OPTION_LETTERS, ChoicePart, ListPart, NumberPart, Part, Problem, WrittenPart

VERSION = 2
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
_BETWEEN = 14.0  # two questions on one page
_CELL_WIDTH, _CELL_HEIGHT, _ROW = 8 * MM, 10 * MM, 14 * MM
_USUAL_CELLS, _MOST_BESIDE, _MOST_CELLS, _ID_CELLS = 7, 8, 16, 14
_INDENT = 26 * MM  # for a part's label and symbol
_ID_TOP = 40 * MM  # under the title and the name
_TICK, _TICK_ROW = 5 * MM, 9 * MM

Role = Literal["cell", "correction", "T", "C", "tick", "id", "written"]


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
    """A cell for one character, a box to tick, or a page's share of a written question."""

    part: str  # such as 1a, or ID_PART
    role: Role
    at: Rectangle
    option: str = ""  # what a "tick" stands for, as the stored part names it


Strip = list[SheetBox]  # one part's boxes, measured from the top left of the room that they take


@dataclass(frozen=True, slots=True)
class SheetSection:
    """A page, or one question's share of it. Its boxes stand at its foot."""

    kind: Literal["cover", "question", "answers", "working"]
    at: Rectangle
    question: int | None = None  # counted from 0
    boxes: tuple[SheetBox, ...] = ()  # part by part; a row of cells from left to right


@dataclass(frozen=True, slots=True)
class SheetPage:
    sections: tuple[SheetSection, ...]

    @property
    def boxes(self) -> tuple[SheetBox, ...]:
        return tuple(box for section in self.sections for box in section.boxes)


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
    if (scan := exam.scan) is None:
        raise InputError("this exam's sheets cannot be scanned: its file had no scan = true.")
    if scan.version > VERSION:
        raise InputError("this exam's sheets were laid out by a newer Kingpost. Upgrade Kingpost.")
    area = text_area(exam.paper)
    row = () if variant.student else _row(ID_PART, "id", _INDENT, 0, _ID_CELLS, _CELL_WIDTH)
    cells = _moved(row, area.x, area.y + (scan.id_top or _ID_TOP))
    strips = [_strips(problem, index, scan, area) for index, problem in enumerate(variant.problems)]
    if scan.version == 1:
        pages = [page for each in enumerate(strips) for page in _own_pages(*each, area)]
    else:
        pages = list(_shared_pages(strips, scan.allowances, area))
    pages.insert(0, SheetPage((SheetSection("cover", area, None, cells),)))
    return (*pages, *[SheetPage((SheetSection("working", area),))] * (len(pages) % 2))


def has_prompt_line(scan: ScanLayout, question: int, part: Part) -> bool:
    """Tell whether a part is asked on a line above its boxes, and not beside them."""
    if not isinstance(part, NumberPart) or part.label or part.options:
        return True
    return bool(scan.allowances) and scan.allowances[question].has_labels


def _strips(problem: Problem, index: int, scan: ScanLayout, area: Rectangle) -> list[Strip]:
    """Return each part's boxes. A written answer has none."""
    # All of a question's rows are alike, so that none hints at the size of its answer.
    written = [part for part in problem.numbers if not part.options]
    cells = max([_USUAL_CELLS, *(_characters(part, scan.figures) for part in written)])
    if cells > _MOST_CELLS:
        raise InputError(
            f"question {index + 1} has an answer that needs {cells} cells, and a row has at most "
            f"{_MOST_CELLS}. Use a wider tolerance or other units, or remove scan = true."
        )
    strips = [
        [*_part_boxes(part_label(index, number), part, cells, has_prompt_line(scan, index, part))]
        for number, part in enumerate(problem.parts)
        if not isinstance(part, WrittenPart)
    ]
    if max(map(_height, strips), default=0) > area.height - _HEADING - ANSWERS_HEAD:
        raise InputError(
            f"question {index + 1} has more boxes to tick than fit one page. "
            "Use a smaller structure, or remove scan = true."
        )
    return strips


def _own_pages(index: int, strips: list[Strip], area: Rectangle) -> list[SheetPage]:
    """Version 1: the boxes at the foot of the question's page, or else on pages after it."""
    heights = list(map(_height, strips))
    if _QUESTION_ROOM + ANSWERS_HEAD + sum(heights) <= area.height:
        return [SheetPage((SheetSection("question", area, index, _at_foot(strips, area)),))]
    overleaf = (
        SheetSection("answers", area, index, _at_foot(strips[some.start : some.stop], area))
        for some in shared_evenly(heights, area.height - _HEADING - ANSWERS_HEAD)
    )
    return [SheetPage((each,)) for each in (SheetSection("question", area, index), *overleaf)]


def _shared_pages(
    strips: list[list[Strip]], allowances: Sequence[RoomAllowed], area: Rectangle
) -> Iterator[SheetPage]:
    """Version 2: short questions share a page, and long ones have more pages for working."""
    needs = [
        RoomNeeded(
            *(room.statement + _BETWEEN, room.working, room.is_exact, room.is_exact or not own),
            strips=list(map(_height, own)),
            head=ANSWERS_HEAD,
        )
        for room, own in zip(allowances, strips, strict=True)
    ]
    # The last section of a page needs no gap after it.
    for page in paged(needs, area.height + _BETWEEN, _HEADING + _BETWEEN):
        sections, top = [], area.y
        for index, kind, printed, working, some in page:
            at = area._replace(y=top, height=printed + working - _BETWEEN)
            boxes = _at_foot(strips[index][some.start : some.stop], at)
            if not strips[index]:
                boxes = (SheetBox(part_label(index, 0), "written", at),)
            sections.append(SheetSection(kind, at, index, boxes))
            top = at.bottom + _BETWEEN
        yield SheetPage(tuple(sections))


def _height(strip: Strip) -> float:
    return max(box.at.bottom for box in strip) + _ROW - _CELL_HEIGHT


def _at_foot(strips: list[Strip], area: Rectangle) -> tuple[SheetBox, ...]:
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


def _ticks(label: str, options: Sequence[str], columns: int) -> Iterator[SheetBox]:
    for place, option in enumerate(options):
        row, column = divmod(place, columns)
        x, y = 8 * MM + column * (_WIDTH - 8 * MM) / columns, PROMPT_LINE + row * _TICK_ROW
        yield SheetBox(label, "tick", Rectangle(x, y, _TICK, _TICK), option)


def _part_boxes(
    label: str, part: NumberPart | ListPart | ChoicePart, cells: int, is_asked_above: bool
) -> Iterator[SheetBox]:
    if not isinstance(part, NumberPart):
        options = (*part.options, NO_MEMBER) if isinstance(part, ListPart) else part.options
        longest = max(map(len, options))
        columns = 8 if longest <= 4 else 6 if longest <= 7 else 3 if longest <= 20 else 1
        yield from _ticks(label, options, columns)
        return
    if count := len(part.options):
        yield from _ticks(label, OPTION_LETTERS[:count], 3 if count in (3, 5, 6) else 4)
        return
    top = PROMPT_LINE * is_asked_above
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
