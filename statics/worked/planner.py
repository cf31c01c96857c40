"""A worked solution for any structure, planned from its equilibrium equations alone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ...common.errors import InputError, suggest
from ...common.translation import N_, listed, tr
from ..free_bodies.free_body import FreeBodies
from ..free_bodies.sums import Sum
from ..names import split_name
from ..notation import Notation, notation, pin_numbers
from ..quantities import main_quantities, resolve_names
from ..solution import Solution
from ..solver import sample_value, solve
from ..structure import Structure
from .checks import closing_check
from .inspection import zero_force_members
from .routes.fewest_equations import fewest_equations
from .routes.needed_equations import Draft, drafts_for
from .routes.strategies import bent_cut, joint_by_joint, one_cut, shortest_route
from .steps import Method, Step, Working, shown_in
from .symmetry import mirror_images, with_equal_reactions, with_mirroring
from .wording import opening_notes
from .writing import hidden_quantities, passed_on, passing_step, resolving_steps, write_steps

AGREEMENT = 1e-7  # between the steps and the exact solution, relative to the largest force


def work(
    structure: Structure,
    find: Iterable[str] = (),
    method: Method | None = None,
    solution: Solution | None = None,
    check: bool = False,
) -> Working:
    """Find the quantities named in `find`, or else all, as a lecturer would.

    `method` applies to trusses; with none, a whole truss goes by joints and a few forces by the
    shortest route. Pass the structure's `solution` to save solving it again. What cannot be found
    is said in the notes. A full solution ends with a check, and with `check` any frame's does.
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
    twins = mirror_images(parts, solution)
    passed = passed_on(parts, targets, solution.quantities)
    drafts = _plan(parts, targets, passed, solution, method, complete, twins)
    drafts = [with_equal_reactions(draft, twins) for draft in drafts] if twins else drafts
    if complete or (check and structure.bodies):
        drafts += closing_check(parts, drafts, solution, targets, may_find=not complete)
    values: dict[str, float] = {}
    steps = write_steps(drafts, values)
    end = sum(bool(step.results) for step in steps)
    steps[end:end] = [*passing_step(passed, values), *resolving_steps(parts, hidden, values)]
    if not _agree(values, solution):
        return Working((tr(_TOO_DELICATE),), (), asked)
    notes = list(opening_notes(parts, drafts, steps))
    if unfixed := [name for name in asked if name not in wanted]:
        notes.append(tr("Statics alone does not fix {names}.", names=listed(unfixed)))
    if unreached := [name for name in wanted if name not in values]:
        text = N_("No free body gives {names}; only all the equations at once do.")
        notes.append(tr(text, names=listed(unreached)))
    return Working(tuple(notes), _with_symbols(steps, solution), asked, _symbols(structure, steps))


def zero_force_working(structure: Structure) -> Working:
    """Find the members that inspection shows to carry no force, each with its rule."""
    idle = zero_force_members(FreeBodies(structure))
    names = tuple(name for found in idle for name in found.members)
    steps = write_steps(drafts_for(idle, [], names), {})
    return Working((), tuple(steps), names, _symbols(structure, steps))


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
    asked: Sequence[str],
    passed: Mapping[str, Sum],
    solution: Solution,
    method: Method | None,
    complete: bool,
    twins: Mapping[str, str],
) -> list[Draft]:
    idle, fixed = zero_force_members(parts), solution.quantities
    zero = [name for found in idle for name in found.members]
    if parts.structure.bodies:
        sources = [name for each in passed.values() for name in each.among(each.part.columns)]
        targets = [name for name in dict.fromkeys([*asked, *sources]) if name not in passed]
        bodies = parts.dismembered(asked)
        route = fewest_equations(parts, bodies, zero, targets) or shortest_route(
            parts, bodies, zero, targets, fixed, None
        )
        return drafts_for(idle, route, targets)
    if complete and method != "sections":
        route = joint_by_joint(parts, zero, asked, fixed, method, twins)
        return drafts_for(idle, with_mirroring(parts, route, zero, twins), asked)
    cut = one_cut(parts, asked) if asked and method != "joints" else []
    if cut and method == "sections":
        return drafts_for([], cut, asked)
    plans = [drafts_for(idle, shortest_route(parts, [], zero, asked, fixed, method), asked)]
    if cut:
        plans.append(drafts_for([], cut, asked))
    elif method != "joints" and (bent := len(asked) < 5 and bent_cut(parts, asked)):
        plans.insert(0, drafts_for([], bent, asked))
    return min(plans, key=len)


def _symbols(structure: Structure, steps: Sequence[Step]) -> dict[str, Notation]:
    shown = shown_in(steps)
    numbers, unknowns = pin_numbers(shown), [unknown.name for unknown in structure.unknowns]
    cables = structure.cable_names
    hidden = (f.quantity for step in steps for body in step.free_bodies for f in body.forces)
    return {
        name: notation(name, unknowns, cables, numbers.get(split_name(name)[::2], 0))
        for name in dict.fromkeys([*shown, *filter(None, hidden)])
    }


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
