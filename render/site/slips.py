"""Slips to cut out and hand round, each with one student's link as a QR code and as text."""

import re
from collections.abc import Iterator, Sequence

from ...common.pool import in_batches
from ...common.translation import tr
from ...generator.exam import Exam, Student
from ...generator.scan_sheets.layout import MM, PAGE_SIZES, Rectangle
from ..document.formats import encoded
from ..document.model import Document, FixedLine, FixedPage, QrCode, Strong

_A_PAGE = 6
_MARGIN, _PADDING, _CODE = 14 * MM, 5 * MM, 30 * MM


def slips_pdf(exam: Exam, links: Sequence[tuple[Student, str]]) -> bytes:
    size = width, height = PAGE_SIZES[exam.paper]
    tall = (height - 2 * _MARGIN) / _A_PAGE
    frames = [
        Rectangle(_MARGIN, _MARGIN + n * tall, width - 2 * _MARGIN, tall) for n in range(_A_PAGE)
    ]
    pages = []
    for batch in in_batches(links, _A_PAGE):
        slips = list(zip(frames, batch, strict=False))
        lines = (line for frame, link in slips for line in _lines(frame, exam.title, *link))
        codes = (_qr_code(frame, link) for frame, (_, link) in slips)
        pages.append(FixedPage(size, tuple(lines), (), tuple(frames[: len(batch)]), tuple(codes)))
    return encoded(Document(exam.title, tuple(pages), exam.paper), "pdf")


def _lines(frame: Rectangle, title: str, student: Student, link: str) -> Iterator[FixedLine]:
    left, top = frame.x + 2 * _PADDING + _CODE, frame.y + (frame.height - _CODE) / 2
    number = tr("ID {id}", id=student.id)
    for down, text, size in (
        (0, (Strong(student.name or number),), 13),
        (17, f"{number} · {title}" if student.name else title, 10),
        (40, tr("Scan the code, or type this address:"), 9),
        (54, link, 11),
        (73, tr("This link is yours alone. Whoever has it can see and change your answers."), 9),
    ):
        yield FixedLine(
            Rectangle(left, top + down, frame.right - _PADDING - left, 13), text, size=size
        )


def _qr_code(frame: Rectangle, link: str) -> QrCode:
    import segno

    rows = ["".join(map(str, row)) for row in segno.make_qr(link, error="m", mask=2).matrix]
    runs = (
        (run.start(), y, len(run[0]))
        for y, row in enumerate(rows)
        for run in re.finditer("1+", row)
    )
    square = Rectangle(frame.x + _PADDING, frame.y + (frame.height - _CODE) / 2, _CODE, _CODE)
    return QrCode(square, len(rows), tuple(runs))
