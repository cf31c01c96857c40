"""Why a structure is stable or not, and determinate or not, in a textbook's terms."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Literal

from ..common.translation import N_, listed, ngettext, tr
from .exact.elimination import Coefficients, eliminate
from .solution import Solution, Status
from .solver import assemble, solve
from .structure import Structure

TrussForm = Literal["simple", "compound", "complex"]
Neighbours = dict[str, set[str]]

MAX_COMPOUND_JOINTS = 200  # the search for rigid parts grows with the cube


def truss_form(structure: Structure) -> TrussForm | None:
    """Return None where a truss is not simple, and is in space or too large to search."""
    neighbours: Neighbours = {joint: set() for joint in structure.joints}
    bars = [(member.start, member.end) for member in structure.members]
    size = structure.dimension
    # The ground between two pins serves as one more bar.
    pins = [support.joint for support in structure.supports if len(support.restrains) == size]
    bars += [*pairwise(pins), *zip(pins, pins[2:], strict=False)]
    bars += zip(pins, pins[3:], strict=False) if size == 3 else []
    for a, b in bars:
        neighbours[a].add(b)
        neighbours[b].add(a)
    if _is_simple(neighbours, size):
        return "simple"
    if size == 3 or len(neighbours) > MAX_COMPOUND_JOINTS:
        return None
    parts = _rigid_parts(neighbours)
    # Parts that the supports alone hold together make a compound truss too, if they are trusses.
    if len(parts) == 1 or _is_held_by_supports(structure, parts):
        return "compound"
    return "complex"


def _is_simple(neighbours: Neighbours, size: int) -> bool:
    """Take off, again and again, a joint that hangs on just `size` bars."""
    left = {joint: set(others) for joint, others in neighbours.items()}
    loose = [joint for joint in left if len(left[joint]) == size]
    while loose and len(left) > size:
        joint = loose.pop()
        if len(left.get(joint, ())) == size:
            for other in left.pop(joint):
                left[other].remove(joint)
                loose.append(other)
    return all(len(others) == len(left) - 1 for others in left.values()) and len(left) <= size


def _is_held_by_supports(structure: Structure, parts: list[set[str]]) -> bool:
    """Tell whether there are more than three reactions, holding parts that are not lone bars."""
    spare = 2 * len(structure.joints) - 3 - len(structure.members)
    return spare > 0 and sum(len(part) > 2 for part in parts) > spare


def _rigid_parts(neighbours: Neighbours) -> list[set[str]]:
    parts = [{a, b} for a in neighbours for b in sorted(neighbours[a]) if a < b]
    while group := next(_joinable(parts, neighbours), None):
        whole = set().union(*group)
        parts = [whole, *(part for part in parts if not part <= whole)]
    return parts


def _joinable(parts: list[set[str]], neighbours: Neighbours) -> Iterator[tuple[set[str], ...]]:
    """Yield three parts that are hinged in a triangle, or two that three bars join."""
    for a in parts:
        touching = [part for part in parts if part is not a and part & a]
        for b, c in combinations(touching, 2):
            if (b & c) - a:
                yield a, b, c
    for a, b in combinations([part for part in parts if len(part) > 2], 2):
        if not a & b and sum(len(neighbours[joint] & b) for joint in a) >= 3:
            yield a, b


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
        sentences.append(tr(_FORMS[form]))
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


def _count(structure: Structure, solution: Solution, reactions: int, is_truss: bool) -> str:
    equations, unknowns, size = solution.equations, solution.unknowns, structure.dimension
    if is_truss:
        return tr(
            "{unknowns}, and {equations}; the equations have rank {rank}.",
            unknowns=f"m + r = {len(structure.members)} + {reactions} = {unknowns}",
            equations=f"{size}j = {size} × {len(structure.joints)} = {equations}",
            rank=solution.rank,
        )
    text = N_(
        "The bodies and pins give {equations} equations in {unknowns} unknowns, of rank {rank}."
    )
    return tr(text, equations=equations, unknowns=unknowns, rank=solution.rank)


def _verdict(solution: Solution) -> str:
    if solution.status == "determinate":
        return tr("The structure is stable and statically determinate.")
    if solution.status == "indeterminate":
        text = N_("The structure is stable and statically indeterminate to degree {degree}.")
        return tr(text, degree=solution.redundancy)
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


def _motion(solution: Solution, moving: tuple[str, ...]) -> list[str]:
    count, joints = len(moving), listed(moving)
    return [
        ngettext("Joint {joints} can move.", "Joints {joints} can move.", count, joints=joints)
        if moving
        else tr("A body can spin with every joint staying in place."),
        tr("These particular loads do not set it moving.")
        if solution.holds_loads
        else tr("It cannot hold these loads, so there are no forces to find."),
    ]


def _redundancy(solution: Solution, internal: int) -> list[str]:
    external = solution.redundancy - internal
    text = N_("Redundancy: {internal} internal and {external} external.")
    text = text if internal else N_("Redundancy: {external} external.")
    text = text if external else N_("Redundancy: {internal} internal.")
    rest = tr(
        "Statics fixes only some of the forces; the rest depend on the stiffness of the parts."
    )
    return [tr(text, internal=internal, external=external), *[rest] * solution.holds_loads]
