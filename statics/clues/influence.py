"""What each quantity would be under other loads, or from wrong reactions."""

import math
from collections.abc import Sequence

import numpy as np

from ..vectors import cross
from .model import Model, Push

_MOST_FORCES = 300  # the solver here is dense, and no student is set more
_HELD = 1e-7


def responses(model: Model, cases: Sequence[Sequence[Push]]) -> list[dict[str, float] | None]:
    """Return the quantities under each case of loading, or None where it cannot be held.

    In an indeterminate structure only those that statics fixes mean anything.
    """
    if not cases or len(model.forces) > _MOST_FORCES:
        return [None] * len(cases)
    dimension = model.structure.dimension
    rows, size = {}, 0
    for node in model.acting:
        height = dimension if node[0] is None else 3 * (dimension - 1)  # a pin takes no moment
        rows[node], size = (size, height), size + height
    columns = [[0.0] * size for _ in range(len(model.forces) + len(cases))]
    for column, pushes in zip(columns, [*(f.pushes for f in model.forces), *cases], strict=True):
        for node, _, wrench in pushes:
            first, height = rows[node]
            for offset in range(height):
                column[first + offset] += wrench[offset]
    matrix, loads = np.split(np.array(columns).T, [len(model.forces)], axis=1)
    if model.determinate:
        solved = np.linalg.solve(matrix, -loads)
    else:
        solved = np.linalg.lstsq(matrix, -loads, rcond=1e-11)[0]
    held = np.abs(matrix @ solved + loads).max(axis=0) <= _HELD * np.abs(loads).max(axis=0)
    shares = [(q, i, share) for i, f in enumerate(model.forces) for q, share in f.shares.items()]
    return [
        {name: values[index] * share for name, index, share in shares} if holds else None
        for values, holds in zip(solved.T.tolist(), held, strict=True)
    ]


def spread_by_joints(model: Model, start: str, errors: dict[str, float]) -> dict[str, float]:
    """Return the errors in a plane truss's members, worked joint by joint away from `start`.

    `errors` has the error in the vertical reaction at each support.
    """
    members = len(model.structure.members)
    found: dict[int, float] = {}
    waiting = sorted(model.points, key=lambda j: math.dist(model.points[j], model.points[start]))
    acting = {
        joint: [(i, push.wrench[:2]) for i, push in model.acting[None, joint] if i < members]
        for joint in waiting
    }
    position = 0
    while position < len(waiting):
        joint = waiting[position]
        unknown = [(index, along) for index, along in acting[joint] if index not in found]
        if len(unknown) == 1:
            # A second, imagined member at right angles takes what does not balance.
            unknown.append((-1, (-unknown[0][1][1], unknown[0][1][0])))
        turn = cross(unknown[0][1], unknown[1][1])[0] if len(unknown) == 2 else 0.0
        if abs(turn) < _HELD:
            position += 1
            continue
        x, y = 0.0, errors.get(joint, 0.0)
        for index, along in acting[joint]:
            x, y = x + found.get(index, 0.0) * along[0], y + found.get(index, 0.0) * along[1]
        (a, first), (b, second) = unknown
        found[a], found[b] = cross(second, (x, y))[0] / turn, cross((x, y), first)[0] / turn
        del waiting[position]
        position = 0
    return {model.forces[index].name: error for index, error in found.items() if index >= 0}
