"""Every force on every pin and body: the loads, and the unknowns that must balance them.

This is the only list of them. The exact equations and every free body are made from it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import sympy
from sympy import Expr, S

from .exact.numbers import approximate
from .solution import QuantityKind
from .structure import Cable, Couple, Direction, DistributedLoad, Load, Structure, Support, Vector
from .symbol_units import symbol_units
from .vectors import difference, dot, scaled


class Action(NamedTuple):
    """A force or a couple on one pin or body: `size` × `factors` × `quantity`, in `direction`."""

    on: str  # a pin by its joint's name, or a body by its `body_key`
    at: str  # a joint
    direction: Direction | None  # None for a member's pull, which is towards `source`
    quantity: str | None = None  # None where all of it is known
    source: str | None = None  # the pin or body that exerts it; None for a support or a load
    couple: bool = False
    size: Expr = S.One
    factors: tuple[Expr, ...] = ()  # of a distributed load: its length, and ½ for a triangle
    load: int | None = None  # which of the structure's loads it comes from
    point: Vector = ()  # where it acts, if not at the joint


class Unknown(NamedTuple):
    """One column of the equations, and the quantities that follow from it."""

    name: str  # the quantity that a free-body diagram shows
    kind: QuantityKind
    unit: str
    shares: dict[str, Expr]  # each quantity is this multiple of the column's value


class AllForces(NamedTuple):
    unknowns: list[Unknown]  # members, cables, reactions, pin forces, then unknown loads
    actions: list[Action]


UnknownWithActions = tuple[Unknown, tuple[Action, ...]]

AXES = {
    size: [Direction(tuple(S(int(i == j)) for j in range(size))) for i in range(size)]
    for size in (1, 2, 3)
}


def all_forces(structure: Structure) -> AllForces:
    links, pins = list(_members_and_cables(structure)), list(_pin_forces(structure))
    reactions = [each for support in structure.supports for each in _reactions(structure, support)]
    loads = [
        action._replace(load=index)
        for index, load in enumerate(structure.loads)
        for action in _load_actions(structure, load)
        if action.size is not S.Zero
    ]
    unknowns = [unknown for unknown, _ in links + reactions + pins]
    if structure.unknowns:
        loads = [part for action in loads for part in _by_unknown(action, structure.unknowns)]
        units, names = symbol_units(structure), [symbol.name for symbol in structure.unknowns]
        unknowns += [Unknown(name, "unknown", units[name], {name: S.One}) for name in names]
    # In the order of a hand-written equation, which ends with what comes from outside.
    inside = [action for _, actions in links + pins + reactions for action in actions]
    return AllForces(unknowns, inside + loads)


def body_key(body: str) -> str:
    return f"@{body}"  # no joint's name has an @


def moment_axes(structure: Structure) -> tuple[str, ...]:
    return ("m",) if structure.dimension == 2 else ("mx", "my", "mz")


def length(vector: Vector) -> Expr:
    square = dot(vector, vector)
    return sympy.sqrt(square if square.is_Rational else sympy.factor_terms(square))


def unit_vector(direction: Direction) -> Vector:
    if direction.angle is not None:
        return direction.vector
    return scaled(direction.vector, 1 / length(direction.vector))


def reaction_names(support: Support) -> tuple[str, ...]:
    """Name a support's reactions as a textbook does: a level roller has A.y rather than A.r."""
    if support.direction is None:
        return tuple(f"{support.joint}.{motion}" for motion in support.restrains)
    axes = [axis for axis, share in zip("xyz", support.direction.vector, strict=False) if share]
    along_axis = len(axes) == 1 and support.kind == "roller"
    return (f"{support.joint}.{axes[0] if along_axis else 'r'}",)


def cable_pulls(cable: Cable) -> Iterator[Action]:
    """Yield a cable's pulls at unit tension. A smooth pulley passes its two on to its pin."""
    for run in cable.runs:
        pull = Action(run.start, run.start, Direction(run.direction), cable.name, run.end)
        yield pull
        if run.end is not None:
            yield _reaction_to(pull, run.end)


def _reaction_to(action: Action, joint: str) -> Action:
    """Newton's third law, for a force that the pin at `joint` exerts."""
    way = action.direction
    opposite = way and Direction(scaled(way.vector, -1), way.angle)
    return Action(joint, joint, opposite, action.quantity, action.on)


def _members_and_cables(structure: Structure) -> Iterator[UnknownWithActions]:
    unit = structure.units.force
    for member in structure.members:
        pull = Action(member.start, member.start, None, member.name, member.end)
        unknown = Unknown(member.name, "member", unit, {member.name: S.One})
        yield unknown, (pull, Action(member.end, member.end, None, member.name, member.start))
    for cable in structure.cables:
        if cable.tension is None:
            unknown = Unknown(cable.name, "member", unit, {cable.name: S.One})
            yield unknown, tuple(cable_pulls(cable))


def _reactions(structure: Structure, support: Support) -> Iterator[UnknownWithActions]:
    joint, units, turns = support.joint, structure.units, moment_axes(structure)
    for name in reaction_names(support):
        motion = name.rpartition(".")[2]
        if motion in turns:
            body = next(body.name for body in structure.bodies if joint in body.joints)
            axis = AXES[len(turns)][turns.index(motion)]
            moment = Action(body_key(body), joint, axis, name, couple=True)
            yield Unknown(name, "moment", units.moment, {name: S.One}), (moment,)
            continue
        given, shares = support.direction, {name: S.One}
        way = given if given and motion == "r" else AXES[structure.dimension]["xyz".index(motion)]
        if given:  # a roller under a ceiling pushes against the axis that names its reaction
            sign = 1 if way is given or approximate(dot(way.vector, given.vector)) > 0 else -1
            shares = _along_a_line([f"{joint}.{axis}" for axis in f"{structure.axes}r"], way, sign)
        yield Unknown(name, "reaction", units.force, shares), (Action(joint, joint, way, name),)


def _pin_forces(structure: Structure) -> Iterator[UnknownWithActions]:
    slots = {(slot.pin, slot.on): slot.direction for slot in structure.slots}
    for body in structure.bodies:
        for joint in body.joints:
            names = {axis: f"{joint}.{axis}@{body.name}" for axis in (*structure.axes, "n")}
            if slot := slots.get((joint, body.name)):
                normal = Direction((-slot.vector[1], slot.vector[0]), slot.angle)
                columns = [(names["n"], normal, _along_a_line(list(names.values()), normal))]
            else:
                axes = zip(names.values(), AXES[structure.dimension], strict=False)
                columns = [(name, axis, {name: S.One}) for name, axis in axes]
            for name, way, shares in columns:
                push = Action(body_key(body.name), joint, way, name, joint)
                unknown = Unknown(name, "pin", structure.units.force, shares)
                yield unknown, (push, _reaction_to(push, joint))


def _along_a_line(names: list[str], way: Direction, sign: int = 1) -> dict[str, Expr]:
    """Return the shares of a force of known direction: each component's, then its size's."""
    size = length(way.vector) if way.angle is None else S.One
    return dict(zip(names, (*way.vector, sign * size), strict=True))


def _load_actions(structure: Structure, load: Load) -> Iterator[Action]:
    if isinstance(load, DistributedLoad):
        yield from _resultants(structure, load)
    elif isinstance(load, Couple):
        at = load.at or next(body.joints[0] for body in structure.bodies if body.name == load.on)
        for axis, size in zip(AXES[len(load.moment)], load.moment, strict=True):
            yield Action(body_key(load.on), at, axis, couple=True, size=size)
    else:
        on = body_key(load.on) if load.on else load.at
        if way := load.direction:
            way = way if load.cable else Direction(unit_vector(way), way.angle)
            yield Action(on, load.at, way, size=load.size)
        else:
            for axis, size in zip(AXES[len(load.force)], load.force, strict=True):
                yield Action(on, load.at, axis, size=size)


def _resultants(structure: Structure, load: DistributedLoad) -> Iterator[Action]:
    """Replace a distributed load by a rectangle and a triangle, each acting at its centroid."""
    start, end = structure.joints[load.start], structure.joints[load.end]
    span = difference(end, start)
    loaded = length(span) if load.per == "length" else abs(span[load.per == "vertical"])
    for axis, first, last in zip(AXES[len(span)], *load.intensities, strict=True):
        one_way = approximate(first) * approximate(last) > 0
        level = min(first, last, key=lambda w: abs(approximate(w))) if one_way else S.Zero
        for size, factors, along in (
            (level, (loaded,), S.Half),
            (first - level, (loaded, S.Half), S(1) / 3),
            (last - level, (loaded, S.Half), S(2) / 3),
        ):
            point = tuple([a + step * along for a, step in zip(start, span, strict=True)])
            yield Action(
                body_key(load.on), load.start, axis, size=size, factors=factors, point=point
            )


def _by_unknown(action: Action, unknowns: tuple[Expr, ...]) -> Iterator[Action]:
    """Yield the known part of a load, and its multiple of each unknown that it holds."""
    size = action.size
    held = [unknown for unknown in unknowns if size.has(unknown)]
    if known := size.xreplace(dict.fromkeys(held, S.Zero)):
        yield action._replace(size=known)
    for unknown in held:
        yield action._replace(size=size.diff(unknown), quantity=unknown.name)
