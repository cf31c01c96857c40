"""The free-body diagrams of a worked solution."""

from collections.abc import Mapping, Sequence

from ...common.rounding import number_list, rounded
from ...common.translation import N_, tr
from ...statics.notation import Notation
from ...statics.structure import Structure
from ...statics.worked.steps import Diagram, Step, Working
from ..drawing.canvas import Canvas
from ..drawing.geometry import unit
from ..drawing.lettering import italic
from ..drawing.model import Drawing
from .annotations.arrows import ForceArrow, draw_forces, label_forces
from .diagrams.bodies import crowding, draw_free_body
from .diagrams.forces import ShownForce, arrow_of, is_cable, shown_force
from .elements.members import draw_joint, name_point
from .elements.space import draw_triad
from .scene.scene import Scene, scene_of
from .scene.slope_labels import Angle, Slope
from .styles import NAME_SIZE

_DIRECTIONS = (  # as they lie on the page
    (N_("up and left"), N_("up"), N_("up and right")),
    (N_("left"), N_("right"), N_("right")),
    (N_("down and left"), N_("down"), N_("down and right")),
)
_AT_ANGLE = N_("{force}, {direction} at {angle} to the horizontal")
_AT_SLOPE = N_("{force}, {direction} at a slope of {rise} in {run}")


def step_figures(structure: Structure, working: Working) -> list[tuple[Drawing, ...]]:
    """Return for each step the diagram of each of its free bodies."""
    scene = scene_of(structure)
    return [
        tuple(_diagram(scene, step, body, working.symbols) for body in step.free_bodies)
        for step in working.steps
    ]


def _diagram(scene: Scene, step: Step, body: Diagram, symbols: Mapping[str, Notation]) -> Drawing:
    actions = [shown_force(scene, force, symbols) for force in body.forces]
    if len(body.joints) == 1 and not body.bodies and not step.pivots:
        canvas = _joint_diagram(scene, body.joints[0], actions, 38.0)
        if any(crowding(canvas)):
            canvas = min(canvas, _joint_diagram(scene, body.joints[0], actions, 54.0), key=crowding)
    else:
        canvas = draw_free_body(scene, step, body, actions)
    title = tr("Free-body diagram of {body}", body=body.name)
    forces = "; ".join(_in_words(scene, action) for action in actions)
    text = tr("Acting on it: {forces}.", forces=forces) if forces else tr("Acting on it: nothing.")
    return canvas.finish(title, f"{title}. {text}")


def _joint_diagram(
    scene: Scene, joint: str, actions: Sequence[ShownForce], length: float
) -> Canvas:
    canvas, forces = Canvas(), list[ForceArrow]()
    draw_joint(canvas, 0j, is_pin=True)
    for action in actions:
        arrow = arrow_of(scene, action, 0j, length if action.towards else length - 6)
        if isinstance(arrow, ForceArrow):
            # Members pull, as assumed; but a cable's two runs may lie along one line.
            taken = any(f.pulls and abs(f.direction - arrow.direction) < 0.05 for f in forces)
            pulls = bool(action.towards) or is_cable(scene.structure, action)
            reach = arrow.length + 8 if arrow.incline else arrow.length
            forces.append(arrow._replace(pulls=pulls and not taken, length=reach))
    forces = [each._replace(length=each.length + 36 * _flatter(each, forces)) for each in forces]
    pull = sum((force.direction for force in forces if force.pulls), 0j)
    arrows = draw_forces(canvas, forces, 5 * pull)
    label_forces(canvas, arrows)
    free = -unit(sum((shaft.outward for shaft in arrows), 0.01 - 0.01j))
    name_point(canvas, italic(joint, NAME_SIZE), 0j, free)
    if scene.in_space:
        draw_triad(canvas, scene.projection.axes)
    return canvas


def _flatter(force: ForceArrow, others: Sequence[ForceArrow]) -> int:
    """Count the arrows between one with an angle and the horizontal. It must reach past them."""
    if not isinstance(force.incline, Angle) or not force.pulls:
        return 0
    x, y = force.direction.real, force.direction.imag
    ways = [other.direction for other in others if other.pulls]
    return sum(way.real * x > 0 and 0 < way.imag / y < 1 for way in ways)


def _in_words(scene: Scene, action: ShownForce) -> str:
    name, incline = action.label.plain, action.incline
    placed = N_("{force} at {joint}") if action.joint else N_("{force}, a resultant")
    force = tr(placed, force=name, joint=action.joint)
    if scene.in_space:
        vector = f"({number_list(rounded(share, 3) for share in action.direction)})"
        message = N_("{force}, about {vector}") if action.moment else N_("{force}, along {vector}")
        return tr(message, force=force, vector=vector)
    if action.moment:
        if action.direction[0] > 0:
            return tr("{couple}, anticlockwise", couple=name)
        return tr("{couple}, clockwise", couple=name)
    x, y = ((share > 0) - (share < 0) for share in action.direction)
    way = tr(_DIRECTIONS[1 - y][1 + x])
    if isinstance(incline, Angle):
        return tr(_AT_ANGLE, force=force, direction=way, angle=incline.label.plain)
    if isinstance(incline, Slope):
        rise, run = incline.rise.plain, incline.run.plain
        return tr(_AT_SLOPE, force=force, direction=way, rise=rise, run=run)
    return f"{force}, {way}"
