"""The forces on each pin and body, in the form in which a worked solution writes them."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sympy import Expr, S

from ..exact.numbers import approximate
from ..forces import loaded_length, moment_axes, share_of
from ..quantities import reaction_names
from ..structure import Couple, Direction, DistributedLoad, Load
from ..vectors import Components, cross, difference, scaled
from ..worked.steps import Factor, Number, Point
from .geometry import TINY, Geometry, Heading, value_of


class Force(NamedTuple):
    """A quantity, or a load of known `size`, times `factors`, along `heading`."""

    quantity: str | None
    at: str  # a joint
    heading: Heading
    source: str | None = None  # the part of the structure that exerts it, as `forces_on` keys them
    couple: bool = False
    size: Number | None = None
    factors: tuple[Factor, ...] = ()
    load: int | None = None
    point: Components | None = None  # where it acts, if not at the joint


def body_key(body: str) -> str:
    return f"@{body}"  # no joint's name has an @


def forces_on(geometry: Geometry) -> dict[str, list[Force]]:
    """Return the forces on each pin, under its joint's name, and on each body, under `body_key`."""
    structure = geometry.structure
    forces: dict[str, list[Force]] = {joint: [] for joint in structure.joints}
    forces |= {body_key(body.name): [] for body in structure.bodies}

    def pair(quantity: str, heading: Heading, on: str, at: str, other: str, other_at: str) -> None:
        forces[on].append(Force(quantity, at, heading, other))
        forces[other].append(Force(quantity, other_at, heading.opposite(), on))

    for m in structure.members:
        span = difference(geometry.points[m.end], geometry.points[m.start])
        pair(m.name, geometry.heading(span), m.start, m.start, m.end, m.end)
    for cable in structure.cables:
        for run in cable.runs:
            if cable.tension is None and run.end is not None:
                heading = geometry.heading(geometry.lifted(run.direction))
                pair(cable.name, heading, run.start, run.start, run.end, run.end)
    slots = {(slot.pin, slot.on): slot.direction for slot in structure.slots}
    for body in structure.bodies:
        for joint in body.joints:
            if slot := slots.get((joint, body.name)):
                normal = Direction((-slot.vector[1], slot.vector[0]), slot.angle)
                headings = {"n": geometry.along(normal)}
            else:
                headings = {axis: axis_heading(geometry, axis) for axis in structure.axes}
            for axis, heading in headings.items():
                pair(f"{joint}.{axis}@{body.name}", heading, body_key(body.name), *[joint] * 3)
    for on, force in _reactions(geometry):
        forces[on].append(force)
    for index, load in enumerate(structure.loads):
        on = body_key(load.on) if load.on else getattr(load, "at", "")
        forces[on] += [force._replace(load=index) for force in _loads(geometry, load)]
    return forces


def axis_heading(geometry: Geometry, axis: str) -> Heading:
    """Return the heading of a force along x, y or z, or of a moment called m, mx, my or mz."""
    return _axis_heading(axis, len(geometry.origin), geometry.symbolic)


@cache
def _axis_heading(axis: str, dimension: int, symbolic: bool) -> Heading:
    direction = (1.0,) if axis == "m" else tuple([float(axis[-1] == a) for a in "xyz"[:dimension]])
    vector = tuple([S(int(c)) for c in direction]) if symbolic else direction
    return Heading(vector, direction, ((),) * len(direction))


def wrench(geometry: Geometry, force: Force, with_moments: bool) -> Point:
    """Return the force, then its moment about the origin over the structure's extent."""
    vector = force.heading.unit
    for factor in force.factors:
        vector = scaled(vector, value_of(factor.value))
    if force.couple:
        return (0.0,) * len(geometry.origin) + scaled(vector, 1 / geometry.extent)
    if not with_moments:
        return vector
    place = tuple(map(value_of, force.point)) if force.point else geometry.places[force.at]
    return vector + cross(scaled(difference(place, geometry.origin), 1 / geometry.extent), vector)


def _reactions(geometry: Geometry) -> Iterator[tuple[str, Force]]:
    for support in geometry.structure.supports:
        joint = support.joint
        for name in reaction_names(support):
            motion = name.rpartition(".")[2]
            if support.direction is not None and motion == "r":
                yield joint, Force(name, joint, geometry.along(support.direction))
            elif motion[0] == "m":
                body = next(body for body in geometry.structure.bodies if joint in body.joints)
                couple = Force(name, joint, axis_heading(geometry, motion), couple=True)
                yield body_key(body.name), couple
            else:
                yield joint, Force(name, joint, axis_heading(geometry, motion))


def _loads(geometry: Geometry, load: Load) -> Iterator[Force]:
    structure = geometry.structure
    if isinstance(load, DistributedLoad):
        yield from _resultants(geometry, load)
    elif isinstance(load, Couple):
        at = load.at or next(body.joints[0] for body in structure.bodies if body.name == load.on)
        for axis, size in zip(moment_axes(structure), load.moment, strict=True):
            yield from _sized(
                geometry, Force(None, at, axis_heading(geometry, axis), None, True), size
            )
    elif load.direction is not None:
        yield from _sized(geometry, Force(None, load.at, geometry.along(load.direction)), load.size)
    else:
        for axis, size in zip(structure.axes, load.force, strict=True):
            if size:
                yield from _sized(
                    geometry, Force(None, load.at, axis_heading(geometry, axis)), size
                )


def _resultants(geometry: Geometry, load: DistributedLoad) -> Iterator[Force]:
    """Replace a distributed load by a rectangle and a triangle, each acting at its centroid."""
    structure = geometry.structure
    span = (Factor("number", geometry.number(loaded_length(structure, load))),)
    start, end = structure.joints[load.start], structure.joints[load.end]
    half = (*span, Factor("number", 0.5))
    for axis, first, last in zip(structure.axes, *load.intensities, strict=True):
        one_way = approximate(first) * approximate(last) > 0
        level = min(first, last, key=lambda w: abs(approximate(w))) if one_way else S.Zero
        shapes = (
            (level, span, S.Half),
            (first - level, half, S(1) / 3),
            (last - level, half, S(2) / 3),
        )
        for size, factors, along in shapes:
            point = geometry.lifted([a + (b - a) * along for a, b in zip(start, end, strict=True)])
            force = Force(
                None, load.start, axis_heading(geometry, axis), factors=factors, point=point
            )
            yield from _sized(geometry, force, size)


def _sized(geometry: Geometry, force: Force, size: Expr) -> Iterator[Force]:
    """Yield the known part of a load and its multiple of each unknown, all sizes positive."""
    unknowns = geometry.structure.unknowns
    for unknown in (None, *unknowns):
        share = share_of(size, unknowns, unknown) if unknowns else size
        if value := approximate(share):
            turned = force if value > 0 else force._replace(heading=force.heading.opposite())
            number = (
                abs(value) if share.is_Rational else geometry.number(share if value > 0 else -share)
            )
            if unknown is None:
                yield turned._replace(size=number)
            else:
                plain = isinstance(number, float) and abs(number - 1) < TINY
                factors = force.factors if plain else (Factor("number", number), *force.factors)
                yield turned._replace(quantity=unknown.name, factors=factors)
