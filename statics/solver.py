"""The equilibrium equations of every pin and body as one sparse exact matrix, and its solution.

A member's unknown is its force per length, so its column holds only differences of coordinates.
The matrix is then rational for rational geometry, and each square root enters once, at the end.
"""

import math
from dataclasses import dataclass
from typing import Any

from sympy import Expr, S, factor_terms

from ..common.translation import N_, tr
from .exact.elimination import Coefficients, eliminate
from .exact.number_systems import ZERO, Exact, FieldNumbers, NumberSystem, number_system
from .exact.numbers import approximate
from .exact.time_limit import TimeLimit
from .forces import Action, Unknown, all_forces, body_key, moment_axes
from .solution import Quantity, QuantityKind, Sense, Solution, Status
from .structure import Structure, Vector
from .vectors import Components, difference, dot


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
    for pull in actions:
        if pull.direction is None and pull.source and pull.quantity not in spans:
            span = spans[pull.quantity] = difference(points[pull.source], points[pull.on])
            for near, far, component in zip(rows[pull.on], rows[pull.source], span, strict=True):
                if component:
                    near[columns[pull.quantity]], far[columns[pull.quantity]] = (
                        component,
                        -component,
                    )
    whole: list[Coefficients] = [{} for _ in range(size + len(moment_axes(structure)))]
    base = points[structure.supports[0].joint if structure.supports else next(iter(points))]
    overall = [(whole, base)] if isinstance(numbers, FieldNumbers) else []  # fractions stay small
    for action, vector in vectors:
        point = tuple(map(convert, action.point)) or points[action.at]
        for axis, component in enumerate(vector):
            if component is S.Zero:
                continue
            if action.quantity:
                terms = {columns[action.quantity]: convert(component)}
            else:
                terms = numbers.known(component)
            for sums, origin in [(rows[action.on], origins.get(action.on)), *overall]:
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
    return tuple(
        [
            size if share is S.One else share if share is S.Zero else share * size
            for share in action.direction.vector
        ]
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


def solve(structure: Structure) -> Solution:
    """Return every quantity that equilibrium fixes, and the status that the rank gives."""
    system = assemble(structure)
    numbers, force = system.numbers, structure.units.force
    equations, unknowns = len(system.rows), len(system.unknowns)
    reduction = eliminate(system.whole + system.rows, system.time_limit)
    holds_loads = all(numbers.result(row, S.One) == ZERO for row in reduction.conditions)
    fixed = {column: form for column, form in reduction.solved.items() if not form or max(form) < 0}
    quantities = {}
    if holds_loads:
        for column, (shown, kind, unit, shares) in enumerate(system.unknowns):
            form, span = fixed.get(column), system.spans.get(shown)
            if form and span:  # the column of a member is its force per length
                shares = {shown: numbers.root(dot(span, span))}
            for name, share in shares.items():
                if form is not None or share is S.Zero:
                    number = numbers.result(form, share) if form and share is not S.Zero else ZERO
                    quantities[name] = _quantity(number, unit, kind)
        for support in structure.supports:
            for axis in structure.axes:
                if support.direction is None and axis not in support.restrains:
                    quantities[f"{support.joint}.{axis}"] = _quantity(ZERO, force, "reaction")
    rank = reduction.rank
    status: Status = "indeterminate" if rank < unknowns else "determinate"
    return Solution(
        status="unstable" if rank < equations else status,
        quantities=quantities,
        equations=equations,
        unknowns=unknowns,
        rank=rank,
        holds_loads=holds_loads,
        warnings=_slack_cables(structure, quantities),
        self_balanced=holds_loads and bool(structure.loads) and not structure.supports,
    )


def sample_value(quantity: Quantity) -> float:
    """Return a quantity's value, with any symbols at their sample values."""
    return approximate(quantity.exact) if quantity.value is None else quantity.value


def sign_of(exact: Expr) -> int | None:
    """Return -1, 0 or 1 for a solved quantity, or None if that depends on the symbols."""
    product = factor_terms(exact) if exact.is_Add else exact  # √3 P − P is (√3 − 1) P
    number, rest = product.as_independent(*exact.free_symbols, as_Add=False)
    value = approximate(number)
    sign = (value > 0) - (value < 0)
    return sign if rest.is_positive or not sign else -sign if rest.is_negative else None


def _quantity(number: Exact, unit: str, kind: QuantityKind) -> Quantity:
    exact, value = number
    sense: Sense | None = None
    if kind == "member" and (sign := sign_of(exact) if value is None else value) is not None:
        sense = "T" if sign > 0 else "C" if sign < 0 else "0"
    return Quantity(exact, value, unit, sense, kind)


def _slack_cables(structure: Structure, quantities: dict[str, Quantity]) -> tuple[str, ...]:
    named = N_(
        "The cable {name} would have to push, so it goes slack and these forces cannot arise."
    )
    at = N_(
        "The cable at {name} would have to push, so it goes slack and these forces cannot arise."
    )
    tensions = {m.name: (named, m.name) for m in structure.members if m.cable}
    # A tension may be one of the unknowns.
    tensions |= {getattr(c.tension, "name", c.name): (named, c.name) for c in structure.cables}
    tensions |= {f"{s.joint}.r": (at, s.joint) for s in structure.supports if s.kind == "cable"}
    return tuple(
        tr(warning, name=name)
        for tension, (warning, name) in tensions.items()
        if tension in quantities and sign_of(quantities[tension].exact) == -1
    )
