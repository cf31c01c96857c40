"""What was written in some boxes of a straightened page, with their printed outlines taken away."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from .strokes import Pixels

# Lengths are pixels at 200 dpi, about 8 to the millimetre. Darkness is 0 for paper and 1 for black.
_SEARCH = 26  # how far a curled page may have moved the boxes: under half a cell
_NEAR = 6  # how far one outline may then be from its place
_FAINTEST_OUTLINE = 0.05

NOT_FOUND = "the boxes cannot be made out"


class PixelBox(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    def moved(self, x: int, y: int) -> "PixelBox":
        return PixelBox(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def grown(self, by: int) -> "PixelBox":
        return PixelBox(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def of(self, image: Pixels) -> Pixels:
        return image[max(self.top, 0) : self.bottom, max(self.left, 0) : self.right]


@dataclass(frozen=True)
class Ink:
    """A row of cells, or one tick box, with a margin."""

    darkness: Pixels
    boxes: tuple[PixelBox, ...]  # where they are in `darkness`
    outlines: float  # the share of their sides that was found

    @property
    def is_found(self) -> bool:
        """If they are not, something covers the boxes, or the page is bent or too pale."""
        return self.outlines > 0.9


def around(boxes: Sequence[PixelBox]) -> PixelBox:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return PixelBox(min(lefts), min(tops), max(rights), max(bottoms))


def darkness_of(grey: Pixels) -> Pixels:
    """Measure each pixel against the paper near it, which a shadow may have darkened."""
    small = cv2.resize(grey, None, fx=1 / 6, fy=1 / 6, interpolation=cv2.INTER_AREA)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((13, 13), np.uint8))
    paper = cv2.resize(np.maximum(paper, 40).astype(np.float32), grey.shape[::-1])
    return np.maximum(1 - grey / paper, 0)


def inks_of(page: Pixels, rows: Sequence[Sequence[PixelBox]], margins: Sequence[int]) -> list[Ink]:
    """Return the ink in each of one answer's rows of boxes, and within its margin of them."""
    window = around([box for row in rows for box in row]).grown(_SEARCH + max(margins) + 2 * _NEAR)
    size = window.right - window.left, window.bottom - window.top
    shift = np.array([[1.0, 0, -window.left], [0, 1, -window.top]])
    darkness = darkness_of(cv2.warpAffine(page, shift, size, None, cv2.INTER_NEAREST, 0, 255))
    placed = [[box.moved(-window.left, -window.top) for box in row] for row in rows]
    # All together first, since a single row could be taken for its neighbour. Half size will do.
    halved = [PixelBox(*(side // 2 for side in box)) for row in placed for box in row]
    small = cv2.resize(darkness, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    x, y = (2 * length for length in _offset(small, halved, _SEARCH // 2))
    inks = []
    for row, margin in zip(placed, margins, strict=True):
        row = [box.moved(x, y) for box in row]
        nudge = _offset(darkness, row, _NEAR)
        area = around(row).moved(*nudge).grown(margin)
        inside = [box.moved(*nudge).moved(-area.left, -area.top) for box in row]
        ink = _without_outlines(area.of(darkness), inside)
        if ink.outlines < 1:
            level = _without_outlines(_levelled(darkness, row, margin), inside)
            ink = level if level.outlines > ink.outlines else ink
        inks.append(ink)
    return inks


def _levelled(darkness: Pixels, row: Sequence[PixelBox], margin: int) -> Pixels:
    """Cut out a row that a curl has tilted or stretched, by finding each of its ends."""
    ends = row[:2], row[-2:]
    middles = [(around(end).left + around(end).right) / 2 for end in ends]
    first, last = (np.array(_offset(darkness, end, 2 * _NEAR + 2)) for end in ends)
    slope = (last - first) / max(middles[1] - middles[0], 1)
    area = around(row).grown(margin)
    x, y = np.add(area[:2], first) + slope * (area.left - middles[0])
    matrix = np.array([[1 + slope[0], 0, x], [slope[1], 1, y]])
    size = area.right - area.left, area.bottom - area.top
    return cv2.warpAffine(darkness, matrix, size, None, cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)


def _offset(darkness: Pixels, boxes: Sequence[PixelBox], most: int) -> tuple[int, int]:
    area = around(boxes).grown(3)
    outlines = np.zeros_like(area.of(darkness))
    for box in boxes:
        left, top, right, bottom = box.moved(-area.left, -area.top)
        cv2.rectangle(outlines, (left, top), (right, bottom), 1)
    # Clipped, so that heavy writing counts for no more than a pale outline.
    seen = np.minimum(area.grown(most).of(darkness), 0.3)
    fit = cv2.matchTemplate(seen, cv2.GaussianBlur(outlines, (5, 5), 1), cv2.TM_CCOEFF)
    x, y = cv2.minMaxLoc(fit)[3]
    return x - most, y - most


def _without_outlines(darkness: Pixels, boxes: Sequence[PixelBox]) -> Ink:
    left_over = darkness.copy()
    top, bottom = boxes[0].top, boxes[0].bottom
    uprights = [box.left for box in boxes] + [boxes[-1].right]
    found = [
        _erase(darkness, left_over, y, box.left, box.right) for box in boxes for y in (top, bottom)
    ]
    found += [_erase(darkness.T, left_over.T, x, top, bottom) for x in uprights]
    return Ink(left_over, tuple(boxes), sum(found) / len(found))


def _erase(darkness: Pixels, left_over: Pixels, y: int, start: int, end: int) -> bool:
    """Erase the level line near `y`, but not what crosses it. Tell whether there was one."""
    band = darkness[y - _NEAR : y + _NEAR + 1, start + 3 : end - 2]
    # Writing seldom runs along most of a line, so a low quantile shows the print alone.
    profile = np.sort(band, axis=1)[:, band.shape[1] // 3]
    usual = np.sort(band.max(0))[band.shape[1] // 2]
    if usual > 0.5 and profile.max() < usual / 2:  # at 1 bit, a line hops from row to row
        profile = band.mean(1)
    middle = 3 + int(profile[3:-3].argmax())
    peak = profile[middle]
    is_found = bool(peak >= max(_FAINTEST_OUTLINE, 0.2 * usual))
    line = [row for row in range(middle - 3, middle + 4) if profile[row] > 0.2 * peak]
    if not is_found:  # what is left of a broken line would be read as a 1
        line, usual = [_NEAR - 1, _NEAR + 1], 1
    first, last = y - _NEAR + line[0] - 1, y - _NEAR + line[-1] + 1
    along = slice(start - 4, end + 5)
    beside = cv2.dilate(darkness[[first - 1, last + 1], along], np.ones((1, 5), np.uint8))
    crossing = beside.min(0)
    crossing[:8] = crossing[-8:] = 0  # the other outlines cross here
    strip = darkness[first : last + 1, along]
    darker = strip * (strip > 1.3 * usual + 0.15)
    kept = left_over[first : last + 1, along]
    np.minimum(kept, np.maximum(crossing, darker), out=kept)
    return is_found


def marks_in(ink: Ink) -> tuple[Pixels, float]:
    """Return where there is ink, and how dark the writing is."""
    inked = ink.darkness[ink.darkness > 0.13]
    level = float(np.quantile(inked, 0.85)) if inked.size else 0.0
    return (ink.darkness > max(0.13, 0.3 * level)).astype(np.uint8), level
