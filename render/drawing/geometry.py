"""Plane geometry on complex numbers."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

# A rectangle at any angle: its centre, the unit direction of its length, and half its length and
# width. Every obstacle and label is one, so one test finds all overlaps.
Box = tuple[complex, complex, float, float]


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1 + 0j


def heading(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def degrees_of(vector: complex) -> float:
    return math.degrees(cmath.phase(vector))


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


def bounds(points: Iterable[complex]) -> tuple[complex, complex]:
    """Return the lower left and upper right corners of the upright rectangle round `points`."""
    xs, ys = zip(*[(point.real, point.imag) for point in points], strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def box_along(start: complex, end: complex, half_width: float) -> Box:
    length = abs(end - start)
    return (start + end) / 2, (end - start) / length if length else 1, length / 2, half_width


def overlap(a: Box, b: Box, gap: float = 0.0) -> bool:
    """Say whether no side of either box has `gap` of room between it and the other box.

    >>> overlap((0, 1, 2, 1), (3, 1j, 2, 0.5)), overlap((0, 1, 2, 1), (3, 1j, 2, 1.5))
    (False, True)
    """
    centre, along, length, width = a
    other, other_along, other_length, other_width = b
    turn, apart = other_along / along, (other - centre) / along
    cos, sin = abs(turn.real), abs(turn.imag)
    if abs(apart.imag) > width + other_length * sin + other_width * cos + gap:
        return False
    if abs(apart.real) > length + other_length * cos + other_width * sin + gap:
        return False
    apart /= turn
    return (
        abs(apart.imag) <= other_width + length * sin + width * cos + gap
        and abs(apart.real) <= other_length + length * cos + width * sin + gap
    )


def distance_to(box: Box, point: complex) -> float:
    centre, along, length, width = box
    offset = (point - centre) / along
    return math.hypot(max(abs(offset.real) - length, 0), max(abs(offset.imag) - width, 0))


def passage(start: complex, end: complex, box: Box, gap: float) -> tuple[float, float] | None:
    """Return the shares of the way from `start` to `end` between which it is near `box`."""
    centre, along, length, width = box
    origin, step = (start - centre) / along, (end - start) / along
    low, high = 0.0, 1.0
    for at, speed, half in ((origin.real, step.real, length), (origin.imag, step.imag, width)):
        if abs(speed) > 1e-9:
            one, other = (-half - gap - at) / speed, (half + gap - at) / speed
            low, high = max(low, min(one, other)), min(high, max(one, other))
        elif abs(at) > half + gap:
            return None
    return (low, high) if low < high else None


def crosses(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Say whether the lines ab and cd cut through each other, and do not merely touch."""
    ab, cd = b - a, d - c
    slack = -1e-12 * (abs(ab) * abs(cd)) ** 2
    return (
        cross(ab, c - a) * cross(ab, d - a) < slack and cross(cd, a - c) * cross(cd, b - c) < slack
    )


def arc(centre: complex, radius: float, start: complex, degrees: float) -> list[complex]:
    """Return points on an arc that leaves in the direction `start`, anticlockwise if positive."""
    steps = max(2, math.ceil(abs(degrees) * math.sqrt(radius) / 45))
    turn = heading(degrees / steps)
    return [centre + radius * start * turn**step for step in range(steps + 1)]


def hull(points: Iterable[complex]) -> list[complex]:
    """Return the corners of the convex hull, anticlockwise."""
    ordered = sorted(set(points), key=lambda point: (point.real, point.imag))
    corners: list[complex] = []
    for side in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in side:
            while len(chain) > 1 and cross(chain[-1] - chain[-2], point - chain[-2]) <= 0:
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    return corners or ordered


def rounded_corners(points: Sequence[complex], reaches: Sequence[float]) -> list[complex]:
    """Return a closed outline with each corner rounded, starting its `reach` before the corner."""
    outline: list[complex] = []
    for index, (corner, reach) in enumerate(zip(points, reaches, strict=True)):
        sides = [points[other % len(points)] - corner for other in (index - 1, index + 1)]
        before, after = (unit(side) * min(reach, abs(side) / 2) for side in sides)
        shares = [step / 6 for step in range(7)] if reach else [0.0]
        outline += [corner + before * (1 - t) ** 2 + after * t**2 for t in shares]
    return outline


def smoothed(points: Sequence[complex], steps: int = 6) -> list[complex]:
    """Return a Catmull-Rom curve through `points`, with `steps` pieces between neighbours."""
    padded = [2 * points[0] - points[1], *points, 2 * points[-1] - points[-2]]
    curve = []
    for index, (start, end) in enumerate(pairwise(points)):
        # Tangents follow the chord's length, so that uneven spacing makes no loops.
        leave = unit(end - padded[index]) * abs(end - start)
        arrive = unit(padded[index + 3] - start) * abs(end - start)
        for t in (step / steps for step in range(steps)):
            blend = t * t * (3 - 2 * t)
            bend = t * (1 - t) * ((1 - t) * leave - t * arrive)
            curve.append(start + (end - start) * blend + bend)
    return [*curve, points[-1]]
