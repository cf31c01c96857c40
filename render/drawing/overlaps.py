"""Where a finished drawing's labels touch anything. It trusts nothing in the layout."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from .geometry import Box, box_along, distance_to, overlap
from .model import WHITE, Caption, Circle, Drawing

_GAP = 0.25  # closer than this, ink runs together in print

_Bounds = tuple[float, float, float, float]  # left, right, bottom, top
_InkedLine = tuple[complex, complex, float]  # its ends, and half its width


def overlaps(drawing: Drawing) -> list[str]:
    labels = [(c.label.plain, box := _box(c), _bounds(box)) for c in drawing.captions]
    faults = [
        f"the labels {a!r} and {b!r} touch"
        for (a, one, near), (b, other, far) in combinations(labels, 2)
        if near[0] < far[1] + 1 and far[0] < near[1] + 1 and overlap(one, other, _GAP)
    ]
    ink = list(_ink(drawing))
    for text, box, (left, right, bottom, top) in labels:
        if not _on_page(drawing, left, right, bottom, top):
            faults.append(f"the label {text!r} runs off the page")
        left, right, bottom, top = left - 1, right + 1, bottom - 1, top + 1
        near = [
            mark
            for x0, x1, y0, y1, mark in ink
            if x0 < right and x1 > left and y0 < top and y1 > bottom
        ]
        if any(_touches(box, mark) for mark in near):
            faults.append(f"the label {text!r} touches a line")
    if ink:
        lefts, rights, bottoms, tops, _ = zip(*ink, strict=True)
        if not _on_page(drawing, min(lefts), max(rights), min(bottoms), max(tops)):
            faults.append("a line runs off the page")
    return faults


def _ink(drawing: Drawing) -> Iterator[tuple[float, float, float, float, Circle | _InkedLine]]:
    """Yield each circle and each straight stroke, after its bounds."""
    for shape in drawing.shapes:
        half = shape.style.width / 2
        if not shape.style.stroke and shape.style.fill == WHITE:
            continue
        if isinstance(shape, Circle):
            x, y, reach = shape.centre.real, shape.centre.imag, shape.radius + half
            yield x - reach, x + reach, y - reach, y + reach, shape
            continue
        for line in shape.lines:
            for a, b in pairwise([*line, line[0]] if shape.closed else line):
                x0, x1 = (a.real, b.real) if a.real < b.real else (b.real, a.real)
                y0, y1 = (a.imag, b.imag) if a.imag < b.imag else (b.imag, a.imag)
                yield x0 - half, x1 + half, y0 - half, y1 + half, (a, b, half)


def _box(caption: Caption) -> Box:
    label = caption.label
    middle = complex(label.width, label.ascent - label.descent) / 2
    half_height = (label.ascent + label.descent) / 2
    return caption.at + middle * caption.direction, caption.direction, label.width / 2, half_height


def _bounds(box: Box) -> _Bounds:
    centre, along, length, width = box
    cos, sin = abs(along.real), abs(along.imag)
    across, up = length * cos + width * sin, length * sin + width * cos
    return centre.real - across, centre.real + across, centre.imag - up, centre.imag + up


def _on_page(drawing: Drawing, left: float, right: float, bottom: float, top: float) -> bool:
    x, y = drawing.corner.real, drawing.corner.imag
    return x <= left and right <= x + drawing.width and y - drawing.height <= bottom and top <= y


def _touches(box: Box, mark: Circle | _InkedLine) -> bool:
    if isinstance(mark, Circle):
        centre, along, length, width = box
        corners = (
            centre + along * complex(x, y) for x in (-length, length) for y in (-width, width)
        )
        reach, farthest = mark.style.width / 2 + _GAP, max(abs(c - mark.centre) for c in corners)
        return distance_to(box, mark.centre) - reach < mark.radius < farthest + reach
    start, end, half = mark
    if overlap(box, box_along(start, end, half), _GAP):
        return True
    # The round end of a thick line.
    return half > 1 and min(distance_to(box, start), distance_to(box, end)) < half + _GAP
