"""A solved structure with its question, and the stored problem that it becomes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...statics.marking_data.finding import find_clues
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.planner import work, zero_force_working
from ...statics.worked.steps import Method, Working
from ..problem import Part, Problem, QuestionKind
from . import statements
from .measures import extent, largest_load
from .parts import capacity_part, quantity_parts, status_part, zero_force_part
from .screening import effort, level_of

ONE_ANSWER = ("zero_force", "classify", "capacity")


@dataclass(frozen=True)
class SolvedProblem:
    family: str
    kind: QuestionKind
    method: Method | None
    preamble: str
    data: Mapping[str, Any]
    structure: Structure
    solution: Solution
    asked: Sequence[str]  # for a kind with one answer, the quantities that it rests on
    working: Working | None
    limits: tuple[Fraction, Fraction] | None

    @property
    def steps(self) -> int:
        return sum(bool(step.results) for step in self.working.steps) if self.working else 1

    @property
    def level(self) -> int:
        if self.working is None:  # each joint past the first four is more to count and inspect
            return level_of(2 * (len(self.structure.joints) - 4))
        if self.kind == "zero_force":  # the work is in spotting the members, not in equations
            return level_of(3 * len(self.working.results))
        return level_of(effort(self.working))


def working_for(
    kind: QuestionKind,
    method: Method | None,
    structure: Structure,
    solution: Solution,
    asked: Sequence[str],
) -> Working | None:
    if kind == "classify":
        return None
    if kind == "zero_force":
        return zero_force_working(structure)
    if kind == "capacity":
        asked = [member.name for member in structure.members]
    return work(structure, tuple(asked), method, solution)


def to_problem(setting: SolvedProblem) -> Problem:
    structure, solution = setting.structure, setting.solution
    parts, statement = _parts_and_statement(setting)
    limits = setting.limits
    return Problem(
        family=setting.family,
        title=structure.title,
        kind=setting.kind,
        statement=" ".join(
            filter(None, (setting.preamble, statement, statements.gravity(structure)))
        ),
        structure=setting.data,
        parts=tuple(parts),
        load_scale=largest_load(structure),
        length_scale=extent(structure),
        level=setting.level,
        steps=setting.steps,
        clues=find_clues(structure, solution, setting.working, [part.quantity for part in parts]),
        method=setting.method,
        limits=(float(limits[0]), float(limits[1])) if limits else None,
    )


def _parts_and_statement(setting: SolvedProblem) -> tuple[list[Part], str]:
    structure, solution = setting.structure, setting.solution
    if setting.kind == "classify":
        return [status_part(solution)], statements.CLASSIFY
    if setting.kind == "zero_force":
        return [zero_force_part(structure, solution)], statements.ZERO_FORCE
    if setting.limits:
        part = capacity_part(structure, solution, setting.limits)
        return [part], statements.capacity_statement(structure, setting.limits)
    parts = quantity_parts(setting.asked, structure, solution)
    return parts, statements.find_statement(parts, setting.method, structure, solution)
