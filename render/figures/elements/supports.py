"""Support symbols, each turned to face away from the structure, and notes that name supports."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ....common.translation import N_
from ....statics.structure import Direction, Support
from ...drawing.canvas import NOTE_SIZE, Canvas, Layer
from ...drawing.geometry import arc, box_along, dot, unit
from ...drawing.lettering import Label, italic
from ...drawing.model import WHITE, Circle, Path, Style
from ..annotations.angles import SlantedLine
from ..scene.labels import coordinates, worded
from ..scene.scene import View
from ..scene.slope_labels import incline_of
from ..styles import BAR_HALF_WIDTH, CABLE, FITTING, GROUND, HATCH, PIN, THIN

DEPTH = 14.0  # from a pin to the ground under it
_HALF_GROUND = 13.0
_HATCH_DEPTH = 4.5
_HATCH_STEP = 3.2
CABLE_LENGTH = 54.0
_BLANK = Style("", 0, WHITE)
# Symbols are drawn with the pin at 0 and the ground along +x.
_NOSE = arc(0, 4.4, complex(-0.33, 0.944), 141.5)
_PIN_BRACKET = [*_NOSE, complex(DEPTH, -9), complex(DEPTH, 9)]
_WHEEL = 2.3
_ROLLER_BRACKET = [*_NOSE, complex(DEPTH - 2 * _WHEEL, -8), complex(DEPTH - 2 * _WHEEL, 8)]
_SIDES = (-1j, -1 + 0j, 1 + 0j, 1j)
_CABLE_AT, _SURFACE_AT = N_("The cable at {joint}"), N_("The surface at {joint}")
# By a support's kind, or by whether it resists any force and any moment.
_NOTES: dict[object, str] = {
    "cable": N_("{joints}: cable, pulling along {direction}"),
    "roller": N_("{joints}: roller, reacting along {direction}"),
    "pin": N_("{joints}: ball and socket"),
    "fixed": N_("{joints}: fixed"),
    (True, True): N_("{joints}: resists force along {forces} and moment about {moments}"),
    (True, False): N_("{joints}: resists force along {forces}"),
    (False, True): N_("{joints}: resists moment about {moments}"),
    (False, False): N_("{joints}: free"),
}


class _Ground(NamedTuple):
    """The hatched surface that a support stands on."""

    at: complex  # the middle of the ground's surface
    facing: complex  # into the ground
    half_length: float = _HALF_GROUND


def draw_supports(view: View, supports: Sequence[Support]) -> list[SlantedLine]:
    """Draw the supports, and return the slanting directions that still need their angles."""
    grounds, slanted = [], []
    for support in supports:
        at, line = view.at[support.joint], _line_of_action(view, support)
        if support.kind == "cable":
            # A shallow angle needs a longer cable to stand between it and the horizontal.
            end = at + line * CABLE_LENGTH * (1.6 if 0.01 < abs(line.imag) < 0.4 else 1.0)
            view.canvas.stroke(Layer.MIDDLE, CABLE, (at, end))
            grounds.append(_Ground(end, line, 10.0))
            slant = at, end
        elif any(motion[0] == "m" for motion in support.restrains):
            grounds.append(_draw_clamp(view, support, line))
        elif line:
            grounds.append(_draw_roller(view, support, line))
            slant = _surface(view.canvas, support, grounds[-1])
        elif support.restrains:
            facing = _facing(view, support, _SIDES)
            _draw_bracket(view.canvas, at, facing, _PIN_BRACKET)
            grounds.append(_Ground(at + facing * DEPTH, facing))
        if (
            support.direction
            and not view.scene.in_space
            and (incline := incline_of(support.direction))
        ):
            if support.kind == "roller":
                # The surface is at right angles to the reaction, and that is what a textbook marks.
                incline = incline_of(_turned(support.direction))
            name = _CABLE_AT if support.kind == "cable" else _SURFACE_AT
            slanted.append(SlantedLine(*slant, incline, worded(name, joint=italic(support.joint))))
    for at, facing, half in _shared_walls(view.canvas, grounds):
        draw_ground(view.canvas, at - 1j * facing * half, at + 1j * facing * half)
    return slanted


def support_notes(supports: Sequence[Support]) -> list[Label]:
    """Return a line for each kind of support, for those that no symbol tells apart."""
    alike: dict[Label, list[Support]] = defaultdict(list)
    for support in supports:
        alike[_note(support, "")].append(support)
    return [_note(group[0], ", ".join(s.joint for s in group)) for group in alike.values()]


def _note(support: Support, joints: str) -> Label:
    forces = ", ".join(_held_axes(support))
    moments = ", ".join(motion[1:] or "z" for motion in support.restrains if motion[0] == "m")
    names = {"joints": joints, "forces": forces, "moments": moments}
    values = {name: italic(text, NOTE_SIZE) for name, text in names.items()}
    message = _NOTES[bool(forces), bool(moments)]
    if support.direction:
        message = _NOTES[support.kind]
        values["direction"] = coordinates(support.direction.vector, NOTE_SIZE)
    elif forces == "x, y, z" and moments in ("", forces):
        message = _NOTES["fixed" if moments else "pin"]
    return worded(message, NOTE_SIZE, **values)


def _held_axes(support: Support) -> list[str]:
    return [motion for motion in support.restrains if motion[0] != "m"]


def draw_ground(canvas: Canvas, start: complex, end: complex, layer: Layer = Layer.FRONT) -> None:
    """Draw a surface, hatched on the right of the way from `start` to `end`."""
    along, length = unit(end - start), abs(end - start)
    inward = -1j * along * _HATCH_DEPTH
    stroke = inward - along * _HATCH_DEPTH * 0.8
    count = max(1, int(length / _HATCH_STEP))
    tops = [start + along * length * step / count for step in range(1, count + 1)]
    hatching = Path(HATCH, [(top, top + stroke) for top in tops])
    canvas.add(layer, hatching, Path(GROUND, [(start, end)]))
    canvas.reserve(box_along(start + inward / 2, end + inward / 2, _HATCH_DEPTH / 2 + 0.4))


def _line_of_action(view: View, support: Support) -> complex:
    """Return the direction of a support's force, or 0 unless it has just one."""
    if support.direction:
        return unit(view.scene.flat(support.direction.vector))
    axes = _held_axes(support)
    return unit(view.scene.projection.axes["xyz".index(axes[0])]) if len(axes) == 1 else 0


def _turned(direction: Direction) -> Direction:
    x, y = direction.vector
    return Direction((-y, x), None if direction.angle is None else direction.angle + 90)


def _facing(view: View, support: Support, sides: Iterable[complex]) -> complex:
    """Return the side with room for the symbol: the floor if it can be, else a wall or ceiling."""
    at, away = view.at[support.joint], view.at[support.joint] - view.centre
    others = [view.at[other.joint] for other in view.scene.structure.supports]
    stacked = any(abs((other - at).real) < 0.01 < abs((other - at).imag) for other in others)

    # In a plate or a drawn piece, the body's own rim lies near on every side.
    reach = 13.5 if view.scene.neighbours[support.joint] else 34.0

    def cost(side: complex) -> float:
        blocked = view.canvas.hits((at + side * reach, side, 5.0, 9.0), 0.0)
        outermost = all(dot(other - at, side) < 0.01 for other in view.at.values())
        liking = 0.0 if side.imag < -0.1 else 2.0 if side.imag > 0.1 else 1.0
        if stacked and abs(side.imag) < 0.1 and outermost:
            liking = -2.0
        return 10 * blocked + liking + 1.5 * (not outermost) + 0.4 * (dot(away, side) < 0)

    return min(sides, key=cost)


def _draw_bracket(canvas: Canvas, at: complex, facing: complex, shape: Sequence[complex]) -> None:
    outline = [at + facing * point for point in shape]
    canvas.add(Layer.FRONT, Path(FITTING, [outline], closed=True))
    canvas.reserve((at + facing * 4.8, facing, 9.2, 3.6))
    canvas.reserve_line([outline[-1], outline[0]], 0.4)
    canvas.reserve_line(outline[-3:-1], 0.4)


def _draw_wheels(canvas: Canvas, ground: _Ground, spacing: float) -> None:
    middle = ground.at - ground.facing * _WHEEL
    centres = [middle + 1j * ground.facing * spacing * step for step in (-1, 0, 1)]
    canvas.add(Layer.FRONT, *(Circle(PIN._replace(width=0.55), c, _WHEEL - 0.2) for c in centres))
    canvas.reserve((middle, ground.facing, _WHEEL, spacing + _WHEEL))


def _draw_roller(view: View, support: Support, line: complex) -> _Ground:
    at, facing = view.at[support.joint], _facing(view, support, (-line, line))
    _draw_bracket(view.canvas, at, facing, _ROLLER_BRACKET)
    ground = _Ground(at + facing * DEPTH, facing)
    _draw_wheels(view.canvas, ground, 5.3)
    return ground


def _surface(canvas: Canvas, support: Support, ground: _Ground) -> tuple[complex, complex]:
    """Prolong a slanting roller's surface, to carry its angle, and return that line."""
    along = 1j * ground.facing
    if support.direction is None or abs(along.real * along.imag) < 1e-9:
        return ground.at, ground.at + along
    lines = [(ground.at + way * _HALF_GROUND, ground.at + way * 46) for way in (along, -along)]
    line = min(lines, key=lambda at: (canvas.hits(box_along(at[0], at[1], 6.0)), at[1].imag))
    canvas.stroke(Layer.FRONT, THIN, line)
    return line


def _draw_clamp(view: View, support: Support, line: complex) -> _Ground:
    """Draw a built-in end, or a plate on wheels where it may slide but not turn."""
    at, canvas = view.at[support.joint], view.canvas
    at_end = len(view.scene.neighbours[support.joint]) == 1
    sides = (line, -line) if line else _SIDES
    if at_end:
        facing = max(sides, key=lambda side: dot(side, view.outward(support.joint)))
    else:
        facing = _facing(view, support, sides)
        at += facing * BAR_HALF_WIDTH
    corners = [at + facing * complex(x, y) for x, y in ((0, -12), (0, 12), (6, 12), (6, -12))]
    canvas.add(Layer.FRONT, Path(_BLANK, [corners], closed=True))
    if len(_held_axes(support)) > 1:
        canvas.reserve((at + facing * 7, facing, 5.0, 16.0))  # a name there would look buried
        return _Ground(at, facing, 16.0)
    plate = [at + facing * complex(x, y) for x, y in ((0, -11), (0, 11), (3, 11), (3, -11))]
    canvas.add(Layer.FRONT, Path(FITTING, [plate], closed=True))
    canvas.reserve((at + facing * 1.5, facing, 1.8, 11.3))
    ground = _Ground(at + facing * (3 + 2 * _WHEEL), facing, 16.0)
    _draw_wheels(canvas, ground, 7.5)
    return ground


def _shared_walls(canvas: Canvas, grounds: Iterable[_Ground]) -> list[_Ground]:
    """Join the surfaces on one wall into one, unless something stands between."""
    walls: dict[tuple[float, ...], list[_Ground]] = defaultdict(list)
    joined = []
    for ground in grounds:
        if abs(ground.facing.imag) < 1e-9:
            walls[round(ground.facing.real), round(ground.at.real, 1)].append(ground)
        else:
            joined.append(ground)
    for wall in walls.values():
        heights = [ground.at.imag for ground in wall]
        middle = complex(wall[0].at.real, (min(heights) + max(heights)) / 2)
        whole = _Ground(middle, wall[0].facing, (max(heights) - min(heights)) / 2 + 16)
        behind = middle + whole.facing * 3, whole.facing, 1.5, whole.half_length
        joined += [whole] if len(wall) > 1 and canvas.is_free(behind, 0.0) else wall
    return joined
