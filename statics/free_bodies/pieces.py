"""Parts of a structure that can be set free, and which unknowns each one's equilibrium fixes."""

from collections import Counter
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...common.translation import listed
from ..names import split_name
from ..worked.steps import Arrow, Diagram, Point, StepKind
from .geometry import TINY, Geometry
from .loading import Force, body_key, forces_on, wrench


@dataclass(frozen=True, eq=False)
class Piece:
    geometry: Geometry
    kind: StepKind
    name: str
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

    def unknowns(self, known: Container[str]) -> list[str]:
        return [name for name in self.columns if name not in known]

    def free_body(self) -> Diagram:
        structure, pins = self.geometry.structure, set(self.pins)
        on_bodies = [
            j for body in structure.bodies if body.name in self.bodies for j in body.joints
        ]
        inside = [] if self.is_particle else structure.members
        return Diagram(
            name=self.name,
            joints=tuple(dict.fromkeys([*on_bodies, *self.pins])),
            members=tuple(m.name for m in inside if m.start in pins and m.end in pins),
            bodies=self.bodies,
            arrows=tuple(
                _arrow(f, f.quantity) for f in self.forces if f.quantity and f.load is None
            ),
            loads=tuple(dict.fromkeys(f.load for f in self.forces if f.load is not None)),
        )


def _arrow(force: Force, quantity: str) -> Arrow:
    heading = force.heading
    towards = None if split_name(quantity).body else force.source
    return Arrow(
        quantity, force.at, heading.unit, force.couple, towards, heading.angle, heading.slope
    )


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


class Pieces:
    """Takes one structure apart."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self.structure = geometry, geometry.structure
        self.forces = forces_on(geometry)
        self.is_one_body = len(self.structure.bodies) == 1 and not self.structure.members
        self.bodies_at = Counter(joint for body in self.structure.bodies for joint in body.joints)

    def piece(
        self, kind: StepKind, name: str, pins: Iterable[str], bodies: Iterable[str] = ()
    ) -> Piece:
        pins, bodies = tuple(pins), tuple(bodies)
        parts = dict.fromkeys([*pins, *map(body_key, bodies)])
        forces = [f for part in parts for f in self.forces[part] if f.source not in parts]
        # A hand-written equation has its unknowns first and its loads last.
        forces.sort(key=lambda force: force.load is not None)
        return Piece(self.geometry, kind, name, pins, bodies, tuple(forces))

    @cached_property
    def joints(self) -> dict[str, Piece]:
        return {
            joint: self.piece(
                "joint", f"{'pin' if self.bodies_at[joint] else 'joint'} {joint}", [joint]
            )
            for joint in self.structure.joints
        }

    @cached_property
    def whole(self) -> Piece:
        structure = self.structure
        noun = "machine" if structure.unknowns else "frame" if structure.bodies else "truss"
        bodies = [body.name for body in structure.bodies]
        return self.piece(
            "whole", f"the whole {'body' if self.is_one_body else noun}", structure.joints, bodies
        )

    def off_its_links(self) -> list[Piece]:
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
        name = f"{self.whole.name}, cut free from {listed(anchors)}"
        return [self.piece("whole", name, pins, self.whole.bodies)]

    def dismembered(self, wanted: Collection[str]) -> list[Piece]:
        """Return each body with the pins that stay in it, every pin staying in one body.

        The force at a shared pin then has one name, and acts in opposite senses on two diagrams.
        """
        asked = {(parts.subject, parts.body) for parts in map(split_name, wanted)}
        hosts: dict[str, str] = {}
        for joint, body in self._fitted():
            if joint not in hosts or (joint, body) not in asked or (joint, hosts[joint]) in asked:
                hosts[joint] = body
        return [
            self._body(body.name, [joint for joint in body.joints if hosts.get(joint) == body.name])
            for body in self.structure.bodies
        ]

    def without_shared_pins(self) -> Iterator[Piece]:
        own = [(joint, body) for joint, body in self._fitted() if self.bodies_at[joint] == 1]
        for body in self.structure.bodies:
            yield self._body(body.name, [joint for joint, on in own if on == body.name])

    def _fitted(self) -> list[tuple[str, str]]:
        """Return each joint and body that a pin joins in a hole, not in a slot."""
        slotted = {(slot.pin, slot.on) for slot in self.structure.slots}
        pairs = [(joint, body.name) for body in self.structure.bodies for joint in body.joints]
        return [pair for pair in pairs if pair not in slotted]

    def _body(self, name: str, pins: list[str]) -> Piece:
        return self.piece("body", f"body {name}", pins, [name])
