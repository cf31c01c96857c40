"""Simulated scans, for the demo, the tests and the benchmark. No person's handwriting is in them.

The digit network was trained on these strokes among others, so they say nothing of its accuracy.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from ..common.errors import InputError
from ..common.files.inputs import AnyPath
from ..common.files.staging import write_file
from ..generator.stored import read_exam
from .files import load_page, pdf_of
from .handwriting.ink import PixelBox, around
from .handwriting.parts import PartBoxes
from .handwriting.strokes import SHAPES, Pixels, draw, strokes_of
from .layout import boxes_by_page


@dataclass(frozen=True)
class Written:
    """An answer such as "34.6 C", "BC, DE" or a choice's option, and what was then done to it."""

    text: str
    correction: str = ""  # digits for the spare row
    struck: bool = False
    over: str = ""  # other digits, written on top


SheetAnswers = Mapping[str, Mapping[str, str | Written]]  # by variant code, then by part


def simulate_scans(exam: AnyPath, answers: SheetAnswers, out: AnyPath, seed: int = 0) -> int:
    """Write the PDF `out`, as a copier would from these sheets. Return how many pages it has."""
    rng = np.random.default_rng(seed)
    pages = [as_scanned(page, rng) for page in filled_pages(exam, answers, seed)]
    write_file(Path(out), pdf_of(pages))
    return len(pages)


def filled_pages(exam: AnyPath, answers: SheetAnswers, seed: int = 0) -> Iterator[Pixels]:
    """Yield each page of the sheets in `answers`, written on but not yet scanned."""
    stored, rng, printed = read_exam(exam), np.random.default_rng(seed), 0
    for variant in filter(stored.is_printed, stored.variants):
        pages, shade = boxes_by_page(stored, variant), int(rng.integers(20, 90))
        first, printed, written = printed, printed + len(pages), answers.get(variant.code, {})
        for index, parts in enumerate(pages if variant.code in answers else (), first):
            page = load_page(Path(exam, "print.pdf"), index).grey
            for part in filter(written.__contains__, parts):
                answer = written[part]
                answer = answer if isinstance(answer, Written) else Written(answer)
                _fill(_Pen(page, shade, rng), parts[part], answer)
            yield page


def as_scanned(page: Pixels, rng: np.random.Generator) -> bytes:
    """Return a JPEG of the page: askew, sometimes upside down, a little soft and speckled."""
    height, width = page.shape
    angle = rng.normal(0, 0.8) + 180 * (rng.random() < 0.2)
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), angle, rng.uniform(0.95, 1))
    turned = cv2.warpAffine(page, turn, (width, height), None, cv2.INTER_LINEAR, 0, 255)
    noise = 3 * rng.standard_normal(page.shape, np.float32)
    grey = np.clip(cv2.GaussianBlur(turned, (3, 3), 0.6) * np.float32(0.95) + noise, 0, 255)
    return cv2.imencode(".jpg", grey.astype(np.uint8), [cv2.IMWRITE_JPEG_QUALITY, 70])[1].tobytes()


@dataclass(frozen=True)
class _Pen:
    page: Pixels
    shade: int
    rng: np.random.Generator

    def write(self, shape: str, box: PixelBox, size: float) -> None:
        centre = np.add(box[:2], box[2:]) / 2 + self.rng.normal(0, 1.5, 2)
        height = size * (box.bottom - box.top)
        strokes = [centre + height * stroke for stroke in strokes_of(shape, self.rng, 0.02)]
        draw(self.page, strokes, self.shade, 2)


def _fill(pen: _Pen, boxes: PartBoxes, answer: Written) -> None:
    digits, _, sense = answer.text.partition(" ") if boxes.cells else ("", "", answer.text)
    ticks = [sense] if sense in boxes.ticks else sense.replace(",", " ").split()
    rows = (digits, boxes.cells), (answer.over, boxes.cells), (answer.correction, boxes.spare)
    for text, cells in rows:
        if len(text) > len(cells) or not set(text) <= SHAPES.keys() or set(ticks) - {*boxes.ticks}:
            raise InputError(f"{answer} does not fit its boxes.")
        for character, cell in zip(text, cells, strict=False):
            pen.write(SHAPES[character][0], cell, 0.6)
    for tick in ticks:
        pen.write(SHAPES["tick"][1], boxes.ticks[tick].moved(-5, 0), 0.75)
    if answer.struck:
        left, top, right, bottom = around(boxes.cells[: len(digits)] or boxes.all)
        for y in (0.4 * top + 0.6 * bottom, 0.55 * top + 0.45 * bottom):
            draw(pen.page, [np.array([[left + 4, y + 3], [right - 4, y - 3]])], pen.shade, 2)
