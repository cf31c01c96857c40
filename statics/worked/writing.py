"""Turning a plan into steps, each result worked out from that step's own equations."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count

import numpy as np

from ..free_bodies.geometry import TINY, value_of
from ..free_bodies.pieces import Piece
from ..free_bodies.terms import terms_of
from . import wording
from .drafts import Draft
from .steps import Equation, Step, StepKind, Term


def write_step(draft: Draft, values: dict[str, float]) -> Step:
    """Write a draft out, and add its results to `values`."""
    piece, joints = draft.pieces[0], draft.pieces[0].geometry.points
    spare = _spare_names(joints)
    equations, pivots = [], {}
    results: dict[str, float] = {}
    waiting: list[Equation] = []
    for chosen, solves in draft.chosen:
        about = chosen.about or (next(spare) if chosen.pivot else "")
        if about:
            pivots[about] = tuple(map(value_of, chosen.pivot))
        body = chosen.piece.name if len(draft.pieces) > 1 else ""
        equations.append(Equation(chosen.kind, chosen.axis, about, terms_of(chosen), solves, body))
        waiting.append(equations[-1])
        if solves:
            results |= solve_for(waiting, solves, values)
            values |= results
            waiting = []
    kind: StepKind = piece.kind
    of, title = _subject(piece), wording.title(piece)
    if draft.rule:
        kind, title, text = "zero_force", f"{title}, by inspection", draft.rule
    elif not results:
        title, text = (
            f"Check on {piece.name}",
            "These equations were not needed above, so they check the working.",
        )
    elif len(draft.pieces) == 1:
        text = wording.explanation(
            piece, draft.unknowns, draft.chosen, [e.about for e in equations]
        )
    elif len(results) == 2:
        kind = "body" if piece.geometry.structure.bodies else "section"
        of = ",".join(filter(None, map(_subject, draft.pieces)))
        title, text = wording.two_together(draft.pieces, list(results))
    else:
        kind, of = "simultaneous", ",".join(map(_subject, draft.pieces))
        title, text = wording.all_together(len(results))
    free_bodies = tuple(part.free_body() for part in draft.pieces)
    return Step(kind, of, title, text, free_bodies, tuple(equations), results, pivots)


def _subject(piece: Piece) -> str:
    if piece.kind == "whole":
        return ""
    return ",".join(piece.bodies or (piece.pins if piece.is_particle else piece.cut))


def _spare_names(taken: Collection[str]) -> Iterator[str]:
    names = (letter + (str(n) if n else "") for n in count() for letter in "OXYZ")
    return (name for name in names if name not in taken)


def solve_for(
    equations: Sequence[Equation], names: Sequence[str], values: Mapping[str, float]
) -> dict[str, float]:
    column = {name: index for index, name in enumerate(names)}
    matrix, totals = [[0.0] * len(names) for _ in equations], []
    for row, equation in zip(matrix, equations, strict=True):
        known = []
        for term in equation.terms:
            coefficient = _coefficient(term)
            if term.quantity in column:
                row[column[term.quantity]] += coefficient
            else:
                known.append(coefficient * (values[term.quantity] if term.quantity else 1))
        total = math.fsum(known)
        totals.append(-total if abs(total) > TINY / 100 * sum(map(abs, known)) else 0.0)
    if len(names) == 1:
        return {names[0]: totals[0] / matrix[0][0] + 0.0}
    found = np.linalg.solve(matrix, totals).tolist()
    noise = TINY / 100 * max(map(abs, found))
    return {
        name: value if abs(value) > noise else 0.0 for name, value in zip(names, found, strict=True)
    }


def _coefficient(term: Term) -> float:
    size = 1.0 if term.size is None else value_of(term.size)
    return term.sign * size * math.prod([value_of(factor.value) for factor in term.factors])
