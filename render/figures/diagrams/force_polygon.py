"""The forces on a joint, tip to tail and to scale. They close, since the joint is at rest."""

import cmath
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ....common.translation import tr
from ....statics.free_bodies.equations import Number, value_of
from ....statics.free_bodies.free_body import Force
from ....statics.names import sense_letter
from ....statics.notation import Notation
from ....statics.structure import Structure
from ....statics.worked.steps import Step, Working
from ...drawing.canvas import Canvas, Layer, beside
from ...drawing.geometry import box_along, cross, unit
from ...drawing.lettering import Label, joined, upright
from ...drawing.model import Drawing, Path, Style
from ..annotations.arrows import arrow_outline
from ..scene.labels import four_figures
from ..scene.scene import Scene, scale_to_fit, scene_of
from ..styles import LOAD, UNKNOWN
from .forces import shown_force

_MOST_SIDES = 5
_USUAL_ROOM, _MOST_ROOM = (66.0, 56.0), (100.0, 84.0)
_SHORTEST_SIDE = 17.0  # points: a head, and enough shaft to show its direction
_NARROWEST = 9.0  # points across, or the sides would run together
_HEAD = complex(6.5, 2.2)


class _Side(NamedTuple):
    force: complex
    label: Label
    colour: str


def force_polygons(structure: Structure, working: Working) -> list[Drawing | None]:
    """Return for each step its joint's polygon. It shows the step's results, so it is no hint.

    There is None unless the step is one joint in the plane, and its polygon can be read: three to
    five forces, all known by the end of the step, and none very much smaller than the rest.
    """
    scene, known, polygons = scene_of(structure), dict[str, Number](), []
    for step in working.steps:
        known |= step.results
        polygons.append(None if scene.in_space else _polygon(scene, step, known, working.symbols))
    return polygons


def _polygon(
    scene: Scene, step: Step, known: Mapping[str, Number], symbols: Mapping[str, Notation]
) -> Drawing | None:
    if len(step.free_bodies) != 1:
        return None
    [body] = step.free_bodies
    if len(body.joints) != 1 or body.bodies:
        return None
    if any(force.quantity and force.quantity not in known for force in body.forces):
        return None
    sides = [side for force in body.forces if (side := _side(scene, force, known, symbols)).force]
    if not 3 <= len(sides) <= _MOST_SIDES:
        return None
    # In the order of their directions, the sides make a convex polygon, so none crosses another.
    sides.sort(key=lambda side: round(cmath.phase(side.force + 0.0), 9))
    corners = list(accumulate((side.force for side in sides), initial=0j))
    shortest = min(abs(side.force) for side in sides)
    scale = max(scale_to_fit(corners, *_USUAL_ROOM), _SHORTEST_SIDE / shortest)
    if scale > scale_to_fit(corners, *_MOST_ROOM) or _width(corners) * scale < _NARROWEST:
        return None
    title = tr("Force polygon: {body}", body=body.name)
    forces = "; ".join(side.label.plain for side in sides)
    text = tr("Drawn tip to tail, these forces close: {forces}.", forces=forces)
    canvas = _draw(sides, [corner * scale for corner in corners])
    return None if canvas.crowded else canvas.finish(title, f"{title}. {text}")


def _side(
    scene: Scene, force: Force, known: Mapping[str, Number], symbols: Mapping[str, Notation]
) -> _Side:
    """Return a force as it really acts: a member by name and sense, and any other by its size."""
    size: Number = known[force.quantity] if force.quantity else force.size or 0.0
    for factor in force.factors:
        size = size * factor.value
    value, shown = value_of(size), shown_force(scene, force, symbols)
    member = next((m for m in scene.structure.members if m.name == force.quantity), None)
    if member is None:
        label = four_figures(size if value > 0 else -size, scene.structure.units.force)
    elif member.cable:
        label = shown.label
    else:
        label = joined(shown.label, upright(f" ({sense_letter(value)})", 8.0))
    return _Side(complex(*force.line.unit) * value, label, UNKNOWN if force.quantity else LOAD)


def _width(corners: Sequence[complex]) -> float:
    """Return the least distance across a convex polygon."""
    return min(
        max(abs(cross(unit(end - start), corner - start)) for corner in corners)
        for start, end in pairwise(corners)
    )


def _draw(sides: Sequence[_Side], corners: Sequence[complex]) -> Canvas:
    canvas, arrows = Canvas(), list(zip(sides, pairwise(corners), strict=True))
    for side, (tail, tip) in arrows:
        outline = arrow_outline(tail, tip, _HEAD, 0.55)
        canvas.add(Layer.FRONT, Path(Style("", 0, side.colour), [outline], closed=True))
        canvas.reserve(box_along(tail, tip, 0.6))
        canvas.reserve(box_along(tip - unit(tip - tail) * _HEAD.real, tip, _HEAD.imag))
    for side, (tail, tip) in arrows:
        outward = -1j * unit(tip - tail)
        centres = (
            beside(side.label, tail + (tip - tail) * share, outward, gap)
            for gap in (3.0, 5.0, 8.0, 12.0)
            for share in (0.5, 0.35, 0.65, 0.2)
        )
        canvas.place(side.label, centres, side.colour)
    return canvas
