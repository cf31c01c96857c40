"""The loads and unknown forces on one figure: first their arrows, and later their labels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from ....common.translation import N_
from ....common.units import Units
from ....statics.exact.numbers import approximate
from ....statics.structure import Couple, Load, PointLoad, Structure
from ...drawing.canvas import NOTE_SIZE, around
from ...drawing.geometry import Box, unit
from ...drawing.lettering import Label, italic
from ..elements.bodies import middle_of
from ..elements.cables import hang_mass
from ..scene.labels import cartesian, coordinates, magnitude, with_unit, worded
from ..scene.scene import Scene, View
from ..scene.slope_labels import incline_of, printed_vectors, signed_vector
from ..styles import BAR_HALF_WIDTH, LOAD
from .arrows import CoupleArrow, ForceArrow, PlacedArrow, draw_couples, draw_forces, label_forces
from .distributed_loads import PendingLabel, draw_distributed

AnyArrow = ForceArrow | CoupleArrow

SIZE_ALONG = N_("{size} along {direction}")
_SHARED_PIN = {
    PointLoad: N_("The force at {joint} acts on {body}"),
    Couple: N_("The couple at {joint} acts on {body}"),
}


class DrawnLoads(NamedTuple):
    arrows: list[PlacedArrow]
    couples: list[CoupleArrow]
    intensities: list[PendingLabel]


def draw_loads(view: View, loads: Sequence[Load], others: Iterable[AnyArrow]) -> DrawnLoads:
    intensities = draw_distributed(view, loads)
    arrows: list[AnyArrow] = []
    for load in loads:
        if isinstance(load, Couple):
            arrows += couple_arrows(view, load)
        elif isinstance(load, PointLoad) and not load.cable:
            if load.mass and abs(unit(view.scene.flat(load.force)) + 1j) < 1e-9:
                hang_mass(view.canvas, view.at[load.at], load.mass)
            else:
                arrows += force_arrows(view.scene, load, view.at[load.at])
    arrows += others
    forces = [arrow for arrow in arrows if isinstance(arrow, ForceArrow)]
    couples = [arrow for arrow in arrows if isinstance(arrow, CoupleArrow)]
    return DrawnLoads(draw_forces(view.canvas, forces, view.centre), couples, intensities)


def label_loads(view: View, loading: DrawnLoads, avoid: Sequence[Box]) -> None:
    draw_couples(view.canvas, loading.couples)
    label_forces(view.canvas, loading.arrows, avoid)
    for label, at, best in loading.intensities:
        view.canvas.place(label, around(label, at, best, (3.0, 7.0, 12.0, 19.0)), LOAD)


def force_arrows(scene: Scene, load: PointLoad, at: complex) -> list[ForceArrow]:
    units = scene.structure.units
    if scene.in_space:
        way = scene.flat(load.force)
        label = _space_label(load, scene.projection.up, units)
        force = acting_at(scene, load.at, ForceArrow(at, unit(way), label, LOAD, length=36.0))
        return [force] if any(load.force) else []
    if load.size is not None and load.direction is not None:
        way = unit(scene.flat(load.direction.vector))
        vectors = signed_vector(way, load.size, incline_of(load.direction))
    else:
        vectors = printed_vectors(load.force)
    return [
        acting_at(scene, load.at, ForceArrow(at, way, with_unit(size, units.force), LOAD, incline))
        for way, size, incline in vectors
    ]


def acting_at(scene: Scene, joint: str, force: ForceArrow) -> ForceArrow:
    """Return `force` made to stop where it just touches what is drawn at `joint`."""
    bodies = [body.name for body in scene.structure.bodies if joint in body.joints]
    if any(name in scene.bars for name in bodies):
        return force._replace(gap=BAR_HALF_WIDTH + 0.4)
    if bodies:
        return force._replace(gap=force.gap if joint in scene.pins else 1.8, over_body=True)
    return force


def couple_arrows(view: View, couple: Couple) -> list[AnyArrow]:
    scene, at = view.scene, couple_point(view, couple)
    unit_name = scene.structure.units.moment
    if not any(couple.moment):
        return []
    if scene.in_space:
        label = cartesian(couple.moment, unit_name)
        return [ForceArrow(at, unit(scene.flat(couple.moment)), label, LOAD, length=40.0, heads=2)]
    [moment] = couple.moment
    return [CoupleArrow(at, approximate(moment) > 0, with_unit(magnitude(moment), unit_name), LOAD)]


def _space_label(load: PointLoad, up: int, units: Units) -> Label:
    if not any(value for axis, value in enumerate(load.force) if axis != up):
        return with_unit(magnitude(load.force[up]), units.force)
    if load.size is None or load.direction is None or sum(map(bool, load.force)) == 1:
        return cartesian(load.force, units.force)
    size = with_unit(load.size, units.force)
    return worded(SIZE_ALONG, size=size, direction=coordinates(load.direction.vector))


def couple_point(view: View, couple: Couple) -> complex:
    """Return where a couple is shown: where its author said, at a crank's shaft, or mid-body."""
    structure = view.scene.structure
    body = next(body for body in structure.bodies if body.name == couple.on)
    shafts = [s.joint for s in structure.supports if s.kind == "pin" and s.joint in body.joints]
    shared = {joint for other in structure.bodies if other != body for joint in other.joints}
    if couple.at or (len(shafts) == 1 and len(body.joints) == 2 and shafts[0] not in shared):
        return view.at[couple.at or shafts[0]]
    return middle_of(view, body)


def shared_pin_notes(structure: Structure) -> list[Label]:
    """Say which body takes a load that is drawn at a pin between several."""
    on_bodies = Counter(joint for body in structure.bodies for joint in body.joints)
    name = partial(italic, size=NOTE_SIZE)
    return [
        worded(_SHARED_PIN[type(load)], NOTE_SIZE, joint=name(load.at), body=name(load.on))
        for load in structure.loads
        if isinstance(load, PointLoad | Couple) and load.on and load.at and on_bodies[load.at] > 1
    ]
