"""Choosing a free body's equations, so that each has as few unknowns as it can."""

import math
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from operator import mul
from typing import Literal, NamedTuple

from ..vectors import Components, cross, difference, scaled, unit
from .equations import Point, value_of
from .free_body import Force, FreeBody, isolated
from .geometry import TINY


class Sum(NamedTuple):
    """A sum of the forces on `part` along `direction`, or of their moments about `pivot`."""

    part: FreeBody
    kind: Literal["F", "M"]
    axis: str
    direction: Components
    weights: Point  # the same sum, as a combination of the entries of a wrench
    about: str = ""  # a joint's name; empty for a pivot that is no joint
    pivot: Components = ()
    crossing: tuple[str | None, ...] = ()  # the two forces whose lines meet at such a pivot

    def name(self) -> str:
        """Such as Fx, F⊥AB, M_A or M_(AB∩CD)."""
        about = self.about or (self.crossing and "({}∩{})".format(*self.crossing))
        return self.kind + self.axis + (f"_{about}" if about else "")

    def coefficient(self, quantity: str) -> float:
        coefficient: float = sum(map(mul, self.weights, self.part.columns[quantity]))
        return coefficient if abs(coefficient) > TINY else 0.0

    def among(self, quantities: Iterable[str]) -> list[str]:
        return [quantity for quantity in quantities if self.coefficient(quantity)]

    @property
    def effort(self) -> float:
        """How many forces stand in it, and more for a skew axis or a pivot to be worked out."""
        forces = sum(abs(sum(map(mul, self.weights, w))) > TINY for w in self.part.wrenches)
        awkward = len(self.axis) > 1 or (self.kind == "M" and not self.about)
        # In space, each further centre needs its own position vectors.
        forces += 8 * (len(self.pivot) == 3 and self.about != self.part.busiest_joint)
        return float(forces + (2.5 + 10 * awkward if self.kind == "M" else 20 * awkward))


Chosen = tuple[Sum, tuple[str, ...]]  # an equation, and what comes out of it


def findable(part: FreeBody, known: Container[str]) -> list[str]:
    """Return the unknowns that the equilibrium of `part` alone gives."""
    return _findable(part, tuple(part.unknowns(known)))


@lru_cache(maxsize=256)  # a search asks the same again and again
def _findable(part: FreeBody, unknowns: tuple[str, ...]) -> list[str]:
    found = [unknowns[i] for i in isolated([part.columns[name] for name in unknowns])]
    return found if len(found) == len(unknowns) else by_one_sum(part, found, unknowns)


def by_one_sum(part: FreeBody, names: list[str], unknowns: Sequence[str]) -> list[str]:
    """Keep those of the fixed `names` that a textbook's equation gives without the rest.

    In the plane each has one, unless an unknown acts twice, as a cable does on its pulley.
    """
    quantities = sum(force.quantity is not None for force in part.forces)
    if len(part.geometry.origin) == 2 and quantities == len(part.columns):
        return names
    return [name for name in names if _simplest(part, name, unknowns)]


def choose(
    part: FreeBody, known: Container[str], needed: Collection[str], by_inspection: bool = False
) -> list[Chosen]:
    """Return equations, in order, that give the `needed` ones of the findable unknowns.

    `by_inspection` gives each from an equation of its own, even along a skew axis.
    """
    unknowns = part.unknowns(known)
    left = [name for name in unknowns if name in needed]
    if by_inspection or (part.kind == "section" and len(part.geometry.origin) == 2):
        # No answer rests on another, so one slip spoils only itself.
        severed = [] if by_inspection else [name for name in part.cut if name in part.columns]
        cut = list(dict.fromkeys(unknowns + severed))
        alone = [(_simplest(part, n, cut) or _simplest(part, n, unknowns), n) for n in left]
        if all(equation for equation, _ in alone):
            return [(equation, (name,)) for equation, name in alone if equation]
    chosen: list[Chosen] = []
    at_first = tuple(unknowns)
    while left:
        options = [
            (equation, name)
            for name in left
            if (equation := _simplest(part, name, unknowns, at_first))
        ]
        best = min(options, key=lambda option: option[0].effort, default=None)
        # At a joint, two sums along x and y are easier to follow than one along a skew axis.
        if best is None or (part.is_particle and len(best[0].axis) > 1):
            first = next((s for s in basic_sums(part) if len(s.among(unknowns)) == 1), None)
            if first is not None:
                best = first, first.among(unknowns)[0]
            elif together := solved_together(basic_sums(part), unknowns):
                return chosen + together
        assert best is not None  # by `findable`, one or the other exists
        chosen.append((best[0], (best[1],)))
        unknowns.remove(best[1])
        left = [name for name in left if name != best[1]]
    return chosen


def leading_to(chosen: Sequence[Chosen], wanted: Iterable[str]) -> list[Chosen]:
    """Keep the equations that give what is `wanted`, and those that they rest on."""
    kept: list[Chosen] = []
    needed, keep = set(wanted), False
    for equation, names in reversed(chosen):
        keep = not needed.isdisjoint(names) if names else keep  # it goes with the next one
        if keep:
            kept.append((equation, names))
            needed.update(equation.among(equation.part.columns))
    return kept[::-1]


def solved_together(sums: Sequence[Sum], unknowns: Sequence[str]) -> list[Chosen]:
    """Pick as many independent sums as there are unknowns; or none, if there are too few."""
    picked: list[Sum] = []
    reduced: list[tuple[str, dict[str, float]]] = []
    wanted = set(unknowns)
    for equation in sums:
        row = {n: equation.coefficient(n) for n in equation.part.columns if n in wanted}
        for pivot, earlier in reduced:
            if factor := row.get(pivot):
                for name, value in earlier.items():
                    row[name] = row.get(name, 0.0) - factor * value
        equation.part.geometry.time_limit.tick()
        row = {name: value for name, value in row.items() if abs(value) > TINY}
        if row:
            pivot = max(row, key=lambda name: abs(row[name]))
            reduced.append((pivot, {name: value / row[pivot] for name, value in row.items()}))
            picked.append(equation)
    if not picked or len(picked) < len(unknowns):
        return []
    return [(equation, ()) for equation in picked[:-1]] + [(picked[-1], tuple(unknowns))]


@lru_cache(maxsize=64)
def basic_sums(part: FreeBody) -> list[Sum]:
    """Return the sums of forces along the axes, and of moments about one joint."""
    geometry = part.geometry
    axes = {axis: geometry.axis(axis) for axis in geometry.structure.axes}
    sums = [Sum(part, "F", axis, line.vector, line.unit) for axis, line in axes.items()]
    if part.is_particle or not part.forces:
        return sums
    return sums + moments_about(part, part.busiest_joint)


def moments_about(part: FreeBody, joint: str) -> list[Sum]:
    return _moments(part, joint, part.geometry.points[joint])


def sums_avoiding(part: FreeBody, others: Collection[str]) -> Iterator[Sum]:
    """Yield the sums that may leave out some of the `others`, the plain ones first."""
    lines = [f for f in part.forces if f.quantity in others and not f.couple]
    return useful_sums(part, lines or part.forces, lines)


def useful_sums(part: FreeBody, acting: Sequence[Force], lines: list[Force]) -> Iterator[Sum]:
    """Yield the basic sums, moments where the `acting` forces act, and sums that miss `lines`."""
    geometry = part.geometry
    yield from basic_sums(part)
    if not part.is_particle:
        reached = [f.at for f in acting] + [f.source for f in acting if part.kind == "section"]
        joints = [name for name in dict.fromkeys(reached) if name and name in geometry.points]
        for joint in joints:
            yield from moments_about(part, joint)
    lines = lines[:8]  # any two that meet or are parallel will show it
    if len(geometry.origin) == 2:
        for force in lines:
            if all(force.line.unit):
                x, y = force.line.vector
                yield _along(part, f"⊥{force.quantity}", (-y, x) if value_of(x) > 0 else (y, -x))
        if not part.is_particle:
            yield from _about_crossings(part, lines)
        return
    for start, end in combinations([] if part.is_particle else joints[:12], 2):
        if math.dist(geometry.places[start], geometry.places[end]) > TINY * geometry.extent:
            span = difference(geometry.points[end], geometry.points[start])
            yield _about(part, f"∥{start}{end}", span, start, geometry.points[start])
    for a, b in combinations(lines, 2):
        if math.hypot(*cross(a.line.unit, b.line.unit)) > TINY:
            normal = cross(a.line.vector, b.line.vector)
            yield _along(part, f"⊥{a.quantity},{b.quantity}", normal)
    for force in lines:
        for axis in "xy":
            across = geometry.axis(axis)
            if math.hypot(*cross(force.line.unit, across.unit)) > TINY:
                normal = cross(force.line.vector, across.vector)
                yield _along(part, f"⊥{force.quantity},{axis}", normal)


def _simplest(
    part: FreeBody, name: str, unknowns: Sequence[str], lines: Sequence[str] = ()
) -> Sum | None:
    """Return the easiest sum that has no unknown but `name`. `lines` suggest more axes to try."""
    others = [other for other in unknowns if other != name]
    best, least = None, math.inf
    for equation in sums_avoiding(part, [n for n in lines or unknowns if n != name]):
        if best is not None and len(equation.axis) > 1:
            break  # only awkward ones remain
        if equation.coefficient(name) and not any(map(equation.coefficient, others)):
            if part.is_particle:
                return equation
            if (effort := equation.effort) < least:
                best, least = equation, effort
    return best


def _along(part: FreeBody, axis: str, direction: Components) -> Sum:
    return Sum(part, "F", axis, direction, unit(tuple(map(value_of, direction))))


@lru_cache(maxsize=64)
def _moments(part: FreeBody, about: str, pivot: Components) -> list[Sum]:
    geometry = part.geometry
    axes = [""] if len(pivot) == 2 else ["x", "y", "z"]
    return [_about(part, a, geometry.axis(f"m{a}").vector, about, pivot) for a in axes]


def _about(part: FreeBody, axis: str, direction: Components, about: str, pivot: Components) -> Sum:
    geometry = part.geometry
    offset = scaled(difference(tuple(map(value_of, pivot)), geometry.origin), 1 / geometry.extent)
    turn = unit(tuple(map(value_of, direction)))
    lever = (offset[1], -offset[0]) if len(turn) == 1 else cross(offset, turn)
    return Sum(part, "M", axis, direction, lever + turn, about, pivot)


def _about_crossings(part: FreeBody, lines: list[Force]) -> Iterator[Sum]:
    geometry = part.geometry
    for a, b in combinations(lines, 2):
        if abs(cross(a.line.unit, b.line.unit)[0]) > TINY:
            p, q = a.point or geometry.points[a.at], b.point or geometry.points[b.at]
            u, v = a.line.vector, b.line.vector
            along = cross(difference(q, p), v)[0] / cross(u, v)[0]
            pivot = (p[0] + along * u[0], p[1] + along * u[1])
            place, near = tuple(map(value_of, pivot)), TINY * geometry.extent
            joint = next(
                (j for j, at in geometry.places.items() if math.dist(at, place) < near), ""
            )
            [moment] = _moments(part, joint, geometry.points[joint] if joint else pivot)
            yield moment._replace(crossing=(a.quantity, b.quantity))
