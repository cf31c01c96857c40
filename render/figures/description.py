"""A figure in words, complete enough to solve the problem from."""

from ...common.units import printed_unit
from ...statics.exact.numbers import approximate
from ...statics.solution import Solution
from ...statics.structure import (
    Cable,
    Couple,
    Direction,
    DistributedLoad,
    Load,
    Structure,
    Support,
)
from .scene.amounts import amount, exact, listed_plainly, roughly

_SENSES = {"T": " in tension", "C": " in compression"}
_MOTIONS = {"m": "rotation"} | {f"m{axis}": f"rotation about {axis}" for axis in "xyz"}


def title_of(structure: Structure) -> str:
    kind = "machine" if structure.unknowns else "frame" if structure.bodies else "truss"
    return structure.title or f"A {kind} in {'space' if structure.dimension == 3 else 'the plane'}"


def describe(structure: Structure, solution: Solution | None) -> str:
    axes = "x, y, z" if structure.dimension == 3 else "x to the right, y up"
    joints = ", ".join(
        f"{name} {listed_plainly(place)}" for name, place in structure.joints.items()
    )
    sentences = [f"Joints, in {structure.units.length} ({axes}): {joints}"]
    for cable, heading in ((False, "Members"), (True, "Cables")):
        if names := [member.name for member in structure.members if member.cable == cable]:
            sentences.append(f"{heading}: {', '.join(names)}")
    sentences += [f"Rigid body {b.name} carries {', '.join(b.joints)}" for b in structure.bodies]
    sentences += map(_support, structure.supports)
    sentences += [
        f"The pin at {slot.pin} slides in a smooth slot in {slot.on}, {_way(slot.direction)}"
        for slot in structure.slots
    ]
    sentences += [
        f"A smooth pulley of radius {amount(radius, structure.units.length).plain} is at {joint}"
        for joint, radius in structure.pulleys.items()
    ]
    sentences += [_cable(cable, structure) for cable in structure.cables]
    loads = [load for load in structure.loads if not getattr(load, "cable", None)]
    sentences += [_load(load, structure) for load in loads]
    if solution and (found := _results(solution)):
        sentences.append(f"Results: {found}")
    return ". ".join(sentences) + "."


def _load(load: Load, structure: Structure) -> str:
    units = structure.units
    if isinstance(load, DistributedLoad):
        first, last = (listed_plainly(intensity) for intensity in load.intensities)
        size = first if first == last else f"{first} varying linearly to {last}"
        per = "" if load.per == "length" else f" of {load.per} length"
        stretch = f"from {load.start} to {load.end}"
        return f"A load of {size} {units.intensity}{per} acts on {load.on} {stretch}"
    if isinstance(load, Couple):
        if len(load.moment) == 3:
            size = f"{listed_plainly(load.moment)} {printed_unit(units.moment)}"
        elif approximate(load.moment[0]) < 0:
            size = f"{amount(-load.moment[0], units.moment).plain} clockwise"
        else:
            size = f"{amount(load.moment[0], units.moment).plain} anticlockwise"
        return f"A couple of {size} acts on {load.on}"
    place = f"at {load.at}" + (f" on {load.on}" if load.on else "")
    if load.mass is not None and load.direction:
        return f"The weight of {amount(load.mass, 'kg').plain} acts {place}, {_way(load.direction)}"
    if load.size is not None and load.direction:
        size = amount(load.size, units.force).plain
        return f"A force of {size} acts {place}, {_way(load.direction)}"
    return f"A force with components {listed_plainly(load.force)} {units.force} acts {place}"


def _way(direction: Direction) -> str:
    if direction.angle is None:
        return f"along {listed_plainly(direction.vector)}"
    if direction.angle in (90, 270):
        return "upwards" if direction.angle == 90 else "downwards"
    return f"at {exact(direction.angle).plain}° anticlockwise from x"


def _support(support: Support) -> str:
    if support.direction:
        verb = "pulls" if support.kind == "cable" else "reacts"
        return f"A {support.kind} at {support.joint} {verb} {_way(support.direction)}"
    if support.kind != "custom":
        return f"There is a {support.kind} support at {support.joint}"
    motions = [_MOTIONS.get(motion, f"movement along {motion}") for motion in support.restrains]
    return f"A support at {support.joint} prevents {', '.join(motions) or 'nothing'}"


def _cable(cable: Cable, structure: Structure) -> str:
    text = f"Cable {cable.name} is tied at {cable.runs[0].start}"
    for run in cable.runs[1:]:
        turn = "clockwise" if approximate(run.start_offset) > 0 else "anticlockwise"
        text += f", passes {turn} round the pulley at {run.start}"
    if cable.tension is None:
        return f"{text}, and is tied at {cable.runs[-1].end}"
    pull = amount(cable.tension, structure.units.force).plain
    if cable.mass is not None:
        pull = f"the weight of {amount(cable.mass, 'kg').plain}"
    return (
        f"{text}, and its end is pulled by {pull} along {listed_plainly(cable.runs[-1].direction)}"
    )


def _results(solution: Solution) -> str:
    return ", ".join(
        f"{name} {roughly(-q.exact if q.sense == 'C' else q.exact, q.unit).plain}"
        + _SENSES.get(q.sense or "", "")
        for name, q in solution.quantities.items()
        if q.kind != "pin"
    )
