"""sympy's expressions as mathematics to print, and a structure's solved quantities with units."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import sympy
from sympy import Add, Expr, Float, Mul, S

from ...common.translation import tr
from ...common.units import printed_unit
from ...statics.exact.numbers import approximate
from ...statics.free_bodies.equations import Number
from ...statics.names import sense_letter, split_name
from ...statics.notation import Notation, notation
from ...statics.solution import Solution
from ...statics.solver import sign_of
from ...statics.structure import Couple, PointLoad, Structure
from ..document.maths import (
    EQUALS,
    MINUS,
    PLUS,
    Atom,
    Atoms,
    Brackets,
    Maths,
    Operator,
    Power,
    Ratio,
    Root,
    Symbol,
    Word,
)
from ..document.model import Strong, Text, inlines
from ..drawing.lettering import GREEK
from .parts import as_symbol, figure, on_body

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


def is_sum(row: Atoms) -> bool:
    return any(isinstance(atom, Operator) for atom in row)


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
    symbols: Mapping[str, Notation] = field(default_factory=dict)  # those of a worked solution

    def symbol(self, name: str) -> Symbol:
        usual = self.symbols.get(name) or notation(
            name, self._own_names, self.structure.cable_names
        )
        return as_symbol(usual)

    def named(self, name: str) -> Atoms:
        """Return its symbol, and for a pin's force the body that it acts on."""
        return self.symbol(name), *on_body(name)

    def prose(self, sentences: str) -> Text:
        """Set the name of each reaction and pin force in `sentences` as its symbol."""
        if not self._names:
            return sentences
        pieces = enumerate(self._names.split(sentences))
        parts = tuple(Maths((self.symbol(each),)) if i % 2 else each for i, each in pieces)
        return parts if len(parts) > 1 else sentences

    @cached_property
    def _names(self) -> re.Pattern[str] | None:
        names = {name for name in (*self.symbols, *self.solution.quantities) if "." in name}
        longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        return re.compile(rf"(?<!\w)({longest_first})(?!\w)") if names else None

    def unit(self, value: Number, unit: str) -> str:
        """A multiple of a load such as P has no unit of its own, but one of a mass does."""
        brought = not isinstance(value, float) and value.free_symbols & self._load_symbols
        return "" if brought or not value else printed_unit(unit)

    def amount(self, value: Number, unit: str) -> Text:
        """Return `value`, signed and rounded, with its unit."""
        if isinstance(value, float):
            return f"{figure(value)} {self.unit(value, unit)}".rstrip()
        return (Maths(self._row(value, unit)),)

    def result(self, name: str, value: Number, equals: Atoms = (), in_full: bool = False) -> Text:
        """Return a line such as F_AB = −34.64 kN = 34.64 kN (C), its end in bold.

        It may say what the quantity `equals` first, and name it `in_full`, with its body.
        """
        quantity, body = self.solution.quantities[name], split_name(name).body
        start: Atoms = (*(self.named(name) if in_full else [self.symbol(name)]), EQUALS)
        start = (*start, *equals, EQUALS) if equals else start
        sign = self.sign(name)
        if quantity.kind == "member":
            sense = self.sense(name)
        else:
            arrows = _ARROWS.get(split_name(name).component, "") * (self.structure.dimension == 2)
            sense = f" {arrows[sign < 0]}" if arrows and sign else ""
        if sense and sign < 0:
            start, value = (*start, *self._row(value, quantity.unit), EQUALS), -value
        # On the other body's diagram the same force points the other way.
        on = [" " + tr("on {body}", body=body)] if body and sense and not in_full else []
        if isinstance(value, float):
            return Maths(start), Strong(f"{self.amount(value, quantity.unit)}{sense}"), *on
        return Maths((*start, *self._row(value, quantity.unit))), Strong(sense), *on

    def value(self, name: str) -> Number:
        quantity = self.solution.quantities[name]
        return quantity.exact if quantity.value is None else quantity.value

    def answer(self, name: str) -> Text:
        """Return a member's size and sense, or any other quantity with its sign."""
        quantity, sense = self.solution.quantities[name], self.sense(name)
        value = self.value(name)
        amount = self.amount(value * self.sign(name) if sense else value, quantity.unit)
        return (*inlines(amount), sense) if sense else amount

    def sign(self, name: str) -> int:
        """Return 0 for a quantity that is zero, or whose sign depends on the symbols."""
        quantity = self.solution.quantities[name]
        value = sign_of(quantity.exact) if quantity.value is None else quantity.value
        return 0 if not value else 1 if value > 0 else -1

    def sense(self, name: str) -> str:
        """Return " (T)" or " (C)" for a member. A cable that pulls needs neither."""
        sense = self.solution.quantities[name].sense
        if sense not in ("T", "C") or (sense == "T" and name in self.structure.cable_names):
            return ""
        return f" ({sense_letter(1 if sense == 'T' else -1)})"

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
