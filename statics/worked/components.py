"""Quantities that no free body shows, such as the x and y components of a roller's reaction."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ...common.translation import N_, tr
from ..free_bodies.equations import Equation, Term, calculate, systems
from ..free_bodies.free_body import FreeBodies
from ..names import split_name
from .steps import Step
from .writing import diagram_of

_OF_A_REACTION = (
    N_("Components of the reaction at {joint}"),
    N_("The reaction at {joint} acts in a known direction, which gives its components."),
)
_OF_A_SLOT = (
    N_("Components of the force in the slot at {joint}"),
    N_("The force in the slot at {joint} acts in a known direction, which gives its components."),
)


def hidden_quantities(parts: FreeBodies, wanted: Collection[str]) -> dict[str, Term | None]:
    """Return each such quantity as a share of one that is shown, or as None if it is always 0."""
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
        arrows = tuple(arrow for arrow in pin.arrows if arrow.quantity in names)
        drawn = (replace(pin, arrows=arrows, loads=()) if arrows else pin,)
        size = parts.structure.dimension
        for some in (equations[:size], equations[size:]):  # a joint has only so many equations
            if results := calculate(systems(some), values):
                values |= results
                steps.append(Step("joint", joint, title, text, drawn, tuple(some), results, {}))
    return steps
