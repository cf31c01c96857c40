"""Why a structure is stable or not, and determinate or not, in a textbook's terms."""

from dataclasses import dataclass

from ..common.translation import listed
from .equilibrium import assemble
from .exact.elimination import Row, eliminate
from .solution import Solution, Status
from .solver import solve
from .structure import Structure
from .truss_forms import TrussForm, truss_form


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


def classify(structure: Structure, solution: Solution | None = None) -> Classification:
    """Explain the status of `structure`. Pass its solution to save solving it again."""
    solution = solution or solve(structure)
    reactions = sum(len(s.restrains) if s.direction is None else 1 for s in structure.supports)
    internal = _internal_redundancy(structure) if solution.redundancy else 0
    moving = _moving_joints(structure) if solution.mechanisms else ()
    is_truss = solution.unknowns == len(structure.members) + reactions and not structure.bodies
    form = truss_form(structure) if is_truss and solution.status == "determinate" else None
    sentences = [_count(structure, solution, reactions, is_truss), _verdict(solution)]
    if solution.mechanisms:
        sentences += _motion(solution, moving)
    if solution.redundancy:
        sentences += _redundancy(solution, internal)
    if form:
        sentences.append(f"It is a {form} truss: {_FORMS[form]}.")
    return Classification(
        status=solution.status,
        members=len(structure.members),
        reactions=reactions,
        joints=len(structure.joints),
        internal=internal,
        external=solution.redundancy - internal,
        moving_joints=moving,
        form=form,
        sentences=tuple(sentences),
    )


_FORMS = {
    "simple": "it can be built up one joint at a time",
    "compound": "it is made of simple trusses joined together",
    "complex": "it is neither simple nor made of simple trusses",
}


def _internal_redundancy(structure: Structure) -> int:
    system = assemble(structure)
    kinds = ["member"] * len(system.spans) + [unknown.kind for unknown in system.unknowns]
    inner = {column for column, kind in enumerate(kinds) if kind in ("member", "pin")}
    rows = [{c: value for c, value in row.items() if c in inner} for row in system.rows]
    return len(inner) - eliminate(rows, system.time_limit).rank


def _moving_joints(structure: Structure) -> tuple[str, ...]:
    """By virtual work, the transposed equations are the conditions on a small movement."""
    system = assemble(structure)
    conditions: dict[int, Row] = {}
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


def _count(structure: Structure, solution: Solution, reactions: int, is_truss: bool) -> str:
    if is_truss:
        size = structure.dimension
        return (
            f"m + r = {len(structure.members)} + {reactions} = {solution.unknowns}, and "
            f"{size}j = {size} × {len(structure.joints)} = {solution.equations}; "
            f"the equations have rank {solution.rank}."
        )
    return (
        f"The bodies and pins give {solution.equations} equations in {solution.unknowns} "
        f"unknowns, of rank {solution.rank}."
    )


def _verdict(solution: Solution) -> str:
    if solution.status == "determinate":
        return "The structure is stable and statically determinate."
    if solution.status == "indeterminate":
        return (
            f"The structure is stable and statically indeterminate to degree {solution.redundancy}."
        )
    ways = "one way" if solution.mechanisms == 1 else f"{solution.mechanisms} independent ways"
    if solution.unknowns < solution.equations:
        return f"The structure is unstable: it has too few constraints, and can move in {ways}."
    return (
        "The structure is unstable although the count is met: its constraints are badly placed, "
        f"and it can move in {ways}."
    )


def _motion(solution: Solution, moving: tuple[str, ...]) -> list[str]:
    return [
        f"{'Joint' if len(moving) == 1 else 'Joints'} {listed(moving)} can move."
        if moving
        else "A body can spin with every joint staying in place.",
        "These particular loads do not set it moving."
        if solution.holds_loads
        else "It cannot hold these loads, so there are no forces to find.",
    ]


def _redundancy(solution: Solution, internal: int) -> list[str]:
    kinds = {"internal": internal, "external": solution.redundancy - internal}
    sentences = [f"Redundancy: {listed([f'{n} {kind}' for kind, n in kinds.items() if n])}."]
    if solution.holds_loads:
        sentences.append(
            "Statics fixes only some of the forces; the rest depend on the stiffness of the parts."
        )
    return sentences
