"""Turning a plan into steps, each result worked out from that step's own equations."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from ...common.translation import N_, tr
from ..free_bodies.equations import Equation, Factor, Term, calculate, systems, value_of
from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.sums import Sum, basic_sums
from ..free_bodies.terms import written_out
from ..names import split_name, worded
from .inspection import gives_direction
from .routes.needed_equations import Draft
from .steps import Diagram, Step, StepKind
from .wording import title_and_explanation


def write_steps(drafts: Iterable[Draft], values: dict[str, float]) -> list[Step]:
    """Write drafts out, and add their results to `values`."""
    steps: list[Step] = []
    seen: set[FreeBody] = set()
    spare: Iterator[str] | None = None
    for draft in drafts:
        spare = spare or _spare_names(draft.parts[0].geometry.points)
        steps.append(_step(draft, values, spare, seen.issuperset(draft.parts)))
        seen.update(draft.parts if draft.chosen else ())
    return steps


def _step(draft: Draft, values: dict[str, float], spare: Iterator[str], again: bool) -> Step:
    part, several = draft.parts[0], len(draft.parts) > 1
    diagrams = {each: diagram_of(each, several) for each in draft.parts if draft.chosen}
    equations, pivots = [], {}
    for chosen, solves in draft.chosen:
        about = chosen.about or (next(spare) if chosen.pivot else "")
        if about:
            pivots[about] = tuple(map(value_of, chosen.pivot))
        equation = written_out(chosen, solves, about, diagrams[chosen.part].name if several else "")
        equations.append(_in_its_form(equation, chosen, draft))
    if draft.is_check:
        equations = [replace(each, solves=(), interim=each.solves) for each in equations]
    if draft.carried:
        found = tuple(name for equation in equations for name in equation.solves)
        equations = [replace(each, solves=(), interim=each.solves) for each in equations]
        equations[-1] = replace(equations[-1], solves=(found[-1], *found[:-1]), interim=())
    for name, image in draft.mirrored:
        terms = Term(1, name, None), Term(-1, image, None)
        equations.append(Equation("F", "", "", terms, (name,), form="symmetry"))
    results = calculate(systems(equations), values)
    values |= results
    kind: StepKind = "zero_force" if draft.rule else part.kind
    subjects = [_subject(each) for each in draft.parts]
    if several and max(len(equation.solves) for equation in equations) <= 2 and not draft.carried:
        kind = "body" if part.geometry.structure.bodies else "section"
        subjects = [*filter(None, subjects)]
    elif several:
        kind = "simultaneous"
    names = [diagram.name for diagram in diagrams.values()]
    title, text = title_and_explanation(draft, equations, names, again)
    return Step(
        kind,
        ",".join(subjects),
        title,
        text,
        tuple(diagrams.values()),
        tuple(equations),
        results,
        pivots,
        draft.carried,
    )


def _in_its_form(equation: Equation, chosen: Sum, draft: Draft) -> Equation:
    if draft.pairs:
        return replace(equation, form="equal")
    if draft.halved and equation.axis == "y":
        first = next(term for term in equation.terms if term.quantity == draft.halved[0])
        rest = (term for term in equation.terms if term.quantity not in draft.halved)
        return replace(equation, terms=(replace(first, factors=(Factor("times", 2.0),)), *rest))
    two_arms = [len(term.factors) for term in equation.terms] == [1, 1]
    if gives_direction(chosen) and two_arms and not equation.solves:
        return equation if draft.is_check else replace(equation, form="along")
    return equation


def diagram_of(part: FreeBody, among_others: bool = False) -> Diagram:
    structure, pins = part.geometry.structure, set(part.pins)
    on_bodies = [j for body in structure.bodies if body.name in part.bodies for j in body.joints]
    inside = () if part.is_particle else structure.members
    joints = tuple(dict.fromkeys([*on_bodies, *part.pins]))
    members = tuple(m.name for m in inside if m.start in pins and m.end in pins)
    # Two sections may both keep the left part.
    phrase = ("section", *part.cut) if among_others and part.kind == "section" else part.phrase
    return Diagram(phrase, joints, members, part.bodies, part.forces)


def _subject(part: FreeBody) -> str:
    if part.kind == "whole":
        return ""
    return ",".join(part.bodies or (part.pins if part.is_particle else part.cut))


def _spare_names(taken: Collection[str]) -> Iterator[str]:
    names = (letter + (str(n) if n else "") for n in count() for letter in "OXYZ")
    return (name for name in names if name not in taken)


_OF_A_REACTION = (
    N_("Components of the reaction at {joint}"),
    N_("The reaction at {joint} acts in a known direction, which gives its components."),
)
_OF_A_SLOT = (
    N_("Components of the force in the slot at {joint}"),
    N_("The force in the slot at {joint} acts in a known direction, which gives its components."),
)


def hidden_quantities(parts: FreeBodies, wanted: Collection[str]) -> dict[str, Term | None]:
    """Return what no diagram shows, such as a roller's components, as shares of it; None for 0."""
    lines = {force.quantity: force.line for forces in parts.forces.values() for force in forces}
    hidden: dict[str, Term | None] = {name: None for name in wanted if name not in lines}
    for shown, shares in parts.shares.items() if hidden else ():
        for name in hidden.keys() & shares.keys():
            if shares[name]:
                axis = "xyz".find(split_name(name).component)
                factors = lines[shown].shares[axis] if axis >= 0 else ()
                hidden[name] = Term(1 if shares[name] > 0 else -1, shown, None, factors)
    return hidden


def resolving_steps(
    parts: FreeBodies, hidden: Mapping[str, Term | None], values: dict[str, float]
) -> list[Step]:
    """Return the steps that find the `hidden` quantities, and add their results to `values`."""
    steps = []
    by_joint: dict[tuple[str, str], list[Equation]] = {}
    for name, share in hidden.items():
        if share is None or share.quantity in values:
            joint, axis, body = split_name(name)
            other = (
                [Term(-share.sign, share.quantity, None, share.factors, force=0)] if share else []
            )
            terms = (Term(1, name, None), *other)
            equation = Equation("F", axis, "", terms, (name,), form="resolved")
            by_joint.setdefault((joint, body), []).append(equation)
    for (joint, body), equations in by_joint.items():
        title, text = (tr(words, joint=joint) for words in (_OF_A_SLOT if body else _OF_A_REACTION))
        pin = diagram_of(parts.joints[joint])
        names = {term.quantity for equation in equations for term in equation.terms}
        arrows = tuple(force for force in pin.forces if force.quantity in names)
        drawn = (replace(pin, forces=arrows) if arrows else pin,)
        size = parts.structure.dimension
        for some in (equations[:size], equations[size:]):  # a joint has only so many equations
            if results := calculate(systems(some), values):
                values |= results
                steps.append(Step("joint", joint, title, text, drawn, tuple(some), results, {}))
    return steps


def passed_on(parts: FreeBodies, wanted: Collection[str], fixed: Collection[str]) -> dict[str, Sum]:
    """Return the wanted pin forces that no diagram shows, each with the sum that gives it.

    Such a pin is drawn as part of its body, and passes on to it whatever else acts on the pin.
    """
    hosts = {pin: body.bodies[0] for body in parts.dismembered(wanted) for pin in body.pins}
    sums = {}
    for name in wanted:
        joint, axis, body = split_name(name)
        if body and hosts.get(joint) == body and axis in parts.structure.axes:
            equation = basic_sums(parts.joints[joint])["xyz".index(axis)]
            if all(other in fixed for other in equation.among(equation.part.columns)):
                sums[name] = equation
    return sums


def passing_step(sums: Mapping[str, Sum], values: dict[str, float]) -> list[Step]:
    """Return one step for all the forces that are `passed_on`, and add them to `values`."""
    equations = tuple(
        replace(written_out(each, (name,), body=worded(each.part.phrase)), form="passed")
        for name, each in sums.items()
        if each.among(each.part.unknowns(values)) == [name]
    )
    if not equations:
        return []
    results = calculate(systems(equations), values)
    values |= results
    bodies = ",".join(dict.fromkeys(split_name(name).body for name in results))
    text = tr(
        "A pin passes on to a body all else that acts on the pin. So its forces on two bodies are "
        "equal and opposite, and a link's force reaches the body unchanged."
    )
    title = tr("Forces that the pins pass on")
    pins = tuple(map(diagram_of, dict.fromkeys(each.part for each in sums.values())))
    return [Step("body", bodies, title, text, pins, equations, results, {})]
