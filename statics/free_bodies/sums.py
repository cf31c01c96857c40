"""Choosing a free body's equations, so that each has as few unknowns as it can."""

import math
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from operator import mul
from typing import Literal, NamedTuple

from ..vectors import Components, cross, difference, scaled, unit
from ..worked.steps import Point
from .geometry import TINY, value_of
from .loading import Force, axis_heading
from .pieces import Piece, isolated


class Sum(NamedTuple):
    """A sum of the forces on `piece` along `direction`, or of their moments about `pivot`."""

    piece: Piece
    kind: Literal["F", "M"]
    axis: str
    direction: Components
    weights: Point  # the same sum, as a combination of the entries of a wrench
    about: str = ""  # a joint's name; empty for a pivot that is no joint
    pivot: Components = ()

    def coefficient(self, quantity: str) -> float:
        coefficient: float = sum(map(mul, self.weights, self.piece.columns[quantity]))
        return coefficient if abs(coefficient) > TINY else 0.0

    def among(self, quantities: Iterable[str]) -> list[str]:
        return [quantity for quantity in quantities if self.coefficient(quantity)]

    @property
    def effort(self) -> float:
        """How many forces stand in it, and more for a skew axis or a pivot to be worked out."""
        forces = sum(abs(sum(map(mul, self.weights, w))) > TINY for w in self.piece.wrenches)
        awkward = len(self.axis) > 1 or (self.kind == "M" and not self.about)
        return float(forces + (2.5 + 10 * awkward if self.kind == "M" else 20 * awkward))


Solving = tuple[Sum, tuple[str, ...]]  # an equation, and what comes out of it


def findable(piece: Piece, known: Container[str]) -> list[str]:
    """Return the unknowns that the equilibrium of `piece` alone gives."""
    return _findable(piece, tuple(piece.unknowns(known)))


@lru_cache(maxsize=256)  # a search asks the same again and again
def _findable(piece: Piece, unknowns: tuple[str, ...]) -> list[str]:
    found = [unknowns[i] for i in isolated([piece.columns[name] for name in unknowns])]
    return found if len(found) == len(unknowns) else by_one_sum(piece, found, unknowns)


def by_one_sum(piece: Piece, names: list[str], unknowns: Sequence[str]) -> list[str]:
    """Keep those of the fixed `names` that a textbook's equation gives without the rest.

    In the plane each has one, unless an unknown acts twice, as a cable does on its pulley.
    """
    quantities = sum(force.quantity is not None for force in piece.forces)
    if len(piece.geometry.origin) == 2 and quantities == len(piece.columns):
        return names
    return [name for name in names if _simplest(piece, name, unknowns)]


def choose(
    piece: Piece, known: Container[str], needed: Collection[str], by_inspection: bool = False
) -> list[Solving]:
    """Return equations, in order, that give the `needed` ones of the findable unknowns."""
    unknowns = piece.unknowns(known)
    left = [name for name in unknowns if name in needed]
    if by_inspection or (piece.kind == "section" and len(piece.geometry.origin) == 2):
        # No answer rests on another, so one slip spoils only itself.
        severed = [] if by_inspection else [name for name in piece.cut if name in piece.columns]
        cut = list(dict.fromkeys(unknowns + severed))
        alone = [(_simplest(piece, n, cut) or _simplest(piece, n, unknowns), n) for n in left]
        if all(equation for equation, _ in alone):
            return [(equation, (name,)) for equation, name in alone if equation]
    chosen: list[Solving] = []
    at_first = tuple(unknowns)
    while left:
        options = [
            (equation, name)
            for name in left
            if (equation := _simplest(piece, name, unknowns, at_first))
        ]
        best = min(options, key=lambda option: option[0].effort, default=None)
        # At a joint, two sums along x and y are easier to follow than one along a skew axis.
        if best is None or (piece.is_particle and len(best[0].axis) > 1):
            first = next((s for s in basic_sums(piece) if len(s.among(unknowns)) == 1), None)
            if first is not None:
                best = first, first.among(unknowns)[0]
            elif together := solved_together(basic_sums(piece), unknowns):
                return chosen + together
        assert best is not None  # by `findable`, one or the other exists
        chosen.append((best[0], (best[1],)))
        unknowns.remove(best[1])
        left = [name for name in left if name != best[1]]
    return chosen


def solved_together(sums: Sequence[Sum], unknowns: Sequence[str]) -> list[Solving]:
    """Pick as many independent sums as there are unknowns; or none, if there are too few."""
    picked: list[Sum] = []
    reduced: list[tuple[str, dict[str, float]]] = []
    wanted = set(unknowns)
    for equation in sums:
        row = {n: equation.coefficient(n) for n in equation.piece.columns if n in wanted}
        for pivot, earlier in reduced:
            if factor := row.get(pivot):
                for name, value in earlier.items():
                    row[name] = row.get(name, 0.0) - factor * value
        equation.piece.geometry.time_limit.check()
        row = {name: value for name, value in row.items() if abs(value) > TINY}
        if row:
            pivot = max(row, key=lambda name: abs(row[name]))
            reduced.append((pivot, {name: value / row[pivot] for name, value in row.items()}))
            picked.append(equation)
    if not picked or len(picked) < len(unknowns):
        return []
    return [(equation, ()) for equation in picked[:-1]] + [(picked[-1], tuple(unknowns))]


@lru_cache(maxsize=64)
def basic_sums(piece: Piece) -> list[Sum]:
    """Return the sums of forces along the axes, and of moments about one joint."""
    geometry = piece.geometry
    axes = {axis: axis_heading(geometry, axis) for axis in geometry.structure.axes}
    sums = [Sum(piece, "F", axis, heading.vector, heading.unit) for axis, heading in axes.items()]
    if piece.is_particle or not piece.forces:
        return sums
    return sums + _moments(piece, piece.forces[0].at, geometry.points[piece.forces[0].at])


def sums_avoiding(piece: Piece, others: Collection[str]) -> Iterator[Sum]:
    """Yield the sums that may leave out some of the `others`, the plain ones first."""
    geometry = piece.geometry
    yield from basic_sums(piece)
    lines = [f for f in piece.forces if f.quantity in others and not f.couple]
    if not piece.is_particle:
        acting = lines or piece.forces
        reached = [f.at for f in acting] + [f.source for f in acting if piece.kind == "section"]
        joints = [name for name in dict.fromkeys(reached) if name and name in geometry.points]
        for joint in joints:
            yield from _moments(piece, joint, geometry.points[joint])
    lines = lines[:8]  # any two that meet or are parallel will show it
    if len(geometry.origin) == 2:
        for line in lines:
            if all(line.heading.unit):
                x, y = line.heading.vector
                yield _along(piece, f"⊥{line.quantity}", (-y, x) if value_of(x) > 0 else (y, -x))
        if not piece.is_particle:
            yield from _about_crossings(piece, lines)
        return
    for start, end in combinations([] if piece.is_particle else joints[:12], 2):
        if math.dist(geometry.places[start], geometry.places[end]) > TINY * geometry.extent:
            span = difference(geometry.points[end], geometry.points[start])
            yield _about(piece, f"∥{start}{end}", span, start, geometry.points[start])
    for a, b in combinations(lines, 2):
        if math.hypot(*cross(a.heading.unit, b.heading.unit)) > TINY:
            normal = cross(a.heading.vector, b.heading.vector)
            yield _along(piece, f"⊥{a.quantity},{b.quantity}", normal)
    for line in lines:
        for axis in "xy":
            across = axis_heading(geometry, axis)
            if math.hypot(*cross(line.heading.unit, across.unit)) > TINY:
                normal = cross(line.heading.vector, across.vector)
                yield _along(piece, f"⊥{line.quantity},{axis}", normal)


def _simplest(
    piece: Piece, name: str, unknowns: Sequence[str], lines: Sequence[str] = ()
) -> Sum | None:
    """Return the easiest sum that has no unknown but `name`. `lines` suggest more axes to try."""
    others = [other for other in unknowns if other != name]
    best, least = None, math.inf
    for equation in sums_avoiding(piece, [n for n in lines or unknowns if n != name]):
        if best is not None and len(equation.axis) > 1:
            break  # only awkward ones remain
        if equation.coefficient(name) and not any(map(equation.coefficient, others)):
            if piece.is_particle:
                return equation
            if (effort := equation.effort) < least:
                best, least = equation, effort
    return best


def _along(piece: Piece, axis: str, direction: Components) -> Sum:
    return Sum(piece, "F", axis, direction, unit(tuple(map(value_of, direction))))


@lru_cache(maxsize=64)
def _moments(piece: Piece, about: str, pivot: Components) -> list[Sum]:
    geometry = piece.geometry
    axes = [""] if len(pivot) == 2 else ["x", "y", "z"]
    return [_about(piece, a, axis_heading(geometry, f"m{a}").vector, about, pivot) for a in axes]


def _about(piece: Piece, axis: str, direction: Components, about: str, pivot: Components) -> Sum:
    geometry = piece.geometry
    offset = scaled(difference(tuple(map(value_of, pivot)), geometry.origin), 1 / geometry.extent)
    turn = unit(tuple(map(value_of, direction)))
    lever = (offset[1], -offset[0]) if len(turn) == 1 else cross(offset, turn)
    return Sum(piece, "M", axis, direction, lever + turn, about, pivot)


def _about_crossings(piece: Piece, lines: list[Force]) -> Iterator[Sum]:
    geometry = piece.geometry
    for a, b in combinations(lines, 2):
        if abs(cross(a.heading.unit, b.heading.unit)[0]) > TINY:
            p, q = a.point or geometry.points[a.at], b.point or geometry.points[b.at]
            u, v = a.heading.vector, b.heading.vector
            along = cross(difference(q, p), v)[0] / cross(u, v)[0]
            pivot = (p[0] + along * u[0], p[1] + along * u[1])
            place, near = tuple(map(value_of, pivot)), TINY * geometry.extent
            joint = next(
                (j for j, at in geometry.places.items() if math.dist(at, place) < near), ""
            )
            yield from _moments(piece, joint, geometry.points[joint] if joint else pivot)
