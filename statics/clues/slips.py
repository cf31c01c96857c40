"""Solving again with each known mistake.

To add a mistake, name it in `mistakes.py`, write a function that yields what comes of it, and list
that in `SLIPS`. Of mistakes that fit a student's answers equally well, the earlier is named first.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from ..basics.units import GRAVITY, NEWTONS
from ..exact.numbers import approximate
from ..forces import load_actions
from ..structure import DistributedLoad, Load, PointLoad
from ..vectors import cross, unit
from ..worked.steps import Factor
from .influence import responses, spread_by_joints
from .model import Model, Push, pushes_of, to_figures
from .replay import Block, Misreading, misread_blocks, row_of, run

Values = Mapping[str, float]
Slips = Iterator[tuple[str, Values]]  # where the mistake is made, and what comes of it

_COSINES = ("cos", "sin", "ratio", "share")


@dataclass(frozen=True)
class Setting:
    model: Model
    true: Values  # every quantity that equilibrium fixes
    asked: Sequence[str]
    blocks: Sequence[Block]  # the worked solution; empty if there is none
    shares: Sequence[tuple[Load, Values]]  # each known load, and its share of every quantity


def sine_cosine_swapped(setting: Setting) -> Slips:
    if setting.model.structure.dimension == 2:
        yield from _with_factors(setting, _swapped)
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
    errors = {end: true[f"{other}.y"] - true[f"{end}.y"] for end, other in (ends, ends[::-1])}
    swapped = {f"{end}.y": true[f"{end}.y"] + error for end, error in errors.items()}
    swapped |= {
        f"{end}.r": true[f"{end}.r"] * swapped[f"{end}.y"] / true[f"{end}.y"]
        for end in ends
        if true.get(f"{end}.r") and true[f"{end}.y"]
    }
    for start in () if model.structure.bodies else ends:
        members = spread_by_joints(model, start, errors)
        yield "", swapped | {q: true[q] + error for q, error in members.items() if q in true}
    rest = [block for block in setting.blocks if swapped.keys().isdisjoint(block.solves)]
    yield "", swapped | run(rest, {**true, **swapped})


def radians(setting: Setting) -> Slips:
    yield from _with_factors(setting, _in_radians)
    yield from _with_loads(setting, _load_in_radians)
    # The member's angle may have been taken to either axis, and its force found along either.
    for function in (math.sin, math.cos) if setting.model.structure.dimension == 2 else ():
        angles = [(q, math.degrees(math.atan2(y, x))) for q, (x, y) in _inclined(setting)]
        whole = [(q, angle) for q, angle in angles if abs(angle - round(angle)) < 1e-6]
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
    for step in _steps(setting.blocks):
        loads = {t.load: None for block in step for each in block.equations for t in each.terms}
        for index in loads if any(q in setting.asked for b in step for q in b.solves) else ():
            if index is not None:
                without = [_without_load(block, index) for block in step]
                yield _load_name(structure.loads[index]), run(without, setting.true)


def early_rounding(setting: Setting) -> Slips:
    blocks, true = setting.blocks, setting.true
    for misread in (partial(_to_places, 2), partial(_to_places, 1), _at_whole_degrees):
        yield "", run(misread_blocks(blocks, misread), true)
    yield "", run(blocks, true, lambda value: to_figures(value, 2))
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


def _with_factors(setting: Setting, misread: Misreading) -> Slips:
    """Misread the direction cosines everywhere, on one free body, and in one equation."""
    blocks, true = misread_blocks(setting.blocks, misread), setting.true
    if any(block.rows != sound.rows for block, sound in zip(blocks, setting.blocks, strict=True)):
        yield "", run(blocks, true)
        yield "", {q: v for step in _steps(blocks) for q, v in run(step, true).items()}
        yield "", {q: v for block in blocks for q, v in run([block], true).items()}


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


def _steps(blocks: Sequence[Block]) -> list[list[Block]]:
    return [list(step) for _, step in groupby(blocks, key=lambda block: block.step)]


def _without_load(block: Block, load: int) -> Block:
    rows = [row_of([t for t in equation.terms if t.load != load]) for equation in block.equations]
    return block._replace(rows=rows)


def _load_name(load: Load) -> str:
    if isinstance(load, PointLoad):
        return "the cable's pull" if load.cable else f"the load at {load.at}"
    if isinstance(load, DistributedLoad):
        return f"the load from {load.start} to {load.end}"
    return f"the couple on {load.on}"


def _sign(value: float) -> float:
    return math.copysign(1, value)


def _swapped(factor: Factor, value: float) -> float:
    return math.sqrt(1 - value**2) if factor.kind in _COSINES and value < 1 - 1e-9 else value


def _in_radians(factor: Factor, value: float) -> float:
    if factor.kind in ("cos", "sin"):
        return math.cos(factor.angle) if factor.kind == "cos" else math.sin(factor.angle)
    return value


def _load_in_radians(x: float, y: float, angle: float | None) -> tuple[float, float]:
    if angle is None:
        return x, y
    acute, size = math.degrees(math.atan(abs(y / x))), math.hypot(x, y)
    return size * math.cos(acute) * _sign(x), size * math.sin(acute) * _sign(y)


def _to_places(places: int, factor: Factor, value: float) -> float:
    return round(value + 1e-9, places) if factor.kind in _COSINES else value


def _at_whole_degrees(factor: Factor, value: float) -> float:
    if factor.kind in _COSINES and value < 1:
        return math.cos(math.radians(round(math.degrees(math.acos(value)))))
    return value
