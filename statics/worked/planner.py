"""A worked solution for any structure, planned from its equilibrium equations alone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ...common.errors import InputError, suggest
from ...common.translation import N_, listed, tr
from ..free_bodies.free_body import FreeBodies
from ..quantities import main_quantities, resolve_names
from ..solution import Solution
from ..solver import sample_value, solve
from ..structure import Structure
from .inspection import symmetry, zero_force_members
from .needed_equations import Draft, closing_check, drafts_for
from .steps import Method, Step, Working
from .strategies import joint_by_joint, one_cut, shortest_route
from .wording import opening_notes
from .writing import hidden_quantities, resolving_steps, write_step

AGREEMENT = 1e-7  # between the steps and the exact solution, relative to the largest force


def work(
    structure: Structure,
    find: Iterable[str] = (),
    method: Method | None = None,
    solution: Solution | None = None,
) -> Working:
    """Find the quantities named in `find`, or else all, as a lecturer would.

    `method` applies to trusses; with none, a whole truss goes by joints and a few forces by the
    shortest route. Pass the structure's `solution` to save solving it again. What cannot be found
    is said in the notes.
    """
    if method not in (None, "joints", "sections"):
        raise InputError(
            f"there is no method {method!r}. {suggest(method, ('joints', 'sections'))}"
        )
    solution = solution or solve(structure)
    find = tuple(find)
    asked = (
        resolve_names(structure, find, structure.source)
        if find
        else _everything(structure, solution)
    )
    if not solution.holds_loads:
        return Working(
            (tr("The structure cannot hold these loads, so it has no forces."),), (), asked
        )
    wanted = [name for name in asked if name in solution.quantities]
    parts = FreeBodies(structure)
    hidden = hidden_quantities(parts, wanted)
    targets = [name for name in wanted if name not in hidden]
    targets += [share.quantity for share in hidden.values() if share and share.quantity]
    members = {m.name for m in structure.members if m.name in solution.quantities}
    complete = not find or (not structure.bodies and members.issubset(targets))
    drafts = _plan(parts, targets, solution, method, complete)
    values: dict[str, float] = {}
    steps = [write_step(draft, values) for draft in drafts]
    steps += resolving_steps(parts, hidden, values)
    if complete:
        steps += [write_step(draft, values) for draft in closing_check(parts, drafts, values)]
    if not _agree(values, solution):
        return Working((tr(_TOO_DELICATE),), (), asked)
    notes = list(opening_notes(parts, steps))
    exact = {name: sample_value(solution.quantities[name]) for name in members}
    notes += filter(None, [symmetry(parts.geometry, exact)])
    if unfixed := [name for name in asked if name not in wanted]:
        notes.append(tr("Statics alone does not fix {names}.", names=listed(unfixed)))
    if unreached := [name for name in wanted if name not in values]:
        text = N_("No free body gives {names}; only all the equations at once do.")
        notes.append(tr(text, names=listed(unreached)))
    return Working(tuple(notes), _with_symbols(steps, solution), asked)


def zero_force_working(structure: Structure) -> Working:
    """Find the members that inspection shows to carry no force, each with its rule."""
    idle = zero_force_members(FreeBodies(structure))
    names = tuple(name for found in idle for name in found.members)
    values: dict[str, float] = {}
    return Working((), tuple(write_step(d, values) for d in drafts_for(idle, [], names)), names)


_TOO_DELICATE = N_(
    "This structure is so near to a critical form that working in rounded numbers would go wrong, "
    "so only the exact answers are given."
)


def _everything(structure: Structure, solution: Solution) -> tuple[str, ...]:
    names = main_quantities(structure, solution)
    inclined = [name[:-1] for name in names if name.endswith(".r")]
    return names + tuple(joint + axis for joint in inclined for axis in structure.axes)


def _plan(
    parts: FreeBodies,
    targets: Sequence[str],
    solution: Solution,
    method: Method | None,
    complete: bool,
) -> list[Draft]:
    is_truss = not parts.structure.bodies
    if not is_truss:
        method = None
    idle = zero_force_members(parts)
    zero = [name for found in idle for name in found.members]
    if is_truss and complete and method != "sections":
        return drafts_for(
            idle, joint_by_joint(parts, zero, targets, solution.quantities, method), targets
        )
    cut = one_cut(parts, targets) if is_truss and targets and method != "joints" else []
    if cut and method == "sections":
        return drafts_for([], cut, targets)
    route = shortest_route(parts, zero, targets, solution.quantities, method)
    plans = [drafts_for(idle, route, targets), *([drafts_for([], cut, targets)] if cut else [])]
    return min(plans, key=len)


def _agree(values: Mapping[str, float], solution: Solution) -> bool:
    """Hold the steps to the exact solution, since they tell zero from small only in floats."""
    if not values.keys() <= solution.quantities.keys():
        return False
    sizes = {name: sample_value(solution.quantities[name]) for name in values}
    slack = AGREEMENT * max(map(abs, sizes.values()), default=0)
    return all(abs(values[name] - size) <= slack for name, size in sizes.items())


def _with_symbols(steps: Sequence[Step], solution: Solution) -> tuple[Step, ...]:
    """Write a result that holds symbols in the solver's simplest form, which it agrees with."""
    symbolic = {name: q.exact for name, q in solution.quantities.items() if q.value is None}
    if not symbolic:
        return tuple(steps)
    return tuple(
        replace(step, results={name: symbolic.get(name, v) for name, v in step.results.items()})
        for step in steps
    )
