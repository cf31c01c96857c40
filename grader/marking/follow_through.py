"""Which wrong answers are right work from the student's own earlier slips."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...statics.clues import Clues, Relation, parts_in
from ..answers.quantities import Reading

# An equation must account for all but this share of an answer's error. Otherwise answers that are
# all just outside the tolerance would vouch for each other.
_UNEXPLAINED = 0.25
_COEFFICIENT_ERROR = 1e-4  # they are stored to five figures
# Where rounding of the other answers could move the result by more, the equation says too little.
_MOST_ROUNDING = 0.03
_MOST_SLIPS_TRIED = 40  # keeps the search quick where hundreds of members are asked


class Inference(NamedTuple):
    """An equation yields the student's answer to `part` from their wrong answers `sources`."""

    part: int
    sources: int  # as bits
    relation: Relation


def follow_through(
    clues: Clues,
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
    inferences = [
        inference
        for relation in clues.relations
        if (shared := relation.parts & wrong) & (shared - 1)  # two or more
        for inference in _inferences(relation, keys, readings, wrong, eligible, tolerance)
    ]
    if not inferences:
        return []
    followers = sum({1 << inference.part for inference in inferences})
    known, chain = _spread(inferences, wrong & ~followers)
    while known != wrong:
        # Something here is a first slip. Take the one that explains most, and of equals the one
        # that the worked solution finds first. Each answer is explained once, so no circle forms.
        slips = [part for part in clues.order if (wrong & ~known) >> part & 1]
        tried = (_spread(inferences, known | 1 << slip) for slip in slips[:_MOST_SLIPS_TRIED])
        known, more = max(tried, key=lambda outcome: len(outcome[1]))
        chain += more
    return chain


def _inferences(
    relation: Relation,
    keys: Sequence[float],
    readings: Sequence[Reading | None],
    wrong: int,
    eligible: int,
    tolerance: float,
) -> Iterator[Inference]:
    """Yield each eligible answer that this equation gives from the rest of the student's."""
    # A part with no clear answer is left at its true value, like a quantity that was not asked.
    terms = []
    residual = size = 0.0
    for part, coefficient in zip(parts_in(relation.parts), relation.coefficients, strict=True):
        if reading := readings[part]:
            terms.append((part, coefficient, reading))
            residual += coefficient * (reading.value - keys[part])
            size = max(size, abs(coefficient * reading.value))
    if abs(residual) > 2 * (tolerance + _MOST_ROUNDING) * size:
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
            if abs(gap) <= min(max(window, slack), abs(error) / 2):
                yield Inference(part, relation.parts & wrong & ~(1 << part), relation)


def _spread(inferences: list[Inference], known: int) -> tuple[int, list[Inference]]:
    """Return all that follows from the answers `known`, and the inferences that it took."""
    chain: list[Inference] = []
    count = -1
    while count < len(chain):
        count = len(chain)
        for inference in inferences:
            if not known >> inference.part & 1 and not inference.sources & ~known:
                known |= 1 << inference.part
                chain.append(inference)
    return known, chain
