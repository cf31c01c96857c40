"""What makes a kind of question, and a solved structure that one has been put to.

The defaults suit a question whose working finds some forces. A file in `kinds/` changes the rest.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from sympy import Expr

from ...common.files.entries import Entry
from ...common.translation import Message
from ...problem_bank.seeded_random import SeededRandom
from ...statics.marking_data.slips import Slip, slips_in
from ...statics.solution import Solution
from ...statics.solver import sample_value
from ...statics.structure import Structure
from ...statics.structure_data import StructureData
from ...statics.worked.planner import work
from ...statics.worked.steps import Method, Working
from ..problem import Part
from .cut_classes import cuts_of
from .difficulty import (
    CUT,
    JOINTS,
    LEVEL,
    LOADS,
    MEMBERS,
    PARTS,
    PRINTED,
    ROUTE,
    STEPS,
    ZEROS,
    Difficulty,
    joints_on_the_way,
    of_structure,
    of_working,
    printed_loads,
)
from .screening import check_answers, check_working, effort, level_of

LEVELS = (1, 2, 3)
Allowed = tuple[Fraction, Fraction]  # the most tension, and the most compression, in any member


@dataclass(frozen=True)
class Request:
    """What an instructor, or a student who wants practice, asks of a question."""

    place: Entry  # where it was made, for messages
    kind: str | None = None  # None leaves it to the structure
    method: Method | None = None
    ask: tuple[str, ...] = ()  # quantities, by their printed names
    count: int | None = None  # ask for only so many of the usual ones
    level: int | None = None
    limits: Allowed | None = None


class Topic(NamedTuple):
    """What a student chooses, to practise a kind of question."""

    name: str
    rank: int  # its place in the list
    title: str  # a message
    levels: tuple[int, ...] = LEVELS  # those that the built-in families reach
    structures: tuple[str, ...] = ("truss",)  # kinds of family
    usual: bool = False  # each of those families asks its own usual question


Cell = str | tuple[Expr, str]  # words, or an expression and the words after it


class Conclusion(NamedTuple):
    """What leads from the last step to the answer."""

    sentences: Sequence[str] = ()
    table: Sequence[tuple[Cell, ...]] = ()  # its header first


Advice = Sequence[tuple[str, ...]]  # hints, each a title and then its paragraphs


@dataclass(frozen=True)
class QuestionKind(ABC):
    name: str  # in exam files, family files and stored exams
    topic: Topic
    method: Method | None = None
    one_answer: bool = True  # or else a box for each quantity, which `ask` may choose
    trusses_only: bool = True
    needs_forces: bool = True  # so the structure must hold its loads
    needs_symbol: bool = False  # in the loads
    takes_limits: bool = False
    more_variety: bool = False  # in a family's shape, loads and letters, so that a list varies
    small_answers: bool = False  # these are no sign of a difference of large ones

    def stands_for(self, usual: str) -> str:
        """Name the kind that is really put to a structure whose `usual` one is this."""
        return self.name

    def altered(
        self, data: StructureData, structure: Structure, rng: SeededRandom
    ) -> StructureData:
        """Return a structure drawn from a family, changed as the question needs."""
        return data

    def random_limits(self, structure: Structure, rng: SeededRandom) -> Allowed | None:
        return None

    def quantities(
        self, structure: Structure, solution: Solution, rng: SeededRandom
    ) -> Sequence[str]:
        """Return what it asks for unless it is told, or what its one answer rests on."""
        return [member.name for member in structure.members]

    def options(
        self, structure: Structure, solution: Solution, rng: SeededRandom
    ) -> Sequence[Sequence[str]]:
        """Return each set of quantities that a family's draw may ask for, the best first."""
        return [self.quantities(structure, solution, rng)]

    def work(self, solved: "SolvedProblem") -> Working:
        return work(solved.structure, solved.asked, solved.method, solved.solution, check=True)

    def check_answers(self, solved: "SolvedProblem") -> None:
        """Raise `Rejected` if a random draw would make a poor problem, before it is worked."""
        check_answers(solved.asked, solved.solution, self.small_answers)

    def check_working(self, solved: "SolvedProblem") -> None:
        check_working(
            solved.asked, solved.structure, solved.solution, solved.working, solved.method
        )

    def effort(self, solved: "SolvedProblem") -> int:
        return effort(solved.working)

    def difficulty(self, solved: "SolvedProblem") -> Difficulty:
        """Return those measures of difficulty that can be taken before a problem is worked."""
        structure, asked = solved.structure, solved.asked
        found = dict(of_structure(structure))
        if not solved.has_every_member:
            del found[JOINTS], found[MEMBERS]
        found[LOADS] = len(solved.data.get("loads", ()))
        if self.one_answer:
            return found
        found[PARTS] = len(asked)
        found[ZEROS] = sum(not solved.solution.quantities[name].exact for name in asked)
        found[PRINTED] = len(printed_loads(asked, structure, solved.solution))
        if solved.method == "sections" and structure.dimension == 2:
            found[CUT] = cuts_of(structure).class_of(asked)
        elif solved.method == "joints" and structure.dimension == 2 and MEMBERS not in found:
            found[ROUTE] = joints_on_the_way(asked, structure)
        return found

    def difficulty_of_working(self, solved: "SolvedProblem") -> Difficulty:
        return of_working(solved.working, solved.structure)

    def distinct(self, problems: Sequence["SolvedProblem"]) -> Sequence["SolvedProblem"]:
        """Leave out each problem whose answer a student could see from one before it."""
        return problems

    def worth(self, measures: Difficulty) -> float:
        """Weigh what a class's variants might share. Short sheets with few gifts are best."""
        parts, zeros, printed = (measures.get(name, 0) for name in (PARTS, ZEROS, PRINTED))
        # Among all of a truss's members a hanger is often not to be avoided, and is a small share.
        penalty = 4 if MEMBERS in measures else 1000
        return 1 / float(max(parts + 2 * (zeros + printed), 1) ** 3 * (penalty if printed else 1))

    @abstractmethod
    def parts(self, solved: "SolvedProblem") -> Sequence[Part]:
        """Return the answer boxes, with their keys."""

    @abstractmethod
    def sentences(self, solved: "SolvedProblem") -> Sequence[Message]:
        """Return what the student is asked to do."""

    def slips(self, solved: "SolvedProblem") -> Iterator[Slip]:
        """Yield further mistakes for multiple choice, with each answer as a multiple of its key."""
        true = {name: sample_value(each) for name, each in solved.solution.quantities.items()}
        asked = [name for name in solved.asked if true[name]]
        for mistake, place, found in slips_in(solved.working, true):
            yield (
                mistake,
                place,
                {name: found[name] / true[name] for name in asked if name in found},
            )

    def conclusion(self, solved: "SolvedProblem") -> Conclusion:
        return Conclusion()

    def advice(self, solved: "SolvedProblem") -> tuple[Advice, Advice]:
        """Return the hints that come before those of the worked steps, and after them."""
        return (), ()


@dataclass(frozen=True)
class SolvedProblem:
    kind: QuestionKind
    data: StructureData
    structure: Structure
    solution: Solution
    asked: Sequence[str]  # for a kind with one answer, the quantities that it rests on
    method: Method | None = None
    limits: Allowed | None = None
    family: str = ""
    opening: Sequence[Message] = ()  # the family's context, given data and assumptions
    values: Mapping[str, str] = field(default_factory=dict)  # of the family's parameters

    @cached_property
    def working(self) -> Working:
        """It is planned when first needed, since most draws are turned down before that."""
        return self.kind.work(self)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return tuple(self.kind.parts(self))

    @property
    def steps(self) -> int:
        return sum(bool(step.results) for step in self.working.steps) or 1

    @property
    def level(self) -> int:
        return level_of(self.kind.effort(self))

    @property
    def has_every_member(self) -> bool:
        members = {member.name for member in self.structure.members}
        return not self.structure.bodies and members.issubset(self.asked)

    @cached_property
    def difficulty(self) -> Difficulty:
        return self.kind.difficulty(self)

    @cached_property
    def difficulty_of_working(self) -> Difficulty:
        usual = {LEVEL: self.level, STEPS: self.steps}
        return usual | dict(self.kind.difficulty_of_working(self))
