"""Forces and couples as arrows, each on the side of its point where there is room."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ...drawing.canvas import Canvas, Layer, around, beside, label_box
from ...drawing.geometry import Box, arc, box_along, cross, dot, heading, overlap, unit
from ...drawing.lettering import Label
from ...drawing.model import Path, Style
from ..scene.slope_labels import Incline
from ..styles import PIN_RADIUS
from .angles import SlantedLine, mark_incline

LENGTH = 30.0
_SLANTING_LENGTH = 42.0  # to carry an angle or a triangle as well
_HEAD = complex(7.5, 2.5)
_SHAFT = 0.65
_COUPLE_RADIUS = 15.0
_LABEL_GAP = 2.5
# Where an arrow may start if its point is hemmed in, and the cost of each: on its line of action
# past a support or another load, or else beside the member that it would lie along.
_SET_BACK = [(22 + 0j, 2.5), (32 + 0j, 3.0)]
_BESIDE = [(4 + 7.5j, 3.5), (4 - 7.5j, 3.5), (4 + 11j, 4.4), (4 - 11j, 4.4)]


class ForceArrow(NamedTuple):
    at: complex
    direction: complex  # of unit length
    label: Label
    colour: str
    incline: Incline = None
    pulls: bool = False  # it must start at its point; otherwise it may also end there
    gap: float = PIN_RADIUS + 0.6  # between the point and the arrow
    length: float = LENGTH
    heads: int = 1  # two for a moment in space
    over_body: bool = False  # it acts within a broad body, so it must lie over that
    close: bool = False  # further back along its line, it would seem to act at another point


class CoupleArrow(NamedTuple):
    """A couple in the plane."""

    at: complex
    anticlockwise: bool
    label: Label
    colour: str


class PlacedArrow(NamedTuple):
    """An arrow with its ends on the page: `near` is the one at the point of application."""

    force: ForceArrow
    near: complex
    far: complex
    outward: complex
    room: Box  # where its label would best stand


def arrow_outline(
    tail: complex, tip: complex, head: complex = _HEAD, shaft: float = _SHAFT
) -> list[complex]:
    """Return an arrow's outline. `head` holds the head's length and half its width."""
    back = unit(tail - tip)
    neck = min(head.real, abs(tail - tip))
    side = [complex(neck, head.imag), complex(0.9 * neck, shaft), complex(abs(tail - tip), shaft)]
    return [tip, *(tip + back * p for p in side), *(tip + back * p.conjugate() for p in side[::-1])]


def draw_forces(canvas: Canvas, forces: Sequence[ForceArrow], centre: complex) -> list[PlacedArrow]:
    """Draw the arrows, away from `centre` if they can be. `label_forces` completes them."""
    arrows: list[PlacedArrow] = []
    # Those with the least choice go first: pulls, then weights, which belong above or below.
    waiting = sorted(forces, key=lambda f: (not f.pulls, abs(f.direction.real) > 0.01))
    for index, force in enumerate(waiting):
        shaft = _choose_side(canvas, force, centre, arrows)
        if abs(cross(shaft.outward, shaft.near - force.at)) > 1 and index < len(forces):
            waiting.append(force)  # beside a member it has four places, so it can take what is left
            continue
        pulling = dot(shaft.outward, force.direction) > 0
        tail, tip = (shaft.near, shaft.far) if pulling else (shaft.far, shaft.near)
        outlines = [arrow_outline(tail, tip - force.direction * 6 * n) for n in range(force.heads)]
        canvas.add(Layer.FRONT, Path(Style("", 0, force.colour), outlines, closed=True))
        canvas.reserve(box_along(tail, tip, _SHAFT))
        neck = tip - force.direction * (_HEAD.real + 6 * (force.heads - 1))
        canvas.reserve(box_along(neck, tip - force.direction * 3, _HEAD.imag - 0.4))
        arrows.append(shaft)
    return arrows


def label_forces(canvas: Canvas, arrows: Sequence[PlacedArrow], lines: Sequence[Box] = ()) -> None:
    """Write the labels and slopes, off any of the `lines` to come that cross an arrow's own."""
    # A label at the end of another arrow would be taken for that one's.
    ends = [(shaft.far + shaft.outward * 4, shaft.outward, 4.0, 2.5) for shaft in arrows]
    for index, (force, near, far, outward, room) in enumerate(arrows):
        centres = chain(
            [room[0]],
            _alongside(force.label, near, far),
            around(force.label, far, outward, (_LABEL_GAP, 6.0, 11.0, 17.0)),
        )
        reach = 40 + force.label.width
        others = [end for at, end in enumerate(ends) if at != index and abs(end[0] - far) < reach]
        others += [line for line in lines if abs(cross(line[1], outward)) > 0.1]
        canvas.place(force.label, centres, force.colour, avoid=others)
    for force, near, far, outward, _ in arrows:
        if force.incline:
            in_line = abs(((near - force.at) / outward).imag) < 0.1 and abs(near - force.at) < 9
            start = force.at if in_line else near
            mark_incline(canvas, SlantedLine(start, far, force.incline, force.label))


def draw_couples(canvas: Canvas, couples: Sequence[CoupleArrow]) -> None:
    """Draw and label curved arrows, each open towards what is most in its way."""
    for couple in couples:
        rings = [(r, heading(d)) for r in (_COUPLE_RADIUS, 22.0) for d in range(90, 450, 45)]
        radius, middle = min(rings, key=lambda ring: _ring_hits(canvas, couple.at, *ring))
        sense = 1 if couple.anticlockwise else -1
        line = arc(couple.at, radius, middle * heading(-95 * sense), 165 * sense)
        tip = couple.at + radius * middle * heading(sense * (70 + 430 / radius))
        head = arrow_outline(line[-1] - unit(tip - line[-1]) * 0.5, tip)
        canvas.stroke(Layer.FRONT, Style(couple.colour, 2 * _SHAFT), line)
        canvas.add(Layer.FRONT, Path(Style("", 0, couple.colour), [head], closed=True))
        canvas.reserve(box_along(line[-1], tip, _HEAD.imag))
        radii = [radius + gap for gap in (3, 7, 12, 19)]
        canvas.place(couple.label, around(couple.label, couple.at, middle, radii), couple.colour)


def _ring_hits(canvas: Canvas, centre: complex, radius: float, middle: complex) -> int:
    spots = [centre + radius * middle * heading(degrees) for degrees in range(-90, 91, 30)]
    return sum(not canvas.is_free((spot, 1, 2.5, 2.5), 0.0) for spot in spots)


def _choose_side(
    canvas: Canvas, force: ForceArrow, centre: complex, placed: Sequence[PlacedArrow]
) -> PlacedArrow:
    length = max(force.length, _SLANTING_LENGTH) if force.incline else force.length

    def shaft(outward: complex, start: complex) -> PlacedArrow:
        near = force.at + outward * start
        far = near + outward * length
        room = label_box(force.label, beside(force.label, far, outward, _LABEL_GAP))
        return PlacedArrow(force, near, far, outward, room)

    if force.pulls:
        return shaft(force.direction, force.gap)
    first = force.direction if dot(force.at - centre, force.direction) > 1 else -force.direction
    others = [] if force.over_body else _BESIDE if force.close else _SET_BACK + _BESIDE
    best, least = None, math.inf
    for start, penalty in [(force.gap, 0.0), *others]:
        for outward in (first, -first):
            if penalty < least:
                option = shaft(outward, start)
                cost = penalty + _obstruction(canvas, option, placed)
                # Set back from its point with nothing between, it would seem to float.
                between = box_along(force.at + outward * 11, force.at + outward * 20, 1.2)
                cost += 2 * (bool(penalty) and not start.imag and canvas.is_free(between, 0.0))
                if cost < least:
                    best, least = option, cost
    return best or shaft(first, force.gap)


def _obstruction(canvas: Canvas, shaft: PlacedArrow, placed: Sequence[PlacedArrow]) -> float:
    force, near, far, outward, room = shaft
    clear_from = near + outward * max(0.0, 11 - abs(near - force.at))
    hits = canvas.hits(box_along(clear_from, far, 1.2), 0.0)
    cost = 0.3 * bool(hits) if force.over_body else 2.0 * hits
    # To cross a member is untidy, but to lie along one hides the arrow.
    if hits:
        covered = sum(not canvas.is_free((far - outward * d, 1, 0.5, 0.5), 0.0) for d in (0, 7, 14))
        cost += 3.0 * (covered == 3) if force.over_body else 1.6 * covered * (covered > 1)
    doubled = any(abs(other.far - far) < 5 for other in placed)
    cost += 9.0 * (doubled or bool(hits and not canvas.spares_labels((near, far))))
    # Whatever lies further on shows that this side is the inside.
    cost += not canvas.is_free(box_along(far, far + outward * 90, 5.0), 0.0)
    return cost + 0.7 * any(overlap(room, other.room, 3.0) for other in placed)


def _alongside(label: Label, near: complex, far: complex) -> Iterator[complex]:
    """Yield centres beside an arrow's far end, above it first."""
    side = 1j * unit(far - near)
    side = side if side.imag > -1e-9 else -side
    for share in (0.95, 0.7, 0.45):
        for way in (side, -side):
            yield beside(label, near + (far - near) * share, way, 4.0)
