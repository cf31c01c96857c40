"""A problem as it is set and stored: plain data that marking can use without sympy."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ..statics.marking_data import Clues

QuestionKind = Literal[
    "joints",  # members, by the method of joints
    "sections",  # chosen members, by the method of sections
    "reactions",
    "pins",
    "machine",
    "forces",  # any named quantities, by any method
    "zero_force",
    "classify",
    "capacity",  # the largest load for given limits of tension and compression
]
PartKind = Literal[
    "member",  # tension is positive
    "component",  # of a force: positive along its axis, or along `Part.angle`
    "moment",  # anticlockwise is positive; the right-hand rule in space
    "size",  # a machine's unknown or a largest load: positive as drawn
    "members",  # a list of members
    "choice",  # one of `Part.choices`
]


@dataclass(frozen=True, slots=True)
class Part:
    """One answer box and its key."""

    quantity: str  # as the solver names it; or zero_force, status or largest_load
    kind: PartKind
    unit: str  # such as kN or kN*m; empty for lists, choices and multiples of a symbol
    exact: str  # sympy's text; for a list "BC, DE" or "none"; for a choice the word
    # The signed key, or its coefficient of `symbol`, as text for Fraction: exact where it is
    # rational and to 30 figures where it is not. Empty for lists and choices.
    precise: str = ""
    symbol: str = ""  # the answer is a multiple of this, such as "P" or "P*L"
    choices: tuple[str, ...] = ()  # the words of a choice; for a list, every member
    angle: float | None = None  # the positive direction of a plane force that has one, in degrees


@dataclass(frozen=True, slots=True)
class Problem:
    family: str  # empty for a fixed structure
    title: str
    kind: QuestionKind
    statement: str  # plain sentences
    structure: Mapping[str, Any]  # the data of a structure file
    parts: tuple[Part, ...]
    load_scale: float  # the largest load, in the force unit; it scales the window round a zero key
    length_scale: float  # the structure's extent, which does the same for moments
    level: int  # 1 to 3, measured from the worked solution
    steps: int  # in the worked solution
    clues: Clues  # for follow-through and diagnosis
    method: Literal["joints", "sections"] | None = None
    limits: tuple[float, float] | None = None  # for capacity: the allowed tension and compression
