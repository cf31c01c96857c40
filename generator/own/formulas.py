"""The answers to an own question, worked out from their formulas. Marking uses this too."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Context
from fractions import Fraction

from ...common.arithmetic import Call, Tree, parse
from ...common.evaluation import evaluate
from ...statics.marking_data import MarkingData
from ..problem import NumberPart, Problem

Numbers = Mapping[str, Fraction]
_NOISE = Fraction(1, 10**40)  # what is left where irrational terms cancel, as a share of them
_DEGREES_IN_A_RADIAN = Call("/", (Fraction(180), "pi"))
_OTHER = {"sin": "cos", "cos": "sin"}


def tree_of(formula: str) -> Tree:
    return parse(formula, logic=True)


def numbers_of(values: Mapping[str, str]) -> dict[str, Fraction]:
    """Return the value of each parameter, which is stored as arithmetic."""
    return {name: evaluate(tree_of(text)) for name, text in values.items()}


def all_numbers(problem: Problem) -> dict[str, Fraction]:
    """Return the value of each parameter and answer."""
    keys = {part.quantity: Fraction(part.precise) for part in problem.numbers}
    return numbers_of(problem.values) | keys


def with_values(problem: Problem, values: Mapping[str, str]) -> Problem:
    """Return `problem` with the keys that other values of its parameters give."""
    numbers, parts = numbers_of(values), []
    for part in problem.numbers:
        numbers[part.quantity] = value_of(tree_of(part.formula), numbers)
        parts.append(with_key(part, numbers[part.quantity]))
    return replace(problem, parts=tuple(parts), values=values, marking_data=MarkingData())


def with_key(part: NumberPart, key: Fraction) -> NumberPart:
    # An irrational value is known to 50 figures, so a short fraction can only be exact.
    digits = f"{Context(prec=30).divide(key.numerator, key.denominator):f}"
    text = str(key) if key.denominator < 10**24 else digits
    return replace(part, exact=text, precise=text)


def value_of(tree: Tree, numbers: Numbers) -> Fraction:
    """Return a formula's value.

    >>> value_of(tree_of("sqrt(2)*sqrt(2) - 2"), {})
    Fraction(0, 1)
    """
    value = evaluate(tree, numbers)
    is_noise = value.denominator > 10**40 and abs(value) < _NOISE * size_of_terms(tree, numbers)
    return Fraction(0) if is_noise else value


def size_of_terms(tree: Tree, numbers: Numbers) -> Fraction:
    """Return the size that a formula would have if none of its terms cancelled."""
    if isinstance(tree, Call) and tree.name in ("+", "-", "*", "/"):
        first, *rest = (size_of_terms(each, numbers) for each in tree.arguments)
        if tree.name == "/":
            return first / abs(evaluate(tree.arguments[1], numbers))
        return first * rest[0] if tree.name == "*" else max([first, *rest])
    return abs(evaluate(tree, numbers))


def mistaken_formulas(tree: Tree) -> Iterator[tuple[str, Tree]]:
    """Yield each known mistake that can be made in a formula, and what the formula becomes."""
    for mistake in ("sine_cosine_swapped", "radians"):
        if (changed := _with_angles_misread(tree, mistake)) != tree:
            yield mistake, changed
    yield from _with_one_slip(tree)


def _with_angles_misread(tree: Tree, mistake: str) -> Tree:
    if not isinstance(tree, Call):
        return tree
    arguments = tuple(_with_angles_misread(each, mistake) for each in tree.arguments)
    if mistake != "radians":
        return Call(_OTHER.get(tree.name, tree.name), arguments)
    if tree.name in ("sin", "cos", "tan"):
        return Call(tree.name, (Call("*", (*arguments, _DEGREES_IN_A_RADIAN)),))
    if tree.name in ("asin", "acos", "atan"):
        return Call("/", (Call(tree.name, arguments), _DEGREES_IN_A_RADIAN))
    return Call(tree.name, arguments)


def _with_one_slip(tree: Tree) -> Iterator[tuple[str, Tree]]:
    if not isinstance(tree, Call):
        return
    name, arguments = tree.name, tree.arguments
    if name in ("+", "-") and len(arguments) == 2:
        yield "term_left_out", arguments[0]
        yield "term_left_out", arguments[1] if name == "+" else Call("-", arguments[1:])
        yield "sign_of_term", Call("-" if name == "+" else "+", arguments)
    elif name == "sqrt" or (name == "^" and isinstance(arguments[1], Fraction)):
        yield "power_left_out", arguments[0]
    for index, argument in enumerate(arguments):
        for mistake, changed in _with_one_slip(argument):
            yield mistake, Call(name, (*arguments[:index], changed, *arguments[index + 1 :]))
