"""A worked solution as data. It decides the content; how it looks is for `render`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..free_bodies.equations import Equation, Number, Point
from ..free_bodies.free_body import Force
from ..names import Phrase, worded
from ..notation import Notation

Method = Literal["joints", "sections"]
StepKind = Literal["whole", "zero_force", "joint", "section", "body", "simultaneous"]


@dataclass(frozen=True)
class Diagram:
    """What the free-body diagram of a step shows."""

    phrase: Phrase
    joints: tuple[str, ...]
    members: tuple[str, ...]  # those that lie wholly inside
    bodies: tuple[str, ...]
    forces: tuple[Force, ...]  # the unknowns as they act when positive, then the loads

    @property
    def name(self) -> str:
        """Such as "joint A", "the whole truss" or "body ABC"."""
        return worded(self.phrase)


@dataclass(frozen=True)
class Step:
    """One free body and its equations. A step that finds nothing is the closing check."""

    kind: StepKind
    of: str  # the joint or body; the cut members, as "BC,BE,EF"; empty for the whole
    title: str  # such as "Joint A"
    explanation: str  # plain sentences: why this free body, and why these equations
    free_bodies: tuple[Diagram, ...]  # mostly one; none where symmetry gives all
    equations: tuple[Equation, ...]
    results: Mapping[str, Number]  # worked out from this step's equations and earlier results
    pivots: Mapping[str, Point]  # each point that moments are taken about, joint or not
    carried: str = ""  # the unknown that it carries from joint to joint

    @property
    def finds(self) -> tuple[str, ...]:
        return tuple(self.results)

    @property
    def passes_on(self) -> bool:
        """Whether its free bodies are pins that only pass forces on, and are not drawn."""
        return self.equations[0].form == "passed"

    def forces_in(self, equation: Equation) -> tuple[Force, ...]:
        """Return the forces that the equation's terms count from."""
        bodies = self.free_bodies
        return next((body for body in bodies if body.name == equation.body), bodies[0]).forces


@dataclass(frozen=True)
class Working:
    notes: tuple[str, ...]  # said before the first step: conventions, two-force members, symmetry
    steps: tuple[Step, ...]
    wanted: tuple[str, ...]  # the quantities that it set out to find
    symbols: Mapping[str, Notation] = field(default_factory=dict)  # of all that its steps show

    @property
    def results(self) -> dict[str, Number]:
        return {name: value for step in self.steps for name, value in step.results.items()}


def shown_in(steps: Iterable[Step]) -> list[str]:
    """Return the quantities that the steps' diagrams show."""
    bodies = (body for step in steps if not step.passes_on for body in step.free_bodies)
    return list(dict.fromkeys(f.quantity for body in bodies for f in body.forces if f.quantity))
