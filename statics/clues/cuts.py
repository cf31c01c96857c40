"""The sections that a student could pass through a plane truss."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from ..structure import Member

_MOST_MEMBERS = 80  # no truss worked by hand has more, and the search is quadratic

Cut = tuple[int, ...]  # indices of members
Neighbours = dict[str, list[tuple[int, str]]]


def sections(members: Sequence[Member], asked: Collection[int]) -> Iterator[tuple[Cut, set[str]]]:
    """Yield each section through an `asked` member, with the joints on one side of it.

    A section cuts up to three members; or four, as in a K truss, where three do not reach one.
    """
    if not 0 < len(members) <= _MOST_MEMBERS:
        return
    neighbours: Neighbours = {}
    for index, member in enumerate(members):
        neighbours.setdefault(member.start, []).append((index, member.end))
        neighbours.setdefault(member.end, []).append((index, member.start))
    loops = _loops(members, neighbours)
    pairs: dict[int, list[Cut]] = {}
    for a, b in combinations(range(len(members)), 2):
        pairs.setdefault(loops[a] ^ loops[b], []).append((a, b))
    # Members are a cut exactly when every closed loop passes an even number of them.
    cuts = pairs.get(0, []) + [
        (*pair, c) for c, loop in enumerate(loops) for pair in pairs.get(loop, ()) if pair[1] < c
    ]
    if unreached := set(asked).difference(*cuts):
        cuts += [
            first + second
            for alike in pairs.values()
            for first, second in combinations(alike, 2)
            if first[1] < second[0] and not unreached.isdisjoint(first + second)
        ]
    for cut in cuts:
        if any(index in asked for index in cut):
            member = members[cut[0]]
            side, other = (_side(end, cut, neighbours) for end in (member.start, member.end))
            if min(len(side), len(other)) > 1 and all(
                {members[index].start, members[index].end} & half
                for index in cut
                for half in (side, other)
            ):
                yield cut, side
                yield cut, other


def _loops(members: Sequence[Member], neighbours: Neighbours) -> list[int]:
    """Return for each member, as bits, which loops of a basis pass along it."""
    paths: dict[str, int] = {}  # the members on the way from the root of a spanning tree
    for root in neighbours:
        reached = [] if root in paths else [root]
        paths.setdefault(root, 0)
        for joint in reached:
            for index, other in neighbours[joint]:
                if other not in paths:
                    paths[other] = paths[joint] | 1 << index
                    reached.append(other)
    closed = [paths[m.start] ^ paths[m.end] ^ 1 << index for index, m in enumerate(members)]
    basis = [loop for loop in closed if loop]
    return [
        sum(1 << number for number, loop in enumerate(basis) if loop >> index & 1)
        for index in range(len(members))
    ]


def _side(start: str, cut: Cut, neighbours: Neighbours) -> set[str]:
    side, waiting = {start}, [start]
    while waiting:
        for index, other in neighbours[waiting.pop()]:
            if other not in side and index not in cut:
                side.add(other)
                waiting.append(other)
    return side
