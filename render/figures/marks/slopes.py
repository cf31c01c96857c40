"""Angles and slope triangles, each put where there is room for it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...drawing.canvas import Canvas, Layer, beside, label_box
from ...drawing.geometry import Box, arc, box_along, degrees_of, distance_to, heading, overlap, unit
from ...drawing.lettering import Label, joined, upright
from ..scene.tilts import Angle, Slope, Tilt
from ..styles import THIN


class Ray(NamedTuple):
    """A slanting line whose direction the reader needs. An angle goes at `start` if it can."""

    start: complex
    end: complex
    tilt: Tilt
    half_width: float = 0.7
    name: Label | None = None  # what a note may call it, should there be no room for a mark


class _Mark(NamedTuple):
    lines: list[list[complex]]
    labels: list[tuple[Label, complex]]


def mark_tilt(canvas: Canvas, ray: Ray) -> None:
    if isinstance(ray.tilt, Angle):
        marks = _angle_marks(canvas, ray, ray.tilt.label)
        words = [upright(" is at "), ray.tilt.label, upright(" to the horizontal")]
    elif isinstance(ray.tilt, Slope):
        marks = _triangles(ray, ray.tilt)
        words = [upright(f" has a slope of {ray.tilt.rise.plain} in {ray.tilt.run.plain}")]
    else:
        return
    _draw_first_free(canvas, marks, ray.name and (ray.name, *words))


def mark_corner(
    canvas: Canvas, vertex: complex, one: complex, other: complex, label: Label
) -> None:
    """Mark the angle at `vertex` between the lines to two points."""
    first, second = unit(one - vertex), unit(other - vertex)
    if abs((second / first).real) < 1e-9:
        square = [vertex + 8 * corner for corner in (first, first + second, second)]
        canvas.stroke(Layer.BACK, THIN, square)
    else:
        reach = min(abs(one - vertex), abs(other - vertex))
        marks = [*_sectors(vertex, first, second, label, reach, 2.4)]
        _draw_first_free(canvas, [*marks, *_outside(vertex, first, second, label, 20.0)])


def _draw_first_free(
    canvas: Canvas, marks: Iterable[_Mark], note: Sequence[Label] | None = None
) -> None:
    tried = []
    for mark in marks:
        boxes = [label_box(label, centre) for label, centre in mark.labels]
        if all(map(canvas.is_free, boxes)) and all(map(canvas.spares_labels, mark.lines)):
            break
        tried.append((mark, boxes))
    else:
        if note:
            canvas.notes.append(joined(*note))
            return
        mark, _ = min(tried, key=lambda pair: sum(map(canvas.hits, pair[1])))
        canvas.crowded += 1
    canvas.stroke(Layer.BACK, THIN, *mark.lines)
    for label, centre in mark.labels:
        canvas.write(label, centre)


def _angle_marks(canvas: Canvas, ray: Ray, label: Label) -> Iterator[_Mark]:
    along, length = unit(ray.end - ray.start), abs(ray.end - ray.start)
    middle = ray.start + along * min(0.45 * length, 30.0)
    corners = [(ray.start, along), (middle, along), (ray.end - along * 9, -along)]
    crossed = []
    for vertex, way in corners:
        level = complex(math.copysign(1, way.real))
        for mark in _sectors(vertex, level, way, label, max(length, 50.0), ray.half_width):
            # An arc that runs over another line leaves doubt about which angle is meant.
            sweep = mark.lines[0]
            radius, span = abs(sweep[0] - vertex), sweep[-1] - sweep[0]
            inset = unit(span) * (4.0 + ray.half_width)
            crown = sweep[len(sweep) // 2]
            halves = [box_along(end, crown, 0.1) for end in (sweep[0] + inset, sweep[-1] - inset)]
            reaches = [[vertex, vertex + level * (radius + 5)]]
            if vertex != ray.start or radius > length:
                reaches.append([vertex, vertex + way * (radius + 3)])
            mark = _Mark(mark.lines + reaches, mark.labels)
            if abs(span) < 2 * abs(inset) or all(canvas.is_free(half, 0.0) for half in halves):
                yield mark
            else:
                crossed.append(mark)
    for vertex, way in corners:
        level = complex(math.copysign(1, way.real))
        for mark in _outside(vertex, level, way, label, min(24.0, 0.55 * length)):
            yield _Mark([*mark.lines, [vertex, mark.lines[0][0] + 4 * level]], mark.labels)
    yield from crossed


def _sectors(
    vertex: complex, first: complex, second: complex, label: Label, reach: float, half_width: float
) -> Iterator[_Mark]:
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
                yield _Mark([arc(vertex, radius, first, sweep)], [(label, centre)])


def _outside(
    vertex: complex, first: complex, second: complex, label: Label, radius: float
) -> Iterator[_Mark]:
    """Yield a narrow angle's arc, prolonged past one side to a label that stands outside it."""
    sweep = degrees_of(second / first)
    for way, turn in ((first, -1), (second, 1)):
        onward = way * 1j * math.copysign(1, sweep * turn)
        tip = vertex + way * radius + onward * 6
        lines = [arc(vertex, radius, first, sweep), [vertex + way * radius, tip]]
        yield _Mark(lines, [(label, beside(label, tip, onward, 1.8))])


def _triangles(ray: Ray, slope: Slope) -> Iterator[_Mark]:
    """Yield slope triangles along a ray, on either side of it."""
    along, length = unit(ray.end - ray.start), abs(ray.end - ray.start)
    size = min(20.0, max(13.0, 5.0 / min(abs(along.real), abs(along.imag))))
    span = along * size
    for slant in (slope.slant, None) if slope.slant else (None,):
        for share in (0.55, 0.68, 0.42, 0.8, 0.3):
            for leg in (complex(span.real), complex(0, span.imag)):
                out = unit(1j * along * (leg / along).imag)
                start = ray.start + along * share * length - span / 2 + out * ray.half_width
                corner, end = start + leg, start + span
                level, plumb = (start, end) if leg.real else (end, start)
                labels = [
                    (slope.run, _by_leg(slope.run, corner, level, plumb)),
                    (slope.rise, _by_leg(slope.rise, corner, plumb, level)),
                ]
                if slant:
                    middle = start + span / 2 - out * ray.half_width
                    labels.append((slant, _clear_of(slant, middle, -out, ray.half_width + 1.6)))
                if not overlap(label_box(*labels[0]), label_box(*labels[1]), 0.8):
                    yield _Mark([[start, corner, end]], labels)


def _by_leg(label: Label, corner: complex, end: complex, other: complex) -> complex:
    """Return a centre outside the leg from `corner` to `end`, clear of the slant at its end."""
    along, out = unit(end - corner), unit(corner - other)
    half_along, half_out = (_half_extent(label_box(label, 0), way) for way in (along, out))
    length = abs(end - corner)
    return corner + along * min(length / 2, length - half_along - 1.0) + out * (half_out + 1.6)


def _clear_of(label: Label, at: complex, out: complex, distance: float) -> complex:
    return at + out * (_half_extent(label_box(label, 0), out) + distance)


def _half_extent(box: Box, way: complex) -> float:
    return box[2] * abs(way.real) + box[3] * abs(way.imag)
