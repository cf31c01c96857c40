"""The exact solution of any structure."""

from sympy import Expr, S

from .equilibrium import assemble
from .exact.elimination import eliminate
from .exact.number_systems import ZERO, Exact
from .exact.numbers import approximate
from .solution import Quantity, QuantityKind, Sense, Solution, Status
from .structure import Structure
from .vectors import dot


def solve(structure: Structure) -> Solution:
    """Return every quantity that equilibrium fixes, and the status that the rank gives."""
    system = assemble(structure)
    numbers, force = system.numbers, structure.units.force
    equations, unknowns = len(system.rows), len(system.spans) + len(system.unknowns)
    reduction = eliminate(system.rows, system.time_limit)
    holds_loads = all(numbers.result(row, S.One) == ZERO for row in reduction.conditions if row)
    fixed = {column: form for column, form in reduction.solved.items() if not form or max(form) < 0}
    quantities = {}
    if holds_loads:
        for column, (member, span) in enumerate(zip(structure.members, system.spans, strict=True)):
            if (form := fixed.get(column)) is not None:
                number = numbers.result(form, numbers.root(dot(span, span))) if form else ZERO
                quantities[member.name] = _quantity(number, force, "member")
        for column, unknown in enumerate(system.unknowns, len(system.spans)):
            for name, share in unknown.quantities.items():
                if column in fixed or not share:
                    number = numbers.result(fixed[column], share) if share else ZERO
                    quantities[name] = _quantity(number, unknown.unit, unknown.kind)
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
    )


def sample_value(quantity: Quantity) -> float:
    """Return a quantity's value, with any symbols at their sample values."""
    return approximate(quantity.exact) if quantity.value is None else quantity.value


def sign_of(exact: Expr) -> int | None:
    """Return -1, 0 or 1 for a solved quantity, or None if that depends on the symbols."""
    number, rest = exact.as_independent(*exact.free_symbols, as_Add=False)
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
    tensions = {m.name: f"The cable {m.name}" for m in structure.members if m.cable}
    for cable in structure.cables:
        pulled_by = getattr(cable.tension, "name", cable.name)  # a tension may be an unknown
        tensions[pulled_by] = f"The cable {cable.name}"
    for support in structure.supports:
        if support.kind == "cable":
            tensions[f"{support.joint}.r"] = f"The cable at {support.joint}"
    return tuple(
        f"{cable} would have to push, so it goes slack and these forces cannot arise."
        for name, cable in tensions.items()
        if name in quantities and sign_of(quantities[name].exact) == -1
    )
