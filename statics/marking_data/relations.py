"""The equilibrium equations that bind one answer to others."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations
from operator import mul

from ..names import split_name
from . import Relation
from .free_bodies import free_bodies, sums_for
from .model import Model, to_figures
from .replay import Block, Route, blocks_in, run

_NEGLIGIBLE = 1e-9

Terms = dict[str, float]  # by asked quantity
Found = tuple[str, str, Terms]  # the free body, the equation, and its terms


def find_relations(
    model: Model,
    routes: Sequence[Route],
    parts: Mapping[str, int],
    scales: Mapping[str, float],
) -> tuple[Relation, ...]:
    """Return each distinct equation that holds two or more of the quantities in `parts`.

    A quantity is its answer times its entry in `scales`.
    """
    bodies: dict[str, list[Relation]] = {}
    seen = set()
    # Where a route finds nothing but answers, its equations are the free bodies' own.
    indirect = [
        blocks
        for blocks in map(blocks_in, routes)
        if any(name not in parts for block in blocks for name in block.solves)
    ]
    found = chain(
        _of_free_bodies(model, parts),
        _of_directions(model, parts),
        *[_chained(blocks, parts) for blocks in indirect],
    )
    for body, equation, terms in found:
        largest = max(map(abs, terms.values()), default=0.0)
        kept = sorted(
            (parts[name], value * scales[name])
            for name, value in terms.items()
            if abs(value) > _NEGLIGIBLE * max(largest, 1)
        )
        if len(kept) < 2:
            continue
        bits, first = sum(1 << part for part, _ in kept), kept[0][1]
        likeness = (bits, *[round(value / first * (1 + 1e-9), 6) for _, value in kept])
        if likeness not in seen:
            seen.add(likeness)
            coefficients = [to_figures(value / first, 5) for _, value in kept]
            bodies.setdefault(body, []).append(Relation(body, equation, bits, coefficients))
    return tuple(relation for relations in bodies.values() for relation in relations)


def _of_free_bodies(model: Model, parts: Mapping[str, int]) -> Iterator[Found]:
    # Where a force is asked as several quantities, the largest stands for it.
    carriers = {
        index: max(asked, key=lambda name: abs(force.shares[name]))
        for index, force in enumerate(model.forces)
        if (asked := [name for name in force.shares if name in parts])
    }
    for body in free_bodies(model, carriers):
        acting = [
            (carriers[index], model.forces[index].shares[carriers[index]], wrench)
            for index, wrench in body.wrenches.items()
            if index in carriers
        ]
        if len(acting) > 1:
            for equation, weights in sums_for(model, body):
                terms = {name: sum(map(mul, weights, w)) / share for name, share, w in acting}
                yield body.name, equation, terms


def _of_directions(model: Model, parts: Mapping[str, int]) -> Iterator[Found]:
    """A roller's or a slot's force has a known direction, which binds its components."""
    for force in model.forces:
        for a, b in combinations([name for name in force.shares if name in parts], 2):
            body = f"the direction of the force at {split_name(a).subject}"
            yield body, "", {a: force.shares[b], b: -force.shares[a]}


def _chained(blocks: Sequence[Block], parts: Mapping[str, int]) -> Iterator[Found]:
    """One route's equations, with errors carried through quantities not asked."""
    errors: dict[str, Terms] = {}  # in each quantity found, per unit of error in earlier answers
    for block in blocks:
        rows = [[piece for piece in row if piece.quantity] for row in block.rows]
        inputs = {
            piece.quantity or "": errors.get(piece.quantity or "", {}) for piece in chain(*rows)
        }
        carried = {
            answer: run(
                [block._replace(rows=rows)], {q: e.get(answer, 0.0) for q, e in inputs.items()}
            )
            for answer in dict.fromkeys(chain(*inputs.values()))
        }
        for name in block.solves:
            terms = {answer: found[name] for answer, found in carried.items() if found}
            if name in parts:
                yield block.body, block.name, terms | {name: -1.0}
            errors[name] = {name: 1.0} if name in parts else terms
