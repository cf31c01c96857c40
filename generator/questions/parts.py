"""The answer boxes of a problem, each with its exact key."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy
from sympy import Expr, Rational, S

from ...problem_bank.parameters import Rejected
from ...statics.exact.numbers import approximate, at_one, precise
from ...statics.names import split_name
from ...statics.solution import Solution
from ...statics.structure import Couple, PointLoad, Structure
from ..problem import Part, PartKind
from .measures import plain, to_figures

STATUSES = ("determinate", "indeterminate", "unstable")


@dataclass(frozen=True)
class MemberLimit:
    member: str
    per_load: float  # its force as a signed multiple of the load
    allowed: float  # the limit for its sense
    load: float  # the load at which it reaches that limit


def quantity_parts(asked: Sequence[str], structure: Structure, solution: Solution) -> list[Part]:
    parts = [_part(name, structure, solution) for name in asked]
    symbols = {solution.quantities[p.quantity].unit: p.symbol for p in parts if p.symbol}
    # A box with a unit among boxes in terms of P would give a zero away.
    return [
        replace(part, unit="", symbol=symbols[part.unit])
        if part.precise == "0" and part.unit in symbols
        else part
        for part in parts
    ]


def _part(name: str, structure: Structure, solution: Solution) -> Part:
    quantity = solution.quantities[name]
    number, symbol = split_symbols(quantity.exact, name)
    kind: PartKind
    if quantity.kind == "unknown":
        kind, angle = _as_drawn(name, structure)
    elif quantity.kind in ("member", "moment"):
        kind, angle = "member" if quantity.kind == "member" else "moment", None
    else:
        kind, angle = "component", _direction(name, structure)
    unit = "" if symbol else quantity.unit
    return Part(name, kind, unit, exact_text(quantity.exact), precise(number), symbol, angle=angle)


def exact_text(exact: Expr) -> str:
    """Return what `str` does. Most keys are multiples of a root, for which `str` is slow.

    >>> exact_text(-3 * sympy.sqrt(5) / 2)
    '-3*sqrt(5)/2'
    """
    number, root = exact.args if exact.is_Mul and len(exact.args) == 2 else (exact, None)
    is_root = root is not None and root.is_Pow and root.exp is S.Half and root.base.is_Integer
    if not number.is_Rational or not (root is None or is_root):
        return str(exact)
    top = str(number.p) if root is None else f"{number.p}*sqrt({root.base.p})"
    top = top.replace("1*", "", 1) if abs(number.p) == 1 else top
    return top if number.q == 1 else f"{top}/{number.q}"


def split_symbols(exact: Expr, name: str) -> tuple[Expr, str]:
    """Return an answer as a number times a product of symbols, which may be empty."""
    symbols = sorted(exact.free_symbols, key=str)
    if not symbols:
        return exact, ""
    number = at_one(exact)
    unit = approximate(number)
    doubled = [plain(exact.xreplace({symbol: S(2)})) / unit if unit else 0 for symbol in symbols]
    if min(doubled) > 0:
        powers = [round(math.log2(ratio)) for ratio in doubled]
        product = sympy.Mul(*[symbol**n for symbol, n in zip(symbols, powers, strict=True)])
        if math.isclose(approximate(exact), unit * approximate(product), rel_tol=1e-12):
            return number, "" if product == 1 else str(product).replace("**", "^")
    raise Rejected(
        f"{name} depends on {', '.join(map(str, symbols))} in a way that cannot be marked: an "
        "answer must be a number times a product of symbols, such as 2.5 PL, so give angles as "
        "numbers, and write loads as multiples of one symbol and lengths of another"
    )


def _direction(name: str, structure: Structure) -> float | None:
    if structure.dimension == 3:
        return None
    joint, component, body = split_name(name)
    if component == "n":
        slot = next(slot for slot in structure.slots if (slot.pin, slot.on) == (joint, body))
        return (_angle(slot.direction.vector) + 90) % 360
    if component == "r":
        return next(
            _angle(support.direction.vector)
            for support in structure.supports
            if support.joint == joint and support.direction
        )
    return 0.0 if component == "x" else 90.0


def _as_drawn(name: str, structure: Structure) -> tuple[PartKind, float | None]:
    """Return how an unknown load is marked. One that acts both ways has only a size."""
    unknown = next(symbol for symbol in structure.unknowns if symbol.name == name)
    senses = set[tuple[PartKind, float | None]]()
    for load in structure.loads if structure.dimension == 2 else ():
        if isinstance(load, Couple) and load.moment[0].has(unknown):
            senses.add(("moment" if plain(load.moment[0].diff(unknown)) > 0 else "size", None))
        elif isinstance(load, PointLoad) and any(part.has(unknown) for part in load.force):
            senses.add(("size", _angle([part.diff(unknown) for part in load.force])))
    return senses.pop() if len(senses) == 1 else ("size", None)


def _angle(vector: Sequence[Expr]) -> float:
    return to_figures(math.degrees(math.atan2(plain(vector[1]), plain(vector[0]))) % 360, 10)


def zero_members(structure: Structure, solution: Solution) -> list[str]:
    fixed = [member.name for member in structure.members if member.name in solution.quantities]
    return [name for name in fixed if solution.quantities[name].sense == "0"]


def zero_force_part(structure: Structure, solution: Solution) -> Part:
    key = ", ".join(zero_members(structure, solution)) or "none"
    every_member = tuple(member.name for member in structure.members)
    return Part("zero_force", "members", "", key, choices=every_member)


def status_part(solution: Solution) -> Part:
    return Part("status", "choice", "", solution.status, choices=STATUSES)


def member_limits(
    structure: Structure, solution: Solution, limits: Sequence[float | Fraction]
) -> list[MemberLimit]:
    """Return each member that carries force, the one that reaches its limit first at the front."""
    found = []
    for member in structure.members:
        number, symbol = split_symbols(solution.quantities[member.name].exact, member.name)
        if per_load := approximate(number):
            if symbol != structure.symbols[0].name:
                raise Rejected(f"{member.name} is no multiple of the load {structure.symbols[0]}")
            allowed = float(limits[per_load < 0])
            found.append(MemberLimit(member.name, per_load, allowed, allowed / abs(per_load)))
    if not found:
        raise Rejected("no member carries any force")
    return sorted(found, key=lambda limit: to_figures(limit.load, 10))


def capacity_part(
    structure: Structure, solution: Solution, limits: tuple[Fraction, Fraction]
) -> Part:
    first = member_limits(structure, solution, limits)[0]
    allowed = limits[0] if first.per_load > 0 else -limits[1]
    load = Rational(allowed) / at_one(solution.quantities[first.member].exact)
    return Part("largest_load", "size", structure.units.force, str(load), precise(load))
