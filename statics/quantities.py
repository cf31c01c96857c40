"""Which quantities a structure has, and which of them a person means by a name."""

from collections import Counter
from collections.abc import Iterable

from ..common.errors import InputError, suggest
from .forces import all_forces, reaction_names
from .names import member_name, split_name
from .solution import Solution
from .structure import Structure


def quantity_names(structure: Structure) -> list[str]:
    """Return every name, whether or not equilibrium fixes its value."""
    names = [name for unknown in all_forces(structure).unknowns for name in unknown.shares]
    names += [f"{s.joint}.{axis}" for s in structure.supports for axis in structure.axes]
    return list(dict.fromkeys(names))


def resolve_names(structure: Structure, written: Iterable[str], place: str) -> tuple[str, ...]:
    """Return the solver's names for those `written` at `place`: BA is AB, and Ax is A.x."""
    names = quantity_names(structure)
    meant = {name.replace(".", ""): name for name in names}
    for member in structure.members:
        for a, b in ((member.start, member.end), (member.end, member.start)):
            meant[f"{a}-{b}"] = meant[member_name(a, b)] = member.name
    meant |= {name: name for name in names}
    wanted = [name.strip() for name in written]
    for name in wanted:
        if name not in meant:
            raise InputError(f"{place}: there is no quantity {name[:80]!r}. {suggest(name, names)}")
    return tuple(dict.fromkeys(meant[name] for name in wanted))


def main_quantities(structure: Structure, solution: Solution) -> tuple[str, ...]:
    """Return what a full solution reports, each force once.

    That leaves out a roller's repeats of its one reaction, and a "pin" that joins nothing.
    """
    parts_at = Counter(joint for body in structure.bodies for joint in body.joints)
    parts_at.update(joint for member in structure.members for joint in (member.start, member.end))
    slotted = {(slot.pin, slot.on) for slot in structure.slots}
    reactions = {name for support in structure.supports for name in reaction_names(support)}
    names = []
    for name, quantity in solution.quantities.items():
        joint, component, body = split_name(name)
        if quantity.kind == "pin":
            wanted = component == "n" if (joint, body) in slotted else parts_at[joint] > 1
        else:
            wanted = quantity.kind != "reaction" or name in reactions
        if wanted:
            names.append(name)
    return tuple(names)
