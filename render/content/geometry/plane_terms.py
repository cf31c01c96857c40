"""What the terms of a plane equation need: inclines, lever arms, resultants and components."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....common.units import printed_unit
from ....statics.exact.numbers import approximate
from ....statics.free_bodies.equations import Equation, Factor, Number, Term, value_of
from ....statics.free_bodies.free_body import Force
from ....statics.free_bodies.geometry import TINY, Geometry
from ....statics.names import member_name, split_name
from ....statics.structure import Direction, DistributedLoad, PointLoad, Run
from ....statics.worked.steps import Step
from ...document.maths import Atoms, Ratio, Root, Symbol, Word
from ...figures.problem import problem_layout
from ...figures.scene.slope_labels import Angle, printed_vectors, short_incline
from ..values import added, exact_row, rounded_row
from .angles import Inclination, angle_from, given_angle, of_slope
from .facts import DEGREES, Known, bracketed, inverse, root_of_squares
from .plane import Distances


class PlaneTerms:
    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self.structure = geometry, geometry.structure
        figure = problem_layout(self.structure)
        self._distances = Distances(geometry, figure.dimensions, figure.view.scene.edges)
        self._resultants: dict[Force, Known] = {}
        self._centroids: dict[tuple[float, ...], str] = {}

    def prepared(
        self, equation: Equation, step: Step, forces: Sequence[Force]
    ) -> tuple[Equation, list[Known]]:
        """Return the equation as it is printed, and the facts behind its numbers."""
        facts: list[Known] = []
        if equation.about and equation.about not in self._distances.places:
            lines = [next(f for f in forces if f.quantity == name) for name in equation.crossing]
            point = (
                self._crossing(*lines) if self.geometry.symbolic else step.pivots[equation.about]
            )
            self._distances.add_crossing(
                equation.about, point, *((force.at, self._incline(force)) for force in lines)
            )
        terms = []
        for term in equation.terms:
            if term.force < 0:  # the component that is being found
                terms.append(term)
                continue
            force = forces[term.force]
            if force.point and force.quantity is None:
                facts.append(resultant := self._resultant(force))
                factors = term.factors[len(force.factors) :]
                term = replace(term, size=resultant.value, factors=factors)
            facts += self._components(force)
            facts += self._behind(term, force, equation, forces)
            terms.append(term)
        return replace(equation, terms=tuple(terms)), facts

    def _crossing(self, a: Force, b: Force) -> tuple[Number, ...]:
        (px, py), (qx, qy) = self.geometry.points[a.at], self.geometry.points[b.at]
        (ux, uy), (vx, vy) = a.line.vector, b.line.vector
        along = ((qx - px) * vy - (qy - py) * vx) / (ux * vy - uy * vx)
        return px + along * ux, py + along * uy

    def _behind(
        self, term: Term, force: Force, equation: Equation, forces: Sequence[Force]
    ) -> Iterator[Known]:
        if equation.direction:
            across = next(each for each in forces if each.quantity == equation.axis[1:])
            yield from self._between(force, across, term.cosine)
            return
        for factor in term.factors:
            if factor.kind == "arm":
                point = self._centroid(force) if force.point else term.at
                yield self._distances.stated(equation.about, point, factor.axis)
            elif factor.kind in ("cos", "sin", "ratio") and (incline := self._incline(force)):
                yield _ratio(incline, force, factor) if factor.kind == "ratio" else incline.angle

    def _between(self, force: Force, across: Force, sine: Factor | None) -> Iterator[Known]:
        """Yield the angle between a force and the line that a sum is taken across."""
        inclines = self._incline(force), self._incline(across)
        if sine is None or sine.kind == "sin":
            name = (Symbol("α", inclines[0].name if inclines[0] else ""),)
            angles = [incline.angle for incline in inclines if incline]
            yield from filter(None, [angle_from(sine.angle if sine else 90.0, name, *angles)])

    def _incline(self, force: Force) -> Inclination | None:
        """Return None along an axis, and where the direction depends on a symbol."""
        shares = force.line.shares[0]
        if not all(force.line.unit) or shares[0].kind == "share":
            return None
        structure, name = self.structure, force.quantity or ""
        load = None if force.load is None else structure.loads[force.load]
        cable = load.cable if isinstance(load, PointLoad) else name
        for run in (run for each in structure.cables if each.name == cable for run in each.runs):
            way = complex(*map(approximate, run.direction)) / complex(*force.line.unit)
            if force.at in (run.start, run.end) and abs(way.imag) < TINY:
                return self._of_run(run, _degrees(force))
        joint, component, body = split_name(name)
        if isinstance(load, PointLoad) and load.direction:
            return _given(load.direction, force.at)
        if component == "n":
            slot = next(slot for slot in structure.slots if (slot.pin, slot.on) == (joint, body))
            return _at_right_angles(_given(slot.direction, joint), joint)
        for support in structure.supports if component else ():
            if support.joint == joint and support.direction:
                if support.kind == "cable":
                    return _given(support.direction, joint)
                # The figure gives the slope of a roller's surface, and not of its reaction.
                return _at_right_angles(_given(support.direction, joint, turned=True), joint)
        member = next(member for member in structure.members if member.name == name)
        return self._distances.incline(member.start, member.end)

    def _of_run(self, run: Run, degrees: float) -> Inclination:
        if run.end is None:
            return _given(Direction(run.direction), run.start)
        centres = self._distances.incline(run.start, run.end)
        radii = [approximate(run.start_offset), -approximate(run.end_offset)]
        if abs(sum(radii)) < TINY * self.geometry.extent:
            return centres
        # A tangent leaves the line of the centres by the angle whose sine is radius over distance.
        name, apart = member_name(run.start, run.end), self._distances.length(run.start, run.end)
        way = 1 if sum(radii) > 0 else -1
        signed = [(1 if way * r > 0 else -1, rounded_row(abs(r))) for r in radii if r]
        formula = inverse("sin", (Ratio(added(sorted(signed, key=lambda t: -t[0])), apart.row),))
        turn = math.degrees(math.asin(abs(sum(radii)) / apart.size))
        lean = Known(turn, (Symbol("α", name),), formula, DEGREES, (apart,))
        angle = angle_from(degrees, (Symbol("β", name),), centres.angle, lean)
        return Inclination(angle or Known(degrees, (Symbol("β", name),), unit=DEGREES), (), name)

    def _components(self, force: Force) -> Iterator[Known]:
        """Yield a component of a load that the figure gives by its size and direction."""
        load = None if force.load is None else self.structure.loads[force.load]
        if not isinstance(load, PointLoad) or load.direction:
            return
        arrows, axis = printed_vectors(load.force), int(bool(force.line.unit[1]))
        size = load.force[axis] if approximate(load.force[axis]) > 0 else -load.force[axis]
        value, name = self.geometry.number(size), (Symbol("P", load.at + "xy"[axis]),)
        if len(arrows) == 1 and arrows[0].incline:
            incline = _given(Direction(load.force), load.at)
            share: Atoms = (Word(("cos", "sin")[axis]), *incline.angle.row)
            if incline.sides:
                slant = root_of_squares(*((1, side.row) for side in incline.sides))
                share = bracketed((Ratio(incline.sides[axis].row, slant),))
            yield Known(value, name, (*exact_row(arrows[0].size), *share), self._unit_of(value))
        elif force.quantity and force.factors:  # the figure has it as a fraction
            yield Known(value, name, exact_row(size))

    def _unit_of(self, force: Number) -> str:
        return printed_unit(self.structure.units.force) if isinstance(force, float) else ""

    def _resultant(self, force: Force) -> Known:
        """Return the area of a rectangle or a triangle of a distributed load."""
        if force not in self._resultants:
            load = self.structure.loads[force.load or 0]
            assert isinstance(load, DistributedLoad)
            assert force.size is not None
            if load.per == "length":
                base = self._distances.length(load.start, load.end)
            else:
                base = self._distances.stated(load.start, load.end, load.per == "vertical")
            ends = [each[bool(force.line.unit[1])] for each in load.intensities]
            low, high = sorted((e if approximate(e) > 0 else -e for e in ends), key=approximate)
            height = bracketed(rounded_row(force.size))
            is_triangle = len(force.factors) > 1
            if is_triangle and approximate(ends[0] * ends[1]) > 0:
                height = bracketed(added([(1, rounded_row(high)), (-1, rounded_row(low))]))
            half = [Ratio(("1",), ("2",))] * is_triangle
            area = self.geometry.number(
                math.prod((f.value for f in force.factors), start=force.size)
            )
            name = (Symbol("R", self._centroid(force)[1:]),)
            formula = (*half, *height, *bracketed(base.row))
            self._resultants[force] = Known(area, name, formula, self._unit_of(area), (base,))
        return self._resultants[force]

    def _centroid(self, force: Force) -> str:
        load, place = self.structure.loads[force.load or 0], tuple(map(value_of, force.point))
        assert isinstance(load, DistributedLoad)
        if place not in self._centroids:
            name = f"G{len(self._centroids) + 1}"
            while name in self._distances.places:
                name += "0"
            self._centroids[place] = name
            self._distances.add_centroid(name, force.point, load.start, load.end)
        return self._centroids[place]


def _degrees(force: Force) -> float:
    return math.degrees(math.atan2(abs(force.line.unit[1]), abs(force.line.unit[0])))


def _given(direction: Direction, name: str, turned: bool = False) -> Inclination:
    """Return a direction in the form that the figure prints: an angle, or a slope triangle."""
    direction = Direction(direction.vector[::-1], direction.angle) if turned else direction
    x, y = (abs(approximate(component)) for component in direction.vector)
    short = None if direction.angle is not None else short_incline(direction.vector)
    if direction.angle is not None or isinstance(short, Angle):
        return given_angle(math.degrees(math.atan2(y, x)), name)
    if short:
        slope = direction.vector[1] / direction.vector[0]
        x, y = float(slope.q), float(abs(slope.p))
    return of_slope(Known(x), Known(y), name)


def _at_right_angles(line: Inclination, name: str) -> Inclination:
    if line.sides:
        return of_slope(line.sides[1], line.sides[0], name)
    angle = angle_from(90 - line.angle.size, (Symbol("θ", name),), line.angle)
    return Inclination(angle or line.angle, (), name)


def _ratio(incline: Inclination, force: Force, factor: Factor) -> Known:
    """Return a sine or cosine in whole numbers, after the slope in its lowest terms."""
    run, rise = force.line.slope or (1, 1)
    angle, whole = Symbol("θ", incline.name), math.isqrt(factor.square)
    slant = (str(whole),) if whole**2 == factor.square else (Root((str(factor.square),)),)
    lowest = (Ratio((str(rise),), (str(run),)),)
    tangent, needs = incline.tangent
    slope = Known(rise / run, (Word("tan"), angle), tangent, needs=needs, result=lowest)
    formula = (Ratio((str(factor.top),), root_of_squares((1, (str(run),)), (1, (str(rise),)))),)
    name = Word("cos" if factor.top == run else "sin"), angle
    return Known(factor.value, name, formula, "", (slope,), (Ratio((str(factor.top),), slant),))
