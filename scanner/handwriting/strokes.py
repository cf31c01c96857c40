"""Pen strokes of our own making, for simulated pages and for training the digit network."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]  # rows of grey levels, or of ink
Stroke = NDArray[np.float64]  # points (x, y), with y down

# The usual ways to write each character, the plainest first. A stroke is a smooth curve through
# points "xy" of a grid from 0 to 9, and a bar starts the next stroke, so it also makes a corner.
SHAPES = {
    "0": [
        "40 12 05 18 39 57 64 51 30",
        "30 11 04 07 29 58 65 51 30 12",
        "51 30 12 06 29 58 64 52",
        "30 03 07 39 67 63 30 21 42",
    ],
    "1": [
        "30 39",
        "40 29",
        "22 40|40 49",
        "04 22 40|40 49",
        "06 40|40 49",
        "12 30|30 39|09 69",
        "03 40|40 39|19 59",
        "21 30|30 39|19 59",
    ],
    "2": [
        "02 20 40 52 35 09|09 69",
        "11 30 51 54 28 09 07 27 49 69",
        "01 30 51 44 18 09|09 38 68",
        "00 50|50 09|09 69",
        "13 01 30 52 36 19|19 28 49 68",
        "11 30 42 36 18 07 16 38 69",
    ],
    "3": [
        "01 30 51 43 24|24 55 67 49 29 08",
        "00 50|50 24|24 55 57 39 08",
        "10 40 52 24|24 44 66 48 09",
        "11 30 41 33 14|14 45 57 39 19 07",
    ],
    "4": [
        "40 06|06 66|40 49",
        "10 05|05 65|50 59",
        "30 06|06 66|44 49",
        "00 03 15 45 54|50 59",
        "20 14 06 26 65|53 39",
        "49 40|40 05|05 75",
        "10 05|05 55|51 49",
    ],
    "5": [
        "10 04|04 33 55 57 39 08|10 60",
        "60 10|10 14|14 44 66 48 09",
        "11 14|14 34 46 38 19 08|11 70",
        "50 20 12 24 45 47 29 08",
        "10 03 23 45 47 29 09|21 60",
    ],
    "6": [
        "50 21 05 18 39 58 56 35 07",
        "40 13 07 29 58 55 35 28",
        "30 04 08 39 67 55 26 19",
        "51 30 12 06 29 57 45 15",
    ],
    "7": [
        "00 60|60 29",
        "00 60|60 29|15 65",
        "02 00|00 60|60 44 39",
        "01 20 41 60|60 39|25 74",
        "01 50|50 49|25 75",
        "02 10|10 60|60 29|14 64",
    ],
    "8": [
        "51 30 11 13 45 57 39 18 16 43 51",
        "30 11 13 34 53 51 30|34 15 08 39 68 55 34",
        "40 10 02 35 47 29 08 16 43 60",
        "34 12 30 52 34 07 29 57 34",
    ],
    "9": [
        "51 30 11 03 24 43 51|51 59",
        "51 30 11 03 25 53 51|51 56 48 29 08",
        "50 20 02 14 43 50|50 29",
        "53 24 02 20 51 54 47 19",
        "41 20 01 03 23 41|41 47 39 19 07",
    ],
    ".": ["39 39"],
    ",": ["48 49 3b"],
    "-": ["05 65"],
    "tick": ["05 39|39 90", "00 99|90 09"],
    # What a student may write that is no digit: x + k N m T C P L e E = ? and a root sign.
    "other": [
        "00 69|60 09",
        "04 84|40 48",
        "00 09|53 06|06 59",
        "09 00|00 69|69 60",
        "03 09|05 23 45 49|45 63 85 89",
        "00 80|40 49",
        "61 40 11 04 18 39 68",
        "00 09|00 40 62 44 04",
        "00 09|09 69",
        "05 55 53 32 03 07 39 68",
        "60 00|00 09|09 69|04 54",
        "03 73|06 76",
        "02 20 51 53 35 36|39 39",
        "05 15|15 39|39 50|50 90",
    ],
}


def strokes_of(shape: str, rng: np.random.Generator, wobble: float) -> list[Stroke]:
    """Return a shape's strokes, 1 high and centred on 0, with points off by about `wobble`."""
    moved: dict[str, Stroke] = {}  # strokes that meet at a point still meet
    strokes = []
    for names in map(str.split, shape.split("|")):
        for name in names:
            exact = np.array([int(name[0], 16) - 3, int(name[1], 16) - 4.5]) / 9
            moved.setdefault(name, exact + rng.normal(0, wobble, 2))
        strokes.append(_curve(np.array([moved[name] for name in names])))
    return strokes


def _curve(points: Stroke) -> Stroke:
    """Return the Catmull-Rom spline through `points`."""
    ends = np.vstack([points[0], points, points[-1]])
    a, b, c, d = (ends[start : start + len(points) - 1, None] for start in range(4))
    t = np.linspace(0, 1, 6)[:, None]
    curve = 2 * b + (c - a) * t + (2 * a - 5 * b + 4 * c - d) * t**2 + (3 * (b - c) + d - a) * t**3
    return np.reshape(curve / 2, (-1, 2))


def draw(image: Pixels, strokes: list[Stroke], shade: int, width: int) -> None:
    lines = [np.round(stroke * 16).astype(np.int32) for stroke in strokes]
    cv2.polylines(image, lines, False, shade, width, cv2.LINE_AA, 4)
