"""From an order of free bodies to the equations that are really needed."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...free_bodies.free_body import FreeBody
from ...free_bodies.sums import Chosen, choose, leading_to
from ..inspection import ZeroForce, collinear_pairs
from .search import PlannedStep, in_turn


class Draft(NamedTuple):
    """A step with its equations chosen, and no numbers yet."""

    parts: tuple[FreeBody, ...]
    chosen: Sequence[Chosen]
    unknowns: Sequence[str]
    rule: str = ""  # where it is by inspection
    carried: str = ""
    mirrored: Sequence[tuple[str, str]] = ()  # found after `chosen`, each from its mirror image
    halved: tuple[str, ...] = ()  # two equal reactions, of which the first stands for both
    pairs: Sequence[tuple[str, str]] = ()  # collinear members at a joint where nothing else acts
    is_check: bool = False  # so what it solves for is no result

    @property
    def finds(self) -> list[str]:
        solved = [name for _, names in self.chosen for name in names if not self.is_check]
        return solved + [name for name, _ in self.mirrored]


def drafts_for(
    idle: Sequence[ZeroForce], moves: Sequence[PlannedStep], wanted: Collection[str]
) -> list[Draft]:
    """Choose equations from the last step back, keeping only what something later needs."""
    zero = [name for found in idle for name in found.members]
    steps: list[tuple[PlannedStep, list[str], str]] = [
        (PlannedStep((i.part,)), i.members, i.rule) for i in idle
    ]
    steps += [(move, names, "") for move, names in in_turn(moves, zero)]
    known = {name for _, names, _ in steps for name in names}
    needed, drafts = set(wanted), []
    for move, names, rule in reversed(steps):
        known.difference_update(names)
        if not (sought := [name for name in names if name in needed]):
            continue
        if mirrored := [pair for pair in move.mirrored if pair[0] in sought]:
            needed.update(image for _, image in mirrored)
            drafts.append(Draft(move.parts, (), sought, mirrored=mirrored))
            continue
        part = move.parts[-1]
        unknowns = names if rule else part.unknowns(known)
        pairs = [] if rule or move.together else collinear_pairs(part, zero)
        if rule:
            chosen = choose(part, known, names, by_inspection=True)
        else:
            chosen = list(move.together) or leading_to(
                choose(part, known, sought, by_inspection=bool(pairs)), sought
            )
        for equation, _ in chosen:
            needed.update(equation.among(equation.part.columns))
        if pairs:
            needed.update(name for name in part.columns if name in zero)
        drafts.append(Draft(move.parts, chosen, unknowns, rule, move.carried, pairs=pairs))
    drafts.reverse()
    # Books find the reactions before they look for idle members.
    first = next((d for d in drafts if not d.rule), None)
    alone = first.parts[0] if first and first.chosen and len(first.parts) == 1 else None
    if first and alone and alone.kind == "whole" and not alone.cut:
        drafts.insert(0, drafts.pop(drafts.index(first)))
    return drafts
