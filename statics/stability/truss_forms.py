"""Whether a determinate truss is simple, compound or complex."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Literal, get_args

from ..structure import Structure
from .constraints import anchors

TrussForm = Literal["simple", "compound", "complex"]
Neighbours = dict[str, set[str]]

MAX_COMPOUND_JOINTS = 200  # the search for rigid parts grows with the cube


def truss_form(structure: Structure) -> TrussForm | None:
    """Return None where a truss is not simple, and is in space or too large to search."""
    # A cable's anchor, or a link's, is part of the ground, and the link is one more support.
    if ground := anchors(structure):
        truss = replace(
            structure,
            joints={joint: at for joint, at in structure.joints.items() if joint not in ground},
            members=tuple(m for m in structure.members if ground.isdisjoint((m.start, m.end))),
            supports=tuple(s for s in structure.supports if s.joint not in ground),
        )
        forms = _form(structure), _form(truss) if truss.members else "simple"
        return next((form for form in get_args(TrussForm) if form in forms), None)
    return _form(structure)


def _form(structure: Structure) -> TrussForm | None:
    neighbours: Neighbours = {joint: set() for joint in structure.joints}
    bars = [(member.start, member.end) for member in structure.members]
    size = structure.dimension
    # The ground between two pins serves as one more bar.
    pins = [support.joint for support in structure.supports if len(support.restrains) == size]
    bars += [*pairwise(pins), *zip(pins, pins[2:], strict=False)]
    bars += zip(pins, pins[3:], strict=False) if size == 3 else []
    for a, b in bars:
        neighbours[a].add(b)
        neighbours[b].add(a)
    if _is_simple(neighbours, size):
        return "simple"
    if size == 3 or len(neighbours) > MAX_COMPOUND_JOINTS:
        return None
    parts = _rigid_parts(neighbours)
    # Parts that the supports alone hold together make a compound truss too, if they are trusses.
    if len(parts) == 1 or _is_held_by_supports(structure, parts):
        return "compound"
    return "complex"


def _is_simple(neighbours: Neighbours, size: int) -> bool:
    """Take off, again and again, a joint that hangs on just `size` bars."""
    left = {joint: set(others) for joint, others in neighbours.items()}
    loose = [joint for joint in left if len(left[joint]) == size]
    while loose and len(left) > size:
        joint = loose.pop()
        if len(left.get(joint, ())) == size:
            for other in left.pop(joint):
                left[other].remove(joint)
                loose.append(other)
    return all(len(others) == len(left) - 1 for others in left.values()) and len(left) <= size


def _is_held_by_supports(structure: Structure, parts: list[set[str]]) -> bool:
    """Tell whether there are more than three reactions, holding parts that are not lone bars."""
    spare = 2 * len(structure.joints) - 3 - len(structure.members)
    return spare > 0 and sum(len(part) > 2 for part in parts) > spare


def _rigid_parts(neighbours: Neighbours) -> list[set[str]]:
    parts = [{a, b} for a in neighbours for b in sorted(neighbours[a]) if a < b]
    while group := next(_joinable(parts, neighbours), None):
        whole = set().union(*group)
        parts = [whole, *(part for part in parts if not part <= whole)]
    return parts


def _joinable(parts: list[set[str]], neighbours: Neighbours) -> Iterator[tuple[set[str], ...]]:
    """Yield three parts that are hinged in a triangle, or two that three bars join."""
    for a in parts:
        touching = [part for part in parts if part is not a and part & a]
        for b, c in combinations(touching, 2):
            if (b & c) - a:
                yield a, b, c
    for a, b in combinations([part for part in parts if len(part) > 2], 2):
        if not a & b and sum(len(neighbours[joint] & b) for joint in a) >= 3:
            yield a, b
