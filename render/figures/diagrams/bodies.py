"""The free-body diagram of anything larger than a joint: the whole, a section, or a body."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ....common.translation import tr
from ....statics.free_bodies.equations import Equation
from ....statics.structure import Couple
from ....statics.worked.steps import Diagram, Step
from ...drawing.canvas import NOTE_SIZE, Canvas
from ...drawing.geometry import Box, bounds, box_along, unit
from ...drawing.lettering import italic, upright
from ..annotations.angles import SlantedLine, mark_incline
from ..annotations.arrows import LENGTH, CoupleArrow, ForceArrow
from ..annotations.dimensions import draw_dimensions, extension_room
from ..annotations.distributed_loads import draw_replaced
from ..annotations.loads import AnyArrow, acting_at, couple_point, draw_loads, label_loads
from ..elements.bodies import draw_bodies, draw_slots
from ..elements.members import (
    draw_joints,
    draw_members,
    draw_outline,
    draw_point,
    name_joints,
    name_point,
)
from ..elements.space import draw_triad, name_in_space
from ..scene.scene import Scene, View, scale_to_fit, view_of
from ..styles import BAR_HALF_WIDTH, MOST_JOINTS, NAME_SIZE
from .forces import ShownForce, arrow_of, is_cable, lever_arms
from .section import draw_cut, draw_lines_to, draw_removed, draw_removed_joints, draw_stubs

_SECTION_ROOM = (260.0, 160.0)
_ROOMY_CUT = 66.0  # the length that holds a stub, an arrow and its label
_BETWEEN_LOADS = 34.0  # for their labels to stand apart
_FARTHEST_PIVOT = 1.0  # off the structure, as a multiple of its size


class _ToDraw(NamedTuple):
    step: Step
    body: Diagram
    actions: Sequence[ShownForce]
    cut: Sequence[ShownForce]  # those of a truss's members that the section passes through
    removed: Sequence[str]  # the joints beyond the cut that are drawn faintly
    moments: Sequence[Equation]
    pivots: Mapping[str, complex]


def draw_free_body(
    scene: Scene, step: Step, body: Diagram, actions: Sequence[ShownForce]
) -> Canvas:
    if len(body.joints) > MOST_JOINTS:
        return draw_outline(scene, body.joints).canvas
    shown = _to_draw(scene, step, body, actions)
    points = scene.extremes([*body.joints, *shown.removed], body.bodies)
    low, high = bounds(points)
    reach = _FARTHEST_PIVOT * abs(high - low)
    limits = low - reach * (1 + 1j), high + reach * (1 + 1j)
    points += [_within(pivot, *limits) for pivot in shown.pivots.values()]
    scale, largest = _first_scale(scene, shown, points), scale_to_fit(points, 330.0, 230.0)
    tried = [_draw(scene, shown, scale, limits)]
    while any(crowding(tried[-1])) and 1.05 * scale < largest and len(tried) < 3:
        scale = min(1.3 * scale, largest)
        tried.append(_draw(scene, shown, scale, limits))
    return min(tried, key=crowding)


def crowding(canvas: Canvas) -> tuple[int, int]:
    """Count the labels that touch something, and those that had to become notes."""
    return canvas.crowded, len(canvas.notes)


def _to_draw(scene: Scene, step: Step, body: Diagram, actions: Sequence[ShownForce]) -> _ToDraw:
    kept, names = set(body.joints), {member.name for member in scene.structure.members}
    severed = [a for a in actions if a.towards and a.towards not in kept and a.quantity in names]
    cut = [] if body.bodies else severed
    removed = _removed_joints(scene, body, cut) if cut else []
    moments = [e for e in step.equations if e.about and e.body in ("", body.name)]
    pivots = {e.about: scene.projection.flat(step.pivots[e.about]) for e in moments}
    return _ToDraw(step, body, [a for a in actions if a not in cut], cut, removed, moments, pivots)


def _removed_joints(scene: Scene, body: Diagram, cut: Sequence[ShownForce]) -> list[str]:
    """Return the joints beyond the cut: all of them, unless that would cramp the part kept."""
    rest = [joint for joint in scene.points if joint not in body.joints]
    if scale_to_fit(scene.points.values(), *_SECTION_ROOM) * _shortest(scene, cut) >= _ROOMY_CUT:
        return rest
    return list(dict.fromkeys(action.towards for action in cut if action.towards))


def _shortest(scene: Scene, cut: Sequence[ShownForce]) -> float:
    return min(abs(scene.points[a.joint or ""] - scene.points[a.towards or ""]) for a in cut)


def _first_scale(scene: Scene, shown: _ToDraw, points: Sequence[complex]) -> float:
    if shown.cut:
        roomy = _ROOMY_CUT / (_shortest(scene, shown.cut) or 1.0)
        return min(
            max(roomy, scale_to_fit(points, 165.0, 75.0)), scale_to_fit(points, *_SECTION_ROOM)
        )
    loaded = {scene.points[action.joint] for action in shown.actions if action.joint}
    roomy = _BETWEEN_LOADS / min((abs(a - b) for a, b in combinations(loaded, 2)), default=math.inf)
    if shown.body.bodies and not scene.in_space:
        usual = scale_to_fit(points, 180.0, 105.0 if scene.hints.pieces else 78.0)
        roomy = min(roomy, scale_to_fit(points, 200.0, 130.0))
        # Not much larger than in the problem's figure, so that the parts are seen to belong to it.
        return min(max(usual, roomy), scale_to_fit(scene.points.values(), 330.0, 190.0))
    return max(scale_to_fit(points, 210.0, 90.0), min(roomy, scale_to_fit(points, 280.0, 115.0)))


def _within(point: complex, low: complex, high: complex) -> complex:
    x, y = min(max(point.real, low.real), high.real), min(max(point.imag, low.imag), high.imag)
    return complex(x, y)


def _draw(scene: Scene, shown: _ToDraw, scale: float, limits: tuple[complex, complex]) -> Canvas:
    view = view_of(scene, shown.body.joints, scale)
    canvas = view.canvas

    def on_page(point: complex) -> complex:
        return view.on_page(_within(point, *limits))

    stubs, slanted = _draw_parts(view, shown)
    for name, pivot in shown.pivots.items():
        if name not in view.at:  # a joint needs no mark but its name
            draw_point(canvas, on_page(pivot))
    loading = draw_loads(view, (), [*stubs, *(_arrow(view, shown, a) for a in shown.actions)])
    acting = {force.load for force in shown.body.forces}
    draw_replaced(view, [load for i, load in enumerate(scene.structure.loads) if i in acting])
    spans = []
    if not scene.in_space:
        actions, middle = [*shown.actions, *shown.cut], sum(canvas.bounds(), 0j) / 2
        spans = lever_arms(scene, shown.step, shown.moments, actions, on_page, middle)

    label_loads(view, loading, extension_room(spans, 400.0))
    for slant in slanted:
        mark_incline(canvas, slant)
    _name_points(view, shown, on_page, extension_room(spans))
    draw_dimensions(canvas, spans, [*view.at.values(), *map(on_page, shown.pivots.values())])
    if scene.in_space:
        draw_triad(canvas, scene.projection.axes)
    for name, point in shown.pivots.items():
        if _within(point, *limits) != point:
            note = tr("{point} is further off than drawn", point=name)
            canvas.notes.append(upright(note, NOTE_SIZE))
        elif name not in view.at and name not in shown.removed:
            draw_lines_to(view, on_page(point), [s.force for s in loading.arrows if s.force.pulls])
    draw_removed(view, shown.removed)
    return canvas


def _draw_parts(view: View, shown: _ToDraw) -> tuple[list[ForceArrow], list[SlantedLine]]:
    """Draw the free body itself. Return the forces on its stubs, and the slopes that they need."""
    scene, inside = view.scene, set(shown.body.members)
    draw_bodies(view, shown.body.bodies)
    draw_members(view, [member for member in scene.structure.members if member.name in inside])
    view.canvas.hotspots.clear()  # only the problem's own figure is for pointing at
    stubs, slanted = draw_stubs(view, shown.cut)
    draw_joints(view)
    draw_removed_joints(view, [joint for joint in shown.removed if joint not in shown.pivots])
    draw_slots(view, shown.body.bodies)
    if stubs and not scene.in_space:
        severed = {frozenset((action.joint, action.towards)) for action in shown.cut}
        draw_cut(view, stubs, [edge for edge in scene.edges if frozenset(edge) not in severed])
    return stubs, slanted


def _name_points(
    view: View, shown: _ToDraw, on_page: Callable[[complex], complex], avoid: Sequence[Box]
) -> None:
    scene = view.scene
    named = replace(view, at={name: on_page(scene.points[name]) for name in _named(scene, shown)})
    if scene.in_space:
        name_in_space(named)
    else:
        name_joints(named, avoid)
    for name, point in shown.pivots.items():
        if name not in scene.points:
            at = on_page(point)
            name_point(view.canvas, italic(name, NAME_SIZE), at, unit(at - view.centre), avoid)


def _named(scene: Scene, shown: _ToDraw) -> list[str]:
    """Return the joints worth naming: all of a body's, and those of a truss that take part."""
    used = {action.joint for action in shown.actions} | set(shown.pivots)
    used |= {joint for action in shown.cut for joint in (action.joint, action.towards)}
    used.update(shown.body.joints if shown.body.bodies else ())
    return [joint for joint in scene.points if joint in used]


def _arrow(view: View, shown: _ToDraw, action: ShownForce) -> AnyArrow:
    scene = view.scene
    at = view.on_page(scene.projection.flat(action.place))
    if action.load is not None and isinstance(load := scene.structure.loads[action.load], Couple):
        at = couple_point(view, load)
    arrow = arrow_of(scene, action, at, LENGTH - 5)
    if isinstance(arrow, CoupleArrow):
        return arrow
    if action.joint is None:
        return arrow._replace(gap=BAR_HALF_WIDTH + 0.4)
    arrow = acting_at(scene, action.joint, arrow._replace(close=bool(shown.body.bodies)))
    # A link's force is drawn pulling, as assumed, unless the body itself is in the way. A cable
    # cannot push, so its pull may pass over the body if it clears it in the end.
    cable = is_cable(scene.structure, action)
    near, far = (34.0, 40.0) if cable else (14.0, 38.0)
    ahead = box_along(at + arrow.direction * near, at + arrow.direction * far, 1.0)
    if (cable or action.towards) and view.canvas.is_free(ahead, 0.0):
        return arrow._replace(pulls=True, length=36.0 if cable else arrow.length)
    return arrow
