"""A structure's quantities: which it has, which a name means, and a machine's advantage."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from sympy import Expr

from ..common.errors import InputError, suggest
from ..common.translation import tr
from .exact.numbers import approximate, is_zero
from .forces import all_forces, length, reaction_names
from .names import member_name, split_name
from .solution import Solution
from .structure import Couple, DistributedLoad, Structure


def resolve_names(structure: Structure, written: Iterable[str], place: str) -> tuple[str, ...]:
    """Return the solver's names for those `written` at `place`: BA is AB, and Ax is A.x."""
    names = [name for unknown in all_forces(structure).unknowns for name in unknown.shares]
    names += [f"{s.joint}.{axis}" for s in structure.supports for axis in structure.axes]
    names = list(dict.fromkeys(names))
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


@dataclass(frozen=True)
class Advantage:
    """The size of the output over the size of the effort."""

    exact: Expr
    value: float | None  # None while a symbol remains
    unit: str  # empty, unless one is a force and the other a couple
    output: str  # a quantity's name, or "the load"
    effort: str  # a quantity's name, or "the applied load"
    sizes: tuple[Expr, Expr]  # of the output and the effort


def mechanical_advantage(structure: Structure, solution: Solution) -> Advantage | None:
    """Return None unless one quantity holds, or is driven by, given loads of a single size."""
    only_unknown = structure.unknowns[0].name if len(structure.unknowns) == 1 else ""
    name = structure.output or only_unknown
    found, given = solution.quantities.get(name), _given_load(structure)
    if found is None or given is None or not found.exact:
        return None
    ratio = [(_size(found.exact), found.unit), given]
    (output, output_unit), (effort, effort_unit) = ratio if structure.output else ratio[::-1]
    exact, units = output / effort, structure.units
    if output_unit == effort_unit:
        unit = ""
    elif {output_unit, effort_unit} == {units.force, units.moment}:
        unit = units.length if output_unit == units.moment else f"1/{units.length}"
    else:
        return None
    roles = (name, tr("the applied load")) if structure.output else (tr("the load"), name)
    value = None if exact.free_symbols else approximate(exact)
    return Advantage(exact, value, unit, roles[0], roles[1], (output, effort))


def _given_load(structure: Structure) -> tuple[Expr, str] | None:
    """Return the size and unit that all given loads share, as two hands on a pair of pliers do."""
    sizes = []
    for load in structure.loads:
        if isinstance(load, DistributedLoad):
            return None
        if isinstance(load, Couple):
            size = _size(load.moment[0]) if len(load.moment) == 1 else length(load.moment)
            unit = structure.units.moment
        else:
            size = length(load.force) if load.size is None else _size(load.size)
            unit = structure.units.force
        if size and not size.has(*structure.unknowns):
            sizes.append((size, unit))
    alike = all(unit == sizes[0][1] and is_zero(size - sizes[0][0]) for size, unit in sizes)
    return sizes[0] if sizes and alike else None


def _size(number: Expr) -> Expr:
    if number.free_symbols:
        return abs(number)
    return number if approximate(number) > 0 else -number
