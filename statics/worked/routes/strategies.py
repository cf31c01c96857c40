"""Which free bodies each method tries, and which it prefers."""

import math
from collections.abc import Collection, Container, Iterator, Mapping, Sequence

from ...free_bodies.cuts import sides_of_cuts
from ...free_bodies.free_body import FreeBodies, FreeBody
from ...free_bodies.sums import Chosen, basic_sums, choose, findable
from ..steps import Method
from .carrying import carrying_one
from .search import Cost, PlannedStep, Search, in_turn, paired, reaches, simultaneous, trimmed


def one_cut(parts: FreeBodies, wanted: Collection[str]) -> list[PlannedStep]:
    """Return one section through all the wanted members, after the reactions if it needs them."""
    sides = [
        _section(parts, joints)
        for joints, cut in sides_of_cuts(parts.structure, wanted)
        if cut.issuperset(wanted)
    ]
    sides.sort(key=_clutter)
    for first in ([], [PlannedStep((parts.whole,))]):
        for side in sides:
            if reaches(moves := [*first, PlannedStep((side,))], (), wanted):
                return moves
    return []


def bent_cut(parts: FreeBodies, wanted: Collection[str]) -> list[PlannedStep]:
    """Return a cut through four members that gives two of the wanted, as the chords of a K truss.

    The reactions come before it if it needs them, and after it a cut for any that are left.
    """
    sides = [
        _section(parts, joints)
        for joints, cut in sides_of_cuts(parts.structure, wanted)
        if len(cut) == 4 and len(cut.intersection(wanted)) > 1
    ]
    sides.sort(key=_clutter)
    for first in ([], [PlannedStep((parts.whole,))]):
        known = {name for _, names in in_turn(first, ()) for name in names}
        for side in sides:
            if len(found := set(findable(side, known)).intersection(wanted)) > 1:
                endings = [[], *([PlannedStep((last,))] for last in sides)]
                for ending in endings[len(found) < len(wanted) :]:
                    if reaches(moves := [*first, PlannedStep((side,)), *ending], (), wanted):
                        return moves
    return []


def joint_by_joint(
    parts: FreeBodies,
    known: Collection[str],
    wanted: Collection[str],
    fixed: Container[str],
    method: Method | None,
    twins: Mapping[str, str],
) -> list[PlannedStep]:
    """Solve a whole truss from left to right, finding the reactions first only if it must.

    Of `twins`, which mirror each other, it finds one.
    """
    places, joints = parts.geometry.places, list(parts.joints.values())
    rank = {j: i / len(places) for i, j in enumerate(sorted(places, key=places.__getitem__))}

    def cost(part: FreeBody, complete: bool) -> float:
        if part.is_particle:
            return rank[part.pins[0]] + (not complete)
        return -1.0 if part.kind == "whole" else 2 + _clutter(part)

    search = Search(known, cost, False, twins)
    search.add(joints, in_part=False)
    if not search.run(wanted):
        search = Search(known, cost, False, twins)
        search.add([parts.whole])
        search.add(joints, in_part=False)
        # Stuck at a joint of a compound truss: take one force from a crowded joint, or make a cut.
        reserves = [iter(joints), _sections_ahead(parts, search, fixed)]
        _finish(search, wanted, fixed, joints, reserves if method else reserves[::-1])
    return search.route(wanted)


def from_one_end(parts: FreeBodies, start: str) -> list[Sequence[Chosen]]:
    """Go joint by joint from `start`, as a student does who has the reactions, until it sticks."""
    places, known = parts.geometry.places, set(parts.whole.columns)
    distance = {j: round(math.dist(at, places[start]), 9) for j, at in places.items()}
    search = Search(known, lambda part, _: distance[part.pins[0]], cumulative=False)
    search.add(parts.joints.values(), in_part=False)
    search.run([member.name for member in parts.structure.members])
    steps: list[Sequence[Chosen]] = []
    for move, names in in_turn(search.route(()), known):
        if len(names) == 1:  # a student may find it from either equation
            steps += ([(s, tuple(names))] for s in basic_sums(move.parts[0]) if s.among(names))
        else:
            steps.append(choose(move.parts[0], known, names))
        known.update(names)
    return steps


def shortest_route(
    parts: FreeBodies,
    bodies: Sequence[FreeBody],
    known: Collection[str],
    wanted: Collection[str],
    fixed: Container[str],
    method: Method | None,
) -> list[PlannedStep]:
    """Reach some forces of a truss, or of a frame taken apart into `bodies`, in few steps."""
    search = Search(known, _weights(method), cumulative=True)
    hosted = {pin for body in bodies for pin in body.pins}
    apart = [*bodies, *(part for joint, part in parts.joints.items() if joint not in hosted)]
    if bodies or _needs_reactions(parts, known, wanted):
        search.add([parts.whole, *parts.off_its_links()])
    search.add([*bodies, *parts.joints.values()])
    if bodies:
        reserve = parts.without_shared_pins()
    else:
        reserve = _sections_ahead(parts, search, fixed)
        search.add(() if method == "joints" else _sections(parts, wanted))
    _finish(search, wanted, fixed, apart, [reserve])
    return trimmed(search.route(wanted), known, [n for n in wanted if n in search.rests_on])


def _needs_reactions(parts: FreeBodies, known: Collection[str], wanted: Collection[str]) -> bool:
    """Tell whether a truss lacks a free end from which its joints lead to the wanted members."""
    if any(name in parts.whole.columns for name in wanted):
        return True
    search = Search(known, _weights(None), cumulative=False)
    search.add(parts.joints.values(), in_part=False)
    return not search.run(wanted)


def _finish(
    search: Search,
    wanted: Collection[str],
    fixed: Container[str],
    apart: list[FreeBody],
    reserves: list[Iterator[FreeBody]],
) -> None:
    """Run a search, turning to ever harder means whenever it sticks."""
    while not search.run(wanted):
        known = search.rests_on
        if reserves:
            search.add(reserves.pop(0))
        elif move := (
            (all(part.is_particle for part in apart) and carrying_one(apart, known, fixed))
            or paired(search.parts, known)
            or simultaneous(apart, known, fixed)
        ):
            search.force(move)
        else:
            return


def _sections_ahead(parts: FreeBodies, search: Search, fixed: Container[str]) -> Iterator[FreeBody]:
    """Yield, when first asked, the sections near what the search has yet to find."""
    names = [member.name for member in parts.structure.members]
    yield from _sections(parts, {n for n in names if n in fixed and n not in search.rests_on})


def _weights(method: Method | None) -> Cost:
    # Asked for sections, a lecturer makes two or three cuts before turning to a joint.
    joint = 4.0 if method == "sections" else 0.9

    def cost(part: FreeBody, complete: bool) -> float:
        if part.is_particle:
            return joint + (not complete) / 2
        return 1 + min(_clutter(part), 0.1) + (not complete) / 100

    return cost


def _clutter(part: FreeBody) -> float:
    """A small number that grows with what there is to draw and add up; the simpler side wins."""
    return (len(part.forces) + 3 * len(part.cut) + len(part.pins)) / 1000


def _sections(parts: FreeBodies, near: Collection[str]) -> Iterator[FreeBody]:
    return (_section(parts, joints) for joints, _ in sides_of_cuts(parts.structure, near))


def _section(parts: FreeBodies, joints: list[str]) -> FreeBody:
    kept, places = set(joints), parts.geometry.places
    if parts.structure.dimension == 3:
        return parts.isolate("section", ("holding", joints[0]), joints)
    sides = [[complex(*at) for j, at in places.items() if (j in kept) == side] for side in (1, 0)]
    away = sum(sides[0]) / len(sides[0]) - sum(sides[1]) / len(sides[1])
    if abs(away.real) >= abs(away.imag):
        side = "right" if away.real > 0 else "left"
    else:
        side = "upper" if away.imag > 0 else "lower"
    return parts.isolate("section", (side,), joints)
