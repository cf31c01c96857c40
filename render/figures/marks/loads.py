"""Point loads and couples, turned into arrows whose printed numbers are exact."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy import Expr, S

from ....common.units import Units
from ....statics.exact.numbers import approximate
from ....statics.structure import Couple, PointLoad, Structure, Vector
from ...drawing.canvas import NOTE_SIZE
from ...drawing.geometry import unit
from ...drawing.lettering import Label, italic, joined, upright
from ..parts.bodies import middle_of
from ..scene.amounts import amount, cartesian, listed
from ..scene.scene import Scene, View
from ..scene.slope_labels import Tilt, short_tilt, tilt_of
from ..scene.tidy import short_length
from ..styles import BAR_HALF_WIDTH, LOAD
from .arrows import Force, Turn


class Push(NamedTuple):
    """One arrow for a vector, or for one of its components."""

    direction: complex
    size: Expr
    tilt: Tilt


def point_forces(scene: Scene, load: PointLoad, at: complex) -> list[Force]:
    units = scene.structure.units
    if scene.in_space:
        way = scene.flat(load.force)
        label = _space_label(load, scene.projection.up, units)
        force = acting_at(scene, load.at, Force(at, unit(way), label, LOAD, length=36.0))
        return [force] if any(load.force) else []
    if load.size is not None and load.direction is not None:
        pushes = _signed(
            unit(scene.flat(load.direction.vector)), load.size, tilt_of(load.direction)
        )
    else:
        pushes = pushes_of(load.force)
    return [
        acting_at(scene, load.at, Force(at, way, amount(size, units.force), LOAD, tilt))
        for way, size, tilt in pushes
    ]


def acting_at(scene: Scene, joint: str, force: Force) -> Force:
    """Return `force` made to stop where it just touches what is drawn at `joint`."""
    bodies = [body.name for body in scene.structure.bodies if joint in body.joints]
    if any(name in scene.bars for name in bodies):
        return force._replace(gap=BAR_HALF_WIDTH + 0.4)
    if bodies:
        return force._replace(gap=force.gap if joint in scene.pins else 1.8, over_body=True)
    return force


def couple_marks(view: View, couple: Couple) -> list[Force | Turn]:
    scene, at = view.scene, couple_point(view, couple)
    moment_unit = scene.structure.units.moment
    if not any(couple.moment):
        return []
    if scene.in_space:
        label = cartesian(couple.moment, moment_unit)
        return [Force(at, unit(scene.flat(couple.moment)), label, LOAD, length=40.0, heads=2)]
    anticlockwise = approximate(couple.moment[0]) > 0
    size = couple.moment[0] if anticlockwise else -couple.moment[0]
    return [Turn(at, anticlockwise, amount(size, moment_unit), LOAD)]


@lru_cache(maxsize=2048)
def pushes_of(vector: Vector) -> tuple[Push, ...]:
    """Return one arrow if its size and direction are both short and exact, else one a component.

    >>> [(push.size, push.direction) for push in pushes_of((S(3), S(-4))) + pushes_of((S(1), S(2)))]
    [(5, (0.6-0.8j)), (1, (1+0j)), (2, 1j)]
    """
    x, y = vector
    if x and y and (tilt := short_tilt(vector)):
        symbols = x.free_symbols | y.free_symbols
        (a, factor), (b, other) = (v.as_independent(*symbols, as_Add=False) for v in vector)
        if not symbols:
            a, b, factor, other = x, y, S.One, S.One
        way = complex(approximate(a), approximate(b))
        size = sympy.sqrt(a**2 + b**2) if symbols else short_length(abs(way), {})
        if factor == other and size is not None and size.is_Rational:
            return _signed(unit(way), size * factor, tilt)
    return _signed(1 + 0j, x, None) + _signed(1j, y, None)


def _signed(direction: complex, size: Expr, tilt: Tilt) -> tuple[Push, ...]:
    value = approximate(size)
    if not value:
        return ()
    return (Push(direction, size, tilt) if value > 0 else Push(-direction, -size, tilt),)


def _space_label(load: PointLoad, up: int, units: Units) -> Label:
    if not any(value for axis, value in enumerate(load.force) if axis != up):
        value = load.force[up]
        return amount(-value if approximate(value) < 0 else value, units.force)
    if load.size is None or load.direction is None or sum(map(bool, load.force)) == 1:
        return cartesian(load.force, units.force)
    return joined(amount(load.size, units.force), upright(" along "), listed(load.direction.vector))


def couple_point(view: View, couple: Couple) -> complex:
    """Return where a couple is shown: where its author said, at a crank's shaft, or mid-body."""
    structure = view.scene.structure
    body = next(body for body in structure.bodies if body.name == couple.on)
    shafts = [s.joint for s in structure.supports if s.kind == "pin" and s.joint in body.joints]
    shared = {joint for other in structure.bodies if other != body for joint in other.joints}
    if couple.at or (len(shafts) == 1 and len(body.joints) == 2 and shafts[0] not in shared):
        return view.at[couple.at or shafts[0]]
    return middle_of(view, body)


def shared_pin_notes(structure: Structure) -> list[Label]:
    """Say which body takes a load that is drawn at a pin between several."""
    on_bodies = Counter(joint for body in structure.bodies for joint in body.joints)
    return [
        joined(
            upright(f"The {'couple' if isinstance(load, Couple) else 'force'} at ", NOTE_SIZE),
            italic(load.at, NOTE_SIZE),
            upright(" acts on ", NOTE_SIZE),
            italic(load.on, NOTE_SIZE),
        )
        for load in structure.loads
        if isinstance(load, PointLoad | Couple) and load.on and load.at and on_bodies[load.at] > 1
    ]
