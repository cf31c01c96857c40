"""Whether hand working can reach a problem's answers, and how much work that is."""

import math
from collections.abc import Iterable, Sequence
from functools import partial

from ...common.rounding import to_figures
from ...problem_bank.parameters import Rejected
from ...statics.free_bodies.equations import Term, calculate, systems
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.steps import Method, Working
from .measures import answer, largest_load, plain, split_symbols

# An answer below this share of the largest force is a small difference of large ones in some
# order of working, even if it is not in ours.
SMALLEST_SHARE = 0.05
# Figures kept in the coefficients and in each result, and the error that this may then cause.
_ROUNDINGS = ((4, 4, 0.003), (10, 3, 0.01))
_ZERO_SHARE = 0.001  # of the largest load: what four figures may leave of a zero
_LEVEL_EFFORTS = (5, 14)  # the most that a solution of level 1 takes, and of level 2


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def check_answers(asked: Sequence[str], solution: Solution, small_answers: bool = False) -> None:
    require(any(solution.quantities[name].exact for name in asked), "every answer is zero")
    for name in asked:
        split_symbols(solution.quantities[name].exact, name)
    large_enough = small_answers or is_large_enough(asked, solution)
    require(large_enough, "an answer is too small beside the others")


def is_large_enough(asked: Iterable[str], solution: Solution) -> bool:
    largest: dict[str, float] = {}
    for name, quantity in solution.quantities.items():
        largest[quantity.unit] = max(largest.get(quantity.unit, 0), abs(answer(solution, name)))
    return all(
        to_figures(size / largest[solution.quantities[name].unit], 10) >= SMALLEST_SHARE
        for name in asked
        if (size := abs(answer(solution, name)))
    )


def check_working(
    asked: Sequence[str],
    structure: Structure,
    solution: Solution,
    working: Working,
    method: Method | None,
) -> None:
    """Reject working that misses an answer, by its method or for a student who rounds each step."""
    require(working.results.keys() >= set(asked), "no worked solution reaches its answers")
    kinds = {step.kind for step in working.steps if step.results}
    if method == "joints":
        by_hand = kinds.isdisjoint({"section", "simultaneous"})
        require(by_hand, "the method of joints alone cannot solve it")
    elif method == "sections":
        by_hand = "section" in kinds and "simultaneous" not in kinds
        require(by_hand, "the method of sections cannot solve it")
    in_order = [system for step in working.steps for system in systems(step.equations)]
    load_scale = largest_load(structure)
    for coefficient_figures, result_figures, tolerance in _ROUNDINGS:
        written = partial(to_figures, figures=result_figures)
        found = calculate(in_order, {}, partial(_rounded, coefficient_figures), written)
        for name in asked:
            key = answer(solution, name)
            error = abs(found.get(name, math.inf) - key) / (abs(key) or load_scale)
            allowed = tolerance if key else _ZERO_SHARE * 10 ** (4 - result_figures)
            require(to_figures(error, 6) < allowed, "three-figure working would miss an answer")


def _rounded(figures: int, term: Term) -> float:
    return to_figures(plain(term.coefficient), figures)


def effort(working: Working) -> int:
    """Count the free bodies and the unknowns found, and again those that are found together."""
    steps = [step for step in working.steps if step.results]
    together = [e.solves for step in steps for e in step.equations if len(e.solves) > 1]
    return sum(1 + len(step.results) for step in steps) + sum(map(len, together))


def level_of(effort: int) -> int:
    return 1 + sum(effort > most for most in _LEVEL_EFFORTS)
