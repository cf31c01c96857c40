"""The value of a parsed expression as a fraction, the same on every machine."""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from .arithmetic import MAX_EXPONENT, ExpressionError, Tree
from .errors import suggest

FIGURES = 50
MAX_BITS = 4000  # of a numerator or denominator, at any point in the working


def evaluate(tree: Tree, names: Mapping[str, Fraction] | None = None) -> Fraction:
    """Return the value: exact where the operations are rational, else good to about `FIGURES`.

    True is 1 and false is 0.

    >>> from .arithmetic import parse
    >>> evaluate(parse("sin(30) + sqrt(a/4)"), {"a": Fraction(1, 9)})
    Fraction(2, 3)
    """
    if isinstance(tree, Fraction):
        return tree
    names = names or {}
    if isinstance(tree, str):
        if tree in names:
            return names[tree]
        if tree == "pi":
            return _approximate("pi")
        raise ExpressionError(f"{tree!r} has no value here. {suggest(tree, names)}")
    first = evaluate(tree.arguments[0], names)
    # These stop early, so that one test can guard a division in the next.
    if tree.name == "if":
        return evaluate(tree.arguments[1 if first else 2], names)
    if tree.name in ("and", "or"):
        settled = bool(first) == (tree.name == "or")
        return Fraction(bool(first if settled else evaluate(tree.arguments[1], names)))
    rest = [evaluate(argument, names) for argument in tree.arguments[1:]]
    try:
        value = _OPERATIONS[tree.name](first, *rest)
    except ZeroDivisionError:
        raise ExpressionError("it divides by zero. Check the divisor or the angle.") from None
    return _bounded(value if isinstance(value, Fraction) else Fraction(value))


def _bounded(value: Fraction, power: int = 1) -> Fraction:
    if power * max(value.numerator.bit_length(), value.denominator.bit_length()) > MAX_BITS:
        raise ExpressionError("a number in it has too many digits. Use smaller numbers.")
    return value


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if abs(exponent) > MAX_EXPONENT or exponent.denominator > MAX_EXPONENT:
        raise ExpressionError(
            f"an exponent is past {MAX_EXPONENT}, or is no simple fraction. Use a simpler one."
        )
    if exponent.denominator > 1:
        if base < 0:
            raise ExpressionError("it takes a root of a negative number. Check the signs.")
        top, bottom = math.isqrt(base.numerator), math.isqrt(base.denominator)
        if exponent.denominator == 2 and Fraction(top, bottom) ** 2 == base:
            base = Fraction(top, bottom)
        else:
            base = _approximate("power", base, Fraction(1, exponent.denominator))
    return _bounded(base, abs(exponent.numerator)) ** exponent.numerator


@lru_cache(maxsize=4096)
def _approximate(function: str, *arguments: Fraction) -> Fraction:
    # The platform's libm may differ in the last bit, which could change a draw; mpmath does not.
    context = _context()
    numbers = [context.mpf(a.numerator) / a.denominator for a in arguments]
    value = context.pi if function == "pi" else getattr(context, function)(*numbers)
    return Fraction(context.nstr(+value, FIGURES))


@lru_cache(maxsize=1)
def _context() -> Any:
    import mpmath

    context = mpmath.mp.clone()
    context.dps = FIGURES + 10
    return context


def _sin(degrees: Fraction) -> Fraction:
    return _approximate("sinpi", degrees % 360 / 180)


def _angle(function: str, ratio: Fraction) -> Fraction:
    if function != "atan" and abs(ratio) > 1:
        raise ExpressionError(f"it takes {function} of a number beyond 1. Check the ratio.")
    return round(_approximate(function, ratio) * 180 / _approximate("pi"), FIGURES - 5)


def _logarithm(function: str, number: Fraction) -> Fraction:
    if number <= 0:
        raise ExpressionError("it takes the logarithm of a number that is not above 0. Check it.")
    return _approximate(function, number)


def _exp(exponent: Fraction) -> Fraction:
    if abs(exponent) > MAX_EXPONENT:
        raise ExpressionError(f"an exponent is past {MAX_EXPONENT}. Use a smaller one.")
    return _approximate("exp", exponent)


_OPERATIONS: dict[str, Callable[..., Fraction | int]] = {
    "+": operator.add,
    "-": lambda a, b=None: -a if b is None else a - b,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "^": _power,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "not": operator.not_,
    "sqrt": lambda a: _power(a, Fraction(1, 2)),
    "sin": _sin,
    "cos": lambda a: _sin(a + 90),
    "tan": lambda a: _sin(a) / _sin(a + 90),
    **{name: partial(_angle, name) for name in ("asin", "acos", "atan")},
    **{name: partial(_logarithm, name) for name in ("ln", "log10")},
    "exp": _exp,
    "abs": abs,
    "floor": math.floor,
    "ceil": math.ceil,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
}
