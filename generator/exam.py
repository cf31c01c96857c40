"""An issued exam: its rules, its students and their variants. It needs no sympy."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Literal, NamedTuple, overload

from .paper.front_page import PLAIN_FRONT, FrontPage
from .problem import NO_WORDING, Problem, Wording

Paper = Literal["a4", "letter"]
VERSION_LETTERS = "ABCDEFGHIJKL"


@dataclass(frozen=True)
class Marking:
    tolerance: Fraction = Fraction(1, 100)  # relative to the key
    wrong_sense: Fraction = Fraction(1, 2)
    follow_through: Fraction = Fraction(1, 2)
    near_tolerance: Fraction | None = None  # a wider band, which earns `near_credit`
    near_credit: Fraction = Fraction(1, 2)
    list_credit: Fraction = Fraction(0)  # the most that a partly right list of members earns
    # Each of these is empty, or has one entry for each part.
    weights: tuple[Fraction, ...] = ()  # the parts share the points in this proportion
    tolerances: tuple[Fraction, ...] = ()  # in place of `tolerance`

    def of_part(self, part: int) -> "Marking":
        return replace(self, tolerance=self.tolerances[part]) if self.tolerances else self

    @property
    def tightest(self) -> Fraction:
        return min(self.tolerances, default=self.tolerance)

    @property
    def figures(self) -> int:
        """How many significant figures keep within a tolerance that is above 0."""
        # Rounding to n figures can change a number by 5 parts in 10^n.
        return max(3, math.ceil(math.log10(5 / self.tightest)))


BY_PART = ("weights", "tolerances")
RULE_NAMES = tuple(rule.name for rule in fields(Marking) if rule.name not in BY_PART)


class RoomAllowed(NamedTuple):
    """The room that a question has on a sheet that can be scanned, in points."""

    statement: int
    working: int
    is_exact: bool  # as the instructor set it
    has_labels: bool  # each part has a line above it for the instructor's words


@dataclass(frozen=True)
class ScanLayout:
    """With the paper and the problems, this fixes every box of a sheet that can be scanned."""

    version: int
    figures: int  # the significant figures that a row of cells has room for
    # From version 2 on.
    allowances: tuple[RoomAllowed, ...] = ()  # one for each question
    id_top: int = 0  # how far down the first page a student writes their id


@dataclass(frozen=True)
class Profile:
    """What the variants of a random question had in common when it was first set."""

    kind: str  # as the exam file names it
    parts: int
    zeros: int  # answers that are zero
    level: int
    steps: int  # a worked solution has this many, or one more
    printed: int = 0  # answers that are just a load on the figure


@dataclass(frozen=True)
class Question:
    """What every variant of one question shares."""

    points: Fraction
    parts: int
    marking: Marking  # the exam's rules, with this question's own on top
    profile: Profile | None = None  # None for a fixed problem
    fingerprint: str = ""  # of all in the exam file that decides this question's problems
    earlier: tuple[Problem, ...] = ()  # a fixed problem as it was before each correction
    accepts_earlier: bool = False  # their keys earn marks too
    wording: Wording = NO_WORDING
    space: int | None = None  # for working, in points, if the instructor has set it

    @property
    def part_points(self) -> tuple[Fraction, ...]:
        weights = self.marking.weights or (Fraction(1),) * self.parts
        return tuple(self.points * weight / sum(weights) for weight in weights)


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str = ""
    email: str = ""
    aliases: tuple[str, ...] = ()  # other ids that the roster gave, such as a login
    # Which of the above are the login and Canvas's own number, where the roster said so.
    login: str = field(default="", compare=False)
    canvas_id: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True)
class Variant:
    code: str  # printed on the sheet; its last character is a check
    student: Student | None  # None for a spare sheet
    problems: tuple[Problem, ...]
    version: str = ""  # a letter, where sheets share their problems


@dataclass(frozen=True)
class Sheet:
    """Who has a variant, known without reading its problems."""

    code: str
    student: Student | None
    version: str = ""


@dataclass(frozen=True, eq=False)
class LazyVariants(Sequence[Variant]):
    length: int
    read: Callable[[Iterable[int]], Iterator[Variant]]  # those with these indices

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[Variant]:
        return self.read(range(self.length))

    @overload
    def __getitem__(self, index: int) -> Variant: ...
    @overload
    def __getitem__(self, index: slice) -> list[Variant]: ...
    def __getitem__(self, index: int | slice) -> Variant | list[Variant]:
        chosen = range(self.length)[index]
        return list(self.read(chosen)) if isinstance(chosen, range) else next(self.read([chosen]))


@dataclass(frozen=True)
class Exam:
    title: str
    instructions: str
    paper: Paper
    questions: tuple[Question, ...]
    sheets: tuple[Sheet, ...]  # in roster order, spare sheets last
    # In the order of `sheets`. A stored exam reads each one from disk when it is asked for, so that
    # the largest classes fit in memory.
    variants: Sequence[Variant]
    fingerprint: str = ""  # of all that decided its problems at first; a correction keeps it
    scan: ScanLayout | None = None
    language: str = "en"  # of all that students read and write
    front: FrontPage = PLAIN_FRONT
    # What the sheets share, in place of a variant each. These have codes that no sheet has.
    versions: tuple[Variant, ...] = ()
    named: bool = True  # otherwise only spare sheets are printed, and any student may get any
    reprinting: str = ""  # set by a correction that moves the boxes, for the pages' corner codes

    def is_printed(self, sheet: Sheet | Variant) -> bool:
        return self.named or sheet.student is None

    @property
    def has_identical_sheets(self) -> bool:
        """Unnamed sheets need no code to tell them apart, unless they are to be scanned."""
        return not (self.named or self.scan)

    def without_class(self) -> "Exam":
        """Return what all the sheets share, which is small enough to send to every worker."""
        return replace(self, sheets=(), variants=(), versions=())


def variants_of_versions(sheets: Sequence[Sheet], versions: Iterable[Variant]) -> list[Variant]:
    problems = {each.version: each.problems for each in versions}
    return [Variant(s.code, s.student, problems[s.version], s.version) for s in sheets]


def part_label(question: int, part: int) -> str:
    """Return a part's label from its question's and its own index, both counted from 0.

    >>> part_label(0, 1), part_label(2, 26)
    ('1b', '3aa')
    """
    letters = ""
    while part >= 0:
        part, letter = divmod(part, 26)
        letters, part = chr(ord("a") + letter) + letters, part - 1
    return f"{question + 1}{letters}"
