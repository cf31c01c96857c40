"""Which wrong answers are right work from the student's own earlier slips."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...statics.marking_data import MarkingData, Relation, parts_in
from ..answers.quantities import Reading

# An equation must account for all but this share of an answer's error. Otherwise answers that are
# all just outside the tolerance would vouch for each other.
_UNEXPLAINED = 0.1
_COEFFICIENT_ERROR = 1e-4  # they are stored to five figures
# Where rounding of the other answers could move the result by more, the equation says too little.
_MOST_ROUNDING = 0.03
_ALIKE = 0.1  # two equations nearer than this to being one do not fix two answers
_MOST_SLIPS_TRIED = 40  # keeps the search quick where hundreds of members are asked


class Inference(NamedTuple):
    """Equations yield the student's answer to `part` from their wrong answers `sources`."""

    part: int
    sources: int  # as bits
    relations: tuple[Relation, ...]  # one, or two that are solved together
    residual: float  # what the student's answers leave of the equation
    window: float  # how far the answer may be from what is yielded


def follow_through(
    marking_data: MarkingData,
    keys: Sequence[float],
    readings: Sequence[Reading | None],
    wrong: int,
    eligible: int,
    tolerance: float,
) -> list[Inference]:
    """Return how each answer that follows does so, every one after its sources.

    `wrong` has a bit for each answer that was read and is not right, and `eligible` for those of
    them that may earn credit. The others are slips of their own, which later work may build on.
    """
    inferences: list[Inference] = []
    for relation in marking_data.relations:
        if (shared := relation.parts & wrong) & (shared - 1):  # two or more
            inferences += _inferences(relation, keys, readings, wrong, eligible, tolerance)
    if not inferences:
        return []
    # In the worked order, the equation that is named is most often the one that the student used.
    inferences.sort(key=lambda inference: marking_data.order.index(inference.part))
    followers = sum({1 << inference.part for inference in inferences})
    known, chain = _consequences(inferences, wrong & ~followers)
    while known != wrong:
        # Something here is a first slip. Take the one that explains most, and of equals the one
        # that the worked solution finds first. Each answer is explained once, so no circle forms.
        slips = [part for part in marking_data.order if (wrong & ~known) >> part & 1]
        known, more = _best_slip(inferences, known, slips)
        chain += more
    return chain


def _best_slip(
    inferences: list[Inference], known: int, slips: list[int]
) -> tuple[int, list[Inference]]:
    inferences = [inference for inference in inferences if not known >> inference.part & 1]
    best = _consequences(inferences, known | 1 << slips[0])
    tried = best[0]
    for slip in slips[1:_MOST_SLIPS_TRIED]:
        # An answer that follows from a slip already tried cannot explain more than that slip does.
        if not tried >> slip & 1:
            outcome = _consequences(inferences, known | 1 << slip)
            tried |= outcome[0]
            best = outcome if len(outcome[1]) > len(best[1]) else best
    return best


def _inferences(
    relation: Relation,
    keys: Sequence[float],
    readings: Sequence[Reading | None],
    wrong: int,
    eligible: int,
    tolerance: float,
) -> Iterator[Inference]:
    """Yield each eligible answer that this equation gives from the rest of the student's."""
    terms, residual, size = [], 0.0, 0.0
    for part, coefficient in zip(parts_in(relation.parts), relation.coefficients, strict=True):
        # A part with no clear answer is left at its true value, like a quantity that was not asked.
        if reading := readings[part]:
            terms.append((part, coefficient, reading))
            residual += coefficient * (reading.value - keys[part])
        size += abs(coefficient * (reading.value if reading else keys[part]))
    if abs(residual) > (2 * tolerance + 0.01) * size:  # a quick test; every window below is smaller
        return
    # The student may have carried more figures than they typed.
    rounding = sum(
        abs(coefficient) * (reading.rounding + _COEFFICIENT_ERROR * abs(reading.value - keys[part]))
        for part, coefficient, reading in terms
    )
    for part, coefficient, reading in terms:
        if eligible >> part & 1:
            gap = residual / coefficient
            yielded, error = reading.value - gap, reading.value - keys[part]
            window = min(tolerance * abs(yielded), _UNEXPLAINED * abs(error))
            slack = min(rounding / abs(coefficient), _MOST_ROUNDING * abs(yielded))
            window = min(max(window, slack), abs(error) / 2)
            if abs(gap) <= window:
                sources = relation.parts & wrong & ~(1 << part)
                yield Inference(part, sources, (relation,), residual, window)


def _consequences(inferences: list[Inference], known: int) -> tuple[int, list[Inference]]:
    """Return all that follows from the answers `known`, and the inferences that it took."""
    chain: list[Inference] = []
    count = -1
    while count < len(chain):
        count = len(chain)
        for inference in inferences:
            if not known >> inference.part & 1 and not inference.sources & ~known:
                known |= 1 << inference.part
                chain.append(inference)
        if count == len(chain):
            chain += _solved_together(inferences, known)
            known |= sum(1 << inference.part for inference in chain[count:])
    return known, chain


def _solved_together(inferences: list[Inference], known: int) -> list[Inference]:
    """Return two answers that two equations fix between them, if there are such."""
    waiting: dict[tuple[int, int], list[Inference]] = {}
    for inference in inferences:
        part, other = inference.part, inference.sources & ~known
        if not known >> part & 1 and other.bit_count() == 1:
            partner = other.bit_length() - 1
            for earlier in waiting.get((partner, part), ()):
                sources = (earlier.sources | inference.sources) & known
                if sources and _fix_both(earlier, inference):
                    relations = tuple(sorted(earlier.relations + inference.relations))
                    pair = (earlier, inference)
                    return [each._replace(sources=sources, relations=relations) for each in pair]
            waiting.setdefault((part, partner), []).append(inference)
    return []


def _fix_both(first: Inference, second: Inference) -> bool:
    """Tell whether the two equations, solved for the two answers, give what the student has."""
    (a, b), (c, d) = (
        [each.coefficients[parts_in(each.parts).index(p)] for p in (first.part, second.part)]
        for each in first.relations + second.relations
    )
    if math.isclose(a * d, b * c, rel_tol=_ALIKE):
        return False
    determinant = abs(a * d - b * c)
    return (
        abs(d * first.residual - b * second.residual) <= first.window * determinant
        and abs(a * second.residual - c * first.residual) <= second.window * determinant
    )
