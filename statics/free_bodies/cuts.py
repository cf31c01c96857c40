"""Finding the sections of a truss."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from ..structure import Member, Structure

MAX_SEARCHED = 120  # members, the nearest to the wanted ones; the search grows with the square


def sides_of_cuts(
    structure: Structure, near: Collection[str]
) -> Iterator[tuple[list[str], set[str]]]:
    """Yield the joints of each part that cutting up to four members sets free, and the members."""
    index = {name: i for i, name in enumerate(structure.joints)}
    ends = tuple([(index[member.start], index[member.end]) for member in structure.members])
    grounded = sum(1 << index[support.joint] for support in structure.supports)
    for kept, cut in _sides(len(index), ends, grounded, tuple(_nearest(structure, near))):
        joints = [name for name, i in index.items() if kept >> i & 1]
        yield joints, {structure.members[member].name for member in cut}


@lru_cache(maxsize=256)  # the variants of a question share a few shapes
def _sides(
    joints: int, ends: Sequence[tuple[int, int]], grounded: int, searched: Sequence[int]
) -> list[tuple[int, tuple[int, ...]]]:
    """Return each side, with a bit for each of its joints, and the members that are cut.

    Members form a cut exactly when every closed loop passes through an even number of them. So with
    a bit for each independent loop, a cut's members have bits that cancel.
    """
    neighbours = [0] * joints
    for a, b in ends:
        neighbours[a] |= 1 << b
        neighbours[b] |= 1 << a
    loops, beyond = _loops(joints, ends)
    everything, sides = (1 << joints) - 1, []
    for cut in _cancelling(loops, searched):
        side = 0
        for member in cut:
            side ^= beyond[member]
        if not 1 < side.bit_count() < joints - 1:
            continue  # a ring round one joint is the method of joints
        for kept in (side, everything ^ side):
            if _reach(kept & -kept, kept, neighbours) == kept:
                rest = everything ^ kept
                # What is left must hang together too, if only through the ground.
                if _reach(rest & grounded or rest & -rest, rest, neighbours) == rest:
                    sides.append((kept, cut))
    return sides


def _loops(joints: int, ends: Sequence[tuple[int, int]]) -> tuple[list[int], list[int]]:
    """Return each member's loops, and the joints beyond it if it is in the spanning tree."""
    meeting: list[list[tuple[int, int]]] = [[] for _ in range(joints)]
    for member, (a, b) in enumerate(ends):
        meeting[a].append((member, b))
        meeting[b].append((member, a))
    tree: list[tuple[int, int, int]] = []
    seen: set[int] = set()
    for root in range(joints):
        frontier = [] if root in seen else [root]
        seen.add(root)
        for joint in frontier:
            for member, other in meeting[joint]:
                if other not in seen:
                    seen.add(other)
                    frontier.append(other)
                    tree.append((member, joint, other))
    loops, beyond = [1 << member for member in range(len(ends))], [0] * len(ends)
    for member, _, _ in tree:
        loops[member] = 0
    leaving, below = [0] * joints, [1 << joint for joint in range(joints)]
    for member, (a, b) in enumerate(ends):
        leaving[a] ^= loops[member]
        leaving[b] ^= loops[member]
    for member, parent, child in reversed(tree):
        loops[member], beyond[member] = leaving[child], below[child]
        leaving[parent] ^= leaving[child]
        below[parent] |= below[child]
    return loops, beyond


def _cancelling(loops: list[int], members: Sequence[int]) -> list[tuple[int, ...]]:
    groups: dict[int, list[tuple[int, ...]]] = {0: [()]}
    for member in members:
        groups.setdefault(loops[member], []).append((member,))
    for a, b in combinations(members, 2):
        groups.setdefault(loops[a] ^ loops[b], []).append((a, b))
    # A long chain of single bars would give millions of cuts, all alike; a few of them will do.
    cuts = {
        tuple(sorted({*a} ^ {*b}))
        for group in groups.values()
        for a, b in combinations(group[:12], 2)
    }
    return sorted(cuts, key=lambda cut: (len(cut), cut))


def _nearest(structure: Structure, near: Collection[str]) -> list[int]:
    members: tuple[Member, ...] = structure.members
    if len(members) <= MAX_SEARCHED:
        return list(range(len(members)))
    chosen = dict.fromkeys(i for i, member in enumerate(members) if member.name in near)
    count = 0
    while count < len(chosen) < MAX_SEARCHED:
        count = len(chosen)
        joints = {joint for i in chosen for joint in (members[i].start, members[i].end)}
        chosen |= dict.fromkeys(i for i, m in enumerate(members) if joints & {m.start, m.end})
    return list(chosen)[:MAX_SEARCHED]


def _reach(start: int, within: int, neighbours: list[int]) -> int:
    reached = frontier = start
    while frontier:
        joint = frontier & -frontier
        fresh = neighbours[joint.bit_length() - 1] & within & ~reached
        reached |= fresh
        frontier = (frontier ^ joint) | fresh
    return reached
