"""Working out a problem's marking data."""

from collections.abc import Iterator, Mapping, Sequence

from ...common.rounding import to_figures
from ..exact.numbers import approximate, at_one
from ..free_bodies.free_body import FreeBodies
from ..names import Phrase
from ..solution import Solution
from ..solver import sample_value
from ..structure import Structure
from ..worked.steps import Working
from . import MarkingData, MistakenAnswers
from .mistaken_solutions import SOLVED_WITH, TrueSolution, load_shares
from .relations import find_relations
from .routes import found_by, routes_by_joints, worked_route

_NOTICEABLE = 0.005  # a mistaken answer nearer than this to the key is not worth storing
_ZERO = 1e-9  # of the largest answer
_MOST_MISTAKES = 80  # more could only come of dozens of loads, and would fit by chance


def find_marking_data(
    structure: Structure, solution: Solution, working: Working | None, asked: Sequence[str]
) -> MarkingData:
    """Return the data for a problem whose parts ask for `asked`, in that order.

    A part that is not one of the solution's quantities, such as a list of members, gets none.
    """
    boxes = {name: part for part, name in enumerate(asked) if name in solution.quantities}
    if not boxes:
        return MarkingData()
    parts, determinate = FreeBodies(structure), solution.status == "determinate"
    worked = worked_route(working) if working else []
    by_joints = list(routes_by_joints(parts)) if determinate else []
    values = {name: sample_value(quantity) for name, quantity in solution.quantities.items()}
    scales = _scales(solution, list(boxes))
    order = tuple(boxes[n] for n in dict.fromkeys([*found_by(worked), *boxes]) if n in boxes)
    # Asked for most of a truss's members, students go joint by joint from one end or the other.
    members = {member.name for member in structure.members}
    most = 2 * len(members & boxes.keys()) > len(members)
    reached = {name for route in by_joints for name in found_by(route)}
    routes = by_joints if most and reached >= members else [worked]
    true = TrueSolution(parts, values, list(boxes), routes, load_shares(parts, determinate))
    mistakes = tuple(_mistaken_answers(true, boxes, scales))[:_MOST_MISTAKES]
    return MarkingData(order, find_relations(parts, [worked, *by_joints], boxes, scales), mistakes)


def _scales(solution: Solution, names: list[str]) -> dict[str, float]:
    """Return the sample value of the symbols that each answer is a multiple of, or else 1."""
    scales, by_unit = {}, {}
    for name in names:
        quantity = solution.quantities[name]
        if quantity.value is None:
            exact = quantity.exact
            multiple = approximate(at_one(exact))
            scales[name] = by_unit[quantity.unit] = approximate(exact) / multiple if multiple else 1
    # A zero has no symbol of its own, so it is a multiple of the same as its like.
    return {
        name: scales.get(name, 1.0 if quantity.value else by_unit.get(quantity.unit, 1.0))
        for name in names
        for quantity in [solution.quantities[name]]
    }


def _mistaken_answers(
    true: TrueSolution, boxes: Mapping[str, int], scales: Mapping[str, float]
) -> Iterator[MistakenAnswers]:
    zero = _ZERO * max(abs(true.values[name]) for name in boxes)
    for solve_with in SOLVED_WITH:
        seen: set[tuple[Phrase, int, float]] = set()
        for place, values in solve_with(true):
            changed = {
                box: to_figures(value / scales[name], 4) if abs(value) > zero else 0
                for name, box in boxes.items()
                for value, key in [(values.get(name), true.values[name])]
                if value is not None and abs(value - key) > _NOTICEABLE * abs(key) + zero
            }
            if fresh := {box: v for box, v in changed.items() if (place, box, v) not in seen}:
                seen.update((place, *item) for item in fresh.items())
                bits = sum(1 << box for box in fresh)
                yield MistakenAnswers(solve_with.__name__, place, bits, list(fresh.values()))
