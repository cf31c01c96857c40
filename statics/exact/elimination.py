"""Solving sparse exact equations with sympy's `DomainMatrix`."""

from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from itertools import count
from typing import Any

from sympy import QQ
from sympy.polys.domains.field import Field as SympyField
from sympy.polys.matrices import DomainMatrix

from .fields import Element
from .time_limit import TimeLimit

# One equation, with no zeros. Columns of unknowns count up from 0, and known terms down from -1.
Coefficients = dict[int, Any]

# Rows³ × bits bounds the cost of eliminating fractions. Below this it is a few seconds at worst.
_SURELY_QUICK = 2 * 10**8


@dataclass(frozen=True)
class Reduction:
    solved: dict[int, Coefficients]  # each pivot's unknown, in free unknowns and known terms
    conditions: list[Coefficients]  # sums of known terms that must vanish for a solution to exist

    @property
    def rank(self) -> int:
        return len(self.solved)


def eliminate(rows: list[Coefficients], time_limit: TimeLimit) -> Reduction:
    """Solve the equations "each row adds up to zero", in fractions or in a `Field`'s elements."""
    rows = [row for row in rows if row]
    values = [value for row in rows for value in row.values()]
    order = _column_order(rows)
    place = {column: index for index, column in enumerate(order)}
    entries = [{place[column]: value for column, value in row.items()} for row in rows]
    own = bool(values) and isinstance(values[0], Element)
    bits = (
        0 if own else sum([v.numerator.bit_length() + v.denominator.bit_length() for v in values])
    )
    timed = len(rows) ** 3 * bits > _SURELY_QUICK
    if timed:
        entries = [{c: _Timed(v, time_limit) for c, v in row.items()} for row in entries]
    domain = _OwnArithmetic() if own or timed else QQ
    matrix = DomainMatrix(dict(enumerate(entries)), (len(rows), len(order)), domain)
    reduced, pivots = matrix.rref(method="GJ")
    solved, conditions = {}, []
    for row, pivot in zip(reduced.to_sdm().values(), pivots, strict=True):
        if order[pivot] < 0:
            conditions.append({order[c]: v.value if timed else v for c, v in row.items()})
        else:
            rest = {order[c]: -(v.value if timed else v) for c, v in row.items() if c != pivot}
            solved[order[pivot]] = rest
    return Reduction(solved, conditions)


def _column_order(rows: list[Coefficients]) -> list[int]:
    """Return the unknowns as the method of joints would find them, last first; then the rest.

    sympy works from the last column to the first. In this order each equation is nearly solved
    when its turn comes, so a long truss costs in proportion to its length however it was written.
    """
    rows_with: dict[int, list[int]] = {}
    for index, row in enumerate(rows):
        for column in row:
            rows_with.setdefault(column, []).append(index)
    known = [column for column in rows_with if column < 0]
    left = [len(row) for row in rows]
    for column in known:
        for index in rows_with.pop(column):
            left[index] -= 1
    # The row with the fewest unknowns left comes next, and of equals the one changed last.
    queue, changes, found = [(n, 0, index) for index, n in enumerate(left)], count(1), []
    heapify(queue)
    while rows_with:
        for column in rows[heappop(queue)[2]]:
            if column in rows_with:
                found.append(column)
                for index in rows_with.pop(column):
                    left[index] -= 1
                    if left[index]:
                        heappush(queue, (left[index], -next(changes), index))
    return found[::-1] + known


class _OwnArithmetic(SympyField):  # type: ignore[misc]
    """Tells sympy that the entries are a field's, which do their own arithmetic and zero test."""

    def __init__(self) -> None:
        pass


class _Timed:
    """A fraction that watches the time limit, since sympy's elimination cannot be stopped."""

    __slots__ = ("limit", "value")

    def __init__(self, value: Any, limit: TimeLimit) -> None:
        self.value, self.limit = value, limit

    def __bool__(self) -> bool:
        return bool(self.value)

    def __neg__(self) -> "_Timed":
        return _Timed(-self.value, self.limit)

    def __sub__(self, other: "_Timed") -> "_Timed":
        return _Timed(self.value - other.value, self.limit)

    def __pow__(self, power: int) -> "_Timed":
        return _Timed(self.value**power, self.limit)

    def __mul__(self, other: "_Timed") -> "_Timed":
        self.limit.tick()
        return _Timed(self.value * other.value, self.limit)
