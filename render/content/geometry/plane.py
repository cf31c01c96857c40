"""The distances and angles of a plane structure, each worked out from its figure's dimensions."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product

from ....statics.free_bodies.equations import Number
from ....statics.free_bodies.geometry import Geometry
from ....statics.names import member_name
from ...document.maths import Atoms, Ratio, Symbol, Word
from ...figures.scene.dimensioning import Dimension
from ...figures.scene.dimensioning.slanted import acute
from ..values import added
from .angles import Inclination, angle_from, given_angle, of_slope
from .facts import DEGREES, Known, bracketed, inverse, root_of_squares, squared
from .offsets import Offsets
from .skew import Skew, resolved, skew_of

_CLOSE = 1e-7
_ALONG = ("angle", "slope", "length")  # dimensions of the line between two joints


class Distances(Offsets):
    """Links gridlines by the rules of trigonometry, until every joint is placed."""

    def __init__(
        self, geometry: Geometry, dimensions: Sequence[Dimension], edges: Sequence[tuple[str, str]]
    ) -> None:
        super().__init__(geometry)
        self._inclines: dict[frozenset[str], Inclination] = {}
        self._lengths: dict[tuple[str, str], Known] = {}
        self._corners: list[tuple[str, str, str, Known]] = []
        self._edges = [*edges, *(d.joints[:2] for d in dimensions if d.kind in _ALONG)]
        self._skews: dict[tuple[str, str], list[Skew]] = {}
        self._angles = [
            acute(d.side or self._way(*d.joints)) for d in dimensions if d.kind in ("angle", "axis")
        ]
        self._straight: dict[frozenset[str], frozenset[str]] = {}
        for dimension in dimensions:
            self._take(dimension)
        while dimensions and not self._all_linked() and any(self._progress()):
            geometry.time_limit.check()

    def incline(self, a: str, b: str) -> Inclination:
        known = self._inclines.get(self._through(a, b))
        if known and not known.sides:
            return known
        sides = self.stated(a, b, 0), self.stated(a, b, 1)
        for other in self._inclines.values():
            # The same run and rise as a line whose angle is given: no need to go round in a circle.
            same = abs(other.angle.size - self._degrees(a, b)) < _CLOSE
            if same and not other.angle.name and any(other.angle in side.needs for side in sides):
                name, twin = member_name(a, b), (Symbol("θ", other.name),)
                angle = Known(other.angle.value, (Symbol("θ", name),), twin, DEGREES)
                return Inclination(angle, (), name)
        if known and sum(s.effort for s in known.sides) < sum(s.effort for s in sides):
            sides = known.sides[0], known.sides[1]
        return of_slope(*sides, member_name(a, b))

    def length(self, a: str, b: str) -> Known:
        sides = self.stated(a, b, 0), self.stated(a, b, 1)
        if not all(side.size for side in sides):
            return max(sides, key=lambda side: side.size)
        formula = root_of_squares(*((1, side.row) for side in sides))
        name = (Symbol("L", member_name(a, b)),)
        derived = Known(self._length(a, b), name, formula, self.unit, sides)
        return self._lengths.get((a, b)) or derived

    def add_crossing(
        self, name: str, point: Sequence[Number], *lines: tuple[str, Inclination | None]
    ) -> None:
        """Place the point where two lines meet: each through a joint, inclined or along an axis."""
        self._add(name, point)
        slanted = [(joint, incline) for joint, incline in lines if incline]
        for joint, incline in lines:
            for axis in () if incline else (0, 1):
                if abs(self.places[joint][axis] - self.places[name][axis]) < self._near:
                    self._lines[axis][name] = self._lines[axis][joint]
        if len(slanted) == 2:
            self._meet(name, *slanted[0], *slanted[1])
        for joint, incline in slanted[:1]:
            self._follow(joint, name, incline)

    def _take(self, dimension: Dimension) -> None:
        a, b, *rest = dimension.joints
        if dimension.kind == "offset":
            axis = int(abs(dimension.side.real) > 0.5)
            self._link(a, b, axis, Known(self._apart(a, b, axis)))
        elif dimension.kind == "length":
            self._lengths[a, b] = self._lengths[b, a] = Known(self._length(a, b))
        elif dimension.kind == "skew" and not self.geometry.symbolic:
            a, b = sorted((a, b))
            skew = skew_of(dimension, self._way(a, b), self._angles)
            self._skews.setdefault((a, b), []).append(skew)
        elif not self._is_fixed(a, b):
            return  # a symbol for an angle stays in the equations as it is
        elif dimension.kind == "angle":
            self._inclines[self._through(a, b)] = given_angle(self._degrees(a, b), self._name(a, b))
        elif dimension.kind == "slope":
            run, rise = (Known(float(side)) for side in dimension.slope)
            self._inclines[self._through(a, b)] = of_slope(run, rise, self._name(a, b))
        elif dimension.kind == "corner" and self._is_fixed(a, rest[0]):
            self._corners.append((a, b, rest[0], Known(self._corner(a, b, rest[0]), unit=DEGREES)))

    def _name(self, a: str, b: str) -> str:
        members = self.geometry.structure.members
        return next((m.name for m in members if {m.start, m.end} == {a, b}), member_name(a, b))

    def _span(self, a: str, b: str) -> tuple[Number, ...]:
        return tuple(q - p for p, q in zip(self.points[a], self.points[b], strict=True))

    def _length(self, a: str, b: str) -> Number:
        return self.geometry.number(self.geometry.length(self._span(a, b)))

    def _is_fixed(self, a: str, b: str) -> bool:
        shares = self.geometry.line(self._span(a, b)).shares
        return all(factor.kind != "share" for each in shares for factor in each)

    def _way(self, a: str, b: str) -> complex:
        return complex(*self.places[b]) - complex(*self.places[a])

    def _degrees(self, a: str, b: str) -> float:
        way = self._way(a, b)
        return math.degrees(math.atan2(abs(way.imag), abs(way.real)))

    def _corner(self, vertex: str, a: str, b: str) -> float:
        turn = self._way(vertex, a) / self._way(vertex, b)
        return abs(math.degrees(math.atan2(turn.imag, turn.real)))

    def _through(self, a: str, b: str) -> frozenset[str]:
        """Return the joints on the straight line through two."""
        if (ends := frozenset((a, b))) not in self._straight:
            way = self._way(a, b) / (abs(self._way(a, b)) or 1)
            on = (j for j in self.geometry.places if abs((self._way(a, j) / way).imag) < self._near)
            self._straight[ends] = frozenset(on if way else ends)
        return self._straight[ends]

    def _progress(self) -> Iterator[bool]:
        """Try each rule in turn, the plainest first. Each says whether it found something new."""
        fixed = [edge for edge in self._edges if self._is_fixed(*edge)]
        lines = list(dict.fromkeys(self._through(*edge) for edge in fixed))
        ordered = {
            line: [joint for joint in self.geometry.places if joint in line] for line in lines
        }
        yield from (self._find_incline(joints) for joints in ordered.values())
        yield from (self._resolve(a, b, length) for (a, b), length in self._lengths.items())
        yield from (self._resolve_skews(a, b, skews) for (a, b), skews in self._skews.items())
        known = [line for line in lines if line in self._inclines]
        for line in known:
            for a, b in permutations(ordered[line], 2):
                yield self._follow(a, b, self._inclines[line])
        slanted = [line for line in known if _CLOSE < self._inclines[line].angle.size < 90 - _CLOSE]
        for one, other in combinations(slanted, 2):
            for point, p, q in product(one & other, ordered[one], ordered[other]):
                if point not in (p, q) and not self.offset(p, point, 0):
                    yield self._meet(point, p, self._inclines[one], q, self._inclines[other])
        for (p, point), (q, apex) in permutations(self._lengths, 2):
            if point == apex and self._through(p, point) not in self._inclines:
                yield self._cosine_rule(point, p, q)

    def _find_incline(self, joints: Sequence[str]) -> bool:
        a, b = joints[0], joints[-1]
        if (line := frozenset(joints)) in self._inclines:
            return False
        degrees, options = self._degrees(a, b), []
        if min(degrees, 90 - degrees) < _CLOSE:
            options.append(given_angle(round(degrees)))
        for vertex, *ends, corner in self._corners:
            for own, other in permutations(ends):
                base = self._inclines.get(self._through(vertex, other))
                if base and line.issuperset((vertex, own)):
                    name = self._name(vertex, own)
                    if angle := angle_from(degrees, (Symbol("θ", name),), base.angle, corner):
                        options.append(Inclination(angle, (), name))
        for p, q in combinations(joints, 2):
            if (run := self.offset(p, q, 0)) and (rise := self.offset(p, q, 1)):
                options.append(of_slope(run, rise, self._name(p, q)))
        if options:
            self._inclines[line] = min(options, key=lambda incline: incline.angle.effort)
        return bool(options)

    def _resolve(self, a: str, b: str, length: Known) -> bool:
        """Turn a member's length into its run or its rise."""
        incline, sides = (
            self._inclines.get(self._through(a, b)),
            [self.offset(a, b, n) for n in (0, 1)],
        )
        for axis, function in enumerate(("cos", "sin")):
            other = sides[1 - axis]
            if sides[axis]:
                continue
            if other and not other.size:
                return self._link(a, b, axis, length)
            if incline:
                formula = (*length.row, Word(function), *incline.angle.row)
                return self._link(a, b, axis, self._fact(a, b, axis, formula, incline.angle))
            if other:
                formula = root_of_squares((1, length.row), (-1, other.row))
                return self._link(a, b, axis, self._fact(a, b, axis, formula, other))
        return False

    def _resolve_skews(self, a: str, b: str, skews: Sequence[Skew]) -> bool:
        for axis in (axis for axis in (0, 1) if not self.offset(a, b, axis)):
            other = self.offset(a, b, 1 - axis)
            if formula := resolved(skews, self._way(a, b), axis, other):
                needs = [other] if other and len(skews) == 1 else []
                return self._link(a, b, axis, self._fact(a, b, axis, formula, *needs))
        return False

    def _follow(self, a: str, b: str, incline: Inclination) -> bool:
        """Along a line of known slope, get the rise from the run or the run from the rise."""
        run, rise = self.offset(a, b, 0), self.offset(a, b, 1)
        tangent, needs = incline.tangent
        if run and run.size and not rise:
            formula = (*run.row, *(bracketed(tangent) if incline.sides else tangent))
            return self._link(a, b, 1, self._fact(a, b, 1, formula, run, *needs))
        if rise and rise.size and not run:
            formula = (Ratio(rise.row, tangent),)
            if incline.sides:
                formula = (*rise.row, *bracketed((Ratio(*(side.row for side in incline.sides)),)))
            return self._link(a, b, 0, self._fact(a, b, 0, formula, rise, *needs))
        return False

    def _meet(self, point: str, p: str, first: Inclination, q: str, second: Inclination) -> bool:
        """Two lines close the vertical gap between them at the difference of their slopes."""
        run, rise = self.offset(p, q, 0), self.offset(p, q, 1)
        if not (run and rise) or abs(self._way(p, point).real) < self._near:
            return False
        slopes = [(way := self._way(j, point)).imag / (way.real or math.inf) for j in (p, q)]
        apart = self._way(p, q)
        (one, needs), (other, more) = first.tangent, second.tangent
        along = (*run.row, *(bracketed(other) if second.sides else other))
        top = _positive((apart.imag, rise.row), (-slopes[1] * apart.real, along), least=self._near)
        bottom = _positive((slopes[0], one), (-slopes[1], other), least=0)
        formula = (Ratio(top, bottom),)
        return self._link(p, point, 0, self._fact(p, point, 0, formula, run, rise, *needs, *more))

    def _cosine_rule(self, point: str, p: str, q: str) -> bool:
        placed = self.offset(p, q, 0) and self.offset(p, q, 1)
        if not placed or not self._is_fixed(p, point) or point in self._through(p, q):
            return False
        if any(corner[:3] == (p, point, q) for corner in self._corners):
            return False
        near, base, far = self._lengths[p, point], self.length(p, q), self._lengths[q, point]
        top = added((sign, squared(side.row)) for sign, side in ((1, near), (1, base), (-1, far)))
        formula = inverse("cos", (Ratio(top, ("2", *bracketed(near.row), *bracketed(base.row))),))
        angle = Known(self._corner(p, point, q), (Symbol("α", p),), formula, DEGREES, (base,))
        self._inclines.setdefault(self._through(p, q), self.incline(p, q))
        self._corners.append((p, point, q, angle))
        return True


def _positive(*terms: tuple[float, Atoms], least: float) -> Atoms:
    """Add up terms of these signed sizes, all turned round if the sum is negative."""
    way = 1 if sum(size for size, _ in terms) > 0 else -1
    kept = [(1 if way * size > 0 else -1, row) for size, row in terms if abs(size) > least]
    return added(sorted(kept, key=lambda term: -term[0]))
