"""The arrows and lever arms of a free-body diagram, just as its equations use them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ....statics.free_bodies.equations import Equation, Number, Point, Term, value_of
from ....statics.free_bodies.free_body import Force
from ....statics.names import split_name
from ....statics.notation import Notation
from ....statics.structure import PointLoad, Structure
from ....statics.worked.steps import Step
from ...drawing.geometry import dot, unit
from ...drawing.lettering import Label, joined, scripted, upright
from ..annotations.arrows import CoupleArrow, ForceArrow
from ..annotations.dimensions import DimensionLine
from ..annotations.loads import AnyArrow
from ..scene.labels import four_figures
from ..scene.round_numbers import short_length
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
    load: int | None
    towards: str | None  # for a member that is cut, the joint at its far end


def shown_force(scene: Scene, force: Force, symbols: Mapping[str, Notation]) -> ShownForce:
    name, line, towards = force.quantity, force.line, None
    if name and force.load is None:
        label = scripted(*symbols[name])
        towards = None if split_name(name).body else force.source
    else:
        label = _load_label(scene.structure, force)
    place = tuple(map(value_of, force.point)) or scene.places[force.at]
    angle = rounded_angle(line.angle) if line.angle and not line.slope else None
    joint, incline = (
        None if force.point else force.at,
        whole_slope(*line.slope) if line.slope else angle,
    )
    return ShownForce(
        joint, place, line.unit, label, incline, force.couple, name, force.load, towards
    )


def is_cable(structure: Structure, action: ShownForce) -> bool:
    if action.load is not None:
        load = structure.loads[action.load]
        return isinstance(load, PointLoad) and bool(load.cable)
    return action.quantity in structure.cable_names


def arrow_of(scene: Scene, action: ShownForce, at: complex, length: float) -> AnyArrow:
    colour = UNKNOWN if action.quantity else LOAD
    if action.moment and not scene.in_space:
        return CoupleArrow(at, action.direction[0] > 0, action.label, colour)
    way = unit(scene.projection.flat(action.direction))
    return ForceArrow(
        at, way, action.label, colour, action.incline, length=length, heads=1 + action.moment
    )


def _load_label(structure: Structure, force: Force) -> Label:
    size: Number = 1.0 if force.size is None else force.size
    for factor in force.factors:
        size = size * factor.value
    if force.quantity:
        symbol = scripted(force.quantity)
        return symbol if size == 1.0 else joined(four_figures(size), upright(" ", 4.0), symbol)
    return four_figures(size, structure.units.moment if force.couple else structure.units.force)


class _ArmEnd(NamedTuple):
    point: complex
    pivot: str
    offset: Number  # from that pivot


def lever_arms(
    scene: Scene,
    step: Step,
    equations: Sequence[Equation],
    actions: Sequence[ShownForce],
    on_page: Callable[[complex], complex],
    centre: complex,
) -> list[DimensionLine]:
    """Return a chain along each axis, through the pivots and the points that have arms."""
    found: dict[complex, list[_ArmEnd]] = {1: [], 1j: []}
    for equation in equations:
        pivot = complex(*step.pivots[equation.about])
        for term in equation.terms:
            for along, point, offset in _arms(scene, term, actions, pivot):
                found[along] += [_ArmEnd(pivot, equation.about, 0.0)]
                found[along] += [_ArmEnd(point, equation.about, offset)]
    spans = []
    for along, arm_ends in found.items():
        side = -1j if along == 1 else 1 + 0j
        if sum(dot(on_page(s.point) - centre, side) for s in set(arm_ends)) < -1:
            side = -side
        for a, b in pairwise(_in_order(arm_ends, along, side)):
            if label := _distance(scene, a, b, along):
                spans.append(DimensionLine(on_page(a.point), on_page(b.point), label, side))
    return spans


def _arms(
    scene: Scene, term: Term, actions: Sequence[ShownForce], pivot: complex
) -> Iterator[tuple[complex, complex, Number]]:
    """Yield the axis along which a term's arm lies, the point that it reaches, and its length."""
    arm = next((factor.value for factor in term.factors if factor.kind == "arm"), None)
    if arm is None:
        return
    size = value_of(arm)
    for action in actions:
        if (action.quantity, action.load) != (term.quantity, term.load) or action.moment:
            continue
        ends = [complex(*action.place)]
        if action.towards:
            # A cut member's force may be resolved at either end, to spare one of its two arms.
            ends.append(scene.points[action.towards])
            ends.sort(key=lambda end: abs((end - pivot).real * (end - pivot).imag) > 1e-9 * size**2)
        for end in ends:
            for along, push in ((1 + 0j, action.direction[1]), (1j, action.direction[0])):
                offset = dot(end - pivot, along)
                if push and abs(abs(offset) - size) < 1e-9 * size:
                    yield along, end, arm if offset > 0 else -arm
                    return


def _in_order(arm_ends: Sequence[_ArmEnd], along: complex, side: complex) -> list[_ArmEnd]:
    """Return one end at each place along the axis: the one nearest the dimension line."""
    if not arm_ends:
        return []
    step = 1e-9 * max(abs(end.point - arm_ends[0].point) for end in arm_ends)
    places = {
        round(dot(end.point - arm_ends[0].point, along) / step): end
        for end in sorted(arm_ends, key=lambda end: dot(end.point, side))
    }
    return [places[place] for place in sorted(places)]


def _distance(scene: Scene, a: _ArmEnd, b: _ArmEnd, along: complex) -> Label | None:
    unit_name, gap = scene.structure.units.length, dot(b.point - a.point, along)
    if a.pivot == b.pivot:
        return four_figures(b.offset - a.offset, unit_name)
    known = short_length(gap, scene.symbols) if scene.symbols else gap
    return None if known is None else four_figures(known, unit_name)
