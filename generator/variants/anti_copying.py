"""Choosing among candidate problems, so that no sheet's key gives away much of another's."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..problem import NumberPart, Part
from ..questions.kind import SolvedProblem
from ..questions.solved import Prepared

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


AIM = Fraction(1, 5)  # of a sheet's non-zero answers, the most that a classmate's key may match
# Drawing again is rationed, so that a narrow family or a huge class cannot slow the run.
_FIRST_REDRAWS = 1500
_REDRAWS_A_SHEET = 0.1
_TRIES = 60
_MOST_SET_ASIDE = 12  # for each question


@dataclass(frozen=True)
class Copying:
    """The most answers that any sheet shares with another, and how many each sheet has."""

    shared: int
    answers: int

    @property
    def share(self) -> Fraction:
        return Fraction(self.shared, self.answers or 1)


@dataclass(frozen=True, eq=False)
class _Candidate:
    problem: Prepared | SolvedProblem  # a redrawn one is prepared only if it is chosen
    sizes: Sizes


def _candidate(problem: Prepared | SolvedProblem) -> _Candidate:
    parts: Sequence[Part] = (
        problem.problem.parts if isinstance(problem, Prepared) else problem.parts
    )
    keys = ((p.quantity, Fraction(p.precise if isinstance(p, NumberPart) else 0)) for p in parts)
    return _Candidate(problem, sizes_of((name, float(key)) for name, key in keys))


class Chooser:
    """Remembers the keys issued for the random questions, whose tolerances it is given by index.

    A problem that clashes on one sheet is set aside, since beside other problems it will probably
    suit a later sheet. So little that is drawn is wasted.
    """

    def __init__(self, tolerances: Mapping[int, Fraction]) -> None:
        self.copying = Copying(0, 0)
        self._keys = {index: IssuedKeys(tolerance) for index, tolerance in tolerances.items()}
        self._aside = {index: deque[_Candidate](maxlen=_MOST_SET_ASIDE) for index in tolerances}
        self._redraws = float(_FIRST_REDRAWS)
        self._conceded = 0  # once one sheet has had to share this many, no other need do better

    def remember(self, problems: Sequence[Prepared]) -> None:
        """Take note of a sheet that is already issued."""
        if sheet := {index: _candidate(problems[index]) for index in self._keys}:
            self._issue(sheet, self._matches(sheet))

    def choose(
        self, problems: Sequence[Prepared], redraw: Callable[[int, int], Prepared | SolvedProblem]
    ) -> list[Prepared | SolvedProblem]:
        """Return `problems`, with any that clash exchanged. `redraw(question, n)` draws anew."""
        sheet = {index: _candidate(problems[index]) for index in self._keys}
        if not sheet:
            return list(problems)
        matches = self._matches(sheet)
        allowed = max(int(AIM * sum(len(each.sizes) for each in sheet.values())), self._conceded)
        self._redraws += _REDRAWS_A_SHEET
        for attempt in range(_TRIES):
            over = total(matches) > allowed
            if not over.any():
                break
            clashes = {index: int(counts[over].sum()) for index, counts in matches.items()}
            worst = sorted(filter(clashes.get, clashes), key=lambda index: -clashes[index])
            index = worst[attempt % len(worst)]
            if self._exchange(sheet, matches, index, list(self._aside[index]), allowed):
                continue
            if self._redraws >= 1:
                self._redraws -= 1
                self._aside[index].append(fresh := _candidate(redraw(index, attempt + 1)))
                self._exchange(sheet, matches, index, [fresh], allowed)
            elif attempt >= len(sheet):
                break
        self._conceded = max(self._conceded, self._issue(sheet, matches))
        return [sheet[i].problem if i in sheet else fixed for i, fixed in enumerate(problems)]

    def _matches(self, sheet: Mapping[int, _Candidate]) -> dict[int, Matches]:
        return {index: self._keys[index].matches(each.sizes) for index, each in sheet.items()}

    def _exchange(
        self,
        sheet: dict[int, _Candidate],
        matches: dict[int, Matches],
        index: int,
        candidates: Sequence[_Candidate],
        allowed: int,
    ) -> bool:
        """Give a question the first of the `candidates` that clashes less; set its own aside."""
        others = total(matches) - matches[index] - allowed

        def clash(counts: Matches) -> int:
            return int(np.square(np.maximum(others + counts, 0), dtype=np.int64).sum())

        present = clash(matches[index])
        for candidate in candidates:
            if clash(counts := self._keys[index].matches(candidate.sizes)) < present:
                self._aside[index].remove(candidate)
                self._aside[index].append(sheet[index])
                sheet[index], matches[index] = candidate, counts
                return True
        return False

    def _issue(self, sheet: Mapping[int, _Candidate], matches: Mapping[int, Matches]) -> int:
        shared = int(total(matches).max(initial=0))
        answers = sum(len(each.sizes) for each in sheet.values())
        self.copying = Copying(max(self.copying.shared, shared), answers)
        for index, each in sheet.items():
            self._keys[index].add(each.sizes)
        return shared
