"""What only a figure in three dimensions has: coordinates, axes, depth lines and its supports."""

from collections.abc import Sequence

from ....statics.structure import Support
from ...drawing.canvas import NOTE_SIZE, Canvas, Layer, around, label_box
from ...drawing.geometry import arc, box_along, crosses, hull, unit
from ...drawing.lettering import italic, joined, upright
from ...drawing.model import Circle, Path
from ..scene.labels import coordinates
from ..scene.scene import View
from ..styles import CABLE, FITTING, GUIDE, NAME_SIZE, SHADES, THIN
from .members import name_point
from .supports import CABLE_LENGTH, draw_ground

_PAD = FITTING._replace(fill=SHADES["light"], width=0.45)
_FAR_ORIGIN = 60  # points outside the structure
_ROTATIONS = ("mx", "my", "mz")


def name_in_space(view: View) -> None:
    """Name each joint with its coordinates, which go in a note if there is no room at the joint."""
    canvas, places = view.canvas, view.scene.structure.joints
    for joint, at in view.at.items():
        name, best = italic(joint, NAME_SIZE), view.outward(joint)
        label = joined(name, upright(" ", 4.0), coordinates(places[joint], NOTE_SIZE))
        # Past a support's pad is near enough, but across a member it would seem another joint's.
        for centre in around(label, at, best, (6.0, 10.0, 15.0, 19.0)):
            box = label_box(label, centre)
            if canvas.is_free(box) and not _is_across_an_edge(view, at, centre):
                canvas.write(label, centre)
                break
        else:
            name_point(canvas, name, at, best)
            canvas.note_instead(label)


def _is_across_an_edge(view: View, start: complex, end: complex) -> bool:
    edges = [(view.at[a], view.at[b]) for a, b in view.scene.edges if {a, b} <= view.at.keys()]
    return any(crosses(start, end, *edge) for edge in edges)


def draw_axes(view: View) -> None:
    """Draw the axes through the origin, or in a corner if that is far away."""
    scene, origin = view.scene, view.on_page(0)
    if abs(origin - view.centre) > abs(view.centre) + _FAR_ORIGIN:
        draw_triad(view.canvas, scene.projection.axes)
        return
    for index, axis in enumerate(scene.projection.axes):
        values = [0.0, *(scene.places[joint][index] for joint in view.at)]
        start, end = (origin + axis * value * view.scale for value in (min(values), max(values)))
        tips = [end + unit(axis) * reach for reach in (30, 45, 60, 75)]
        clear = (tip for tip in tips if view.canvas.is_free((tip + unit(axis) * 2, 1, 7.0, 7.0)))
        _draw_axis(view.canvas, start, next(clear, tips[0]), "xyz"[index])


def draw_triad(canvas: Canvas, axes: Sequence[complex]) -> None:
    low, _ = canvas.bounds()
    origin = low + complex(-28, 12)
    for axis, name in zip(axes, "xyz", strict=False):
        _draw_axis(canvas, origin, origin + unit(axis) * 16, name)


def draw_depth_lines(view: View) -> None:
    """Join each joint to the level plane, and that point to the axes. This comes after labels."""
    scene, up = view.scene, view.scene.projection.up
    if abs(view.on_page(0) - view.centre) > abs(view.centre) + _FAR_ORIGIN:
        return
    lines = []
    for joint, at in view.at.items():
        place = scene.places[joint]
        foot = at - scene.projection.axes[up] * place[up] * view.scale
        lines.append((at, foot))
        if all(value for index, value in enumerate(place) if index != up):
            steps = [scene.projection.axes[i] * place[i] for i in range(3) if i != up]
            lines += [(foot, foot - step * view.scale) for step in steps]
    clear = [view.canvas.clear_parts(*line, 1.5, of_labels=True) for line in dict.fromkeys(lines)]
    view.canvas.stroke(Layer.BACK, GUIDE, *(part for parts in clear for part in parts))


def draw_space_supports(view: View, supports: Sequence[Support]) -> None:
    """Draw a hinge as a barrel on its axis, a cable as one, and the rest as sockets on pads."""
    scene, canvas = view.scene, view.canvas
    axes = [unit(axis) for axis in scene.projection.axes]
    normal = _shared_plane(view, supports)
    one, other = (axis * 12 for index, axis in enumerate(axes) if index != normal)
    for support in supports:
        at = view.at[support.joint]
        if support.kind == "cable" and support.direction:
            _draw_cable(canvas, at, unit(scene.flat(support.direction.vector)))
            continue
        pad = [at + one * a + other * b for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
        canvas.add(Layer.BACK, Path(_PAD, [pad], closed=True))
        canvas.reserve_line([*pad, pad[0]], 0.3)
        free = [index for index, turn in enumerate(_ROTATIONS) if turn not in support.restrains]
        if len(free) == 1:
            ends = [at + axes[free[0]] * reach for reach in (-7, 7)]
            barrel = hull(point for end in ends for point in arc(end, 5.0, 1, 360))
            canvas.add(Layer.FRONT, Path(FITTING, [barrel], closed=True))
            canvas.stroke(Layer.FRONT, THIN, [at + axes[free[0]] * reach for reach in (-19, 19)])
            canvas.reserve((at, axes[free[0]], 12.0, 5.3))
        elif free:
            canvas.add(Layer.FRONT, Circle(FITTING, at, 5.2))
            canvas.reserve(box_along(at - 4.8, at + 4.8, 4.8))


def _draw_cable(canvas: Canvas, at: complex, way: complex) -> None:
    anchor = at + way * CABLE_LENGTH
    canvas.stroke(Layer.MIDDLE, CABLE, (at, anchor))
    draw_ground(canvas, anchor - 10j * way, anchor + 10j * way)


def _shared_plane(view: View, supports: Sequence[Support]) -> int:
    """Return the axis at right angles to the floor or wall that the supports are on."""
    up = view.scene.projection.up
    places = [view.scene.places[support.joint] for support in supports if support.kind != "cable"]
    shared = [index for index in range(3) if len({place[index] for place in places}) == 1]
    return up if up in shared or not shared else shared[0]


def _draw_axis(canvas: Canvas, start: complex, end: complex, name: str) -> None:
    canvas.stroke(Layer.BACK, THIN, *canvas.clear_parts(start, end, 1.5, of_labels=True))
    label = italic(name)
    canvas.place(label, around(label, end, unit(end - start), (2.5, 6.0, 11.0, 18.0)))
