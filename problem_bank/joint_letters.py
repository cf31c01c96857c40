"""Letters for joints, in the order that a textbook gives them."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from string import ascii_uppercase

# I and O read as digits.
_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]


def letter_joints(
    places: Mapping[str, Sequence[Fraction]], taken: Collection[str]
) -> dict[str, str]:
    """Return the printed name of each joint, in alphabetical order.

    Joints that all have single capitals keep them. Otherwise the letters run from left to right,
    or down a structure that is taller than wide, and pass over those `taken` by symbols.

    >>> letter_joints({"right": (4, 0), "top": (2, 1), "left": (0, 0)}, ["B"])
    {'left': 'A', 'top': 'C', 'right': 'D'}
    """
    if all(len(name) == 1 and name in ascii_uppercase for name in places):
        return {name: name for name in sorted(places)}
    # Rounding a fraction to a float is the same everywhere, and floats sort much faster.
    points = {name: (float(place[0]), float(place[-1])) for name, place in places.items()}
    width, height = (max(axis) - min(axis) for axis in zip(*points.values(), strict=True))
    if height > width:
        order = sorted(points, key=lambda name: (-points[name][1], points[name][0]))
    else:
        order = sorted(points, key=points.__getitem__)
    letters = [letter for letter in _LETTERS if letter not in taken]
    if not letters or len(order) > len(letters):
        letters = [f"J{index}" for index in range(1, len(order) + 1)]
    return dict(zip(order, letters, strict=False))
