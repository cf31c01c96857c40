"""The answer boxes for some of a structure's quantities, each with its exact key."""

import math
from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, S

from ...common.rounding import to_figures
from ...statics.exact.numbers import precise
from ...statics.names import split_name
from ...statics.solution import Solution
from ...statics.structure import Couple, PointLoad, Structure
from ..problem import NumberKind, NumberPart
from .measures import plain, split_symbols


def quantity_parts(
    asked: Sequence[str], structure: Structure, solution: Solution
) -> list[NumberPart]:
    parts = [_part(name, structure, solution) for name in asked]
    symbols = {solution.quantities[p.quantity].unit: p.symbol for p in parts if p.symbol}
    # A box with a unit among boxes in terms of P would give a zero away.
    return [
        replace(part, unit="", symbol=symbols[part.unit])
        if part.precise == "0" and part.unit in symbols
        else part
        for part in parts
    ]


def _part(name: str, structure: Structure, solution: Solution) -> NumberPart:
    quantity = solution.quantities[name]
    number, symbol = split_symbols(quantity.exact, name)
    kind: NumberKind
    if quantity.kind == "unknown":
        kind, angle = _as_drawn(name, structure)
    elif quantity.kind in ("member", "moment"):
        kind, angle = "member" if quantity.kind == "member" else "moment", None
    else:
        kind, angle = "component", _direction(name, structure)
    unit = "" if symbol else quantity.unit
    return NumberPart(name, kind, unit, exact_text(quantity.exact), precise(number), symbol, angle)


def exact_text(exact: Expr) -> str:
    """Return what `str` does. Most keys are multiples of a root, for which `str` is slow.

    >>> exact_text(-3 * S(5) ** S.Half / 2)
    '-3*sqrt(5)/2'
    """
    number, root = exact.args if exact.is_Mul and len(exact.args) == 2 else (exact, None)
    is_root = root is not None and root.is_Pow and root.exp is S.Half and root.base.is_Integer
    if not number.is_Rational or not (root is None or is_root):
        return str(exact)
    top = str(number.p) if root is None else f"{number.p}*sqrt({root.base.p})"
    top = top.replace("1*", "", 1) if abs(number.p) == 1 else top
    return top if number.q == 1 else f"{top}/{number.q}"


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


def _as_drawn(name: str, structure: Structure) -> tuple[NumberKind, float | None]:
    """Return how an unknown load is marked. One that acts both ways has only a size."""
    unknown = next(symbol for symbol in structure.unknowns if symbol.name == name)
    senses = set[tuple[NumberKind, float | None]]()
    for load in structure.loads if structure.dimension == 2 else ():
        if isinstance(load, Couple) and load.moment[0].has(unknown):
            senses.add(("moment" if plain(load.moment[0].diff(unknown)) > 0 else "size", None))
        elif isinstance(load, PointLoad) and any(part.has(unknown) for part in load.force):
            senses.add(("size", _angle([part.diff(unknown) for part in load.force])))
    return senses.pop() if len(senses) == 1 else ("size", None)


def _angle(vector: Sequence[Expr]) -> float:
    return to_figures(math.degrees(math.atan2(plain(vector[1]), plain(vector[0]))) % 360, 10)
