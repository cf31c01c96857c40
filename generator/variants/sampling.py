"""Problems of a family by seed, for looking at it and for checking it."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...common.files.entries import Entry
from ...problem_bank.family import Family, UnitSystem, in_units
from ..kinds import all_kinds, check_kinds
from ..questions.kind import Request, SolvedProblem
from .random_search import find_problem


@dataclass(frozen=True)
class Sample:
    seed: int
    kind: str | None = None  # None for the family's usual question, and its own units
    units: UnitSystem | None = None


def draw_sample(family: Family, sample: Sample) -> SolvedProblem:
    family = in_units(family, sample.units or family.system)
    check_kinds(family)
    asked = Entry(sample.kind, "the sample").choice(
        all_kinds(), "kind of question", family.questions[0]
    )
    request = Request(family.file, asked)
    return find_problem(family, request, ("sample", sample.seed))


def samples_to_check(family: Family, seeds: int) -> Iterator[Sample]:
    """Yield every seed as it is usually set, and some in the other units and kinds of question."""
    yield from (Sample(seed) for seed in range(1, seeds + 1))
    for units in family.systems[1:]:
        yield from (Sample(seed, None, units) for seed in range(1, seeds // 4 + 2))
    for kind in family.questions[1:]:
        yield from (Sample(seed, kind) for seed in range(1, seeds // 20 + 2))
