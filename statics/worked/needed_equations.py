"""From an order of free bodies to the equations that are really needed, and a closing check."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.sums import Chosen, Sum, basic_sums, choose
from .inspection import ZeroForce
from .search import PlannedStep, in_turn


class Draft(NamedTuple):
    """A step with its equations chosen, and no numbers yet."""

    parts: tuple[FreeBody, ...]
    chosen: Sequence[Chosen]
    unknowns: Sequence[str]
    rule: str = ""  # where it is by inspection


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
        if needed.isdisjoint(names):
            continue
        part = move.parts[0]
        unknowns = names if rule else part.unknowns(known)
        if rule:
            chosen = choose(part, known, names, by_inspection=True)
        else:
            chosen = list(move.together) or choose(part, known, needed.intersection(names))
        for equation, _ in chosen:
            needed.update(equation.among(equation.part.columns))
        drafts.append(Draft(move.parts, chosen, unknowns, rule))
    drafts.reverse()
    # Books find the reactions before they look for idle members.
    first = next((d for d in drafts if not d.rule), None)
    if (
        first
        and len(first.parts) == 1
        and first.parts[0].kind == "whole"
        and not first.parts[0].cut
    ):
        drafts.insert(0, drafts.pop(drafts.index(first)))
    return drafts


def closing_check(
    parts: FreeBodies, drafts: Sequence[Draft], values: Mapping[str, float]
) -> list[Draft]:
    """Return equations that the working left unused, and that all of its results must satisfy."""
    used: dict[FreeBody, list[Sum]] = {}
    for draft in drafts:
        for equation, _ in draft.chosen:
            used.setdefault(equation.part, []).append(equation)
    bodies_used = {part.bodies for part in used if part.kind == "body"}
    solved = [joint for joint, part in parts.joints.items() if not part.unknowns(values)]
    bodies = [body for body in parts.dismembered(()) if body.bodies not in bodies_used]
    candidates = [
        *([] if parts.is_one_body else bodies),
        *(parts.joints[joint] for joint in solved),
        *used,
        parts.whole,
    ]
    if not parts.structure.bodies and 1 < len(solved) < len(parts.joints):
        candidates.append(parts.isolate("section", ("solved",), solved))
    for part in sorted(candidates, key=lambda part: part in used):
        earlier = used.get(part, [])
        if part.unknowns(values) or len(earlier) >= len(sums := basic_sums(part)):
            continue
        spare = [
            (equation, ())
            for equation in sums
            if not any(equation[1:3] == other[1:3] for other in earlier)
            and any(values[name] for name in equation.among(part.columns))
        ]
        if spare:
            return [Draft((part,), spare[:3], ())]
    return []
