"""A student's sheet for scanning: the words that go round the boxes of `scan_sheets.layout`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from ...common.translation import N_, message, pgettext, tr
from ...generator.exam import Exam, Variant, part_label
from ...generator.problem import ListPart, Part, Problem
from ...generator.scan_sheets.corner_codes import CornerCode, exam_id
from ...generator.scan_sheets.layout import (
    ANSWERS_HEAD,
    MM,
    PAGE_SIZES,
    PROMPT_LINE,
    Rectangle,
    SheetBox,
    SheetSection,
    corner_squares,
    has_prompt_line,
    sheet_pages,
)
from ...statics.names import sense_letter
from ..document.model import (
    Block,
    Document,
    Fields,
    FixedLine,
    FixedPage,
    Heading,
    Inline,
    Paragraph,
    QrCode,
    Region,
    Strong,
    inlines,
)
from .front_page import marks_tables
from .heights import rough_height
from .parts import answer_box, part_prompt, symbol_notes
from .sheets import running_header, sheet_opening, working_label

_CLEAR = 2.2 * MM  # between a box and any print, which the scanner would take for writing
_QR_SIDE = 21  # modules
_SMALLEST_SCALE = 0.7  # a figure's 9.5 pt labels are then under 7 pt
_TICK_ONE = N_("Tick one box.")
# Statements are stored in words for writing an answer out.
_TO_TICK = {
    "List them all, or write “none”.": N_("Tick them all, or tick “none”."),
    "Answer with one word: unstable, determinate or indeterminate.": _TICK_ONE,
}
_HOW_TO_WRITE = N_(
    "One character in each cell, the minus sign and the decimal point too. To correct a number, "
    "strike it out and write all of it again in the correction cells."
)
_HOW_TO_TICK = N_("To take back a tick, black out its whole box.")


def worded_for_ticks(problem: Problem) -> Problem:
    sentences = [message(_TO_TICK[s[""]]) if s[""] in _TO_TICK else s for s in problem.sentences]
    if problem.parts[0].kind == "choice" and message(_TICK_ONE) not in sentences:
        sentences.append(message(_TICK_ONE))
    return replace(problem, sentences=sentences)


def scan_sheet(exam: Exam, variant: Variant, questions: Sequence[Sequence[Block]]) -> Document:
    """Return a sheet with no answer in it. `questions` are each one's heading, words and figure."""
    pages = sheet_pages(exam, variant)
    squares, identity = corner_squares(exam.paper), exam_id(exam)
    fixed = []
    for number, page in enumerate(pages, 1):
        content: list[Region | FixedLine] = []
        for section in page.sections:
            if section.kind == "cover":
                content += _cover(exam, variant, section)
            elif (index := section.question) is None:
                label = tr("More room for working. Say which question it is for.")
                content.append(Region(section.at, (), label))
            else:
                content += _question(
                    exam, variant.problems[index], index, questions[index], section
                )
        numbering = tr("Page {page} of {pages}", page=number, pages=len(pages))
        codes = (CornerCode(identity, variant.code, number, corner).text for corner in range(4))
        fixed.append(
            FixedPage(
                size=PAGE_SIZES[exam.paper],
                content=tuple(content),
                margins=tuple(_margins(running_header(variant), exam.title, numbering, squares)),
                boxes=tuple(box.at for box in page.boxes if box.role != "written"),
                codes=tuple(map(_qr_code, codes, squares)),
            )
        )
    return Document(exam.title, tuple(fixed), exam.paper)


def _qr_code(text: str, square: Rectangle) -> QrCode:
    """Encoding every corner would take a third as long as setting the sheet, and is not needed.

    With a fixed mask, a QR code's modules are sums (xor) of its data bits. So the code is put
    together from those of its sheet and of its page and corner, which come up again and again.
    """
    sheet, place = text[:-4].ljust(len(text), "0"), text[-4:].zfill(len(text))
    bits = f"{_modules(sheet) ^ _modules(place) ^ _modules('0' * len(text)):0{_QR_SIDE**2}b}"
    rows = enumerate(bits[start : start + _QR_SIDE] for start in range(0, len(bits), _QR_SIDE))
    runs = ((run.start(), y, len(run[0])) for y, row in rows for run in re.finditer("1+", row))
    return QrCode(square, _QR_SIDE, tuple(runs))


@lru_cache(maxsize=256)
def _modules(text: str) -> int:
    import segno  # slow to load, and most of what is printed has no codes

    code = segno.make_qr(text, version=1, error="q", mode="alphanumeric", mask=2, boost_error=False)
    return int("".join(str(module) for row in code.matrix for module in row), 2)


def _margins(
    header: Sequence[str], title: str, numbering: str, squares: Sequence[Rectangle]
) -> Iterator[FixedLine]:
    """Yield the running head and foot, between the codes and outside their quiet zones."""
    left, right = squares[0].right + 5 * MM, squares[1].x - 5 * MM
    top, foot = squares[0].bottom - 12, squares[2].y
    name, number, code = header
    yield FixedLine(Rectangle(left, top - 15, right - left, 12), name, size=9)
    yield FixedLine(Rectangle(left, top, right - left - 92, 12), number, size=9)
    yield FixedLine(Rectangle(right - 84, top, 84, 12), code, "right", size=9)
    yield FixedLine(Rectangle(left, foot, right - left - 92, 14), title, size=8.5)
    yield FixedLine(Rectangle(right - 84, foot, 84, 14), numbering, "right", size=8.5)


def _cover(exam: Exam, variant: Variant, section: SheetSection) -> Iterator[Region | FixedLine]:
    opening, area = sheet_opening(exam, variant), section.at
    [(split, fields)] = [(i, block) for i, block in enumerate(opening) if isinstance(block, Fields)]
    note = tr("A machine reads only the boxes. Write in dark ink, and keep off the corner codes.")
    marks = marks_tables(exam) if exam.front.cover else ()
    head, blocks = opening[:split], (*opening[split + 1 :], Paragraph(note), *marks)
    working = "" if exam.front.cover else tr("Room for working. Say which question it is for.")
    if not section.boxes:
        yield Region(area, (*head, fields, *blocks), working)
        return
    (name, (label, _), code), cells = fields.entries, section.boxes[0].at
    yield Region(area._replace(height=cells.y - _CLEAR - area.y), (*head, Fields((name, code))))
    yield FixedLine(cells._replace(x=area.x, width=cells.x - _CLEAR - area.x), label)
    top = cells.bottom + 6 * MM
    yield Region(area._replace(y=top, height=area.bottom - top), blocks, working)


class _PartRow(NamedTuple):
    number: int  # within its question, from 0
    part: Part
    boxes: Sequence[SheetBox]
    is_asked_above: bool

    @property
    def top(self) -> float:
        return self.boxes[0].at.y - PROMPT_LINE * self.is_asked_above


def _question(
    exam: Exam, problem: Problem, index: int, posed: Sequence[Block], section: SheetSection
) -> Iterator[Region | FixedLine]:
    assert exam.scan
    area, numbers = section.at, {part_label(index, n): n for n in range(len(problem.parts))}
    above = [has_prompt_line(exam.scan, index, part) for part in problem.parts]
    rows = [
        _PartRow(number := numbers[label], problem.parts[number], list(boxes), above[number])
        for label, boxes in groupby(section.boxes, lambda box: box.part)
        if problem.kind != "written"
    ]
    top = rows[0].top - ANSWERS_HEAD if rows else area.bottom
    if section.kind == "question":
        notes = (*symbol_notes(problem), *_late_labels(problem, index, above))
        posed = [*posed, *([Paragraph(notes, small=True)] if notes else [])]
        posed += [] if section.boxes else [Paragraph(tr("The answer boxes are on the next page."))]
    else:
        is_last = not rows or rows[-1].number + 1 == len(numbers)
        more = "" if is_last else tr("More boxes on the next page")
        posed = [Heading(working_label(problem, index, continued=True), aside=more)]
    label = "" if exam.questions[index].space == 0 else working_label(problem, index)
    yield Region(area._replace(height=top - area.y), tuple(posed), label)
    if not rows:
        return
    roles = {box.role for box in section.boxes}
    how = [tr(_HOW_TO_WRITE)] * ("cell" in roles) + [tr(_HOW_TO_TICK)] * bool(roles & {"T", "tick"})
    advice = Paragraph((Strong(tr("Answers.") + " "), " ".join(how)), small=True)
    yield Region(area._replace(y=top + 2.5 * MM, height=ANSWERS_HEAD - 6.5 * MM), (advice,))
    for place, row in enumerate(rows):
        yield from _part_lines(row, problem, index, area, is_first=not place)


def _late_labels(problem: Problem, index: int, above: Sequence[bool]) -> Iterator[Inline]:
    """Labels that came after the boxes were placed have no line there, and follow the figure."""
    for number, part in enumerate(problem.parts):
        if part.own_label and not above[number]:
            yield from (Strong(f"{part_label(index, number)} "), *inlines(part_prompt(part)), ". ")


def _part_lines(
    row: _PartRow, problem: Problem, question: int, area: Rectangle, *, is_first: bool
) -> Iterator[FixedLine]:
    """Yield all that is printed beside one part's boxes."""
    index, part, boxes, is_asked_above = row
    part = part if is_asked_above else replace(part, own_label="")
    asked, first = answer_box(part, question, index, problem.parts), boxes[0].at
    line, right = first, first.x - _CLEAR
    if is_asked_above:
        line = first._replace(y=row.top, height=PROMPT_LINE - _CLEAR)
        right = area.right - 60 * MM * (boxes[0].role == "cell")
    yield FixedLine(_between(area.x, area.x + 7 * MM, line), (Strong(asked.label),))
    prompt = _between(area.x + 8 * MM, right, line)
    yield FixedLine(prompt, asked.prompt, "left" if is_asked_above else "right")
    if boxes[0].role == "tick":
        options = asked.options
        if isinstance(part, ListPart):
            options = (*part.options, pgettext("no member", "none"))
        for box, after, option in zip(boxes, [*boxes[1:], None], options, strict=True):
            end = after.at.x - _CLEAR if after and after.at.y == box.at.y else area.right
            yield FixedLine(_between(box.at.right + 1.7 * MM, end, box.at), option)
        return
    last = [box.at for box in boxes if box.role == "cell"][-1]
    spare = [box.at for box in boxes if box.role == "correction"]
    senses = [box for box in boxes if box.role in ("T", "C")]
    beside = spare[0].y == first.y
    end = senses[0].at.x - 1.6 * MM if senses else spare[0].x - _CLEAR if beside else area.right
    if asked.unit:
        yield FixedLine(_between(last.right + _CLEAR, end, last), asked.unit)
    for box in senses:
        above = box.at._replace(y=box.at.y - 1.6 * MM - 9, height=9)
        yield FixedLine(above, sense_letter(1 if box.role == "T" else -1), "center", size=9)
    word = pgettext("beside the spare cells", "Correction")
    if not beside:
        yield FixedLine(_between(area.x, first.x - _CLEAR, spare[0]), word, "right", size=8)
    elif is_first:
        above = spare[0]._replace(y=first.y - _CLEAR - 8, height=8)
        yield FixedLine(_between(above.x, area.right, above), word, "center", size=8)


def _between(left: float, right: float, row: Rectangle) -> Rectangle:
    return Rectangle(left, row.y, right - left, row.height)


def too_small(sheet: Document) -> set[str]:
    """Name what must shrink so far, to keep off the boxes, that it may be hard to read."""
    pages = (page for page in sheet.blocks if isinstance(page, FixedPage))
    return {
        first.text if isinstance(first, Heading) and first.level > 1 else "the first page"
        for page in pages
        for region in page.content
        if isinstance(region, Region)
        and region.at.height < _SMALLEST_SCALE * rough_height(region.blocks)
        for first in region.blocks[:1]
    }
