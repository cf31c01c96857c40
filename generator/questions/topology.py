"""Places in a truss that its members alone define: where to cut it, and its braced panels."""

from collections import defaultdict
from functools import lru_cache
from itertools import combinations

from ...statics.structure import Structure
from .measures import places

Pair = tuple[str, str]


def three_member_cuts(structure: Structure) -> list[tuple[str, ...]]:
    """Return each set of three members that parts the truss and does not just free one joint."""
    ends = [(member.start, member.end) for member in structure.members]
    pins = [support.joint for support in structure.supports if support.kind == "pin"]
    # The ground between two pins acts as a member, but one that no section may cut.
    ground = [(pins[0], pin) for pin in pins[1:]]
    cuts = _cuts(tuple(ends), tuple(ground))
    return [tuple(structure.members[index].name for index in cut) for cut in cuts]


@lru_cache(maxsize=512)
def _cuts(members: tuple[Pair, ...], ground: tuple[Pair, ...]) -> list[tuple[int, int, int]]:
    """A cut crosses every closed loop an even number of times, so its members' loops cancel."""
    loops = _loops(members + ground)
    with_loops = defaultdict(list)
    for index in range(len(members)):
        with_loops[loops[index]].append(index)
    return [
        (first, second, third)
        for first, second in combinations(range(len(members)), 2)
        for third in with_loops.get(loops[first] ^ loops[second], ())
        if third > second
        and all(loops[index] for index in (first, second, third))
        and not set(members[first]) & set(members[second]) & set(members[third])
    ]


def _loops(members: tuple[Pair, ...]) -> list[int]:
    """Return for each member, as bits, the loops that it lies on, of an independent set."""
    at = defaultdict(list)
    for index, (start, end) in enumerate(members):
        at[start].append((index, end))
        at[end].append((index, start))
    paths: dict[str, int] = {}  # from the root of a spanning tree, as a bit for each member
    for root in at:
        queue = [] if root in paths else [root]
        paths.setdefault(root, 0)
        for joint in queue:
            for index, other in at[joint]:
                if other not in paths:
                    paths[other] = paths[joint] | 1 << index
                    queue.append(other)
    closed = [paths[start] ^ paths[end] ^ 1 << index for index, (start, end) in enumerate(members)]
    return [
        sum(1 << number for number, loop in enumerate(closed) if loop >> index & 1)
        for index in range(len(members))
    ]


def braced_panels(structure: Structure) -> list[tuple[Pair, Pair]]:
    """Return each convex panel of two triangles: its diagonal, and the one that it lacks."""
    points = {name: complex(*place) for name, place in places(structure).items()}

    def length(ends: Pair) -> float:
        return abs(points[ends[0]] - points[ends[1]])

    beside = defaultdict(set)
    for member in structure.members:
        beside[member.start].add(member.end)
        beside[member.end].add(member.start)
    panels = []
    for member in structure.members:
        start, span = points[member.start], points[member.end] - points[member.start]
        for one, other in combinations(sorted(beside[member.start] & beside[member.end]), 2):
            # In these coordinates the diagonal runs from 0 to 1.
            a, b = (points[one] - start) / span, (points[other] - start) / span
            if other not in beside[one] and a.imag * b.imag < 0:
                crossing = (a.real * b.imag - b.real * a.imag) / (b.imag - a.imag)
                if 0.17 < round(crossing, 6) < 0.83:
                    panels.append(((member.start, member.end), (one, other)))
    # A long bar across two panels makes slivers, so it is only for trusses with no square ones.
    square = [(old, new) for old, new in panels if length(new) < 1.29 * length(old)]
    return square or panels
