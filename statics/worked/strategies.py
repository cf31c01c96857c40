"""Which free bodies each method tries, and which it prefers."""

from collections.abc import Collection, Container, Iterator

from ..free_bodies.cuts import sides_of_cuts
from ..free_bodies.pieces import Piece, Pieces
from .search import Cost, Move, Search, paired, reaches, simultaneous, trimmed
from .steps import Method


def one_cut(pieces: Pieces, wanted: Collection[str]) -> list[Move]:
    """Return one section through all the wanted members, after the reactions if it needs them."""
    sides = [
        _section(pieces, joints)
        for joints, cut in sides_of_cuts(pieces.structure, wanted)
        if cut.issuperset(wanted)
    ]
    sides.sort(key=_clutter)
    for first in ([], [Move((pieces.whole,))]):
        for side in sides:
            if reaches(moves := [*first, Move((side,))], (), wanted):
                return moves
    return []


def joint_by_joint(
    pieces: Pieces,
    known: Collection[str],
    wanted: Collection[str],
    fixed: Container[str],
    method: Method | None,
) -> list[Move]:
    """Solve a whole truss from left to right, finding the reactions first only if it must."""
    places, joints = pieces.geometry.places, list(pieces.joints.values())
    rank = {j: i / len(places) for i, j in enumerate(sorted(places, key=places.__getitem__))}

    def cost(piece: Piece, complete: bool) -> float:
        if piece.is_particle:
            return rank[piece.pins[0]] + (not complete)
        return -1.0 if piece.kind == "whole" else 2 + _clutter(piece)

    search = Search(known, cost, cumulative=False)
    search.add(joints, in_part=False)
    if not search.run(wanted):
        search = Search(known, cost, cumulative=False)
        search.add([pieces.whole])
        search.add(joints, in_part=False)
        # Stuck at a joint of a compound truss: take one force from a crowded joint, or make a cut.
        reserves = [iter(joints), _sections_ahead(pieces, search, fixed)]
        _finish(search, wanted, fixed, joints, reserves if method else reserves[::-1])
    return search.route(wanted)


def shortest_route(
    pieces: Pieces,
    known: Collection[str],
    wanted: Collection[str],
    fixed: Container[str],
    method: Method | None,
) -> list[Move]:
    """Reach some of a truss's forces, or any of a frame's, in few steps."""
    search = Search(known, _weights(method), cumulative=True)
    bodies = pieces.dismembered(wanted)
    hosted = {pin for body in bodies for pin in body.pins}
    apart = [*bodies, *(piece for joint, piece in pieces.joints.items() if joint not in hosted)]
    if bodies or _needs_reactions(pieces, known, wanted):
        search.add([pieces.whole, *pieces.off_its_links()])
    search.add([*bodies, *pieces.joints.values()])
    if bodies:
        reserve = pieces.without_shared_pins()
    else:
        reserve = _sections_ahead(pieces, search, fixed)
        search.add(() if method == "joints" else _sections(pieces, wanted))
    _finish(search, wanted, fixed, apart, [reserve])
    return trimmed(search.route(wanted), known, [n for n in wanted if n in search.rests_on])


def _needs_reactions(pieces: Pieces, known: Collection[str], wanted: Collection[str]) -> bool:
    """Tell whether a truss lacks a free end from which its joints lead to the wanted members."""
    if any(name in pieces.whole.columns for name in wanted):
        return True
    search = Search(known, _weights(None), cumulative=False)
    search.add(pieces.joints.values(), in_part=False)
    return not search.run(wanted)


def _finish(
    search: Search,
    wanted: Collection[str],
    fixed: Container[str],
    apart: list[Piece],
    reserves: list[Iterator[Piece]],
) -> None:
    """Run a search, turning to ever harder means whenever it sticks."""
    while not search.run(wanted):
        known = search.rests_on
        if reserves:
            search.add(reserves.pop(0))
        elif move := paired(search.pieces, known) or simultaneous(apart, known, fixed):
            search.force(move)
        else:
            return


def _sections_ahead(pieces: Pieces, search: Search, fixed: Container[str]) -> Iterator[Piece]:
    """Yield, when first asked, the sections near what the search has yet to find."""
    names = [member.name for member in pieces.structure.members]
    yield from _sections(pieces, {n for n in names if n in fixed and n not in search.rests_on})


def _weights(method: Method | None) -> Cost:
    # Asked for sections, a lecturer makes two or three cuts before turning to a joint.
    joint = 4.0 if method == "sections" else 0.9

    def cost(piece: Piece, complete: bool) -> float:
        if piece.is_particle:
            return joint + (not complete) / 2
        return 1 + min(_clutter(piece), 0.1) + (not complete) / 100

    return cost


def _clutter(piece: Piece) -> float:
    """A small number that grows with what there is to draw and add up; the simpler side wins."""
    return (len(piece.forces) + 3 * len(piece.cut) + len(piece.pins) / 100) / 1000


def _sections(pieces: Pieces, near: Collection[str]) -> Iterator[Piece]:
    return (_section(pieces, joints) for joints, _ in sides_of_cuts(pieces.structure, near))


def _section(pieces: Pieces, joints: list[str]) -> Piece:
    kept, places = set(joints), pieces.geometry.places
    if pieces.structure.dimension == 3:
        return pieces.piece("section", f"the part that holds {joints[0]}", joints)
    sides = [[complex(*at) for j, at in places.items() if (j in kept) == side] for side in (1, 0)]
    away = sum(sides[0]) / len(sides[0]) - sum(sides[1]) / len(sides[1])
    if abs(away.real) >= abs(away.imag):
        side = "right" if away.real > 0 else "left"
    else:
        side = "upper" if away.imag > 0 else "lower"
    return pieces.piece("section", f"the {side} part", joints)
