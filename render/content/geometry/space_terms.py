"""What the terms of an equation in space need: position vectors, unit vectors and r × F."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ....common.units import printed_unit
from ....statics.free_bodies.equations import Equation, Factor, Number, Term, value_of
from ....statics.free_bodies.free_body import Force
from ....statics.free_bodies.geometry import TINY, Geometry
from ....statics.names import member_name, split_name
from ....statics.structure import PointLoad
from ....statics.vectors import Components, cross, difference, dot, scaled
from ....statics.worked.steps import Step
from ...document.maths import MINUS, Atoms, Brackets, Operator, Ratio, Symbol
from ..values import SolvedValues, added, is_sum, rounded_row
from .facts import Known, bracketed, root_of_squares

_CROSS, _DOT = Operator("×"), Operator("·")


class SpaceTerms:
    def __init__(self, geometry: Geometry, solved: SolvedValues) -> None:
        self.geometry, self.solved = geometry, solved
        self.unit = printed_unit(geometry.structure.units.length)

    def prepared(
        self, equation: Equation, step: Step, forces: Sequence[Force]
    ) -> tuple[Equation, list[Known]]:
        """Return the equation with one term for each force, and the facts behind its numbers."""
        terms, facts = list[Term](), list[Known]()
        for index, group in groupby(equation.terms, lambda term: term.force):
            if index < 0:  # the component that is being found
                terms += group
                continue
            force, parts = forces[index], list(group)
            total = self.geometry.number(sum((term.coefficient for term in parts), 0.0))
            sign = 1 if value_of(total) > 0 else -1
            if force.quantity is None:
                terms.append(Term(sign, None, sign * total))
            else:
                times = () if sign * total == 1.0 else (Factor("times", sign * total),)
                terms.append(Term(sign, force.quantity, None, times))
            vector = self._force(force)
            if equation.kind == "M" and not force.couple:
                vector = self._moment(equation.about, force, vector)
            if equation.direction:
                axis = self._axis(equation, forces)
                result = added([(sign, self._times(rounded_row(sign * total), force))])
                name = (*axis.name, _DOT, Brackets(vector.name or vector.result))
                vector = Known(0.0, name, needs=(axis, vector), result=result)
            facts += [vector] if vector.name and not vector.unit else vector.needs
        return replace(equation, terms=tuple(terms)), facts

    def _row(self, vector: Components) -> Atoms:
        terms = []
        for letter, component in zip("ijk", vector, strict=True):
            if abs(value := value_of(component)) > TINY * max(abs(value_of(c)) for c in vector):
                size = rounded_row(self.geometry.number(component if value > 0 else -component))
                size = () if size == ("1",) else bracketed(size) if is_sum(size) else size
                terms.append((1 if value > 0 else -1, (*size, Symbol(letter, vector=True))))
        return added(terms)

    def _times(self, row: Atoms, force: Force) -> Atoms:
        if force.quantity is None:
            return row
        symbol = self.solved.symbol(force.quantity)
        if is_sum(row):
            return (*bracketed(row), symbol)
        along_axis = isinstance(row[-1], Symbol) and row[-1].vector
        return (*row[:-1], symbol, row[-1]) if along_axis else (*row, symbol)

    def _position(self, start: str, end: str, point: Components = ()) -> Known:
        a, b = self.geometry.points[start], point or self.geometry.points[end]

        def less(first: Number, second: Number) -> Atoms:
            rows = [rounded_row(self.geometry.number(each)) for each in (first, second)]
            needs_brackets = value_of(second) < 0 or is_sum(rows[1])
            return (*rows[0], MINUS, *(bracketed(rows[1]) if needs_brackets else rows[1]))

        formula = added(
            (1, (Brackets(less(q, p)), Symbol(letter, vector=True)))
            for letter, p, q in zip("ijk", a, b, strict=True)
            if value_of(p) or value_of(q)
        )
        row, name = self._row(difference(b, a)), Symbol("r", member_name(start, end), vector=True)
        from_origin = not any(map(value_of, a))
        return Known(
            0.0,
            (name,),
            () if from_origin else formula,
            self.unit,
            (),
            (Brackets(row),) if is_sum(row) else row,
        )

    def _unit_vector(self, vector: Components, name: str, position: Known) -> Known:
        size = self.geometry.number(self.geometry.length(vector))
        sides = [self.geometry.number(c if value_of(c) > 0 else -c) for c in vector if value_of(c)]
        formula = root_of_squares(*((1, rounded_row(side)) for side in sides))
        length = Known(size, (Symbol("L", name),), formula, position.unit, (position,))
        ratio = (Ratio(position.name or position.result, length.name),)
        row = self._row(scaled(vector, 1 / size))
        return Known(0.0, (Symbol("u", name, vector=True),), ratio, "", (position, length), row)

    def _direction(self, force: Force) -> Known:
        """Return a force's unit vector, which has no name if it lies along an axis."""
        if not any(force.line.shares):
            return Known(0.0, result=self._row(force.line.unit))
        if force.source and not split_name(force.quantity or "").body:
            position = self._position(force.at, force.source)
            return self._unit_vector(
                force.line.vector, member_name(force.at, force.source), position
            )
        load = None if force.load is None else self.geometry.structure.loads[force.load]
        vector = force.line.vector
        if isinstance(load, PointLoad) and load.direction:  # as it was given, not of unit length
            given = self.geometry.lifted(load.direction.vector)
            vector = scaled(given, 1 if value_of(dot(given, vector)) > 0 else -1)
        return self._unit_vector(vector, force.at, Known(0.0, result=self._row(vector)))

    def _components(self, force: Force) -> Components:
        size: Number = 1.0 if force.size is None else force.size
        for factor in force.factors:
            size = size * factor.value
        return scaled(force.line.vector, size / self.geometry.length(force.line.vector))

    def _force(self, force: Force) -> Known:
        """Return the force as a vector. It has a name only if it had to be worked out."""
        way, row = self._direction(force), self._times(self._row(self._components(force)), force)
        if not way.name:
            return Known(0.0, result=row)
        if force.quantity:  # its components are those of the unit vector
            symbol = self.solved.symbol(force.quantity)
            return Known(0.0, (symbol, *way.name), unit=self.unit, needs=(way,), result=row)
        return Known(0.0, (*rounded_row(force.size or 0.0), *way.name), needs=(way,), result=row)

    def _moment(self, centre: str, force: Force, vector: Known) -> Known:
        arm = self._position(centre, "G" if force.point else force.at, force.point)
        offset = difference(
            force.point or self.geometry.points[force.at], self.geometry.points[centre]
        )
        row = self._times(self._row(cross(offset, self._components(force))), force)
        name = (*arm.name, _CROSS, *(vector.name or bracketed(vector.result)))
        needs = (arm, *((vector,) if vector.name and not vector.unit else vector.needs))
        return Known(0.0, name, needs=needs, result=row)

    def _axis(self, equation: Equation, forces: Sequence[Force]) -> Known:
        points = self.geometry.points
        if equation.kind == "M":
            end = equation.axis[1 + len(equation.about) :]
            span = difference(points[end], points[equation.about])
            name = member_name(equation.about, end)
            return self._unit_vector(span, name, self._position(equation.about, end))
        ways = []
        for name in equation.axis[1:].split(","):
            force = next((force for force in forces if force.quantity == name), None)
            axis = Known(0.0, result=(Symbol("ij"[name == "y"], vector=True),))
            ways.append(self._direction(force) if force else axis)
        first, second = (way.name or bracketed(way.result) for way in ways)
        normal = (*first, _CROSS, *second)
        formula = (Ratio(normal, ("|", *normal, "|")),)
        name_row = (Symbol("n", vector=True),)
        return Known(0.0, name_row, formula, "", tuple(ways), self._row(equation.direction))
