"""Which quantities each kind of question asks for."""

from collections import Counter
from collections.abc import Callable, Sequence

from ...problem_bank.dice import Dice
from ...problem_bank.parameters import Rejected
from ...statics.names import split_name
from ...statics.quantities import main_quantities, reaction_names
from ...statics.solution import Solution
from ...statics.structure import PointLoad, Structure
from .screening import is_large_enough
from .topology import three_member_cuts


def usual_quantities(kind: str, structure: Structure, solution: Solution, dice: Dice) -> list[str]:
    """Return what a question of this kind asks unless it is told, of what statics fixes."""
    if kind == "sections":
        return _section(structure, solution, dice)
    names = [name for name in _USUAL[kind](structure, solution) if name in solution.quantities]
    if not names:
        raise Rejected(f"it has nothing that a question of the kind {kind} could ask for")
    return names


def _section(structure: Structure, solution: Solution, dice: Dice) -> list[str]:
    cuts = [cut for cut in three_member_cuts(structure) if set(cut) <= solution.quantities.keys()]
    if not cuts:
        raise Rejected("no section cuts just three members, so name those to ask for")
    # A member that carries little or nothing would waste one of only three answers.
    telling = [
        cut
        for cut in cuts
        if all(solution.quantities[name].exact for name in cut) and is_large_enough(cut, solution)
    ]
    return list(dice.choice(telling or cuts))


def _members(structure: Structure, solution: Solution) -> Sequence[str]:
    return [member.name for member in structure.members]


def _reactions(structure: Structure, solution: Solution) -> Sequence[str]:
    return [name for support in structure.supports for name in reaction_names(support)]


def _pins(structure: Structure, solution: Solution) -> Sequence[str]:
    """Return the links, and the pin forces that do not simply repeat another answer."""
    bodies_at = Counter(joint for body in structure.bodies for joint in body.joints)
    links_at = Counter(joint for link in structure.members for joint in (link.start, link.end))
    pushed = {support.joint for support in structure.supports}
    pushed |= {load.at for load in structure.loads if isinstance(load, PointLoad) and not load.on}
    names, first_body = list(_members(structure, solution)), dict[str, str]()
    for name in main_quantities(structure, solution):
        joint, _, body = split_name(name)
        if body:
            plain_pin = bodies_at[joint] + links_at[joint] <= 2 and joint not in pushed
            repeats = first_body.setdefault(joint, body) != body or links_at[joint]
            if not (plain_pin and repeats):
                names.append(name)
    return names


def _output(structure: Structure, solution: Solution) -> Sequence[str]:
    return [structure.output] if structure.output else [size.name for size in structure.unknowns]


def _forces(structure: Structure, solution: Solution) -> Sequence[str]:
    ties = [cable.name for cable in structure.cables if cable.tension is None]
    groups = (_output, _pins, _reactions) if structure.bodies else (_output, _members)
    names = ties + [name for group in groups for name in group(structure, solution)]
    fixed = [name for name in dict.fromkeys(names) if name in solution.quantities]
    return fixed or _reactions(structure, solution)


_USUAL: dict[str, Callable[[Structure, Solution], Sequence[str]]] = {
    "joints": _members,
    "capacity": _members,
    "zero_force": _members,
    "reactions": _reactions,
    "pins": _pins,
    "machine": _output,
    "forces": _forces,
}
