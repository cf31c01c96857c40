"""What a practised eye sees without arithmetic: zero-force, collinear and two-force members."""

import math
from collections.abc import Container
from itertools import combinations
from typing import NamedTuple

from ...common.translation import N_, listed, ngettext, tr
from ..forces import body_key
from ..free_bodies.equations import Point, value_of
from ..free_bodies.free_body import Force, FreeBodies, FreeBody, isolated
from ..free_bodies.geometry import TINY
from ..free_bodies.sums import Sum, by_one_sum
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


def collinear_pairs(part: FreeBody, zero: Container[str]) -> list[tuple[str, str]]:
    """Return the one or two straight lines of members through a joint, if nothing else acts."""
    if not part.is_particle or len(part.geometry.origin) == 3:
        return []
    acting = [force for force in part.forces if force.quantity not in zero]
    names = [force.quantity for force in acting if force.quantity in part.cut and force.quantity]
    if len(acting) not in (2, 4) or len(set(names) & part.columns.keys()) < len(acting):
        return []
    pairs = [(a, b) for a, b in combinations(names, 2) if _opposed(part, a, b)]
    apart = len({name for pair in pairs for name in pair}) == len(names) == 2 * len(pairs)
    return pairs if apart else []


def _opposed(part: FreeBody, a: str, b: str) -> bool:
    return all(abs(p + q) < TINY for p, q in zip(part.columns[a], part.columns[b], strict=True))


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


def gives_direction(equation: Sum) -> bool:
    """Tell whether it is the moment on a two-force body about one of its two pins."""
    part = equation.part
    ends = {force.at for force in part.forces}
    is_link = part.kind == "body" and len(ends) == 2 and len(part.geometry.origin) == 2
    return is_link and equation.about in ends and all(_is_pin_force(f) for f in part.forces)


def _is_pin_force(force: Force) -> bool:
    return force.load is None and not force.couple
