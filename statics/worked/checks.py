"""The closing check: equations that the working left unused, and that its results must satisfy."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import permutations

from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.sums import Sum, basic_sums, moments_about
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
    rests_on = _rests_on(drafts)
    earlier = [equation for each in used.values() for equation in each]

    def merit(equation: Sum) -> tuple[int, bool, float]:
        names = equation.among(equation.part.columns)
        tested = set().union(*[rests_on.get(name, ()) for name in names]).intersection(wanted)
        return len(tested), equation.part in used, -equation.effort

    free = dict.fromkeys([*used, *bodies, parts.whole, *_groups(parts, bodies)])
    held = [(s, s.among(part.unknowns(values))) for part in free for s in _plain_sums(part)]
    options = [each for each, unknowns in held if not unknowns and _tests(each, earlier, values)]
    if best := max(options, key=merit, default=None):
        return [Draft((best.part,), [(best, ())], (), is_check=True)]
    single = [(each, unknowns[0]) for each, unknowns in held if len(unknowns) == 1 and may_find]
    pairs = [
        (first, name, last)
        for (first, name), (last, other) in permutations(single, 2)
        if name == other and name in fixed and _tests(last, [first], values)
    ]
    if not pairs:
        return []
    first, name, last = max(
        pairs, key=lambda pair: (*merit(pair[2])[:2], -pair[0].effort - pair[2].effort)
    )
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


def _rests_on(drafts: Sequence[Draft]) -> dict[str, set[str]]:
    """Return for each result the results that would spoil it if they were wrong, itself too."""
    rests_on: dict[str, set[str]] = {}
    inputs: set[str] = set()
    for equation, names in (each for draft in drafts for each in draft.chosen):
        for name in equation.among(equation.part.columns):
            inputs |= rests_on.get(name, {name})
        if names:
            rests_on |= dict.fromkeys(names, inputs)
            inputs = set()
    return rests_on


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
