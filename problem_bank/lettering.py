"""The letters that a drawn structure's joints are printed with."""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from string import ascii_uppercase

from .seeded_random import SeededRandom

Points = Mapping[str, tuple[float, float]]

# I and O read as digits.
_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]


def letter_joints(
    places: Mapping[str, Sequence[Fraction]],
    taken: Collection[str],
    rng: SeededRandom | None = None,
) -> dict[str, str]:
    """Return the printed name of each joint, in alphabetical order.

    Joints that all have single capitals keep them. Otherwise the letters run from left to right,
    or down a structure that is taller than wide, and pass over those `taken` by symbols. With
    `rng` they start at any corner, or go round the structure from any joint.

    >>> letter_joints({"right": (4, 0), "top": (2, 1), "left": (0, 0)}, ["B"])
    {'left': 'A', 'top': 'C', 'right': 'D'}
    """
    if all(len(name) == 1 and name in ascii_uppercase for name in places):
        return {name: name for name in sorted(places)}
    # Rounding a fraction to a float is the same everywhere, and floats sort much faster.
    points = {name: (float(place[0]), float(place[-1])) for name, place in places.items()}
    order = _any_order(points, rng) if rng else _lengthwise(points)
    letters = [letter for letter in _LETTERS if letter not in taken]
    if not letters or len(order) > len(letters):
        letters = [f"J{index}" for index in range(1, len(order) + 1)]
    return dict(zip(order, letters, strict=False))


def _lengthwise(points: Points) -> list[str]:
    width, height = (max(axis) - min(axis) for axis in zip(*points.values(), strict=True))
    if height > width:
        return sorted(points, key=lambda name: (-points[name][1], points[name][0]))
    return sorted(points, key=points.__getitem__)


def _any_order(points: Points, rng: SeededRandom) -> list[str]:
    across, up = rng.choice((1, -1)), rng.choice((1, -1))
    points = {name: (across * x, up * y) for name, (x, y) in points.items()}
    if (start := rng.below(len(points) + 2)) >= len(points):
        return _lengthwise(points)
    middle = [math.fsum(axis) / len(points) for axis in zip(*points.values(), strict=True)]

    def bearing(name: str) -> float:
        # It rises with the angle, and needs none of the platform's trigonometry.
        x, y = points[name][0] - middle[0], points[name][1] - middle[1]
        share = x / (abs(x) + abs(y) or 1)
        return 1 - share if y >= 0 else 3 + share

    order = sorted(points, key=bearing)
    return order[start:] + order[:start]
