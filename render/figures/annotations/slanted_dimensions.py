"""The dimensions that stand among the members: angles, slopes, and distances along a slant."""

from collections.abc import Iterator, Sequence
from functools import partial

from ....common.translation import N_
from ....statics.names import member_name
from ...drawing.canvas import Canvas, Layer, label_box
from ...drawing.geometry import box_along, dot, unit
from ...drawing.lettering import Label, italic, joined, upright
from ..scene.dimensioning import Dimension
from ..scene.dimensioning.slanted import acute, straight_runs
from ..scene.labels import in_degrees, worded
from ..scene.round_numbers import short_angle
from ..scene.scene import View
from ..scene.slope_labels import Angle, whole_slope
from ..styles import BAR_HALF_WIDTH, CENTRE_LINE, MEMBER_HALF_WIDTH, THIN
from .angles import SlantedLine, mark_corner, mark_incline
from .dimensions import (
    JOINT_GAP,
    OVERSHOOT,
    along_member,
    draw_extensions,
    draw_line,
    half_size,
    holds_label,
    reading_way,
)

_SKEW_NOTE = N_("From {start} to {end} is {distance}, measured at {angle} to the horizontal")
_NEAR, _FAR = (8.0, 14.0, 21.0, 29.0), (38.0, 48.0, 60.0)  # from the joints to the label
_SHORTEST_AXIS = 50.0


def mark_angles(view: View, dimensions: Sequence[Dimension]) -> None:
    """Mark the angles and slopes, with a centre line for each arm that is no member."""
    canvas, scene = view.canvas, view.scene
    marks = [each for each in dimensions if each.kind in ("angle", "slope", "corner", "axis")]
    drawn = set(map(frozenset, straight_runs(scene))) if marks else set()
    for kind, joints, label, side, slope in marks:
        start, end = view.at[joints[0]], view.at[joints[1]]
        half = BAR_HALF_WIDTH if scene.structure.bodies else MEMBER_HALF_WIDTH
        name = italic(member_name(*joints[:2]))
        bare = [view.at[far] for far in joints[1:] if frozenset((joints[0], far)) not in drawn]
        if kind == "axis":
            end = start + side * max(dot(end - start, side) + 2 * JOINT_GAP, _SHORTEST_AXIS)
            bare, name = [end], worded(N_("The centre line from {joint}"), joint=italic(joints[0]))
        for far in bare:
            gap, half = unit(far - start) * JOINT_GAP, 0.3
            canvas.stroke(Layer.FRONT, CENTRE_LINE, *canvas.clear_parts(start + gap, far, 1.8))
        if kind == "corner":
            name = italic(member_name(joints[1], joints[0]) + joints[2])
            note = worded(N_("Angle {name} is {angle}"), name=name, angle=label)
            mark_corner(canvas, start, (end, view.at[joints[2]]), label, half, note)
        else:
            incline = whole_slope(*slope) if kind == "slope" else Angle(label)
            mark_incline(canvas, SlantedLine(start, end, incline, name, half))


def draw_distances(view: View, dimensions: Sequence[Dimension]) -> None:
    """Draw the lengths and the skew dimensions, the short ones innermost."""

    def span(dimension: Dimension) -> complex:
        return view.at[dimension.joints[1]] - view.at[dimension.joints[0]]

    def along(dimension: Dimension) -> complex:
        return 1j * dimension.side or unit(span(dimension))

    wanted = [each for each in dimensions if each.kind in ("length", "skew")]
    angled = (each.joints for each in dimensions if each.kind in ("angle", "slope"))
    lines = set(map(frozenset, (*view.scene.edges, *angled)))
    for each in sorted(wanted, key=lambda each: round(abs(dot(span(each), along(each))), 3)):
        start, end = (view.at[joint] for joint in each.joints)
        draw = partial(_draw_distance, view, start, end, along(each), each.label)
        on_a_line = each.kind == "length" and frozenset(each.joints) in lines
        if draw(_NEAR) or (on_a_line and _write_along(view.canvas, start, end, each.label)):
            continue
        if not draw(_FAR):
            view.canvas.note_instead(_note(view, each))
        elif on_a_line:
            view.canvas.displaced += 1  # so far off, it is hard to tell which member it is for


def _draw_distance(
    view: View,
    start: complex,
    end: complex,
    along: complex,
    label: Label,
    stand_offs: Sequence[float],
) -> bool:
    """Draw a dimension line wherever there is room beside its two points. Say if there was."""
    canvas = view.canvas
    for a, b, side in _places(view, start, end, along, label, stand_offs):
        inside = holds_label(a, b, label)
        centre = (a + b) / 2 + (0 if inside else side * (half_size(label, side) + 4.2))
        inset = unit(b - a) * min(6.0, abs(b - a) / 3)
        ticks = [(foot - side * OVERSHOOT, foot + side * OVERSHOOT) for foot in (a, b)]
        if (
            canvas.is_free(box_along(a + inset, b - inset, 1.5))
            and canvas.is_free(label_box(label, centre))
            and all(map(canvas.spares_labels, [(a, b), *ticks]))
        ):
            lines = [(start, ticks[0][1]), (end, ticks[1][1])]
            draw_line(canvas, a, b, label)
            if not inside:
                canvas.write(label, centre)
            for part in draw_extensions(canvas, lines, list(view.at.values())):
                canvas.reserve_line(part, THIN.width / 2)
            return True
    return False


def _places(
    view: View,
    start: complex,
    end: complex,
    along: complex,
    label: Label,
    stand_offs: Sequence[float],
) -> Iterator[tuple[complex, complex, complex]]:
    """Yield a dimension line's ends and its side: ever further off, and the outer side first."""
    normal = (
        1j * along if dot(1j * along, (start + end) / 2 - view.centre + 1j) >= 0 else -1j * along
    )
    length = abs(dot(end - start, along))
    inside = holds_label(0, along * length, label)
    for extra in stand_offs:
        for side in (normal, -normal):
            reach = max(dot(start, side), dot(end, side)) + extra
            reach += half_size(label, side) if inside else 4.0
            a, b = (point + side * (reach - dot(point, side)) for point in (start, end))
            yield a, b, side


def _write_along(canvas: Canvas, start: complex, end: complex, label: Label) -> bool:
    way = reading_way(start, end)
    for centre in along_member(start, end, label, way):
        if canvas.is_free(label_box(label, centre, way)):
            canvas.write(label, centre, direction=way)
            return True
    return False


def _note(view: View, dimension: Dimension) -> Label:
    label, (start, end) = dimension.label, dimension.joints
    if dimension.kind == "length":
        return joined(italic(member_name(start, end)), upright(" = "), label)
    angle = in_degrees(short_angle(acute(1j * dimension.side), view.scene.symbols))
    return worded(_SKEW_NOTE, start=italic(start), end=italic(end), distance=label, angle=angle)
