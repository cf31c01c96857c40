"""Working out a problem's clues."""

from collections.abc import Iterator, Mapping, Sequence

from ..exact.numbers import approximate, at_one
from ..solution import Solution
from ..solver import sample_value
from ..structure import Structure
from ..worked.steps import Working
from . import Clues, Outcome
from .model import model_of, to_figures
from .relations import find_relations
from .replay import blocks_in, route_of
from .routes import routes_by_joints
from .slips import SLIPS, Setting, load_shares

_NOTICEABLE = 0.005  # an outcome nearer than this to the key is not worth storing
_ZERO = 1e-9  # of the largest answer
_MOST_OUTCOMES = 80  # more could only come of dozens of loads, and would fit by chance


def find_clues(
    structure: Structure, solution: Solution, working: Working | None, asked: Sequence[str]
) -> Clues:
    """Return the clues for a problem whose parts ask for `asked`, in that order.

    A part that is not one of the solution's quantities, such as a list of members, gets none.
    """
    parts = {name: part for part, name in enumerate(asked) if name in solution.quantities}
    if not parts:
        return Clues()
    model = model_of(structure, solution.status == "determinate")
    worked, by_joints = route_of(working) if working else [], routes_by_joints(model)
    true = {name: sample_value(quantity) for name, quantity in solution.quantities.items()}
    scales = _scales(solution, list(parts))
    found = [name for block in blocks_in(worked) for name in block.solves if name in parts]
    order = tuple(parts[name] for name in dict.fromkeys([*found, *parts]))
    # Asked for most of a truss's members, students go joint by joint from one end or the other.
    whole = 2 * sum(member.name in parts for member in structure.members) > len(structure.members)
    reached = {name for route in by_joints for block in blocks_in(route) for name in block.solves}
    routes = by_joints if whole and len(reached) == len(structure.members) else [worked]
    setting = Setting(model, true, list(parts), routes, load_shares(model))
    outcomes = tuple(_outcomes(setting, parts, scales))[:_MOST_OUTCOMES]
    return Clues(order, find_relations(model, [worked, *by_joints], parts, scales), outcomes)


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


def _outcomes(
    setting: Setting, parts: Mapping[str, int], scales: Mapping[str, float]
) -> Iterator[Outcome]:
    zero = _ZERO * max(abs(setting.true[name]) for name in parts)
    for mistake, slip in SLIPS.items():
        seen: set[tuple[str, int, float]] = set()
        for detail, values in slip(setting):
            changed = {
                part: to_figures(value / scales[name], 4) if abs(value) > zero else 0
                for name, part in parts.items()
                for value, true in [(values.get(name), setting.true[name])]
                if value is not None and abs(value - true) > _NOTICEABLE * abs(true) + zero
            }
            fresh = {p: v for p, v in changed.items() if (detail, p, v) not in seen}
            if fresh:
                seen.update((detail, *item) for item in fresh.items())
                bits = sum(1 << part for part in fresh)
                yield Outcome(mistake, detail, bits, list(fresh.values()))
