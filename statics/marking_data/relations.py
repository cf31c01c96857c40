"""The equilibrium equations that bind one answer to others."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, combinations

from ...common.rounding import to_figures
from ..free_bodies.cuts import sides_of_cuts
from ..free_bodies.equations import calculate, unloaded
from ..free_bodies.free_body import FreeBodies, FreeBody
from ..free_bodies.sums import basic_sums, useful_sums
from ..names import Phrase, split_name
from . import Relation
from .routes import Route, found_by

_NEGLIGIBLE = 1e-9

Weights = dict[str, float]  # by asked quantity
Found = tuple[Phrase, str, Weights]  # the free body, the equation, and its coefficients


def find_relations(
    parts: FreeBodies,
    routes: Sequence[Route],
    boxes: Mapping[str, int],
    scales: Mapping[str, float],
) -> tuple[Relation, ...]:
    """Return each distinct equation that holds two or more of the quantities in `boxes`.

    A quantity is its answer times its entry in `scales`.
    """
    by_body: dict[Phrase, list[Relation]] = {}
    seen = set()
    # Where a route finds nothing but answers, its equations are the free bodies' own.
    chained = [_chained(route, boxes) for route in routes if not boxes.keys() >= {*found_by(route)}]
    for body, equation, terms in chain(
        _of_free_bodies(parts, boxes), _of_directions(parts, boxes), *chained
    ):
        least = _NEGLIGIBLE * max(1, *map(abs, terms.values()), 0)
        kept = sorted(
            (boxes[n], value * scales[n]) for n, value in terms.items() if abs(value) > least
        )
        if len(kept) < 2:
            continue
        bits, first = sum(1 << box for box, _ in kept), kept[0][1]
        likeness = (bits, *[round(value / first * (1 + 1e-9), 6) for _, value in kept])
        if likeness not in seen:
            seen.add(likeness)
            coefficients = [to_figures(value / first, 5) for _, value in kept]
            by_body.setdefault(body, []).append(Relation(body, equation, bits, coefficients))
    return tuple(chain(*by_body.values()))


def _of_free_bodies(parts: FreeBodies, boxes: Mapping[str, int]) -> Iterator[Found]:
    # Where a force is asked as several quantities, the largest stands for it.
    asked_as = {
        shown: max(asked, key=lambda name: abs(shares[name]))
        for shown, shares in parts.shares.items()
        if (asked := [name for name in shares if name in boxes and shares[name]])
    }
    members = {member.name for member in parts.structure.members}
    # A member, a roller or a slot has a line of its own, unlike one component of a pin's force.
    directed = members | {shown for shown, shares in parts.shares.items() if len(shares) > 1}
    for part in _free_bodies(parts, asked_as):
        acting = [
            (n, asked_as[n], parts.shares[n][asked_as[n]]) for n in part.columns if n in asked_as
        ]
        if len(acting) < 2:
            continue
        unknown = [force for force in part.forces if force.quantity in part.columns]
        lines = [
            f for f in unknown if f.quantity in (members if part.kind == "section" else directed)
        ]
        only_forces = part.phrase == ("unsupported",)
        for each in basic_sums(part)[:2] if only_forces else useful_sums(part, unknown, lines):
            terms = {name: each.coefficient(shown) / share for shown, name, share in acting}
            yield part.phrase, each.name(), terms


def _free_bodies(parts: FreeBodies, asked: Collection[str]) -> Iterator[FreeBody]:
    """Yield the free bodies that a student could draw, the plainest first."""
    structure = parts.structure
    yield parts.whole
    yield from parts.joints.values()
    for body in structure.bodies:
        # A student may draw a pin as part of the body, and then sees the forces on its far side.
        named = {pin for pin, _, on in map(split_name, asked) if on == body.name}
        yield parts.body(body.name, [joint for joint in body.joints if parts.bodies_at[joint] == 1])
        yield parts.body(body.name, [joint for joint in body.joints if joint not in named])
        yield parts.body(body.name)
    if structure.bodies or structure.dimension == 3:
        return
    members = {member.name for member in structure.members if member.name in asked}
    cuts = list(sides_of_cuts(structure, members)) if members else []
    # A cut through four members, as in a K truss, counts where no smaller one reaches a member.
    smaller = [cut for _, cut in cuts] + [set(joint.cut) for joint in parts.joints.values()]
    unreached = members.difference(*[cut for cut in smaller if len(cut) < 4])
    for side, cut in cuts:
        # With its reactions known, a section through one asked member binds it to no other answer.
        binds = len(asked) > len(members) or len(cut & members) > 1
        if binds and cut & (members if len(cut) < 4 else unreached):
            names = [member.name for member in structure.members if member.name in cut]
            yield parts.isolate("section", ("section", *names), side)
    # This one ties together work that starts from a wrong reaction at each end.
    supports = {support.joint for support in structure.supports}
    yield parts.isolate(
        "whole", ("unsupported",), [j for j in structure.joints if j not in supports]
    )


def _of_directions(parts: FreeBodies, boxes: Mapping[str, int]) -> Iterator[Found]:
    """A roller's or a slot's force has a known direction, which binds its components."""
    for shares in parts.shares.values():
        for a, b in combinations([name for name in shares if name in boxes and shares[name]], 2):
            yield ("direction", split_name(a).subject), "", {a: shares[b], b: -shares[a]}


def _chained(route: Route, boxes: Mapping[str, int]) -> Iterator[Found]:
    """One route's equations, with errors carried through quantities not asked."""
    errors: dict[str, Weights] = {}  # in each quantity found, per unit of error in earlier answers
    for body, systems in route:
        for system in systems:
            used = (term.quantity for equation in system for term in equation.terms)
            inputs = {name: errors.get(name, {}) for name in used if name}
            carried = {
                answer: calculate(
                    [system], {name: e.get(answer, 0.0) for name, e in inputs.items()}, unloaded
                )
                for answer in dict.fromkeys(chain(*inputs.values()))
            }
            for name in system[-1].solves:
                terms = {answer: found[name] for answer, found in carried.items() if found}
                if system[-1].form == "passed":
                    body = ("pin", split_name(name).subject)
                # Symmetry is no equation of equilibrium, and would reward a repeated guess.
                if name in boxes and system[-1].form != "symmetry":
                    yield body, "\n".join(each.name for each in system), terms | {name: -1.0}
                errors[name] = {name: 1.0} if name in boxes else terms
