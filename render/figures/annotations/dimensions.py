"""Dimension lines: chained outside everything else, or set beside a slanting member."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...drawing.canvas import Canvas, Layer, around, beside, label_box
from ...drawing.geometry import Box, box_along, dot, hull, passage, unit
from ...drawing.lettering import Label
from ...drawing.model import BLACK, Path, Style
from ..scene.scene import View
from ..styles import CENTRE_LINE, THIN

_HEAD = complex(5.0, 1.3)
_HEADS = Style("", 0, BLACK)
OVERSHOOT = 3.0
JOINT_GAP = 8.0  # from the middle of a joint to the start of a thin line
_STAND_OFF = 5.0  # from all else to the nearest edge of a row of labels


class DimensionLine(NamedTuple):
    """The distance between two points, along the axis at right angles to `side`."""

    start: complex
    end: complex
    label: Label
    side: complex


def extension_room(spans: Iterable[DimensionLine], length: float = 40.0) -> list[Box]:
    """Return where the extension lines will set out, for labels to keep off if they can."""
    ends = {(point, span.side) for span in spans for point in (span.start, span.end)}
    return [(point + side * (4 + length / 2), side, length / 2, 0.2) for point, side in ends]


def draw_dimensions(
    canvas: Canvas, spans: Iterable[DimensionLine], joints: Collection[complex]
) -> None:
    """Draw the dimensions. This comes last, since their lines break round all that is there."""
    by_side: dict[complex, list[DimensionLine]] = defaultdict(list)
    for span in spans:
        by_side[span.side].append(span)
    low, high = canvas.bounds()
    extensions: dict[tuple[complex, complex], complex] = {}
    for side, all_spans in by_side.items():
        reached = max(dot(low, side), dot(high, side))
        for row in _rows(all_spans):
            half = max(half_size(span.label, side) for span in row)
            distance = reached + _STAND_OFF + half
            for span in row:
                for point in (span.start, span.end):
                    foot = point + side * (distance - dot(point, side))
                    extensions[point, side] = foot - side * OVERSHOOT
            reached = _draw_row(canvas, row, side, distance)
    draw_extensions(canvas, [(point, foot) for (point, _), foot in extensions.items()], joints)


def draw_centre_lines(view: View, pairs: Iterable[Sequence[str]]) -> None:
    """Draw a line between each two joints, to show that they are level or to carry an angle."""
    ends = [(view.at[a], view.at[b]) for a, b in pairs]
    gaps = [(a, b, unit(b - a) * JOINT_GAP) for a, b in ends if abs(b - a) > 2 * JOINT_GAP]
    view.draw_broken(CENTRE_LINE, [(a + gap, b - gap) for a, b, gap in gaps])


def draw_extensions(
    canvas: Canvas, lines: Sequence[tuple[complex, complex]], joints: Collection[complex]
) -> list[tuple[complex, complex]]:
    """Draw and return lines from points to their dimensions: solid only once past the joints."""
    inner, outer, outline = [], [], hull(joints) if lines else []
    for point, foot in lines:
        way, length = unit(foot - point), abs(foot - point)
        among = min(_way_out(point, way, outline, joints), length)
        if among > 2 * JOINT_GAP:
            inner += canvas.clear_parts(point + way * JOINT_GAP, point + way * among, 1.8)
        start = among + 2.4 if among > 2 * JOINT_GAP else JOINT_GAP
        if start < length:
            outer += _extension(canvas, point + way * start, foot)
    for style, parts in ((CENTRE_LINE, inner), (THIN, outer)):
        if parts:
            canvas.add(Layer.FRONT, Path(style, parts))
    return inner + outer


def _way_out(
    point: complex, way: complex, outline: Sequence[complex], joints: Iterable[complex]
) -> float:
    """Return how far a line goes before it has left the outline and passed every joint."""
    passed = ((joint - point) / way for joint in joints)
    reaches = [at.real + JOINT_GAP for at in passed if abs(at.imag) < JOINT_GAP]
    corners = [(corner - point) / way for corner in (*outline, outline[0])]
    for a, b in pairwise(corners):
        if a.imag * b.imag < 0:
            reaches.append(a.real - a.imag * (b - a).real / (b - a).imag)
    return max(reaches, default=0.0)


def reading_way(start: complex, end: complex) -> complex:
    """Return the direction along a line in which text is the right way up."""
    along = unit(end - start)
    if abs(along.imag) < 1e-9:
        return 1
    return -along if along.real < -1e-9 or (along.real < 1e-9 and along.imag < 0) else along


def along_member(start: complex, end: complex, label: Label, way: complex) -> list[complex]:
    """Return centres beside a member, for a label that reads in the direction `way`."""
    normal = 1j * reading_way(start, end)
    offset = normal * (half_size(label, normal / way) + 3.9)
    shares = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74)
    return [start + (end - start) * share + side for share in shares for side in (offset, -offset)]


def _extension(canvas: Canvas, start: complex, foot: complex) -> list[tuple[complex, complex]]:
    parts = canvas.clear_parts(start, foot, 1.8)
    # Between two labels, a short piece would read as a minus sign.
    parts = [part for part in parts[:-1] if abs(part[1] - part[0]) > 9] + parts[-1:]
    if parts and abs(parts[-1][1] - foot) < 2.5:
        parts[-1] = parts[-1][0], foot  # only its own tick stood in the way
    return parts


def _rows(spans: Sequence[DimensionLine]) -> list[list[DimensionLine]]:
    """Share the spans of one side between rows, the short ones innermost."""
    along = 1 if spans[0].side.imag else 1j
    rows: list[list[tuple[float, float, DimensionLine]]] = []
    for span in sorted(spans, key=lambda span: abs(dot(span.end - span.start, along))):
        low, high = sorted((dot(span.start, along), dot(span.end, along)))
        for row in rows:
            if all(high < a + 0.01 or low > b - 0.01 for a, b, _ in row):
                row.append((low, high, span))
                break
        else:
            rows.append([(low, high, span)])
    return [[span for *_, span in sorted(row, key=lambda item: item[0])] for row in rows]


def _draw_row(
    canvas: Canvas, row: Sequence[DimensionLine], side: complex, distance: float
) -> float:
    """Draw one chain, and return how far out it reaches."""
    lines = [[p + side * (distance - dot(p, side)) for p in (span.start, span.end)] for span in row]
    feet = {complex(round(p.real, 3), round(p.imag, 3)) for line in lines for p in line}
    ticks = [(foot - side * OVERSHOOT, foot + side * OVERSHOOT) for foot in feet]
    canvas.stroke(Layer.BACK, THIN, *sorted(ticks, key=lambda tick: (tick[0].real, tick[0].imag)))
    cramped = [
        (span.label, (a + b) / 2)
        for span, (a, b) in zip(row, lines, strict=True)
        if not draw_line(canvas, a, b, span.label)
    ]
    reach = distance + max(half_size(span.label, side) for span in row)
    for label, middle in cramped:
        centre = canvas.place(label, _off_the_line(label, middle, side))
        reach = max(reach, dot(centre, side) + half_size(label, side))
        if dot(centre - middle, side) - half_size(label, side) > 8:
            leader = canvas.clear_parts(middle, centre, 1.4)
            canvas.stroke(Layer.BACK, THIN, *leader)
    return reach


def _off_the_line(label: Label, middle: complex, side: complex) -> Iterator[complex]:
    step = 2 * half_size(label, side) + 3
    for distance in (2.9, 4.8):
        yield beside(label, middle, side, distance)
    slide = 1j * side * half_size(label, 1j * side) * 0.6
    yield from (beside(label, middle, side, 4.8) + shift for shift in (slide, -slide))
    yield beside(label, middle, -side, 4.8)
    yield from (beside(label, middle, side, 4.8 + step * rows) for rows in (1, 2, 3))
    yield from around(label, middle, side, (8.0, 16.0, 26.0))


def draw_line(canvas: Canvas, start: complex, end: complex, label: Label) -> bool:
    """Draw a line with its heads, and its label in a break if it fits. Say whether it did."""
    along, length, middle = unit(end - start), abs(end - start), (start + end) / 2
    fits = holds_label(start, end, label)
    lines = [(start, end)]
    if fits and (gap := passage(start, end, label_box(label, middle), 2.0)):
        lines = [(start, start + (end - start) * gap[0]), (start + (end - start) * gap[1], end)]
        canvas.write(label, middle)
    canvas.add(Layer.BACK, Path(THIN, lines))
    canvas.reserve(box_along(start, end, _HEAD.imag))
    head = _HEAD * min(1.0, length / 12)
    heads = [
        (tip, tip + way * head, tip + way * head.conjugate())
        for tip, way in ((start, along), (end, -along))
    ]
    canvas.add(Layer.MIDDLE, Path(_HEADS, heads, closed=True))
    return fits


def holds_label(start: complex, end: complex, label: Label) -> bool:
    """Say whether a dimension line has room for its label between its heads."""
    return abs(end - start) >= 2 * half_size(label, unit(end - start)) + 2 * _HEAD.real + 4.5


def half_size(label: Label, way: complex) -> float:
    return (label.width * abs(way.real) + (label.ascent + label.descent) * abs(way.imag)) / 2
