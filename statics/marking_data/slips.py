"""Single slips in the worked equations, carried through to the end.

They are too many to diagnose a typed number by, but they make believable options to choose from.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations, islice

from ..free_bodies.equations import Equation, Term, calculate, value_of
from ..names import Phrase
from ..worked.steps import Working
from .routes import systems_of, worked_route

Slip = tuple[str, Phrase, Mapping[str, float]]  # a key of `MISTAKES`, its place, and the results
_MOST_EQUATIONS = 12  # the last ones, which keeps a long truss quick


def slips_in(working: Working, true: Mapping[str, float]) -> Iterator[Slip]:
    route = worked_route(working)
    in_order = systems_of(route)
    written = [(stage.body, each) for stage in route for system in stage.systems for each in system]
    for body, equation in islice(reversed(written), _MOST_EQUATIONS):
        for mistake, times in _misreadings(equation):

            def coefficient(term: Term, times: Mapping[int, float] = times) -> float:
                return term.value * times.get(id(term), 1)

            yield mistake, body, calculate(in_order, true, coefficient)


def _misreadings(equation: Equation) -> Iterator[tuple[str, dict[int, float]]]:
    """Yield each slip, and what it multiplies terms by. Equal terms may stand in other sums."""
    arms: dict[int, float] = {}
    for term in equation.terms:
        yield "sign_of_term", {id(term): -1}
        yield "term_left_out", {id(term): 0}
        arms |= {id(term): value_of(each.value) for each in term.factors if each.kind == "arm"}
    for (first, a), (second, b) in combinations(arms.items(), 2):
        yield "arms_exchanged", {first: b / a, second: a / b}
        for measured_to_the_other in filter(None, (a + b, abs(a - b))):
            yield "wrong_arm", {first: measured_to_the_other / a}
            yield "wrong_arm", {second: measured_to_the_other / b}
