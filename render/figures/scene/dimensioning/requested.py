"""The dimensions that an author has asked for, under `[drawing]`."""

from collections.abc import Iterator
from itertools import pairwise

import sympy
from sympy import Expr

from .....statics.exact.numbers import approximate
from .....statics.forces import length
from .....statics.vectors import difference
from ....drawing.geometry import degrees_of, dot, heading, unit
from ..drawing_hints import WantedDimension
from ..labels import in_degrees, magnitude, with_unit
from ..round_numbers import fractional_length, short_angle
from ..scene import Scene
from .chains import axes_of, offset_between
from .degrees_of_freedom import DegreesOfFreedom
from .model import Dimension
from .slanted import acute, slope_of

_LONGEST_SIDE = 99
_TINY = 1e-9


def requested_dimensions(scene: Scene, freedom: DegreesOfFreedom) -> Iterator[Dimension]:
    """Yield each of them, even if others imply it. Raise `InputError` if one cannot be exact."""
    for wanted in scene.hints.dimensions:
        if wanted.kind == "angle":
            yield _angle(scene, freedom, wanted)
        elif wanted.kind == "slope":
            yield _slope(scene, freedom, wanted)
        else:
            yield from _distances(scene, freedom, wanted)


def _distances(
    scene: Scene, freedom: DegreesOfFreedom, wanted: WantedDimension
) -> Iterator[Dimension]:
    points, kind, joints = scene.points, wanted.kind, wanted.joints
    along = heading(approximate(wanted.angle)) if kind == "along" else 1j ** (kind == "y") + 0j
    if kind != "length":
        joints = tuple(sorted(joints, key=lambda joint: dot(points[joint], along)))
    for start, end in pairwise(joints):
        span = points[end] - points[start]
        way = unit(span) if kind == "length" else along
        if dot(span, way) <= freedom.tolerance:
            raise wanted.place.error(f"this distance from {start} to {end} is zero. Leave one out.")
        freedom.fix_offset(start, end, way)
        if kind in ("x", "y"):
            usual = next(a.side for a in axes_of(scene, freedom.tolerance) if a.along == along)
            yield offset_between(scene, start, end, along, wanted.side or usual, fractional_length)
            continue
        size = fractional_length(dot(span, way), scene.symbols) or _exact(scene, wanted, start, end)
        label = with_unit(size, scene.structure.units.length)
        if kind == "length":
            yield Dimension("length", (start, end), label)
        else:
            yield Dimension("skew", (start, end), label, way / 1j)


def _exact(scene: Scene, wanted: WantedDimension, start: str, end: str) -> Expr:
    x, y = span = difference(scene.structure.joints[end], scene.structure.joints[start])
    if wanted.kind == "length":
        return length(span)
    turn = wanted.angle * sympy.pi / 180
    return magnitude(x * sympy.cos(turn, evaluate=False) + y * sympy.sin(turn, evaluate=False))


def _angle(scene: Scene, freedom: DegreesOfFreedom, wanted: WantedDimension) -> Dimension:
    joints, at = wanted.joints, [scene.points[joint] for joint in wanted.joints]
    if len(joints) == 2:
        degrees, most = acute(at[1] - at[0]), 90
    else:
        degrees, most = abs(degrees_of(unit(at[0] - at[1]) / unit(at[2] - at[1]))), 180
    angle = short_angle(degrees, scene.symbols)
    if not _TINY < degrees < most - _TINY:
        raise wanted.place.error(f"this angle is {degrees:.0f}°, which needs no mark. Remove it.")
    if not angle:
        raise wanted.place.error(
            f"this angle is {degrees:.4f}…°, which cannot be printed exactly. Ask for a slope or "
            "for distances, or place the joints by a round angle."
        )
    if len(joints) == 2:
        freedom.fix_angle(*joints)
        return Dimension("angle", joints, in_degrees(angle))
    freedom.fix_corner(joints[1], joints[0], joints[2])
    return Dimension("corner", (joints[1], joints[0], joints[2]), in_degrees(angle))


def _slope(scene: Scene, freedom: DegreesOfFreedom, wanted: WantedDimension) -> Dimension:
    start, end = wanted.joints
    if not (dimension := slope_of(scene, start, end, _LONGEST_SIDE)):
        raise wanted.place.error(
            f"the line from {start} to {end} has no slope in whole numbers from 1 to "
            f"{_LONGEST_SIDE}. Ask for its angle or for distances."
        )
    freedom.fix_angle(start, end)
    return dimension
