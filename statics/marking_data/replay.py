"""A hand solution as a calculation that can be run again with a mistake in it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..exact.numbers import approximate
from ..worked.steps import Equation, Number, Term, Working

_SINGULAR = 1e-9


class Cosine(NamedTuple):
    """A direction cosine, which a student might get wrong."""

    value: float  # between 0 and 1
    kind: str  # cos or sin, if it is that function of an `angle` that the student is given
    angle: float


class Piece(NamedTuple):
    """One term of an equation: `size`, times the cosine and the quantity if it has them."""

    quantity: str | None
    size: float
    cosine: Cosine | None
    load: int | None  # which of the structure's loads it comes from


class Block(NamedTuple):
    """Equations that are solved together; most often there is one."""

    body: str
    name: str  # as in `Relation.equation`
    rows: Sequence[Sequence[Piece]]
    solves: tuple[str, ...]


Step = Sequence[Block]  # the work on one free body
Route = Sequence[Step]
Misreading = Callable[[Cosine], float]


def route_of(working: Working) -> Route:
    route = []
    for step in working.steps:
        waiting: list[Equation] = []
        blocks = []
        for equation in step.equations:
            waiting.append(equation)
            if count := len(equation.solves):
                waiting, together = waiting[:-count], waiting[-count:]
                name = " = 0 and Σ".join(each.name for each in together)
                rows = [list(map(_piece, each.terms)) for each in together]
                body = equation.body or step.free_bodies[0].name
                blocks.append(Block(body, name, rows, equation.solves))
        route.append(blocks)
    return route


def _piece(term: Term) -> Piece:
    size, cosine = term.sign * _float(1.0 if term.size is None else term.size), None
    for factor in term.factors:
        value = _float(factor.value)
        if cosine is None and factor.kind not in ("arm", "number") and value < 1 - _SINGULAR:
            cosine = Cosine(value, factor.kind, factor.angle)
        else:
            size *= value
    return Piece(term.quantity, size, cosine, term.load)


def _float(number: Number) -> float:
    return number if isinstance(number, float) else approximate(number)


def blocks_in(route: Route) -> list[Block]:
    return [block for step in route for block in step]


def run(
    blocks: Iterable[Block],
    known: Mapping[str, float],
    *,
    misread: Misreading | None = None,
    written: Callable[[float], float] | None = None,
    without: int = -1,
) -> dict[str, float]:
    """Solve the blocks in turn from `known`. It stops at one that has no solution.

    Cosines are taken as `misread`, results are carried on as `written`, and the load whose index is
    `without` is left out.
    """
    found: dict[str, float] = {}
    for _, _, rows, solves in blocks:
        matrix = []
        for row in rows:
            line = [0.0] * (len(solves) + 1)  # the unknowns' coefficients, then all the rest
            for quantity, size, cosine, load in row:
                if cosine:
                    size *= misread(cosine) if misread else cosine.value
                if quantity is None:
                    line[-1] += size if load != without else 0.0
                elif quantity in solves:
                    line[solves.index(quantity)] += size
                else:
                    line[-1] += size * (found[quantity] if quantity in found else known[quantity])
            matrix.append(line)
        results = _solved(matrix)
        if results is None:
            break
        found.update(zip(solves, map(written, results) if written else results, strict=True))
    return found


def _solved(matrix: list[list[float]]) -> Sequence[float] | None:
    unknowns = len(matrix[0]) - 1
    if unknowns == 1:
        coefficient, rest = matrix[0]
        return [-rest / coefficient] if abs(coefficient) > _SINGULAR else None
    if unknowns == len(matrix) == 2:
        (a, b, e), (c, d, f) = matrix
        turn = a * d - b * c
        return [(b * f - d * e) / turn, (c * e - a * f) / turn] if abs(turn) > _SINGULAR else None
    array = np.array(matrix)
    results, _, rank, _ = np.linalg.lstsq(array[:, :-1], -array[:, -1], rcond=_SINGULAR)
    return list(map(float, results)) if rank == unknowns else None
