"""From users' arithmetic to sympy, and from sympy to floats and decimals.

Values come from interval arithmetic, where every result is a ball with a proven error bound.
"""

import hashlib
import math
import threading
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, partial

import flint
import sympy
from flint import acb, fmpq
from sympy import Expr, Rational, S

from ...common.arithmetic import MAX_EXPONENT, ExpressionError, Tree
from ...common.errors import suggest
from ...common.evaluation import MAX_BITS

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


PRECISE_FIGURES = 30


def is_zero(expr: Expr) -> bool:
    """Tell whether `expr` is zero, however it is disguised.

    >>> is_zero(cosine(S(20)) - cosine(S(40)) - cosine(S(80)))
    True
    """
    return not expr.p if expr.is_Rational else settle(partial(ball, expr)) is None


def approximate(expr: Expr) -> float:
    """Return `expr` as a float, with any symbols at their sample values."""
    return float(expr.p / expr.q) if expr.is_Rational else _approximate(expr)


@lru_cache(maxsize=4096)
def _approximate(expr: Expr) -> float:
    value = settle(partial(ball, expr), bits=64)
    return 0.0 if value is None else float(value.real.mid())


def at_one(expr: Expr) -> Expr:
    """Return `expr` with every symbol taken as 1, which leaves the 2.5 of 2.5 PL."""
    return expr.xreplace(dict.fromkeys(expr.free_symbols, S.One))


def precise(expr: Expr) -> str:
    """Return a number as text for `Fraction`: exact if it is rational, else to 30 figures."""
    if expr.is_Rational:
        return str(expr.p) if expr.q == 1 else f"{expr.p}/{expr.q}"
    value = settle(partial(ball, expr), bits=4 * PRECISE_FIGURES)
    return "0" if value is None else str(value.real.mid().str(PRECISE_FIGURES, radius=False))


@lru_cache(maxsize=1024)
def cosine(degrees: Expr) -> Expr:
    """Return the cosine: in surds at multiples of 15°, else with whole right angles taken out.

    >>> cosine(sympy.Symbol("theta") - 90)
    sin(pi*theta/180)
    """
    if degrees.is_Rational and degrees % 15 == 0:
        return sympy.cos(degrees * sympy.pi / 180)
    number, other = degrees.as_coeff_Add(rational=True)
    if (other or number).could_extract_minus_sign():
        number, other = -number, -other
    quadrant, rest = divmod(number + 45, 90)
    rest += other - 45
    function = sympy.sin if quadrant % 2 else sympy.cos
    sign = -1 if quadrant % 4 in (1, 2) else 1
    if not other and rest < 0:
        sign, rest = -sign if quadrant % 2 else sign, -rest
    # Left to itself, sympy turns the sine of 36° into nested roots that nobody would recognise.
    return sign * function(rest * sympy.pi / 180, evaluate=False)


def sine(degrees: Expr) -> Expr:
    return cosine(degrees - 90)


def to_exact(tree: Tree, symbols: Mapping[str, Expr]) -> Expr:
    """Return parsed arithmetic as a sympy expression, built node by node."""
    if _bits(tree) > MAX_BITS:
        raise ExpressionError("its numbers or powers are too large. Use smaller ones.")
    return _build(tree, symbols)


def _bits(tree: Tree) -> int:
    """Bound the size of a result before sympy starts to multiply it out."""
    if isinstance(tree, Fraction):
        return tree.numerator.bit_length() + tree.denominator.bit_length()
    if isinstance(tree, str):
        return 16
    sizes = [_bits(argument) for argument in tree.arguments]
    if tree.name != "^":
        return sum(sizes) + 1
    exponent = tree.arguments[1]
    return sizes[0] * (int(exponent) + 1 if isinstance(exponent, Fraction) else MAX_EXPONENT)


def _build(tree: Tree, symbols: Mapping[str, Expr]) -> Expr:
    if isinstance(tree, Fraction):
        return Rational(tree.numerator, tree.denominator)
    if isinstance(tree, str):
        if tree != "pi" and tree not in symbols:
            hint = suggest(tree, symbols) if symbols else ""
            raise ExpressionError(f"{tree!r} has no value here. List it under symbols. {hint}")
        return symbols.get(tree, sympy.pi)
    a, *rest = [_build(argument, symbols) for argument in tree.arguments]
    match tree.name, rest:
        case "-", []:
            return -a
        case "-", [b]:
            return a - b
        case "+", [b]:
            return a + b
        case "*", [b]:
            return a * b
        case "/", [b]:
            return a * _power(b, S.NegativeOne)
        case "^", [b]:
            return _power(a, b)
        case "sqrt", _:
            return _power(a, S.Half)
        case "tan", _:
            return sine(a) * _power(cosine(a), S.NegativeOne)
        case name, _:
            return sine(a) if name == "sin" else cosine(a)


def _power(base: Expr, exponent: Expr) -> Expr:
    if not exponent.is_Rational or max(abs(exponent), exponent.q) > MAX_EXPONENT:
        raise ExpressionError(f"an exponent must be a simple fraction, {MAX_EXPONENT} at most.")
    if is_zero(base):
        if exponent < 0:
            raise ExpressionError("it divides by zero. Check the divisor or the angle.")
        base = S.Zero
    if exponent.q > 1 and (base.is_negative if base.free_symbols else approximate(base) < 0):
        raise ExpressionError("it takes a root of a negative number. Check the signs.")
    return base**exponent
