"""The shortest way through a plane frame, which may come back to a body for one more equation."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ...free_bodies.free_body import FreeBodies, FreeBody
from ...free_bodies.geometry import TINY
from ...free_bodies.sums import Chosen, Sum, basic_sums, moments_about, useful_sums
from ..inspection import two_force_bodies
from .search import PlannedStep

_EQUATION, _FREE_BODY = 100, 120  # what each costs, beside 3 for each unit of a sum's effort
_AWKWARD, _OFF_THE_BODY = 50, 15  # a skew axis or a centre to work out; a centre on another part
_MOST_UNKNOWNS = 30
_MOST_TRIES = 4000  # a count and not a time, so that every machine finds the same route


class _EquationBits(NamedTuple):
    """Equations as the search sees them. Unknowns and free bodies are bits."""

    holds: int
    gives: int  # the two that a pair gives; 0 for one equation, which gives any that it holds
    parts: int
    cost: int


def fewest_equations(
    parts: FreeBodies, bodies: Sequence[FreeBody], known: Collection[str], wanted: Collection[str]
) -> list[PlannedStep]:
    """Return nothing if the frame is in space or large, or needs bodies solved together."""
    hosted = {pin for body in bodies for pin in body.pins}
    loose = [part for joint, part in parts.joints.items() if joint not in hosted]
    free = [parts.whole, *parts.off_its_links(), *bodies, *loose]
    names = list(dict.fromkeys(name for part in free for name in part.unknowns(known)))
    wanted = [name for name in wanted if name not in known]
    if (
        parts.structure.dimension == 3
        or len(names) > _MOST_UNKNOWNS
        or not set(wanted) <= set(names)
    ):
        return []
    bit = {name: 1 << index for index, name in enumerate(names)}
    sums = {part: _distinct_sums(part, known) for part in free}
    pivots = {body: pins for body, *pins in two_force_bodies(parts)}
    links = {body: pivots[body.bodies[0]] for body in bodies if body.bodies[0] in pivots}
    choices: list[tuple[tuple[Sum, ...], tuple[str, ...]]] = [
        ((equation,), ()) for each in sums.values() for equation in each
    ]
    choices += [*_pairs_at_joints(loose, known), *_pairs_along_links(links, sums, known)]
    options = []
    for equations, pair in choices:
        holds = {name for each in equations for name in each.among(each.part.unknowns(known))}
        # A two-force member only gives a direction, which is hardly work at all.
        drawn = [each for each in equations if each.part not in links]
        options.append(
            _EquationBits(
                sum(bit[name] for name in holds),
                sum(bit[name] for name in pair),
                sum({1 << free.index(each.part) for each in drawn}),
                sum(_cost(each) if each in drawn else _EQUATION for each in equations),
            )
        )
    picked = _cheapest(tuple(options), sum(bit[name] for name in set(wanted)))
    return _in_order(
        [
            (
                options[index].holds,
                gives,
                _solved(choices[index][0], tuple(name for name in names if bit[name] & gives)),
            )
            for index, gives in picked
        ],
        free,
    )


def _distinct_sums(part: FreeBody, known: Collection[str]) -> list[Sum]:
    """Return the easiest sum for each set of unknowns that a sum can hold."""
    unknowns = part.unknowns(known)
    acting = [force for force in part.forces if force.quantity in unknowns and not force.couple]
    places = [force.at for force in acting]
    lines = [f for f in acting if all(f.line.unit) or places.count(f.at) == 1]
    easiest: dict[tuple[str, ...], Sum] = {}
    for equation in useful_sums(part, acting, lines):
        if held := tuple(equation.among(unknowns)):
            rival = easiest.setdefault(held, equation)
            if rival is not equation and _cost(equation) < _cost(rival):
                easiest[held] = equation
    # At a joint, two sums along x and y are easier to follow than one along a skew axis.
    return [each for each in easiest.values() if len(each.axis) < 2 or not part.is_particle]


def _cost(equation: Sum) -> int:
    awkward = len(equation.axis) > 1 or (equation.kind == "M" and not equation.about)
    off = equation.about and all(force.at != equation.about for force in equation.part.forces)
    # Other things being equal, books take moments about a support.
    unusual = all(
        support.joint != equation.about for support in equation.part.geometry.structure.supports
    )
    extra = _AWKWARD * awkward + _OFF_THE_BODY * bool(off) + unusual
    return _EQUATION + round(3 * equation.effort) + extra


def _fixes(a: Sum, b: Sum, pair: Sequence[str]) -> bool:
    (p, q), (r, s) = ([each.coefficient(name) for name in pair] for each in (a, b))
    return bool(p and q and r and s) and abs(p * s - q * r) > TINY


def _pairs_at_joints(
    joints: Sequence[FreeBody], known: Collection[str]
) -> Iterator[tuple[tuple[Sum, ...], tuple[str, ...]]]:
    for joint in joints:
        across, up = basic_sums(joint)
        for pair in combinations(joint.unknowns(known), 2):
            if _fixes(across, up, pair):
                yield (across, up), pair


def _pairs_along_links(
    links: dict[FreeBody, list[str]], sums: dict[FreeBody, list[Sum]], known: Collection[str]
) -> Iterator[tuple[tuple[Sum, ...], tuple[str, ...]]]:
    """A two-force member ties the components at one end, so one more equation gives both."""
    for link, pins in links.items():
        for pin in pins:
            [moment] = moments_about(link, pin)
            pair = tuple(moment.among(link.unknowns(known)))
            for part in sums if len(pair) == 2 else ():
                if part is not link and part.columns.keys() >= set(pair):
                    yield from (((moment, s), pair) for s in sums[part] if _fixes(moment, s, pair))


@lru_cache(maxsize=256)  # the variants of a question share a few patterns
def _cheapest(options: tuple[_EquationBits, ...], wanted: int) -> tuple[tuple[int, int], ...]:
    """Return options by index, each with what it is to give. Work back from what is `wanted`."""
    depth = _depths(options)
    giving = {
        name: sorted(
            (max((depth[n] for n in _bits(o.holds & ~(o.gives or name))), default=0), o.cost, index)
            for index, o in enumerate(options)
            if (o.gives or o.holds) & name and all(n in depth for n in _bits(o.holds))
        )
        for name in depth
    }
    best: tuple[tuple[int, int], ...] = ()
    least, tries = 10**9, 0

    def extend(
        picked: tuple[tuple[int, int], ...], rests: dict[int, int], left: int, parts: int, cost: int
    ) -> None:
        """`rests` has all that each settled unknown rests on, so that no circle forms."""
        nonlocal best, least, tries
        total = cost + _FREE_BODY * parts.bit_count()
        if total + _EQUATION * left.bit_count() >= least or (tries := tries + 1) > _MOST_TRIES:
            return
        if not left:
            best, least = picked, total
            return
        name, settled = left & -left, sum(rests)
        for _, price, index in giving[name]:
            option = options[index]
            gives = option.gives or name
            inputs = below = option.holds & ~gives
            for each in _bits(inputs):
                below |= rests.get(each, 0)
            if not (gives & settled or gives & below):
                more = {n: on | below if on & gives else on for n, on in rests.items()}
                more |= dict.fromkeys(_bits(gives), below)
                rest = (left | inputs) & ~settled & ~gives
                extend((*picked, (index, gives)), more, rest, parts | option.parts, cost + price)

    if all(name in depth for name in _bits(wanted)):
        extend((), {}, wanted, 0, 0)
    return best


def _depths(options: Sequence[_EquationBits]) -> dict[int, int]:
    """Return each unknown that can be found at all, and how many rounds of equations it takes."""
    depth: dict[int, int] = {}
    for turn in range(1, _MOST_UNKNOWNS + 1):
        found = sum(depth)
        for option in options:
            left = option.holds & ~found
            if left == option.gives or (left.bit_count() == 1 and not option.gives):
                depth |= dict.fromkeys(_bits(left), turn)
        if sum(depth) == found:
            break
    return depth


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield mask & -mask
        mask &= mask - 1


def _solved(equations: Sequence[Sum], names: tuple[str, ...]) -> list[Chosen]:
    return [(each, names if each is equations[-1] else ()) for each in equations]


def _in_order(
    waiting: list[tuple[int, int, list[Chosen]]], free: Sequence[FreeBody]
) -> list[PlannedStep]:
    """Group equations by free body, and start one that cannot be finished only if all are so."""
    waiting.sort(key=lambda entry: (entry[2][-1][0].kind == "F", entry[2][-1][0].axis))
    steps, found = [], 0
    while waiting:
        visits = []
        for part in free:
            own = [entry for entry in waiting if entry[2][-1][0].part is part]
            done, reached = list[tuple[int, int, list[Chosen]]](), found
            while ready := next((e for e in own if e[0] & ~reached == e[1]), None):
                done.append(ready)
                reached |= ready[1]
            if done:
                visits.append((len(done) < len(own), done, reached))
        _, done, found = min(visits, key=lambda visit: visit[0])
        waiting = [entry for entry in waiting if entry not in done]
        chosen = tuple(each for entry in done for each in entry[2])
        steps.append(PlannedStep(tuple(dict.fromkeys(s.part for s, _ in chosen)), chosen))
    return steps
