"""A structure's geometry as hand working uses it: in decimals, unless it holds symbols."""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from sympy import Expr, S

from ..exact.fields import Field
from ..exact.numbers import approximate
from ..exact.time_limit import TimeLimit
from ..structure import Direction, Structure
from ..vectors import Components, dot, scaled, unit
from .equations import Factor, Number, Point, value_of

TINY = 1e-9  # of a number near 1: far above rounding, far below any sensible geometry
# A slope triangle with longer sides is harder to use than its angle, sooner so if it has a root.
MAX_SLOPE_SIDE, MAX_SIDE_UNDER_ROOT = 25, 6


class LineOfAction(NamedTuple):
    """The direction of a line of action, and how to resolve a force along it."""

    vector: Components  # of any length
    unit: Point
    shares: tuple[tuple[Factor, ...], ...]  # for each axis; none where it is 0 or 1
    angle: float | None = None
    slope: tuple[int, int] | None = None

    def opposite(self) -> "LineOfAction":
        return LineOfAction(scaled(self.vector, -1), scaled(self.unit, -1), *self[2:])


class Geometry:
    """`points` are the joints as equations write them, and `places` the same in floats."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.time_limit = TimeLimit(structure.source)
        self.symbolic = bool(structure.symbols) and any(
            number.free_symbols for vector in _geometry(structure) for number in vector
        )
        self.points = {name: self.lifted(point) for name, point in structure.joints.items()}
        self.places: dict[str, Point] = {
            name: tuple(map(value_of, point)) for name, point in self.points.items()
        }
        spreads = [max(axis) - min(axis) for axis in zip(*self.places.values(), strict=True)]
        self.extent = max(spreads) or 1.0
        self.origin = next(iter(self.places.values()))

    def lifted(self, vector: Sequence[Expr]) -> Components:
        return tuple(vector) if self.symbolic else tuple(map(approximate, vector))

    def number(self, number: Number) -> Number:
        """Return a float, or the simplest form of an expression in which a symbol remains."""
        if isinstance(number, (float, int)):
            return float(number)
        if number.free_symbols and not number.is_Symbol:
            field = Field([number], self.time_limit)
            number = field.expression(field.convert(number))
        if not number.free_symbols:
            return approximate(number)
        size, rest = number.as_independent(*number.free_symbols, as_Add=False)
        return number if size.is_Rational else approximate(size) * rest

    def length(self, vector: Components) -> Number:
        if not self.symbolic:
            return math.hypot(*vector)
        field = Field([square := dot(vector, vector)], self.time_limit)
        return field.root(field.convert(square))

    def line(self, vector: Components, by_angle: bool = False) -> LineOfAction:
        if not self.symbolic:
            return _line(vector, by_angle)
        plain = _line(tuple(map(value_of, vector)), by_angle)
        if not any(plain.shares):
            return plain._replace(vector=vector)
        length = self.length(vector)
        sizes = [self.number(c / length * (1 if value_of(c) > 0 else -1)) for c in vector]
        if all(isinstance(size, float) for size in sizes):
            return plain._replace(vector=vector)
        return LineOfAction(vector, plain.unit, tuple((Factor("share", size),) for size in sizes))

    def axis(self, name: str) -> LineOfAction:
        """Return the line of a force along x, y or z, or of a moment m, mx, my or mz."""
        return _axis(name, len(self.origin), self.symbolic)

    def along(self, direction: Direction) -> LineOfAction:
        return self.line(self.lifted(direction.vector), direction.angle is not None)


@cache
def _axis(name: str, dimension: int, symbolic: bool) -> LineOfAction:
    direction = (1.0,) if name == "m" else tuple([float(name[-1] == a) for a in "xyz"[:dimension]])
    vector = tuple([S(int(c)) for c in direction]) if symbolic else direction
    return LineOfAction(vector, direction, ((),) * len(direction))


def _geometry(structure: Structure) -> list[tuple[Expr, ...]]:
    directed = (*structure.supports, *structure.slots, *structure.loads)
    vectors = [d.vector for item in directed if (d := getattr(item, "direction", None))]
    vectors += [run.direction for cable in structure.cables for run in cable.runs]
    return [*structure.joints.values(), *vectors]


@lru_cache(maxsize=4096)
def _line(vector: Point, by_angle: bool) -> LineOfAction:
    direction = tuple([c if abs(c) > TINY else 0.0 for c in unit(vector)])
    sizes = [abs(c) for c in direction]
    if sum(map(bool, sizes)) == 1:
        return LineOfAction(vector, direction, ((),) * len(vector))
    sides = None if by_angle else _whole_sides(sizes)
    if sides and sides != [1, 1]:
        square = dot(sides, sides)
        shares = tuple(
            (Factor("ratio", size, top=side, square=square),)
            for size, side in zip(sizes, sides, strict=True)
        )
        slope = (sides[0], sides[1]) if len(sides) == 2 else None
        return LineOfAction(vector, direction, shares, slope=slope)
    if len(vector) == 3:
        return LineOfAction(vector, direction, tuple((Factor("share", size),) for size in sizes))
    angle = round(math.degrees(math.atan2(sizes[1], sizes[0])), 9)
    shares = (Factor("cos", sizes[0], angle),), (Factor("sin", sizes[1], angle),)
    return LineOfAction(vector, direction, shares, angle=angle)


def _whole_sides(sizes: list[float]) -> list[int] | None:
    """Return the smallest whole numbers in these proportions, if there are small ones."""
    ratios = [size / max(sizes) for size in sizes]
    for longest in range(1, MAX_SLOPE_SIDE + 1):
        if all(abs(math.remainder(ratio * longest, 1)) < TINY for ratio in ratios):
            sides = [round(ratio * longest) for ratio in ratios]
            return sides if longest <= MAX_SIDE_UNDER_ROOT or math.hypot(*sides) % 1 == 0 else None
    return None
