"""Equilibrium equations as they are written by hand, and working through them in floats.

Worked steps, screening and the known mistakes all get their numbers from `calculate`.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from sympy import Expr

from ..exact.numbers import approximate

Number: TypeAlias = float | Expr  # a sympy expression only while a symbol remains in it
Point = tuple[float, ...]  # in the structure's coordinates, symbols at their sample values

_NOISE = 1e-11  # of the largest term: what floats may leave of terms that cancel


def value_of(number: Number) -> float:
    return number if isinstance(number, (float, int)) else approximate(number)


class Factor(NamedTuple):
    """A positive multiplier in a term, and how a textbook writes it.

    kind    written as
    cos     cos `angle`°, for an acute angle to the axis or line named in the figure
    sin     sin `angle`°
    ratio   `top` / √`square`: a side of a slope triangle over its hypotenuse, in whole numbers
    share   (`value`): any other direction cosine
    arm     (`value`): a lever arm
    number  (`value`): anything else, such as the length that a distributed load covers
    times   `value` in front, such as how many equal forces the term stands for
    """

    kind: Literal["cos", "sin", "ratio", "share", "arm", "number", "times"]
    value: Number
    angle: float = 0.0
    top: int = 0
    square: int = 0
    axis: int = -1  # along which an arm is measured, from 0 for x; -1 for a skew one


@dataclass(frozen=True, slots=True)
class Term:
    """`sign`, times a quantity or the `size` of a load, times the factors."""

    sign: int
    quantity: str | None
    size: Number | None  # positive; None for a quantity
    factors: tuple[Factor, ...] = ()
    load: int | None = None  # which of the structure's loads it comes from
    force: int = -1  # which of its free body's forces it comes from
    at: str = ""  # the joint at which a force is resolved, to take its moment
    value: float = field(init=False)  # of `coefficient`, with any symbols at their sample values

    def __post_init__(self) -> None:
        value = self.sign * (1.0 if self.size is None else value_of(self.size))
        for factor in self.factors:
            value *= value_of(factor.value)
        object.__setattr__(self, "value", value)

    @property
    def coefficient(self) -> Number:
        product = float(self.sign) if self.size is None else self.sign * self.size
        for factor in self.factors:
            product = product * factor.value
        return product

    @property
    def cosine(self) -> Factor | None:
        """The direction cosine that resolves the force, if it has one."""
        for factor in self.factors:
            if factor.kind not in ("arm", "number", "times"):
                return factor
        return None


# sum        of the forces on a free body, or of their moments
# equal      the same at a joint, where it says only that two collinear members carry one force
# along      the moments on a two-force body, which say only that its force acts along its line
# passed     the sum of forces on a pin, which gives what the pin passes on to a body
# resolved   a component of a force of known direction
# symmetry   a force equals its mirror image
Form = Literal["sum", "equal", "along", "passed", "resolved", "symmetry"]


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
    form: Form = "sum"
    direction: Point = ()  # of a skew axis, of unit length
    crossing: tuple[str, ...] = ()  # the two forces whose lines meet at a centre that is no joint
    # What comes out only on the way: in terms of a carried unknown, or for a check to use.
    interim: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """Such as Fx, F⊥AB, M_A, Mz_A or symmetry."""
        if self.form == "symmetry":
            return self.form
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


SolvedTogether = Sequence[
    Equation
]  # solved together for the last one's `solves`; most often there is one


def systems(equations: Sequence[Equation]) -> Iterator[SolvedTogether]:
    """Group equations as they are solved. Those that only check the working are left out."""
    for end, equation in enumerate(equations, 1):
        if equation.solves:
            yield equations[end - len(equation.solves) : end]


def calculate(
    in_order: Iterable[SolvedTogether],
    known: Mapping[str, float],
    coefficient: Callable[[Term], float] = attrgetter("value"),
    written: Callable[[float], float] = float,
) -> dict[str, float]:
    """Solve each system in turn, from `known` and those before it. Stop at one with no solution.

    To work as a student might, give the `coefficient` that they take for a term, and how they have
    `written` each result down.
    """
    found: dict[str, float] = {}
    for system in in_order:
        names, matrix, totals = system[-1].solves, [], []
        for equation in system:
            row, total, size = [0.0] * len(names), 0.0, 0.0
            for term in equation.terms:
                value, name = coefficient(term), term.quantity
                if name in names:
                    row[names.index(name)] += value
                else:
                    value *= 1.0 if name is None else found[name] if name in found else known[name]
                    total, size = total - value, size + abs(value)
            matrix.append(row)
            totals.append(total if abs(total) > _NOISE * size else 0.0)
        if not (results := _solved(matrix, totals)):
            break
        found.update(zip(names, map(written, results), strict=True))
    return found


def unloaded(term: Term) -> float:
    """With this for its `coefficient`, `calculate` follows errors in place of forces."""
    return term.value if term.quantity else 0.0


def _solved(matrix: list[list[float]], totals: list[float]) -> list[float]:
    if len(totals) == 1:
        return [totals[0] / matrix[0][0] + 0.0] if matrix[0][0] else []
    if len(totals) == 2:  # by Cramer's rule, which is many times quicker than numpy here
        ((a, b), (c, d)), (e, f) = matrix, totals
        if math.isclose(a * d, b * c, rel_tol=_NOISE):
            return []
        results = [(e * d - b * f) / (a * d - b * c), (a * f - e * c) / (a * d - b * c)]
    else:
        try:
            results = np.linalg.solve(matrix, totals).tolist()
        except np.linalg.LinAlgError:
            return []
    noise = _NOISE * max(map(abs, results))
    return [value if abs(value) > noise else 0.0 for value in results]
