"""The `[[cables]]` of a structure file, laid as tangents round their pulleys."""

from collections.abc import Mapping
from itertools import pairwise

import sympy
from sympy import Expr, S

from ...common.files.entries import Entry
from ..exact.numbers import approximate
from ..forces import cable_pulls, unit_vector
from ..structure import Cable, PointLoad, Run, Vector
from ..vectors import cross, difference, dot, scaled
from .values import DOWN, Scope, checked_name

_KEYS = ("name", "path", "mass", "tension", "angle", "slope", "turns")


def read_cable(entry: Entry, index: int, pulleys: Mapping[str, Expr], scope: Scope) -> Cable:
    entry.table(_KEYS)
    name = checked_name(entry["name"].text(f"T{index + 1}" if index else "T"), entry["name"])
    path = [scope.joint(item) for item in entry["path"].items()]
    if len(path) < 2:
        raise entry["path"].error("list the joint that it is tied to, then each pulley in turn.")
    if entry["mass"] and entry["tension"]:
        raise entry.error("it has both a mass and a tension. Keep one.")
    mass = scope.positive(entry["mass"]) if entry["mass"] else None
    tension = scope.size(entry["tension"]) if entry["tension"] else None
    tension = tension if mass is None else scope.weight(mass)
    if tension is not None and tension.is_negative:
        raise entry["tension"].error("a cable cannot push. Give a positive tension.")
    if tension is None and (entry["angle"] or entry["slope"]):
        raise entry.error("only a free end has a direction. Add its mass or tension.")

    legs = [difference(scope.joints[b], scope.joints[a]) for a, b in pairwise(path)]
    free_end = [] if tension is None else [unit_vector(scope.direction(entry, DOWN))]
    entry["turns"].table(path[1:])
    offsets = [S.Zero]
    for joint, (arriving, leaving) in zip(path[1:], pairwise(legs + free_end), strict=False):
        if joint not in pulleys:
            raise entry["path"].error(f"it passes round {joint}. Give {joint} under [pulleys].")
        offsets.append(pulleys[joint] * _turn(entry["turns"][joint], arriving, leaving))
    offsets.append(S.Zero)
    runs = [
        Run(a, b, _tangent(leg, offsets[i + 1] - offsets[i], entry), offsets[i], offsets[i + 1])
        for i, ((a, b), leg) in enumerate(zip(pairwise(path), legs, strict=True))
    ]
    runs += [Run(path[-1], None, direction, offsets[-2], S.Zero) for direction in free_end]
    return Cable(name, tuple(runs), tension, mass)


def cable_loads(cable: Cable) -> list[PointLoad]:
    """Return the pulls of a cable whose tension is given."""
    if cable.tension is None:
        return []
    return [
        PointLoad(
            at=pull.at,
            on=None,
            force=scaled(pull.direction.vector, cable.tension),
            size=cable.tension,
            direction=pull.direction,
            mass=cable.mass,
            cable=cable.name,
        )
        for pull in cable_pulls(cable)
        if pull.direction
    ]


def _turn(entry: Entry, arriving: Vector, leaving: Vector) -> int:
    """Return 1 where the cable passes clockwise round a pulley, and -1 otherwise."""
    if entry:
        return 1 if entry.choice(("clockwise", "anticlockwise"), "turn") == "clockwise" else -1
    bend = approximate(cross(arriving, leaving)[0])
    if not bend:
        raise entry.error('the cable could pass either side. Add "clockwise" or "anticlockwise".')
    return 1 if bend < 0 else -1


def _tangent(leg: Vector, offset: Expr, entry: Entry) -> Vector:
    """Return the direction of a run whose far end stands `offset` further left of its joint."""
    square = dot(leg, leg)
    if approximate(square - offset**2) <= 0:
        raise entry["path"].error("its pulleys and ends overlap. Move them apart.")
    along = sympy.sqrt(square - offset**2)
    return (along * leg[0] - offset * leg[1]) / square, (along * leg[1] + offset * leg[0]) / square
