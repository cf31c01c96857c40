"""Quantities that no free body shows, such as the x and y components of a roller's reaction."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ..forces import unknown_forces
from ..free_bodies.geometry import value_of
from ..free_bodies.pieces import Pieces
from ..names import split_name
from .steps import Equation, Factor, Step, Term
from .writing import solve_for


def hidden_quantities(pieces: Pieces, wanted: Collection[str]) -> dict[str, Term | None]:
    """Return each such quantity as a share of one that is shown, or as None if it is always 0."""
    shown = {f.quantity: f.heading for forces in pieces.forces.values() for f in forces}
    shares: dict[str, Term | None] = {name: None for name in wanted if name not in shown}
    for unknown in unknown_forces(pieces.structure) if shares else ():
        for name in shares.keys() & unknown.quantities.keys():
            whole = next(other for other in unknown.quantities if other in shown)
            if sign := value_of(unknown.quantities[name] / unknown.quantities[whole]):
                axis = "xyz".find(split_name(name).component)
                factors: tuple[Factor, ...] = shown[whole].shares[axis] if axis >= 0 else ()
                shares[name] = Term(1 if sign > 0 else -1, whole, None, factors)
    return shares


def resolving_steps(
    pieces: Pieces, hidden: Mapping[str, Term | None], values: dict[str, float]
) -> list[Step]:
    steps = []
    by_joint: dict[tuple[str, str], list[Equation]] = {}
    for name, share in hidden.items():
        if share is None or share.quantity in values:
            joint, axis, body = split_name(name)
            other = [Term(-share.sign, share.quantity, None, share.factors)] if share else []
            equation = Equation(
                "F", axis, "", (Term(1, name, None), *other), (name,), balance=False
            )
            by_joint.setdefault((joint, body), []).append(equation)
    for (joint, body), equations in by_joint.items():
        force = f"force in the slot at {joint}" if body else f"reaction at {joint}"
        text = f"The {force} acts in a known direction, which gives its components."
        pin, names = (
            pieces.joints[joint].free_body(),
            {t.quantity for e in equations for t in e.terms},
        )
        arrows = tuple(arrow for arrow in pin.arrows if arrow.quantity in names)
        drawn = (replace(pin, arrows=arrows, loads=()) if arrows else pin,)
        size = pieces.structure.dimension
        for some in (equations[:size], equations[size:]):  # a joint has only so many equations
            results = {n: v for e in some for n, v in solve_for([e], e.solves, values).items()}
            values |= results
            if results:
                title = f"Components of the {force}"
                steps.append(Step("joint", joint, title, text, drawn, tuple(some), results, {}))
    return steps
