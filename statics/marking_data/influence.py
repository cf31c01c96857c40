"""What each quantity would be under other loads."""

from collections.abc import Sequence

import numpy as np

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
