"""The forces on each pin and body, in the form in which a hand-written equation has them."""

from collections.abc import Iterable
from typing import NamedTuple

from ..exact.numbers import approximate
from ..forces import Action, body_key
from ..vectors import Components, cross, difference, scaled
from .equations import Factor, Number, Point, value_of
from .geometry import TINY, Geometry, LineOfAction


class Force(NamedTuple):
    """A quantity, or a load of known and positive `size`, times `factors`, along `line`."""

    quantity: str | None
    at: str  # a joint
    line: LineOfAction
    source: str | None = None  # the pin or body that exerts it, as `forces_on` keys them
    couple: bool = False
    size: Number | None = None
    factors: tuple[Factor, ...] = ()
    load: int | None = None
    point: Components = ()  # where it acts, if not at the joint


def forces_on(geometry: Geometry, actions: Iterable[Action]) -> dict[str, list[Force]]:
    """Return the forces on each pin, under its joint's name, and on each body, under `body_key`."""
    structure, points = geometry.structure, geometry.points
    keys = [*structure.joints, *(body_key(body.name) for body in structure.bodies)]
    forces: dict[str, list[Force]] = {key: [] for key in keys}
    for on, at, direction, quantity, source, couple, size, factors, load, point in actions:
        if direction is not None:
            line = geometry.along(direction)
        else:
            line = geometry.line(difference(points[source or at], points[at]))
        if load is None:
            forces[on].append(Force(quantity, at, line, source, couple))
        elif value := approximate(size):
            number = (
                abs(value) if size.is_Rational else geometry.number(size if value > 0 else -size)
            )
            multipliers = [geometry.number(factor) for factor in factors]
            if quantity and not (isinstance(number, float) and abs(number - 1) < TINY):
                multipliers.insert(0, number)
            force = Force(
                quantity=quantity,
                at=at,
                line=line if value > 0 else line.opposite(),
                couple=couple,
                size=None if quantity else number,
                factors=tuple([Factor("number", each) for each in multipliers]),
                load=load,
                point=geometry.lifted(point),
            )
            forces[on].append(force)
    return forces


def wrench(geometry: Geometry, force: Force, with_moments: bool) -> Point:
    """Return the force, then its moment about the origin over the structure's extent."""
    vector = force.line.unit
    for factor in force.factors:
        vector = scaled(vector, value_of(factor.value))
    if force.couple:
        return (0.0,) * len(geometry.origin) + scaled(vector, 1 / geometry.extent)
    if not with_moments:
        return vector
    place = tuple(map(value_of, force.point)) or geometry.places[force.at]
    return vector + cross(scaled(difference(place, geometry.origin), 1 / geometry.extent), vector)
