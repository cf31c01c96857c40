"""What each load, by itself, makes of every quantity."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..free_bodies.equations import value_of
from ..free_bodies.free_body import FreeBodies
from ..free_bodies.loading import Force, wrench
from ..structure import Load

Quantities = Mapping[str, float]

_MOST_FORCES = 300  # the solver here is dense, and no student is set more
_HELD = 1e-7


class LoadShare(NamedTuple):
    load: Load
    whole: Quantities
    per_axis: Sequence[Quantities]  # of a unit force along x and along y, for an inclined load


def load_shares(parts: FreeBodies, determinate: bool) -> list[LoadShare]:
    """Return the share of each known load that the structure can hold by itself.

    In an indeterminate structure only the quantities that statics fixes mean anything.
    """
    structure, geometry, names = parts.structure, parts.geometry, list(parts.shares)
    if not structure.loads or len(names) > _MOST_FORCES:
        return []
    size = structure.dimension
    # Each load has three columns: itself, and a unit force in its place along x and along y.
    columns = {name: index for index, name in enumerate(names)}
    width, unknown = len(names) + 3 * len(structure.loads), set()
    rows: list[list[float]] = []

    def add(force: Force, column: int, times: float) -> None:
        for row, entry in zip(sums, wrench(geometry, force, len(sums) > size), strict=True):
            row[column] += times * entry

    for key, forces in parts.forces.items():
        sums = [[0.0] * width for _ in range(size if key in structure.joints else 3 * size - 3)]
        rows += sums
        for force in forces:
            if force.quantity:
                add(force, columns[force.quantity], 1)
                unknown.add(force.load)
            elif force.load is not None:
                add(force, first := len(names) + 3 * force.load, value_of(force.size))
                for offset, axis in enumerate("xy" if _is_inclined(force) else "", 1):
                    add(force._replace(line=geometry.axis(axis)), first + offset, 1)
    matrix, loads = np.split(np.array(rows), [len(names)], axis=1)
    if determinate:
        solved = np.linalg.solve(matrix, -loads)
    else:
        solved = np.linalg.lstsq(matrix, -loads, rcond=1e-11)[0]
    largest = np.abs(loads).max(axis=0)
    held = (np.abs(matrix @ solved + loads).max(axis=0) <= _HELD * largest) & (largest > 0)
    shares = [
        (name, i, s) for i, each in enumerate(parts.shares.values()) for name, s in each.items()
    ]
    cases = [
        {name: values[index] * share for name, index, share in shares} if holds else {}
        for values, holds in zip(solved.T.tolist(), held, strict=True)
    ]
    return [
        LoadShare(load, whole, per_axis if all(per_axis) else ())
        for index, load in enumerate(structure.loads)
        for whole, *per_axis in [cases[3 * index : 3 * index + 3]]
        if whole and index not in unknown
    ]


def _is_inclined(force: Force) -> bool:
    return len(force.line.unit) == 2 and all(force.line.unit)
