"""Evaluating exact numbers in ball arithmetic, where every result carries a proven error bound."""

import hashlib
import math
import threading
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

import flint
import sympy
from flint import acb, fmpq
from sympy import Expr

# A ball that excludes zero proves that a number is not zero. One that still holds it at the last
# precision, some 6,000 digits, counts as zero: bounded input cannot reasonably come so close.
PRECISIONS = (160, 1000, 20_000)

_ANGLES = frozenset({"alpha", "beta", "gamma", "theta", "phi", "psi", *"αβγθφψ"})
_precision_lock = threading.RLock()  # flint's working precision is global


def sample(name: str) -> Fraction:
    """Return the value that stands for a symbol in figures and numerical tests.

    Its digits come from a hash, so that no expression vanishes there by chance. Its size is a guess
    at a plausible figure: a Greek letter is an angle, and a capital is longer than a small letter.
    """
    digest = hashlib.sha256(name.encode()).digest()
    low = 30 if name in _ANGLES else 3 if name[0].isupper() or name == "l" else Fraction(6, 5)
    return low * (1 + Fraction(int.from_bytes(digest[:12]), 3 * 2**96))


def settle(evaluate: Callable[[int], acb], bits: int = 1) -> acb | None:
    """Raise the precision until the ball is good to `bits`. Return None for zero."""
    with _precision_lock:
        for precision in PRECISIONS:
            with flint.ctx.workprec(precision):
                value = evaluate(precision)
            if value.is_zero():
                break
            if value.rel_accuracy_bits() >= bits and not value.contains(0):
                return value
    return None


@lru_cache(maxsize=4096)
def ball(expr: Expr, precision: int) -> acb:
    """Evaluate `expr` inside `settle`, whose working precision is `precision`."""
    if expr.is_Rational:
        return acb(fmpq(expr.p, expr.q))
    if expr.is_Float:  # only in the rounded numbers of a worked solution
        return acb(float(expr))
    if expr.is_Symbol:
        return acb(fmpq(*sample(expr.name).as_integer_ratio()))
    if expr is sympy.pi:
        return acb.pi()
    values = [ball(argument, precision) for argument in expr.args]
    if expr.is_Add:
        return sum(values)
    if expr.is_Mul:
        return math.prod(values)
    if expr.is_Pow:
        return (values[0] if expr.exp.q == 1 else values[0].root(expr.exp.q)) ** expr.exp.p
    if isinstance(expr, sympy.Abs):
        return acb(abs(values[0]))
    return getattr(values[0], type(expr).__name__)()  # sin, cos, tan and their kin
