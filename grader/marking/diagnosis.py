"""Which known mistake a wrong answer is consistent with."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...generator.problem import Problem
from ...statics.basics.units import GRAVITY
from ...statics.clues import parts_in
from ...statics.clues.mistakes import MISTAKES
from ..answers.quantities import Reading

# One number must fit far more closely than the tolerance asks, or chance would name a mistake too
# often. Several numbers that fit the same mistake may each be further off.
_CLOSE, _CLOSE_TOGETHER = 0.001, 0.01
_G = float(GRAVITY)


class Diagnosis(NamedTuple):
    mistake: str
    detail: str


class _Fit(NamedTuple):
    """How well one mistake explains a student's answers. The best sorts first."""

    unexplained: int  # the answers that it would change but does not fit, less those that it fits
    rank: int  # of equals, the mistake that was tried first
    parts: list[int]
    diagnosis: Diagnosis


def diagnose(
    problem: Problem, keys: Sequence[float], readings: Sequence[Reading | None], wrong: int
) -> dict[int, Diagnosis]:
    """Return a diagnosis for each of the `wrong` parts, given as bits, that has one."""
    answers = {part: reading for part in parts_in(wrong) if (reading := readings[part])}
    fits: list[_Fit] = []
    for diagnosis, changed, near in _candidates(problem, keys, answers, wrong):
        alone = [p for p, value in near.items() if _is_close(answers[p], value)]
        # Equal forces, as in a symmetric truss, are one piece of evidence and not two.
        sizes = {abs(value) for value in near.values()}
        fitted = list(near) if len(sizes) > 1 and 2 * len(near) > changed else alone
        if fitted:
            fits.append(_Fit(changed - 3 * len(fitted), len(fits), fitted, diagnosis))
    found: dict[int, Diagnosis] = {}
    for fit in sorted(fits):
        for part in fit.parts:
            found.setdefault(part, fit.diagnosis)
    return found


def _is_close(reading: Reading, value: float) -> bool:
    return abs(reading.value - value) <= _CLOSE * abs(value) + reading.rounding


def _candidates(
    problem: Problem, keys: Sequence[float], answers: dict[int, Reading], wrong: int
) -> Iterator[tuple[Diagnosis, int, dict[int, float]]]:
    """Yield each mistake, how many answers it changes, and its values where the student is near."""
    values = {part: reading.value for part, reading in answers.items()}
    for mistake, detail, parts, outcome in problem.clues.outcomes:
        if parts & wrong and mistake in MISTAKES:
            near = {
                part: value
                for part, value in zip(parts_in(parts), outcome, strict=True)
                if part in values and abs(values[part] - value) <= _CLOSE_TOGETHER * abs(value)
            }
            if near:
                yield Diagnosis(mistake, detail), len(outcome), near
    # These scale every answer alike, so they need no stored solution.
    for part, value in values.items():
        ratio = abs(value / keys[part]) if keys[part] else 1.0
        if ratio and not 1 / 9 < ratio < 9:
            for mistake, factor in _scalings(problem.parts[part].unit):
                if abs(ratio / factor - 1) <= _CLOSE_TOGETHER:
                    yield Diagnosis(mistake, ""), 1, {part: value}


def _scalings(unit: str) -> Iterator[tuple[str, float]]:
    if unit:
        yield from (("factor_of_1000", 1000), ("factor_of_1000", 1 / 1000))
    if "N" in unit:
        yield from (("mass_for_weight", 1 / _G), ("mass_for_weight", _G))
