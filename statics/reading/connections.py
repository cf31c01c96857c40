"""The members, supports and slots of a structure file."""

from ...common.errors import suggest
from ...common.files.entries import Entry
from ..exact.numbers import is_zero
from ..names import member_name
from ..structure import Direction, Member, Slot, Support, SupportKind, Vector
from ..vectors import difference
from .values import UP, Scope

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
