"""Why a structure is stable or not, and determinate or not, in a textbook's terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..common.translation import N_, ngettext, tr
from .exact.elimination import Coefficients, eliminate
from .solution import Solution, Status
from .solver import assemble, solve
from .stability.constraints import Constraints, anchors, null_space
from .stability.mechanisms import Mechanism, find_mechanisms, is_critical
from .stability.redundants import Redundant, find_redundants
from .stability.truss_forms import TrussForm, truss_form
from .stability.wording import mechanism_sentences, moving_sentence, redundant_sentence
from .structure import Structure

MOST_EQUATIONS = 200  # to search for causes among; a larger structure is not drawn with letters
_MOST_REDUNDANTS = 6  # to name

_FORMS = {
    "simple": N_("It is a simple truss: it can be built up one joint at a time."),
    "compound": N_("It is a compound truss: it is made of simple trusses joined together."),
    "complex": N_("It is a complex truss: it is neither simple nor made of simple trusses."),
}


@dataclass(frozen=True)
class Classification:
    status: Status
    members: int
    reactions: int
    joints: int
    internal: int  # redundancy that is left with every support taken away
    external: int
    moving_joints: tuple[str, ...]
    form: TrussForm | None  # of a determinate truss
    sentences: tuple[str, ...]  # all of this, for a reader
    mechanisms: tuple[Mechanism, ...] = ()  # those that the sentences name
    redundants: tuple[Redundant, ...] = ()


class _TrussCount(NamedTuple):
    members: int
    reactions: int
    joints: int


def classify(
    structure: Structure, solution: Solution | None = None, *, any_loads: bool = False
) -> Classification:
    """Explain the status of `structure`. Pass its solution to save solving it again.

    A hand tool, whose loads balance with no support, is said to be in equilibrium. With
    `any_loads` it is explained as any other structure that is free to move.
    """
    solution = solution or solve(structure)
    internal = _internal_redundancy(structure) if solution.redundancy else 0
    moving = _moving_joints(structure) if solution.mechanisms else ()
    counts, is_truss = _counts(structure), not structure.bodies and not structure.unknowns
    form = truss_form(structure) if is_truss and solution.status == "determinate" else None
    if any(cable.tension is None for cable in structure.cables):
        # Such a cable is one more unknown, and may do the work of a member.
        is_truss, form = False, form if form == "simple" else None
    mechanisms, redundants = _causes(structure, solution)
    if solution.self_balanced and not any_loads:
        mechanisms = []
        sentences = [tr("It needs no supports: its loads balance, so it is in equilibrium.")]
    else:
        sentences = [_count(structure, solution, counts if is_truss else None)]
        sentences.append(_verdict(solution, any_loads or not structure.loads))
        if solution.mechanisms:
            sentences += _motion(structure, mechanisms, moving)
        elif form and structure.dimension == 2 and counts.reactions == 3:
            sentences.append(tr("Its three reactions are neither parallel nor concurrent."))
    if solution.redundancy:
        sentences += _redundancy(structure, solution, redundants, internal)
    if structure.loads:
        sentences += _under_these_loads(solution, any_loads)
    if form:
        sentences.append(tr(_FORMS[form]))
    return Classification(
        solution.status,
        *counts,
        internal=internal,
        external=solution.redundancy - internal,
        moving_joints=moving,
        form=form,
        sentences=tuple(sentences),
        mechanisms=tuple(mechanisms),
        redundants=tuple(redundants),
    )


def _counts(structure: Structure) -> _TrussCount:
    """Count as a textbook does, leaving out a pin in the ground that only holds a cable."""
    ends = {joint for member in structure.members for joint in (member.start, member.end)}
    apart = anchors(structure) - ends
    supports = [support for support in structure.supports if support.joint not in apart]
    reactions = sum(len(s.restrains) if s.direction is None else 1 for s in supports)
    return _TrussCount(len(structure.members), reactions, len(structure.joints) - len(apart))


def _causes(structure: Structure, solution: Solution) -> tuple[list[Mechanism], list[Redundant]]:
    if solution.status == "determinate" or solution.equations > MOST_EQUATIONS:
        return [], []
    system = Constraints(structure)
    if null_space(system.matrix.T).shape[1] != solution.mechanisms:
        return [], []  # it is so near to another case that floats cannot tell them apart
    mechanisms = find_mechanisms(system) if solution.mechanisms else []
    # Where constraints are badly placed, each of them is as much to spare as it is wanting.
    spare = not solution.mechanisms or solution.self_balanced or mechanisms[0].cause == "panel"
    return mechanisms, find_redundants(system) if spare else []


def _internal_redundancy(structure: Structure) -> int:
    system = assemble(structure)
    inner = {i for i, unknown in enumerate(system.unknowns) if unknown.kind in ("member", "pin")}
    rows = [{c: value for c, value in row.items() if c in inner} for row in system.rows]
    return len(inner) - eliminate(rows, system.time_limit).rank


def _moving_joints(structure: Structure) -> tuple[str, ...]:
    """By virtual work, the transposed equations are the conditions on a small movement."""
    system = assemble(structure)
    conditions: dict[int, Coefficients] = {}
    for movement, row in enumerate(system.rows):
        for column, value in row.items():
            if column >= 0:
                conditions.setdefault(column, {})[movement] = value
    solved = eliminate(list(conditions.values()), system.time_limit).solved
    size = structure.dimension
    return tuple(
        joint
        for index, joint in enumerate(structure.joints)
        if any(solved.get(size * index + axis) != {} for axis in range(size))
    )


def _count(structure: Structure, solution: Solution, truss: _TrussCount | None) -> str:
    size = structure.dimension
    if truss:
        members, reactions, joints = truss
        return tr(
            "There are {unknowns} unknowns and {equations} equations.",
            unknowns=f"m + r = {members} + {reactions} = {members + reactions}",
            equations=f"{size}j = {size} × {joints} = {size * joints}",
        )
    # A textbook leaves each pin in one of its bodies, and each anchor in the ground.
    slotted = {(slot.pin, slot.on) for slot in structure.slots}
    pins = {j for body in structure.bodies for j in body.joints if (j, body.name) not in slotted}
    inside = size * len(pins | anchors(structure))
    return tr(
        "Taken apart, it has {unknowns} unknowns and {equations} equations.",
        unknowns=solution.unknowns - inside,
        equations=solution.equations - inside,
    )


def _verdict(solution: Solution, any_loads: bool) -> str:
    if solution.status == "determinate":
        return tr("The structure is stable and statically determinate.")
    if solution.status == "indeterminate":
        text = N_("The structure is stable and statically indeterminate to degree {degree}.")
        return tr(text, degree=solution.redundancy)
    if solution.holds_loads and not solution.redundancy and not any_loads:
        return tr(
            "The structure is partly constrained: it is in equilibrium under these loads, but "
            "others would show it to be unstable."
        )
    if solution.unknowns < solution.equations:
        return ngettext(
            "The structure is unstable: it has too few constraints, and can move in one way.",
            "The structure is unstable: it has too few constraints, and can move in {count} "
            "independent ways.",
            solution.mechanisms,
        )
    return ngettext(
        "The structure is unstable although the count is met: its constraints are badly placed, "
        "and it can move in one way.",
        "The structure is unstable although the count is met: its constraints are badly placed, "
        "and it can move in {count} independent ways.",
        solution.mechanisms,
    )


def _motion(
    structure: Structure, mechanisms: Sequence[Mechanism], moving: Sequence[str]
) -> Iterator[str]:
    for mechanism in mechanisms:
        yield from mechanism_sentences(structure, mechanism)
    if not mechanisms:
        yield moving_sentence(moving)
    elif mechanisms[0].cause in ("folds", "other") and is_critical(structure):
        yield tr("This is a critical form: with other proportions it would be stable.")


def _redundancy(
    structure: Structure, solution: Solution, redundants: Sequence[Redundant], internal: int
) -> Iterator[str]:
    external, stable = solution.redundancy - internal, not solution.mechanisms
    if 0 < len(redundants) <= _MOST_REDUNDANTS:
        yield from dict.fromkeys(redundant_sentence(structure, each) for each in redundants)
        if stable:
            yield ngettext(
                "Without it the structure would be stable and determinate.",
                "Without them the structure would be stable and determinate.",
                len(redundants),
            )
    if stable:
        text = N_("Redundancy: {internal} internal and {external} external.")
        text = text if internal else N_("Redundancy: {external} external.")
        text = text if external else N_("Redundancy: {internal} internal.")
        yield tr(text, internal=internal, external=external)


def _under_these_loads(solution: Solution, any_loads: bool) -> Iterator[str]:
    if any_loads:
        if solution.mechanisms and solution.holds_loads:
            yield tr("These particular loads do not set it moving, but others would.")
    elif not solution.holds_loads:
        yield tr("It cannot hold these loads, so there are no forces to find.")
    elif solution.redundancy:
        if solution.mechanisms and not solution.self_balanced:
            yield tr("These particular loads do not set it moving, but others would.")
        yield tr(
            "Statics fixes only some of the forces; the rest depend on the stiffness of the parts."
        )
    elif solution.mechanisms:
        yield tr("Under these loads statics fixes every force.")
