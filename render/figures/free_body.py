"""The free-body diagrams of a worked solution."""

from collections.abc import Sequence

from ...statics.structure import Structure
from ...statics.worked.steps import Diagram, Step, Working
from ..drawing.canvas import Canvas
from ..drawing.geometry import degrees_of, unit
from ..drawing.lettering import italic
from ..drawing.model import Drawing
from .diagrams.forces import Action, Loads, actions_on, mark_of, resolved_loads
from .diagrams.part import draw_part, strain
from .marks.arrows import Force, draw_forces, label_forces
from .parts.members import NAME_SIZE, draw_pin, name_point
from .parts.space import draw_triad
from .scene.scene import Scene, scene_of
from .scene.slope_labels import Angle, Slope

_COMPASS = (
    "right",
    "up and right",
    "up",
    "up and left",
    "left",
    "down and left",
    "down",
    "down and right",
)


def step_figures(structure: Structure, working: Working) -> list[tuple[Drawing, ...]]:
    """Return for each step the diagram of each of its free bodies."""
    scene, loads = scene_of(structure), resolved_loads(structure)
    return [
        tuple(_diagram(scene, step, body, loads) for body in step.free_bodies)
        for step in working.steps
    ]


def _diagram(scene: Scene, step: Step, body: Diagram, loads: Loads) -> Drawing:
    actions = actions_on(scene, body, loads)
    if len(body.joints) == 1 and not body.bodies and not step.pivots:
        canvas = _draw_joint(scene, body.joints[0], actions, 38.0)
        if any(strain(canvas)):
            canvas = min(canvas, _draw_joint(scene, body.joints[0], actions, 54.0), key=strain)
    else:
        canvas = draw_part(scene, step, body, actions)
    title = f"Free-body diagram of {body.name}"
    forces = "; ".join(_in_words(scene, action) for action in actions) or "nothing"
    return canvas.finish(title, f"{title}. Acting on it: {forces}.")


def _draw_joint(scene: Scene, joint: str, actions: Sequence[Action], length: float) -> Canvas:
    canvas, forces = Canvas(), list[Force]()
    draw_pin(canvas, 0j)
    for action in actions:
        mark = mark_of(scene, action, 0j, length if action.towards else length - 6)
        if isinstance(mark, Force):
            # Members pull, as assumed; but a cable's two runs may lie along one line.
            taken = any(
                force.pulls and abs(force.direction - mark.direction) < 0.05 for force in forces
            )
            reach = mark.length + 8 if mark.tilt else mark.length
            forces.append(mark._replace(pulls=bool(action.towards) and not taken, length=reach))
    forces = [
        force._replace(length=force.length + 36 * _flatter(force, forces)) for force in forces
    ]
    pull = sum((force.direction for force in forces if force.pulls), 0j)
    shafts = draw_forces(canvas, forces, 5 * pull)
    label_forces(canvas, shafts)
    free = -unit(sum((shaft.outward for shaft in shafts), 0.01 - 0.01j))
    name_point(canvas, italic(joint, NAME_SIZE), 0j, free)
    if scene.in_space:
        draw_triad(canvas, scene.projection.axes)
    return canvas


def _flatter(force: Force, others: Sequence[Force]) -> int:
    """Count the arrows between one with an angle and the horizontal. It must reach past them."""
    if not isinstance(force.tilt, Angle) or not force.pulls:
        return 0
    x, y = force.direction.real, force.direction.imag
    ways = [other.direction for other in others if other.pulls]
    return sum(way.real * x > 0 and 0 < way.imag / y < 1 for way in ways)


def _in_words(scene: Scene, action: Action) -> str:
    text = action.label.plain + (f" at {action.joint}" if action.joint else ", a resultant")
    if scene.in_space:
        along = ", ".join(f"{share + 0.0:.3g}" for share in action.direction)
        return f"{text}, {'about' if action.moment else 'along'} ({along})"
    if action.moment:
        return f"{action.label.plain}, {'anti' if action.direction[0] > 0 else ''}clockwise"
    x, y = action.direction
    signs = complex((x > 0) - (x < 0), (y > 0) - (y < 0))
    text += f", {_COMPASS[round(degrees_of(signs) / 45)]}"
    if isinstance(action.tilt, Angle):
        return f"{text} at {action.tilt.label.plain} to the horizontal"
    if isinstance(action.tilt, Slope):
        return f"{text} at a slope of {action.tilt.rise.plain} in {action.tilt.run.plain}"
    return text
