"""A problem as it is set and stored: plain data that marking can use without sympy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from ..common.translation import Message, in_words
from ..statics.marking_data import MarkingData
from ..statics.names import Phrase
from ..statics.structure_data import StructureData
from .pictures import Picture
from .sentences import role_of

NumberKind = Literal[
    "member",  # tension is positive
    "component",  # of a force: positive along its axis, or along `angle`
    "moment",  # anticlockwise is positive; the right-hand rule in space
    "size",  # a machine's unknown or a largest load: positive as drawn
    "value",  # of an instructor's own formula: a plain number in any unit
]
OPTION_LETTERS = "ABCDEFGH"


class Option(NamedTuple):
    """One of the values that multiple choice offers."""

    value: str  # signed, and rounded as it is printed
    # Each mistake that leads to it, as a key of `MISTAKES` and its place. The right one has none.
    causes: tuple[tuple[str, Phrase], ...] = ()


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
    own_label: str = ""  # the instructor's words for it
    options: tuple[Option, ...] = ()  # for multiple choice, in the order of `OPTION_LETTERS`
    formula: str = ""  # of an own question's parameters and earlier answers
    cable: bool = False  # a member that can only pull; it is marked as any other

    @property
    def has_sense(self) -> bool:
        """Whether its box comes with T and C to tick."""
        return self.kind == "member" and not self.cable

    @property
    def right_letter(self) -> str:
        return next((OPTION_LETTERS[i] for i, o in enumerate(self.options) if not o.causes), "")


@dataclass(frozen=True, slots=True)
class ListPart:
    """A list of members."""

    quantity: str
    label: str
    options: tuple[str, ...]
    right: tuple[str, ...]
    own_label: str = ""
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
    own_label: str = ""
    kind: ClassVar[Literal["choice"]] = "choice"
    unit: ClassVar[str] = ""


@dataclass(frozen=True, slots=True)
class WrittenPart:
    """An answer in words or a sketch, which a person marks."""

    own_label: str = ""
    quantity: ClassVar[str] = "written"
    label: ClassVar[str] = ""
    kind: ClassVar[Literal["written"]] = "written"
    unit: ClassVar[str] = ""
    exact: ClassVar[str] = ""


Part = NumberPart | ListPart | ChoicePart | WrittenPart


@dataclass(frozen=True)
class Wording:
    """The instructor's picture for a question, and their words as `own/text.py` reads them."""

    text: str = ""  # stands before the request, in place of a family's context
    request: str = ""  # in place of the derived one
    solution: str = ""  # stands before the worked one
    labels: tuple[tuple[str, str], ...] = ()  # a part's letter or quantity, and the words for it
    picture: Picture | None = None


NO_WORDING = Wording()


@dataclass(frozen=True, slots=True)
class Problem:
    family: str  # empty for a fixed structure
    title: str
    kind: str  # the name of one of `kinds.all_kinds()`, or else "own" or "written"
    sentences: Sequence[Message]  # of the statement, ready to be worded in any language
    structure: StructureData  # empty for those two
    parts: tuple[Part, ...]
    load_scale: float  # the largest load, in the force unit; it scales the window round a zero key
    length_scale: float  # the structure's extent, which does the same for moments
    level: int  # 1 to 3, measured from the worked solution
    steps: int  # in the worked solution
    marking_data: MarkingData  # for follow-through and diagnosis
    method: Literal["joints", "sections"] | None = None
    limits: tuple[float, float] | None = None  # the allowed tension and compression, if it has any
    values: Mapping[str, str] = field(default_factory=dict)  # of the parameters, as arithmetic
    wording: Wording = NO_WORDING  # stored once, with the question

    @property
    def statement(self) -> str:
        """The derived sentences, less those that the instructor's words replace."""
        replaced = {"context": self.wording.text, "request": self.wording.request}
        return " ".join(
            in_words(each) for each in self.sentences if not replaced.get(role_of(each))
        )

    @property
    def numbers(self) -> list[NumberPart]:
        return [part for part in self.parts if isinstance(part, NumberPart)]
