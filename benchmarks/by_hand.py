"""The method of joints as a student does it, slips included. It shares no code with marking."""

import math
from collections.abc import Callable, Mapping
from random import Random

from kingpost.statics.structure import PointLoad, Structure

Pair = tuple[float, float]


def by_joints(
    truss: Structure,
    reactions: Mapping[str, float],
    rng: Random,
    cosines: Callable[[str, Pair], Pair] = lambda joint, along: along,
    written: Callable[[str, float], float] = lambda member, force: force,
) -> dict[str, float]:
    """Return a plane truss's forces in the order found, working from a support chosen at random.

    `cosines` gives the direction that the student takes for a member at a joint, and `written` the
    force that they write down and go on with. It stops where no joint can be solved.
    """
    points = {name: (float(x), float(y)) for name, (x, y) in truss.joints.items()}
    start = points[rng.choice(truss.supports).joint]
    waiting = sorted(points, key=lambda joint: math.dist(points[joint], start))
    forces: dict[str, float] = {}
    while True:
        for joint in waiting:
            pulls = {
                name: cosines(joint, along) for name, along in _pulls(truss, points, joint).items()
            }
            x, y = reactions.get(f"{joint}.x", 0.0), reactions.get(f"{joint}.y", 0.0)
            for load in truss.loads:
                if isinstance(load, PointLoad) and load.at == joint:
                    x, y = x + float(load.force[0]), y + float(load.force[1])
            if _balance(pulls, (x, y), forces, written):
                waiting.remove(joint)
                break
        else:
            return forces


def _pulls(truss: Structure, points: Mapping[str, Pair], joint: str) -> dict[str, Pair]:
    pulls = {}
    for member in truss.members:
        if joint in (member.start, member.end):
            here, there = (
                points[joint],
                points[member.end if member.start == joint else member.start],
            )
            length = math.dist(here, there)
            pulls[member.name] = ((there[0] - here[0]) / length, (there[1] - here[1]) / length)
    return pulls


def _balance(
    pulls: dict[str, Pair],
    applied: Pair,
    forces: dict[str, float],
    written: Callable[[str, float], float],
) -> bool:
    """Add the joint's one or two unknowns to `forces`, if it has no more and they can be found."""

    def rest(axis: int) -> float:
        return applied[axis] + sum(forces.get(name, 0.0) * pulls[name][axis] for name in pulls)

    unknown = [name for name in pulls if name not in forces]
    if len(unknown) == 2:
        # The steeper comes first, as it does from the sum of vertical forces.
        unknown.sort(key=lambda name: -abs(pulls[name][1]))
        (a, b), (c, d) = pulls[unknown[0]], pulls[unknown[1]]
        if abs(a * d - b * c) < 1e-6:
            return False
        forces[unknown[0]] = written(unknown[0], (c * rest(1) - d * rest(0)) / (a * d - b * c))
    elif len(unknown) != 1:
        return False
    last = unknown[-1]
    axis = int(abs(pulls[last][1]) > abs(pulls[last][0]))
    forces[last] = written(last, -rest(axis) / pulls[last][axis])
    return True
