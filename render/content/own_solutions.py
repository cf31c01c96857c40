"""The worked solution of an instructor's own question, which its formulas give."""

import math
from collections.abc import Iterator
from fractions import Fraction

from ...common.translation import tr
from ...common.units import printed_unit
from ...generator.exam import part_label
from ...generator.own.formulas import tree_of
from ...generator.own.text import shown_value
from ...generator.problem import NumberPart, Problem
from ..document.maths import EQUALS, Atoms, Maths, Operator, Power, Word
from ..document.model import Block, Derivation, Paragraph, Strong
from .own_text import formula_row, name_symbol, own_line
from .parts import figure, key_text


def own_solution(problem: Problem, question: int | None) -> Iterator[Block]:
    """Yield each formula, then with this variant's numbers in it, and then its result."""
    shown = {name: shown_value(name, problem.values) for name in problem.values}
    for index, part in enumerate(problem.numbers):
        tree, symbol = tree_of(part.formula), name_symbol(part.quantity)
        shown[part.quantity] = value = figure(float(Fraction(part.precise)))
        rows = dict.fromkeys([formula_row(tree, name_symbol), formula_row(tree, shown.__getitem__)])
        row = [symbol, *(atom for each in rows if each != (value,) for atom in (EQUALS, *each))]
        label = part_label(question or 0, index)[question is None :]
        unit = [Word(printed_unit(part.unit))] if part.unit else []
        if part.own_label:
            yield Paragraph((Strong(f"{label} "), *own_line(part.own_label)))
        result = (
            Strong(key_text(part))
            if part.options
            else Maths((symbol, EQUALS, *_engineering(part), *unit))
        )
        yield Derivation(
            "" if part.own_label else (Strong(label),), ((Maths(tuple(row)),), (result,))
        )
    if not (problem.numbers or problem.wording.solution):
        yield Paragraph(tr("A person marks this question."))


def _engineering(part: NumberPart) -> Atoms:
    """Return the key, with a power of ten where it would have a long row of zeros."""
    key = float(Fraction(part.precise))
    if not key or 1e-3 <= abs(key) < 1e6:
        return (figure(key),)
    power = 3 * math.floor(math.log10(abs(key)) / 3)
    return figure(key / 10.0**power), Operator("×"), Power(("10",), (figure(power),))
