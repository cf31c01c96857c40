"""A truss, frame, machine or rigid body, in the plane or in space.

Every number is exact, in the structure's own units. In the plane x is to the right, y is up, and
angles are in degrees anticlockwise from +x.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from sympy import Expr, Symbol

from ..common.units import Units

Vector = tuple[Expr, ...]
Measure = Literal["length", "horizontal", "vertical"]
SupportKind = Literal["pin", "roller", "cable", "fixed", "custom"]


@dataclass(frozen=True)
class Direction:
    """A direction as its author gave it: by an angle, or else by a slope."""

    vector: Vector  # (cos, sin) of the angle; or the slope's run and rise, of any length
    angle: Expr | None = None


@dataclass(frozen=True)
class Member:
    """A two-force member, pinned at both ends. Tension is positive."""

    name: str
    start: str
    end: str
    cable: bool = False  # it can only pull


@dataclass(frozen=True)
class Body:
    """A rigid multi-force member, and the joints on it in the order written."""

    name: str
    joints: tuple[str, ...]


@dataclass(frozen=True)
class Support:
    """A roller or a cable has one reaction, along `direction`. The others have `restrains`."""

    joint: str
    kind: SupportKind
    restrains: tuple[str, ...] = ()  # of x, y, m in the plane; of x, y, z, mx, my, mz in space
    direction: Direction | None = None


@dataclass(frozen=True)
class Slot:
    """A smooth slot in a body. Its pin pushes only at right angles to `direction`."""

    pin: str
    on: str
    direction: Direction


@dataclass(frozen=True)
class PointLoad:
    """A force on the pin `at`, or at that point of the body `on`."""

    at: str
    on: str | None
    force: Vector
    size: Expr | None = None  # with `direction`, where it was not given by components
    direction: Direction | None = None
    mass: Expr | None = None  # in kg, where the force is a weight
    cable: str | None = None  # the cable whose pull this is; a figure draws the cable instead


@dataclass(frozen=True)
class Couple:
    on: str
    moment: Vector  # one component in the plane, anticlockwise positive; three in space
    at: str | None = None  # where a figure shows it


@dataclass(frozen=True)
class DistributedLoad:
    """A force per length that varies linearly from the joint `start` to the joint `end`."""

    on: str
    start: str
    end: str
    intensities: tuple[Vector, Vector]
    per: Measure = "length"


Load = PointLoad | Couple | DistributedLoad


@dataclass(frozen=True)
class Run:
    """A straight stretch of cable. It touches a pulley on the rim, and other joints at the pin."""

    start: str
    end: str | None  # None for the free end, which hangs or is pulled
    direction: Vector  # of unit length, from start to end
    # Signed radii: each point of contact lies this far from its joint, to the left of `direction`.
    # So it is positive where the cable passes clockwise round the pulley, and 0 where it is tied.
    start_offset: Expr
    end_offset: Expr


@dataclass(frozen=True)
class Cable:
    """A cable over smooth pulleys.

    Where `tension` is given, its pulls are among the structure's loads. Otherwise both ends are
    tied, and the tension is the quantity `name`.
    """

    name: str
    runs: tuple[Run, ...]
    tension: Expr | None = None
    mass: Expr | None = None  # in kg, where the tension is a hanging weight


@dataclass(frozen=True)
class Structure:
    title: str
    source: str  # the file's name, for messages
    units: Units
    joints: Mapping[str, Vector]
    members: tuple[Member, ...]
    bodies: tuple[Body, ...]
    supports: tuple[Support, ...]
    loads: tuple[Load, ...]
    slots: tuple[Slot, ...]
    pulleys: Mapping[str, Expr]  # the radius of the pulley on each such joint
    cables: tuple[Cable, ...]
    symbols: tuple[Symbol, ...]  # positive; they stay in the answers
    unknowns: tuple[Symbol, ...]  # sizes in the loads, which equilibrium must find
    output: str | None  # the quantity that a machine delivers, for its mechanical advantage
    drawing: Mapping[str, Any]  # hints for figures, as written; they change no answer

    @property
    def dimension(self) -> int:
        return len(next(iter(self.joints.values())))

    @property
    def cable_names(self) -> list[str]:
        """Of the ties, and of the cables over pulleys."""
        return [m.name for m in self.members if m.cable] + [cable.name for cable in self.cables]

    @property
    def axes(self) -> str:
        return "xyz"[: self.dimension]
