"""Which digit some ink is, by two networks that were trained apart.

One is ours, made by tools/train_digits.py. The other is PaddleOCR's reader of lines of text, as the
rapidocr wheel ships it. They seldom make the same mistake, so a digit is sure only if both agree.
"""

import threading
from collections.abc import Sequence
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray

from .strokes import Pixels

Chances = NDArray[np.float64]  # a row for each piece of ink

SIDE = 28  # of the picture that our network takes
_LINE_HEIGHT, _SLOT, _STEP = 48, 32, 8  # PaddleOCR reports on each 8 pixels of a line
_FIRST_DIGIT = 33  # in its alphabet, where A to Z and then a to z follow the digits
_LINE_MODEL = "rapidocr/models/PP-OCRv6_rec_small.onnx"
_LOOK_ALIKES = {0: "Oo", 1: "Il", 2: "Zz", 5: "Ss", 6: "b", 9: "gq"}
_running = threading.Lock()  # a network holds its input


def read_digits(inks: Sequence[Pixels]) -> Chances:
    """Return the chances of 0 to 9 for each ink, and last the chance that it is no one digit."""
    ours, theirs = by_our_network(inks), by_line_reader(inks)
    # Each is surer than it should be, so the product of their chances is softened.
    both = _shares(_shares(ours[:, :10] + 1e-9) ** 0.4 * theirs**0.7)
    # One writer's hooked 1 is another's 7 or 4, so no picture of those can rule a 1 out.
    both[:, 1] = np.maximum(both[:, 1], 0.005 * (both[:, 4] + both[:, 7]))
    # Where the ink may be two digits, one over the other, any digit may be the one that is meant.
    return np.hstack([_shares(both + 0.02 * ours[:, 10:]), ours[:, 10:]])


def centred(ink: Pixels, width: int = SIDE, height: int = SIDE, margin: int = 2) -> Pixels:
    """Return the ink, from 0 to 1, scaled to fill a picture of this size but not stretched."""
    x, y, w, h = cv2.boundingRect((ink > 0.3).astype(np.uint8))
    picture = np.zeros((height, width), np.float32)
    if w:
        scale = min((width - 2 * margin) / w, (height - 2 * margin) / h)
        wide, high = max(1, round(w * scale)), max(1, round(h * scale))
        left, top = (width - wide) // 2, (height - high) // 2
        method = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
        small = cv2.resize(ink[y : y + h, x : x + w], (wide, high), interpolation=method)
        picture[top : top + high, left : left + wide] = small / small.max()
    return picture


@cache
def _network(path: Path) -> cv2.dnn.Net:
    # From memory, since OpenCV cannot open a path with accents on Windows.
    return cv2.dnn.readNetFromONNX(np.fromfile(path, np.uint8))


def _run(path: Path, pictures: Pixels) -> Pixels:
    with _running:
        network = _network(path)
        network.setInput(np.ascontiguousarray(pictures, np.float32))
        return network.forward().copy()


def by_our_network(inks: Sequence[Pixels]) -> Chances:
    pictures = np.array([centred(ink) for ink in inks])[:, None]
    scores = _run(Path(__file__).with_name("digits.onnx"), pictures).astype(float)
    return _shares(np.exp(scores - scores.max(1, keepdims=True)))


def by_line_reader(inks: Sequence[Pixels]) -> Chances:
    """Set the digits in a line at even spaces, so that each one's place in the reading is known."""
    line = np.hstack([_in_slot(ink) for ink in inks])
    line = np.pad(line, ((0, 0), (_STEP, _STEP)))
    model = Path(str(distribution("rapidocr").locate_file(_LINE_MODEL)))
    steps = _run(model, np.broadcast_to(1 - 2 * line, (1, 3, *line.shape)))[0, 1:-1]
    slots = steps[:, : _FIRST_DIGIT + 62].reshape(len(inks), _SLOT // _STEP, -1).sum(1, float)
    chances = slots[:, _FIRST_DIGIT : _FIRST_DIGIT + 10].copy()
    for digit, letters in _LOOK_ALIKES.items():
        for letter in letters:
            chances[:, digit] += slots[:, _FIRST_DIGIT + int(letter, 36) + 26 * letter.islower()]
    return _shares(chances + 1e-5)


def _in_slot(ink: Pixels) -> Pixels:
    x, y, w, h = cv2.boundingRect((ink > 0.3).astype(np.uint8))
    high = 34
    wide = max(1, min(round(w * high / h), _SLOT - 5))
    small = cv2.resize(ink[y : y + h, x : x + w], (wide, high), interpolation=cv2.INTER_AREA)
    left, top = (_SLOT - wide) // 2, (_LINE_HEIGHT - high) // 2
    return np.pad(small / small.max(), ((top, top), (left, _SLOT - wide - left)))


def _shares(weights: Chances) -> Chances:
    return np.asarray(weights / weights.sum(1, keepdims=True))
