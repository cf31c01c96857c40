"""The members, supports, slots and cables of a structure file."""

from collections.abc import Mapping
from itertools import pairwise

import sympy
from sympy import Expr, S

from ...common.errors import suggest
from ...common.files.entries import Entry
from ..exact.numbers import approximate, is_zero
from ..forces import cable_pulls, unit_vector
from ..names import member_name
from ..structure import Cable, Direction, Member, PointLoad, Run, Slot, Support, SupportKind, Vector
from ..vectors import cross, difference, dot, scaled
from .values import DOWN, UP, Scope, checked_name

_SUPPORTS: tuple[SupportKind, ...] = ("pin", "roller", "cable", "fixed")


def read_members(file: Entry, scope: Scope) -> tuple[Member, ...]:
    members: dict[frozenset[str], Member] = {}
    for key in ("members", "ties"):
        for entry in file[key].items():
            start, end = _ends(entry, scope)
            if _coincide(scope.joints[start], scope.joints[end]):
                raise entry.error(f"{start} and {end} are at one point. Check their coordinates.")
            pair = frozenset((start, end))
            if pair in members:
                raise entry.error(f"{members[pair].name} is listed already. Remove one of the two.")
            members[pair] = Member(member_name(start, end), start, end, key == "ties")
    return tuple(members.values())


def _ends(entry: Entry, scope: Scope) -> list[str]:
    if isinstance(entry.value, str):
        ends = list(entry.value) if len(entry.value) == 2 else entry.value.split("-")
        if len(ends) != 2:
            raise entry.error(
                f'{entry.value[:80]!r} does not name two joints. Write "AB", or ["B1", "C1"].'
            )
    elif type(ends := entry.value) is not list or list(map(type, ends)) != [str, str]:
        ends = [item.text() for item in entry.items(2)]
    for name in ends:
        if name not in scope.joints:
            raise entry.error(
                f"there is no joint {name[:80]!r}. Add it under [joints]. "
                + suggest(name, scope.joints)
            )
    return ends


def _coincide(a: Vector, b: Vector) -> bool:
    for p, q in zip(a, b, strict=True):
        if (p.p, p.q) != (q.p, q.q) if p.is_Rational and q.is_Rational else not is_zero(p - q):
            return False
    return True


def read_support(joint: str, entry: Entry, scope: Scope) -> Support:
    scope.joint(Entry(joint, entry.source, entry.path))
    translations = tuple("xyz"[: scope.dimension])
    rotations = ("m",) if scope.dimension == 2 else ("mx", "my", "mz")
    if isinstance(entry.value, str):
        entry = Entry({"type": entry.choice(_SUPPORTS, "support")}, entry.source, entry.path)
    kind: SupportKind = "custom"
    if entry["restrains"]:
        entry.table(("restrains",))
        motions = translations + rotations
        listed = {item.choice(motions, "motion") for item in entry["restrains"].items()}
        restrains = tuple(motion for motion in motions if motion in listed)
    else:
        entry.table(("type", "angle", "slope", "restrains"))
        kind = entry["type"].choice(_SUPPORTS, "support")
        if kind in ("roller", "cable"):
            upright = UP if kind == "roller" and scope.dimension == 2 else None
            return Support(joint, kind, direction=scope.direction(entry, upright))
        if entry["angle"] or entry["slope"]:
            raise entry.error(f"a {kind} support has no direction. Remove it, or use a roller.")
        restrains = translations + (rotations if kind == "fixed" else ())
    if set(restrains) & set(rotations):
        bodies = sum(joint in joints for joints in scope.bodies.values())
        if bodies != 1:
            raise entry.error(
                f"a support's moment acts on one body, and {joint} is on {bodies}. "
                f'Use "pin", or list {joint} on just one of the [bodies].'
            )
    return Support(joint, kind, restrains)


def read_slots(file: Entry, scope: Scope) -> tuple[Slot, ...]:
    slots: dict[tuple[str, str], Slot] = {}
    for entry in file["slots"].items():
        entry.table(("pin", "on", "angle", "slope", "along"))
        on = scope.body(entry["on"])
        pin = scope.joint(entry["pin"], on)
        if (pin, on) in slots:
            raise entry.error(f"{pin} has a slot in {on} already. Remove one of the two.")
        if entry["along"]:
            entry.table(("pin", "on", "along"))
            start, end = (scope.joints[scope.joint(item)] for item in entry["along"].items(2))
            if _coincide(start, end):
                raise entry["along"].error("these are at one point. Name two joints apart.")
            direction = Direction(difference(end, start))
        else:
            direction = scope.direction(entry)
        slots[pin, on] = Slot(pin, on, direction)
    return tuple(slots.values())


_CABLE_KEYS = ("name", "path", "mass", "tension", "angle", "slope", "turns")


def read_cable(entry: Entry, index: int, pulleys: Mapping[str, Expr], scope: Scope) -> Cable:
    entry.table(_CABLE_KEYS)
    name = checked_name(entry["name"].text(f"T{index + 1}" if index else "T"), entry["name"])
    path = [scope.joint(item) for item in entry["path"].items()]
    if len(path) < 2:
        raise entry["path"].error("list the joint that it is tied to, then each pulley in turn.")
    if entry["mass"] and entry["tension"]:
        raise entry.error("it has both a mass and a tension. Keep one.")
    mass = scope.positive(entry["mass"]) if entry["mass"] else None
    tension = scope.size(entry["tension"]) if entry["tension"] else None
    tension = tension if mass is None else scope.weight(mass)
    if tension is not None and tension.is_negative:
        raise entry["tension"].error("a cable cannot push. Give a positive tension.")
    if tension is None and (entry["angle"] or entry["slope"]):
        raise entry.error("only a free end has a direction. Add its mass or tension.")

    legs = [difference(scope.joints[b], scope.joints[a]) for a, b in pairwise(path)]
    free_end = [] if tension is None else [unit_vector(scope.direction(entry, DOWN))]
    entry["turns"].table(path[1:])
    offsets = [S.Zero]
    for joint, (arriving, leaving) in zip(path[1:], pairwise(legs + free_end), strict=False):
        if joint not in pulleys:
            raise entry["path"].error(f"it passes round {joint}. Give {joint} under [pulleys].")
        offsets.append(pulleys[joint] * _turn(entry["turns"][joint], arriving, leaving))
    offsets.append(S.Zero)
    runs = [
        Run(a, b, _tangent(leg, offsets[i + 1] - offsets[i], entry), offsets[i], offsets[i + 1])
        for i, ((a, b), leg) in enumerate(zip(pairwise(path), legs, strict=True))
    ]
    runs += [Run(path[-1], None, direction, offsets[-2], S.Zero) for direction in free_end]
    return Cable(name, tuple(runs), tension, mass)


def cable_loads(cable: Cable) -> list[PointLoad]:
    """Return the pulls of a cable whose tension is given."""
    if cable.tension is None:
        return []
    return [
        PointLoad(
            at=pull.at,
            on=None,
            force=scaled(pull.direction.vector, cable.tension),
            size=cable.tension,
            direction=pull.direction,
            mass=cable.mass,
            cable=cable.name,
        )
        for pull in cable_pulls(cable)
        if pull.direction
    ]


def _turn(entry: Entry, arriving: Vector, leaving: Vector) -> int:
    """Return 1 where the cable passes clockwise round a pulley, and -1 otherwise."""
    if entry:
        return 1 if entry.choice(("clockwise", "anticlockwise"), "turn") == "clockwise" else -1
    bend = approximate(cross(arriving, leaving)[0])
    if not bend:
        raise entry.error('the cable could pass either side. Add "clockwise" or "anticlockwise".')
    return 1 if bend < 0 else -1


def _tangent(leg: Vector, offset: Expr, entry: Entry) -> Vector:
    """Return the direction of a run whose far end stands `offset` further left of its joint."""
    square = dot(leg, leg)
    if approximate(square - offset**2) <= 0:
        raise entry["path"].error("its pulleys and ends overlap. Move them apart.")
    along = sympy.sqrt(square - offset**2)
    return (along * leg[0] - offset * leg[1]) / square, (along * leg[1] + offset * leg[0]) / square
