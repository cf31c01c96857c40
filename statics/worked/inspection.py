"""What a practised eye sees without arithmetic: zero-force members, equal forces and symmetry."""

import math
from collections.abc import Container, Mapping
from itertools import combinations
from typing import NamedTuple

from ...common.translation import N_, listed, ngettext, tr
from ..forces import body_key
from ..free_bodies.equations import Point, value_of
from ..free_bodies.free_body import FreeBodies, FreeBody, isolated
from ..free_bodies.geometry import TINY, Geometry
from ..free_bodies.sums import by_one_sum
from ..structure import PointLoad
from ..vectors import unit


class ZeroForce(NamedTuple):
    """Members that one joint shows to carry no force."""

    part: FreeBody
    members: list[str]
    rule: str


def zero_force_members(parts: FreeBodies) -> list[ZeroForce]:
    """Inspect every joint, and inspect it again whenever one of its members drops out."""
    members = {member.name: member for member in parts.structure.members}
    zero: set[str] = set()
    found = []
    waiting = list(parts.joints)
    for joint in waiting:
        part = parts.joints[joint]
        lines = {name: part.columns[name] for name in part.unknowns(zero)}
        load = _net_load(part)
        columns = [*lines.values(), *([load] if load else [])]
        if parts.bodies_at[joint] or len(columns) > 3 * len(parts.geometry.origin) - 2:
            continue
        names = list(lines)
        idle = [names[i] for i in isolated(columns) if i < len(names) and names[i] in members]
        if idle := by_one_sum(part, idle, names):
            found.append(ZeroForce(part, idle, _rule(part, idle, names, members, bool(load))))
            zero.update(idle)
            waiting += [end for name in idle for end in (members[name].start, members[name].end)]
    return found


def _net_load(part: FreeBody) -> Point | None:
    """Return the direction of all the known loads on a joint together."""
    if not part.forces or part.forces[-1].load is None:
        return None
    loads = [
        [value_of(force.size) * component for component in wrench]
        for force, wrench in zip(part.forces, part.wrenches, strict=True)
        if force.size is not None
    ]
    total = [sum(components) for components in zip(*loads, strict=True)]
    if loads and math.hypot(*total) > TINY * max(math.hypot(*load) for load in loads):
        return unit(total)
    return None


def _rule(
    part: FreeBody, idle: list[str], acting: list[str], members: Container[str], loaded: bool
) -> str:
    dropped = [name for name in part.columns if name not in acting]
    others = [name for name in acting if name in members and name not in idle]
    outside = loaded or any(name not in members for name in acting)
    by_load = loaded or part.forces[-1].load is not None
    if len(part.geometry.origin) == 3:
        rule = N_("No other force at {joint} has a component out of one plane to balance {idle}.")
    elif not others and not outside:
        rule = N_("Nothing else acts on {joint} to balance {idle}.")
        if len(idle) == 2:
            rule = N_("Only two members meet at {joint}, not collinear, and no load acts there.")
    elif not others:
        rule = N_("Nothing at {joint} balances {idle} across the line of the reaction.")
        if by_load:
            rule = N_("Nothing at {joint} balances {idle} across the line of the load.")
    elif len(others) == 1 and outside:
        rule = N_("Two members meet at {joint}, and the reaction there acts along {others}.")
        if by_load:
            rule = N_("Two members meet at {joint}, and the load there acts along {others}.")
    elif outside:
        rule = N_(
            "Three members meet at {joint}; {others} are collinear, and no load acts across their "
            "line."
        )
    else:
        rule = N_("Three members meet at {joint}; {others} are collinear, and no load acts there.")
    names = {"joint": part.pins[0], "idle": listed(idle), "others": listed(others)}
    closing = ngettext(
        "So {idle} carries no force.", "So {idle} carry no force.", len(idle), **names
    )
    if len(others) == 2 == len(part.geometry.origin) and not outside and _opposed(part, *others):
        closing = tr("So {idle} carries no force, and {others} carry the same force.", **names)
    opening = [tr("Leave out {zeros}.", zeros=listed(dropped))] if dropped else []
    return " ".join([*opening, tr(rule, **names), closing])


def equal_pairs(part: FreeBody) -> str:
    """Say so where an unloaded joint is the crossing of two straight lines of members."""
    if len(part.forces) != 4 or len(part.cut) != 4:
        return ""
    pairs = [(a, b) for a, b in combinations(part.columns, 2) if _opposed(part, a, b)]
    if len(pairs) != 2 or set(pairs[0]) & set(pairs[1]):
        return ""
    return tr(
        "Two collinear pairs meet here with no load, so {one} carry equal forces, and so do "
        "{other}.",
        one=listed(pairs[0]),
        other=listed(pairs[1]),
    )


def _opposed(part: FreeBody, a: str, b: str) -> bool:
    return all(abs(p + q) < TINY for p, q in zip(part.columns[a], part.columns[b], strict=True))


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
        pairs += [listed([name, twin])] if name < twin else []
    if not pairs:
        return ""
    return tr(
        "The truss and its loads are symmetric about a vertical line, so members that mirror each "
        "other, such as {pair}, carry equal forces.",
        pair=pairs[0],
    )


def two_force_bodies(parts: FreeBodies) -> list[tuple[str, str, str]]:
    """Return each body that is loaded at just two pins, with those pins."""
    structure, found = parts.structure, []
    for body in structure.bodies:
        pins = [
            joint for joint in body.joints if len(parts.joints[joint].forces) > structure.dimension
        ]
        on_body = parts.forces[body_key(body.name)]
        if len(pins) == 2 and all(force.source for force in on_body):
            found.append((body.name, pins[0], pins[1]))
    return found
