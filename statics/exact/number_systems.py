"""The two ways to hold a structure's numbers while its equations are solved."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy
from flint import fmpz
from sympy import QQ, Add, Expr, Integer, Mul, Rational, S

from .elimination import Coefficients
from .fields import Field
from .numbers import approximate, is_zero
from .time_limit import TimeLimit

Exact = tuple[Expr, float | None]  # a number, and its value unless a symbol remains
ZERO: Exact = (S.Zero, 0.0)
_fraction = QQ.dtype  # flint's, wherever sympy finds it


class RationalNumbers:
    """A rational matrix. By linearity, each root or symbol in the loads is a known term."""

    def __init__(self) -> None:
        self.terms: list[Expr] = [S.One]

    @staticmethod
    def convert(number: Expr) -> Any:
        return _fraction(number.p, number.q)

    def known(self, load: Expr) -> Coefficients:
        """Return a load's component as a sum of known terms."""
        if load.is_Rational:
            return {-1: self.convert(load)}
        row = {}
        for term in Add.make_args(load):
            coefficient, rest = term.as_coeff_Mul()
            if rest not in self.terms:
                self.terms.append(rest)
            row[~self.terms.index(rest)] = self.convert(coefficient)
        return row

    def root(self, square: Any) -> Expr:
        return _square_root(int(square.numerator), int(square.denominator))

    def result(self, row: Coefficients, scale: Expr) -> Exact:
        """Return a sum of known terms times `scale`."""
        terms = []
        for column, coefficient in row.items():
            multiplier, factors, size = _product(self.terms[~column], scale)
            coefficient = coefficient * multiplier
            top, bottom = int(coefficient.numerator), int(coefficient.denominator)
            if not top:
                continue
            term = _times(top, bottom, factors)
            if len(row) == 1 and top.bit_length() + bottom.bit_length() < 500:
                return term, None if size is None else top / bottom * size
            terms.append(term)
        return _valued(Add(*terms))


class FieldNumbers:
    """Any geometry. There is one known term, and the loads are in the field too."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.convert = lru_cache(maxsize=None)(field.convert)
        self.root = field.root

    def known(self, load: Expr) -> Coefficients:
        return {-1: self.convert(load)}

    def result(self, row: Coefficients, scale: Expr) -> Exact:
        number = self.field.expression(row[-1])
        if self.field.is_number_field and _is_expanded(scale):
            terms = [a * b for a in Add.make_args(number) for b in Add.make_args(scale)]
            return _valued(Add(*terms))
        return _valued(number * scale)


NumberSystem = RationalNumbers | FieldNumbers


def number_system(matrix: Sequence[Expr], loads: Sequence[Expr], limit: TimeLimit) -> NumberSystem:
    """Choose the fastest arithmetic that holds all that goes into the matrix and the loads."""
    if all(number.is_Rational for number in matrix) and all(map(_is_expanded, loads)):
        return RationalNumbers()
    return FieldNumbers(Field([*matrix, *loads], limit))


def _valued(number: Expr) -> Exact:
    if is_zero(number):
        return ZERO
    return number, None if number.free_symbols else approximate(number)


def _is_expanded(number: Expr) -> bool:
    return number.is_Rational or not any(term.atoms(Add) for term in Add.make_args(number))


def _times(top: int, bottom: int, factors: tuple[Expr, ...]) -> Expr:
    """Return a fraction in lowest terms times factors that are in sympy's own order already.

    Letting sympy sort and check them again would be most of the cost of a solve.
    """
    number = Integer(top) if bottom == 1 else Rational.from_coprime_ints(top, bottom)
    return Mul._from_args(factors if top == bottom else (number, *factors), is_commutative=True)


@lru_cache(maxsize=4096)
def _square_root(top: int, bottom: int) -> Expr:
    """Return √(top/bottom) as sympy would, with flint to factorise it many times faster."""
    if (top * bottom).bit_length() > 60:
        return sympy.sqrt(Rational(top, bottom))
    factors = [(int(p), int(n)) for p, n in fmpz(top * bottom).factor()]
    outside = _fraction(math.prod(p ** (n // 2) for p, n in factors), bottom)
    inside = math.prod(p for p, n in factors if n % 2)
    surd = (sympy.Pow(inside, S.Half, evaluate=False),) if inside > 1 else ()
    return _times(int(outside.numerator), int(outside.denominator), surd)


@lru_cache(maxsize=4096)
def _product(term: Expr, scale: Expr) -> tuple[Any, tuple[Expr, ...], float | None]:
    """Split a product into its rational part, its other factors, and their value."""
    coefficient, rest = (scale if term is S.One else term * scale).as_coeff_Mul()
    factors = () if rest is S.One else Mul.make_args(rest)
    is_surd = rest.is_Pow and rest.exp is S.Half and rest.base.is_Integer
    size = math.sqrt(rest.base.p) if is_surd and rest.base.p < 2**53 else _valued(rest)[1]
    return _fraction(coefficient.p, coefficient.q), factors, size
