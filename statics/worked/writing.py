"""Turning a plan into steps, each result worked out from that step's own equations."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import count

from ...common.translation import N_, tr
from ..free_bodies.equations import Equation, Term, calculate, systems, value_of
from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.terms import written_out
from ..names import split_name, worded
from .needed_equations import Draft
from .steps import Diagram, Step, StepKind
from .wording import title_and_explanation


def write_step(draft: Draft, values: dict[str, float]) -> Step:
    """Write a draft out, and add its results to `values`."""
    part, several = draft.parts[0], len(draft.parts) > 1
    spare = _spare_names(part.geometry.points)
    equations, pivots = [], {}
    for chosen, solves in draft.chosen:
        about = chosen.about or (next(spare) if chosen.pivot else "")
        if about:
            pivots[about] = tuple(map(value_of, chosen.pivot))
        body = worded(chosen.part.phrase) if several else ""
        equations.append(written_out(chosen, solves, about, body))
    results = calculate(systems(equations), values)
    values |= results
    kind: StepKind = "zero_force" if draft.rule else part.kind
    subjects = [_subject(each) for each in draft.parts]
    if several and len(results) == 2:
        kind, subjects = (
            "body" if part.geometry.structure.bodies else "section",
            [*filter(None, subjects)],
        )
    elif several:
        kind = "simultaneous"
    title, text = title_and_explanation(draft, [e.about for e in equations], list(results))
    diagrams = tuple(map(diagram_of, draft.parts))
    return Step(kind, ",".join(subjects), title, text, diagrams, tuple(equations), results, pivots)


def diagram_of(part: FreeBody) -> Diagram:
    structure, pins = part.geometry.structure, set(part.pins)
    on_bodies = [j for body in structure.bodies if body.name in part.bodies for j in body.joints]
    inside = () if part.is_particle else structure.members
    joints = tuple(dict.fromkeys([*on_bodies, *part.pins]))
    members = tuple(m.name for m in inside if m.start in pins and m.end in pins)
    return Diagram(part.phrase, joints, members, part.bodies, part.forces)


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
            other = [Term(-share.sign, share.quantity, None, share.factors)] if share else []
            terms = (Term(1, name, None), *other)
            equation = Equation("F", axis, "", terms, (name,), balance=False)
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
