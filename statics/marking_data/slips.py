"""Solving again with each known mistake.

To add a mistake, name it in `mistakes.py`, write a function that yields what comes of it, and list
that in `SLIPS`. Of mistakes that fit a student's answers equally well, the earlier is named first.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from ...common.units import GRAVITY, NEWTONS
from ..exact.numbers import approximate
from ..forces import load_actions
from ..structure import DistributedLoad, Load, PointLoad
from ..vectors import cross, unit
from .influence import responses
from .model import Model, Push, pushes_of, to_figures
from .replay import Cosine, Misreading, Route, blocks_in, run

Values = Mapping[str, float]
Slips = Iterator[tuple[str, Values]]  # where the mistake is made, and what comes of it


@dataclass(frozen=True)
class Setting:
    model: Model
    true: Values  # every quantity that equilibrium fixes
    asked: Sequence[str]
    routes: Sequence[Route]  # the ways that a student is likely to take
    shares: Sequence[tuple[Load, Values]]  # each known load, and its share of every quantity


def sine_cosine_swapped(setting: Setting) -> Slips:
    if setting.model.structure.dimension == 2:
        yield from _with_cosines(setting, _swapped)
        yield from _with_loads(setting, lambda x, y, angle: (abs(y) * _sign(x), abs(x) * _sign(y)))
        for power in (1, -1):
            yield "", {q: setting.true[q] * (x / y) ** power for q, (x, y) in _inclined(setting)}


def component_for_force(setting: Setting) -> Slips:
    inclined = _inclined(setting)
    for axis in range(setting.model.structure.dimension):
        yield "", {q: setting.true[q] * along[axis] for q, along in inclined if along[axis]}


def mass_for_weight(setting: Setting) -> Slips:
    structure = setting.model.structure
    hanging = {cable.name for cable in structure.cables if cable.mass is not None}
    weights = [
        share
        for load, share in setting.shares
        if isinstance(load, PointLoad) and (load.mass is not None or load.cable in hanging)
    ]
    # The kilograms are taken for newtons, or for the sheet's own unit.
    for newtons in (1, NEWTONS[structure.units.force]) if weights else ():
        yield "", _changed(setting, weights, float(newtons / GRAVITY) - 1)


def reactions_swapped(setting: Setting) -> Slips:
    model, true = setting.model, setting.true
    ends = [support.joint for support in model.structure.supports]
    if len(ends) != 2 or model.structure.dimension != 2 or not all(f"{e}.y" in true for e in ends):
        return
    swapped = {f"{end}.y": true[f"{other}.y"] for end, other in (ends, ends[::-1])}
    swapped |= {
        f"{end}.r": true[f"{end}.r"] * swapped[f"{end}.y"] / true[f"{end}.y"]
        for end in ends
        if true.get(f"{end}.r") and true[f"{end}.y"]
    }
    for route in setting.routes:
        rest = [block for block in blocks_in(route) if swapped.keys().isdisjoint(block.solves)]
        yield "", swapped | run(rest, {**true, **swapped})


def radians(setting: Setting) -> Slips:
    yield from _with_cosines(setting, _in_radians)
    yield from _with_loads(setting, _load_in_radians)
    # A member's angle may have been taken to either axis, and its force found along either.
    inclined = _inclined(setting) if setting.model.structure.dimension == 2 else []
    angles = [(q, round(math.degrees(math.atan2(y, x)), 6)) for q, (x, y) in inclined]
    for function, to_vertical in product((math.sin, math.cos), (False, True)):
        whole = [(q, 90 - a if to_vertical else a) for q, a in angles if a.is_integer()]
        yield "", {q: setting.true[q] * function(math.radians(a)) / function(a) for q, a in whole}


def load_left_out(setting: Setting) -> Slips:
    structure = setting.model.structure
    by_name: dict[str, list[Values]] = {}
    for index, (load, share) in enumerate(setting.shares):
        pulled = isinstance(load, PointLoad) and load.cable
        by_name.setdefault(f"{_load_name(load)}|{'' if pulled else index}", []).append(share)
    for name, shares in by_name.items() if len(by_name) > 1 else ():
        yield name.rpartition("|")[0], _changed(setting, shares, -1)
    # Or it is missed on just one free body, after the reactions were found with it.
    for step in (step for route in setting.routes for step in route):
        if any(name in setting.asked for block in step for name in block.solves):
            loads = {piece.load for block in step for row in block.rows for piece in row}
            for index in sorted(load for load in loads if load is not None):
                yield _load_name(structure.loads[index]), run(step, setting.true, without=index)


def early_rounding(setting: Setting) -> Slips:
    true = setting.true
    for blocks in map(blocks_in, setting.routes):
        yield "", run(blocks, true, written=lambda value: to_figures(value, 2))
        for misread in (_to_hundredths, _to_tenths, _at_whole_degrees):
            yield "", run(blocks, true, misread=misread)
    yield "", {name: to_figures(true[name], 2) for name in setting.asked}


SLIPS: Mapping[str, Callable[[Setting], Slips]] = {
    slip.__name__: slip
    for slip in (
        mass_for_weight,
        sine_cosine_swapped,
        component_for_force,
        reactions_swapped,
        load_left_out,
        radians,
        early_rounding,
    )
}


def load_shares(model: Model) -> list[tuple[Load, Values]]:
    """Return each known load with what it alone would cause."""
    structure = model.structure
    known = []
    for load in structure.loads:
        actions = load_actions(structure, load)
        numbers = [number for action in actions for number in action.force + action.couple]
        if not any(number.has(unknown) for unknown in structure.unknowns for number in numbers):
            known.append((load, pushes_of(actions, model.points)))
    shares = responses(model, [pushes for _, pushes in known])
    return [(load, share) for (load, _), share in zip(known, shares, strict=True) if share]


def _changed(setting: Setting, shares: Sequence[Values], times: float) -> Values:
    """Return the answers with each of `shares` added so many times."""
    return {
        name: setting.true[name] + times * sum(share.get(name, 0.0) for share in shares)
        for name in setting.asked
    }


def _with_cosines(setting: Setting, misread: Misreading) -> Slips:
    """Misread the direction cosines everywhere, on one free body, and in one equation."""
    for route in setting.routes:
        blocks = blocks_in(route)
        cosines = {piece.cosine for block in blocks for row in block.rows for piece in row}
        if any(cosine and abs(misread(cosine) - cosine.value) > 1e-9 for cosine in cosines):
            # Backwards for the last, so that a force that is found twice is kept both ways.
            for shares in ([blocks], route, [[block] for block in reversed(blocks)]):
                results = [run(share, setting.true, misread=misread) for share in shares]
                yield "", {name: value for found in results for name, value in found.items()}


def _with_loads(
    setting: Setting, resolve: Callable[[float, float, float | None], tuple[float, float]]
) -> Slips:
    """Resolve each inclined load wrongly, given its true components and any angle to +x."""
    model, names, errors = setting.model, [], []
    for load, _ in setting.shares if model.structure.dimension == 2 else ():
        if isinstance(load, PointLoad) and load.direction is not None:
            x, y = map(approximate, load.force)
            angle = load.direction.angle
            if x and y:
                wrong = resolve(x, y, None if angle is None else approximate(angle))
                error = (wrong[0] - x, wrong[1] - y)
                node = (None, load.at) if load.on is None else (load.on, None)
                errors.append([Push(node, load.at, error + cross(model.points[load.at], error))])
                names.append(_load_name(load))
    for name, change in zip(names, responses(model, errors), strict=True):
        if change:
            yield name, _changed(setting, [change], 1)


def _inclined(setting: Setting) -> list[tuple[str, tuple[float, ...]]]:
    """Return each asked force that lies along no axis, with the sizes of its direction cosines."""
    size = setting.model.structure.dimension
    lines = [
        (force.name, tuple(round(abs(c), 12) for c in unit(force.pushes[0].wrench[:size])))
        for force in setting.model.forces
        if force.on_a_line and force.name in setting.asked
    ]
    return [(name, along) for name, along in lines if max(along) < 1 - 1e-9]


def _load_name(load: Load) -> str:
    if isinstance(load, PointLoad):
        return "the cable's pull" if load.cable else f"the load at {load.at}"
    if isinstance(load, DistributedLoad):
        return f"the load from {load.start} to {load.end}"
    return f"the couple on {load.on}"


def _sign(value: float) -> float:
    return math.copysign(1, value)


def _swapped(cosine: Cosine) -> float:
    return math.sqrt(1 - cosine.value**2)


def _in_radians(cosine: Cosine) -> float:
    function = {"cos": math.cos, "sin": math.sin}.get(cosine.kind)
    return function(cosine.angle) if function else cosine.value


def _load_in_radians(x: float, y: float, angle: float | None) -> tuple[float, float]:
    if angle is None:
        return x, y
    acute, size = math.degrees(math.atan(abs(y / x))), math.hypot(x, y)
    return size * math.cos(acute) * _sign(x), size * math.sin(acute) * _sign(y)


@lru_cache(maxsize=256)
def _to_hundredths(cosine: Cosine) -> float:
    return round(cosine.value + 1e-9, 2)


@lru_cache(maxsize=256)
def _to_tenths(cosine: Cosine) -> float:
    return round(cosine.value + 1e-9, 1)


@lru_cache(maxsize=256)
def _at_whole_degrees(cosine: Cosine) -> float:
    return math.cos(math.radians(round(math.degrees(math.acos(cosine.value)))))
