"""Finding the exam's pages in an image by their corner codes, and making them straight."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np
import zxingcpp

from ..generator.exam import Exam
from ..generator.scan_sheets.corner_codes import CornerCode, read_corner_code
from .handwriting.ink import darkness_of
from .handwriting.strokes import Pixels
from .layout import code_corners, page_size

_QR = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)
_BENT = 40  # pixels, 5 mm: a code that lies further from its place is on another leaf

Corners = list[tuple[int, Pixels]]  # each code's corner of the page, and its own four corners


@dataclass(frozen=True)
class StraightPage:
    grey: Pixels  # at 200 dpi, as it was printed
    resolution: float  # of the image, as a share of 200 dpi
    fault: str  # why its boxes may not be where they should


def is_blank(grey: Pixels) -> bool:
    """Tell whether a side has nothing on it, leaving out its edges and the holes near them."""
    small = cv2.resize(grey, (600, 600), interpolation=cv2.INTER_AREA)
    return bool(np.median(small) > 128 and (darkness_of(small)[45:-45, 45:-45] > 0.2).sum() < 25)


def find_codes(grey: Pixels) -> dict[CornerCode, Corners]:
    """Return the pages that an image shows, with their codes. Others only peep out beneath them."""
    found: dict[CornerCode, Corners] = {}
    for image, scale in _ways_to_look(grey):
        for code in zxingcpp.read_barcodes(image, _QR):
            if said := read_corner_code(code.text):
                at = code.position
                square = at.top_left, at.top_right, at.bottom_right, at.bottom_left
                points = np.array([(point.x, point.y) for point in square]) / scale
                corners = found.setdefault(said._replace(corner=0), [])
                if not any(np.abs(points - old).max() < _BENT for _, old in corners):
                    corners.append((said.corner, points))
        if any(len(corners) >= 3 for corners in found.values()):
            break
    return {name: corners for name, corners in found.items() if len(corners) >= 3} or found


def _ways_to_look(grey: Pixels) -> Iterator[tuple[Pixels, float]]:
    """Yield the image as it is, and then as it is needed for faint, speckled or small codes."""
    yield grey, 1
    if is_blank(grey):
        return
    strong = (255 - 255 * np.minimum(2.5 * darkness_of(grey), 1)).astype(np.uint8)
    yield strong, 1
    yield cv2.GaussianBlur(grey, (0, 0), 1.3), 1
    if max(grey.shape) < 2000:
        yield cv2.resize(grey, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC), 2


def straighten(grey: Pixels, corners: Corners, exam: Exam) -> StraightPage:
    seen = np.vstack([points for _, points in corners]).astype(np.float32)
    printed = np.vstack([code_corners(exam, corner) for corner, _ in corners]).astype(np.float32)
    resolution = float(np.sqrt(seen.var(0).sum() / printed.var(0).sum()))
    if resolution > 1.4:  # warping alone would skip over thin lines
        small = 1 / resolution
        grey = cv2.resize(grey, None, fx=small, fy=small, interpolation=cv2.INTER_AREA)
        seen *= small
    # A phone's front camera may give a mirror image, whose codes' corners come the other way round.
    mirrored = seen.reshape(-1, 4, 2)[:, [0, 3, 2, 1]].reshape(-1, 2)
    misfit, matrix = min((_fit(way, printed) for way in (seen, mirrored)), key=lambda fit: fit[0])
    fault = ""
    if len(corners) == 1:
        fault = "only one of the page's four codes can be read"
    elif misfit > _BENT:
        fault = "the page is folded, or lies on a copy of itself"
    page = cv2.warpPerspective(grey, matrix, page_size(exam), None, cv2.INTER_LINEAR, 0, 255)
    return StraightPage(page, resolution, fault)


def _fit(seen: Pixels, printed: Pixels) -> tuple[float, Pixels]:
    matrix = _mapping(seen, printed)
    return np.abs(cv2.perspectiveTransform(seen[None], matrix)[0] - printed).max(), matrix


def _mapping(seen: Pixels, printed: Pixels) -> Pixels:
    """Three codes show a camera's perspective. Fewer show only size, turn and place."""
    if len(seen) >= 12 and (matrix := cv2.findHomography(seen, printed)[0]) is not None:
        return matrix
    source, target = (points[:, 0] + 1j * points[:, 1] for points in (seen, printed))
    (turn, shift), *_ = np.linalg.lstsq(np.c_[source, np.ones(len(source))], target, rcond=None)
    return np.array(
        [[turn.real, -turn.imag, shift.real], [turn.imag, turn.real, shift.imag], [0, 0, 1]]
    )
