"""sympy's expressions as mathematics to print, and a structure's solved quantities with units."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import sympy
from sympy import Add, Expr, Float, Mul, S

from ...common.translation import tr
from ...common.units import printed_unit
from ...statics.exact.numbers import approximate
from ...statics.free_bodies.equations import Number
from ...statics.names import sense_letter, split_name
from ...statics.solution import Solution
from ...statics.structure import Couple, PointLoad, Structure
from ..document.maths import (
    EQUALS,
    MINUS,
    PLUS,
    Atom,
    Atoms,
    Brackets,
    Maths,
    Power,
    Ratio,
    Root,
    Symbol,
    Word,
)
from ..document.model import Strong, Text
from ..drawing.lettering import GREEK
from .parts import figure, symbol

_ARROWS = {"x": "→←", "y": "↑↓", "m": "↺↻"}  # when positive, and when negative


def rounded_row(number: Number) -> Atoms:
    """Return `number` to four figures. Each product of symbols gets one coefficient: 2.532 L."""
    if isinstance(number, float | int):
        return (figure(number),)
    if not number.free_symbols:
        return (figure(approximate(number)),)
    coefficients: dict[Expr, Expr] = {}
    if number.has(Add) and number.is_polynomial(*number.free_symbols):
        number = sympy.expand_mul(number)
    for term in Add.make_args(number):
        coefficient, rest = term.as_independent(*number.free_symbols, as_Add=False)
        coefficients[rest] = coefficients.get(rest, S.Zero) + coefficient
    terms = (Float(_size(value)) * rest for rest, value in coefficients.items())
    return exact_row(Add(*terms))


def _size(number: Expr) -> float:
    return float(number) if number.has(Float) else approximate(number)


def exact_row(expr: Expr) -> Atoms:
    """Return `expr` with its angles in degrees, and a positive term first where it has one."""
    terms = expr.as_ordered_terms() if expr.is_Add and expr.free_symbols else Add.make_args(expr)
    signed = ((_is_negated(term), term) for term in sorted(terms, key=_is_negated))
    return added((-1 if negated else 1, _product(term, negated)) for negated, term in signed)


def added(terms: Iterable[tuple[int, Atoms]]) -> Atoms:
    row: list[Atom] = []
    for sign, term in terms:
        if row or sign < 0:
            row.append((PLUS if sign > 0 else MINUS) if row else "−")
        row += term
    return tuple(row) or ("0",)


def _is_negated(term: Expr) -> bool:
    # Asking sympy for is_negative would start its slow deductions.
    number = term.as_coeff_Mul()[0]
    return bool((number.p if number.is_Rational else float(number)) < 0)


def _product(term: Expr, negated: bool) -> Atoms:
    number, rest = term.as_coeff_Mul()
    number = -number if negated else number
    top, bottom = (str(number.p), str(number.q)) if number.is_Rational else (figure(number), "1")
    factors = [] if rest is S.One else sorted(Mul.make_args(rest), key=_place)
    below = [f for f in factors if f.is_Pow and _is_negated(f.exp)]
    upper = _factors(top, [(f.as_base_exp()) for f in factors if f not in below])
    if bottom == "1" and not below:
        return (
            upper if top != "1" or len(factors) != 1 else _factors("1", [rest.as_base_exp()], True)
        )
    return (Ratio(upper, _factors(bottom, [(f.base, -f.exp) for f in below])),)


def _place(factor: Expr) -> tuple[int, str]:
    """Numbers first, then symbols, then brackets; a function last, where its argument is clear."""
    base = factor.as_base_exp()[0]
    rank = 3 if base.is_Function else 2 if base.is_Add else 1 if base.is_Symbol else 0
    return rank, base.name if base.is_Symbol else ""


def _factors(number: str, powers: list[tuple[Expr, Expr]], bracketed: bool = False) -> Atoms:
    if number == "1" and len(powers) == 1 and powers[0][1] is S.One and not bracketed:
        return exact_row(powers[0][0]) if powers[0][0].is_Add else _power(*powers[0])
    atoms = [atom for base, exponent in powers for atom in _power(base, exponent)]
    return tuple(atoms) if number == "1" and atoms else (number, *atoms)


def _power(base: Expr, exponent: Expr) -> Atoms:
    if exponent == S.Half or exponent == 0.5:
        return (Root(exact_row(base)),)
    row = _factor(base)
    if exponent is S.One:
        return row
    raised = (str(exponent),) if exponent.is_Rational else exact_row(exponent)
    return (Power(row if len(row) == 1 else (Brackets(row),), raised),)


def _factor(base: Expr) -> Atoms:
    if base.is_Symbol:
        return (Symbol(GREEK.get(base.name, base.name)),)
    if base is sympy.pi:
        return ("π",)
    if isinstance(base, sympy.sin | sympy.cos | sympy.tan):
        degrees = base.args[0] * 180 / sympy.pi
        angle = (
            rounded_row(degrees)
            if degrees.is_Rational and 10 % degrees.q == 0
            else exact_row(degrees)
        )
        angle = angle if len(angle) == 1 else (Brackets(angle),)
        return (Word(type(base).__name__), *angle, *(() if degrees.free_symbols else ("°",)))
    if isinstance(base, sympy.Abs):
        return ("|", *exact_row(base.args[0]), "|")
    if base.is_Function:
        return (Word(type(base).__name__), Brackets(exact_row(base.args[0])))
    if base.is_Add or base.is_Mul or base.is_Pow or (base.is_Number and not base.is_Integer):
        return (Brackets(exact_row(base)),)
    return (str(base),)


@dataclass(frozen=True)
class SolvedValues:
    structure: Structure
    solution: Solution

    def symbol(self, name: str) -> Symbol:
        return symbol(name, self._own_names)

    def unit(self, value: Number, unit: str) -> str:
        """A multiple of a load such as P has no unit of its own, but one of a mass does."""
        brought = not isinstance(value, float) and value.free_symbols & self._load_symbols
        return "" if brought or not value else printed_unit(unit)

    def amount(self, value: Number, unit: str) -> Text:
        """Return `value`, signed and rounded, with its unit."""
        if isinstance(value, float):
            return f"{figure(value)} {self.unit(value, unit)}".rstrip()
        return (Maths(self._row(value, unit)),)

    def result(self, name: str, value: Number) -> Text:
        """Return a line such as F_AB = −34.64 kN = 34.64 kN (C), its end in bold."""
        quantity = self.solution.quantities[name]
        start: Atoms = (self.symbol(name), EQUALS)
        member = f"({sense_letter(1)})", f"({sense_letter(-1)})"
        if not isinstance(value, float):
            sense = {"T": f" {member[0]}", "C": f" {member[1]}"}.get(quantity.sense or "", "")
            return Maths((*start, *self._row(value, quantity.unit))), Strong(sense)
        if quantity.kind == "member":
            senses: str | tuple[str, str] = member
        else:
            senses = _ARROWS.get(split_name(name).component, "") * (self.structure.dimension == 2)
        if not (value and senses):
            return Maths(start), Strong(f"{self.amount(value, quantity.unit)}")
        if value < 0:
            start = (*start, *self._row(value, quantity.unit), EQUALS)
        end = Strong(f"{self.amount(abs(value), quantity.unit)} {senses[value < 0]}")
        # On the other body's diagram the same force points the other way.
        body = split_name(name).body
        return (
            (Maths(start), end, " " + tr("on {body}", body=body)) if body else (Maths(start), end)
        )

    def _row(self, value: Number, unit: str) -> Atoms:
        shown = self.unit(value, unit)
        return (*rounded_row(value), Word(shown)) if shown else rounded_row(value)

    @cached_property
    def _own_names(self) -> frozenset[str]:
        return frozenset(unknown.name for unknown in self.structure.unknowns)

    @cached_property
    def _load_symbols(self) -> frozenset[object]:
        sizes: list[Expr] = []
        for load in self.structure.loads:
            if isinstance(load, PointLoad):
                sizes += load.force if load.mass is None else ()
            else:
                sizes += load.moment if isinstance(load, Couple) else sum(load.intensities, ())
        return frozenset(symbol for size in sizes for symbol in size.free_symbols)
