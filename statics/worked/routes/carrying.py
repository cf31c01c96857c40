"""A complex truss by hand: carry one unknown from joint to joint until an equation closes on it."""

from collections.abc import Container, Sequence

import numpy as np

from ...free_bodies.free_body import FreeBody
from ...free_bodies.sums import Chosen, Sum, basic_sums, choose, findable, leading_to
from .search import PlannedStep

_MOST_TRIED = 12  # members; in a truss that is worked by hand, that is all of them
_MOST_JOINTS = 12  # on the way round
_CLOSES = 1e-6  # a smaller coefficient means that the unknown has dropped out


def carrying_one(
    joints: Sequence[FreeBody], known: Container[str], fixed: Container[str]
) -> PlannedStep | None:
    """Return the shortest such round, if one unknown is enough."""
    starts = [j for j in joints if len(j.unknowns(known)) == len(j.geometry.origin) + 1]
    names = list(dict.fromkeys(name for joint in starts for name in joint.unknowns(known)))
    settled = {name for joint in joints for name in joint.columns if name in known}
    usable = [joint for joint in joints if all(name in fixed for name in joint.columns)]
    rounds = [(_round(usable, settled, name), name) for name in names[:_MOST_TRIED]]
    chosen, name = min(
        (each for each in rounds if each[0]), key=lambda each: len(each[0]), default=([], "")
    )
    parts = tuple(dict.fromkeys(equation.part for equation, _ in chosen))
    return PlannedStep(parts, tuple(chosen), carried=name) if chosen else None


def _round(joints: Sequence[FreeBody], known: set[str], carried: str) -> list[Chosen]:
    shares = {carried: 1.0}  # how much of the carried unknown is in each force
    chosen: list[Chosen] = []

    def share_in(equation: Sum) -> float:
        return sum(equation.coefficient(n) * shares.get(n, 0.0) for n in equation.part.columns)

    for _ in range(_MOST_JOINTS):
        have = known | shares.keys()
        ready = [
            joint
            for joint in joints
            if not shares.keys().isdisjoint(joint.columns)
            and 0 < len(joint.unknowns(have)) == len(findable(joint, have))
        ]
        if not ready:
            break
        joint = min(ready, key=lambda joint: len(joint.unknowns(have)))
        joint.geometry.time_limit.tick()
        names = joint.unknowns(have)
        equations = choose(joint, have, names)
        matrix = [[equation.coefficient(name) for name in names] for equation, _ in equations]
        solved = np.linalg.solve(matrix, [-share_in(equation) for equation, _ in equations])
        shares.update(zip(names, solved.tolist(), strict=True))
        chosen += equations
        have = known | shares.keys()
        for equation in (s for other in (joint, *joints) for s in basic_sums(other)):
            whole = not equation.among(equation.part.unknowns(have))
            if whole and abs(share_in(equation)) > _CLOSES:
                return leading_to([*chosen, (equation, (carried,))], [carried])
    return []
