"""Rigid bodies as bars, plates or drawn pieces, their slots, and the scenery round them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, pairwise, product

from ....common.translation import N_
from ....statics.structure import Body
from ...drawing.canvas import Layer, around
from ...drawing.geometry import (
    Box,
    arc,
    box_along,
    dot,
    heading,
    hull,
    rounded_corners,
    smoothed,
    unit,
)
from ...drawing.lettering import Label, italic, upright
from ...drawing.model import WHITE, Path, Style
from ..annotations.angles import SlantedLine
from ..annotations.dimensions import half_size
from ..scene.drawing_hints import DrawnPiece
from ..scene.labels import worded
from ..scene.scene import View
from ..scene.slope_labels import incline_of
from ..styles import BAR_HALF_WIDTH, BODY_FILLS, EDGE, FITTING, PIN_RADIUS, SHADES, THIN
from .supports import draw_ground

_RIM = 0.65
_PLATE_BORDER = [7 * heading(degrees) for degrees in range(0, 360, 20)]
_LIMB_STEPS = 6
_SLOT = Style(EDGE, 0.6, WHITE)
_HALF_SLOT = 11.0


def draw_bodies(view: View, names: Collection[str]) -> None:
    for index, body in enumerate(view.scene.structure.bodies):
        if body.name in names:
            _draw_body(view, body, BODY_FILLS[index % len(BODY_FILLS)])
    if view.scene.hints.pieces:
        # Broken along a whole handle, an extension line would not show which joint it came from.
        view.canvas.let_lines_over()


def name_bodies(view: View, avoid: Sequence[Box]) -> None:
    """Name each of several bodies, unless its name is just that of its joints."""
    scene = view.scene
    for body in scene.structure.bodies:
        if len(scene.structure.bodies) > 1 and not set(body.name) <= set("-".join(body.joints)):
            name = upright(body.name)
            anywhere = around(name, middle_of(view, body), 1j, (5.5, 8.0, 11.0, 15.0, 20.0, 27.0))
            view.canvas.place(name, chain(_beside_bars(view, body, name), anywhere), avoid=avoid)


def _beside_bars(view: View, body: Body, name: Label) -> Iterator[complex]:
    """Yield centres close against a body's bars: the longest first, and on its outer side."""
    bars = [(view.at[a], view.at[b]) for a, b in view.scene.bars.get(body.name, ())]
    for start, end in sorted(bars, key=lambda bar: -abs(bar[1] - bar[0])):
        side = 1j * unit(end - start)
        side = side if dot(side, (start + end) / 2 - view.centre + 1j) > 0 else -side
        for way, share in product((side, -side), (0.5, 0.62, 0.38, 0.74, 0.26)):
            yield start + (end - start) * share + way * (half_size(name, way) + BAR_HALF_WIDTH + 2)


def middle_of(view: View, body: Body) -> complex:
    """Return the middle of a body's longest bar, or else of its joints."""
    bars = view.scene.bars.get(body.name)
    joints = max(bars, key=lambda e: abs(view.at[e[0]] - view.at[e[1]])) if bars else body.joints
    return sum((view.at[joint] for joint in joints), 0j) / len(joints)


def draw_scenery(view: View) -> None:
    for piece in view.scene.hints.pieces:
        if piece.kind == "ground":
            start, end = map(view.on_page, piece.points)
            draw_ground(view.canvas, start, end, Layer.BACK)
        elif piece.on is None:
            style = Style(EDGE, _RIM, SHADES[piece.shade or "light"])
            view.canvas.add(Layer.BACK, Path(style, [_outline(view, piece)], closed=True))


def _draw_body(view: View, body: Body, fill: str) -> None:
    """Draw every rim and then every face, so that the parts of one body merge without seams."""
    scene, canvas = view.scene, view.canvas
    bars = [(view.at[a], view.at[b]) for a, b in scene.bars.get(body.name, ())]
    pieces = [piece for piece in scene.hints.pieces if piece.on == body.name]
    faces = [(_outline(view, piece), piece.shade) for piece in pieces]
    layer = Layer.MIDDLE
    if not bars and not faces:
        layer = Layer.BACK  # under the angles and dimensions that are marked on it
        plate = hull(view.at[joint] + step for joint in body.joints for step in _PLATE_BORDER)
        canvas.reserve_line([*plate, plate[0]], _RIM)
        faces = [(plate, None)]
    plain = [outline for outline, shade in faces if not shade] + _square_ends(view, body)
    for edge in scene.bars.get(body.name, ()):
        view.pass_over(edge, BAR_HALF_WIDTH)
    if bars:
        canvas.stroke(Layer.MIDDLE, Style(EDGE, 2 * BAR_HALF_WIDTH), *bars)
        for end in {end for bar in bars for end in bar}:
            for turn in (1, heading(45)):
                canvas.reserve((end, turn, 0.8 * BAR_HALF_WIDTH, 0.8 * BAR_HALF_WIDTH))
    if plain:
        canvas.add(layer, Path(Style(EDGE, 2 * _RIM), plain, closed=True))
    if bars:
        canvas.add(Layer.MIDDLE, Path(Style(fill, 2 * (BAR_HALF_WIDTH - _RIM)), bars))
    canvas.add(layer, *(Path(Style(fill, 0.1, fill), [face], True) for face in plain))
    for outline, shade in faces:
        if shade:
            canvas.add(Layer.MIDDLE, Path(Style(EDGE, _RIM, SHADES[shade]), [outline], True))


def _square_ends(view: View, body: Body) -> list[list[complex]]:
    """Return a square for each built-in end of a bar. A round end would seem to be pinned."""
    scene, half = view.scene, BAR_HALF_WIDTH - _RIM
    held = {s.joint for s in scene.structure.supports if any(m[0] == "m" for m in s.restrains)}
    edges = [each for edge in scene.bars.get(body.name, ()) for each in (edge, edge[::-1])]
    squares = []
    for end, other in edges:
        if end in held and len(scene.neighbours[end]) == 1 and not scene.in_space:
            at, way = view.at[end], unit(view.at[other] - view.at[end])
            squares.append([at + way * half * (1 + 1j) * 1j**turn for turn in range(4)])
            view.canvas.reserve((at, way, BAR_HALF_WIDTH, BAR_HALF_WIDTH))
    return squares


def _outline(view: View, piece: DrawnPiece) -> list[complex]:
    """Return a piece's outline on the page, and reserve its room."""
    points = [view.on_page(point) for point in piece.points]
    sizes = [size * view.scale for size in piece.sizes]
    if piece.kind == "limb":
        return _limb(view, points, sizes)
    if piece.kind == "disc":
        reserve_disc(view, points[0], sizes[0])
        return arc(points[0], sizes[0], 1, 360)[:-1]
    outline = rounded_corners(points, sizes)
    view.canvas.reserve_line([*outline, outline[0]], _RIM)
    return outline


def reserve_disc(view: View, centre: complex, radius: float) -> None:
    if radius > 20:  # there is room inside for a joint's name
        view.canvas.reserve_line(arc(centre, radius - 1, 1, 360), 1.6)
        return
    for degrees in range(0, 180, 30):
        view.canvas.reserve((centre, heading(degrees), radius + 0.3, 0.27 * radius))


def _limb(view: View, points: Sequence[complex], widths: Sequence[float]) -> list[complex]:
    spine = smoothed(points, _LIMB_STEPS) if len(points) > 2 else list(points)
    steps = (len(spine) - 1) // (len(points) - 1)
    halves = [(a + (b - a) * i / steps) / 2 for a, b in pairwise(widths) for i in range(steps)]
    halves.append(widths[-1] / 2)
    before, after = [spine[0], *spine[:-1]], [*spine[1:], spine[-1]]
    lefts = [1j * unit(b - a) for a, b in zip(before, after, strict=True)]
    for index in range(0, len(spine) - 1, 2):
        last = min(index + 2, len(spine) - 1)
        half = max(halves[index], halves[last]) + _RIM + 0.3
        view.canvas.reserve(box_along(spine[index], spine[last], half))
    for index in (0, -1):
        view.canvas.reserve((spine[index], lefts[index], halves[index], halves[index]))
    sides = list(zip(spine, lefts, halves, strict=True))
    return [
        *(point + left * half for point, left, half in sides[1:-1]),
        *arc(spine[-1], halves[-1], lefts[-1], -180),
        *(point - left * half for point, left, half in sides[-2:0:-1]),
        *arc(spine[0], halves[0], -lefts[0], -180),
    ]


def draw_slots(view: View, bodies: Collection[str]) -> None:
    for slot in view.scene.structure.slots:
        if slot.on in bodies:
            at, along = view.at[slot.pin], unit(view.scene.flat(slot.direction.vector))
            for style, half in ((FITTING, PIN_RADIUS + 3), (_SLOT, PIN_RADIUS + 0.2)):
                ends = [arc(at + s * _HALF_SLOT, half, -1j * s, 180) for s in (along, -along)]
                view.canvas.add(Layer.FRONT, Path(style, [ends[0] + ends[1]], closed=True))
            view.canvas.reserve((at, along, _HALF_SLOT + PIN_RADIUS + 3, PIN_RADIUS + 3.3))


def slot_lines(view: View) -> list[SlantedLine]:
    """Prolong each slanting slot that does not run along its bar, to carry its angle."""
    scene, slanted = view.scene, []
    for slot in scene.structure.slots:
        at, along = view.at[slot.pin], unit(scene.flat(slot.direction.vector))
        bars = [bar for bar in scene.bars.get(slot.on, ()) if slot.pin in bar]
        in_line = any(abs((unit(view.at[a] - view.at[b]) / along).imag) < 1e-9 for a, b in bars)
        if not in_line and (incline := incline_of(slot.direction)):
            way = min((along, -along), key=lambda s: view.canvas.hits((at + 36 * s, s, 16, 6)))
            view.canvas.stroke(Layer.BACK, THIN, (at + 17 * way, at + 52 * way))
            name = worded(N_("The slot at {joint}"), joint=italic(slot.pin))
            slanted.append(SlantedLine(at + 18 * way, at + 52 * way, incline, name))
    return slanted
