"""The figure of a problem: the structure to scale, with every number needed to solve it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import combinations
from statistics import median
from typing import NamedTuple

from ...common.translation import N_, current_language, tr
from ...statics.exact.numbers import approximate
from ...statics.solution import Solution
from ...statics.stability.constraints import anchors
from ...statics.structure import PointLoad, Structure, Support
from ..drawing.canvas import NOTE_SIZE
from ..drawing.geometry import bounds
from ..drawing.lettering import Label, upright
from ..drawing.model import Drawing
from .annotations.angles import mark_incline
from .annotations.dimensions import (
    DimensionLine,
    draw_centre_lines,
    draw_dimensions,
    extension_room,
)
from .annotations.loads import AnyArrow, DrawnLoads, draw_loads, label_loads, shared_pin_notes
from .annotations.results import draw_legend, label_results, member_styles, reactions
from .annotations.slanted_dimensions import draw_distances, mark_angles
from .description import NOT_JOINED, describe, title_of
from .elements.bodies import draw_bodies, draw_scenery, draw_slots, name_bodies, slot_lines
from .elements.cables import draw_cables, draw_pulleys, label_cables
from .elements.members import draw_joints, draw_members, draw_outline, name_joints
from .elements.space import (
    draw_axes,
    draw_depth_lines,
    draw_space_supports,
    draw_triad,
    name_in_space,
)
from .elements.supports import draw_supports, support_notes
from .scene.dimensioning import Dimension, choose_dimensions
from .scene.labels import worded
from .scene.scene import Scene, View, scale_to_fit, scene_of, view_of
from .styles import MOST_JOINTS

MAX_WIDTH = 440.0
MAX_HEIGHT = 400.0  # only a tall or crowded structure goes past about 250
_TALL = 255.0  # past this, coordinates go in a note rather than enlarge a figure in space
_USUAL_EDGE = 125.0  # at most, or a small truss would look swollen
_SHORTEST_EDGE = 36.0
_CLOSEST = 7.0  # points between two joints, and twice the least from a joint to another's member
_SHORTEST_BAR = 24.0  # in a result
_EDGE_FOR_A_FORCE = 56.0


class Figure(NamedTuple):
    """A drawing, with a record of what is printed on it for the checks."""

    drawing: Drawing
    view: View
    dimensions: Sequence[Dimension]
    loading: DrawnLoads


def problem_figure(structure: Structure, solution: Solution | None = None) -> Drawing:
    """Draw a structure with its loads and dimensions. With `solution`, also show the forces.

    Raise `InputError` if the structure's `[drawing]` hints are faulty.
    """
    figure = lay_out(structure, solution) if solution else problem_layout(structure)
    if len(structure.joints) > MOST_JOINTS:
        return replace(figure.drawing, faults=("it has too many joints to letter",))
    return replace(figure.drawing, faults=(*layout_faults(figure), *_long_dimensions(figure)))


def problem_layout(structure: Structure) -> Figure:
    """Do as `lay_out`, but only once for a problem's figure and the solution that works from it."""
    return _latest_layout(_SameStructure(structure), current_language())


@dataclass(frozen=True)
class _SameStructure:
    structure: Structure

    def __hash__(self) -> int:
        return id(self.structure)


@lru_cache(maxsize=2)
def _latest_layout(same: _SameStructure, language: str) -> Figure:
    return lay_out(same.structure)


def result_figure(structure: Structure, solution: Solution) -> Drawing:
    """Draw the forces alone, as small as they can be read, to go with the problem's own figure."""
    return lay_out(structure, solution, dimensioned=False).drawing


def lay_out(
    structure: Structure, solution: Solution | None = None, *, dimensioned: bool = True
) -> Figure:
    scene = scene_of(structure)
    words = title_of(structure), describe(scene, solution)
    if len(structure.joints) > MOST_JOINTS:
        view = draw_outline(scene, structure.joints)
        return Figure(view.canvas.finish(*words), view, (), DrawnLoads([], [], []))
    draw = partial(_draw, scene, solution, dimensioned, words)
    tried = [draw(_first_scale(scene, solution) if dimensioned else _small_scale(scene))]
    for _ in range(3):
        last = tried[-1]
        limit = _largest_scale(last)
        if _fits(last.drawing) and not any(_crowding(last)):
            return last
        scale = min(last.view.scale * 1.22, limit)
        tall = scene.in_space and last.drawing.height > _TALL and not last.view.canvas.crowded
        if _fits(last.drawing) and (tall or scale < 1.02 * last.view.scale):
            break
        tried.append(draw(scale))
    return min(tried, key=lambda figure: (not _fits(figure.drawing), _crowding(figure)))


def layout_faults(figure: Figure) -> list[str]:
    """Return what would mislead a reader, or not fit, although no label touches anything."""
    width, height = figure.drawing.width, figure.drawing.height
    large = f"at {width} by {height} points it is too large for the page"
    return [*_false_joints(figure), *([] if _fits(figure.drawing) else [large])]


def _false_joints(figure: Figure) -> Iterator[str]:
    """Yield the places where things that are apart would look joined."""
    at = figure.view.at
    for a, b in combinations(at, 2):
        if 0 < abs(at[a] - at[b]) < _CLOSEST:
            yield f"the joints {a} and {b} are too close to tell apart"
    for member in figure.view.scene.structure.members:
        start, span = at[member.start], at[member.end] - at[member.start]
        for joint, point in at.items():
            place = (point - start) / span if span else 0j
            if 0.01 < place.real < 0.99 and abs(place.imag * span) < _CLOSEST / 2:
                yield f"the joint {joint} seems to lie on the member {member.name}"


def _long_dimensions(figure: Figure) -> Iterator[str]:
    """Yield the dimensions that are exact only as sums of roots or cosines."""
    for _, joints, label, *_ in figure.dimensions:
        if label.plain.startswith("(") and (" + " in label.plain or " − " in label.plain):
            yield f"the distance from {joints[0]} to {joints[1]} is printed as {label.plain}"


def _crowding(figure: Figure) -> tuple[int, int]:
    return figure.view.canvas.crowded, figure.view.canvas.displaced


def _fits(drawing: Drawing) -> bool:
    return drawing.width <= MAX_WIDTH and drawing.height <= MAX_HEIGHT


def _extremes(scene: Scene) -> list[complex]:
    bodies = [None, *(body.name for body in scene.structure.bodies)]
    points = scene.extremes(scene.points, bodies)
    for joint, radius in scene.structure.pulleys.items():
        reach = approximate(radius) * (1 + 1j)
        points += [scene.points[joint] + reach, scene.points[joint] - reach]
    return points


def _first_scale(scene: Scene, solution: Solution | None) -> float:
    """Return the scale that leaves room for the usual arrows and dimensions round the structure."""
    ways = [scene.flat(load.force) for load in scene.structure.loads if isinstance(load, PointLoad)]
    sideways = any(abs(way.real) > 0.3 * abs(way) for way in ways)
    width = MAX_WIDTH - (150 if sideways or scene.in_space or solution else 115)
    points = _extremes(scene)
    scale = scale_to_fit(points, width, 190.0 if scene.hints.pieces else 155.0)
    lengths = [size for a, b in scene.edges if (size := abs(scene.points[a] - scene.points[b]))]
    if lengths and not scene.structure.bodies:
        scale = min(scale, _USUAL_EDGE / median(lengths))
        shortest = _SHORTEST_EDGE * (1.3 if solution else 1.0)
        scale = max(scale, min(shortest / min(lengths), scale_to_fit(points, width, 230.0)))
    return scale


def _small_scale(scene: Scene) -> float:
    """Return the scale at which each member has just room for its force."""
    points = _extremes(scene)
    scale = scale_to_fit(points, 200.0, 130.0 if scene.hints.pieces or scene.in_space else 85.0)
    if scene.structure.bodies and scene.edges:
        shortest = min(abs(scene.points[a] - scene.points[b]) for a, b in scene.edges)
        roomy = _SHORTEST_BAR / shortest if shortest else 0.0
        scale = max(scale, min(roomy, scale_to_fit(points, 230.0, 140.0)))
    lengths = [abs(scene.points[m.start] - scene.points[m.end]) for m in scene.structure.members]
    if any(lengths) and not scene.structure.bodies:
        scale = max(scale, _EDGE_FOR_A_FORCE / median(filter(None, lengths)))
    return min(scale, _first_scale(scene, None))


def _largest_scale(figure: Figure) -> float:
    """Return the scale at which this figure, with its present margins, would fill the limits."""
    points, drawing = _extremes(figure.view.scene), figure.drawing
    low, high = bounds(points)
    size = (high - low) * figure.view.scale
    width = MAX_WIDTH - 4 - (drawing.width - size.real)
    height = MAX_HEIGHT - 4 - (drawing.height - size.imag)
    return scale_to_fit(points, max(width, 120.0), max(height, 120.0))


def _draw(
    scene: Scene, solution: Solution | None, dimensioned: bool, words: tuple[str, str], scale: float
) -> Figure:
    structure, view = scene.structure, view_of(scene, scene.points, scale)
    canvas, bodies = view.canvas, [body.name for body in structure.bodies]
    supports, found = _supports_and_reactions(view, solution)
    if not found:  # reactions stand in for all that is round it, and would seem to act on that
        draw_scenery(view)
    draw_pulleys(view)
    draw_bodies(view, bodies)
    draw_members(view, structure.members, member_styles(solution) if solution else None)
    draw_joints(view)
    pulls, slanted = draw_cables(view)
    draw_slots(view, bodies)
    slanted += slot_lines(view)
    if scene.in_space:
        draw_space_supports(view, supports)
    else:
        slanted += draw_supports(view, supports)
    loading = draw_loads(view, structure.loads, [*pulls, *found])

    dimensions = choose_dimensions(scene, scale) if dimensioned and not scene.in_space else []
    spans = [
        DimensionLine(view.at[m.joints[0]], view.at[m.joints[1]], m.label, m.side)
        for m in dimensions
        if m.kind == "offset"
    ]
    label_loads(view, loading, extension_room(spans, MAX_WIDTH))
    for slant in slanted if dimensioned else ():
        mark_incline(canvas, slant)
    mark_angles(view, dimensions)
    if scene.in_space and dimensioned:
        draw_axes(view)
        name_in_space(view)
    else:
        name_joints(view, extension_room(spans))
    label_cables(view)
    draw_distances(view, dimensions)
    name_bodies(view, extension_room(spans, MAX_WIDTH))
    if solution:
        label_results(view, solution)
    levels = [dimension.joints for dimension in dimensions if dimension.kind == "level"]
    draw_centre_lines(view, levels)
    draw_dimensions(canvas, spans, list(view.at.values()))
    if scene.in_space and dimensioned:
        draw_depth_lines(view)
    elif scene.in_space:
        draw_triad(canvas, scene.projection.axes)
    if solution:
        draw_legend(view, solution)
    if dimensioned:
        canvas.notes += shared_pin_notes(structure) + _notes(scene, supports)
    return Figure(canvas.finish(*words), view, dimensions, loading)


def _supports_and_reactions(
    view: View, solution: Solution | None
) -> tuple[list[Support], list[AnyArrow]]:
    """Return the supports to draw, and the known reactions that stand in for the others."""
    plane = not view.scene.in_space  # there, three arrows at each support would hide the rest
    supports, found = [], []
    for support in view.scene.structure.supports:
        arrows = reactions(view, support, solution.quantities) if solution and plane else None
        if arrows:
            found += arrows
        elif support.joint not in view.scene.hints.hidden_supports:
            supports.append(support)
    return supports, found


def _notes(scene: Scene, supports: Sequence[Support]) -> list[Label]:
    if not scene.in_space:
        crossed = [upright(tr(NOT_JOINED), NOTE_SIZE)] if scene.crossings else []
        return crossed + support_notes([s for s in supports if s.restrains == ("m",)])
    structure = scene.structure
    tied = {end for tie in structure.members if tie.cable for end in (tie.start, tie.end)}
    cable_ends = anchors(structure) & tied  # how a cable is fastened makes no difference
    notes = support_notes([support for support in supports if support.joint not in cable_ends])
    if any(value and not value.free_symbols for at in structure.joints.values() for value in at):
        notes.insert(0, worded(N_("Coordinates in {unit}"), NOTE_SIZE, unit=structure.units.length))
    return notes
