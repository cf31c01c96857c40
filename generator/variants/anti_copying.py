"""Choosing among candidate problems, so that no sheet's key gives away much of another's."""

import math
from collections import Counter, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..problem import ListPart, NumberPart, Part
from ..questions.kind import SolvedProblem
from ..questions.solved import Prepared

# Each sheet is compared with this many before it, which keeps the cost of a class linear.
NEIGHBOURS = 5000

_SCALE = 1_000_000  # sizes are kept as whole-number logarithms, which compare alike everywhere
_ABSENT = 2**30  # further from any size than a window reaches

# One question's non-zero answers: each one's box, its quantity and its size.
Sizes = Sequence[tuple[int, str, float]]
# Its answers that are lists of members. They match a classmate's only as a whole.
Lists = tuple[tuple[str, ...], ...]
# For each classmate, the answers that match when copied box for box (row 0) and by name (row 1).
Matches = NDArray[np.int16]


class IssuedKeys:
    """The sizes and the lists among one question's answers on the sheets issued so far."""

    def __init__(self, tolerance: Fraction) -> None:
        self._window = math.ceil(-math.log1p(-min(float(tolerance), 0.999)) * _SCALE) + 1
        self._rows: dict[int | str, int] = {}
        self._logs = np.full((0, NEIGHBOURS), _ABSENT, np.int32)
        self._issued = 0
        self.uses = Counter[Lists]()
        self._list_numbers: dict[Lists, int] = {}
        self._lists = np.full(NEIGHBOURS, -1, np.int32)

    def matches(self, sizes: Sizes, lists: Lists = ()) -> Matches:
        rows, logs = self._locate(sizes)
        classmates = min(self._issued, NEIGHBOURS)
        near = np.abs(self._logs[rows, :classmates] - logs[:, None]) <= self._window
        counts: Matches = near.reshape(2, len(sizes), classmates).sum(axis=1, dtype=np.int16)
        if lists in self._list_numbers:
            counts[:, self._lists[:classmates] == self._list_numbers[lists]] += len(lists)
        return counts

    def add(self, sizes: Sizes, lists: Lists = ()) -> None:
        rows, logs = self._locate(sizes)
        column = self._issued % NEIGHBOURS
        self._logs[:, column] = _ABSENT
        self._logs[rows, column] = logs
        if lists:
            self._lists[column] = self._list_numbers.setdefault(lists, len(self._list_numbers))
            self.uses[lists] += 1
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
_MOST_SET_ASIDE = 12  # for each family of a question


def most_with_one_list(sheets: int) -> int:
    """Return for how many of a class one list of members may be right."""
    return max(1, int(AIM * sheets))


@dataclass(frozen=True)
class Copying:
    """The most answers that any sheet shares with another, and how many each sheet has."""

    shared: int
    answers: int
    # For each question that asks for a list, the most sheets that one list is right for.
    same_list: Mapping[int, int] = field(default_factory=dict)

    @property
    def share(self) -> Fraction:
        return Fraction(self.shared, self.answers or 1)


@dataclass(frozen=True, eq=False)
class _Candidate:
    problem: Prepared | SolvedProblem  # a redrawn one is prepared only if it is chosen
    family: str
    sizes: Sizes
    lists: Lists


def _candidate(problem: Prepared | SolvedProblem) -> _Candidate:
    posed = problem.problem if isinstance(problem, Prepared) else problem
    parts: Sequence[Part] = posed.parts
    keys = ((p.quantity, Fraction(p.precise if isinstance(p, NumberPart) else 0)) for p in parts)
    sizes = sizes_of((name, float(key)) for name, key in keys)
    lists = tuple(part.right for part in parts if isinstance(part, ListPart))
    return _Candidate(problem, posed.family, sizes, lists)


def _answers(sheet: Mapping[int, _Candidate]) -> int:
    return sum(len(each.sizes) + len(each.lists) for each in sheet.values())


class Chooser:
    """Remembers the keys issued for the random questions, whose tolerances it is given by index.

    A problem that clashes on one sheet is set aside, since beside other problems it will probably
    suit a later sheet. So little that is drawn is wasted. A sheet keeps its family of a pool.
    """

    def __init__(self, tolerances: Mapping[int, Fraction], class_size: int) -> None:
        self._shared = self._answers = 0
        self._quota = most_with_one_list(class_size)
        self._keys = {index: IssuedKeys(tolerance) for index, tolerance in tolerances.items()}
        self._aside: dict[tuple[int, str], deque[_Candidate]] = {}
        self._too_few_lists: set[int] = set()  # questions that it is no use drawing again
        self._redraws = float(_FIRST_REDRAWS)
        self._conceded = 0  # once one sheet has had to share this many, no other need do better

    @property
    def copying(self) -> Copying:
        lists = {index: max(keys.uses.values()) for index, keys in self._keys.items() if keys.uses}
        return Copying(self._shared, self._answers, lists)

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
        self._redraws += _REDRAWS_A_SHEET
        for index in sheet:
            sheet[index] = self._with_rarer_list(index, sheet[index], redraw)
        matches = self._matches(sheet)
        allowed = max(int(AIM * _answers(sheet)), self._conceded)
        # There are too few lists for each of a class to have its own, so alone they need not.
        for attempt in range(_TRIES if any(each.sizes for each in sheet.values()) else 0):
            over = total(matches) > allowed
            if not over.any():
                break
            clashes = {index: int(counts[over].sum()) for index, counts in matches.items()}
            worst = sorted(filter(clashes.get, clashes), key=lambda index: -clashes[index])
            index = worst[attempt % len(worst)]
            aside = self._set_aside(index, sheet[index])
            if self._exchange(sheet, matches, index, list(aside), allowed):
                continue
            if self._redraws >= 1:
                self._redraws -= 1
                aside.append(fresh := _candidate(redraw(index, attempt + 1)))
                self._exchange(sheet, matches, index, [fresh], allowed)
            elif attempt >= len(sheet):
                break
        self._conceded = max(self._conceded, self._issue(sheet, matches))
        return [sheet[i].problem if i in sheet else fixed for i, fixed in enumerate(problems)]

    def _set_aside(self, index: int, like: _Candidate) -> deque[_Candidate]:
        return self._aside.setdefault((index, like.family), deque(maxlen=_MOST_SET_ASIDE))

    def _with_rarer_list(
        self, index: int, best: _Candidate, redraw: Callable[[int, int], Prepared | SolvedProblem]
    ) -> _Candidate:
        """Draw again while a question's list is already right for its share of the class."""
        uses = self._keys[index].uses
        for attempt in range(_TRIES):
            if uses[best.lists] < self._quota or self._redraws < 1 or index in self._too_few_lists:
                return best
            self._redraws -= 1
            fresh = _candidate(redraw(index, -1 - attempt))
            best = min(best, fresh, key=lambda candidate: uses[candidate.lists])
        self._too_few_lists.add(index)
        return best

    def _matches(self, sheet: Mapping[int, _Candidate]) -> dict[int, Matches]:
        return {i: self._keys[i].matches(each.sizes, each.lists) for i, each in sheet.items()}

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

        present, keys = clash(matches[index]), self._keys[index]
        aside = self._set_aside(index, sheet[index])
        for candidate in candidates:
            if keys.uses[candidate.lists] >= self._quota:
                continue
            if clash(counts := keys.matches(candidate.sizes, candidate.lists)) < present:
                aside.remove(candidate)
                aside.append(sheet[index])
                sheet[index], matches[index] = candidate, counts
                return True
        return False

    def _issue(self, sheet: Mapping[int, _Candidate], matches: Mapping[int, Matches]) -> int:
        shared = int(total(matches).max(initial=0))
        self._shared, self._answers = max(self._shared, shared), _answers(sheet)
        for index, each in sheet.items():
            self._keys[index].add(each.sizes, each.lists)
        return shared
