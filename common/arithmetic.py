"""The one bounded grammar for arithmetic that users write. It builds a tree and runs no code."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from .errors import InputError

MAX_LENGTH = 500
MAX_NESTING = 30
MAX_EXPONENT = 100


class ExpressionError(InputError):
    """A fault inside one expression. The caller adds the file and the place."""


@dataclass(frozen=True)
class Call:
    """An operator or a function. Minus with one argument negates."""

    name: str
    arguments: tuple["Tree", ...]


Tree = Fraction | str | Call  # a number, a name, or an operation

FUNCTIONS = {"sqrt": 1, "sin": 1, "cos": 1, "tan": 1}  # name: how many arguments
# Only families may decide things; None takes any number of arguments.
LOGIC_FUNCTIONS = {"abs": 1, "floor": 1, "ceil": 1, "atan": 1, "min": None, "max": None, "if": 3}
# These count only before a bracket, so that a parameter may have such a name.
_FURTHER_FUNCTIONS = dict.fromkeys(("exp", "ln", "log10", "asin", "acos"), 1)

_SIGN, _POWER = 7, 8
_BINDING = {"+": 5, "-": 5, "*": 6, "/": 6, "^": _POWER}
_LOGIC_BINDING = {"or": 1, "and": 2, "%": 6} | dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), 4)
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|[^\W\d]\w*|\*\*|[<>=!]=|\S")
_SPELLINGS = {"**": "^", "−": "-", "×": "*", "·": "*", "÷": "/", "π": "pi"}


@lru_cache(maxsize=8192)
def parse(text: str, *, logic: bool = False, implicit: bool = False) -> Tree:
    """Read `text`. Angles are in degrees, and `pi` is a name like any other.

    `logic` adds comparisons (which chain), `and`, `or`, `not`, `%` and more functions.
    `implicit` reads a factor that follows another, as in `20√3` or `2.5P`, as a product.

    >>> parse("-2^2")
    Call(name='-', arguments=(Call(name='^', arguments=(Fraction(2, 1), Fraction(2, 1))),))
    """
    if len(text) > MAX_LENGTH:
        raise ExpressionError(f"it is longer than {MAX_LENGTH} characters. Shorten it.")
    tokens = [_SPELLINGS.get(match[0], match[0]) for match in _TOKEN.finditer(text)]
    parser = _Parser(tokens[::-1], logic, implicit)
    tree = parser.expression(0, 0)
    if parser.tokens:
        raise ExpressionError(
            f"{parser.next!r} is not expected there. Join the terms with + - * / or ^, "
            "and write decimals with a point."
        )
    return tree


def names_in(tree: Tree) -> frozenset[str]:
    """Return the names that `tree` needs values for."""
    if isinstance(tree, Call):
        return frozenset().union(*[names_in(argument) for argument in tree.arguments])
    return frozenset([tree] if isinstance(tree, str) and tree != "pi" else [])


@dataclass
class _Parser:
    tokens: list[str]  # reversed, so that pop takes the next
    logic: bool
    implicit: bool

    @property
    def next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def expression(self, floor: int, depth: int) -> Tree:
        """Read operators that bind more tightly than `floor`."""
        if depth > MAX_NESTING:
            raise ExpressionError(f"it nests more than {MAX_NESTING} deep. Write it more simply.")
        left = self._operand(depth)
        compared: Tree | None = None
        while True:
            operator = self.next
            binding = _BINDING.get(operator) or (self.logic and _LOGIC_BINDING.get(operator))
            unwritten = not binding and self.implicit
            if unwritten and (operator in ("(", "√") or operator.isidentifier()):
                operator, binding = "*", _BINDING["*"]
            if not binding or binding <= floor:
                return left
            if not unwritten:
                self.tokens.pop()
            right = self.expression(binding - (binding == _POWER), depth + 1)
            comparison = binding == _LOGIC_BINDING["<"]
            if comparison and compared is not None:
                left = Call("and", (left, Call(operator, (compared, right))))
            else:
                left = Call(operator, (left, right))
            compared = right if comparison else None

    def _operand(self, depth: int) -> Tree:
        if not self.tokens:
            raise ExpressionError("it ends where a number is expected. Complete it.")
        token = self.tokens.pop()
        if number := _NUMBER.fullmatch(token):
            if abs(int(number[1] or 0)) > MAX_EXPONENT:
                raise ExpressionError(f"an exponent is past {MAX_EXPONENT}. Use a smaller one.")
            return Fraction(token)
        if token in ("+", "-"):
            operand = self.expression(_SIGN, depth + 1)
            return operand if token == "+" else Call("-", (operand,))
        if token == "√":
            return Call("sqrt", (self.expression(_POWER, depth + 1),))
        if token == "not" and self.logic:
            return Call("not", (self.expression(3, depth + 1),))
        if token == "(":
            return self._arguments(1, depth)[0]
        if not token.isidentifier():
            raise ExpressionError(f"{token!r} stands where a number is expected. Remove it.")
        functions = FUNCTIONS | LOGIC_FUNCTIONS if self.logic else FUNCTIONS
        if self.logic and self.next == "(":
            functions |= _FURTHER_FUNCTIONS
        if token in functions:
            if self.next != "(":
                raise ExpressionError(f"{token} needs brackets. Write {token}(...).")
            self.tokens.pop()
            return Call(token, self._arguments(functions[token], depth))
        if self.next == "(" and not self.implicit:
            raise ExpressionError(
                f"there is no function {token!r}. Use one of {', '.join(functions)}, "
                "or put * before the bracket."
            )
        return token

    def _arguments(self, count: int | None, depth: int) -> tuple[Tree, ...]:
        arguments = [self.expression(0, depth + 1)]
        while self.next == ",":
            self.tokens.pop()
            arguments.append(self.expression(0, depth + 1))
        if self.next != ")":
            raise ExpressionError("a bracket is not closed, or an operator is missing. Add it.")
        self.tokens.pop()
        if count not in (None, len(arguments)):
            raise ExpressionError(f"a bracket holds {len(arguments)} values. Give it {count}.")
        return tuple(arguments)
