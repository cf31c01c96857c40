"""What a practised eye sees without arithmetic: idle members, equal forces and symmetry."""

import math
from collections.abc import Container, Mapping
from itertools import combinations
from typing import NamedTuple

from ...common.translation import listed
from ..free_bodies.geometry import TINY, Geometry, value_of
from ..free_bodies.loading import body_key
from ..free_bodies.pieces import Piece, Pieces, isolated
from ..free_bodies.sums import by_one_sum
from ..structure import PointLoad
from ..vectors import unit
from .steps import Point


class Idle(NamedTuple):
    """Members that one joint shows to carry no force."""

    piece: Piece
    members: list[str]
    rule: str


def zero_force_members(pieces: Pieces) -> list[Idle]:
    """Inspect every joint, and inspect it again whenever one of its members drops out."""
    members = {member.name: member for member in pieces.structure.members}
    zero: set[str] = set()
    found = []
    waiting = list(pieces.joints)
    for joint in waiting:
        piece = pieces.joints[joint]
        lines = {name: piece.columns[name] for name in piece.unknowns(zero)}
        load = _net_load(piece)
        columns = [*lines.values(), *([load] if load else [])]
        if pieces.bodies_at[joint] or len(columns) > 3 * len(pieces.geometry.origin) - 2:
            continue
        names = list(lines)
        idle = [names[i] for i in isolated(columns) if i < len(names) and names[i] in members]
        if idle := by_one_sum(piece, idle, names):
            found.append(Idle(piece, idle, _rule(piece, idle, names, members, bool(load))))
            zero.update(idle)
            waiting += [end for name in idle for end in (members[name].start, members[name].end)]
    return found


def _net_load(piece: Piece) -> Point | None:
    """Return the direction of all the known loads on a joint together."""
    if not piece.forces or piece.forces[-1].load is None:
        return None
    loads = [
        [value_of(force.size) * component for component in wrench]
        for force, wrench in zip(piece.forces, piece.wrenches, strict=True)
        if force.size is not None
    ]
    total = [sum(components) for components in zip(*loads, strict=True)]
    if loads and math.hypot(*total) > TINY * max(math.hypot(*load) for load in loads):
        return unit(total)
    return None


def _rule(
    piece: Piece, idle: list[str], acting: list[str], members: Container[str], loaded: bool
) -> str:
    joint, names = piece.pins[0], listed(idle)
    dropped = [name for name in piece.columns if name not in acting]
    others = [name for name in acting if name in members and name not in idle]
    reactions = [name for name in acting if name not in members]
    outside = "load" if loaded or piece.forces[-1].load is not None else "reaction"
    if len(piece.geometry.origin) == 3:
        rule = f"no other force at {joint} has a component out of one plane to balance {names}"
    elif not others and not loaded and not reactions:
        rule = f"nothing else acts on {joint} to balance {names}"
        if len(idle) == 2:
            rule = f"only two members meet at {joint}, not collinear, and no load acts there"
    elif not others:
        rule = f"nothing at {joint} balances {names} across the line of the {outside}"
    elif len(others) == 1 and (loaded or reactions):
        rule = f"two members meet at {joint}, and the {outside} there acts along {others[0]}"
    else:
        across = "across their line" if loaded or reactions else "there"
        rule = f"three members meet at {joint}; {listed(others)} are collinear, and no load acts "
        rule += across
    opening = f"With {listed(dropped)} out, {rule}" if dropped else rule[0].upper() + rule[1:]
    closing = f"{names} {'carries' if len(idle) == 1 else 'carry'} no force"
    if len(others) == 2 == len(piece.geometry.origin) and not loaded and not reactions:
        closing += (
            f", and {listed(others)} carry the same force" if _opposed(piece, *others) else ""
        )
    return f"{opening}. So {closing}."


def equal_pairs(piece: Piece) -> str:
    """Say so where an unloaded joint is the crossing of two straight lines of members."""
    if len(piece.forces) != 4 or len(piece.cut) != 4:
        return ""
    pairs = [(a, b) for a, b in combinations(piece.columns, 2) if _opposed(piece, a, b)]
    if len(pairs) != 2 or set(pairs[0]) & set(pairs[1]):
        return ""
    (a, b), (c, d) = pairs
    return (
        f"Two collinear pairs meet here with no load, so {a} and {b} carry equal forces, "
        f"and so do {c} and {d}."
    )


def _opposed(piece: Piece, a: str, b: str) -> bool:
    return all(abs(p + q) < TINY for p, q in zip(piece.columns[a], piece.columns[b], strict=True))


def symmetry(geometry: Geometry, values: Mapping[str, float]) -> str:
    """Say so where a plane truss, its loads and so its forces mirror about a vertical line."""
    structure, places = geometry.structure, geometry.places
    if structure.bodies or structure.dimension == 3 or structure.unknowns:
        return ""
    across = min(x for x, _ in places.values()) + max(x for x, _ in places.values())

    def key(x: float, y: float) -> tuple[float, float]:
        return round(x / geometry.extent, 7), round(y / geometry.extent, 7)

    at = {key(*place): joint for joint, place in places.items()}
    mirror = {joint: at.get(key(across - x, y), "") for joint, (x, y) in places.items()}
    if not all(mirror.values()):
        return ""
    loads = dict.fromkeys(places, 0j)
    for load in structure.loads:
        if isinstance(load, PointLoad):
            loads[load.at] += complex(*map(value_of, load.force))
    slack = TINY * max(map(abs, loads.values()))
    if any(abs(loads[joint] + loads[mirror[joint]].conjugate()) > slack for joint in places):
        return ""
    names = {frozenset((m.start, m.end)): m.name for m in structure.members}
    pairs = []
    for ends, name in names.items():
        twin = names.get(frozenset(mirror[end] for end in ends), "")
        if not {name, twin} <= values.keys() or not math.isclose(values[name], values[twin]):
            return ""
        pairs += [f"{name} and {twin}"] if name < twin else []
    if not pairs:
        return ""
    return (
        "The truss and its loads are symmetric about a vertical line, so members that mirror each "
        f"other, such as {pairs[0]}, carry equal forces."
    )


def two_force_bodies(pieces: Pieces) -> list[tuple[str, str, str]]:
    """Return each body that is loaded at just two pins, with those pins."""
    structure, found = pieces.structure, []
    for body in structure.bodies:
        pins = [
            joint for joint in body.joints if len(pieces.joints[joint].forces) > structure.dimension
        ]
        on_body = pieces.forces[body_key(body.name)]
        if len(pins) == 2 and all(force.source for force in on_body):
            found.append((body.name, pins[0], pins[1]))
    return found
