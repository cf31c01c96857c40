"""The arrows of a free-body diagram, in just the form in which its equations use them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....statics.free_bodies.equations import Number, Point, value_of
from ....statics.free_bodies.loading import Force
from ....statics.structure import Structure
from ....statics.worked.steps import Arrow, Diagram
from ...drawing.geometry import unit
from ...drawing.lettering import Label, joined, scripted, upright
from ...drawing.notation import notation
from ..annotations.arrows import CoupleArrow, ForceArrow
from ..annotations.loads import AnyArrow
from ..scene.labels import four_figures
from ..scene.scene import Scene
from ..scene.slope_labels import Incline, rounded_angle, whole_slope
from ..styles import LOAD, UNKNOWN


class ShownForce(NamedTuple):
    """A force or couple on a free body, before it has a place on the page."""

    joint: str | None  # None for a resultant between joints
    place: Point
    direction: Point
    label: Label
    incline: Incline
    moment: bool
    quantity: str | None
    load: int | None = None
    towards: str | None = None


def forces_shown(scene: Scene, body: Diagram) -> list[ShownForce]:
    return [*_unknowns(scene, body.arrows), *_loads(scene, body)]


def arrow_of(scene: Scene, action: ShownForce, at: complex, length: float) -> AnyArrow:
    colour = UNKNOWN if action.quantity else LOAD
    if action.moment and not scene.in_space:
        return CoupleArrow(at, action.direction[0] > 0, action.label, colour)
    way = unit(scene.projection.flat(action.direction))
    return ForceArrow(
        at, way, action.label, colour, action.incline, length=length, heads=1 + action.moment
    )


def _unknowns(scene: Scene, arrows: Sequence[Arrow]) -> Iterator[ShownForce]:
    for arrow in arrows:
        name, place = arrow.quantity, scene.places[arrow.at]
        label, incline = scripted(*notation(name)), _incline(arrow.angle, arrow.slope)
        yield ShownForce(
            arrow.at,
            place,
            arrow.direction,
            label,
            incline,
            arrow.moment,
            name,
            towards=arrow.towards,
        )


def _loads(scene: Scene, body: Diagram) -> Iterator[ShownForce]:
    for force in body.loads:
        line, label = force.line, _load_label(scene.structure, force)
        place = tuple(map(value_of, force.point)) or scene.places[force.at]
        joint, incline = None if force.point else force.at, _incline(line.angle, line.slope)
        yield ShownForce(
            joint, place, line.unit, label, incline, force.couple, force.quantity, force.load
        )


def _load_label(structure: Structure, force: Force) -> Label:
    size: Number = 1.0 if force.size is None else force.size
    for factor in force.factors:
        size = size * factor.value
    if force.quantity:
        symbol = scripted(force.quantity)
        return symbol if size == 1.0 else joined(four_figures(size), upright(" ", 4.0), symbol)
    return four_figures(size, structure.units.moment if force.couple else structure.units.force)


def _incline(angle: float | None, slope: tuple[int, int] | None) -> Incline:
    return whole_slope(*slope) if slope else rounded_angle(angle) if angle else None
