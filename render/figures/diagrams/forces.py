"""The arrows of a free-body diagram, in just the form in which its equations use them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ....statics.free_bodies import loading
from ....statics.free_bodies.geometry import Geometry, value_of
from ....statics.structure import Structure
from ....statics.worked.steps import Arrow, Diagram, Number, Point
from ...drawing.geometry import unit
from ...drawing.lettering import SIZE, Label, joined, scripted, upright
from ...drawing.notation import notation
from ..marks.arrows import Force, Turn
from ..scene.amounts import number, roughly
from ..scene.scene import Scene
from ..scene.slope_labels import Tilt, rounded_angle, whole_slope
from ..styles import LOAD, UNKNOWN

Loads = Mapping[int, Sequence[loading.Force]]  # what each of a structure's loads is resolved into


class Action(NamedTuple):
    """A force or couple on a free body, before it has a place on the page."""

    joint: str | None  # None for a resultant between joints
    place: Point
    direction: Point
    label: Label
    tilt: Tilt
    moment: bool
    quantity: str | None
    load: int | None = None
    towards: str | None = None


def resolved_loads(structure: Structure) -> Loads:
    loads = defaultdict(list)
    for forces in loading.forces_on(Geometry(structure)).values():
        for force in forces:
            if force.load is not None:
                loads[force.load].append(force)
    return loads


def actions_on(scene: Scene, body: Diagram, loads: Loads) -> list[Action]:
    return [*_unknowns(scene, body.arrows), *_loads(scene, body, loads)]


def mark_of(scene: Scene, action: Action, at: complex, length: float) -> Force | Turn:
    colour = UNKNOWN if action.quantity else LOAD
    if action.moment and not scene.in_space:
        return Turn(at, action.direction[0] > 0, action.label, colour)
    way = unit(scene.projection.flat(action.direction))
    return Force(at, way, action.label, colour, action.tilt, length=length, heads=1 + action.moment)


def written(value: Number, unit_name: str = "", size: float = SIZE) -> Label:
    if isinstance(value, float | int):
        return number(value, unit_name, size)
    return roughly(value, unit_name, size)


def _unknowns(scene: Scene, arrows: Sequence[Arrow]) -> Iterator[Action]:
    for arrow in arrows:
        label = scripted(*notation(arrow.quantity))
        tilt = _tilt(arrow.angle, arrow.slope)
        yield Action(
            arrow.at,
            scene.places[arrow.at],
            arrow.direction,
            label,
            tilt,
            arrow.moment,
            arrow.quantity,
            towards=arrow.towards,
        )


def _loads(scene: Scene, body: Diagram, loads: Loads) -> Iterator[Action]:
    structure = scene.structure
    for index in body.loads:
        for force in loads[index]:
            heading = force.heading
            place = tuple(map(value_of, force.point)) if force.point else scene.places[force.at]
            tilt = _tilt(heading.angle, heading.slope)
            joint = None if force.point else force.at
            label = _load_label(structure, force)
            yield Action(
                joint, place, heading.unit, label, tilt, force.couple, force.quantity, index
            )


def _load_label(structure: Structure, force: loading.Force) -> Label:
    size: Number = 1.0 if force.size is None else force.size
    for factor in force.factors:
        size = size * factor.value
    if force.quantity:
        symbol = scripted(force.quantity)
        return symbol if size == 1.0 else joined(written(size), upright(" ", 4.0), symbol)
    return written(size, structure.units.moment if force.couple else structure.units.force)


def _tilt(angle: float | None, slope: tuple[int, int] | None) -> Tilt:
    return whole_slope(*slope) if slope else rounded_angle(angle) if angle else None
