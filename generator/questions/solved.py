"""From a solved problem to the one that is stored, and back to a solved one for printing."""

import io
import pickle
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import sympy

from ...common.translation import Message, message
from ...common.units import GRAVITY
from ...statics.marking_data.finding import find_marking_data
from ...statics.solver import solve
from ...statics.structure import PointLoad
from ...statics.structure_file import from_data
from ..kinds import all_kinds
from ..problem import Problem
from .kind import SolvedProblem
from .measures import extent, largest_load


class Prepared(NamedTuple):
    """A problem, with its solution packed to go from one process to another."""

    problem: Problem
    packed: bytes = b""  # empty where no worked solution is to be printed


def to_problem(solved: SolvedProblem) -> Problem:
    structure, limits = solved.structure, solved.limits
    asked = [part.quantity for part in solved.parts]
    return Problem(
        family=solved.family,
        title=structure.title,
        kind=solved.kind.name,
        sentences=_statement(solved),
        structure=solved.data,
        parts=solved.parts,
        load_scale=largest_load(structure),
        length_scale=extent(structure),
        level=solved.level,
        steps=solved.steps,
        marking_data=find_marking_data(structure, solved.solution, solved.working, asked),
        method=solved.method,
        limits=(float(limits[0]), float(limits[1])) if limits else None,
    )


def _statement(solved: SolvedProblem) -> Sequence[Message]:
    sentences = [*filter(None, [solved.context]), *solved.kind.sentences(solved)]
    # A figure shows a mass in kg, so the statement must give the one number that it lacks.
    if any(isinstance(load, PointLoad) and load.mass for load in solved.structure.loads):
        sentences.append(message("Take g = {g} m/s².", g=str(float(GRAVITY))))
    return sentences


def prepared(solved: SolvedProblem, keep_solution: bool) -> Prepared:
    problem, packed = to_problem(solved), io.BytesIO()
    if keep_solution:
        _Packer(packed).dump(solved)
    return Prepared(problem, packed.getvalue())


def solution_of(problem: Problem, packed: bytes = b"") -> SolvedProblem:
    """Return the solution that this run has `packed`, or else solve the stored problem afresh."""
    if packed:
        solved: SolvedProblem = pickle.loads(packed)
        return solved
    structure = from_data(problem.structure, problem.family or problem.title)
    solution, kind = solve(structure), all_kinds()[problem.kind]
    asked = [member.name for member in structure.members]
    asked = asked if kind.one_answer else [part.quantity for part in problem.parts]
    limits = problem.limits and (Fraction(str(problem.limits[0])), Fraction(str(problem.limits[1])))
    return SolvedProblem(
        kind, problem.structure, structure, solution, asked, problem.method, limits
    )


class _Packer(pickle.Pickler):
    """Keeps each expression as it stands. sympy would work sin 36° out into nested roots."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, sympy.Add | sympy.Mul | sympy.Pow | sympy.Function):
            return _unevaluated, (type(value), value.args)
        return NotImplemented


def _unevaluated(operation: Any, arguments: tuple[sympy.Expr, ...]) -> sympy.Expr:
    return operation(*arguments, evaluate=False)
