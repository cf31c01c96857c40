"""The sentences of a worked solution."""

from collections.abc import Collection, Iterator, Sequence

from ...common.rounding import rounded
from ...common.translation import N_, listed, ngettext, tr
from ...common.units import GRAVITY
from ..free_bodies.equations import value_of
from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.sums import Chosen, Sum
from ..free_bodies.terms import resolved_at
from ..names import split_name, worded
from ..structure import DistributedLoad, PointLoad
from .inspection import equal_pairs, two_force_bodies
from .needed_equations import Draft
from .steps import Step

# Where a moment centre lies from a joint, by the signs of its offsets along x and y.
_OFFSETS = {
    (-1, 0): N_("{x} left of {joint}"),
    (1, 0): N_("{x} right of {joint}"),
    (0, -1): N_("{y} below {joint}"),
    (0, 1): N_("{y} above {joint}"),
    (-1, -1): N_("{x} left of and {y} below {joint}"),
    (-1, 1): N_("{x} left of and {y} above {joint}"),
    (1, -1): N_("{x} right of and {y} below {joint}"),
    (1, 1): N_("{x} right of and {y} above {joint}"),
}


def opening_notes(parts: FreeBodies, steps: Sequence[Step]) -> Iterator[str]:
    structure = parts.structure
    if structure.bodies and structure.members:
        yield ngettext(
            "{links} is a two-force member: with a pin at each end and no load between, the force "
            "acts along the line of the pins.",
            "{links} are two-force members: with a pin at each end and no load between, the force "
            "acts along the line of the pins.",
            len(structure.members),
            links=listed([member.name for member in structure.members]),
        )
    two_force = N_(
        "Body {body} is loaded only at {a} and {b}, so it is a two-force member: its force acts "
        "along the line from {a} to {b}."
    )
    yield from (tr(two_force, body=body, a=a, b=b) for body, a, b in two_force_bodies(parts))
    weights = {x.mass: x.size for x in structure.loads if isinstance(x, PointLoad) and x.mass}
    for mass, weight in weights.items():
        if not mass.free_symbols:
            yield tr(
                "With g = {g} m/s², {mass} kg weighs {weight}.",
                g=float(GRAVITY),
                mass=rounded(value_of(mass), 6),
                weight=f"{rounded(value_of(weight))} {structure.units.force}",
            )
    if structure.cables:
        yield tr(
            "A smooth pulley leaves a cable's tension the same on both sides, and passes both "
            "pulls on to its pin."
        )
    if any(isinstance(load, DistributedLoad) for load in structure.loads):
        yield tr(
            "A distributed load is replaced by its area, acting at its centroid: the middle of a "
            "rectangle, or a third of the way from the tall end of a triangle."
        )
    if len({body for step in steps if step.kind == "body" for body in step.of.split(",")}) > 1:
        yield tr(
            "Where the structure is taken apart, each force between two parts is drawn in opposite "
            "senses on the two."
        )
    if structure.members:
        yield tr("Each member force is drawn as a tension, so a negative result means compression.")
    if any(split_name(name).component for step in steps for name in step.finds):
        yield tr("A negative reaction or pin force acts against the arrow drawn for it.")


def title_and_explanation(
    draft: Draft, centres: Sequence[str], found: list[str]
) -> tuple[str, str]:
    """Say why these free bodies and equations. `centres` names each equation's moment centre."""
    part, labels = draft.parts[0], [worded(part.phrase) for part in draft.parts]
    if draft.rule:
        return tr("Joint {joint}, by inspection", joint=part.pins[0]), draft.rule
    if not found:
        why = tr("These equations were not needed above, so they check the working.")
        return tr("Check on {part}", part=labels[0]), why
    if len(labels) > 1 and len(found) == 2:
        return _opening(tr("{parts} together", parts=listed(labels))), tr(
            "No free body gives an unknown by itself. These two each give an equation in "
            "{unknowns}, so the pair is solved together.",
            unknowns=listed(found),
        )
    if len(labels) > 1:
        return tr("Simultaneous equations"), tr(
            "No free body gives an unknown by itself, and no two give a pair. So these {count} "
            "equations are solved together.",
            count=len(found),
        )
    sentences, left = [_why_this_part(part, draft.unknowns, draft.chosen)], list(draft.unknowns)
    for (equation, solves), centre in zip(draft.chosen, centres, strict=True):
        if len(solves) == 1:
            sentences += _why_this_sum(equation, solves[0], left, centre)
        if part.kind != "section":
            left = [name for name in left if name not in solves]
    if any(len(solves) > 1 for _, solves in draft.chosen):
        sentences.append(
            tr("No equation has one of them alone, so the equations are solved together.")
        )
    if part.kind == "section":
        return tr("Section through {members}", members=listed(part.cut)), " ".join(sentences)
    # The title of a frame that is cut free of its links does not list them.
    title = worded((part.phrase[0].removeprefix("freed "), *part.phrase[1:]))
    return _opening(title), " ".join(sentences)


def _spoken(names: Collection[str]) -> list[str]:
    """Return quantities for a sentence, where "the reaction at A" stands for all its components."""
    groups: dict[tuple[str, str], list[str]] = {}
    for name in names:
        joint, component, body = split_name(name)
        whole = (
            N_("the moment at {joint}") if component[:1] == "m" else N_("the reaction at {joint}")
        )
        whole = N_("the pin force at {joint}") if body else whole
        groups.setdefault((whole, joint) if component else ("", name), []).append(name)
    return [
        tr(whole, joint=joint) if each[1:] else each[0] for (whole, joint), each in groups.items()
    ]


def _why_this_part(part: FreeBody, unknowns: Sequence[str], chosen: Sequence[Chosen]) -> str:
    if part.is_particle:
        return equal_pairs(part) or _why_this_joint(part, unknowns, chosen)
    shared = [pin for pin in part.pins if part.kind == "body" and _joins_another_body(part, pin)]
    if part.kind == "whole":
        text = N_("Take {part}, with each support replaced by its reactions.")
    elif shared:
        text = N_("Take {part} by itself, with the pin left in it at {pins}.")
    elif part.kind == "body":
        text = N_("Take {part} by itself.")
    elif any(support.joint in part.pins for support in part.geometry.structure.supports):
        text = N_("Cut {members}, and keep {part}.")
    else:
        text = N_("Cut {members}, and keep {part}, which needs no reactions.")
    return tr(text, part=worded(part.phrase), pins=listed(shared), members=listed(part.cut))


def _why_this_joint(part: FreeBody, unknowns: Sequence[str], chosen: Sequence[Chosen]) -> str:
    if all(split_name(name).body for name in unknowns):
        if all(f.load is None and split_name(f.quantity or "").body for f in part.forces):
            return tr("The pin passes the force on: action and reaction are equal and opposite.")
        return tr("The body pushes on the pin with the opposite of the pin's force on the body.")
    count, spoken = len(unknowns), _spoken(unknowns)
    if sum(len(solves) for _, solves in chosen) < count > len(part.geometry.origin):
        text = N_("There are {count} unknowns here, but only one stands in this equation.")
        return tr(text, count=count)
    if count > 1 == len(spoken):
        return tr("Here {force} is all that is unknown.", force=spoken[0])
    return ngettext(
        "Here {unknowns} is the only unknown.",
        "Here {unknowns} are the only unknowns.",
        count,
        unknowns=listed(spoken),
    )


def _joins_another_body(part: FreeBody, pin: str) -> bool:
    """Tell whether it matters which body keeps a pin: another body and something else act on it."""
    acting = [force for force in part.forces if force.at == pin]
    from_bodies = [force for force in acting if split_name(force.quantity or "").body]
    return 0 < len(from_bodies) < len(acting)


def _why_this_sum(equation: Sum, name: str, unknowns: Sequence[str], centre: str) -> Iterator[str]:
    part, others = equation.part, [other for other in unknowns if other != name]
    along_axis, plane = len(equation.axis) < 2, len(part.geometry.origin) == 2
    if not others or (part.kind != "section" and equation.kind == "F" and along_axis):
        return
    axis = equation.axis if along_axis else equation.axis[1:]
    if equation.kind == "M" and not plane:
        text = N_("Only {name} has an unknown moment about the axis {axis}.")
        if along_axis:
            text = N_("Only {name} has an unknown moment about the axis {axis} through {centre}.")
    elif equation.kind == "M":
        centre = centre if equation.about else f"{centre} ({_location(equation)})"
        text = N_("Taking moments about {centre} leaves out {others}, and gives {name}.")
        if part.kind == "section" and len(others) > 1:
            text = N_("{others} meet at {centre}, so taking moments there gives {name}.")
    elif len(others) == 1 or not plane:
        text = N_("A sum of forces at right angles to {others} gives {name}.")
    elif along_axis:
        text = N_("{others} are parallel, so a sum of forces along {axis} gives {name}.")
    elif part.is_particle:
        text = N_("{others} are collinear, so a sum of forces across them gives {name}.")
    else:
        text = N_("{others} are parallel, so a sum of forces across them gives {name}.")
    sentence = tr(text, name=name, others=listed(_spoken(others)), axis=axis, centre=centre)
    yield sentence if sentence.startswith(tuple(others)) else _opening(sentence)
    for force in part.forces if equation.kind == "M" and plane else ():
        joint = resolved_at(part.geometry, equation, force)
        if joint != force.at and force.quantity and equation.coefficient(force.quantity):
            text = N_("Slide {force} along its line to {joint}, and resolve it there.")
            yield tr(text, force=force.quantity, joint=joint)


def _location(equation: Sum) -> str:
    """Place a moment centre from a joint, the nearest that is level with it if there is one."""
    geometry = equation.part.geometry
    x, y = map(value_of, equation.pivot)
    slack = 1e-6 * geometry.extent
    joint, place = min(
        geometry.places.items(),
        key=lambda item: (abs(item[1][1] - y) > slack, abs(complex(*item[1]) - complex(x, y))),
    )
    right, up = ((offset > slack) - (offset < -slack) for offset in (x - place[0], y - place[1]))
    sizes = {}
    for axis, sign in enumerate((right, up)):
        size = geometry.number((equation.pivot[axis] - geometry.points[joint][axis]) * sign)
        unit = geometry.structure.units.length
        sizes["xy"[axis]] = f"{rounded(size)} {unit}" if isinstance(size, float) else size.evalf(4)
    return tr(_OFFSETS[right, up], joint=joint, **sizes) if right or up else joint


def _opening(text: str) -> str:
    """Give a capital to a title or a sentence that opens with a label, such as "joint A"."""
    return text[0].upper() + text[1:]
