"""A drawing while it is made. It knows what room is taken, and finds room for labels."""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import pairwise

from .geometry import Box, box_along, heading, overlap, passage
from .lettering import Label
from .model import BLACK, Caption, Drawing, Hotspot, Path, Shape, Style

CLEARANCE = 1.3  # between a label and anything else
MARGIN = 2.0
NOTE_SIZE = 8.5
_UPRIGHT = (1, 1j, -1j, -1)
# Turns away from the best direction for a label, the smallest first.
_TURNS = [heading(side * 22.5 * step) for step in range(9) for side in (1, -1)][1:-1]


# A box after its left, right, bottom and top, which rule most overlaps out quickly.
_Bounded = tuple[float, float, float, float, Box]


class Layer(IntEnum):
    BACK = 0
    MIDDLE = 1
    FRONT = 2
    TOP = 3


class Canvas:
    """Shapes take no room unless it is reserved for them; `stroke` and `write` do both."""

    def __init__(self) -> None:
        self.hotspots: list[Hotspot] = []
        self.notes: list[Label] = []  # lines to go under the drawing
        self.crowded = 0  # how many labels found no free room
        self.displaced = 0  # and how many went into notes for want of it
        self._layers: list[list[Shape]] = [[] for _ in Layer]
        self._captions: list[Caption] = []
        self._labels: list[_Bounded] = []
        self._taken: list[_Bounded] = []
        self._backdrop = 0

    def add(self, layer: Layer, *shapes: Shape) -> None:
        self._layers[layer] += shapes

    def note_instead(self, note: Label) -> None:
        """Say under the drawing what there was no room to write in its place."""
        self.notes.append(note)
        self.displaced += 1

    def reserve(self, box: Box) -> None:
        self._taken.append(_bounded(box, 0.0))

    def let_lines_over(self) -> None:
        """Let thin lines run unbroken over all that is drawn so far. Labels still keep off it."""
        self._backdrop = len(self._taken)

    def reserve_line(self, points: Sequence[complex], half_width: float) -> None:
        for start, end in pairwise(points):
            self.reserve(box_along(start, end, half_width))

    def stroke(self, layer: Layer, style: Style, *lines: Sequence[complex]) -> None:
        if lines:
            self._layers[layer].append(Path(style, lines))
        for line in lines:
            self.reserve_line(line, style.width / 2)

    def hits(self, box: Box, gap: float = CLEARANCE) -> int:
        """Count the things that come within `gap` of `box`."""
        return sum([overlap(box, other, gap) for other in _near(box, gap, self._taken)])

    def is_free(self, box: Box, gap: float = CLEARANCE) -> bool:
        return _first_hit(_bounded(box, gap), gap, self._taken) is None

    def spares_labels(self, points: Sequence[complex]) -> bool:
        """Say whether a thin line through `points` would keep clear of every label."""
        return not any(
            _first_hit(_bounded(box_along(start, end, 0.3), CLEARANCE), CLEARANCE, self._labels)
            for start, end in pairwise(points)
        )

    def clear_parts(
        self, start: complex, end: complex, gap: float, *, of_labels: bool = False
    ) -> list[tuple[complex, complex]]:
        """Return the parts of a line that keep `gap` from everything, or just from the labels."""
        obstacles = self._labels if of_labels else self._taken[self._backdrop :]
        boxes = _near(box_along(start, end, 0.0), gap, obstacles)
        blocked = sorted(span for box in boxes if (span := passage(start, end, box, gap)))
        parts, reached, way = [], 0.0, end - start
        for low, high in [*blocked, (1.0, 1.0)]:
            if (low - reached) * abs(way) > 3:  # anything shorter would look like a speck
                parts.append((start + way * reached, start + way * low))
            reached = max(reached, high)
        return parts

    def write(
        self, label: Label, centre: complex, colour: str = BLACK, direction: complex = 1
    ) -> None:
        box = label_box(label, centre, direction)
        self.reserve(box)
        self._labels.append(self._taken[-1])
        corner = complex(label.width, label.ascent - label.descent) / 2
        self._captions.append(Caption(label, centre - corner * direction, direction, colour))

    def place(
        self,
        label: Label,
        centres: Iterable[complex],
        colour: str = BLACK,
        direction: complex = 1,
        avoid: Sequence[Box] = (),
    ) -> complex:
        """Write `label` at the first of `centres` that is free, or else where it hits least."""
        _, _, half_width, half_height = label_box(label, 0)
        # Whatever was in the way of one try is likely to be in the way of the next.
        suspects, tried = [_bounded(box, 0.0) for box in avoid], []
        for centre in centres:
            box = centre, direction, half_width, half_height
            bounded = _bounded(box, CLEARANCE)
            if not _first_hit(bounded, CLEARANCE, suspects):
                if not (hit := _first_hit(bounded, CLEARANCE, self._taken)):
                    break
                suspects.append(hit)
            tried.append(box)
        else:
            centre, *_ = box = min(tried, key=self.hits)
            self.crowded += not self.is_free(box)
        self.write(label, centre, colour, direction)
        return centre

    def bounds(self) -> tuple[complex, complex]:
        """Return the lower left and upper right corners of all the room that is taken."""
        lefts, rights, bottoms, tops, _ = zip(*self._taken, strict=True)
        return complex(min(lefts), min(bottoms)), complex(max(rights), max(tops))

    def finish(self, title: str, description: str) -> Drawing:
        low, high = self.bounds()
        baseline = low.imag - 2
        for note in self.notes:
            baseline -= max(note.ascent, 7.0) + 2.5
            self.write(
                note, complex((low + high).real / 2, baseline + (note.ascent - note.descent) / 2)
            )
            baseline -= max(note.descent, 2.0)
        if self.notes:
            low, high = self.bounds()
        left, top = math.floor(low.real - MARGIN), math.ceil(high.imag + MARGIN)
        return Drawing(
            width=math.ceil(high.real + MARGIN) - left,
            height=top - math.floor(low.imag - MARGIN),
            corner=complex(left, top),
            shapes=tuple(shape for layer in self._layers for shape in layer),
            captions=tuple(self._captions),
            hotspots=tuple(self.hotspots),
            title=title,
            description=description,
        )


def label_box(label: Label, centre: complex, direction: complex = 1) -> Box:
    return centre, direction, label.width / 2, (label.ascent + label.descent) / 2


def beside(label: Label, anchor: complex, direction: complex, distance: float) -> complex:
    """Return the centre that puts the edge of `label` about `distance` from `anchor`."""
    return next(around(label, anchor, direction, (distance,)))


def around(
    label: Label, anchor: complex, best: complex, distances: Sequence[float]
) -> Iterator[complex]:
    """Yield centres round `anchor`, ring by ring, each ring starting in the `best` direction."""
    half_width, half_height = label.width / 2, (label.ascent + label.descent) / 2
    corner = math.hypot(half_width, half_height)
    for distance in distances:
        for turn in _TURNS:
            way = best * turn
            across = (half_width + distance) / (abs(way.real) + 1e-9)
            up = (half_height + distance) / (abs(way.imag) + 1e-9)
            # Towards a corner the label's box, grown by `distance`, is rounded off.
            yield anchor + way * min(across, up, corner + distance)


def _bounded(box: Box, gap: float) -> _Bounded:
    centre, along, across, up = box
    if along != 1:
        cos, sin = abs(along.real), abs(along.imag)
        across, up = across * cos + up * sin, across * sin + up * cos
    x, y = centre.real, centre.imag
    return x - across - gap, x + across + gap, y - up - gap, y + up + gap, box


def _near(box: Box, gap: float, others: Iterable[_Bounded]) -> list[Box]:
    left, right, bottom, top, _ = _bounded(box, gap)
    return [
        b for x0, x1, y0, y1, b in others if x0 < right and x1 > left and y0 < top and y1 > bottom
    ]


def _first_hit(bounded: _Bounded, gap: float, others: Iterable[_Bounded]) -> _Bounded | None:
    left, right, bottom, top, box = bounded
    for other in others:
        if other[0] > right or other[1] < left or other[2] > top or other[3] < bottom:
            continue
        # Two upright boxes are their own bounds.
        if (box[1] in _UPRIGHT and other[4][1] in _UPRIGHT) or overlap(box, other[4], gap):
            return other
    return None
