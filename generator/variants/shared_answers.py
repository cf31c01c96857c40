"""How many of a sheet's answers a classmate's key would give away."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

# Each sheet is compared with this many before it, which keeps the cost of a class linear.
NEIGHBOURS = 5000

_SCALE = 1_000_000  # sizes are kept as whole-number logarithms, which compare alike everywhere
_ABSENT = 2**30  # further from any size than a window reaches

# One question's non-zero answers: each one's box, its quantity and its size.
Sizes = Sequence[tuple[int, str, float]]
# For each classmate, the answers that match when copied box for box (row 0) and by name (row 1).
Matches = NDArray[np.int16]


class IssuedKeys:
    """The sizes of one question's answers on the sheets issued so far."""

    def __init__(self, tolerance: Fraction) -> None:
        self._window = math.ceil(-math.log1p(-min(float(tolerance), 0.999)) * _SCALE) + 1
        self._rows: dict[int | str, int] = {}
        self._logs = np.full((0, NEIGHBOURS), _ABSENT, np.int32)
        self._issued = 0

    def matches(self, sizes: Sizes) -> Matches:
        rows, logs = self._locate(sizes)
        classmates = min(self._issued, NEIGHBOURS)
        near = np.abs(self._logs[rows, :classmates] - logs[:, None]) <= self._window
        counts: Matches = near.reshape(2, len(sizes), classmates).sum(axis=1, dtype=np.int16)
        return counts

    def add(self, sizes: Sizes) -> None:
        rows, logs = self._locate(sizes)
        column = self._issued % NEIGHBOURS
        self._logs[:, column] = _ABSENT
        self._logs[rows, column] = logs
        self._issued += 1

    def _locate(self, sizes: Sizes) -> tuple[list[int], NDArray[np.int32]]:
        slots: list[int | str] = [box for box, _, _ in sizes]
        slots += [name for _, name, _ in sizes]
        rows = [self._rows.setdefault(slot, len(self._rows)) for slot in slots]
        if more := len(self._rows) - len(self._logs):
            self._logs = np.vstack([self._logs, np.full((more, NEIGHBOURS), _ABSENT, np.int32)])
        logs = [round(math.log(size) * _SCALE) for _, _, size in sizes]
        return rows, np.array(logs * 2, np.int32)


def sizes_of(answers: Iterable[tuple[str, float]]) -> Sizes:
    return [(box, name, abs(value)) for box, (name, value) in enumerate(answers) if value]


def total(matches: Mapping[int, Matches]) -> Matches:
    summed: Matches = np.sum(list(matches.values()), axis=0, dtype=np.int16)
    return summed
