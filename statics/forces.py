"""Every force on every pin and body: the loads, and the unknowns that must balance them."""

from typing import NamedTuple

import sympy
from sympy import Expr, S

from .solution import QuantityKind
from .structure import Cable, Couple, DistributedLoad, Load, Structure, Support, Vector
from .vectors import difference, dot, scaled


class Action(NamedTuple):
    """A force or a couple on the body `on`, or on the pin `at` if `on` is None."""

    on: str | None
    at: str
    force: Vector = ()
    couple: Vector = ()


class Unknown(NamedTuple):
    """One column of the equations: what acts when it is 1, and the quantities that follow."""

    kind: QuantityKind
    unit: str
    actions: tuple[Action, ...]
    quantities: dict[str, Expr]  # each is this multiple of the unknown


def moment_axes(structure: Structure) -> tuple[str, ...]:
    return ("m",) if structure.dimension == 2 else ("mx", "my", "mz")


def length(vector: Vector) -> Expr:
    square = dot(vector, vector)
    return sympy.sqrt(square if square.is_Rational else sympy.factor_terms(square))


def unknown_forces(structure: Structure) -> list[Unknown]:
    """Return the unknowns other than members: cables, reactions, pin forces and unknown loads."""
    force = structure.units.force
    unknowns = [
        Unknown("member", force, cable_pulls(cable), {cable.name: S.One})
        for cable in structure.cables
        if cable.tension is None
    ]
    for support in structure.supports:
        unknowns += _reactions(structure, support)
    return unknowns + _pin_forces(structure) + _unknown_loads(structure)


def known_loads(structure: Structure) -> list[Action]:
    actions = [action for load in structure.loads for action in load_actions(structure, load)]
    if not structure.unknowns:
        return actions
    return [_part(action, structure.unknowns, None) for action in actions]


def load_actions(structure: Structure, load: Load) -> list[Action]:
    if isinstance(load, Couple):
        body = next(body for body in structure.bodies if body.name == load.on)
        return [Action(load.on, load.at or body.joints[0], couple=load.moment)]
    if isinstance(load, DistributedLoad):
        # Forces at the two ends, shared as a simple beam would share it, have the same resultant.
        span, ends = loaded_length(structure, load), load.intensities
        return [
            Action(load.on, at, tuple(span * (2 * a + b) / 6 for a, b in zip(*pair, strict=True)))
            for at, pair in ((load.start, ends), (load.end, ends[::-1]))
        ]
    return [Action(load.on, load.at, load.force)]


def loaded_length(structure: Structure, load: DistributedLoad) -> Expr:
    span = difference(structure.joints[load.end], structure.joints[load.start])
    return length(span) if load.per == "length" else abs(span[load.per == "vertical"])


def cable_pulls(cable: Cable) -> tuple[Action, ...]:
    """Return a cable's pulls at unit tension. A smooth pulley passes its two on to its pin."""
    pulls = []
    for run in cable.runs:
        pulls.append(Action(None, run.start, run.direction))
        if run.end is not None:
            pulls.append(Action(None, run.end, scaled(run.direction, -1)))
    return tuple(pulls)


def share_of(component: Expr, unknowns: tuple[Expr, ...], unknown: Expr | None) -> Expr:
    """Return the coefficient of `unknown` in a load's component, or for None the known part."""
    if component.free_symbols.isdisjoint(unknowns):
        return component if unknown is None else S.Zero
    if unknown is None:
        return component.xreplace(dict.fromkeys(unknowns, S.Zero))
    return component.diff(unknown)


_AXES = {n: [tuple(S(int(i == j)) for j in range(n)) for i in range(n)] for n in (1, 2, 3)}


def _reactions(structure: Structure, support: Support) -> list[Unknown]:
    joint, force = support.joint, structure.units.force
    if support.direction is not None:
        vector = support.direction.vector
        shares = {f"{joint}.{axis}": v for axis, v in zip(structure.axes, vector, strict=True)}
        shares[f"{joint}.r"] = length(vector) if support.direction.angle is None else S.One
        return [Unknown("reaction", force, (Action(None, joint, vector),), shares)]
    unknowns = [
        Unknown("reaction", force, (Action(None, joint, vector),), {f"{joint}.{axis}": S.One})
        for axis, vector in zip(structure.axes, _AXES[structure.dimension], strict=True)
        if axis in support.restrains
    ]
    turns = moment_axes(structure)
    for axis, vector in zip(turns, _AXES[len(turns)], strict=True):
        if axis in support.restrains:
            body = next(body.name for body in structure.bodies if joint in body.joints)
            action = Action(body, joint, couple=vector)
            unknowns.append(
                Unknown("moment", structure.units.moment, (action,), {f"{joint}.{axis}": S.One})
            )
    return unknowns


def _pin_forces(structure: Structure) -> list[Unknown]:
    slots = {(slot.pin, slot.on): slot.direction for slot in structure.slots}
    unknowns = []
    for body in structure.bodies:
        for joint in body.joints:
            names = [f"{joint}.{axis}@{body.name}" for axis in structure.axes]
            if slot := slots.get((joint, body.name)):
                normal = (-slot.vector[1], slot.vector[0])
                whole = {f"{joint}.n@{body.name}": length(normal) if slot.angle is None else S.One}
                columns = [(normal, dict(zip(names, normal, strict=True)) | whole)]
            else:
                columns = [(_AXES[len(names)][i], {name: S.One}) for i, name in enumerate(names)]
            for vector, shares in columns:
                pair = Action(body.name, joint, vector), Action(None, joint, scaled(vector, -1))
                unknowns.append(Unknown("pin", structure.units.force, pair, shares))
    return unknowns


def _unknown_loads(structure: Structure) -> list[Unknown]:
    units, unknowns = structure.units, []
    for symbol in structure.unknowns:
        actions, kinds = [], set()
        for load in structure.loads:
            for action in load_actions(structure, load):
                part = _part(action, structure.unknowns, symbol)
                if any(part.force + part.couple):
                    actions.append(part)
                    kinds.add(type(load))
        unit = units.moment if kinds == {Couple} else units.force
        unit = units.intensity if kinds == {DistributedLoad} else unit
        unknowns.append(Unknown("unknown", unit, tuple(actions), {symbol.name: S.One}))
    return unknowns


def _part(action: Action, unknowns: tuple[Expr, ...], unknown: Expr | None) -> Action:
    force, couple = (
        tuple(share_of(component, unknowns, unknown) for component in vector)
        for vector in (action.force, action.couple)
    )
    return Action(action.on, action.at, force, couple)
