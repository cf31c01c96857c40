"""Which values of an own question's parameters to try, to find a formula that fails for some."""

import math
import operator
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from mpmath import iv

from ...common.arithmetic import Call, ExpressionError, Tree, names_in
from ...common.evaluation import evaluate
from ...problem_bank.parameters import Parameter, Rejected, draw_values
from ...problem_bank.seeded_random import SeededRandom
from .formulas import tree_of

MOST_TRIED = 10_000
_ANYTHING = iv.mpf(["-inf", "inf"])
_DEGREE = iv.pi / 180
_OPERATIONS: dict[str, Any] = {
    "+": operator.add,
    "-": lambda a, b=None: -a if b is None else a - b,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "abs": abs,
    "sqrt": iv.sqrt,
    "exp": iv.exp,
    "ln": iv.log,
    "sin": lambda a: iv.sin(a * _DEGREE),
    "cos": lambda a: iv.cos(a * _DEGREE),
    "tan": lambda a: iv.tan(a * _DEGREE),
}


def trial_values(
    parameters: Mapping[str, Parameter], formulas: Mapping[str, str]
) -> Iterator[dict[str, str]]:
    """Yield every combination of the parameters that could make a formula fail, or else a sample.

    Each variant that is issued is worked out too, so none can have a failing formula.
    """
    rng, every, sampled = SeededRandom("trial"), _EveryDraw(), False
    risky = _risky_parameters(parameters, formulas)
    for _ in range(MOST_TRIED if risky else 0):
        values: dict[str, str] = {}
        with suppress(Rejected):
            for name, parameter in parameters.items():
                chooser = every if name in risky and not sampled else rng
                values = draw_values({name: parameter}, values, chooser)
            yield values
        sampled = sampled or every.series > MOST_TRIED
        if not sampled and not every.advance():
            return


class _EveryDraw(SeededRandom):
    """Makes every series of choices in turn."""

    def __init__(self) -> None:
        self._digits: list[list[int]] = []  # each choice, and its bound
        self._made = 0

    def below(self, bound: int) -> int:
        if self._made == len(self._digits):
            self._digits.append([0, bound])
        self._made += 1
        return self._digits[self._made - 1][0]

    def advance(self) -> bool:
        while self._digits and self._digits[-1][0] + 1 == self._digits[-1][1]:
            self._digits.pop()
        if self._digits:
            self._digits[-1][0] += 1
        self._made = 0
        return bool(self._digits)

    @property
    def series(self) -> int:
        """How many there are, if all are as long as the present one."""
        return math.prod(bound for _, bound in self._digits)


def _risky_parameters(parameters: Mapping[str, Parameter], formulas: Mapping[str, str]) -> set[str]:
    """Return those whose ranges might spoil a divisor, a root or the like, and all they rest on."""
    ranges = {name: _range(parameter) for name, parameter in parameters.items()}
    names: set[str] = set()
    for name, formula in formulas.items():
        ranges[name] = _interval(tree_of(formula), ranges, names)
    for name, formula in reversed(list(formulas.items())):
        names |= names_in(tree_of(formula)) if name in names else set()
    names |= {name.rstrip("0123456789") for name in names}  # P2 is one of a counted P
    for name, each in reversed(list(parameters.items())):
        texts = (*each.choices, each.start, each.stop, each.step, each.count)
        names |= set(re.findall(r"\w+", " ".join(texts))) if name in names else set()
    return names & parameters.keys()


def _range(parameter: Parameter) -> Any:
    with suppress(ExpressionError):  # it depends on others
        ends = [
            evaluate(tree_of(each))
            for each in parameter.choices or (parameter.start, parameter.stop)
        ]
        return iv.mpf([_exactly(min(ends)).a, _exactly(max(ends)).b])
    return _ANYTHING


def _exactly(number: Fraction) -> Any:
    return iv.mpf(number.numerator) / number.denominator


def _interval(tree: Tree, ranges: Mapping[str, Any], risky: set[str]) -> Any:
    """Return bounds on a formula, and add to `risky` the names in any step that might fail."""
    if isinstance(tree, Fraction):
        return _exactly(tree)
    if not isinstance(tree, Call):
        return iv.pi if tree == "pi" else ranges.get(tree, _ANYTHING)
    bounds = [_interval(each, ranges, risky) for each in tree.arguments]
    if not _is_safe(tree, bounds[0], bounds[-1]):
        risky |= names_in(tree.arguments[-1] if tree.name in ("/", "%") else tree)
        return _ANYTHING
    return _OPERATIONS[tree.name](*bounds) if tree.name in _OPERATIONS else _ANYTHING


def _is_safe(call: Call, first: Any, last: Any) -> bool:
    match call.name, call.arguments[-1]:
        case "/" | "%", _:
            return 0 not in last
        case "^", Fraction(denominator=1):  # a negative one is a call of minus
            return True
        case "^", exponent:
            return isinstance(exponent, Fraction) and bool(first.a > 0)
        case "sqrt", _:
            return bool(first.a >= 0)
        case "ln" | "log10", _:
            return bool(first.a > 0)
        case "tan", _:
            return 0 not in iv.cos(first * _DEGREE)
        case "asin" | "acos", _:
            return first in iv.mpf([-1, 1])
        case "exp", _:
            return first in iv.mpf([-100, 100])
    return True
