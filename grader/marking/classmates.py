"""Answers that fit a classmate's variant much better than the student's own."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..results import Mark

_MATCH = 0.01  # whatever the exam's tolerance, a wider window would only add chance matches
_CLOSEST = 0.002  # agreement beyond this says no more, since tidy numbers recur exactly
_FITS = 2 / 3  # of a question's non-zero answers must match the classmate's key
_ANCHORS = 3  # the wrong answers of a question that are looked up; any one finds the classmate
# The chance that one unexplained number is within _MATCH of a given key is at least this ...
_CHANCE = 0.01
# ... and that its other answers then fit too, since the two structures have one shape.
_SAME_SHAPE = 0.05
# A fit is reported only if a class in which everyone erred like this would show fewer by chance.
_FALSE_ALARMS = 0.5
# In a large class few err like this, so there it is enough that such a student's own risk is low.
_OWN_RISK = 0.03

KeyArray = NDArray[np.float64]


class Attempt(NamedTuple):
    """A question that a student got mostly wrong."""

    values: Sequence[float]  # 0 where there is no number
    wrong: list[int]  # the parts that are not right for their own variant
    slips: list[int]  # those of them that neither follow from others nor fit a known mistake


class KeyMatch(NamedTuple):
    sheet: int  # the classmate's
    matched: dict[int, list[int]]  # by question, the wrong parts that are right for the classmate


def attempt_of(values: Sequence[float], marks: Sequence[Mark]) -> Attempt | None:
    """Return the attempt, if another key could fit it much better than its own."""
    wrong = [
        part
        for part, mark in enumerate(marks)
        if values[part] and mark.verdict in ("wrong", "follow_through", "wrong_sense")
    ]
    if not wrong or 2 * len(wrong) < len(values) - values.count(0.0):
        return None
    slips = [part for part in wrong if marks[part].verdict == "wrong" and not marks[part].mistake]
    return Attempt(values, wrong, slips)


class KeyIndex:
    """Every variant's keys, sorted part by part, so that a look-up visits only those that match."""

    def __init__(self, keys: Sequence[Sequence[float]], sheets: int) -> None:
        """`keys` has each question's keys, one variant after another."""
        self._sheets = sheets
        self._keys = [np.asarray(question).reshape(sheets, -1) for question in keys]
        self._order = [np.argsort(question.T, axis=1) for question in self._keys]
        self._sorted = [np.sort(question.T, axis=1) for question in self._keys]

    def best_match(self, sheet: int, attempts: dict[int, Attempt]) -> KeyMatch | None:
        """Return the classmate whose key fits `attempts` too well for chance, if there is one."""
        at_best = [_CHANCE ** len(attempt.slips) * _SAME_SHAPE for attempt in attempts.values()]
        if not self._beyond_chance(float(np.prod(at_best))):
            return None
        fitting = [self._fitting(question, attempt) for question, attempt in attempts.items()]
        sheets = np.concatenate([found for found, _ in fitting])
        if not len(sheets):
            return None
        sheets, where = np.unique(sheets, return_inverse=True)
        matches = np.bincount(where, np.concatenate([count for _, count in fitting]))
        other = int(sheets[np.argmax(np.where(sheets == sheet, 0, matches))])
        chance, matched = 1.0, {}
        for (question, attempt), (found, _) in zip(attempts.items(), fitting, strict=True):
            if other in found:
                keys = self._keys[question][other]
                fits = _matches(keys, np.asarray(attempt.values))
                matched[question] = [part for part in attempt.wrong if fits[part]]
                chance *= self._chance(question, attempt, keys, fits)
        unlikely = self._beyond_chance(chance) or self._sheets * chance < _OWN_RISK
        return KeyMatch(other, matched) if other != sheet and unlikely else None

    def _beyond_chance(self, chance: float) -> bool:
        return chance < _SAME_SHAPE and self._sheets**2 * chance < _FALSE_ALARMS

    def _near(
        self, question: int, part: int, value: float, within: float = _MATCH
    ) -> NDArray[np.intp]:
        """Return the sheets whose key for this part is near `value`."""
        reach = 1.02 * within * abs(value)
        low, high = self._sorted[question][part].searchsorted((value - reach, value + reach))
        near: NDArray[np.intp] = self._order[question][part, low:high]
        return near

    def _fitting(
        self, question: int, attempt: Attempt
    ) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Return the sheets whose keys fit this attempt, and how many answers each fits."""
        near = [self._near(question, part, attempt.values[part]) for part in attempt.wrong]
        rarest = sorted(filter(len, near), key=len)[:_ANCHORS]
        values = np.asarray(attempt.values)
        answered = np.count_nonzero(values)
        needed = max(_FITS * answered, answered - len(attempt.wrong) + 1)
        if len(near) - sum(map(bool, map(len, near))) > answered - needed:
            return near[0][:0], near[0][:0]
        sheets = np.unique(np.concatenate(rarest))
        counts = _matches(self._keys[question][sheets], values).sum(axis=1)
        return sheets[counts >= needed], counts[counts >= needed]

    def _chance(
        self, question: int, attempt: Attempt, keys: KeyArray, fits: NDArray[np.bool_]
    ) -> float:
        """Estimate how likely an honest attempt is to fit one given variant as well as this."""
        slips = {abs(attempt.values[part]): part for part in attempt.slips if fits[part]}
        chance = _SAME_SHAPE if fits.sum() > len(slips) + 1 else 1.0
        for part in slips.values():
            # The closer the fit, the less likely it is an accident.
            within = max(_CLOSEST, abs(attempt.values[part] / keys[part] - 1))
            others = len(self._near(question, part, attempt.values[part], within)) - 1
            chance *= max(_CHANCE * within / _MATCH, others / self._sheets)
        answered = np.count_nonzero(attempt.values)
        # Any of the answers might have been the ones that do not fit.
        return min(1.0, float(chance * math.comb(int(answered), int(answered - fits.sum()))))


def _matches(keys: KeyArray, values: KeyArray) -> NDArray[np.bool_]:
    near: NDArray[np.bool_] = np.abs(keys - values) <= _MATCH * np.abs(keys)
    return np.logical_and(near, values)
