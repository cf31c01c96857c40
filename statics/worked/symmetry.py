"""A truss that mirrors about a vertical line: half of it is worked, and the rest follows."""

import math
from collections.abc import Collection, Mapping, Sequence

from ..free_bodies.equations import value_of
from ..free_bodies.free_body import FreeBodies
from ..free_bodies.geometry import TINY
from ..free_bodies.sums import basic_sums
from ..names import split_name
from ..solution import Solution
from ..solver import sample_value
from ..structure import PointLoad
from .routes.needed_equations import Draft
from .routes.search import PlannedStep


def mirror_images(parts: FreeBodies, solution: Solution) -> dict[str, str]:
    """Return each member's and vertical reaction's twin, if truss and loads are symmetric."""
    structure, mirror = parts.structure, _mirrored_joints(parts)
    if not mirror or solution.status != "determinate":
        return {}
    names = {frozenset((m.start, m.end)): m.name for m in structure.members}
    twins = {
        name: names.get(frozenset(mirror[j] for j in ends), "") for ends, name in names.items()
    }
    reactions = parts.whole.columns
    for name in reactions:
        joint, component, _ = split_name(name)
        if component == "r":
            return {}
        if component == "y":
            twins[name] = f"{mirror[joint]}.y" if f"{mirror[joint]}.y" in reactions else ""
    if not all(twins.values()):
        return {}
    values = {name: sample_value(solution.quantities[name]) for name in twins}
    if not all(math.isclose(values[name], values[twin]) for name, twin in twins.items()):
        return {}
    return {name: twin for name, twin in twins.items() if name != twin}


def _mirrored_joints(parts: FreeBodies) -> dict[str, str]:
    structure, places, extent = parts.structure, parts.geometry.places, parts.geometry.extent
    if structure.bodies or structure.dimension == 3 or structure.unknowns or structure.cables:
        return {}
    across = min(x for x, _ in places.values()) + max(x for x, _ in places.values())

    def key(x: float, y: float) -> tuple[float, float]:
        return round(x / extent, 7), round(y / extent, 7)

    at = {key(*place): joint for joint, place in places.items()}
    mirror = {joint: at.get(key(across - x, y), "") for joint, (x, y) in places.items()}
    if not all(mirror.values()):
        return {}
    loads = dict.fromkeys(places, 0j)
    for load in structure.loads:
        if isinstance(load, PointLoad):
            loads[load.at] += complex(*map(value_of, load.force))
    slack = TINY * max(map(abs, loads.values()))
    if any(abs(loads[joint] + loads[mirror[joint]].conjugate()) > slack for joint in places):
        return {}
    return mirror


def with_mirroring(
    parts: FreeBodies,
    moves: Sequence[PlannedStep],
    known: Collection[str],
    twins: Mapping[str, str],
) -> list[PlannedStep]:
    """Call on symmetry before each move that needs a force's image, and once more at the end."""
    if not twins:
        return list(moves)
    found, route = set(known), []
    mirroring = PlannedStep((parts.whole,), mirrored=tuple(twins.items()))
    for move in moves:
        acting = [name for part in move.parts for name in part.columns if name not in found]
        needed = any(twins.get(name) in found for name in acting)
        for each in [mirroring, move] if needed else [move]:
            found.update(each.finds(found))
            route.append(each)
    return [*route, mirroring]


def with_equal_reactions(draft: Draft, twins: Mapping[str, str]) -> Draft:
    """Let two vertical reactions share the load, in place of taking moments."""
    whole = draft.parts[0]
    vertical = [name for name in whole.columns if name.endswith(".y")]
    found = [name for _, names in draft.chosen for name in names if name in vertical]
    if whole.kind != "whole" or len(draft.parts) > 1 or not found:
        return draft
    if len(vertical) != 2 or found[0] not in twins:
        return draft
    first = min(found, key=vertical.index)
    across, up, _ = basic_sums(whole)
    rest = [each for each in draft.chosen if not set(each[1]) <= set(vertical)]
    if any(equation != across for equation, _ in rest):
        return draft
    return draft._replace(
        chosen=[*rest, (up, (first,))],
        halved=(first, twins[first]),
        mirrored=[(name, first) for name in found if name != first],
    )
