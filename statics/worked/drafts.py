"""From an order of free bodies to the equations that are really needed, and a closing check."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..free_bodies.pieces import Piece, Pieces
from ..free_bodies.sums import Solving, Sum, basic_sums, choose
from .inspection import Idle
from .search import Move, replay


class Draft(NamedTuple):
    """A step with its equations chosen, and no numbers yet."""

    pieces: tuple[Piece, ...]
    chosen: Sequence[Solving]
    unknowns: Sequence[str]
    rule: str = ""  # where it is by inspection


def drafts_for(idle: Sequence[Idle], moves: Sequence[Move], wanted: Collection[str]) -> list[Draft]:
    """Choose equations from the last step back, keeping only what something later needs."""
    zero = [name for found in idle for name in found.members]
    steps: list[tuple[Move, list[str], str]] = [(Move((i.piece,)), i.members, i.rule) for i in idle]
    steps += [(move, names, "") for move, names in replay(moves, zero)]
    known = {name for _, names, _ in steps for name in names}
    needed, drafts = set(wanted), []
    for move, names, rule in reversed(steps):
        known.difference_update(names)
        if needed.isdisjoint(names):
            continue
        piece = move.pieces[0]
        unknowns = names if rule else piece.unknowns(known)
        if rule:
            chosen = choose(piece, known, names, by_inspection=True)
        else:
            chosen = list(move.together) or choose(piece, known, needed.intersection(names))
        for equation, _ in chosen:
            needed.update(equation.among(equation.piece.columns))
        drafts.append(Draft(move.pieces, chosen, unknowns, rule))
    drafts.reverse()
    # Books find the reactions before they look for idle members.
    first = next((d for d in drafts if not d.rule), None)
    if (
        first
        and len(first.pieces) == 1
        and first.pieces[0].kind == "whole"
        and not first.pieces[0].cut
    ):
        drafts.insert(0, drafts.pop(drafts.index(first)))
    return drafts


def closing_check(
    pieces: Pieces, drafts: Sequence[Draft], values: Mapping[str, float]
) -> list[Draft]:
    """Return equations that the working left unused, and that all of its results must satisfy."""
    used: dict[Piece, list[Sum]] = {}
    for draft in drafts:
        for equation, _ in draft.chosen:
            used.setdefault(equation.piece, []).append(equation)
    bodies_used = {piece.bodies for piece in used if piece.kind == "body"}
    solved = [joint for joint, piece in pieces.joints.items() if not piece.unknowns(values)]
    bodies = [body for body in pieces.dismembered(()) if body.bodies not in bodies_used]
    candidates = [
        *([] if pieces.is_one_body else bodies),
        *(pieces.joints[joint] for joint in solved),
        *used,
        pieces.whole,
    ]
    if not pieces.structure.bodies and 1 < len(solved) < len(pieces.joints):
        candidates.append(pieces.piece("section", "the solved part", solved))
    for piece in sorted(candidates, key=lambda piece: piece in used):
        earlier = used.get(piece, [])
        if piece.unknowns(values) or len(earlier) >= len(sums := basic_sums(piece)):
            continue
        spare = [
            (equation, ())
            for equation in sums
            if not any(equation[1:3] == other[1:3] for other in earlier)
            and any(values[name] for name in equation.among(piece.columns))
        ]
        if spare:
            return [Draft((piece,), spare[:3], ())]
    return []
