"""The worked solution as a calculation that can be run again with a mistake in it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..exact.numbers import approximate
from ..worked.steps import Equation, Factor, Number, Term, Working

_SINGULAR = 1e-9

# What a student would take for a factor, given its true value.
Misreading = Callable[[Factor, float], float]


class Row(NamedTuple):
    """The sum of coefficient times quantity, plus the constant, is zero."""

    coefficients: dict[str, float]
    constant: float


class Block(NamedTuple):
    """Equations that are solved together; most often there is one."""

    step: int
    body: str
    equations: tuple[Equation, ...]
    rows: list[Row]
    solves: tuple[str, ...]


def blocks_of(working: Working) -> list[Block]:
    blocks = []
    for number, step in enumerate(working.steps):
        waiting: list[Equation] = []
        for equation in step.equations:
            waiting.append(equation)
            if equation.solves:
                equations = tuple(waiting[-len(equation.solves) :])
                del waiting[-len(equation.solves) :]
                body = equation.body or step.free_bodies[0].name
                rows = [row_of(each.terms) for each in equations]
                blocks.append(Block(number, body, equations, rows, equation.solves))
    return blocks


def row_of(terms: Sequence[Term], misread: Misreading | None = None) -> Row:
    coefficients: dict[str, float] = {}
    constant = 0.0
    for term in terms:
        value = float(term.sign) if term.size is None else term.sign * _float(term.size)
        for factor in term.factors:
            true = _float(factor.value)
            value *= misread(factor, true) if misread else true
        if term.quantity is None:
            constant += value
        else:
            coefficients[term.quantity] = coefficients.get(term.quantity, 0.0) + value
    return Row(coefficients, constant)


def misread_blocks(blocks: Sequence[Block], misread: Misreading) -> list[Block]:
    return [
        block._replace(rows=[row_of(equation.terms, misread) for equation in block.equations])
        for block in blocks
    ]


def run(
    blocks: Sequence[Block],
    known: Mapping[str, float],
    written: Callable[[float], float] | None = None,
) -> dict[str, float]:
    """Solve the blocks in turn from `known`, carrying each result on as it is `written` down.

    It stops at a block that has no solution.
    """
    values, found = dict(known), {}
    for block in blocks:
        unknown = block.solves
        rests = [
            row.constant
            + sum(c * values[q] for q, c in row.coefficients.items() if q not in unknown)
            for row in block.rows
        ]
        results = solve_block(block, rests)
        if results is None:
            break
        for name, result in zip(unknown, results, strict=True):
            found[name] = values[name] = written(result) if written else result
    return found


def solve_block(block: Block, rests: Sequence[float]) -> Sequence[float] | None:
    """Return the block's unknowns, where `rests` are the sums of its rows' other terms."""
    matrix = [[row.coefficients.get(name, 0.0) for name in block.solves] for row in block.rows]
    if len(block.solves) == 1:
        return [-rests[0] / matrix[0][0]] if abs(matrix[0][0]) > _SINGULAR else None
    if len(block.solves) == len(matrix) == 2:
        (a, b), (c, d) = matrix
        determinant = a * d - b * c
        if abs(determinant) <= _SINGULAR:
            return None
        return [
            (b * rests[1] - d * rests[0]) / determinant,
            (c * rests[0] - a * rests[1]) / determinant,
        ]
    results, _, rank, _ = np.linalg.lstsq(np.array(matrix), -np.array(rests))
    return list(map(float, results)) if rank == len(block.solves) else None


def _float(number: Number) -> float:
    return number if isinstance(number, float | int) else approximate(number)
