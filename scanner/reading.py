"""Reading files of scans into a store, on every core."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from ..common.errors import InputError
from ..common.files.staging import write_file
from ..common.pool import in_batches, in_parallel
from ..common.progress import Progress
from ..common.translation import in_language
from ..generator.exam import Exam
from ..generator.scan_sheets.corner_codes import CornerCode, exam_id
from .files import DPI, PageImage, ScanFile, load_page
from .handwriting.ink import NOT_FOUND, around, darkness_of
from .handwriting.parts import PartBoxes, part_inks, read_part
from .handwriting.strokes import Pixels
from .layout import boxes_by_page, page_size
from .pages import Corners, find_codes, is_blank, straighten
from .store import ScanStore
from .store.database import ScannedPage, picture_name

LEAST_DPI = 90  # below it, a decimal point is one pixel

_BATCH = 6
_RESOLUTION = f"Scan it again at {DPI} or 300 dpi, in grey."
_JBIG2 = (
    "It is compressed with JBIG2, which can swap one digit for another, so every answer is a "
    "doubt. Check them on the paper, or scan it again in grey with high compression off."
)


def add_files(
    store: ScanStore,
    files: Sequence[ScanFile],
    faults: Mapping[str, str],
    progress: Progress | None,
) -> list[str]:
    """Read the pages that the store lacks, and keep each batch at once. Return what to say."""
    is_same = partial(_same_filling, store.out, store.exam)
    store.forget_faults(file.name for file in files)
    store.add_pages([_unreadable(name, name, fault) for name, fault in faults.items()], is_same)
    done, first, notes = store.pages_done(), dict[str, ScanFile](), []
    for file in files:
        if first.setdefault(file.digest, file) is not file:
            notes.append(f"{file.name} is a repeated copy of {first[file.digest].name}.")
    pages = [(file, index) for file in first.values() for index in range(file.pages)]
    new = [(file, index) for file, index in pages if _scan_id(file, index) not in done]
    if len(new) < len(pages):
        notes.append(f"Pages that were read in an earlier run: {len(pages) - len(new):,}.")
    if progress and new:
        progress("Reading pages", 0, len(new))
    batches = in_parallel(partial(_read_batch, store.exam, store.out), in_batches(new, _BATCH))
    for number, batch in enumerate(batches, 1):
        store.add_pages(batch, is_same)
        if progress:
            progress("Reading pages", min(number * _BATCH, len(new)), len(new))
    return notes


def _scan_id(file: ScanFile, index: int) -> str:
    return f"{file.digest}-{index + 1}"


def _unreadable(id: str, source: str, fault: str) -> ScannedPage:
    return ScannedPage(id, source, "unreadable", fault[0].upper() + fault[1:])


def _read_batch(exam: Exam, out: Path, batch: Iterable[tuple[ScanFile, int]]) -> list[ScannedPage]:
    cv2.setNumThreads(1)  # the pages are spread over the cores already
    pages = []
    for file, index in batch:
        id, source = _scan_id(file, index), file.name + f", page {index + 1}" * (file.pages > 1)
        try:
            image = load_page(file.path, index)
        except InputError as error:
            pages.append(_unreadable(id, source, str(error)))
            continue
        for page, picture in _read_image(image, ScannedPage(id, source, "unknown"), exam):
            if page.kind != "blank":
                jpeg = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, 70])[1]
                write_file(out / picture_name(page.id), jpeg.tobytes())
            pages.append(page)
    return pages


def _read_image(
    image: PageImage, scan: ScannedPage, exam: Exam
) -> Iterator[tuple[ScannedPage, Pixels]]:
    """Yield what an image shows, with its picture. Only its own codes say whose a page is."""
    grey = image.grey
    found = find_codes(grey) if min(grey.shape) > 100 else {}
    if len(found) > 1 and max(map(len, found.values())) < 3:
        note = "It shows corners of different pages. Scan each again by itself."
        yield replace(scan, note=note), grey
    elif found:
        for number, (name, corners) in enumerate(sorted(found.items())):
            one = replace(scan, id=f"{scan.id}-{number + 1}") if number else scan
            yield _read_page(image, name, corners, one, exam)
    elif min(grey.shape) > 100 and is_blank(grey):
        yield replace(scan, kind="blank"), grey
    elif (dpi := DPI * image.detail * min(grey.shape) / page_size(exam)[0]) < 1.3 * LEAST_DPI:
        note = f"At about {dpi:.0f} dpi, no corner code can be read. {_RESOLUTION}"
        yield replace(scan, kind="too coarse", note=note), grey
    else:
        note = "No corner code can be read. If it is a page of this exam, scan it again whole."
        yield replace(scan, note=note), grey


def _read_page(
    image: PageImage, name: CornerCode, corners: Corners, scan: ScannedPage, exam: Exam
) -> tuple[ScannedPage, Pixels]:
    sheet = _boxes_of(exam, name.variant)
    if name.exam != exam_id(exam):
        note = f"It is page {name.page} of sheet {name.variant} of another exam."
        if sheet:
            note += " If it was printed before an update, give instructor/exam-old-N.json."
        return replace(scan, kind="another exam", note=note), image.grey
    if not 1 <= name.page <= len(sheet):
        note = f"This exam has no sheet {name.variant} with a page {name.page}."
        return replace(scan, note=note), image.grey
    page, parts = straighten(image.grey, corners, exam), sheet[name.page - 1]
    with in_language(exam.language):  # for what a comma means
        readings = {part: read_part(page.grey, boxes) for part, boxes in parts.items()}
    fault, note = page.fault, ""
    if not fault and len(corners) < 3 and NOT_FOUND in (read.fault for read in readings.values()):
        # Two codes show no perspective, so the rows that were found may be their neighbours.
        fault = "two of the page's codes are lost, and its boxes are not where they should be"
    if (dpi := DPI * image.detail * page.resolution) < LEAST_DPI:
        fault, note = "the scan is too coarse", f"About {dpi:.0f} dpi is too coarse. {_RESOLUTION}"
    elif image.is_jbig2:
        fault, note = "JBIG2 compression may have swapped digits: check the paper", _JBIG2
    elif fault:
        note = f"Every answer is a doubt, since {fault}. Scan it again, flat and whole."
    read = replace(
        scan,
        kind="sheet",
        note=note,
        code=name.variant,
        page=name.page,
        parts=[list(each) for each in sheet],
        readings={part: replace(r, fault=fault or r.fault) for part, r in readings.items()},
        areas={part: list(around(boxes.all)) for part, boxes in parts.items()},
    )
    return read, page.grey


def _boxes_of(exam: Exam, code: str) -> list[dict[str, PartBoxes]]:
    for place, sheet in enumerate(exam.sheets):
        if sheet.code == code:
            return boxes_by_page(exam, exam.variants[place])
    return []


def _same_filling(out: Path, exam: Exam, a: ScannedPage, b: ScannedPage) -> bool:
    """Tell two scans of one piece of paper from two copies of a page that were both filled in."""
    pairs = zip(a.readings.values(), b.readings.values(), strict=True)
    if any(
        not (x.fault or y.fault or dict(x.candidates).keys() & dict(y.candidates)) for x, y in pairs
    ):
        return False
    greys = [load_page(out / picture_name(scan.id), 0).grey for scan in (a, b)]
    for boxes in _boxes_of(exam, a.code)[a.page - 1].values():
        for inks in zip(*(part_inks(grey, boxes) for grey in greys), strict=True):
            if _unmatched([ink.darkness for ink in inks], reach=4) > 40:
                return False
    # The working counts too. Curl may move it by 2 mm, and the edges of two scans differ anyway.
    halves = [cv2.resize(g, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA) for g in greys]
    return _unmatched([darkness_of(half)[90:-90, 40:-40] for half in halves], reach=8) < 150


def _unmatched(darknesses: Sequence[Pixels], reach: int) -> int:
    """Count the pixels of clear ink in one picture that have no ink near them in the other."""
    near = np.ones((2 * reach + 1, 2 * reach + 1), np.uint8)
    a, b = darknesses
    return sum(int(((x > 0.25) & (cv2.dilate(y, near) < 0.12)).sum()) for x, y in ((a, b), (b, a)))
