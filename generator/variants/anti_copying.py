"""Dealing problems so that no sheet's key gives away much of another's."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..problem import Problem
from ..questions.measures import answer
from ..questions.solved import ONE_ANSWER, SolvedProblem, to_problem
from .copying import Keys, Matches, Sizes, sizes_of, total

AIM = Fraction(1, 5)  # of a sheet's non-zero answers, the most that a classmate's key may match

# Drawing again is rationed, so that a narrow family or a huge class cannot slow the dealing.
_FIRST_REDRAWS = 1500
_REDRAWS_A_SHEET = 0.1
_TRIES = 60
_PILE = 12


@dataclass(frozen=True)
class Copying:
    """The most answers that any sheet shares with another, and how many each sheet has."""

    shared: int
    answers: int

    @property
    def share(self) -> Fraction:
        return Fraction(self.shared, self.answers or 1)


@dataclass(frozen=True, eq=False)
class _Card:
    problem: Problem | SolvedProblem  # a setting is finished only if it is dealt
    sizes: Sizes


def _card(problem: Problem | SolvedProblem) -> _Card:
    if isinstance(problem, SolvedProblem) and problem.kind not in ONE_ANSWER:
        keys = [(name, answer(problem.solution, name)) for name in problem.asked]
    else:
        problem = to_problem(problem) if isinstance(problem, SolvedProblem) else problem
        keys = [(part.quantity, float(Fraction(part.precise or 0))) for part in problem.parts]
    return _Card(problem, sizes_of(keys))


class Dealer:
    """Remembers the keys dealt for the random questions, whose tolerances it is given by index.

    A problem that clashes on one sheet goes on a pile, since beside other problems it will
    probably suit a later sheet. So little that is drawn is wasted.
    """

    def __init__(self, tolerances: Mapping[int, Fraction]) -> None:
        self.copying = Copying(0, 0)
        self._keys = {index: Keys(tolerance) for index, tolerance in tolerances.items()}
        self._piles = {index: deque[_Card](maxlen=_PILE) for index in tolerances}
        self._redraws = float(_FIRST_REDRAWS)
        self._conceded = 0  # once one sheet has had to share this many, no other need do better

    def remember(self, problems: Sequence[Problem]) -> None:
        """Take note of a sheet that is already issued."""
        if hand := {index: _card(problems[index]) for index in self._keys}:
            self._issue(hand, self._matches(hand))

    def deal(
        self, problems: Sequence[Problem], redraw: Callable[[int, int], SolvedProblem]
    ) -> list[Problem]:
        """Return `problems`, with any that clash exchanged. `redraw(question, n)` draws anew."""
        hand = {index: _card(problems[index]) for index in self._keys}
        if not hand:
            return list(problems)
        matches = self._matches(hand)
        allowed = max(int(AIM * sum(len(card.sizes) for card in hand.values())), self._conceded)
        self._redraws += _REDRAWS_A_SHEET
        for attempt in range(_TRIES):
            over = total(matches) > allowed
            if not over.any():
                break
            blame = {index: int(counts[over].sum()) for index, counts in matches.items()}
            guilty = sorted(filter(blame.get, blame), key=lambda index: -blame[index])
            index = guilty[attempt % len(guilty)]
            if self._exchange(hand, matches, index, list(self._piles[index]), allowed):
                continue
            if self._redraws >= 1:
                self._redraws -= 1
                self._piles[index].append(card := _card(redraw(index, attempt + 1)))
                self._exchange(hand, matches, index, [card], allowed)
            elif attempt >= len(hand):
                break
        self._conceded = max(self._conceded, self._issue(hand, matches))
        dealt = [hand[i].problem if i in hand else fixed for i, fixed in enumerate(problems)]
        return [to_problem(each) if isinstance(each, SolvedProblem) else each for each in dealt]

    def _matches(self, hand: Mapping[int, _Card]) -> dict[int, Matches]:
        return {index: self._keys[index].matches(card.sizes) for index, card in hand.items()}

    def _exchange(
        self,
        hand: dict[int, _Card],
        matches: dict[int, Matches],
        index: int,
        cards: Sequence[_Card],
        allowed: int,
    ) -> bool:
        """Swap a question's card for the first of `cards`, on its pile, that clashes less."""
        others = total(matches) - matches[index] - allowed

        def clash(counts: Matches) -> int:
            return int(np.square(np.maximum(others + counts, 0), dtype=np.int64).sum())

        present = clash(matches[index])
        for card in cards:
            if clash(counts := self._keys[index].matches(card.sizes)) < present:
                self._piles[index].remove(card)
                self._piles[index].append(hand[index])
                hand[index], matches[index] = card, counts
                return True
        return False

    def _issue(self, hand: Mapping[int, _Card], matches: Mapping[int, Matches]) -> int:
        shared = int(total(matches).max(initial=0))
        answers = sum(len(card.sizes) for card in hand.values())
        self.copying = Copying(max(self.copying.shared, shared), answers)
        for index, card in hand.items():
            self._keys[index].add(card.sizes)
        return shared
