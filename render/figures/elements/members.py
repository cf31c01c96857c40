"""Two-force members, pins, the names of joints, and the outline of a very large structure."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain

from ....common.translation import ngettext
from ....statics.structure import Member
from ...drawing.canvas import NOTE_SIZE, Canvas, Layer, around, label_box
from ...drawing.geometry import Box, bounds, box_along, distance_to, unit
from ...drawing.lettering import Label, italic, upright
from ...drawing.model import Circle, Hotspot, Path, Style
from ..scene.scene import Scene, View, scale_to_fit, view_of
from ..styles import CABLE, DOT, EDGE, MEMBER, MEMBER_HALF_WIDTH, NAME_SIZE, PIN, PIN_RADIUS, THIN

_FARTHEST_NAME = 13.0  # from its point, with no leader


def draw_bar(canvas: Canvas, start: complex, end: complex, style: Style = MEMBER) -> None:
    """Draw an outlined bar, which covers those before it."""
    side = 1j * unit(end - start) * MEMBER_HALF_WIDTH
    corners = start + side, end + side, end - side, start - side
    canvas.add(Layer.MIDDLE, Path(style, [corners], closed=True))
    canvas.reserve(box_along(start, end, MEMBER_HALF_WIDTH + 0.3))


def draw_members(
    view: View, members: Iterable[Member], styles: Mapping[str, Style] | None = None
) -> None:
    scene, canvas = view.scene, view.canvas
    if scene.in_space:
        depth = {joint: scene.projection.depth(scene.places[joint]) for joint in view.at}
        members = sorted(members, key=lambda member: depth[member.start] + depth[member.end])
    for member in members:
        start, end = view.at[member.start], view.at[member.end]
        view.pass_over((member.start, member.end), 0.6 if member.cable else MEMBER_HALF_WIDTH)
        if member.cable:
            canvas.stroke(Layer.MIDDLE, CABLE, (start, end))
        else:
            draw_bar(canvas, start, end, styles.get(member.name, MEMBER) if styles else MEMBER)
        # Short of the joints, where it would be unclear which member a click meant.
        inset = unit(end - start) * min(10.0, abs(end - start) / 4)
        canvas.hotspots.append(Hotspot(member.name, start + inset, end - inset))


def draw_joint(canvas: Canvas, at: complex, *, is_pin: bool) -> None:
    """Draw a ring for a pin, and a dot for any other named point of a body."""
    style, radius, room = (PIN, PIN_RADIUS, PIN_RADIUS - 0.4) if is_pin else (DOT, 1.2, 1.2)
    canvas.add(Layer.TOP, Circle(style, at, radius))
    canvas.reserve((at, 1, room, room))


def draw_point(canvas: Canvas, at: complex) -> None:
    """Mark a point that is no part of the structure. A ring would be taken for a pin."""
    canvas.add(Layer.TOP, Circle(DOT, at, 1.7))
    canvas.reserve((at, 1, 1.9, 1.9))


def draw_joints(view: View) -> None:
    for joint, at in view.at.items():
        draw_joint(view.canvas, at, is_pin=joint in view.scene.pins)


def name_point(
    canvas: Canvas,
    name: Label,
    at: complex,
    best: complex,
    avoid: Sequence[Box] = (),
    others: Sequence[complex] = (),
) -> None:
    """Write a name nearer to its point than to the `others`, with a leader if it must stand off."""

    def centres(distances: Sequence[float]) -> Iterator[complex]:
        for centre in around(name, at, best, distances):
            if all(abs(centre - other) > abs(centre - at) for other in others):
                yield centre

    near, far = (5.5, 8.0, 11.0), (15.0, 20.0, 27.0)
    tries = chain(centres(near), centres(far), around(name, at, best, (*near, *far)))
    centre = canvas.place(name, tries, avoid=avoid)
    if distance_to(label_box(name, centre), at) > _FARTHEST_NAME:
        start = at + unit(centre - at) * (PIN_RADIUS + 1)
        canvas.stroke(Layer.FRONT, THIN, *canvas.clear_parts(start, centre, 1.2, of_labels=True))


def name_joints(view: View, avoid: Sequence[Box]) -> None:
    for joint, at in view.at.items():
        near = [box for box in avoid if abs(box[0] - at) < 45]
        others = [other for other in view.at.values() if 0 < abs(other - at) < 42]
        name_point(view.canvas, italic(joint, NAME_SIZE), at, view.outward(joint), near, others)


def draw_outline(scene: Scene, joints: Collection[str]) -> View:
    view = view_of(scene, joints, scale_to_fit((scene.points[j] for j in joints), 420.0, 220.0))
    at = view.at
    if lines := [(at[a], at[b]) for a, b in scene.edges if a in at and b in at]:
        view.canvas.add(Layer.MIDDLE, Path(Style(EDGE, 0.4), lines))
    view.canvas.reserve_line(bounds(at.values()), 0.5)
    note = ngettext(
        "{count:,} joint: too many to letter", "{count:,} joints: too many to letter", len(at)
    )
    view.canvas.notes.append(upright(note, NOTE_SIZE))
    return view
