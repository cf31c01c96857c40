"""Follow-through in an instructor's own question, whose answers may use earlier ones."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...common.arithmetic import ExpressionError, names_in
from ...generator.exam import Marking
from ...generator.own.formulas import numbers_of, tree_of, value_of
from ...generator.problem import Problem
from ..answers.quantities import Reading
from ..results import Mark


def following_answers(
    problem: Problem, readings: Sequence[Reading | None], marks: Sequence[Mark], rules: Marking
) -> Iterator[tuple[int, list[str]]]:
    """Yield each wrong answer that its formula gives from earlier wrong ones, and their names."""
    numbers = numbers_of(problem.values)
    slips: dict[str, list[str]] = {}  # the wrong answers that each value rests on
    for index, (part, reading) in enumerate(zip(problem.numbers, readings, strict=True)):
        name, tree, key = part.quantity, tree_of(part.formula), Fraction(part.precise)
        sources = [slip for used in slips if used in names_in(tree) for slip in slips[used]]
        try:
            yielded = value_of(tree, numbers) if sources else key
        except ExpressionError:  # their slip may be a divisor of zero
            yielded, sources = key, []
        if reading is None:  # they may have worked it out, and only not written it down
            numbers[name], slips[name] = yielded, sources
        elif marks[index].verdict == "correct":
            numbers[name], slips[name] = key, []
        else:
            numbers[name], slips[name] = reading.exact, [name]
            # The slip must account for the error, or answers just outside the tolerance would pass.
            window = max(rules.of_part(index).tolerance * abs(yielded), Fraction(reading.rounding))
            if (
                sources
                and reading.value
                and abs(reading.exact - yielded) <= min(window, abs(reading.exact - key) / 2)
            ):
                yield index, list(dict.fromkeys(sources))
