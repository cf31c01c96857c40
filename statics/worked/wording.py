"""The sentences of a worked solution."""

from collections.abc import Collection, Iterator, Sequence

from sympy import S

from ...common.rounding import rounded
from ...common.translation import N_, listed, ngettext, tr
from ...common.units import GRAVITY
from ..free_bodies.equations import Equation, value_of
from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.sums import Chosen, Sum
from ..free_bodies.terms import resolved_at
from ..names import as_heading, split_name, worded
from ..notation import pin_numbers
from ..structure import DistributedLoad, PointLoad
from .inspection import gives_direction
from .routes.needed_equations import Draft
from .steps import Step, shown_in


def opening_notes(
    parts: FreeBodies, drafts: Sequence[Draft], steps: Sequence[Step]
) -> Iterator[str]:
    """Yield the conventions and observations that the steps rely on, and no others."""
    structure = parts.structure
    shown = shown_in(steps)
    links = [m.name for m in structure.members if m.name in shown and not m.cable]
    if structure.bodies and links:
        yield ngettext(
            "{links} is a two-force member: with a pin at each end and no load between, the force "
            "acts along the line of the pins.",
            "{links} are two-force members: with a pin at each end and no load between, the force "
            "acts along the line of the pins.",
            len(links),
            links=listed(links),
        )
    if ties := [
        member.name for member in structure.members if member.name in shown and member.cable
    ]:
        yield ngettext(
            "Cable {cables} can only pull, along its own line.",
            "Cables {cables} can only pull, each along its own line.",
            len(ties),
            cables=listed(ties),
        )
    two_force = N_(
        "Body {body} is loaded only at {a} and {b}, so it is a two-force member: its force acts "
        "along the line from {a} to {b}."
    )
    used = (s.part for d in drafts if d.finds for s, _ in d.chosen if gives_direction(s))
    for part in dict.fromkeys(used):
        a, b = sorted({force.at for force in part.forces})
        yield tr(two_force, body=part.bodies[0], a=a, b=b)
    if any(draft.mirrored or draft.halved for draft in drafts):
        yield tr(
            "The truss and its loads are symmetric about a vertical line, so forces that mirror "
            "each other are equal."
        )
    weights = {x.mass: x.size for x in structure.loads if isinstance(x, PointLoad) and x.mass}
    for mass, weight in weights.items():
        if mass.free_symbols:
            mass, weight = S.One, weight / mass
        yield tr(
            "With g = {g} m/s², {mass} kg weighs {weight}.",
            g=rounded(float(GRAVITY)),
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
    if any(split_name(name).body for name in shown):
        yield tr("A pin force is drawn in opposite senses on the two parts that it joins.")
    for joint, body in pin_numbers(shown):
        names = [name for name in shown if split_name(name)[::2] == (joint, body)]
        text = N_("{symbols}: the force of the pin at {joint} on {body}.")
        yield tr(text, symbols=", ".join(names), joint=joint, body=body)
    if links:
        yield tr("Each member force is drawn as a tension, so a negative result means compression.")
    if any(draft.rule for draft in drafts) and any(not draft.rule for draft in drafts):
        yield tr("Members that inspection shows to carry no force are left out of the equations.")
    if any(split_name(name).component for step in steps for name in step.finds):
        yield tr("A negative reaction or pin force acts against the arrow drawn for it.")


def title_and_explanation(
    draft: Draft, equations: Sequence[Equation], labels: Sequence[str], again: bool
) -> tuple[str, str]:
    """Say why these free bodies, named by `labels`, and why these equations."""
    part, found = draft.parts[-1], draft.finds
    if draft.rule:
        return tr("Joint {joint}, by inspection", joint=part.pins[0]), draft.rule
    if not draft.chosen:
        return tr("By symmetry"), ""
    if not found:
        why = ngettext(
            "This equation was not used above.",
            "These equations were not used above.",
            len(equations),
        )
        if helper := equations[0].interim:
            text = N_("First find {name}. The last equation then checks the working.")
            why = tr(text, name=helper[0])
        slides = (sentence for equation, _ in draft.chosen for sentence in _slides(equation))
        return tr("Check: {part}", part=_short_name(part)), " ".join([why, *slides])
    if draft.carried:
        return tr("Carrying {name} round the joints", name=draft.carried), tr(
            "No joint or section gives an unknown by itself. So keep {name} as a symbol, and find "
            "the forces at each joint in terms of it, until an equation is left that gives it.",
            name=draft.carried,
        )
    if along := [
        s.part for (s, _), e in zip(draft.chosen, equations, strict=False) if e.form == "along"
    ]:
        pair = next(names for _, names in draft.chosen if len(names) == 2)
        text = N_("The line of {body} gives the ratio of {unknowns}, so one equation gives both.")
        why = tr(text, body=along[0].bodies[0], unknowns=listed(pair))
        return as_heading(worded(draft.chosen[-1][0].part.phrase)), why
    if len(labels) > 1 and len(found) == 2:
        return tr("Two free bodies together"), tr(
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
    sentences, left = [_why_this_part(draft, again)], list(draft.unknowns)
    for (equation, solves), written in zip(draft.chosen, equations, strict=False):
        if len(solves) == 1 and not draft.pairs:
            sentences += _why_this_sum(equation, solves[0], left, written)
        sentences += _slides(equation)
        if part.kind != "section":
            left = [name for name in left if name not in solves]
    if any(len(solves) > 1 for _, solves in draft.chosen):
        sentences.append(
            tr("No equation has one of them alone, so the equations are solved together.")
        )
    if centres := [e.about for e in equations if e.kind == "M" and e.axis in ("x", "y", "z")]:
        text = N_(
            "Take moments about {centre}. The i, j and k components of each r × F go into the sums "
            "about x, y and z."
        )
        sentences.append(tr(text, centre=listed(list(dict.fromkeys(centres)))))
    if draft.halved:
        sentences.append(tr("By symmetry, {reactions} are equal.", reactions=listed(draft.halved)))
    text = " ".join(filter(None, sentences))
    if part.kind == "section":
        return tr("Section through {members}", members=listed(part.cut)), text
    title = as_heading(_short_name(part))
    return tr("{part}, again", part=title) if again else title, text


def _short_name(part: FreeBody) -> str:
    """The title of a frame that is cut free of its links does not list them."""
    return worded((part.phrase[0].removeprefix("freed "), *part.phrase[1:]))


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


def _why_this_part(draft: Draft, again: bool) -> str:
    part = draft.parts[0]
    if len(draft.pairs) == 2:
        return tr(
            "Two collinear pairs meet here with no load, so {one} carry equal forces, and so do "
            "{other}.",
            one=listed(draft.pairs[0]),
            other=listed(draft.pairs[1]),
        )
    if draft.pairs:
        text = N_("Only {pair} act here. They are collinear, so they carry equal forces.")
        return tr(text, pair=listed(draft.pairs[0]))
    if part.is_particle:
        return _why_this_joint(part, draft.unknowns, draft.chosen)
    if again:
        return ""
    if part.kind == "whole" and part.cut:
        text = N_("Cut {members}, and replace each other support by its reactions.")
    elif part.kind == "whole":
        text = N_("Replace each support by its reactions.")
    elif part.kind == "body":
        shared = [pin for pin in part.pins if _joins_another_body(part, pin)]
        return tr("The pin is left in it at {pins}.", pins=listed(shared)) if shared else ""
    elif any(support.joint in part.pins for support in part.geometry.structure.supports):
        text = N_("Cut {members}, and keep {part}.")
    else:
        text = N_("Cut {members}, and keep {part}, which needs no reactions.")
    return tr(text, part=worded(part.phrase), members=listed(part.cut))


def _why_this_joint(part: FreeBody, unknowns: Sequence[str], chosen: Sequence[Chosen]) -> str:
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


def _why_this_sum(
    equation: Sum, name: str, unknowns: Sequence[str], written: Equation
) -> Iterator[str]:
    part, others = equation.part, [other for other in unknowns if other != name]
    along_axis, plane = len(equation.axis) < 2, len(part.geometry.origin) == 2
    if not others or (part.kind != "section" and equation.kind == "F" and along_axis):
        return
    axis = equation.axis if along_axis else equation.axis[1:]
    if equation.kind == "M" and not plane:
        if along_axis:
            return  # they are the components of one sum, which the vectors above it give
        text = N_("Only {name} has an unknown moment about the axis {axis}.")
    elif equation.kind == "M":
        text = N_("Taking moments about {centre} leaves out {others}, and gives {name}.")
        if written.crossing or (part.kind == "section" and len(others) > 1):
            text = N_("The lines of {others} meet at {centre}, so moments there give {name}.")
    elif len(others) == 1 or not plane:
        text = N_("A sum of forces at right angles to {others} gives {name}.")
    elif along_axis:
        text = N_("{others} are parallel, so a sum of forces along {axis} gives {name}.")
    elif part.is_particle:
        text = N_("{others} are collinear, so a sum of forces across them gives {name}.")
    else:
        text = N_("{others} are parallel, so a sum of forces across them gives {name}.")
    if written.crossing:
        others = list(dict.fromkeys([*written.crossing, *others]))
    sentence = tr(text, name=name, others=listed(_spoken(others)), axis=axis, centre=written.about)
    yield sentence if sentence.startswith(tuple(others)) else as_heading(sentence)


def _slides(equation: Sum) -> Iterator[str]:
    part = equation.part
    for force in part.forces if len(equation.pivot) == 2 else ():
        joint = resolved_at(part.geometry, equation, force)
        if joint != force.at and force.quantity and equation.coefficient(force.quantity):
            text = N_("Slide {force} along its line to {joint}, and resolve it there.")
            yield tr(text, force=force.quantity, joint=joint)
