"""Angles and slope triangles, each put where there is room for it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ....common.translation import N_
from ...drawing.canvas import Canvas, Layer, beside, label_box
from ...drawing.geometry import arc, box_along, degrees_of, distance_to, heading, overlap, unit
from ...drawing.lettering import Label
from ..scene.labels import worded
from ..scene.slope_labels import Angle, Incline, Slope
from ..styles import THIN
from .dimensions import half_size

_ANGLE_NOTE = N_("{line} is at {angle} to the horizontal")
_SLOPE_NOTE = N_("{line} has a slope of {rise} in {run}")


class SlantedLine(NamedTuple):
    """A slanting line whose direction the reader needs. An angle goes at `start` if it can."""

    start: complex
    end: complex
    incline: Incline
    name: Label  # what a note calls it, should there be no room for a mark
    half_width: float = 0.7


class _AngleMark(NamedTuple):
    lines: list[list[complex]]
    labels: list[tuple[Label, complex]]


def mark_incline(canvas: Canvas, line: SlantedLine) -> None:
    """Draw a line's angle or slope triangle, or give it in a note if there is no room."""
    name, incline = line.name, line.incline
    if isinstance(incline, Angle):
        marks = _angle_marks(canvas, line, incline.label)
        note = worded(_ANGLE_NOTE, line=name, angle=incline.label)
    elif isinstance(incline, Slope):
        marks = _triangles(line, incline)
        note = worded(_SLOPE_NOTE, line=name, rise=incline.rise.plain, run=incline.run.plain)
    else:
        return
    if not _draw_first_free(canvas, marks):
        canvas.note_instead(note)


def mark_corner(
    canvas: Canvas,
    vertex: complex,
    ends: tuple[complex, complex],
    label: Label,
    half_width: float,
    note: Label,
) -> None:
    """Mark the angle at `vertex` between the lines to two points, or else give the `note`."""
    first, second = (unit(end - vertex) for end in ends)
    if abs((second / first).real) < 1e-9:
        square = [vertex + (half_width + 6) * way for way in (first, first + second, second)]
        marks = [_AngleMark([square], [])]
    else:
        reach = min(abs(end - vertex) for end in ends)
        marks = [*_sectors(vertex, first, second, label, reach, half_width)]
        marks += _outside(vertex, first, second, label, 20.0)
    if not _draw_first_free(canvas, marks):
        canvas.note_instead(note)


def _draw_first_free(canvas: Canvas, marks: Iterable[_AngleMark]) -> bool:
    for mark in marks:
        boxes = (label_box(label, centre) for label, centre in mark.labels)
        if all(map(canvas.is_free, boxes)) and all(map(canvas.spares_labels, mark.lines)):
            _draw(canvas, mark)
            return True
    return False


def _draw(canvas: Canvas, mark: _AngleMark) -> None:
    canvas.stroke(Layer.BACK, THIN, *mark.lines)
    for label, centre in mark.labels:
        canvas.write(label, centre)


def _angle_marks(canvas: Canvas, line: SlantedLine, label: Label) -> Iterator[_AngleMark]:
    """Yield marks at the line's start, then further along it with a horizontal of their own."""
    along, length = unit(line.end - line.start), abs(line.end - line.start)
    level = complex(math.copysign(1, along.real))
    distances = [0.0, min(0.45 * length, 30.0), *([length - 24] if 60 < length < 110 else [])]
    for narrow in (False, True):
        for distance in distances:
            vertex = line.start + along * distance
            if narrow:
                marks = _outside(vertex, level, along, label, min(24.0, 0.55 * length))
            else:
                reach = 29.0 if distance else max(length, 50.0)
                marks = _sectors(vertex, level, along, label, reach, line.half_width)
            for lines, labels in marks:
                radius = abs(lines[0][0] - vertex)
                sides = [[vertex, vertex + level * (radius + 5)]]
                if distance + radius > length:
                    sides.append([vertex, vertex + along * (radius + 3)])
                if _is_clear(canvas, lines[0], sides[0] if distance else None, line.half_width):
                    yield _AngleMark(lines + sides, labels)


def _is_clear(
    canvas: Canvas, sweep: Sequence[complex], base: Sequence[complex] | None, half_width: float
) -> bool:
    """Say whether an arc and its own horizontal cross nothing, which would leave it in doubt."""
    span, crown = sweep[-1] - sweep[0], sweep[len(sweep) // 2]
    inset = unit(span) * (4.0 + half_width)
    lines = [(sweep[0] + inset, crown), (sweep[-1] - inset, crown)]
    if abs(span) < 2 * abs(inset):
        lines = []
    if base:
        lines.append((base[0] + unit(base[1] - base[0]) * (8 + 2 * half_width), base[1]))
    return all(canvas.is_free(box_along(start, end, 0.1), 0.0) for start, end in lines)


def _sectors(
    vertex: complex, first: complex, second: complex, label: Label, reach: float, half_width: float
) -> Iterator[_AngleMark]:
    """Yield an arc with its label just beyond it, between the two directions, ever further out."""
    sweep = degrees_of(second / first)
    middle = first * heading(sweep / 2)
    sides = [(vertex + way * 50, way, 50.0, half_width) for way in (first, second)]
    for radius in (14.0, 18.0, 23.0, 29.0, 36.0, 45.0, 56.0):
        if radius <= reach:
            centre = beside(label, vertex + middle * radius, middle, 2.2)
            # A wide label must slide further out to keep its corner off the arc.
            while (short := radius + 1.6 - distance_to(label_box(label, centre), vertex)) > 0.3:
                centre += middle * short
            if not any(overlap(label_box(label, centre), side, 1.0) for side in sides):
                yield _AngleMark([arc(vertex, radius, first, sweep)], [(label, centre)])


def _outside(
    vertex: complex, first: complex, second: complex, label: Label, radius: float
) -> Iterator[_AngleMark]:
    """Yield a narrow angle's arc, prolonged past one side to a label that stands outside it."""
    sweep = degrees_of(second / first)
    # Beyond the horizontal, it could be taken for the angle of a line on that side.
    for way, turn in ((second, 1), (first, -1)):
        onward = way * 1j * math.copysign(1, sweep * turn)
        tip = vertex + way * radius + onward * 6
        lines = [arc(vertex, radius, first, sweep), [vertex + way * radius, tip]]
        yield _AngleMark(lines, [(label, beside(label, tip, onward, 1.8))])


def _triangles(line: SlantedLine, slope: Slope) -> Iterator[_AngleMark]:
    """Yield slope triangles along a line, on either side of it."""
    along, length = unit(line.end - line.start), abs(line.end - line.start)
    size = min(20.0, max(13.0, 5.0 / min(abs(along.real), abs(along.imag))))
    span = along * size
    for slant in (slope.slant, None) if slope.slant else (None,):
        for share in (0.55, 0.68, 0.42, 0.8, 0.3):
            for leg in (complex(span.real), complex(0, span.imag)):
                out = unit(1j * along * (leg / along).imag)
                start = line.start + along * share * length - span / 2 + out * line.half_width
                corner, end = start + leg, start + span
                level, plumb = (start, end) if leg.real else (end, start)
                labels = [
                    (slope.run, _by_leg(slope.run, corner, level, plumb)),
                    (slope.rise, _by_leg(slope.rise, corner, plumb, level)),
                ]
                if slant:
                    middle = start + span / 2 - out * line.half_width
                    distance = half_size(slant, out) + (line.half_width + 1.6)
                    labels.append((slant, middle - out * distance))
                if not overlap(label_box(*labels[0]), label_box(*labels[1]), 0.8):
                    yield _AngleMark([[start, corner, end]], labels)


def _by_leg(label: Label, corner: complex, end: complex, other: complex) -> complex:
    """Return a centre outside the leg from `corner` to `end`, clear of the slant at its end."""
    along, out = unit(end - corner), unit(corner - other)
    half_along, half_out = half_size(label, along), half_size(label, out)
    length = abs(end - corner)
    return corner + along * min(length / 2, length - half_along - 1.0) + out * (half_out + 1.6)
