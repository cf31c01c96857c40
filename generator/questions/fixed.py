"""A question on the instructor's own structure, the same for every student."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from ...problem_bank.dice import Dice
from ...problem_bank.parameters import Rejected
from ...statics.quantities import main_quantities, resolve_names
from ...statics.solution import Solution
from ...statics.solver import solve
from ...statics.structure import Structure
from ...statics.structure_file import from_data
from ..problem import Problem, QuestionKind
from .asking import usual_quantities
from .request import Request
from .solved import SolvedProblem, to_problem, working_for


def fixed_problem(data: Mapping[str, Any], source: str, request: Request) -> Problem:
    structure = from_data(data, source)
    solution = solve(structure)
    kind = _kind(structure, solution, request)
    method = request.method or (kind if kind in ("joints", "sections") else None)
    try:
        asked = () if kind == "classify" else _ask(kind, structure, solution, request)
        working = working_for(kind, method, structure, solution, asked)
        limits = request.limits if kind == "capacity" else None
        return to_problem(
            SolvedProblem("", kind, method, "", data, structure, solution, asked, working, limits)
        )
    except Rejected as reason:
        raise request.place.error(
            f"in {source}, {reason}. Change the structure, or this question's kind or ask."
        ) from None


def _kind(structure: Structure, solution: Solution, request: Request) -> QuestionKind:
    if request.kind not in (None, "symbolic"):
        return cast(QuestionKind, request.kind)
    if request.method or request.ask:
        return request.method or "forces"
    if not main_quantities(structure, solution):
        return "classify"
    return "machine" if structure.unknowns or structure.output else "forces"


def _ask(kind: str, structure: Structure, solution: Solution, request: Request) -> Sequence[str]:
    if not solution.holds_loads:
        raise Rejected("the structure is unstable and cannot hold its loads")
    if solution.warnings:
        raise Rejected("a cable would have to push")
    if (request.method or kind in ("joints", "sections", "capacity")) and structure.bodies:
        raise Rejected("there are rigid bodies, and this kind or method is for trusses")
    if request.kind in ("symbolic", "capacity") and not structure.symbols:
        raise Rejected('the loads need a symbol: add symbols = ["P"] and write them with it')
    if kind == "capacity" and not request.limits:
        raise Rejected("a largest load needs limits = { tension = ..., compression = ... }")
    if request.ask:
        ask = request.place["ask"]
        names: Sequence[str] = resolve_names(structure, request.ask, f"{ask.source}, {ask.path}")
    elif kind in ("capacity", "zero_force"):
        names = [member.name for member in structure.members]
    else:
        names = usual_quantities(kind, structure, solution, Dice("fixed"))[: request.count]
    for name in names:
        if name not in solution.quantities:
            raise Rejected(f"statics does not fix {name}, since the structure is {solution.status}")
    return names
