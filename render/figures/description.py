"""A figure in words, complete enough to solve the problem from."""

from collections.abc import Iterator

from ...common.rounding import number_list
from ...common.translation import N_, tr, translated
from ...common.units import Units, printed_unit
from ...statics.exact.numbers import approximate
from ...statics.notation import notation
from ...statics.solution import Solution
from ...statics.structure import Cable, Couple, Direction, DistributedLoad, Load, Structure, Support
from .scene.labels import coordinates_text, exact, four_figures, magnitude, with_unit
from .scene.scene import Scene

NOT_JOINED = N_("Bars that cross without a pin are not joined.")
_TITLES = {  # in the plane, and in space
    "truss": (N_("A truss in the plane"), N_("A truss in space")),
    "frame": (N_("A frame in the plane"), N_("A frame in space")),
    "machine": (N_("A machine in the plane"), N_("A machine in space")),
}
_JOINTS = {
    2: N_("Joints, in {unit} (x to the right, y up): {joints}."),
    3: N_("Joints, in {unit} (x, y, z): {joints}."),
}
_SUPPORTS = {
    "pin": N_("There is a pin support at {joint}."),
    "fixed": N_("There is a fixed support at {joint}."),
    "roller": N_("A roller at {joint} reacts {direction}."),
    "cable": N_("A cable at {joint} pulls {direction}."),
    "custom": N_("A support at {joint} prevents {motions}."),
}
_MOTIONS = {"m": N_("rotation")} | dict.fromkeys(("mx", "my", "mz"), N_("rotation about {axis}"))
_DISTRIBUTED = {
    "length": N_("A load of {size} {unit} acts on {on} from {a} to {b}."),
    "horizontal": N_("A load of {size} {unit} of horizontal length acts on {on} from {a} to {b}."),
    "vertical": N_("A load of {size} {unit} of vertical length acts on {on} from {a} to {b}."),
}
_PASSES = {
    True: N_("It passes clockwise round the pulley at {joint}."),
    False: N_("It passes anticlockwise round the pulley at {joint}."),
}
_FORCE = N_("A force of {size} acts at {at}, {direction}.")
_WEIGHT = N_("The weight of {size} acts at {at}, {direction}.")
_SLOT = N_("The pin at {joint} slides in a smooth slot in {body}, {direction}.")
_RESULTS = {"T": N_("{name} {size} in tension"), "C": N_("{name} {size} in compression")}


def title_of(structure: Structure) -> str:
    kind = "machine" if structure.unknowns else "frame" if structure.bodies else "truss"
    return translated(structure.title or _TITLES[kind][structure.dimension - 2])


def describe(scene: Scene, solution: Solution | None) -> str:
    crossed = not scene.in_space and bool(scene.crossings)
    return " ".join(_sentences(scene.structure, solution, crossed))


def _sentences(structure: Structure, solution: Solution | None, crossed: bool) -> Iterator[str]:
    joints = ", ".join(f"{name} {coordinates_text(at)}" for name, at in structure.joints.items())
    yield tr(_JOINTS[structure.dimension], unit=structure.units.length, joints=joints)
    for cable, message in ((False, N_("Members: {names}.")), (True, N_("Cables: {names}."))):
        if names := [member.name for member in structure.members if member.cable == cable]:
            yield tr(message, names=", ".join(names))
    for body in structure.bodies:
        yield tr("Rigid body {on} carries {joints}.", on=body.name, joints=", ".join(body.joints))
    if crossed:
        yield tr(NOT_JOINED)
    yield from map(_support, structure.supports)
    for slot in structure.slots:
        yield tr(_SLOT, joint=slot.pin, body=slot.on, direction=_direction(slot.direction))
    for joint, radius in structure.pulleys.items():
        size = with_unit(radius, structure.units.length).plain
        yield tr("A smooth pulley of radius {size} is at {joint}.", size=size, joint=joint)
    yield from (sentence for each in structure.cables for sentence in _cable(each, structure.units))
    loads = [load for load in structure.loads if not getattr(load, "cable", None)]
    yield from (_load(load, structure.units) for load in loads)
    if solution and (results := number_list(_results(structure, solution))):
        yield tr("Results: {results}.", results=results)


def _load(load: Load, units: Units) -> str:
    if isinstance(load, DistributedLoad):
        size, last = map(coordinates_text, load.intensities)
        if size != last:
            size = tr("{first} varying linearly to {last}", first=size, last=last)
        message = _DISTRIBUTED[load.per]
        return tr(message, size=size, unit=units.intensity, on=load.on, a=load.start, b=load.end)
    if isinstance(load, Couple):
        if len(load.moment) == 3:
            size = f"{coordinates_text(load.moment)} {printed_unit(units.moment)}"
            return tr("A couple of {size} acts on {on}.", size=size, on=load.on)
        size = with_unit(magnitude(load.moment[0]), units.moment).plain
        if approximate(load.moment[0]) < 0:
            return tr("A couple of {size} clockwise acts on {on}.", size=size, on=load.on)
        return tr("A couple of {size} anticlockwise acts on {on}.", size=size, on=load.on)
    at = tr("{joint} on {body}", joint=load.at, body=load.on) if load.on else load.at
    given, unit = (load.size, units.force) if load.mass is None else (load.mass, "kg")
    if given is not None and load.direction:
        message, size = _FORCE if load.mass is None else _WEIGHT, with_unit(given, unit).plain
        return tr(message, size=size, at=at, direction=_direction(load.direction))
    vector = f"{coordinates_text(load.force)} {units.force}"
    return tr("A force with components {vector} acts at {at}.", vector=vector, at=at)


def _direction(direction: Direction) -> str:
    if direction.angle is None:
        return tr("along {vector}", vector=coordinates_text(direction.vector))
    if direction.angle in (90, 270):
        return tr("upwards") if direction.angle == 90 else tr("downwards")
    return tr("at {angle}° anticlockwise from x", angle=exact(direction.angle).plain)


def _support(support: Support) -> str:
    if not support.direction and not support.restrains:
        return tr("A support at {joint} prevents nothing.", joint=support.joint)
    way, along = support.direction and _direction(support.direction), N_("movement along {axis}")
    motions = ", ".join(tr(_MOTIONS.get(each, along), axis=each[-1]) for each in support.restrains)
    return tr(_SUPPORTS[support.kind], joint=support.joint, direction=way, motions=motions)


def _cable(cable: Cable, units: Units) -> Iterator[str]:
    yield tr("Cable {name} is tied at {joint}.", name=cable.name, joint=cable.runs[0].start)
    for run in cable.runs[1:]:
        yield tr(_PASSES[approximate(run.start_offset) > 0], joint=run.start)
    way = coordinates_text(cable.runs[-1].direction)
    if cable.tension is None:
        yield tr("Its end is tied at {joint}.", joint=cable.runs[-1].end)
    elif cable.mass is None:
        size = with_unit(cable.tension, units.force).plain
        yield tr("Its end is pulled by {size} along {vector}.", size=size, vector=way)
    else:
        size = with_unit(cable.mass, "kg").plain
        yield tr("Its end is pulled by the weight of {size} along {vector}.", size=size, vector=way)


def _results(structure: Structure, solution: Solution) -> Iterator[str]:
    unknowns = [unknown.name for unknown in structure.unknowns]
    for name, found in solution.quantities.items():
        if found.kind != "pin":
            value = -found.exact if found.sense == "C" else found.exact
            size = four_figures(value, found.unit).plain
            symbol = notation(name, unknowns, structure.cable_names).typed
            yield tr(_RESULTS.get(found.sense or "", "{name} {size}"), name=symbol, size=size)
