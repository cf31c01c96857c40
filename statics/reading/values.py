"""The numbers, vectors, directions and names in a structure file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from sympy import Expr, Integer, S, Symbol

from ...common.arithmetic import ExpressionError, parse
from ...common.files.entries import Entry
from ...common.units import GRAVITY, NEWTONS, Units
from ..exact.numbers import approximate, cosine, is_zero, sine, to_exact
from ..structure import Direction, Vector

MAX_NAME = 40
# Far past any structure, and near enough to 1 that products of a few fit in a float.
SMALLEST, LARGEST = 1e-60, 1e30


@dataclass(frozen=True)
class Scope:
    """What the rest of a file may refer to."""

    units: Units
    dimension: int
    symbols: tuple[Symbol, ...]
    unknowns: tuple[Symbol, ...]
    joints: Mapping[str, Vector]
    bodies: Mapping[str, tuple[str, ...]]

    def joint(self, entry: Entry, on: str | None = None) -> str:
        name = entry.choice(self.joints, "joint")
        if on is not None and name not in self.bodies[on]:
            raise entry.error(f"{name} is not on the body {on}. Add it to {on} under [bodies].")
        return name

    def body(self, entry: Entry) -> str:
        if entry and entry.text() not in self.bodies:
            raise entry.error(
                f"there is no body {entry.text()!r}. List it under [bodies], not under members, "
                "since a two-force member is loaded only at its pins."
            )
        return entry.text()

    def number(self, entry: Entry) -> Expr:
        return number(entry, self.symbols)

    def vector(self, entry: Entry) -> Vector:
        return vector(entry, self.number, self.dimension)

    def size(self, entry: Entry) -> Expr:
        """Read a load's size, which may be a multiple of an unknown."""
        size = number(entry, self.symbols + self.unknowns)
        for unknown in self.unknowns:
            if size.has(unknown) and size.diff(unknown).has(*self.unknowns):
                raise entry.error(f"a load must be linear in {unknown}. Write a multiple of it.")
        return size

    def sizes(self, entry: Entry, count: int) -> Vector:
        return vector(entry, self.size, count)

    def positive(self, entry: Entry) -> Expr:
        value = self.number(entry)
        if approximate(value) <= 0:
            raise entry.error("this must be more than zero. Give its size.")
        return value

    def weight(self, mass: Expr) -> Expr:
        return mass * S(GRAVITY / NEWTONS[self.units.force])

    def direction(self, table: Entry, default: Direction | None = None) -> Direction:
        angle, slope = table["angle"], table["slope"]
        if angle and slope:
            raise table.error("it has both an angle and a slope. Keep one.")
        if slope:
            sides = self.vector(slope)
            if all(map(is_zero, sides)):
                raise slope.error("it points nowhere. Give a run and a rise that are not both 0.")
            return Direction(sides)
        if not angle and default is not None:
            return default
        if self.dimension == 3:
            raise table.error("a direction in space needs three numbers. Give slope = [x, y, z].")
        if not angle:
            raise table.error("it has no direction. Add angle = 30, or slope = [4, 3].")
        return at_angle(self.number(angle))


@lru_cache(maxsize=256)
def at_angle(degrees: Expr) -> Direction:
    return Direction((cosine(degrees), sine(degrees)), degrees)


UP, DOWN = at_angle(Integer(90)), at_angle(Integer(270))


def vector(entry: Entry, read: Callable[[Entry], Expr], *lengths: int) -> Vector:
    values = entry.value
    # Most vectors are whole numbers, which need neither the grammar nor a place for errors.
    if type(values) is list and len(values) in lengths:
        whole = [Integer(value) for value in values if type(value) is int and abs(value) <= LARGEST]
        if len(whole) == len(values):
            return tuple(whole)
    return tuple([read(item) for item in entry.items(*lengths)])


def number(entry: Entry, symbols: tuple[Symbol, ...]) -> Expr:
    text = entry.arithmetic()
    try:
        return _read(text, symbols)
    except ExpressionError as error:
        raise entry.error(f"in {text[:80]!r}, {error}") from None


@lru_cache(maxsize=4096)
def _read(text: str, symbols: tuple[Symbol, ...]) -> Expr:
    value = to_exact(parse(text), {symbol.name: symbol for symbol in symbols})
    if is_zero(value):
        return S.Zero
    try:
        in_range = SMALLEST <= abs(approximate(value)) <= LARGEST
    except OverflowError:
        in_range = False
    if not in_range and not value.free_symbols:
        raise ExpressionError(f"its size is outside {SMALLEST:g} to {LARGEST:g}. Check the units.")
    return value


def checked_name(name: str, entry: Entry) -> str:
    if name.isalnum() and len(name) <= MAX_NAME:
        return name
    if not 0 < len(name.strip()) == len(name) <= MAX_NAME or not name.isprintable():
        raise entry.error(f"{name[:60]!r} is no name. Use 1 to {MAX_NAME} visible characters.")
    if set(name) & set(".@,"):
        raise entry.error(f"{name!r} has a . @ or , which quantities' names use. Leave it out.")
    return name
