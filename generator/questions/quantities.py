"""Asking for some of a structure's quantities: a box and a key for each, and the words."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from sympy import Expr

from ...common.rounding import to_figures
from ...common.translation import N_, Message, message
from ...common.units import MASS_UNIT
from ...statics.exact.numbers import precise
from ...statics.forces import reaction_names
from ...statics.names import split_name
from ...statics.solution import Solution
from ...statics.structure import Couple, PointLoad, Structure
from ...statics.symbol_units import symbol_units
from ..problem import NumberKind, NumberPart
from ..sentences import with_role
from .kind import SolvedProblem
from .measures import plain, split_symbols


def quantity_parts(
    asked: Sequence[str], structure: Structure, solution: Solution
) -> list[NumberPart]:
    parts = [_part(name, structure, solution) for name in asked]
    symbols = {solution.quantities[p.quantity].unit: p.symbol for p in parts if p.symbol}
    # A box with a unit among boxes in terms of P would give a zero away.
    return [
        replace(part, unit="", symbol=symbols[part.unit])
        if part.precise == "0" and part.unit in symbols
        else part
        for part in parts
    ]


def _part(name: str, structure: Structure, solution: Solution) -> NumberPart:
    quantity = solution.quantities[name]
    number, symbol = split_symbols(quantity.exact, name)
    kind: NumberKind
    if quantity.kind == "unknown":
        kind, angle = _as_drawn(name, quantity.unit, structure)
    elif quantity.kind in ("member", "moment"):
        kind, angle = "member" if quantity.kind == "member" else "moment", None
    else:
        kind, angle = "component", _direction(name, structure)
    unit = "" if symbol else quantity.unit
    return NumberPart(
        name,
        kind,
        unit,
        str(quantity.exact),
        precise(number),
        symbol,
        angle,
        cable=name in structure.cable_names,
    )


def _direction(name: str, structure: Structure) -> float | None:
    if structure.dimension == 3:
        return None
    joint, component, body = split_name(name)
    if component == "n":
        slot = next(slot for slot in structure.slots if (slot.pin, slot.on) == (joint, body))
        return (_angle(slot.direction.vector) + 90) % 360
    if component == "r":
        return next(
            _angle(support.direction.vector)
            for support in structure.supports
            if support.joint == joint and support.direction
        )
    return 0.0 if component == "x" else 90.0


def _as_drawn(name: str, unit: str, structure: Structure) -> tuple[NumberKind, float | None]:
    """Return how an unknown load is marked. One that acts both ways has only a size."""
    unknown = next(symbol for symbol in structure.unknowns if symbol.name == name)
    senses = set[tuple[NumberKind, float | None]]()
    for load in structure.loads if structure.dimension == 2 else ():
        if isinstance(load, Couple) and load.moment[0].has(unknown):
            turns = unit == structure.units.moment and plain(load.moment[0].diff(unknown)) > 0
            senses.add(("moment" if turns else "size", None))
        elif isinstance(load, PointLoad) and any(part.has(unknown) for part in load.force):
            senses.add(("size", _angle([part.diff(unknown) for part in load.force])))
    return senses.pop() if len(senses) == 1 else ("size", None)


def _angle(vector: Sequence[Expr]) -> float:
    return to_figures(math.degrees(math.atan2(plain(vector[1]), plain(vector[0]))) % 360, 10)


_FIND = {
    None: N_("Find {wanted}."),
    "joints": N_("Use the method of joints to find {wanted}."),
    "sections": N_("Use the method of sections to find {wanted}."),
}
# An unknown load as a machine's output, and as what holds the structure still.
_FORCE = N_("the force {name}"), N_("the force {name} needed for equilibrium")
_COUPLE = N_("the couple {name}"), N_("the couple {name} needed for equilibrium")
_LOAD = N_("the load {name}"), N_("the load {name} needed for equilibrium")
_VALUE = N_("the value of {name}"), N_("the value of {name} needed for equilibrium")


def find_statement(solved: SolvedProblem) -> Iterator[Message]:
    """Yield such sentences as "Find the force in member BD, and the reaction at A."."""
    structure, quantities = solved.structure, solved.solution.quantities

    def of_kind(*kinds: str) -> list[str]:
        return [name for kind in kinds for name in solved.asked if quantities[name].kind == kind]

    cables = structure.cable_names
    members = [name for name in of_kind("member") if name not in cables]
    units = structure.units
    loads = {units.force: _FORCE, units.moment: _COUPLE, units.intensity: _LOAD}
    wanted = [
        message(loads.get(quantities[name].unit, _VALUE)[name != structure.output], name=name)
        for name in of_kind("unknown")
    ]
    if len(members) == len(structure.members) > 2 and not structure.bodies:
        wanted.append(message("the force in each member"))
    else:
        wanted += _of(
            members, N_("the force in member {names}"), N_("the forces in members {names}")
        )
    tensions = [name for name in of_kind("member") if name in cables]
    wanted += (message("the tension in cable {name}", name=name) for name in tensions)
    wanted += [*_reactions(of_kind("reaction", "moment"), structure), *_pin_forces(of_kind("pin"))]
    yield message(_FIND[solved.method], wanted=wanted)
    if len(members) > 1:
        yield message("State whether each member is in tension or compression.")
    elif members:
        yield message("State whether {member} is in tension or compression.", member=members[0])
    numbers = [part for part in solved.parts if isinstance(part, NumberPart)]
    *others, last = [*dict.fromkeys(p.symbol.replace("*", "") for p in numbers if p.symbol)] or [""]
    if others:
        text = N_("Give each answer as a multiple of {others} or {last}.")
        yield message(text, others=", ".join(others), last=last)
    elif last:
        yield message("Give each answer as a multiple of {symbol}.", symbol=last)
    # A weight is no plain multiple of its mass: the coefficient depends on the unit of force.
    if masses := last and [s for s, unit in symbol_units(structure).items() if unit == MASS_UNIT]:
        text = N_("Take {masses} in {mass_unit}, and give forces in {force_unit}.")
        sentence = message(text, masses=masses, mass_unit=MASS_UNIT, force_unit=units.force)
        yield with_role("given", sentence)


def _of(names: list[str], one: str, several: str, **values: str) -> list[Message]:
    return [message(several if names[1:] else one, names=names, **values)] if names else []


def _reactions(names: list[str], structure: Structure) -> list[Message]:
    whole, wanted = [], []
    for support in structure.supports:
        joint = support.joint
        asked = {n: split_name(n).component for n in names if split_name(n).subject == joint}
        if asked and asked.keys() == set(reaction_names(support)):
            whole.append(joint)
            continue
        if "r" in asked.values():
            wanted.append(message("the size of the reaction at {joint}", joint=joint))
        if "m" in asked.values():
            wanted.append(message("the moment of the reaction at {joint}", joint=joint))
        wanted += _of(
            [axis for axis in asked.values() if axis in ("x", "y", "z")],
            N_("the {names} component of the reaction at {joint}"),
            N_("the {names} components of the reaction at {joint}"),
            joint=joint,
        )
        wanted += _of(
            [turn[1] for turn in asked.values() if len(turn) == 2],
            N_("the moment about {names} of the reaction at {joint}"),
            N_("the moments about {names} of the reaction at {joint}"),
            joint=joint,
        )
    return _of(whole, N_("the reaction at {names}"), N_("the reactions at {names}")) + wanted


def _pin_forces(names: Sequence[str]) -> Iterator[Message]:
    for body, group in groupby(map(split_name, names), lambda name: name.body):
        asked = list(group)
        pins, axis = list(dict.fromkeys(name.subject for name in asked)), asked[0].component
        if len(asked) > len(pins) > 1:
            text = N_("the components of the forces that the pins at {pins} exert on {part}")
        elif len(pins) > 1:
            text = N_("the forces that the pins at {pins} exert on {part}")
        elif len(asked) > 1:
            text = N_("the components of the force that the pin at {pins} exerts on {part}")
        elif axis in "xyz":
            text = N_("the {axis} component of the force that the pin at {pins} exerts on {part}")
        else:
            text = N_("the force that the pin at {pins} exerts on {part}")
        part = message(
            N_("member {name}") if body.isupper() else N_("the part “{name}”"), name=body
        )
        yield message(text, pins=pins, axis=axis, part=[part])
