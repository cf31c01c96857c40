"""Putting a family's parameters into arithmetic, while keeping it exact."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..common.arithmetic import Call, ExpressionError, Tree, names_in, parse
from ..common.errors import suggest
from ..common.evaluation import evaluate

# Each name's value as text, such as "2.5" or "3*tan(30)". A symbol's value is its own name.
Bindings = Mapping[str, str]
JOINT = "@"  # starts a value that is a joint's name, which no arithmetic can be mistaken for

# `evaluate` gives an irrational number to 50 figures, so a short fraction can only be exact.
_SHORT = 10**24
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_STAYS_EXACT = {*_BINDING, "sqrt", "sin", "cos", "tan"}


class Calculated(NamedTuple):
    text: str
    written: int | float | str  # as a structure file holds it
    value: Fraction  # to 50 figures if irrational, and with every symbol taken as 1


def calculate(text: str, values: Bindings) -> Calculated:
    """Work out what is rational, and leave the rest as arithmetic.

    >>> calculate("2*a*tan(30)", {"a": "1.5"}).written, calculate("a*sin(30)", {"a": "3"}).written
    ('3*tan(30)', 1.5)
    """
    try:
        given = tuple([values[name] for name in names_needed(text)])
    except KeyError as missing:
        name = missing.args[0]
        raise ExpressionError(
            f"{name!r} is no parameter, or is listed too late. {suggest(name, values)}"
        ) from None
    return _calculate(text, given)


@lru_cache(maxsize=8192)
def names_needed(text: str) -> tuple[str, ...]:
    return tuple(sorted(names_in(parse(text, logic=True))))


def no_number(joint: str) -> ExpressionError:
    return ExpressionError(
        f"the joint {joint.removeprefix(JOINT)} stands where a number should. A joint can only be "
        "compared with another, by == or !=."
    )


def text_of(number: Fraction) -> str:
    """Return a decimal where a short one is exact, and otherwise a fraction."""
    return str(_written(number))


@lru_cache(maxsize=65536)
def _calculate(text: str, given: tuple[str, ...]) -> Calculated:
    trees = [value if _is_joint(value) else _simplified(parse(value), {}) for value in given]
    tree = _simplified(parse(text, logic=True), dict(zip(names_needed(text), trees, strict=True)))
    if _is_joint(tree):
        return Calculated(str(tree), str(tree), Fraction(0))
    if abs(value := _value(tree)) >= _SHORT:
        raise ExpressionError("it comes to more than 1e24. Use smaller numbers.")
    written = _written(tree) if isinstance(tree, Fraction) else _text(tree, 0)
    return Calculated(str(written), written, value)


def _is_joint(tree: Tree) -> bool:
    return isinstance(tree, str) and tree.startswith(JOINT)


def _value(tree: Tree) -> Fraction:
    if _is_joint(tree):
        raise no_number(str(tree))
    return evaluate(tree, dict.fromkeys(names_in(tree), Fraction(1)))


def _simplified(tree: Tree, names: Mapping[str, Tree]) -> Tree:
    if not isinstance(tree, Call):
        return names.get(tree, tree) if isinstance(tree, str) else tree
    first = _simplified(tree.arguments[0], names)
    # These stop early, so that one test can guard a division in the next.
    if tree.name == "if":
        return _simplified(tree.arguments[1 if _value(first) else 2], names)
    if tree.name in ("and", "or") and bool(_value(first)) == (tree.name == "or"):
        return Fraction(tree.name == "or")
    arguments = (first, *[_simplified(argument, names) for argument in tree.arguments[1:]])
    if joints := [str(argument) for argument in arguments if _is_joint(argument)]:
        if tree.name not in ("==", "!=") or len(joints) != 2:
            raise no_number(joints[0])
        return Fraction((joints[0] == joints[1]) == (tree.name == "=="))
    if tree.name in ("min", "max"):
        return (min if tree.name == "min" else max)(arguments, key=_value)
    if tree.name == "abs":
        return first if _value(first) >= 0 else _simplified(Call("-", (first,)), {})
    call = Call(tree.name, arguments)
    if tree.name not in _STAYS_EXACT:
        return _value(call)
    if all(isinstance(argument, Fraction) for argument in arguments):
        value = evaluate(call)
        if value.denominator < _SHORT or tree.name in "+-*/":
            return value
    return _without_identities(call)


def _without_identities(call: Call) -> Tree:
    if len(call.arguments) != 2:
        return call
    left, right = call.arguments
    zero, one = Fraction(0), Fraction(1)
    if call.name == "*" and zero in (left, right):
        return zero
    if left == {"*": one, "+": zero}.get(call.name):
        return right
    return left if right == (zero if call.name in "+-" else one) else call


def _written(number: Fraction) -> int | float | str:
    if number.denominator == 1:
        return number.numerator
    if abs(number) < _SHORT and Decimal(repr(float(number))) == number:
        return float(number)
    return str(number)


def _text(tree: Tree, floor: int) -> str:
    """Write `tree`, in brackets if it binds less tightly than `floor`."""
    if isinstance(tree, str):
        return tree
    if isinstance(tree, Fraction):
        text = text_of(tree)
        binding = 2 if "/" in text or tree < 0 else 4
    elif tree.name not in _BINDING:
        return f"{tree.name}({_text(tree.arguments[0], 0)})"
    elif len(tree.arguments) == 1:
        text, binding = "-" + _text(tree.arguments[0], 2), 2
    else:
        binding = _BINDING[tree.name]
        left = _text(tree.arguments[0], binding + (tree.name == "^"))
        sign = f" {tree.name} " if binding == 1 else tree.name
        text = left + sign + _text(tree.arguments[1], binding + 1)
    return f"({text})" if binding < floor else text
