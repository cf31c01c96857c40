"""The free-body diagram of anything larger than a joint: the whole, a section, or a body."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ....statics.structure import Couple
from ....statics.worked.steps import Diagram, Equation, Step
from ...drawing.canvas import NOTE_SIZE, Canvas, Layer
from ...drawing.geometry import Box, bounds, unit
from ...drawing.lettering import italic, upright
from ...drawing.model import BLACK, Circle, Style
from ..marks.arrows import LENGTH, Force, Turn
from ..marks.dimensions import draw_spans, extension_room
from ..marks.distributed import draw_replaced
from ..marks.loading import draw_loading, label_loading
from ..marks.loads import acting_at, couple_point
from ..marks.slopes import Ray, mark_tilt
from ..parts.bodies import draw_bodies
from ..parts.members import NAME_SIZE, draw_joints, draw_members, name_joints, name_point
from ..parts.outline import MOST_JOINTS, draw_outline
from ..parts.rigging import draw_slots
from ..parts.space import draw_triad, name_in_space
from ..scene.scene import Scene, View, scale_to_fit, view_of
from ..styles import BAR_HALF_WIDTH, DOT
from .arms import arm_spans
from .forces import Action, mark_of
from .section import draw_cut, draw_ghost, draw_ghost_joints, draw_lines_to, draw_stubs

_SECTION_ROOM = (300.0, 170.0)
_ROOMY_CUT = 66.0  # the length that holds a stub, an arrow and its label
_PIVOT = Style(BLACK, 0.6)
_PIVOT_RADIUS = 5.2
_FARTHEST_PIVOT = 1.0  # off the structure, as a multiple of its size


class _Plan(NamedTuple):
    step: Step
    body: Diagram
    actions: Sequence[Action]
    cut: Sequence[Action]  # those of a truss's members that the section passes through
    ghosts: Sequence[str]
    moments: Sequence[Equation]
    pivots: Mapping[str, complex]


def draw_part(scene: Scene, step: Step, body: Diagram, actions: Sequence[Action]) -> Canvas:
    if len(body.joints) > MOST_JOINTS:
        return draw_outline(scene, body.joints).canvas
    plan = _plan(scene, step, body, actions)
    points = scene.extremes([*body.joints, *plan.ghosts], body.bodies)
    low, high = bounds(points)
    reach = _FARTHEST_PIVOT * abs(high - low)
    limits = low - reach * (1 + 1j), high + reach * (1 + 1j)
    points += [_within(pivot, *limits) for pivot in plan.pivots.values()]
    scale, largest = _first_scale(scene, plan, points), scale_to_fit(points, 330.0, 230.0)
    tried = [_draw(scene, plan, scale, limits)]
    while any(strain(tried[-1])) and 1.05 * scale < largest and len(tried) < 3:
        scale = min(1.3 * scale, largest)
        tried.append(_draw(scene, plan, scale, limits))
    return min(tried, key=strain)


def strain(canvas: Canvas) -> tuple[int, int]:
    """Count the labels that touch something, and those that had to become notes."""
    return canvas.crowded, len(canvas.notes)


def _plan(scene: Scene, step: Step, body: Diagram, actions: Sequence[Action]) -> _Plan:
    kept, names = set(body.joints), {member.name for member in scene.structure.members}
    severed = [a for a in actions if a.towards and a.towards not in kept and a.quantity in names]
    cut = [] if body.bodies else severed
    ghosts = _ghosts(scene, body, cut) if cut else []
    moments = [e for e in step.equations if e.about and e.body in ("", body.name)]
    pivots = {e.about: scene.projection.flat(step.pivots[e.about]) for e in moments}
    return _Plan(step, body, [a for a in actions if a not in cut], cut, ghosts, moments, pivots)


def _ghosts(scene: Scene, body: Diagram, cut: Sequence[Action]) -> list[str]:
    """Return the joints beyond the cut: all of them, unless that would cramp the part kept."""
    rest = [joint for joint in scene.points if joint not in body.joints]
    if scale_to_fit(scene.points.values(), *_SECTION_ROOM) * _shortest(scene, cut) >= _ROOMY_CUT:
        return rest
    return list(dict.fromkeys(action.towards for action in cut if action.towards))


def _shortest(scene: Scene, cut: Sequence[Action]) -> float:
    return min(abs(scene.points[a.joint or ""] - scene.points[a.towards or ""]) for a in cut)


def _first_scale(scene: Scene, plan: _Plan, points: Sequence[complex]) -> float:
    if plan.cut:
        roomy = _ROOMY_CUT / (_shortest(scene, plan.cut) or 1.0)
        return min(
            max(roomy, scale_to_fit(points, 220.0, 95.0)), scale_to_fit(points, *_SECTION_ROOM)
        )
    if plan.body.bodies and not scene.in_space:
        # Not much larger than in the problem's figure, so that the parts are seen to belong to it.
        whole = scale_to_fit(scene.points.values(), 330.0, 190.0)
        return min(scale_to_fit(points, 210.0, 115.0), whole)
    return scale_to_fit(points, 250.0, 100.0)


def _within(point: complex, low: complex, high: complex) -> complex:
    x, y = min(max(point.real, low.real), high.real), min(max(point.imag, low.imag), high.imag)
    return complex(x, y)


def _draw(scene: Scene, plan: _Plan, scale: float, limits: tuple[complex, complex]) -> Canvas:
    view = view_of(scene, plan.body.joints, scale)
    canvas = view.canvas

    def on_page(point: complex) -> complex:
        return view.on_page(_within(point, *limits))

    stubs, rays = _draw_parts(view, plan)
    for pivot in map(on_page, plan.pivots.values()):
        canvas.add(Layer.TOP, Circle(_PIVOT, pivot, _PIVOT_RADIUS), Circle(DOT, pivot, 1.1))
        canvas.reserve((pivot, 1, _PIVOT_RADIUS, _PIVOT_RADIUS))
    loading = draw_loading(view, (), [*stubs, *(_mark(view, plan, a) for a in plan.actions)])
    draw_replaced(view, [scene.structure.loads[index] for index in plan.body.loads])
    spans = []
    if not scene.in_space:
        actions, middle = [*plan.actions, *plan.cut], sum(canvas.bounds(), 0j) / 2
        spans = arm_spans(scene, plan.step, plan.moments, actions, on_page, middle)

    label_loading(view, loading)
    for ray in rays:
        mark_tilt(canvas, ray)
    _name_points(view, plan, on_page, extension_room(spans))
    draw_spans(canvas, spans)
    if scene.in_space:
        draw_triad(canvas, scene.projection.axes)
    for name, point in plan.pivots.items():
        if _within(point, *limits) != point:
            canvas.notes.append(upright(f"{name} is further off than drawn", NOTE_SIZE))
        elif name not in view.at and name not in plan.ghosts:
            draw_lines_to(view, on_page(point), [s.force for s in loading.shafts if s.force.pulls])
    draw_ghost(view, plan.ghosts)
    return canvas


def _draw_parts(view: View, plan: _Plan) -> tuple[list[Force], list[Ray]]:
    """Draw the free body itself. Return the forces on its stubs, and the slopes that they need."""
    scene, inside = view.scene, set(plan.body.members)
    draw_bodies(view, plan.body.bodies)
    draw_members(view, [member for member in scene.structure.members if member.name in inside])
    view.canvas.hotspots.clear()  # only the problem's own figure is for pointing at
    stubs, rays = draw_stubs(view, plan.cut)
    draw_joints(view)
    draw_ghost_joints(view, plan.ghosts)
    draw_slots(view, plan.body.bodies)
    if stubs and not scene.in_space:
        severed = {frozenset((action.joint, action.towards)) for action in plan.cut}
        draw_cut(view, stubs, [edge for edge in scene.edges if frozenset(edge) not in severed])
    return stubs, rays


def _name_points(
    view: View, plan: _Plan, on_page: Callable[[complex], complex], avoid: Sequence[Box]
) -> None:
    scene = view.scene
    named = replace(view, at={joint: on_page(scene.points[joint]) for joint in _named(scene, plan)})
    if scene.in_space:
        name_in_space(named)
    else:
        name_joints(named, avoid)
    for name, point in plan.pivots.items():
        if name not in scene.points:
            at = on_page(point)
            name_point(view.canvas, italic(name, NAME_SIZE), at, unit(at - view.centre), avoid)


def _named(scene: Scene, plan: _Plan) -> list[str]:
    """Return the joints worth naming: all of a body's, and those of a truss that take part."""
    used = {action.joint for action in plan.actions} | set(plan.pivots)
    used |= {joint for action in plan.cut for joint in (action.joint, action.towards)}
    used.update(plan.body.joints if plan.body.bodies else ())
    return [joint for joint in scene.points if joint in used]


def _mark(view: View, plan: _Plan, action: Action) -> Force | Turn:
    scene = view.scene
    at = view.on_page(scene.projection.flat(action.place))
    if action.load is not None and isinstance(load := scene.structure.loads[action.load], Couple):
        at = couple_point(view, load)
    mark = mark_of(scene, action, at, LENGTH - 2)
    if isinstance(mark, Turn):
        return mark
    if action.joint is None:
        return mark._replace(gap=BAR_HALF_WIDTH + 0.4)
    mark = acting_at(scene, action.joint, mark)
    if action.joint in plan.pivots:
        mark = mark._replace(gap=_PIVOT_RADIUS + 0.6)
    # A link's force is drawn pulling, as assumed, unless the body itself is in the way.
    ahead = at + mark.direction * 26, mark.direction, 12.0, 1.0
    return mark._replace(pulls=bool(action.towards) and view.canvas.is_free(ahead, 0.0))
