"""Which known mistake a wrong answer is consistent with."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...common.units import GRAVITY
from ...generator.problem import Problem
from ...statics.marking_data import MISTAKES, parts_in
from ...statics.names import Phrase
from ..answers.quantities import Reading

# One number must fit far more closely than the tolerance asks, or chance would name a mistake too
# often. Several numbers that fit the same mistake may each be further off.
_CLOSE, _CLOSE_TOGETHER = 0.001, 0.01
_G = float(GRAVITY)


class Cause(NamedTuple):
    mistake: str
    place: Phrase = ()


Diagnosis = list[Cause]  # the likeliest, and any other mistake that fits as many answers


def diagnose(
    problem: Problem, keys: Sequence[float], readings: Sequence[Reading | None], wrong: int
) -> dict[int, Diagnosis]:
    """Return a diagnosis for each of the `wrong` parts, given as bits, that has one."""
    answers = {part: reading for part in parts_in(wrong) if (reading := readings[part])}
    fits = []
    for cause, changed, near in _candidates(problem, keys, answers, wrong):
        alone = [
            part
            for part, value in near.items()
            if abs(answers[part].value - value) <= _CLOSE * abs(value) + answers[part].rounding
        ]
        # Answers that are all off in one proportion are one piece of evidence, not several.
        ratios = [keys[part] / value for part, value in near.items() if value]
        several = ratios and max(ratios) - min(ratios) > _CLOSE_TOGETHER * abs(ratios[0])
        fitted = list(near) if several and 2 * len(near) > changed else alone
        if fitted:
            fits.append((fitted, len(fitted) < changed, cause))
    found: dict[int, Diagnosis] = {}
    most: dict[int, int] = {}
    # The best fits most answers, and then leaves none of those that it changes unmatched.
    for fitted, _, cause in sorted(fits, key=lambda fit: (-len(fit[0]), fit[1])):
        for part in fitted:
            causes = found.setdefault(part, [])
            as_good = most.setdefault(part, len(fitted)) == len(fitted)
            if as_good and all(other.mistake != cause.mistake for other in causes):
                causes.append(cause)
    return found


def _candidates(
    problem: Problem, keys: Sequence[float], answers: dict[int, Reading], wrong: int
) -> Iterator[tuple[Cause, int, dict[int, float]]]:
    """Yield each mistake, how many answers it changes, and its values where the student is near."""
    # The mistaken value of a part comes after those of the parts with lower bits.
    sought = [(p, 1 << p, r.value, _CLOSE_TOGETHER * abs(r.value)) for p, r in answers.items()]
    for mistake, place, parts, mistaken_values in problem.marking_data.mistakes:
        if parts & wrong:
            near = {}
            for part, bit, value, reach in sought:
                if parts & bit:
                    mistaken = mistaken_values[(parts & bit - 1).bit_count()]
                    if -reach <= mistaken - value <= reach:
                        near[part] = mistaken
            if near and mistake in MISTAKES:  # a later version may have stored others
                yield Cause(mistake, place), len(mistaken_values), near
    # These scale every answer alike, so they need no stored solution.
    for part, _, value, _ in sought:
        ratio = abs(value / keys[part]) if keys[part] else 1.0
        if ratio and not 1 / 9 < ratio < 9:
            for mistake, factor in _scalings(problem.parts[part].unit):
                if abs(ratio / factor - 1) <= _CLOSE_TOGETHER:
                    yield Cause(mistake), 1, {part: value}


def _scalings(unit: str) -> Iterator[tuple[str, float]]:
    if unit:
        yield from (("factor_of_1000", 1000), ("factor_of_1000", 1 / 1000))
    if "N" in unit or unit == "kg":
        yield from (("mass_for_weight", 1 / _G), ("mass_for_weight", _G))
    if unit == "kg":
        yield "mass_for_weight", _G / 1000  # the weight in kN
