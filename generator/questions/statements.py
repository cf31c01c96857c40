"""The words that ask for some of a structure's quantities."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...common.translation import N_, Message, message
from ...statics.forces import reaction_names
from ...statics.names import split_name
from ...statics.structure import Structure
from ..problem import NumberPart
from .kind import SolvedProblem

_FIND = {
    None: N_("Find {wanted}."),
    "joints": N_("Use the method of joints to find {wanted}."),
    "sections": N_("Use the method of sections to find {wanted}."),
}
# An unknown load as a machine's output, and as what holds the structure still.
_FORCE = N_("the force {name}"), N_("the force {name} needed for equilibrium")
_COUPLE = N_("the couple {name}"), N_("the couple {name} needed for equilibrium")
_LOAD = N_("the load {name}"), N_("the load {name} needed for equilibrium")


def find_statement(solved: SolvedProblem) -> Iterator[Message]:
    """Yield such sentences as "Find the force in member BD, and the reaction at A."."""
    structure, quantities = solved.structure, solved.solution.quantities

    def of_kind(*kinds: str) -> list[str]:
        return [name for kind in kinds for name in solved.asked if quantities[name].kind == kind]

    cables = {cable.name for cable in structure.cables}
    cables |= {member.name for member in structure.members if member.cable}
    members = [name for name in of_kind("member") if name not in cables]
    loads = {structure.units.force: _FORCE, structure.units.moment: _COUPLE}
    wanted = [
        message(loads.get(quantities[name].unit, _LOAD)[name != structure.output], name=name)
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
