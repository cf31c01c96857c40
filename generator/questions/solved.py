"""Solving a given structure's problem, and turning a solved problem into the stored one."""

import io
import pickle
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import sympy

from ...common.translation import Message, message
from ...common.units import GRAVITY
from ...problem_bank.parameters import Rejected
from ...problem_bank.seeded_random import SeededRandom
from ...statics.marking_data.finding import find_marking_data
from ...statics.quantities import main_quantities, resolve_names
from ...statics.reading.structure_file import from_data
from ...statics.solution import Solution
from ...statics.solver import solve
from ...statics.structure import PointLoad, Structure
from ...statics.structure_data import StructureData
from ..kinds import all_kinds
from ..problem import Problem
from ..sentences import with_role
from .kind import QuestionKind, Request, SolvedProblem
from .measures import extent, largest_load
from .screening import require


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
        values=solved.values,
    )


def _statement(solved: SolvedProblem) -> Sequence[Message]:
    sentences = [*solved.opening, *solved.kind.sentences(solved)]
    # A figure shows a mass in kg, so the statement must give the one number that it lacks.
    if any(isinstance(load, PointLoad) and load.mass for load in solved.structure.loads):
        sentences.append(with_role("given", message("Take g = {g} m/s².", g=str(float(GRAVITY)))))
    return sentences


def prepared(solved: SolvedProblem | Prepared, keep_solution: bool) -> Prepared:
    if isinstance(solved, Prepared):
        return solved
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


def fixed_problem(data: StructureData, source: str, request: Request) -> SolvedProblem:
    """Put a question to the instructor's own structure, the same for every student."""
    structure = from_data(data, source)
    solution = solve(structure)
    usual = request.method or _usual_kind(structure, solution, request)
    wanted = all_kinds()[request.kind or usual]
    kind = all_kinds()[wanted.stands_for(usual)]
    try:
        if wanted.needs_symbol:
            advice = 'the loads need a symbol: add symbols = ["P"] and write them with it'
            require(structure.symbols, advice)
        asked = _ask(kind, structure, solution, request) if kind.needs_forces else ()
        method = request.method or kind.method
        solved = SolvedProblem(kind, data, structure, solution, asked, method, request.limits)
        require(solved.parts, "there is nothing to ask")
    except Rejected as reason:
        raise request.place.error(
            f"in {source}, {reason}. Change the structure, or this question's kind or ask."
        ) from None
    return solved


def _usual_kind(structure: Structure, solution: Solution, request: Request) -> str:
    if request.ask:
        return "forces"
    if not main_quantities(structure, solution):
        return "classify"
    return "machine" if structure.unknowns or structure.output else "forces"


def _ask(
    kind: QuestionKind, structure: Structure, solution: Solution, request: Request
) -> Sequence[str]:
    require(solution.holds_loads, "the structure is unstable and cannot hold its loads")
    require(not solution.warnings, "a cable would have to push")
    if (request.method or kind.method or kind.takes_limits) and structure.bodies:
        raise Rejected("there are rigid bodies, and this kind or method is for trusses")
    if kind.takes_limits:
        require(request.limits, "it needs limits = { tension = ..., compression = ... }")
    if request.ask:
        ask = request.place["ask"]
        names: Sequence[str] = resolve_names(structure, request.ask, f"{ask.source}, {ask.path}")
    else:
        names = kind.quantities(structure, solution, SeededRandom("fixed"))[: request.count]
    for name in names:
        if name not in solution.quantities:
            raise Rejected(f"statics does not fix {name}, since the structure is {solution.status}")
    return names
