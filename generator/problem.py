"""A problem as it is set and stored: plain data that marking can use without sympy."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from ..common.translation import Message, in_words
from ..statics.marking_data import MarkingData
from ..statics.structure_data import StructureData

NumberKind = Literal[
    "member",  # tension is positive
    "component",  # of a force: positive along its axis, or along `angle`
    "moment",  # anticlockwise is positive; the right-hand rule in space
    "size",  # a machine's unknown or a largest load: positive as drawn
]


@dataclass(frozen=True, slots=True)
class NumberPart:
    """A box for a number, and its key."""

    quantity: str  # as the solver names it, unless it has a `label`
    kind: NumberKind
    unit: str  # such as kN or kN*m; empty for a multiple of a symbol
    exact: str  # sympy's text
    # The signed key, or its coefficient of `symbol`, as text for Fraction: exact where it is
    # rational and to 30 figures where it is not.
    precise: str
    symbol: str = ""  # the answer is a multiple of this, such as "P" or "P*L"
    angle: float | None = None  # the positive direction of a plane force that has one, in degrees
    label: str = ""  # a message that stands before the box, in place of the quantity's symbol


@dataclass(frozen=True, slots=True)
class ListPart:
    """A list of members, which is right as a whole or not at all."""

    quantity: str
    label: str
    options: tuple[str, ...]
    right: tuple[str, ...]
    kind: ClassVar[Literal["members"]] = "members"
    unit: ClassVar[str] = ""

    @property
    def exact(self) -> str:
        return ", ".join(self.right) or "none"


@dataclass(frozen=True, slots=True)
class ChoicePart:
    """One of several options, each of which is a message."""

    quantity: str
    label: str
    options: tuple[str, ...]
    exact: str  # the right one
    if_wrong: str  # a message about the {choice} that was made
    kind: ClassVar[Literal["choice"]] = "choice"
    unit: ClassVar[str] = ""


Part = NumberPart | ListPart | ChoicePart


@dataclass(frozen=True, slots=True)
class Problem:
    family: str  # empty for a fixed structure
    title: str
    kind: str  # the name of one of `kinds.all_kinds()`
    sentences: Sequence[Message]  # of the statement, ready to be worded in any language
    structure: StructureData
    parts: tuple[Part, ...]
    load_scale: float  # the largest load, in the force unit; it scales the window round a zero key
    length_scale: float  # the structure's extent, which does the same for moments
    level: int  # 1 to 3, measured from the worked solution
    steps: int  # in the worked solution
    marking_data: MarkingData  # for follow-through and diagnosis
    method: Literal["joints", "sections"] | None = None
    limits: tuple[float, float] | None = None  # the allowed tension and compression, if it has any

    @property
    def statement(self) -> str:
        return " ".join(map(in_words, self.sentences))

    @property
    def numbers(self) -> list[NumberPart]:
        return [part for part in self.parts if isinstance(part, NumberPart)]
