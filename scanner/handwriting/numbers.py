"""The number in a row of cells: its digits, its sign, and its decimal point or comma."""

import re
from dataclasses import dataclass

import cv2
import numpy as np

from ...common.translation import decimal_sign
from .candidates import Alternatives, Handwriting, joined, ranked
from .digits import read_digits
from .ink import NOT_FOUND, Ink, PixelBox, around, marks_in
from .strokes import Pixels

_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)|-?\d+/\d+")
_SPECK, _DOT = 4, 45  # areas in pixels: less is nothing, and less is a point or else dust
_NO_DIGIT = 0.65  # the network's chance of other ink, from which a person looks
# Readings that the ink hardly supports. They count only where they would earn more.
_UNSEEN = 0.004


@dataclass(frozen=True)
class _Blot:
    """Ink that hangs together, or all the ink of one character."""

    box: PixelBox
    mask: Pixels  # as large as the row

    @property
    def width(self) -> int:
        return self.box.right - self.box.left

    @property
    def height(self) -> int:
        return self.box.bottom - self.box.top

    @property
    def middle(self) -> float:
        return (self.box.top + self.box.bottom) / 2

    @property
    def area(self) -> int:
        return int(self.box.of(self.mask).sum())


def read_number(ink: Ink) -> Handwriting:
    """Read a row. A decimal comma is given as a point, and an empty row as no text."""
    marks, level = marks_in(ink)
    cells, faults = _by_cell(ink, marks)
    if not ink.is_found:
        faults.insert(0, NOT_FOUND)
    if _has_faint_writing(ink, cells) or (level < 0.25 and marks.sum() > _DOT):
        faults.append("the writing is faint, or rubbed out")
    cell_height = ink.boxes[0].bottom - ink.boxes[0].top
    whole = {index: _together(blots) for index, blots in enumerate(cells) if blots}
    tallest = max(whole.values(), key=lambda blot: blot.height, default=None)
    if tallest is None or tallest.height < 0.22 * cell_height:
        if sum(blot.area for blot in whole.values()) > _DOT:
            faults.append("there is a mark, but no digit")
        return Handwriting((("", 1.0),), next(iter(faults), ""))

    digits = {i: blot for i, blot in whole.items() if _is_digit(blot, tallest)}
    height = float(np.median([blot.height for blot in digits.values()]))
    middle = float(np.median([blot.middle for blot in digits.values()]))
    first, last = min(digits), max(digits)
    has_point = any(first < index < last for index in whole.keys() - digits.keys())
    split = {index: _split(cells[index], height) for index in digits}
    pictures = [np.minimum(ink.darkness / level, 1) * body.mask for _, body, _ in split.values()]
    chances = dict(zip(digits, read_digits(pictures), strict=True))

    places: list[Alternatives] = []
    for index in range(len(cells)):
        if index in digits:
            before, body, after = split[index]
            if chances[index][10] > _NO_DIGIT:
                faults.append("a character is written over, struck out, or no digit")
            digit = {str(value): chance for value, chance in enumerate(chances[index][:10])}
            if first < index < last and not has_point and _may_be_slash(body):
                digit["/"] = 0.02
            if before and (index == first or not has_point):
                places.append(_squeezed(before, body, index == first))
            places.append(digit)
            if index < last and not has_point and index + 1 in digits:
                # A point on the line between two cells may have gone with the line.
                places.append(_squeezed(after, body, False) if after else {"": 1, ".": _UNSEEN})
        elif index in whole:
            blot = whole[index]
            lowness = (blot.middle - middle) / height
            is_flat = blot.width > max(1.5 * blot.height, 0.15 * cell_height)
            is_large = min(blot.width, blot.height) > 0.3 * height and blot.area > 2 * _DOT
            if is_large and not is_flat:
                faults.append("a character is too small for a digit, and too large for a point")
            if index < first:
                places.append(_leading(blot, is_flat, lowness, index == first - 1))
            elif index < last:
                places.append(_between(blot, lowness, height))
                if is_flat and blot.width > 0.45 * height:
                    faults.append("there is a dash between the digits")
            elif blot.area > _DOT and not (
                index == last + 1 and max(blot.width, blot.height) < 0.3 * height
            ):
                faults.append("there is a mark after the digits")
        elif first < index < last:
            places.append({"": 1} if has_point else {".": 0.5, "": 0.5})
            if has_point:
                faults.append("a cell between the digits is empty")
    texts = joined(places)
    numbers = ranked(rival for text, chance in texts for rival in _as_numbers(text, chance))
    if not numbers or numbers[0][1] < 0.2 * texts[0][1]:
        faults.append("it is not one number")
        numbers = numbers or ((texts[0][0].replace(",", "."), 1.0),)
    return Handwriting(numbers, next(iter(faults), ""))


def _by_cell(ink: Ink, marks: Pixels) -> tuple[list[list[_Blot]], list[str]]:
    """Give each blot to the cell that holds most of it."""
    cells: list[list[_Blot]] = [[] for _ in ink.boxes]
    faults = []
    row, (rows, columns) = around(ink.boxes), marks.shape
    borders = [0, *(box.left for box in ink.boxes[1:]), columns]
    uprights = [*(box.left for box in ink.boxes), row.right]
    count, labels, sizes, _ = cv2.connectedComponentsWithStats(marks)
    for label in range(1, count):
        x, y, width, height, area = map(int, sizes[label])
        is_outline = (width <= 3 and any(abs(x + 1 - edge) < 5 for edge in uprights)) or (
            height <= 3 and min(abs(y + 1 - row.top), abs(y + 1 - row.bottom)) < 5
        )
        if area < _SPECK or is_outline:
            continue
        blot = _Blot(PixelBox(x, y, x + width, y + height), labels == label)
        inside = row.of(blot.mask).sum()
        if inside < 0.3 * area:
            if area > 0.6 * _DOT:
                faults.append("there is writing outside the cells")
            continue
        if min(x, y) == 0 or x + width == columns or y + height == rows:
            faults.append("the writing spills from its cells")
        shares = np.add.reduceat(blot.mask.sum(0), borders[:-1]) / area
        is_long = width > 1.45 * (borders[2] - borders[1])
        if area < 2 * _DOT or (shares.max() > 0.66 and not is_long):
            cells[shares.argmax()].append(blot)
            continue
        faults.insert(0, "it is struck out, or runs across its cells")
        for index in np.flatnonzero(shares > 0.05):
            piece = np.zeros_like(blot.mask)
            piece[:, borders[index] : borders[index + 1]] = True
            piece &= blot.mask
            x, y, width, height = cv2.boundingRect(piece.view(np.uint8))
            cells[index].append(_Blot(PixelBox(x, y, x + width, y + height), piece))
    return cells, faults


def _has_faint_writing(ink: Ink, cells: list[list[_Blot]]) -> bool:
    """Tell whether a cell that seems empty holds writing too pale to have counted as ink."""
    pale = cv2.blur(ink.darkness, (3, 3)) > 0.07
    return any(
        box.grown(-8).of(pale).sum() > 70 + 4 * sum(blot.area for blot in blots)
        for box, blots in zip(ink.boxes, cells, strict=True)
    )


def _together(blots: list[_Blot]) -> _Blot:
    """Join a cell's blots, leaving out dust that lies apart from them."""
    largest = max(blots, key=lambda blot: blot.area)
    near = largest.box.grown(4)
    kept = [b for b in blots if b is largest or b.area > 20 or near.of(b.mask).any()]
    return _Blot(around([blot.box for blot in kept]), np.any([blot.mask for blot in kept], axis=0))


def _is_digit(blot: _Blot, tallest: _Blot) -> bool:
    hangs_low = blot.box.top > tallest.middle and blot.height < 0.8 * tallest.height  # a comma
    is_dash = blot.width > 2 * blot.height and blot.height < 0.6 * tallest.height
    return blot.height > 0.45 * tallest.height and not hangs_low and not is_dash


def _split(blots: list[_Blot], height: float) -> tuple[_Blot | None, _Blot, _Blot | None]:
    """Return a digit, and any sign or point that shares its cell, before or after it."""
    main = max(blots, key=lambda blot: blot.height)
    before = after = None
    body = []
    for blot in sorted(blots, key=lambda blot: blot.area):
        is_small = blot is not main and blot.height < 0.45 * height
        is_low = blot.middle > main.middle + 0.25 * main.height and blot.width < 0.35 * height
        is_level = abs(blot.middle - main.middle) < 0.3 * main.height
        centre = (blot.box.left + blot.box.right) / 2
        if is_small and is_low and centre > main.box.right - 0.2 * main.width:
            after = blot
        elif is_small and centre < main.box.left and (is_low or is_level):
            before = blot
        else:
            body.append(blot)
    return before, _together(body), after


def _squeezed(blot: _Blot, digit: _Blot, is_first: bool) -> Alternatives:
    if blot.middle > digit.middle + 0.25 * digit.height:
        return {".": 0.4, "": 0.6} if is_first or blot.area < 10 else {".": 0.7, "": 0.3}
    return {"-": 0.6, "": 0.4} if is_first and blot.width > 1.5 * blot.height else {"": 1}


def _leading(blot: _Blot, is_flat: bool, lowness: float, is_next_to_digit: bool) -> Alternatives:
    if is_flat:
        return {"-": 1} if lowness < 0.35 else {"-": 0.6, ".": 0.4}
    if blot.area < _DOT and not is_next_to_digit:
        return {"": 1, "-": _UNSEEN}
    return {".": 0.75, "": 0.2, "-": 0.05} if lowness > 0.2 else {"-": 0.5, ".": 0.2, "": 0.3}


def _between(blot: _Blot, lowness: float, height: float) -> Alternatives:
    if blot.height > 0.3 * height and lowness < 0.2:  # too tall for its place: a small digit?
        return {".": 0.5, "0": 0.25, "1": 0.25}
    return {"," if blot.height > max(1.4 * blot.width, 0.2 * height) else ".": 1}


def _may_be_slash(blot: _Blot) -> bool:
    ys, xs = np.nonzero(blot.mask)
    return blot.width > 0.3 * blot.height and np.corrcoef(xs, ys)[0, 1] < -0.93


def _as_numbers(text: str, chance: float) -> list[tuple[str, float]]:
    """Return the numbers that `text` may stand for, with its chance shared between them.

    >>> _as_numbers("3,5", 1), _as_numbers("1,750", 1), _as_numbers("1.2.3", 1)
    ([('3.5', 1)], [('1.750', 0.5), ('1750', 0.5)], [])
    """
    number = text.replace(",", ".")
    if not _NUMBER.fullmatch(number):
        return []
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        grouped = 0.5 if decimal_sign() == "." else _UNSEEN  # where the sheet has decimal commas
        return [(number, chance * (1 - grouped)), (text.replace(",", ""), chance * grouped)]
    if re.fullmatch(r"-?0\d+", number):  # nobody writes 05 for 5
        return [(number, chance / 4), (number.replace("0", "0.", 1), chance / 4)]
    return [(number, chance)]
