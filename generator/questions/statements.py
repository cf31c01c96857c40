"""The words that set a problem."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from ...common.translation import listed
from ...common.units import GRAVITY
from ...problem_bank.formulas import text_of
from ...statics.names import split_name
from ...statics.quantities import reaction_names
from ...statics.solution import Solution
from ...statics.structure import PointLoad, Structure
from ..problem import Part

ZERO_FORCE = (
    "Which members of the truss carry no force under the loads shown? "
    "List them all, or write “none”."
)
CLASSIFY = (
    "Is the structure unstable, stable and statically determinate, or stable and statically "
    "indeterminate? Answer with one word: unstable, determinate or indeterminate. Call it "
    "unstable if any part of it is free to move."
)


def gravity(structure: Structure) -> str:
    """A figure shows a mass in kg, so the statement must give the one number that it lacks."""
    has_mass = any(isinstance(load, PointLoad) and load.mass for load in structure.loads)
    return f"Take g = {text_of(GRAVITY)} m/s²." if has_mass else ""


def capacity_statement(structure: Structure, limits: tuple[Fraction, Fraction]) -> str:
    tension, compression = (f"{text_of(limit)} {structure.units.force}" for limit in limits)
    return (
        f"Each member can carry at most {tension} in tension or {compression} in compression. "
        f"Find the largest value of {structure.symbols[0]} that the truss can support."
    )


def find_statement(
    parts: Sequence[Part], method: str | None, structure: Structure, solution: Solution
) -> str:
    """Return such sentences as "Find the force in member BD and the reaction at A."."""
    groups: dict[str, list[str]] = {}
    for part in parts:
        groups.setdefault(solution.quantities[part.quantity].kind, []).append(part.quantity)
    cables = {cable.name for cable in structure.cables}
    cables |= {member.name for member in structure.members if member.cable}
    members = [name for name in groups.get("member", ()) if name not in cables]
    supported = [*groups.get("reaction", ()), *groups.get("moment", ())]
    phrases = [
        *(_unknown(name, structure, solution) for name in groups.get("unknown", ())),
        *_members(members, structure),
        *(f"the tension in cable {name}" for name in groups.get("member", ()) if name in cables),
        *_reactions(supported, structure),
        *_pin_forces(groups.get("pin", ())),
    ]
    wanted = f"{', '.join(phrases[:-1])}, and {phrases[-1]}" if len(phrases) > 1 else phrases[0]
    opening = f"Use the method of {method} to find" if method else "Find"
    sentences = [f"{opening} {wanted}."]
    if members:
        which = "each member" if len(members) > 1 else members[0]
        sentences.append(f"State whether {which} is in tension or compression.")
    if symbols := list(dict.fromkeys(part.symbol for part in parts if part.symbol)):
        multiples = " or ".join(symbol.replace("*", "") for symbol in symbols)
        sentences.append(f"Give each answer as a multiple of {multiples}.")
    return " ".join(sentences)


def _unknown(name: str, structure: Structure, solution: Solution) -> str:
    unit = solution.quantities[name].unit
    what = {structure.units.force: "force", structure.units.moment: "couple"}.get(unit, "load")
    return f"the {what} {name}" + ("" if name == structure.output else " needed for equilibrium")


def _members(names: list[str], structure: Structure) -> list[str]:
    if len(names) == len(structure.members) > 2 and not structure.bodies:
        return ["the force in each member"]
    if len(names) > 1:
        return [f"the forces in members {listed(names)}"]
    return [f"the force in member {name}" for name in names]


def _reactions(names: list[str], structure: Structure) -> list[str]:
    whole, phrases = [], []
    for support in structure.supports:
        asked = [name for name in names if split_name(name).subject == support.joint]
        if set(asked) == set(reaction_names(support)):
            whole.append(support.joint)
        elif asked:
            phrases.append(
                _components([split_name(name).component for name in asked], support.joint)
            )
    if whole:
        phrases.insert(0, f"the reaction{'s' * (len(whole) > 1)} at {listed(whole)}")
    return phrases


def _components(components: list[str], joint: str) -> str:
    axes = [component for component in components if component in ("x", "y", "z")]
    turns = [component[1] for component in components if len(component) == 2]
    parts = ["size"] * ("r" in components) + ["moment"] * ("m" in components)
    parts += [f"{listed(axes)} component{'s' * (len(axes) > 1)}"] * bool(axes)
    parts += [f"moment{'s' * (len(turns) > 1)} about {listed(turns)}"] * bool(turns)
    return f"the {' and the '.join(parts)} of the reaction at {joint}"


def _pin_forces(names: Sequence[str]) -> list[str]:
    phrases = []
    for body, group in groupby(map(split_name, names), lambda name: name.body):
        asked = list(group)
        pins = list(dict.fromkeys(name.subject for name in asked))
        what = "components of the force" if len(asked) > len(pins) else "force"
        if len(asked) == 1 and asked[0].component in "xyz":
            what = f"{asked[0].component} component of the force"
        who = (
            f"s that the pins at {listed(pins)} exert"
            if pins[1:]
            else f" that the pin at {pins[0]} exerts"
        )
        whom = f"member {body}" if body.isupper() else f"the part “{body}”"
        phrases.append(f"the {what}{who} on {whom}")
    return phrases
