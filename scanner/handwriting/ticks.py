"""Whether a box is ticked."""

import cv2
import numpy as np

from .ink import NOT_FOUND, Ink, marks_in

FILLED_IN = "a tick box is filled in or scribbled over"


def read_tick(ink: Ink) -> tuple[float, str]:
    """Return the chance that the box is ticked, and any reason for a person to look at it."""
    box = ink.boxes[0]
    marks, level = marks_in(ink)
    inside, side = box.grown(-4).of(marks), box.right - box.left - 8
    outlines, _ = cv2.findContours(inside.copy(), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    # In sides of the box, a stroke is about 1 long and a cross under 3, however thick the pen.
    length = sum(cv2.arcLength(outline, True) for outline in outlines) / 2 / side
    if inside.mean() > 0.65 or box.grown(-11).of(marks).mean() > 0.9 or length > 3.8:
        return 0.4, FILLED_IN
    if not ink.is_found:
        return float(length > 0.5), NOT_FOUND
    if length > 0.6:
        return (1.0 if level > 0.25 else 0.6), ""
    is_ringed = marks.sum() - inside.sum() > 4 * side
    is_faint = np.mean(box.grown(-6).of(cv2.blur(ink.darkness, (3, 3))) > 0.08) > 0.05
    return (0.4 if length > 0.25 or is_ringed or is_faint else 0.0), ""
