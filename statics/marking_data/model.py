"""The forces on a structure in floats, which is quick and is all that clues need."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..exact.numbers import approximate
from ..forces import Action, unknown_forces
from ..structure import Structure
from ..vectors import cross, difference, scaled, unit

Point = tuple[float, ...]
Wrench = tuple[float, ...]  # a force, then its moment about the origin
Node = tuple[str | None, str | None]  # (None, joint) for a pin, or (body, None)


class Push(NamedTuple):
    node: Node
    at: str
    wrench: Wrench


class Force(NamedTuple):
    """One unknown of equilibrium, with what it exerts when it is 1."""

    name: str
    shares: Mapping[str, float]  # each of these quantities is this multiple of it
    pushes: tuple[Push, ...]
    on_a_line: bool  # a member, a roller or a slot, unlike one component of a pin's force


@dataclass(frozen=True)
class Model:
    structure: Structure
    determinate: bool
    points: Mapping[str, Point]
    forces: tuple[Force, ...]  # the members come first, in their order
    acting: Mapping[Node, list[tuple[int, Push]]]  # each push on a node, with its force's index


def model_of(structure: Structure, determinate: bool) -> Model:
    points = {name: tuple(map(approximate, point)) for name, point in structure.joints.items()}
    forces = []
    for member in structure.members:
        along = unit(difference(points[member.end], points[member.start]))
        wrench = along + cross(points[member.start], along)
        pushes = (
            Push((None, member.start), member.start, wrench),
            Push((None, member.end), member.end, scaled(wrench, -1)),
        )
        forces.append(Force(member.name, {member.name: 1.0}, pushes, True))
    for unknown in unknown_forces(structure):
        shares = {name: approximate(share) for name, share in unknown.quantities.items() if share}
        name = list(shares)[-1 if len(shares) > 2 else 0]  # the whole, if it has two components
        on_a_line = len(unknown.quantities) > 1
        forces.append(Force(name, shares, pushes_of(unknown.actions, points), on_a_line))
    acting: dict[Node, list[tuple[int, Push]]] = {(None, joint): [] for joint in points}
    acting |= {(body.name, None): [] for body in structure.bodies}
    for index, force in enumerate(forces):
        for push in force.pushes:
            acting[push.node].append((index, push))
    return Model(structure, determinate, points, tuple(forces), acting)


def pushes_of(actions: Iterable[Action], points: Mapping[str, Point]) -> tuple[Push, ...]:
    pushes = []
    for on, at, force, couple in actions:
        if force:
            vector = tuple(map(approximate, force))
            wrench = vector + cross(points[at], vector)
        else:
            wrench = (0.0,) * len(points[at]) + tuple(map(approximate, couple))
        pushes.append(Push((None, at) if on is None else (on, None), at, wrench))
    return tuple(pushes)


def to_figures(value: float, figures: int) -> float:
    """Round for storage, the same on every machine. Whole numbers are shorter as integers.

    >>> to_figures(0.123456, 4), to_figures(-29.99999999, 4)
    (0.1235, -30)
    """
    # The nudge decides a tie such as 0.15625, which the last bit of a float otherwise would.
    number = float(f"{value * (1 + 1e-9):.{figures}g}")
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
