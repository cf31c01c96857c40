"""The `[drawing]` table of a structure file. docs/drawing.md describes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from sympy import Expr, S

from ....common.files.entries import Entry
from ....statics.exact.numbers import approximate
from ....statics.reading.values import number
from ....statics.structure import Structure
from ..styles import SHADES
from .round_numbers import short_angle

PieceKind = Literal["outline", "limb", "disc", "ground"]

MAX_PIECES = 60
MAX_POINTS = 60
MAX_DIMENSIONS = 100
MAX_REACH = 10  # how many times the structure's own size a piece may stray from it

# How many numbers each point has, and the fewest and most points.
_FORMS: dict[PieceKind, tuple[tuple[int, ...], int, int]] = {
    "outline": ((2, 3), 3, MAX_POINTS),
    "limb": ((3,), 2, MAX_POINTS),
    "disc": ((3,), 1, 1),
    "ground": ((2,), 2, 2),
}
_TOO_FAR = "it reaches far beyond the joints. Use the structure's unit of length."
_KEYS = ("up", "hidden_supports", "plates", "bars", "pieces", "dimensions")
# The fewest and the most joints that each kind of dimension takes.
_JOINT_COUNTS = {
    "x": (2, MAX_POINTS),
    "y": (2, MAX_POINTS),
    "length": (2, MAX_POINTS),
    "along": (2, MAX_POINTS),
    "angle": (2, 3),
    "slope": (2, 2),
}
_SIDES = {"x": {"below": -1j, "above": 1j}, "y": {"left": -1 + 0j, "right": 1 + 0j}}


@dataclass(frozen=True)
class DrawnPiece:
    """A shape that is part of the body `on`, or else scenery."""

    kind: PieceKind
    points: tuple[complex, ...]
    sizes: tuple[float, ...]  # at each point: a corner's rounding, a limb's width, a disc's radius
    on: str | None
    shade: str | None


@dataclass(frozen=True)
class WantedDimension:
    kind: str  # its key
    joints: tuple[str, ...]
    side: complex  # of an x or a y; 0 leaves it open
    angle: Expr  # of an `along`, in degrees
    place: Entry


@dataclass(frozen=True)
class DrawingHints:
    up: str | None
    hidden_supports: frozenset[str]
    plates: frozenset[str]
    bars: Mapping[str, tuple[tuple[str, ...], ...]]  # for a body, the joints along each line of it
    pieces: tuple[DrawnPiece, ...]
    dimensions: tuple[WantedDimension, ...] = ()


def read_hints(structure: Structure) -> DrawingHints:
    """Return the hints. Raise `InputError`, naming the place and the fix, if they are faulty."""
    if not structure.drawing:
        return DrawingHints(None, frozenset(), frozenset(), {}, ())
    table = Entry(dict(structure.drawing), structure.source, "drawing")
    table.table(_KEYS)
    bodies = {body.name: body.joints for body in structure.bodies}
    supported = [support.joint for support in structure.supports]
    if table["up"] and structure.dimension == 2:
        raise table["up"].error("in the plane y is always up. Remove this.")
    pieces = table["pieces"].items()
    if pieces and structure.dimension == 3:
        raise table["pieces"].error("these are for plane structures. In space, use bars or plates.")
    if len(pieces) > MAX_PIECES:
        raise table["pieces"].error(f"there are more than {MAX_PIECES}. Use fewer.")
    dimensions = table["dimensions"].items()
    if dimensions and structure.dimension == 3:
        raise table["dimensions"].error("in space each joint shows its coordinates. Remove these.")
    if len(dimensions) > MAX_DIMENSIONS:
        raise table["dimensions"].error(f"there are more than {MAX_DIMENSIONS}. Use fewer.")
    return DrawingHints(
        up=table["up"].choice(("y", "z"), "upward axis") if table["up"] else None,
        hidden_supports=frozenset(
            item.choice(supported, "support at") for item in table["hidden_supports"].items()
        ),
        plates=frozenset(item.choice(bodies, "body") for item in table["plates"].items()),
        bars={name: _bars(e, bodies[name]) for name, e in table["bars"].table(bodies).items()},
        pieces=tuple(_piece(entry, structure) for entry in pieces),
        dimensions=tuple(_dimension(entry, structure) for entry in dimensions),
    )


def _dimension(entry: Entry, structure: Structure) -> WantedDimension:
    given = entry.table((*_JOINT_COUNTS, "side", "at"))
    kinds = [kind for kind in _JOINT_COUNTS if kind in given]
    if len(kinds) != 1:
        raise entry.error(f"a dimension needs exactly one of {', '.join(_JOINT_COUNTS)}. Give one.")
    [kind] = kinds
    joints = tuple(item.choice(structure.joints, "joint") for item in entry[kind].items())
    fewest, most = _JOINT_COUNTS[kind]
    if not fewest <= len(set(joints)) == len(joints) <= most:
        wanted = fewest if fewest == most else f"{fewest} to {most}"
        raise entry[kind].error(f"list {wanted} different joints.")
    for key, suits in (("side", _SIDES), ("at", ("along",))):
        if key in given and kind not in suits:
            raise entry[key].error(f"this goes only with {' or '.join(suits)}. Remove it.")
    side = _SIDES[kind][entry["side"].choice(_SIDES[kind], "side")] if "side" in given else 0j
    angle = number(entry["at"], structure.symbols) if kind == "along" else S.Zero
    symbols = {symbol: approximate(symbol) for symbol in structure.symbols}
    slant = abs((approximate(angle) + 90) % 180 - 90)
    if kind == "along" and not (0 < slant < 90 and short_angle(slant, symbols)):
        raise entry["at"].error("give a slanting angle in whole tenths of a degree, or use x or y.")
    return WantedDimension(kind, joints, side, angle, entry)


def _bars(entry: Entry, joints: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    lines = tuple(
        tuple(item.choice(joints, "joint on this body called") for item in line.items())
        for line in entry.items()
    )
    reached = {joint for line in lines if len(line) > 1 for joint in line}
    if missed := [joint for joint in joints if joint not in reached]:
        raise entry.error(f"no bar reaches {missed[0]}. Put it in a list of two or more joints.")
    return lines


def _piece(entry: Entry, structure: Structure) -> DrawnPiece:
    given = entry.table((*_FORMS, "on", "shade"))
    kinds = [kind for kind in _FORMS if kind in given]
    if len(kinds) != 1:
        raise entry.error(f"a piece needs exactly one of {', '.join(_FORMS)}. Give it one.")
    kind = kinds[0]
    if kind == "ground" and len(given) > 1:
        raise entry.error("the ground is on no body and has no shade. Keep only its two points.")
    lengths, fewest, most = _FORMS[kind]
    items = [entry[kind]] if kind == "disc" else entry[kind].items()
    if not fewest <= len(items) <= most:
        wanted = fewest if fewest == most else f"{fewest} to {most}"
        raise entry[kind].error(f"it has {len(items)} points. Give {wanted}.")
    rows = [[_float(value, structure) for value in item.items(*lengths)] for item in items]
    points = tuple(complex(row[0], row[1]) for row in rows)
    sizes = tuple(row[2] if len(row) > 2 else 0.0 for row in rows)
    bodies = [body.name for body in structure.bodies]
    first, *others = (complex(*map(approximate, place)) for place in structure.joints.values())
    reach = MAX_REACH * max((abs(other - first) for other in others), default=0.0)
    for index, (item, point, size) in enumerate(zip(items, points, sizes, strict=True)):
        if size < 0 or (not size and kind in ("limb", "disc")):
            raise item.error("its third number is a size. Make it more than zero.")
        if index and point == points[index - 1]:
            raise item.error("it is at the same place as the point before. Remove one of the two.")
        if abs(point - first) + size > reach:
            raise item.error(_TOO_FAR)
    on = entry["on"].choice(bodies, "body") if entry["on"] else None
    shade = entry["shade"].choice(SHADES, "shade") if entry["shade"] else None
    return DrawnPiece(kind, points, sizes, on, shade)


def _float(entry: Entry, structure: Structure) -> float:
    if type(entry.value) in (int, float) and abs(entry.value) < 1e30:
        return float(entry.value)
    return approximate(number(entry, structure.symbols))
