"""What marking needs for follow-through and diagnosis, worked out once when a problem is set.

`finding.find_clues` makes them. This module only holds and stores them, and needs no sympy.
Parts are counted from 0, in the order asked.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple


class Relation(NamedTuple):
    """An equilibrium equation, as it binds the errors in two or more answers.

    The key satisfies the equation, so other answers do if the sum of coefficient times
    (answer - key) is zero. Loads, and quantities that are not asked, drop out of that sum.
    """

    body: str  # such as "joint A"
    equation: str  # such as Fx, F⊥AB or M_A; empty where a known direction binds components
    parts: int  # bit i is set if part i stands in it
    coefficients: Sequence[float]  # of those parts, in order


class Outcome(NamedTuple):
    """The answers that come of solving again with one known mistake."""

    mistake: str  # a key of `mistakes.MISTAKES`
    detail: str  # where it was made, such as "the load at C"; or empty
    parts: int  # bit i is set if it changes part i
    values: Sequence[float]  # of those parts, in order


@dataclass(frozen=True, slots=True)
class Clues:
    order: tuple[int, ...] = ()  # the parts, as the worked solution finds them
    relations: tuple[Relation, ...] = ()
    outcomes: tuple[Outcome, ...] = ()


@lru_cache(maxsize=8192)
def parts_in(bits: int) -> tuple[int, ...]:
    """Return the parts whose bits are set.

    >>> parts_in(0b1101)
    (0, 2, 3)
    """
    return tuple(part for part in range(bits.bit_length()) if bits >> part & 1)


def clues_to_data(clues: Clues) -> dict[str, Any]:
    """Return `clues` as JSON data. Stored exams hold this layout, so it must stay readable."""
    bodies: dict[str, list[list[Any]]] = {}
    for body, equation, parts, coefficients in clues.relations:
        bodies.setdefault(body, []).append([equation, parts, *coefficients])
    outcomes = [
        [mistake, detail, parts, *values] for mistake, detail, parts, values in clues.outcomes
    ]
    return {"order": list(clues.order), "relations": bodies, "outcomes": outcomes}


def clues_from_data(data: Mapping[str, Any]) -> Clues:
    """Undo `clues_to_data`."""
    relations = [
        Relation(body, row[0], row[1], row[2:])
        for body, rows in data["relations"].items()
        for row in rows
    ]
    outcomes = [Outcome(row[0], row[1], row[2], row[3:]) for row in data["outcomes"]]
    return Clues(tuple(data["order"]), tuple(relations), tuple(outcomes))
