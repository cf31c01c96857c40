"""A question on the instructor's own structure, the same for every student."""

from collections.abc import Sequence

from ...problem_bank.parameters import Rejected
from ...problem_bank.seeded_random import SeededRandom
from ...statics.quantities import main_quantities, resolve_names
from ...statics.solution import Solution
from ...statics.solver import solve
from ...statics.structure import Structure
from ...statics.structure_data import StructureData
from ...statics.structure_file import from_data
from ..kinds import all_kinds
from .kind import QuestionKind, Request, SolvedProblem
from .screening import require


def fixed_problem(data: StructureData, source: str, request: Request) -> SolvedProblem:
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
