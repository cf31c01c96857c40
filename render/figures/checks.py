"""Whether a structure's figures are fit to print.

The checks read what was drawn, and trust nothing in the layout.
"""

from itertools import chain, combinations, pairwise

from ...statics.structure import Structure
from ...statics.worked.steps import Working
from ..drawing.geometry import Box, bounds, box_along, distance_to, overlap
from ..drawing.model import WHITE, Caption, Circle, Drawing, Shape
from .free_body import step_figures
from .problem import MAX_HEIGHT, MAX_WIDTH, lay_out
from .read_back import geometry_faults, load_faults
from .styles import MOST_JOINTS

_GAP = 0.25  # closer than this, ink runs together in print


def figure_faults(structure: Structure, working: Working | None = None) -> list[str]:
    """Return what is wrong with the problem's figure, and with the diagrams of `working`.

    No label may touch anything or leave the page, every printed number must be exact, and those
    numbers alone must fix the joints and the loads.
    """
    if len(structure.joints) > MOST_JOINTS:
        return [f"figure: a structure of more than {MOST_JOINTS} joints is too large to letter"]
    figure = lay_out(structure)
    width, height = figure.drawing.width, figure.drawing.height
    found = overlaps(figure.drawing) + geometry_faults(figure) + load_faults(figure)
    if width > MAX_WIDTH or height > MAX_HEIGHT:
        found.append(f"at {width} by {height} points it is too large for the page")
    faults = [f"figure: {fault}" for fault in found]
    for number, drawings in enumerate(step_figures(structure, working) if working else (), 1):
        faults += [f"diagram of step {number}: {f}" for each in drawings for f in overlaps(each)]
    return faults


def overlaps(drawing: Drawing) -> list[str]:
    boxes = [(caption.label.plain, _box(caption)) for caption in drawing.captions]
    faults = [
        f"the labels {a!r} and {b!r} touch"
        for (a, one), (b, other) in combinations(boxes, 2)
        if overlap(one, other, _GAP)
    ]
    inked = [s for s in drawing.shapes if s.style.stroke or s.style.fill != WHITE]
    extents = [_extent(shape) for shape in inked]
    for text, box in boxes:
        low, high = bounds(_corners(box))
        near = (s for s, (a, b) in zip(inked, extents, strict=True) if _meet(low, high, a, b))
        if any(_touches(box, shape) for shape in near):
            faults.append(f"the label {text!r} touches a line")
        if not _on_page(drawing, low, high):
            faults.append(f"the label {text!r} runs off the page")
    if not all(_on_page(drawing, *extent) for extent in extents):
        faults.append("a line runs off the page")
    return faults


def _box(caption: Caption) -> Box:
    label = caption.label
    middle = complex(label.width, label.ascent - label.descent) / 2
    half_height = (label.ascent + label.descent) / 2
    return caption.at + middle * caption.direction, caption.direction, label.width / 2, half_height


def _corners(box: Box) -> list[complex]:
    centre, along, length, width = box
    return [centre + along * complex(x, y) for x in (-length, length) for y in (-width, width)]


def _extent(shape: Shape) -> tuple[complex, complex]:
    reach = shape.style.width / 2
    if isinstance(shape, Circle):
        low, high, reach = shape.centre, shape.centre, reach + shape.radius
    else:
        low, high = bounds(point for line in shape.lines for point in line)
    return low - reach * (1 + 1j), high + reach * (1 + 1j)


def _meet(low: complex, high: complex, other_low: complex, other_high: complex) -> bool:
    gaps = other_low - high, low - other_high
    return all(gap.real < 1 and gap.imag < 1 for gap in gaps)


def _on_page(drawing: Drawing, low: complex, high: complex) -> bool:
    gaps = low - drawing.corner + 1j * drawing.height, drawing.corner + drawing.width - high
    return all(gap.real >= 0 and gap.imag >= 0 for gap in gaps)


def _touches(box: Box, shape: Shape) -> bool:
    half = shape.style.width / 2
    if isinstance(shape, Circle):
        nearest = distance_to(box, shape.centre)
        farthest = max(abs(corner - shape.centre) for corner in _corners(box))
        return nearest - (half + _GAP) < shape.radius < farthest + (half + _GAP)
    lines = [[*line, line[0]] if shape.closed else line for line in shape.lines]
    for start, end in chain.from_iterable(map(pairwise, lines)):
        if overlap(box, box_along(start, end, half), _GAP):
            return True
        if half > 1 and min(distance_to(box, start), distance_to(box, end)) < half + _GAP:
            return True  # the round end of a thick line
    return False
