"""The method of joints from either end of a plane truss, since a student may choose either."""

import math
from collections.abc import Iterator, Mapping

from ..exact.numbers import approximate
from ..structure import PointLoad
from .model import Model
from .replay import Block, Cosine, Piece, Route, Step

_MOST_JOINTS = 60  # no truss worked by hand has more
_TINY = 1e-7

Rows = tuple[list[Piece], list[Piece]]  # a joint's sums of forces along x and y
Pulls = Mapping[str, tuple[float, ...]]  # the direction of each member that meets at a joint


def routes_by_joints(model: Model) -> list[Route]:
    """Return the joints' equations in order from each end. The reactions count as known."""
    structure, points = model.structure, model.points
    plain = structure.dimension == 2 and not (structure.bodies or structure.unknowns)
    if not plain or not model.determinate or len(points) > _MOST_JOINTS:
        return []
    xs, ys = zip(*points.values(), strict=True)
    longer = max(ys) - min(ys) > max(xs) - min(xs)
    ordered = sorted(points, key=lambda joint: points[joint][longer])
    rows = _rows(model)
    return [list(_route(model, start, rows)) for start in (ordered[0], ordered[-1])]


def _rows(model: Model) -> dict[str, Rows]:
    rows: dict[str, Rows] = {joint: ([], []) for joint in model.points}
    for joint, pair in rows.items():
        for index, push in model.acting[None, joint]:
            force, (x, y, _) = model.forces[index], push.wrench
            for row, share, axis, function in zip(pair, (x, y), "xy", ("cos", "sin"), strict=True):
                if f"{joint}.{axis}" in force.shares:
                    row.append(Piece(f"{joint}.{axis}", 1.0, None, None))
                elif abs(x * y) > _TINY:
                    # Only a whole number of degrees would be given; else the student has a slope.
                    angle = round(math.degrees(math.atan(abs(y / x))), 6)
                    cosine = Cosine(abs(share), function if angle.is_integer() else "", angle)
                    row.append(Piece(force.name, math.copysign(1, share), cosine, None))
                elif abs(share) > _TINY:
                    row.append(Piece(force.name, share, None, None))
    for index, load in enumerate(model.structure.loads):
        if isinstance(load, PointLoad):
            for row, component in zip(rows[load.at], load.force, strict=True):
                row += [Piece(None, approximate(component), None, index)] if component else []
    return rows


def _route(model: Model, start: str, rows: Mapping[str, Rows]) -> Iterator[Step]:
    """Always take the nearest joint to `start` that can be solved."""
    points, members = model.points, len(model.structure.members)
    waiting = {
        joint: {model.forces[i].name: p.wrench for i, p in model.acting[None, joint] if i < members}
        for joint in sorted(points, key=lambda j: round(math.dist(points[j], points[start]), 9))
    }
    while joint := next((joint for joint, pulls in waiting.items() if _solvable(pulls)), None):
        pulls = waiting.pop(joint)
        yield from _steps(f"joint {joint}", rows[joint], pulls)
        for others in waiting.values():
            for name in pulls:
                others.pop(name, None)


def _solvable(unknown: Pulls) -> bool:
    if len(unknown) != 2:
        return len(unknown) == 1
    a, b = unknown.values()
    return abs(a[0] * b[1] - a[1] * b[0]) > _TINY


def _steps(body: str, rows: Rows, unknown: Pulls) -> list[Step]:
    def alone(name: str, axis: int) -> Block:
        return Block(body, ("Fx", "Fy")[axis], [rows[axis]], (name,))

    names = tuple(unknown)
    if len(names) == 1:  # a student may find it from either equation
        return [[alone(names[0], axis)] for axis in (0, 1) if abs(unknown[names[0]][axis]) > _TINY]
    for axis in (1, 0):
        for first, second in (names, names[::-1]):
            if abs(unknown[second][axis]) < _TINY:
                return [[alone(first, axis), alone(second, 1 - axis)]]
    return [[Block(body, "Fx = 0 and ΣFy", rows, names)]]
