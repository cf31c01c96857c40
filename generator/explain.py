"""All that a worked solution of a stored problem needs, worked out afresh from its structure."""

from dataclasses import dataclass

from ..common.rounding import rounded
from ..common.translation import listed
from ..statics.classification import Classification, classify
from ..statics.machines import mechanical_advantage
from ..statics.solution import Solution
from ..statics.solver import solve
from ..statics.structure import Structure
from ..statics.structure_file import from_data
from ..statics.worked.steps import Working
from .problem import Problem
from .questions.parts import MemberLimit, member_limits, zero_members
from .questions.solved import working_for


@dataclass(frozen=True)
class Explained:
    structure: Structure
    solution: Solution
    working: Working | None  # None where the question is to classify
    classification: Classification | None  # only there
    conclusion: tuple[str, ...]  # sentences that lead from the last step to the answer
    member_limits: tuple[MemberLimit, ...]  # for a largest load; the one that governs is first


def explain(problem: Problem) -> Explained:
    structure = from_data(problem.structure, problem.family or problem.title)
    solution = solve(structure)
    asked = [part.quantity for part in problem.parts]
    working = working_for(problem.kind, problem.method, structure, solution, asked)
    limits = member_limits(structure, solution, problem.limits) if problem.limits else []
    conclusion = []
    if limits:
        conclusion = _largest_load(structure, limits)
    elif problem.kind == "zero_force" and working:
        conclusion = _zero_force(zero_members(structure, solution), working)
    elif problem.kind == "machine":
        conclusion = _advantage(structure, solution)
    classification = classify(structure, solution) if problem.kind == "classify" else None
    return Explained(structure, solution, working, classification, tuple(conclusion), tuple(limits))


def _largest_load(structure: Structure, limits: list[MemberLimit]) -> list[str]:
    load, unit = structure.symbols[0], structure.units.force
    sentences = []
    for sense, sign in (("tension", 1), ("compression", -1)):
        if worst := next((limit for limit in limits if limit.per_load * sign > 0), None):
            sentences.append(
                f"The greatest {sense} is {rounded(abs(worst.per_load))}{load}, in {worst.member}. "
                f"It reaches {rounded(worst.allowed, 6)} {unit} at "
                f"{load} = {rounded(worst.load)} {unit}."
            )
    first = limits[0]
    return [
        *sentences,
        f"{first.member} governs: {load} can be at most {rounded(first.load)} {unit}.",
    ]


def _zero_force(zeros: list[str], working: Working) -> list[str]:
    if not zeros:
        return ["Every member carries force."]
    sentences = []
    if hidden := [name for name in zeros if name not in working.results]:
        sentences.append(f"No rule shows it, but the full solution gives zero in {listed(hidden)}.")
    verb = "carries" if len(zeros) == 1 else "carry"
    return [*sentences, f"So {listed(zeros)} {verb} no force."]


def _advantage(structure: Structure, solution: Solution) -> list[str]:
    advantage = mechanical_advantage(structure, solution)
    if advantage is None or advantage.value is None:
        return []
    value = f"{rounded(advantage.value)} {advantage.unit}".strip()
    return [f"The mechanical advantage, {advantage.output} over {advantage.effort}, is {value}."]
