"""Sparse Gaussian elimination in any exact field.

sympy's `DomainMatrix.rref` takes the columns in the order given and cannot be stopped. Taking the
shortest row next follows the method of joints instead, which keeps a long truss linear in cost and
its expressions small, in whatever order its members were written.
"""

from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import Any

from .time_limit import TimeLimit

# Column to coefficient, with no zeros. Unknowns count up from 0, and known terms down from -1.
Row = dict[int, Any]


@dataclass(frozen=True)
class Reduction:
    solved: dict[int, Row]  # each pivot's unknown, as a sum over free unknowns and known terms
    conditions: list[Row]  # sums of known terms that must vanish for there to be a solution

    @property
    def rank(self) -> int:
        return len(self.solved)


def eliminate(rows: list[Row], time_limit: TimeLimit) -> Reduction:
    """Solve the equations "each row adds up to zero". The rows are used up."""
    holders: dict[int, set[int]] = {}
    for index, row in enumerate(rows):
        for column in row:
            holders.setdefault(column, set()).add(index)
    queue = [(len(row), index) for index, row in enumerate(rows)]
    heapify(queue)
    waiting = set(range(len(rows)))
    solved: dict[int, Row] = {}
    conditions = []
    while queue:
        length, index = heappop(queue)
        row = rows[index]
        if index not in waiting or length != len(row):
            continue
        waiting.remove(index)
        pivot, fewest = -1, len(rows) + 1
        for column in row:
            others = holders[column]
            others.discard(index)
            if column >= 0 and len(others) < fewest:
                pivot, fewest = column, len(others)
        if pivot < 0:
            conditions.append(row)
            continue
        divisor = -row.pop(pivot)
        form = solved[pivot] = {column: value / divisor for column, value in row.items()}
        for other in holders.pop(pivot):
            target = rows[other]
            _add_multiple(target, target.pop(pivot), form, time_limit)
            for column in form:
                if column in target:
                    holders[column].add(other)
                else:
                    holders[column].discard(other)
            heappush(queue, (len(target), other))
    for form in reversed(solved.values()):
        for column in [column for column in form if column in solved]:
            _add_multiple(form, form.pop(column), solved[column], time_limit)
    return Reduction(solved, conditions)


def _add_multiple(target: Row, factor: Any, form: Row, time_limit: TimeLimit) -> None:
    if len(form) > 3:  # reading the clock costs more than a short row does
        time_limit.check()
    for column, value in form.items():
        if column not in target:
            target[column] = factor * value
        elif total := target[column] + factor * value:
            target[column] = total
        else:
            del target[column]
