"""The closing check: equations that the working left unused, and that its results must satisfy."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import permutations

from ..free_bodies.equations import calculate, systems, unloaded
from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.geometry import TINY
from ..free_bodies.sums import Sum, basic_sums, moments_about
from ..free_bodies.terms import written_out
from ..solution import Solution
from ..solver import sample_value
from .routes.needed_equations import Draft

_MOST_BODIES = 6  # each one left out of the frame makes another free body to try


def closing_check(
    parts: FreeBodies,
    drafts: Sequence[Draft],
    solution: Solution,
    wanted: Collection[str],
    may_find: bool,
) -> list[Draft]:
    """Take a free body whose forces are all known, or else in a frame one more equation.

    Where even that is lacking, the check `may_find` one more force for itself.
    """
    fixed = solution.quantities
    values = {n: sample_value(fixed[n]) for draft in drafts for n in draft.finds if n in fixed}
    used: dict[FreeBody, list[Sum]] = {}
    for draft in drafts:
        for equation, _ in draft.chosen:
            used.setdefault(equation.part, []).append(equation)
    bodies = [] if parts.is_one_body else parts.dismembered(wanted)
    hosted = {pin for body in parts.dismembered(wanted) for pin in body.pins}
    solved = [
        j for j, part in parts.joints.items() if j not in hosted and not part.unknowns(values)
    ]
    candidates = [*bodies, *(parts.joints[joint] for joint in solved), *used, parts.whole]
    if not parts.structure.bodies and 1 < len(solved) < len(parts.joints):
        candidates.append(parts.isolate("section", ("solved",), solved))
    for part in sorted(candidates, key=lambda part: part in used):
        earlier = used.get(part, [])
        if part.unknowns(values) or len(earlier) >= len(sums := basic_sums(part)):
            continue
        spare = [(each, ()) for each in sums if _tests(each, earlier, values)]
        if spare:
            return [Draft((part,), spare[:3], (), is_check=True)]
    if not parts.structure.bodies:
        return []
    slips = _slips(drafts)
    earlier = [equation for each in used.values() for equation in each]

    def merit(equation: Sum, first: Sum | None = None, name: str = "") -> tuple[int, bool, float]:
        """The more slips it would show up the better, and then the less there is to draw.

        The force `name` in it comes from the equation `first`.
        """
        shown = 0
        for errors in slips:
            if first:
                errors = errors | {name: -_residual(first, errors) / first.coefficient(name)}
            shown += abs(_residual(equation, errors)) > TINY
        return shown, equation.part in used, -equation.effort - (first.effort if first else 0)

    free = dict.fromkeys([*used, *bodies, parts.whole, *_groups(parts, bodies)])
    held = [(s, s.among(part.unknowns(values))) for part in free for s in _plain_sums(part)]
    options = [each for each, unknowns in held if not unknowns and _tests(each, earlier, values)]
    if best := max(options, key=merit, default=None):
        return [Draft((best.part,), [(best, ())], (), is_check=True)]
    single = [(each, unknowns[0]) for each, unknowns in held if len(unknowns) == 1 and may_find]
    pairs = [
        (last, first, name)
        for (first, name), (last, other) in permutations(single, 2)
        if name == other and name in fixed and _tests(last, [first], values)
    ]
    if not pairs:
        return []
    last, first, name = max(pairs, key=lambda pair: merit(*pair))
    bodies = list(dict.fromkeys((first.part, last.part)))
    return [Draft(tuple(bodies), [(first, (name,)), (last, ())], (), is_check=True)]


def _tests(equation: Sum, earlier: Sequence[Sum], values: Mapping[str, float]) -> bool:
    """Tell whether it holds a force other than zero, and is no earlier equation over again."""
    names = equation.among(equation.part.columns)
    if not any(values.get(name) for name in names):
        return False
    for other in earlier:
        if other.part is equation.part and other[1:3] == equation[1:3] and other.kind == "F":
            return False
        if set(other.among(other.part.columns)) == set(names) and _same_loads(equation, other):
            ratios = [other.coefficient(name) / equation.coefficient(name) for name in names]
            if all(math.isclose(ratio, ratios[0]) for ratio in ratios):
                return False
    return True


def _same_loads(a: Sum, b: Sum) -> bool:
    """With one unknown and the same loads, another sum still tests the arithmetic of its arms."""
    return len(a.among(a.part.columns)) > 1 or (a.kind, a.about) == (b.kind, b.about)


def _residual(equation: Sum, errors: Mapping[str, float]) -> float:
    return sum(equation.coefficient(name) * errors.get(name, 0.0) for name in equation.part.columns)


def _slips(drafts: Sequence[Draft]) -> list[dict[str, float]]:
    """Return for each result in turn the errors that a slip of 1 in it leaves in them all."""
    in_order = [*systems([written_out(*each) for draft in drafts for each in draft.chosen])]
    names = [name for system in in_order for name in system[-1].solves]
    slips = []
    for index, system in enumerate(in_order):
        for name in system[-1].solves:
            errors = dict.fromkeys(names, 0.0) | {name: 1.0}
            slips.append(errors | calculate(in_order[index + 1 :], errors, unloaded))
    return slips


def _groups(parts: FreeBodies, bodies: Sequence[FreeBody]) -> Iterator[FreeBody]:
    """Yield the frame cut free of its links, and the frame less each one of its bodies."""
    yield from parts.off_its_links()
    for omitted in bodies if 2 < len(bodies) <= _MOST_BODIES else ():
        rest = [body for body in bodies if body is not omitted]
        names = [body.bodies[0] for body in rest]
        pins = [pin for body in rest for pin in body.pins]
        yield parts.isolate("body", ("bodies", *names), pins, names)


def _plain_sums(part: FreeBody) -> Iterator[Sum]:
    yield from (equation for equation in basic_sums(part) if equation.kind == "F")
    own = [force.at for force in part.forces]
    for joint in () if part.is_particle else dict.fromkeys([*own, *part.geometry.points]):
        yield from moments_about(part, joint)
