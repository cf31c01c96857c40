"""What a classification points to: each mechanism displaced, or the redundants marked."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...common.translation import tr
from ...statics.classification import Classification
from ...statics.names import split_name
from ...statics.stability.mechanisms import Mechanism
from ...statics.stability.redundants import Redundant
from ...statics.stability.wording import centre_name, mechanism_sentences, redundant_sentence
from ...statics.structure import Structure
from ..drawing.canvas import NOTE_SIZE, Layer
from ..drawing.geometry import bounds, unit
from ..drawing.lettering import italic, upright
from ..drawing.model import WHITE, Circle, Drawing, Path, Style
from .annotations.arrows import CoupleArrow, ForceArrow, draw_couples, draw_forces, label_forces
from .elements.bodies import draw_bodies, draw_slots
from .elements.cables import draw_cables, draw_pulleys
from .elements.members import draw_joints, draw_members, draw_point, name_joints, name_point
from .elements.space import draw_space_supports, draw_triad
from .elements.supports import draw_supports
from .scene.scene import Scene, View, scale_to_fit, scene_of, view_of
from .styles import EDGE, LOAD, MEMBER_HALF_WIDTH, MOST_JOINTS, NAME_SIZE

_ROOM = (290.0, 135.0)
_USUAL_EDGE = 80.0
_SHIFT = 17.0  # points, of the joint that moves most
_MOST_TURN = 0.26  # radians, of any bar; more, and it would be seen to stretch
_BEFORE = Style("#6f6f6f", 0.7, dash=(3, 2.2))
_PIN_BEFORE = Style(_BEFORE.stroke, 0.6, WHITE)
_LINE_OF_ACTION = Style(LOAD, 0.6, dash=(7, 2, 0.6, 2))
_PANEL = Style("", 0, "#f7e3c4")
_REDUNDANT = Style(EDGE, 0.6, LOAD)


def classification_figures(structure: Structure, found: Classification) -> tuple[Drawing, ...]:
    """Return a figure for each mechanism that is named, or else one of the redundants, or none."""
    if len(structure.joints) > MOST_JOINTS or not (found.mechanisms or found.redundants):
        return ()
    # Bare bars and plates show a movement better than an author's pieces, and need no loads.
    hints = {
        key: value for key, value in structure.drawing.items() if key in ("up", "bars", "plates")
    }
    tied = tuple(cable for cable in structure.cables if cable.tension is None)
    scene = scene_of(replace(structure, cables=tied, drawing=hints))
    lengths = [abs(scene.points[a] - scene.points[b]) for a, b in scene.edges]
    scale = scale_to_fit(scene.points.values(), *_ROOM)
    if any(lengths) and not structure.bodies:
        scale = min(scale, _USUAL_EDGE * len(lengths) / sum(lengths))
    moving = [each for each in found.mechanisms if any(map(any, each.motion.values()))]
    if moving:
        return tuple(_displaced(scene, scale, each, found.redundants) for each in moving)
    marked = [each for each in found.redundants if each.kind in ("member", "reaction", "moment")]
    return (_marked(scene, scale, marked),) if marked else ()


def _displaced(
    scene: Scene, scale: float, mechanism: Mechanism, redundants: Sequence[Redundant]
) -> Drawing:
    before = view_of(scene, scene.points, scale)
    moves = {joint: scene.projection.flat(move) for joint, move in mechanism.motion.items()}
    spans = [(abs(moves[a] - moves[b]), abs(before.at[a] - before.at[b])) for a, b in scene.edges]
    shift = min([_SHIFT, *(_MOST_TURN * length / gap for gap, length in spans if gap > 1e-9)])
    view = replace(before, at={j: at + moves[j] * shift for j, at in before.at.items()})
    canvas = view.canvas
    if mechanism.cause == "panel":
        canvas.add(Layer.BACK, Path(_PANEL, [[view.at[j] for j in mechanism.joints]], closed=True))
    outlines = [*scene.edges]
    for body in scene.structure.bodies:
        if body.name not in scene.bars:
            outlines += pairwise((*body.joints, body.joints[0]))
    moved = {joint for joint in moves if abs(view.at[joint] - before.at[joint]) > 0.5}
    for joint in filter(moved.__contains__, moves):
        canvas.add(Layer.BACK, Circle(_PIN_BEFORE, before.at[joint], 1.8))
        canvas.reserve((before.at[joint], 1, 2.0, 2.0))
    _draw_structure(view, before, redundants)
    if not scene.in_space and mechanism.cause in ("slides", "turns", "in line"):
        _draw_lines_of_action(before, mechanism)
    _name_all(view)
    lines = [(before.at[a], before.at[b]) for a, b in outlines if {a, b} & moved]
    view.draw_broken(_BEFORE, lines, of_labels=True)
    canvas.notes.append(upright(tr("Dashed: before it moves"), NOTE_SIZE))
    text = " ".join(mechanism_sentences(scene.structure, mechanism))
    return canvas.finish(tr("How the structure can move"), text)


def _draw_structure(view: View, before: View, redundants: Sequence[Redundant]) -> None:
    structure = view.scene.structure
    _draw_supports(view, before)
    bodies = [body.name for body in structure.bodies]
    draw_pulleys(view)
    draw_bodies(view, bodies)
    draw_members(view, structure.members, {each.name: _REDUNDANT for each in redundants})
    view.canvas.hotspots.clear()
    draw_joints(view)
    draw_cables(view)
    draw_slots(view, bodies)
    if any(each.name == member.name for each in redundants for member in structure.members):
        view.canvas.notes.append(upright(tr("Dark: redundant"), NOTE_SIZE))


def _draw_supports(view: View, before: View) -> None:
    """Draw the supports where they have rolled to, facing as they do in the problem's figure."""
    scene = view.scene
    held = {support.joint: view.at[support.joint] for support in scene.structure.supports}
    for joint, at in held.items():
        for other in scene.neighbours[joint]:
            way = unit(before.at[other] - before.at[joint])
            view.canvas.reserve_line([at, at + 20 * way], MEMBER_HALF_WIDTH)
    draw = draw_space_supports if scene.in_space else draw_supports
    draw(replace(view, at={**before.at, **held}), scene.structure.supports)


def _name_all(view: View) -> None:
    name_joints(view, ())
    if view.scene.in_space:
        draw_triad(view.canvas, view.scene.projection.axes)


def _draw_lines_of_action(view: View, mechanism: Mechanism) -> None:
    """Draw the lines that are parallel or concurrent, and the point where they meet."""
    structure, canvas = view.scene.structure, view.canvas
    lines = [
        (view.at[m.start], view.at[m.end]) for m in structure.members if m.name in mechanism.links
    ]
    if mechanism.cause == "in line":
        ends = sorted((view.at[j] for j in mechanism.joints), key=lambda at: (at.real, at.imag))
        lines = [(ends[0], ends[-1])]
    for support in structure.supports:
        if support.joint in mechanism.supports and (
            support.direction or len(support.restrains) == 1
        ):
            axis = 1j if support.restrains == ("y",) else 1 + 0j
            way = view.scene.flat(support.direction.vector) if support.direction else axis
            lines.append((view.at[support.joint], view.at[support.joint] + unit(way)))
    low, high = bounds(view.at.values())
    centre = view.on_page(complex(*mechanism.centre)) if mechanism.centre else None
    if centre is not None and abs(centre - view.centre) > 1.3 * abs(high - low):
        centre = None  # too far off for the page
    for start, end in lines:
        way = unit(end - start)
        reaches = [
            0.0,
            abs(end - start),
            *([] if centre is None else [((centre - start) / way).real]),
        ]
        overrun = 34.0 if centre is None else 14.0
        line = [start + way * (min(reaches) - overrun), start + way * (max(reaches) + overrun)]
        canvas.stroke(Layer.FRONT, _LINE_OF_ACTION, line)
    if centre is not None and not mechanism.about:
        draw_point(canvas, centre)
        name = italic(centre_name(structure, mechanism), NAME_SIZE)
        name_point(canvas, name, centre, unit(centre - view.centre))


def _marked(scene: Scene, scale: float, redundants: Sequence[Redundant]) -> Drawing:
    view = view_of(scene, scene.points, scale)
    _draw_structure(view, view, redundants)
    supports = {support.joint: support for support in scene.structure.supports}
    label, forces, couples = upright(tr("redundant"), NOTE_SIZE), [], []
    for redundant in (each for each in redundants if each.kind != "member"):
        joint, component, _ = split_name(redundant.name)
        at, direction = view.at[joint], supports[joint].direction
        if component == "m":
            couples.append(CoupleArrow(at, True, label, LOAD))
        else:
            axes = scene.projection.axes
            way = scene.flat(direction.vector) if direction else axes["xyz".index(component[-1])]
            forces.append(ForceArrow(at, unit(way), label, LOAD, heads=1 + (component[0] == "m")))
    arrows = draw_forces(view.canvas, forces, view.centre)
    draw_couples(view.canvas, couples)
    label_forces(view.canvas, arrows)
    _name_all(view)
    text = " ".join(redundant_sentence(scene.structure, each) for each in redundants)
    return view.canvas.finish(tr("What the structure could do without"), text)
