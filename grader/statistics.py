"""How a class did, how each part behaved, and whether any kind of variant was harder."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from ..generator.exam import Question, part_label
from .results import Mark, Result, Verdict

BINS = 10
SIGNIFICANCE = 0.05  # the chance of any false finding, over all the kinds of a fair exam
FEWEST_COMPARED = 5  # students with a kind of variant, and without it

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class PartStatistics:
    label: str
    quantity: str  # empty where it differs between variants
    dropped: bool
    difficulty: float  # the mean credit, so that an easy part is near 1
    discrimination: float | None  # its correlation with the score on all the other parts
    verdicts: Counter[Verdict]


@dataclass(frozen=True)
class MistakeCount:
    mistake: str
    students: int
    answers: int
    questions: tuple[int, ...]  # counted from 1


@dataclass(frozen=True)
class VariantGroup:
    """The students who had one kind of variant of a question, against all the others."""

    question: int  # counted from 1
    name: str
    students: int
    mean: float  # as a share of the question
    difference: float | None  # from the others, allowing for the rest of the exam; None if too few
    margin: float  # the difference is good to about this, either way
    significant: bool


@dataclass(frozen=True)
class Statistics:
    total: float
    scores: Floats
    histogram: tuple[int, ...]  # students in each tenth of the total; the last includes full marks
    reliability: float | None  # Cronbach's alpha, over questions
    parts: tuple[PartStatistics, ...]
    mistakes: tuple[MistakeCount, ...]  # the commonest first
    kinds: tuple[VariantGroup, ...]  # for the questions that had more than one


def class_statistics(questions: Sequence[Question], results: Sequence[Result]) -> Statistics:
    """Return the statistics of at least one result."""
    columns = [
        list(zip(*[result.marks[index] for result in results], strict=True))
        for index in range(len(questions))
    ]
    credits = [np.array([_credits(marks) for marks in question]) for question in columns]
    shares = np.array([question.mean(axis=0) for question in credits])
    points = np.array([float(question.points) for question in questions])
    earned = shares * points[:, None]
    scores, total = earned.sum(axis=0), float(points.sum())
    tenths = np.floor(scores / (total or 1) * BINS + 1e-9).clip(0, BINS - 1).astype(int)
    parts = [
        _part(part_label(q, p), marks, credits[q][p], points[q] / len(question), scores)
        for q, question in enumerate(columns)
        for p, marks in enumerate(question)
    ]
    return Statistics(
        total,
        scores,
        tuple(np.bincount(tenths, minlength=BINS).tolist()),
        _alpha(earned[points > 0]),
        tuple(parts),
        _mistakes(columns),
        tuple(_kinds(results, shares, scores - earned)),
    )


def _credits(marks: Sequence[Mark]) -> list[float]:
    return [top / bottom for top, bottom in [mark.credit.as_integer_ratio() for mark in marks]]


def _part(
    label: str, marks: Sequence[Mark], credits: Floats, worth: float, scores: Floats
) -> PartStatistics:
    quantities = {mark.quantity for mark in marks}
    rest = scores - worth * credits
    varied = min(credits.std(), rest.std()) > 1e-9
    return PartStatistics(
        label,
        quantities.pop() if len(quantities) == 1 else "",
        not worth,
        float(credits.mean()),
        float(np.corrcoef(credits, rest)[0, 1]) if varied and len(marks) > 2 else None,
        Counter([mark.verdict for mark in marks]),
    )


def _alpha(earned: Floats) -> float | None:
    # Over questions and not parts, since one slip carries through a question's parts.
    count, variance = len(earned), earned.sum(axis=0).var()
    if count < 2 or variance < 1e-12:
        return None
    return float(count / (count - 1) * (1 - earned.var(axis=1).sum() / variance))


def _mistakes(columns: Sequence[Sequence[Sequence[Mark]]]) -> tuple[MistakeCount, ...]:
    made: dict[str, list[tuple[int, int]]] = {}
    for number, question in enumerate(columns, 1):
        for marks in question:
            for student, mark in enumerate(marks):
                if mark.mistake:
                    made.setdefault(mark.mistake, []).append((student, number))
    counts = [
        MistakeCount(mistake, len(dict(places)), len(places), tuple(sorted({q for _, q in places})))
        for mistake, places in made.items()
    ]
    return tuple(sorted(counts, key=lambda count: (-count.students, count.mistake)))


def _kinds(results: Sequence[Result], shares: Floats, elsewhere: Floats) -> Iterator[VariantGroup]:
    """Test each kind of variant against the rest. Students were given them at random."""
    groups: list[dict[str, list[int]]] = [{} for _ in shares]
    for student, result in enumerate(results):
        for group, kind in zip(groups, result.kinds, strict=True):
            group.setdefault(kind, []).append(student)
    enough = range(FEWEST_COMPARED, len(results) - FEWEST_COMPARED + 1)
    # Two kinds compared with each other are one test.
    tests = sum(
        min(len(group) - 1, 1) if len(group) < 3 else sum(len(g) in enough for g in group.values())
        for group in groups
    )
    critical = NormalDist().inv_cdf(1 - SIGNIFICANCE / 2 / max(tests, 1))
    for index, group in enumerate(groups):
        residuals = _residuals(shares[index], elsewhere[index])
        for name, students in sorted(group.items()) if len(group) > 1 else ():
            size, mean = len(students), float(shares[index][students].mean())
            lead, error, z = _compared(residuals, students) if size in enough else (None, 0.0, 0.0)
            yield VariantGroup(index + 1, name, size, mean, lead, critical * error, z > critical)


def _residuals(shares: Floats, elsewhere: Floats) -> Floats:
    """Return what a straight line through the scores on the other questions leaves unexplained."""
    y, x = shares - shares.mean(), elsewhere - elsewhere.mean()
    residuals: Floats = y - x * (x @ y) / (x @ x) if x @ x > 1e-12 else y
    return residuals


def _compared(residuals: Floats, students: list[int]) -> tuple[float, float, float]:
    """Return a group's lead over the rest, its standard error, and how unlikely it is, as |z|."""
    everyone, size, spread = len(residuals), len(students), float(residuals.std())
    if spread < 1e-9:
        return 0.0, 0.0, 0.0
    others = everyone - size
    difference = float(residuals[students].mean()) * everyone / others
    error = spread * everyone / math.sqrt(size * others * (everyone - 1))
    # Marks bunch near the top, so a small group's mean has a long low tail. Wilson and Hilferty's
    # cube root allows for that skew, without which fair variants would too often look hard.
    skew = float(((residuals / spread) ** 3).mean()) * (others - size) / (everyone - 2)
    skew *= math.sqrt((everyone - 1) / (size * others))
    z = difference / error
    if abs(skew) > 1e-6:
        z = 6 / skew * (math.cbrt(max(1 + skew * z / 2, 0.5 * (skew * z < 0))) - 1) + skew / 6
    return difference, error, abs(z)
