"""A worked solution as data. It decides the content; how it looks is for `render`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from sympy import Expr

Number: TypeAlias = float | Expr  # a sympy expression only while a symbol remains in it
Point = tuple[float, ...]  # in the structure's coordinates, symbols at their sample values
Method = Literal["joints", "sections"]
StepKind = Literal["whole", "zero_force", "joint", "section", "body", "simultaneous"]


@dataclass(frozen=True, slots=True)
class Factor:
    """A positive multiplier in a term, and how a textbook writes it.

    kind    written as
    cos     cos `angle`°, for an acute angle to the axis or line named in the figure
    sin     sin `angle`°
    ratio   `top` / √`square`: a side of a slope triangle over its hypotenuse, in whole numbers
    share   (`value`): any other direction cosine
    arm     (`value`): a lever arm
    number  (`value`): anything else, such as the length that a distributed load covers
    """

    kind: Literal["cos", "sin", "ratio", "share", "arm", "number"]
    value: Number
    angle: float = 0.0
    top: int = 0
    square: int = 0


@dataclass(frozen=True, slots=True)
class Term:
    """`sign`, times a quantity or the `size` of a load, times the factors."""

    sign: int
    quantity: str | None
    size: Number | None  # positive; None for a quantity
    factors: tuple[Factor, ...] = ()
    load: int | None = None  # which of the structure's loads it comes from

    @property
    def coefficient(self) -> Number:
        product = float(self.sign) if self.size is None else self.sign * self.size
        for factor in self.factors:
            product = product * factor.value
        return product


@dataclass(frozen=True)
class Equation:
    """The terms add up to zero. One quantity may stand in several terms."""

    kind: Literal["F", "M"]  # a sum of forces or of moments
    axis: str  # x, y, z; "⊥AB" or "∥AB" for across or along a member; empty for a plane moment
    about: str  # the point that moments are taken about; empty for forces
    terms: tuple[Term, ...]
    # What comes out here. Where it is empty, the equation is a check or waits for the next ones;
    # where it holds several, they come from this equation and the waiting ones together.
    solves: tuple[str, ...] = ()
    body: str = ""  # the name of its free body, where the step has several
    balance: bool = True  # False where it only resolves one force, and is no sum over a free body

    @property
    def name(self) -> str:
        """Such as Fx, F⊥AB, M_A or Mz_A."""
        return self.kind + self.axis + (f"_{self.about}" if self.about else "")

    @property
    def coefficients(self) -> dict[str, Number]:
        total: dict[str, Number] = {}
        for term in self.terms:
            if term.quantity is not None:
                total[term.quantity] = total.get(term.quantity, 0.0) + term.coefficient
        return total

    @property
    def constant(self) -> Number:
        return sum((term.coefficient for term in self.terms if term.quantity is None), 0.0)


@dataclass(frozen=True, slots=True)
class Arrow:
    """A quantity on a free-body diagram, pointing the way that it acts there when positive."""

    quantity: str
    at: str  # a joint of the free body
    direction: Point  # a unit vector; for a moment its axis, or (1.0,) for anticlockwise
    moment: bool = False
    towards: str | None = None  # for a member that is cut, the joint at its far end
    angle: float | None = None  # to the horizontal, if the equations use cos and sin of it
    slope: tuple[int, int] | None = None  # run and rise, if the equations use that triangle


@dataclass(frozen=True)
class Diagram:
    """A part of the structure, with all that acts on it from outside."""

    name: str  # such as "joint A", "the whole truss" or "body ABC"
    joints: tuple[str, ...]
    members: tuple[str, ...]  # those that lie wholly inside
    bodies: tuple[str, ...]
    arrows: tuple[Arrow, ...]
    loads: tuple[int, ...]  # which of the structure's loads act on it


@dataclass(frozen=True)
class Step:
    """One free body and its equations. A step that finds nothing is the closing check."""

    kind: StepKind
    of: str  # the joint or body; the cut members, as "BC,BE,EF"; empty for the whole
    title: str  # such as "Joint A"
    explanation: str  # plain sentences: why this free body, and why these equations
    free_bodies: tuple[Diagram, ...]  # one, unless its equations come from several together
    equations: tuple[Equation, ...]
    results: Mapping[str, Number]  # worked out from this step's equations and earlier results
    pivots: Mapping[str, Point]  # each point that moments are taken about, joint or not

    @property
    def finds(self) -> tuple[str, ...]:
        return tuple(self.results)


@dataclass(frozen=True)
class Working:
    notes: tuple[str, ...]  # said before the first step: conventions, two-force members, symmetry
    steps: tuple[Step, ...]
    wanted: tuple[str, ...]  # the quantities that it set out to find

    @property
    def results(self) -> dict[str, Number]:
        return {name: value for step in self.steps for name, value in step.results.items()}
