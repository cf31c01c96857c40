"""Which members and reactions a structure could do without."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..names import split_name
from ..solution import QuantityKind
from ..structure import Member
from .constraints import Constraints, null_space
from .panels import crosses

_CARRIES = 1e-7  # in a set of forces that balance with no load, whose squares add up to 1


@dataclass(frozen=True)
class Redundant:
    name: str  # of its quantity
    kind: QuantityKind
    panel: tuple[str, ...] = ()  # the corners, in order, of a panel that it braces a second time


def find_redundants(system: Constraints) -> list[Redundant]:
    """Return one choice of redundants: with all of them gone, nothing more can move than now.

    Those inside the structure come first. A second diagonal is the first choice there, and of
    the supports, the last.
    """
    twice = _braced_twice(system)
    inner = system.columns("member", "pin")
    outer = system.columns("reaction", "moment")

    def preference(column: int) -> tuple[bool, bool, bool, bool, int]:
        name, kind, *_ = system.unknowns[column]
        # Books free a built-in end to turn, or a pin to slide.
        usual = kind == "moment" or split_name(name).component == "x"
        return name in twice, column in outer, kind == "member", usual, column

    chosen: list[int] = []
    for columns in (inner, range(len(system.unknowns))):
        left = [column for column in columns if column not in chosen]
        stresses = null_space(system.matrix[:, left])
        while stresses.size:
            carrying = np.flatnonzero(np.abs(stresses).max(axis=1) > _CARRIES)
            index = max(carrying, key=lambda index: preference(left[index]))
            chosen.append(left[index])
            stresses = stresses @ null_space(stresses[[index]])
    unknowns = [system.unknowns[column] for column in chosen]
    gone = {unknown.name for unknown in unknowns}
    return [
        Redundant(name, kind, twice[name][0])
        if name in twice and twice[name][1] not in gone
        else Redundant(name, kind)
        for name, kind, *_ in unknowns
    ]


def _braced_twice(system: Constraints) -> dict[str, tuple[tuple[str, ...], str]]:
    """Return for each of two diagonals that cross in a panel, the panel and the other one."""
    structure = system.structure
    if structure.dimension == 3:
        return {}
    places = {joint: complex(*place) for joint, place in system.places.items()}
    pins = [support.joint for support in structure.supports if {"x", "y"} <= {*support.restrains}]
    sides = {frozenset(_ends(member)) for member in structure.members}
    sides.update(map(frozenset, combinations(pins, 2)))
    found = {}
    for one, other in combinations(structure.members, 2):
        ring = one.start, other.start, one.end, other.end
        closed = all(frozenset((ring[index - 1], ring[index])) in sides for index in range(4))
        if closed and crosses(_ends(one), _ends(other), places):
            panel = min(way[i:] + way[:i] for way in (ring, ring[::-1]) for i in range(4))
            found[one.name], found[other.name] = (panel, other.name), (panel, one.name)
    return found


def _ends(member: Member) -> tuple[str, str]:
    return member.start, member.end
