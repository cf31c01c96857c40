"""An axonometric view of a structure in space, turned so that nothing hides anything else."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ...drawing.geometry import bounds, cross, degrees_of, unit
from .body_shapes import Edge

Place = tuple[float, ...]

# Degrees round the upward axis and above the horizon. The first is a textbook's usual view.
_VIEWPOINTS = [(turn, rise) for rise in (22, 32, 12, 44) for turn in (32, 22, 42, 55, 66)]
# From the other side, where the axis that comes forward leans to the right.
_VIEWPOINTS += [(-turn, rise) for turn, rise in _VIEWPOINTS]
# Last, those in which it is seen nearly end on.
_VIEWPOINTS += [(turn, rise) for rise in (32, 22, 44) for turn in (13, -13)]
_LEAST_LEAN = 0.5  # of what the page would show with no depth
_CLEAR_ENOUGH = 0.08  # of the figure's diagonal
_WIDE_ENOUGH = 24.0  # degrees between two lines at a joint
_MOST_JOINTS = 24  # to compare viewpoints for


class Projection(NamedTuple):
    axes: tuple[complex, ...]  # where a unit step along each axis lands on the page
    nearness: Place  # and how much nearer the reader it comes
    up: int

    def flat(self, place: Sequence[float]) -> complex:
        return sum([value * axis for value, axis in zip(place, self.axes, strict=True)], 0j)

    def depth(self, place: Sequence[float]) -> float:
        return sum(value * near for value, near in zip(place, self.nearness, strict=True))


PLANE = Projection((1 + 0j, 1j), (0.0, 0.0), 1)


def clearest_view(
    places: Mapping[str, Place], edges: Sequence[Edge], cables: Sequence[Place], up: str
) -> Projection:
    """Return the first view that is clear enough, and in which the `cables` lean as they run.

    Where none is both, a view that is fairly clear counts for more than the lean.
    """
    views = [_view(turn, rise, up) for turn, rise in _VIEWPOINTS]
    scores = []
    for view in views:
        clearness = (
            _clearness(view, places, edges, bool(cables))
            if len(places) <= _MOST_JOINTS
            else _CLEAR_ENOUGH
        )
        misled = sum(_misleads(view, cable) for cable in cables)
        scores.append((min(clearness, _CLEAR_ENOUGH / 2), -misled, clearness))
        if clearness == _CLEAR_ENOUGH and not misled:
            break
    return views[scores.index(max(scores))]


def _misleads(view: Projection, run: Place) -> bool:
    """Say whether depth would cancel most of a line's run to the side, or of its rise."""
    seen, sideways = view.flat(run), (view.up + 2) % 3
    pairs = (seen.real, run[sideways] * view.axes[sideways].real), (seen.imag, run[view.up])
    least = 0.05 * math.hypot(*run)
    return any(abs(true) > least and shown / true < _LEAST_LEAN for shown, true in pairs)


def _view(turn: float, rise: float, up: str) -> Projection:
    sin, cos = math.sin(math.radians(turn)), math.cos(math.radians(turn))
    lift, level = math.sin(math.radians(rise)), math.cos(math.radians(rise))
    # Towards the reader, to the right, and up: a right-handed set.
    axes = complex(-sin, -cos * lift), complex(cos, -sin * lift), complex(0, level)
    nearness = cos * level, sin * level, lift
    if up == "z":
        return Projection(axes, nearness, 2)
    return Projection((*axes[1:], axes[0]), (*nearness[1:], nearness[0]), 1)


def _clearness(
    view: Projection, places: Mapping[str, Place], edges: Sequence[Edge], tied: bool
) -> float:
    """Return the least distance on the page from a joint to another, or to a bar, up to enough."""
    points = {name: view.flat(place) for name, place in places.items()}
    low, high = bounds(points.values())
    size = abs(high - low) or 1.0
    gaps = [abs(a - b) / 2 for a, b in combinations(points.values(), 2)]
    for start, end in edges:
        span = points[end] - points[start]
        for name, point in points.items():
            if span and name not in (start, end) and 0 < ((point - points[start]) / span).real < 1:
                gaps.append(abs(cross(unit(span), point - points[start])))
    # A cable that nearly runs along a bar is a lesser fault than one that hides a joint.
    rays = [(a, points[b] - points[a]) for edge in edges for a, b in (edge, edge[::-1]) if tied]
    for (joint, one), (other_joint, other) in combinations(rays, 2):
        if joint == other_joint and one and other:
            share = abs(degrees_of(other / one)) / _WIDE_ENOUGH
            gaps.append(size * _CLEAR_ENOUGH * max(share, 0.5) if share < 1 else size)
    # A joint that truly lies on a bar does so from everywhere.
    return min([_CLEAR_ENOUGH, *(gap / size for gap in gaps if gap > 1e-9 * size)])
