"""Vector algebra on tuples of any kind of number: floats, sympy's or an exact field's."""

import math
from collections.abc import Sequence
from typing import Any

Components = tuple[Any, ...]


def difference(a: Sequence[Any], b: Sequence[Any]) -> Components:
    return tuple([p - q for p, q in zip(a, b, strict=True)])


def scaled(vector: Sequence[Any], factor: Any) -> Components:
    return tuple([component * factor for component in vector])


def dot(a: Sequence[Any], b: Sequence[Any]) -> Any:
    total = a[0] * b[0] + a[1] * b[1]
    return total + a[2] * b[2] if len(a) == 3 else total


def cross(a: Sequence[Any], b: Sequence[Any]) -> Components:
    """Return a × b. In the plane it has one component, anticlockwise positive.

    >>> cross((3, 0), (0, -4))
    (-12,)
    """
    about_z = a[0] * b[1] - a[1] * b[0]
    if len(a) == 2:
        return (about_z,)
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], about_z)


def unit(vector: Sequence[float]) -> tuple[float, ...]:
    return scaled(vector, 1 / math.hypot(*vector))
