"""sympy's expressions as mathematics to print: exactly, or with their numbers rounded."""

import sympy
from sympy import Add, Expr, Float, Mul, S

from ...statics.exact.numbers import approximate
from ...statics.free_bodies.equations import Number
from ..document.maths import MINUS, PLUS, Atom, Atoms, Brackets, Power, Ratio, Root, Symbol, Word
from ..drawing.notation import GREEK
from .quantities import figure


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
    row: list[Atom] = []
    for term in sorted(terms, key=_is_negated):
        negated = _is_negated(term)
        if row or negated:
            row.append((MINUS if negated else PLUS) if row else "−")
        row += _product(term, negated)
    return tuple(row)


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
