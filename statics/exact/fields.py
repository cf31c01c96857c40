"""Exact arithmetic for geometry that is not rational.

Each root, sine, cosine and symbol becomes a variable, and a number is a ratio of polynomials in
them. The variables may be related in ways that the polynomials do not know (cos 20° is
cos 40° + cos 80°), so whether a number is zero is decided by its value, never by its form.
"""

import math
from collections.abc import Iterable
from typing import Any

import sympy
from flint import acb, fmpq, fmpq_mpoly_ctx, fmpz
from sympy import Add, Expr, Mul, Rational, S

from .numbers import approximate, ball, settle
from .time_limit import TimeLimit

Polynomial = Any  # flint's fmpq_mpoly
MAX_SURDS = 5  # clearing roots from a denominator doubles its length for each one
MAX_FACTORED_BITS = 80


class Field:
    """The smallest field of this kind that holds `numbers`."""

    def __init__(self, numbers: Iterable[Expr], time_limit: TimeLimit) -> None:
        self.time_limit = time_limit
        found = {atom for number in set(numbers) for atom in _atoms(number)}
        self.atoms: list[Expr] = sorted(found, key=sympy.default_sort_key)
        self.ring = fmpq_mpoly_ctx.get(("x", max(len(self.atoms), 1)), "lex")
        self.one = self.ring.constant(1)
        self.variables = dict(zip(self.atoms, self.ring.gens(), strict=False))
        self.surds = {i: atom.base.p for i, atom in enumerate(self.atoms) if _is_surd(atom)}
        self.squares = [self.ring.gen(i) ** 2 - prime for i, prime in self.surds.items()]
        # With roots of primes alone, a reduced polynomial over 1 is the one form of each number.
        self.is_number_field = len(self.surds) == len(self.atoms) <= MAX_SURDS

    def convert(self, expr: Expr) -> "Element":
        if expr.is_Rational:
            return Element(self, self.ring.constant(fmpq(expr.p, expr.q)), self.one)
        if expr in self.variables:
            return Element(self, self.variables[expr], self.one)
        if expr.is_Add:
            return sum(map(self.convert, expr.args), self.convert(S.Zero))
        product = self.convert(S.One)
        for base, power in _factors(expr):
            factor = self.convert(base)
            for _ in range(abs(power)):
                product = product * factor if power > 0 else product / factor
        return product

    def ratio(self, top: Polynomial, bottom: Polynomial) -> "Element":
        if self.is_number_field:
            self.time_limit.tick()
            return Element(self, *self._rationalised(top, bottom))
        self.time_limit.check(len(top) + len(bottom))
        return Element(self, *_cancelled(top, bottom))

    def vanishes(self, polynomial: Polynomial) -> bool:
        if self.is_number_field or len(polynomial) < 2:
            return bool(polynomial.is_zero())
        terms = list(polynomial.terms())

        def value(precision: int) -> acb:
            balls = [ball(atom, precision) for atom in self.atoms]
            return sum(
                math.prod((b**n for b, n in zip(balls, powers, strict=True) if n), start=acb(c))
                for powers, c in terms
            )

        return settle(value) is None

    def expression(self, number: "Element") -> Expr:
        """Return `number` in sympy: a sum of surds, or else a product of factors."""
        if self.is_number_field:
            return self._sum(number.top)
        constant, factors = self._factorised(number)
        return Mul(constant, *[base**power for base, power in factors])

    def root(self, square: "Element") -> Expr:
        """Return the square root of a length squared, with perfect squares taken out."""
        if self.is_number_field:
            radicand = self._sum(square.top)
            root = sympy.sqrt(radicand)
            return sympy.sqrtdenest(root) if len(radicand.args) == 2 and radicand.is_Add else root
        constant, factors = self._factorised(square)
        outside = [_size(base) ** int(power / 2) for base, power in factors]
        inside = [base ** (1 if power > 0 else -1) for base, power in factors if power % 2]
        return Mul(*outside, sympy.sqrt(Mul(constant, *inside)))

    def _factorised(self, number: "Element") -> tuple[Expr, list[tuple[Expr, int]]]:
        top, bottom = self._tidied(number.top), self._tidied(number.bottom)
        top, bottom = _cancelled(top, bottom)
        used = {i for i, degree in enumerate(bottom.degrees()) if degree > 0}
        if len(bottom) == 1 or (used <= self.surds.keys() and len(used) <= MAX_SURDS):
            top, bottom = self._rationalised(top, bottom)
        constant, factors = fmpq(1), []
        for polynomial, sign in ((top, 1), (bottom, -1)):
            self.time_limit.check(len(polynomial))
            content, parts = polynomial.factor()
            constant *= content**sign
            factors += [(self._sum(part), sign * int(power)) for part, power in parts]
        return Rational(int(constant.p), int(constant.q)), factors

    def _tidied(self, polynomial: Polynomial) -> Polynomial:
        """Use sin² + cos² = 1 and the squares of roots, wherever that makes it shorter."""
        polynomial = self._reduced(polynomial)
        for atom, variable in self.variables.items():
            if isinstance(atom, sympy.sin):
                partner = self.variables.get(sympy.cos(atom.args[0], evaluate=False))
                if partner is not None:
                    polynomial = min(
                        polynomial,
                        self._with_square(polynomial, variable, 1 - partner**2),
                        self._with_square(polynomial, partner, 1 - variable**2),
                        key=lambda form: (len(form), form.total_degree()),
                    )
        return polynomial

    def _with_square(self, whole: Polynomial, variable: Polynomial, square: Polynomial) -> Any:
        quotient, rest = divmod(whole, variable**2)
        if quotient.is_zero():
            return rest
        return rest + square * self._with_square(quotient, variable, square)

    def _reduced(self, polynomial: Polynomial) -> Polynomial:
        for square in self.squares:
            polynomial %= square
        return polynomial

    def _rationalised(self, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
        if bottom.is_one():
            return self._reduced(top), bottom
        for index in self.surds:
            bottom = self._reduced(bottom)
            if bottom.degrees()[index] > 0:
                conjugate = 2 * (bottom % self.ring.gen(index)) - bottom
                top, bottom = self._reduced(top * conjugate), bottom * conjugate
        return _cancelled(self._reduced(top), self._reduced(bottom))

    def _sum(self, polynomial: Polynomial) -> Expr:
        terms = []
        for powers, c in polynomial.terms():
            self.time_limit.tick()
            factors = [atom ** int(n) for atom, n in zip(self.atoms, powers, strict=False) if n]
            terms.append(Mul(Rational(int(c.p), int(c.q)), *factors))
        return Add(*terms)


class Element:
    """A number of a `Field`. It is false only if its value is zero."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: Polynomial, bottom: Polynomial) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def __bool__(self) -> bool:
        return not self.field.vanishes(self.top)

    def __neg__(self) -> "Element":
        return Element(self.field, -self.top, self.bottom)

    def __add__(self, other: "Element") -> "Element":
        if self.bottom == other.bottom:
            return self.field.ratio(self.top + other.top, self.bottom)
        top = self._times(self.top, other.bottom) + self._times(other.top, self.bottom)
        return self.field.ratio(top, self._times(self.bottom, other.bottom))

    def __sub__(self, other: "Element") -> "Element":
        return self + -other

    def __mul__(self, other: "Element") -> "Element":
        top, bottom = self._times(self.top, other.top), self._times(self.bottom, other.bottom)
        return self.field.ratio(top, bottom)

    def __truediv__(self, other: "Element") -> "Element":
        return self * Element(self.field, other.bottom, other.top)

    def __pow__(self, power: int) -> "Element":
        """Return the inverse, which is the only power that elimination takes."""
        assert power == -1
        return self.field.ratio(self.bottom, self.top)

    def _times(self, a: Polynomial, b: Polynomial) -> Polynomial:
        # One product inside flint cannot be interrupted, so a huge one is refused beforehand.
        if len(a) > 30:
            self.field.time_limit.check(len(a) * len(b) // 100)
        return a * b


def _cancelled(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    if not bottom.is_constant():
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
    leading = bottom.leading_coefficient()
    return top / leading, bottom / leading


def _is_surd(expr: Expr) -> bool:
    """Tell whether `expr` is the square root of an integer that is small enough to factorise."""
    return bool(
        expr.is_Pow
        and expr.exp is S.Half
        and expr.base.is_Integer
        and expr.base.p.bit_length() <= MAX_FACTORED_BITS
    )


def _factors(expr: Expr) -> list[tuple[Expr, int]]:
    """Return `expr` as a product of whole powers. An atom is its own only factor."""
    if expr.is_Mul:
        return [(factor, 1) for factor in expr.args]
    if _is_surd(expr):
        return [(sympy.sqrt(int(prime)), int(n)) for prime, n in fmpz(expr.base.p).factor()]
    if expr.is_Pow:
        return [(expr.base ** Rational(1, expr.exp.q), expr.exp.p)]
    return [(expr, 1)]


def _atoms(expr: Expr) -> set[Expr]:
    if expr.is_Rational:
        return set()
    parts = expr.args if expr.is_Add else [base for base, _ in _factors(expr)]
    return {expr} if list(parts) == [expr] else set().union(*map(_atoms, parts))


def _size(expr: Expr) -> Expr:
    if expr.free_symbols:
        # A length of L cos θ shows that θ is acute: past 90° it would be another structure.
        is_acute = isinstance(expr, sympy.sin | sympy.cos) and (expr.args[0] * 180 / S.Pi).is_Symbol
        return expr if is_acute else sympy.Abs(expr)
    return expr if approximate(expr) > 0 else -expr
