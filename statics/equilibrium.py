"""The equilibrium equations of every pin and body, as one sparse exact matrix.

A member's unknown is its force per length, so its column holds only differences of coordinates.
The matrix is then rational for rational geometry, and each square root enters once, at the end.
"""

import math
from dataclasses import dataclass
from typing import Any

from sympy import S

from .exact.elimination import Coefficients
from .exact.number_systems import NumberSystem, number_system
from .exact.time_limit import TimeLimit
from .forces import Action, Unknown, all_forces, body_key, moment_axes
from .structure import Structure, Vector
from .vectors import Components, difference


@dataclass(frozen=True)
class Equilibrium:
    """Rows are each pin's sums of forces, then each body's sums of forces and of moments.

    Columns are the `unknowns`; the loads are the known terms.
    """

    rows: list[Coefficients]
    # The sums for the whole structure add nothing to the rank. But with the reactions found first,
    # as by hand, no unknown is carried along the structure, and expressions stay small.
    whole: list[Coefficients]
    unknowns: list[Unknown]
    spans: dict[str | None, Components]  # of the members, from one end to the other
    numbers: NumberSystem
    time_limit: TimeLimit


def assemble(structure: Structure) -> Equilibrium:
    time_limit = TimeLimit(structure.source)
    unknowns, actions = all_forces(structure)
    vectors = [(action, _vector(action)) for action in actions if action.direction]
    in_matrix = [number for point in structure.joints.values() for number in point]
    in_matrix += [number for action, vector in vectors if action.quantity for number in vector]
    known = [number for action, vector in vectors if not action.quantity for number in vector]
    numbers = number_system(in_matrix, known, time_limit)
    convert, size = numbers.convert, structure.dimension
    points = {name: tuple(map(convert, point)) for name, point in structure.joints.items()}
    origins = {body_key(body.name): points[body.joints[0]] for body in structure.bodies}
    heights = dict.fromkeys(points, size) | dict.fromkeys(
        origins, size + len(moment_axes(structure))
    )
    rows: dict[str, list[Coefficients]] = {on: [{} for _ in range(n)] for on, n in heights.items()}
    columns: dict[str | None, int] = {unknown.name: i for i, unknown in enumerate(unknowns)}

    spans = {}
    for on, _, direction, quantity, source, *_ in actions:
        if direction is None and source:
            spans[quantity] = difference(points[source], points[on])
            for row, component in zip(rows[on], spans[quantity], strict=True):
                if component:
                    row[columns[quantity]] = component
    whole: list[Coefficients] = [{} for _ in range(size + len(moment_axes(structure)))]
    base = points[structure.supports[0].joint if structure.supports else next(iter(points))]
    for action, vector in vectors:
        point = tuple(map(convert, action.point)) or points[action.at]
        for axis, component in enumerate(vector):
            if not component:
                continue
            if action.quantity:
                terms = {columns[action.quantity]: convert(component)}
            else:
                terms = numbers.known(component)
            for sums, origin in ((rows[action.on], origins.get(action.on)), (whole, base)):
                arms = (
                    _arms(difference(point, origin), axis) if origin and not action.couple else []
                )
                for column, value in terms.items():
                    _add(sums[axis + size * action.couple], column, value)
                    for turn, arm in arms:
                        _add(sums[size + turn], column, value * arm)
    flat = [row for sums in rows.values() for row in sums]
    return Equilibrium(flat, whole, unknowns, spans, numbers, time_limit)


def _vector(action: Action) -> Vector:
    """Return what acts when the action's quantity, if it has one, is 1."""
    assert action.direction
    size = math.prod(action.factors, start=action.size)
    if size is S.One:
        return action.direction.vector
    return tuple(
        [size if share is S.One else share and share * size for share in action.direction.vector]
    )


def _arms(offset: Components, axis: int) -> list[tuple[int, Any]]:
    """Return the moments of a unit force along `axis`: which component, and its size."""
    if len(offset) == 2:
        return [(0, offset[0] if axis else -offset[1])]
    after, before = (axis + 1) % 3, (axis + 2) % 3
    return [(after, offset[before]), (before, -offset[after])]


def _add(row: Coefficients, column: int, value: Any) -> None:
    total = row.pop(column) + value if column in row else value
    if total:
        row[column] = total
