"""How hard a problem is, by what the student must do.

The measures come in three groups, so that a draw which is too easy or too hard is turned down
before it is solved, or at least before it is worked. Their names complete "they differ in the".
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...problem_bank.parameters import Rejected
from ...statics.free_bodies.equations import systems, value_of
from ...statics.solution import Solution
from ...statics.structure import DistributedLoad, PointLoad, Structure
from ...statics.worked.steps import Working
from .measures import answer, plain

Difficulty = Mapping[str, Any]

PARTS = "number of answers"
JOINTS = "number of joints"
MEMBERS = "number of members"
SIZE = "size of the truss"  # in members, where a panel more or less hardly matters
LOADS = "number of loads"
COMPONENTS = "loads' components"
GIVEN_ANGLES = "shapes given by angles"
PRINTED = "answers that are just a printed load"
ZEROS = "number of zeros"
LISTED = "length of the list"
CUT = "class of cut"
ROUTE = "joints on the way to the answers"
LEVEL = "level"
ANGLES = "angles to work out"
CENTRES = "moment centres to be found"
CHAINED = "zeros that show only once others are left out"
TOGETHER = "equations to solve together"
STEPS = "number of steps"
TERMS = "terms in the equations"

# A student who copies a load into a box gets the mark if it is this near.
_AS_PRINTED = 0.01


@dataclass(frozen=True)
class TargetDifficulty:
    """How hard every variant of one question is to be."""

    kind: str  # as the exam file names it
    allowed: Mapping[str, Sequence[Any]]  # the values that each measure may have
    count: int | None = None  # ask for only so many, though the exam file does not say so

    def with_more(self, allowed: Mapping[str, Sequence[Any]]) -> "TargetDifficulty":
        return replace(self, allowed={**self.allowed, **allowed})

    def misses(self, difficulty: Difficulty) -> list[str]:
        held = (name for name in difficulty if name in self.allowed)
        return [name for name in held if difficulty[name] not in self.allowed[name]]

    def check(self, difficulty: Difficulty) -> None:
        if missed := self.misses(difficulty):
            raise Rejected(f"it differs from the rest of the class in the {missed[0]}")


def leeway(name: str, least: Any, every_member: bool) -> int:
    """Return how far above its `least` a measure may go within one class. Most must be equal."""
    if name == TERMS:
        return max(2, int(least) // 5)
    # One more angle, or one more pair of equations, matters little among all of a truss's.
    if every_member and name in (ANGLES, TOGETHER) and least >= 2:
        return 1 if name == ANGLES else 2
    return {STEPS: 1, SIZE: 4}.get(name, 0)


def of_structure(structure: Structure) -> Difficulty:
    upright = sideways = others = 0
    for load in structure.loads:
        if isinstance(load, PointLoad) and not load.cable:
            *level, vertical = load.force
            upright, sideways = upright + bool(vertical), sideways + sum(map(bool, level))
        else:  # a rectangle, or also a triangle; a couple; a cable's pull
            others += len(set(load.intensities)) if isinstance(load, DistributedLoad) else 1
    axes = [axis for point in structure.joints.values() for axis in point]
    return {
        JOINTS: len(structure.joints),
        MEMBERS: len(structure.members),
        COMPONENTS: (upright, sideways, others),
        GIVEN_ANGLES: any(axis.is_number and not axis.is_Rational for axis in axes),
    }


def of_working(working: Working, structure: Structure) -> Difficulty:
    steps = [step for step in working.steps if step.results]
    solved = [system for step in steps for system in systems(step.equations)]
    terms = [term for system in solved for equation in system for term in equation.terms]
    cosines = {value_of(cosine.value) for term in terms if (cosine := term.cosine)}
    centres = {name for step in steps for name in step.pivots} - structure.joints.keys()
    return {
        # An angle's sine comes with its cosine.
        ANGLES: len({round(abs(cosine * cosine - 0.5), 7) for cosine in cosines}),
        CENTRES: len(centres),
        TOGETHER: sum(len(system) for system in solved if system[1:]),
        TERMS: len(terms),
    }


def joints_on_the_way(members: Iterable[str], structure: Structure) -> int:
    """Count the joints that lead to some members of a plane truss, each by its shortest way.

    It needs no equations, so many choices of members can be compared before one is worked.
    """
    meeting: dict[str, list[str]] = {joint: [] for joint in structure.joints}
    for member in structure.members:
        meeting[member.start].append(member.name)
        meeting[member.end].append(member.name)
    if sum(len(support.restrains) or 1 for support in structure.supports) > 3:
        for support in structure.supports:  # the whole truss does not give these reactions
            del meeting[support.joint]
    ways: dict[str, set[str]] = {}
    while ready := [
        ({joint}.union(*[ways.get(name, ()) for name in names]), joint)
        for joint, names in meeting.items()
        if 0 < sum(name not in ways for name in names) <= 2
    ]:
        way, joint = min(ready, key=lambda each: len(each[0]))
        ways = dict.fromkeys(meeting.pop(joint), way) | ways
    return len(set[str]().union(*[ways.get(name, ()) for name in members]))


def printed_loads(names: Iterable[str], structure: Structure, solution: Solution) -> set[str]:
    """Return those of the forces that equal a load on the figure in size, as a hanger's does."""
    sizes = set(_load_sizes(structure))
    return {
        name
        for name in names
        if solution.quantities[name].unit == structure.units.force
        and (force := abs(answer(solution, name)))
        and any(abs(size - force) <= _AS_PRINTED * force * (1 + 1e-9) for size in sizes)
    }


def _load_sizes(structure: Structure) -> Iterator[float]:
    for load in structure.loads:
        if isinstance(load, PointLoad) and not any(x.has(*structure.unknowns) for x in load.force):
            parts = [abs(plain(part)) for part in load.force]
            yield from [math.hypot(*parts)] if load.direction else parts
