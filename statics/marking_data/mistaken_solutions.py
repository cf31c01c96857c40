"""Solving again with each known mistake.

To add a mistake, name it in `MISTAKES`, write a function of that name which yields what comes of
it, and list that in `SOLVED_WITH`. Of mistakes that fit equally well, the earlier is named first.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ...common.rounding import to_figures
from ...common.units import GRAVITY, NEWTONS
from ..exact.numbers import approximate
from ..free_bodies.equations import Factor, Term, calculate, value_of
from ..free_bodies.free_body import Force, FreeBodies, wrench
from ..names import Phrase
from ..structure import DistributedLoad, Load, PointLoad
from .routes import Route, systems_of

Quantities = Mapping[str, float]

_MOST_FORCES = 300  # the solver here is dense, and no student is set more
_HELD = 1e-7


class LoadShare(NamedTuple):
    load: Load
    whole: Quantities
    per_axis: Sequence[Quantities]  # of a unit force along x and along y, for an inclined load


def load_shares(parts: FreeBodies, determinate: bool) -> list[LoadShare]:
    """Return the share of each known load that the structure can hold by itself.

    In an indeterminate structure only the quantities that statics fixes mean anything.
    """
    structure, geometry, names = parts.structure, parts.geometry, list(parts.shares)
    if not structure.loads or len(names) > _MOST_FORCES:
        return []
    size = structure.dimension
    # Each load has three columns: itself, and a unit force in its place along x and along y.
    columns = {name: index for index, name in enumerate(names)}
    width, unknown = len(names) + 3 * len(structure.loads), set()
    rows: list[list[float]] = []

    def add(force: Force, column: int, times: float) -> None:
        for row, entry in zip(sums, wrench(geometry, force, len(sums) > size), strict=True):
            row[column] += times * entry

    for key, forces in parts.forces.items():
        sums = [[0.0] * width for _ in range(size if key in structure.joints else 3 * size - 3)]
        rows += sums
        for force in forces:
            if force.quantity:
                add(force, columns[force.quantity], 1)
                unknown.add(force.load)
            elif force.load is not None:
                add(force, first := len(names) + 3 * force.load, value_of(force.size))
                for offset, axis in enumerate("xy" if _is_inclined(force) else "", 1):
                    add(force._replace(line=geometry.axis(axis)), first + offset, 1)
    matrix, loads = np.split(np.array(rows), [len(names)], axis=1)
    if determinate:
        solved = np.linalg.solve(matrix, -loads)
    else:
        solved = np.linalg.lstsq(matrix, -loads, rcond=1e-11)[0]
    largest = np.abs(loads).max(axis=0)
    held = (np.abs(matrix @ solved + loads).max(axis=0) <= _HELD * largest) & (largest > 0)
    shares = [
        (name, i, s) for i, each in enumerate(parts.shares.values()) for name, s in each.items()
    ]
    cases = [
        {name: values[index] * share for name, index, share in shares} if holds else {}
        for values, holds in zip(solved.T.tolist(), held, strict=True)
    ]
    return [
        LoadShare(load, whole, per_axis if all(per_axis) else ())
        for index, load in enumerate(structure.loads)
        for whole, *per_axis in [cases[3 * index : 3 * index + 3]]
        if whole and index not in unknown
    ]


def _is_inclined(force: Force) -> bool:
    return len(force.line.unit) == 2 and all(force.line.unit)


Mistaken = Iterator[tuple[Phrase, Quantities]]  # where the mistake is made, and what comes of it
Misreading = Callable[[float, Factor], float]  # what a student takes for a direction cosine


@dataclass(frozen=True)
class TrueSolution:
    parts: FreeBodies
    values: Quantities  # every quantity that equilibrium fixes
    asked: Sequence[str]
    routes: Sequence[Route]  # the ways that a student is likely to take
    shares: Sequence[LoadShare]

    @property
    def is_plane(self) -> bool:
        return self.parts.structure.dimension == 2


def mass_for_weight(true: TrueSolution) -> Mistaken:
    structure = true.parts.structure
    weights = [s.whole for s in true.shares if isinstance(s.load, PointLoad) and s.load.mass]
    # The kilograms are taken for newtons, or for the sheet's own unit.
    for newtons in (1, NEWTONS[structure.units.force]) if weights else ():
        yield (), _changed(true, weights, [float(newtons / GRAVITY) - 1] * len(weights))


def sine_cosine_swapped(true: TrueSolution) -> Mistaken:
    if true.is_plane:
        yield from _with_cosines(true, lambda value, _: math.sqrt(1 - value**2))
        yield from _with_loads(true, lambda x, y, by_angle: (y, x))
        for power in (1, -1):
            yield (), {q: true.values[q] * (x / y) ** power for q, (x, y) in _inclined(true)}


def component_for_force(true: TrueSolution) -> Mistaken:
    inclined = _inclined(true)
    for axis in range(true.parts.structure.dimension):
        yield (), {q: true.values[q] * along[axis] for q, along in inclined if along[axis]}


def reactions_swapped(true: TrueSolution) -> Mistaken:
    ends, values = [support.joint for support in true.parts.structure.supports], true.values
    if len(ends) != 2 or not true.is_plane or not all(f"{end}.y" in values for end in ends):
        return
    swapped = {f"{end}.y": values[f"{other}.y"] for end, other in (ends, ends[::-1])}
    swapped |= {
        f"{end}.r": values[f"{end}.r"] * swapped[f"{end}.y"] / values[f"{end}.y"]
        for end in ends
        if values.get(f"{end}.r") and values[f"{end}.y"]
    }
    for route in true.routes:
        rest = [each for each in systems_of(route) if swapped.keys().isdisjoint(each[-1].solves)]
        yield (), swapped | calculate(rest, {**values, **swapped})


def load_left_out(true: TrueSolution) -> Mistaken:
    loads = true.parts.structure.loads
    groups: dict[tuple[Phrase, int], list[Quantities]] = {}
    for index, (load, whole, _) in enumerate(true.shares):
        name = _load_name(load)  # all the pulls of a cable are one load
        groups.setdefault((name, 0 if name == ("cable",) else index), []).append(whole)
    for (name, _), shares in groups.items() if len(groups) > 1 else ():
        yield name, _changed(true, shares, [-1] * len(shares))
    # Or it is missed on just one free body, after the reactions were found with it.
    for _, systems in (stage for route in true.routes for stage in route):
        if any(name in true.asked for system in systems for name in system[-1].solves):
            terms = [term for system in systems for equation in system for term in equation.terms]
            for index in sorted({term.load for term in terms if term.load is not None}):
                yield _load_name(loads[index]), calculate(systems, true.values, _without(index))


def radians(true: TrueSolution) -> Mistaken:
    def cosine(value: float, factor: Factor) -> float:
        function = {"cos": math.cos, "sin": math.sin}.get(factor.kind)
        # Only a round angle is given. One from the calculator's own arctangent comes out right.
        is_given = round(factor.angle, 1) == round(factor.angle, 6)
        return function(factor.angle) if function and is_given else value

    def components(x: float, y: float, by_angle: bool) -> tuple[float, float]:
        acute, size = math.degrees(math.atan(y / x)), math.hypot(x, y)
        return (size * math.cos(acute), size * math.sin(acute)) if by_angle else (x, y)

    yield from _with_cosines(true, cosine)
    yield from _with_loads(true, components)
    # A member's angle may have been taken to either axis, and its force found along either.
    inclined = _inclined(true) if true.is_plane else []
    angles = [(q, round(math.degrees(math.atan2(y, x)), 6)) for q, (x, y) in inclined]
    for function, to_vertical in product((math.sin, math.cos), (False, True)):
        whole = [(q, 90 - a if to_vertical else a) for q, a in angles if a.is_integer()]
        yield (), {q: true.values[q] * function(math.radians(a)) / function(a) for q, a in whole}


def early_rounding(true: TrueSolution) -> Mistaken:
    misreadings: list[Misreading] = [
        lambda value, _: round(value + 1e-9, 2),
        lambda value, _: round(value + 1e-9, 1),
        lambda value, _: round(math.cos(math.radians(round(math.degrees(math.acos(value))))), 15),
    ]
    for systems in map(systems_of, true.routes):
        yield (), calculate(systems, true.values, written=lambda value: to_figures(value, 2))
        for misread in misreadings:
            yield (), calculate(systems, true.values, _misreading(misread))
    yield (), {name: to_figures(true.values[name], 2) for name in true.asked}


SOLVED_WITH = (
    mass_for_weight,
    sine_cosine_swapped,
    component_for_force,
    reactions_swapped,
    load_left_out,
    radians,
    early_rounding,
)


def _changed(
    true: TrueSolution, shares: Sequence[Quantities], times: Sequence[float]
) -> Quantities:
    """Return the answers with each of `shares` added so many times."""
    pairs = list(zip(shares, times, strict=True))
    return {
        q: true.values[q] + sum(n * share.get(q, 0.0) for share, n in pairs) for q in true.asked
    }


def _without(load: int) -> Callable[[Term], float]:
    return lambda term: 0.0 if term.load == load and not term.quantity else term.value


def _misreading(misread: Misreading) -> Callable[[Term], float]:
    @lru_cache
    def error(cosine: Factor) -> float:
        value = value_of(cosine.value)
        return misread(value, cosine) / value

    return lambda term: term.value * error(cosine) if (cosine := term.cosine) else term.value


def _with_cosines(true: TrueSolution, misread: Misreading) -> Mistaken:
    """Misread the direction cosines everywhere, on one free body, and in one equation."""
    coefficient = _misreading(misread)
    for route in true.routes:
        systems = systems_of(route)
        terms = (term for system in systems for equation in system for term in equation.terms)
        if any(not math.isclose(coefficient(term), term.value) for term in terms):
            # Backwards for the last, so that a force that is found twice is kept both ways.
            alone = [[system] for system in reversed(systems)]
            for stretches in ([systems], [stage.systems for stage in route], alone):
                results = [calculate(stretch, true.values, coefficient) for stretch in stretches]
                yield (), {name: value for found in results for name, value in found.items()}


def _with_loads(
    true: TrueSolution, resolve: Callable[[float, float, bool], tuple[float, float]]
) -> Mistaken:
    """Resolve each inclined load wrongly, from its components' sizes and if it has an angle."""
    for load, _, per_axis in true.shares:
        if per_axis and isinstance(load, PointLoad) and load.direction:
            x, y = map(approximate, load.force)
            across, up = resolve(abs(x), abs(y), load.direction.angle is not None)
            errors = across * math.copysign(1, x) - x, up * math.copysign(1, y) - y
            yield _load_name(load), _changed(true, per_axis, errors)


def _inclined(true: TrueSolution) -> list[tuple[str, tuple[float, ...]]]:
    """Return each asked force that lies along no axis, with the sizes of its direction cosines."""
    cables = {cable.name for cable in true.parts.structure.cables}  # these change direction
    return list(
        {
            force.quantity: tuple(round(abs(cosine), 12) for cosine in force.line.unit)
            for forces in true.parts.forces.values()
            for force in forces
            if force.quantity and force.load is None and any(force.line.shares)
            if force.quantity in true.asked and force.quantity not in cables
        }.items()
    )


def _load_name(load: Load) -> Phrase:
    if isinstance(load, PointLoad):
        return ("cable",) if load.cable else ("load", load.at)
    if isinstance(load, DistributedLoad):
        return "distributed", load.start, load.end
    return "couple", load.on
