"""A free body: a part of the structure, and all that crosses its boundary.

Worked steps, follow-through, diagnosis and screening all start here. `sums` gives its equations.
"""

from collections import Counter
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ..exact.numbers import approximate
from ..forces import Action, all_forces, body_key
from ..names import Phrase, split_name
from ..structure import Structure
from ..vectors import Components, cross, difference, scaled
from .equations import Factor, Number, Point, value_of
from .geometry import TINY, Geometry, LineOfAction


class Force(NamedTuple):
    """A quantity, or a load of known and positive `size`, times `factors`, along `line`."""

    quantity: str | None
    at: str  # a joint
    line: LineOfAction
    source: str | None = None  # the pin or body that exerts it, as `forces_on` keys them
    couple: bool = False
    size: Number | None = None
    factors: tuple[Factor, ...] = ()
    load: int | None = None
    point: Components = ()  # where it acts, if not at the joint


def forces_on(geometry: Geometry, actions: Iterable[Action]) -> dict[str, list[Force]]:
    """Return the forces on each pin, under its joint's name, and on each body, under `body_key`."""
    structure, points = geometry.structure, geometry.points
    keys = [*structure.joints, *(body_key(body.name) for body in structure.bodies)]
    forces: dict[str, list[Force]] = {key: [] for key in keys}
    for on, at, direction, quantity, source, couple, size, factors, load, point in actions:
        if direction is not None:
            line = geometry.along(direction)
        else:
            line = geometry.line(difference(points[source or at], points[at]))
        if load is None:
            forces[on].append(Force(quantity, at, line, source, couple))
        elif value := approximate(size):
            number = (
                abs(value) if size.is_Rational else geometry.number(size if value > 0 else -size)
            )
            multipliers = [geometry.number(factor) for factor in factors]
            if quantity and not (isinstance(number, float) and abs(number - 1) < TINY):
                multipliers.insert(0, number)
            force = Force(
                quantity=quantity,
                at=at,
                line=line if value > 0 else line.opposite(),
                couple=couple,
                size=None if quantity else number,
                factors=tuple([Factor("number", each) for each in multipliers]),
                load=load,
                point=geometry.lifted(point),
            )
            forces[on].append(force)
    return forces


def wrench(geometry: Geometry, force: Force, with_moments: bool) -> Point:
    """Return the force, then its moment about the origin over the structure's extent."""
    vector = force.line.unit
    for factor in force.factors:
        vector = scaled(vector, value_of(factor.value))
    if force.couple:
        return (0.0,) * len(geometry.origin) + scaled(vector, 1 / geometry.extent)
    if not with_moments:
        return vector
    place = tuple(map(value_of, force.point)) or geometry.places[force.at]
    return vector + cross(scaled(difference(place, geometry.origin), 1 / geometry.extent), vector)


FreeBodyKind = Literal["whole", "joint", "section", "body"]


@dataclass(frozen=True, eq=False)
class FreeBody:
    """Its equations depend on `forces` alone, so these may as well come from a student."""

    geometry: Geometry
    kind: FreeBodyKind
    phrase: Phrase  # what it is called
    pins: tuple[str, ...]
    bodies: tuple[str, ...]
    forces: tuple[Force, ...]  # all that act on it from outside

    @property
    def is_particle(self) -> bool:
        return self.kind == "joint"

    @cached_property
    def wrenches(self) -> list[Point]:
        return [wrench(self.geometry, force, not self.is_particle) for force in self.forces]

    @cached_property
    def columns(self) -> dict[str, Point]:
        """Each quantity's coefficients in the sums of forces and of moments."""
        columns: dict[str, Point] = {}
        for force, column in zip(self.forces, self.wrenches, strict=True):
            if force.quantity in columns:
                column = tuple(map(sum, zip(columns[force.quantity], column, strict=True)))
            if force.quantity is not None:
                columns[force.quantity] = column
        return {name: column for name, column in columns.items() if max(map(abs, column)) > TINY}

    @property
    def cut(self) -> list[str]:
        """The members and cables that it severs."""
        severed = (f.quantity for f in self.forces if f.source and f.quantity)
        return list(dict.fromkeys(name for name in severed if not split_name(name).body))

    @cached_property
    def busiest_joint(self) -> str:
        """The usual centre for moments: in space where most unknowns act, or else the first."""
        if len(self.geometry.origin) == 2:
            return self.forces[0].at
        acting = Counter(force.at for force in self.forces if force.quantity and not force.couple)
        return max(acting, key=acting.__getitem__, default=self.forces[0].at)

    def unknowns(self, known: Container[str]) -> list[str]:
        return [name for name in self.columns if name not in known]


def isolated(columns: Sequence[Point]) -> list[int]:
    """Return which unknowns have a single value in equations with these columns."""
    rows = [list(row) for row in zip(*columns, strict=True)]
    pivots: dict[int, list[float]] = {}
    for column in range(len(columns)):
        if not rows:
            break
        best = max(rows, key=lambda row: abs(row[column]))
        if abs(best[column]) > TINY:
            rows.remove(best)
            best = [value / best[column] for value in best]
            for row in (*rows, *pivots.values()):
                if factor := row[column]:
                    row[:] = [a - factor * b for a, b in zip(row, best, strict=True)]
            pivots[column] = best
    free = [column for column in range(len(columns)) if column not in pivots]
    return [column for column, row in pivots.items() if all(abs(row[f]) < TINY for f in free)]


class FreeBodies:
    """Takes one structure apart."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.geometry = structure, Geometry(structure)
        self._unknowns, actions = all_forces(structure)
        self.forces = forces_on(self.geometry, actions)
        self.is_one_body = len(structure.bodies) == 1 and not structure.members
        self.bodies_at = Counter(joint for body in structure.bodies for joint in body.joints)
        self._isolated: dict[object, FreeBody] = {}

    def isolate(
        self, kind: FreeBodyKind, phrase: Phrase, pins: Iterable[str], bodies: Iterable[str] = ()
    ) -> FreeBody:
        """Set these pins and bodies free. The forces between them drop out."""
        pins, bodies = tuple(pins), tuple(bodies)
        if earlier := self._isolated.get(key := (phrase, pins, bodies)):
            return earlier
        inside = dict.fromkeys([*pins, *map(body_key, bodies)])
        forces = [f for each in inside for f in self.forces[each] if f.source not in inside]
        # A hand-written equation has its unknowns first and its loads last.
        forces.sort(key=lambda force: force.load is not None)
        self._isolated[key] = FreeBody(self.geometry, kind, phrase, pins, bodies, tuple(forces))
        return self._isolated[key]

    @cached_property
    def shares(self) -> dict[str, dict[str, float]]:
        """For each force that diagrams show, every quantity as a multiple of it, itself too."""
        return {
            shown: {name: approximate(s) / approximate(shares[shown]) for name, s in shares.items()}
            for shown, _, _, shares in self._unknowns
        }

    @cached_property
    def joints(self) -> dict[str, FreeBody]:
        return {
            joint: self.isolate(
                "joint", ("pin" if self.bodies_at[joint] else "joint", joint), [joint]
            )
            for joint in self.structure.joints
        }

    @cached_property
    def whole(self) -> FreeBody:
        structure = self.structure
        moves = structure.unknowns or structure.output or not structure.supports
        noun = "truss" if not structure.bodies else "machine" if moves else "frame"
        phrase = ("lone body" if self.is_one_body else noun,)
        return self.isolate("whole", phrase, structure.joints, [b.name for b in structure.bodies])

    def off_its_links(self) -> list[FreeBody]:
        """Return a frame cut free of its links to the ground: a link has one unknown, a pin two."""
        anchors = [
            support.joint
            for support in self.structure.supports
            if not self.bodies_at[support.joint]
            and len(self.joints[support.joint].cut) < len(support.restrains)
        ]
        if not anchors or len(self.structure.bodies) < 2:
            return []
        pins = [joint for joint in self.structure.joints if joint not in anchors]
        phrase = (f"freed {self.whole.phrase[0]}", *anchors)
        return [self.isolate("whole", phrase, pins, self.whole.bodies)]

    def dismembered(self, wanted: Collection[str]) -> list[FreeBody]:
        """Return each body with the pins that stay in it, every pin staying in one body.

        The force at a shared pin then has one name, and acts in opposite senses on two diagrams.
        """
        asked = {(name.subject, name.body) for name in map(split_name, wanted)}
        hosts: dict[str, str] = {}
        for joint, body in self._fitted():
            if joint not in hosts or (joint, body) not in asked or (joint, hosts[joint]) in asked:
                hosts[joint] = body
        return [
            self.body(body.name, [joint for joint in body.joints if hosts.get(joint) == body.name])
            for body in self.structure.bodies
        ]

    def without_shared_pins(self) -> Iterator[FreeBody]:
        own = [(joint, body) for joint, body in self._fitted() if self.bodies_at[joint] == 1]
        for body in self.structure.bodies:
            yield self.body(body.name, [joint for joint, on in own if on == body.name])

    def _fitted(self) -> list[tuple[str, str]]:
        """Return each joint and body that a pin joins in a hole, not in a slot."""
        slotted = {(slot.pin, slot.on) for slot in self.structure.slots}
        pairs = [(joint, body.name) for body in self.structure.bodies for joint in body.joints]
        return [pair for pair in pairs if pair not in slotted]

    def body(self, name: str, pins: Iterable[str] = ()) -> FreeBody:
        return self.isolate("body", ("body", name), pins, [name])
