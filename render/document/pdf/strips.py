"""Figures, steps and tables of numbers as strips: plates that go one below another."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeGuard

from ...drawing.model import Drawing
from ..maths import Maths
from ..model import (
    AnswerBoxes,
    Beside,
    Block,
    Derivation,
    Figures,
    Heading,
    Paragraph,
    TableBlock,
    inlines,
)
from .boxes import box_rows
from .lines import letters, one_line, wrapped
from .plates import Plate, combined, drawn, shrunk, stroked

WIDTH = 481.0  # of the text, in pt, on either paper
_TALLEST = 600.0  # that fits a page of either size, under a heading
_TALLEST_KEPT_WHOLE = 330.0
_LEAD = 70.0
_NARROWEST_SIDE = 275.0
_TABLE_ROWS = 24  # under one header


class Strip(NamedTuple):
    plate: Plate
    gap: float  # above it
    x: float = 0.0
    attached: bool = False  # to the strip above, so that no page breaks between them


Drawable = AnswerBoxes | Figures | Derivation | Beside | Heading | Paragraph | TableBlock


def is_drawn(block: Block) -> TypeGuard[Drawable]:
    """Whether this block goes on plates. Those that hold users' running text do not."""
    match block:
        case Heading(text, 3, ""):
            title = letters(text, "bold")
            return title.width < WIDTH and not title.foreign
        case TableBlock(_, rows, columns):
            cells = [cell for row in rows for cell in row]
            if set(columns) == {"w"}:  # as in the key, which is too long for Typst's memory
                return not any(one_line(cell).foreign for cell in cells)
            parts = (part for cell in cells for part in inlines(cell))
            return "w" not in columns and any(isinstance(part, Maths) for part in parts)
    return isinstance(block, AnswerBoxes | Figures | Derivation | Beside)


def plates_of(blocks: Sequence[Drawable]) -> Iterator[Plate]:
    """Yield the blocks on as few plates as will keep each step on one page, where it is short."""
    steps: list[list[Strip]] = []
    for before, block in zip([None, *blocks], blocks, strict=False):
        strips = list(_strips(block, WIDTH))
        follows_table = isinstance(before, TableBlock) and isinstance(block, TableBlock)
        if not steps or follows_table or isinstance(block, Heading | Figures):
            steps.append([])
        if strips and (isinstance(before, Heading) or isinstance(block, AnswerBoxes)):
            strips[0] = strips[0]._replace(attached=True)
        steps[-1] += strips
    for strips in filter(None, steps):
        runs = [strips] if _height(strips) <= _TALLEST_KEPT_WHOLE else _runs(strips)
        yield from map(_stacked, runs)


def _runs(strips: Iterable[Strip]) -> Iterator[list[Strip]]:
    """Part the strips wherever a page may break, and wherever it must."""
    run: list[Strip] = []
    for strip in strips:
        if run and (not strip.attached or _height([*run, strip]) > _TALLEST + 40):
            yield run
            run = []
        run.append(strip)
    yield run


def _height(strips: Iterable[Strip]) -> float:
    return sum(strip.gap + strip.plate.height for strip in strips)


def _stacked(strips: Iterable[Strip]) -> Plate:
    """Return the strips with the origin at the top left. The first one's gap is left out."""
    parts: list[tuple[Plate, complex]] = []
    y = 0.0
    for plate, gap, x, _ in strips:
        y -= (gap if parts else 0) + plate.ascent
        parts.append((plate, complex(x, y)))
        y -= plate.descent
    return combined(parts)


def _strips(block: Drawable, width: float) -> Iterator[Strip]:
    match block:
        case Heading(text):
            yield Strip(stroked([0, width], 0.3, grey=0.65)._replace(width=width), 10)
            yield Strip(letters(text, "bold"), 7, attached=True)
        case Paragraph(text):
            yield from _lines(wrapped(text, width), 7, 3.5)
        case Derivation(lead, lines):
            start = one_line(lead)
            x = max(_LEAD, start.width + 8)
            first, *rest = [part for line in lines for part in wrapped(line, width - x, 14)]
            yield Strip(combined([(start, 0), (first, x)]), 9)
            yield from (Strip(line, 4.5, x, attached=True) for line in rest)
        case Figures(drawings):
            yield from _figures(drawings)
        case Beside(drawings, blocks):
            yield from _beside(drawings, blocks)
        case TableBlock():
            yield from _table(block)
        case AnswerBoxes(boxes):
            yield from _lines(list(box_rows(boxes, width)), 10, 5)


def _lines(lines: Sequence[Plate], above: float, between: float) -> Iterator[Strip]:
    for index, line in enumerate(lines):
        yield Strip(line, between, attached=True) if index else Strip(line, above)


def _fitted(drawing: Drawing) -> Plate:
    return shrunk(drawn(drawing), WIDTH, _TALLEST)


def _figures(drawings: Iterable[Drawing]) -> Iterator[Strip]:
    rows: list[list[Plate]] = []
    for plate in map(_fitted, drawings):
        if not rows or sum(other.width + 10 for other in rows[-1]) + plate.width > WIDTH:
            rows.append([])
        rows[-1].append(plate)
    for row in rows:
        parts, x = [], 0.0
        for plate in row:
            parts.append((plate, complex(x, plate.height / 2)))
            x += plate.width + 10
        yield Strip(combined(parts), 6, (WIDTH - x + 10) / 2)


def _beside(
    drawings: Sequence[Drawing], blocks: Sequence[Paragraph | Derivation]
) -> Iterator[Strip]:
    column = max(135.0, drawings[0].width) if len(drawings) == 1 else WIDTH
    if WIDTH - column - 12 >= _NARROWEST_SIDE:
        side = _stacked(strip for block in blocks for strip in _strips(block, WIDTH - column - 12))
        if side.height <= _TALLEST_KEPT_WHOLE:
            figure = _fitted(drawings[0])
            left = complex((column - figure.width) / 2, figure.height / 2)
            yield Strip(
                combined([(side, complex(column + 12, side.height / 2)), (figure, left)]), 4
            )
            return
    strips = [*_figures(drawings), *(strip for block in blocks for strip in _strips(block, WIDTH))]
    # A diagram stays with its sentences and its first equation.
    loose = [index for index, strip in enumerate(strips) if not strip.attached]
    for index, strip in enumerate(strips):
        yield strip._replace(attached=True) if index in loose[1:3] else strip


def _table(table: TableBlock) -> Iterator[Strip]:
    header = [letters(title, "bold") for title in table.header]
    if "w" in table.columns:
        widths = [WIDTH / len(header)] * len(header)
        header = [shrunk(title, widths[0] - 16) for title in header]
        cells = ([wrapped(cell, widths[0] - 16, 14) for cell in row] for row in table.rows)
        rows = [line for row in cells for line in zip_longest(*row, fillvalue=Plate(0, 0, 0))]
    else:
        rows = [tuple(one_line(cell) for cell in row) for row in table.rows]
        widths = [max(c.width for c in column) + 16 for column in zip(header, *rows, strict=True)]

    def line(cells: Sequence[Plate]) -> Plate:
        parts, x = [], 0.0
        for cell, width, kind in zip(cells, widths, table.columns, strict=True):
            parts.append((cell, complex(x + width - 8 - cell.width if kind == "r" else x + 8)))
            x += width
        return shrunk(combined(parts, x), WIDTH)

    def rule(thickness: float, gap: float, attached: bool = True) -> Strip:
        return Strip(stroked([0, min(sum(widths), WIDTH)], thickness), gap, attached=attached)

    for start in range(0, max(1, len(rows)), _TABLE_ROWS):
        yield from (rule(0.8, 8, False), Strip(line(header), 4, attached=True), rule(0.4, 3))
        yield from (Strip(line(row), 4, attached=True) for row in rows[start : start + _TABLE_ROWS])
        yield rule(0.8, 4)
