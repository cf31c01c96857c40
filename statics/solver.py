"""The exact solution of any structure."""

from sympy import Expr, S, factor_terms

from ..common.translation import N_, tr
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
