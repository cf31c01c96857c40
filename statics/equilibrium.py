"""The equilibrium equations of every pin and body, as one sparse exact matrix.

A member's unknown is its force per length, so its column holds only differences of coordinates.
The matrix is then rational for rational geometry, and each square root enters once, at the end.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .exact.elimination import Row
from .exact.number_systems import Numbers, numbers_for
from .exact.time_limit import TimeLimit
from .forces import Action, Unknown, known_loads, moment_axes, unknown_forces
from .structure import Structure
from .vectors import Components, difference


@dataclass(frozen=True)
class Equilibrium:
    """Rows are each pin's sums of forces, then each body's sums of forces and of moments.

    Columns are the members, then `unknowns`; the loads are the known terms.
    """

    rows: list[Row]
    spans: list[Components]  # of the members, from start to end
    unknowns: list[Unknown]
    numbers: Numbers
    time_limit: TimeLimit


def assemble(structure: Structure) -> Equilibrium:
    time_limit = TimeLimit(structure.source)
    unknowns, loads = unknown_forces(structure), known_loads(structure)
    in_matrix = [number for point in structure.joints.values() for number in point]
    in_matrix += [n for u in unknowns for action in u.actions for n in action.force + action.couple]
    numbers = numbers_for(in_matrix, [n for a in loads for n in a.force + a.couple], time_limit)
    convert = numbers.convert
    points = {name: tuple(map(convert, point)) for name, point in structure.joints.items()}

    size = structure.dimension
    first_row = {name: size * index for index, name in enumerate(points)}
    body_size = size + len(moment_axes(structure))
    bodies = {
        body.name: (size * len(points) + body_size * index, points[body.joints[0]])
        for index, body in enumerate(structure.bodies)
    }
    rows: list[Row] = [{} for _ in range(size * len(points) + body_size * len(bodies))]

    def entries(action: Action) -> Iterator[tuple[int, Any, Any]]:
        """Yield the row, the component that acts in it, and its lever arm if it has one."""
        start, origin = (first_row[action.at], ()) if action.on is None else bodies[action.on]
        for axis, component in enumerate(action.force):
            if component:
                yield start + axis, component, None
                if origin:
                    for turn, arm in _arms(difference(points[action.at], origin), axis):
                        yield start + size + turn, component, arm
        for turn, component in enumerate(action.couple):
            if component:
                yield start + size + turn, component, None

    spans = []
    for column, member in enumerate(structure.members):
        spans.append(difference(points[member.end], points[member.start]))
        for axis, component in enumerate(spans[-1]):
            if component:
                rows[first_row[member.start] + axis][column] = component
                rows[first_row[member.end] + axis][column] = -component
    for column, unknown in enumerate(unknowns, len(spans)):
        for action in unknown.actions:
            for row, component, arm in entries(action):
                _add(rows[row], column, convert(component), arm)
    for action in loads:
        for row, component, arm in entries(action):
            for column, value in numbers.known(component).items():
                _add(rows[row], column, value, arm)
    return Equilibrium(rows, spans, unknowns, numbers, time_limit)


def _arms(offset: Components, axis: int) -> list[tuple[int, Any]]:
    """Return the moments of a unit force along `axis`: which component, and its size."""
    if len(offset) == 2:
        return [(0, offset[0] if axis else -offset[1])]
    after, before = (axis + 1) % 3, (axis + 2) % 3
    return [(after, offset[before]), (before, -offset[after])]


def _add(row: Row, column: int, value: Any, arm: Any) -> None:
    value = value if arm is None else value * arm
    total = row.pop(column) + value if column in row else value
    if total:
        row[column] = total
