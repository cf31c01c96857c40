"""Variants for an instructor to look at, while the exam file is still being written.

Settling how hard a class's problems are takes dozens of draws. So a trial can be had before that,
and all that depends only on a question's fingerprint is kept for the next.
"""

from dataclasses import dataclass, replace

from ...common.recent import Recent
from ...problem_bank.seeded_random import SeededRandom
from ..codes import new_code
from ..exam import VERSION_LETTERS, Exam, Profile, Question, Sheet, Student, Variant
from ..exam_file import Plan
from ..own.presentation import presented
from ..problem import Problem
from ..questions.difficulty import TargetDifficulty
from ..questions.kind import SolvedProblem
from ..questions.solved import Prepared, prepared
from .fairness import new_target, profile_of
from .issuing import draw_problem, planned_exam
from .pools import RandomQuestion, shared_kinds
from .random_search import find_problem

_STUDENT = Student("S1234", "Sample Student")


@dataclass(frozen=True)
class Trial:
    problem: Problem
    solved: SolvedProblem | None  # if it was solved for this
    question: Question
    is_settled: bool  # it is as hard as the class's problems will be


_targets = Recent[TargetDifficulty](200)
_draws = Recent[tuple[Problem, SolvedProblem | None]](200)


def trial(plan: Plan, index: int, number: int, settle: bool) -> Trial:
    """Return the sample with this `number` of the question with this index."""
    source, key = plan.sources[index], (plan.question_fingerprints[index], index)
    target = _targets.get(key)
    if isinstance(source, RandomQuestion) and settle and not target:
        target = _targets.put(key, new_target(source, ("exam", plan.seed, index, "trial")))
    is_settled = bool(target) or not isinstance(source, RandomQuestion)
    found = (source.problem, None) if isinstance(source, Prepared) else None
    if not (drawn := found or _draws.get((key, number, is_settled))):
        new = _drawn(plan, index, number, target)
        solved = new if isinstance(new, SolvedProblem) else None
        drawn = _draws.put((key, number, is_settled), (prepared(new, False).problem, solved))
    problem = presented(drawn[0], plan.presentations[index])
    points, marking = plan.rules[index]
    own = Profile(problem.kind, len(problem.parts), 0, problem.level, problem.steps)
    profile = profile_of(target) if target else own
    question = Question(points, len(problem.parts), marking, None if found else profile)
    return Trial(problem, drawn[1], question, is_settled)


def _drawn(
    plan: Plan, index: int, number: int, target: TargetDifficulty | None
) -> SolvedProblem | Prepared:
    source, owner = plan.sources[index], f"sample {number}"
    if target or not isinstance(source, RandomQuestion):
        return draw_problem(plan, [target] * (index + 1), number, owner, index, 0)
    request, families = source.request, source.families
    kind = (
        request.kind or request.method or ("forces" if request.ask else shared_kinds(families)[0])
    )
    request = replace(request, kind=kind, level=None)
    return find_problem(families[number % len(families)], request, (plan.seed, index, owner))


def trial_exam(plan: Plan, number: int, settle: bool) -> tuple[Exam, bool]:
    """Return the exam with one sample sheet, and whether all its problems are settled."""
    trials = [trial(plan, index, number, settle) for index in range(len(plan.sources))]
    letter = VERSION_LETTERS[number % plan.versions] if plan.versions else ""
    exam = planned_exam(plan, [each.question for each in trials])
    code, student = new_code(SeededRandom("sample", number)), _STUDENT if plan.named else None
    variant = Variant(code, student, tuple(each.problem for each in trials), letter)
    exam = replace(
        exam, sheets=(Sheet(code, student, letter),), versions=(variant,) * plan.versions
    )
    shown = replace(variant, code="") if exam.has_identical_sheets else variant
    return replace(exam, variants=[shown]), all(each.is_settled for each in trials)
