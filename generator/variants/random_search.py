"""Drawing from a family until a problem is well posed, and as hard as it should be."""

import time
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, cast

from ...common.errors import InputError
from ...problem_bank.dice import Dice
from ...problem_bank.expansion import Draw, draw_parameters, expand, member_count
from ...problem_bank.family import Family
from ...problem_bank.parameters import Rejected
from ...statics.quantities import resolve_names
from ...statics.solution import Solution
from ...statics.solver import solve
from ...statics.structure import Structure
from ...statics.structure_file import from_data
from ...statics.worked.steps import Method
from ..exam import Profile
from ..problem import QuestionKind
from ..questions.alterations import in_terms_of_p, tidy_limits, with_any_status
from ..questions.asking import usual_quantities
from ..questions.measures import answer, largest_load
from ..questions.parts import member_limits, split_symbols
from ..questions.request import Request
from ..questions.screening import is_large_enough, survives_rounding
from ..questions.solved import ONE_ANSWER, SolvedProblem, working_for

# What the search may spend, counting a draw of parameters as 1 and a solution as `_SOLVING`.
PATIENCE = 6000
_SOLVING = 15
ONE_DRAW = _SOLVING  # enough to get past a few constraints, and solve once
MAX_SECONDS = 20
_FOR_TRUSSES = {"joints", "sections", "zero_force", "capacity"}
_BY_JOINTS = {"whole", "zero_force", "joint"}


class NothingFits(InputError):
    """No draw will do. The message names the test that turns most of them down."""


def find_setting(
    family: Family,
    request: Request,
    labels: Sequence[str | int],
    profile: Profile | None = None,
    patience: int = PATIENCE,
) -> SolvedProblem:
    """Return the first draw that passes every test, of those that `labels` decide."""
    reasons = Counter[str]()
    spent, started = 0, time.process_time()
    while spent < patience:
        # The clock can only refuse, so it never changes which problem is found.
        if reasons and time.process_time() - started > MAX_SECONDS:
            raise _no_luck(family, request, reasons, InputError)
        dice = Dice(*labels, reasons.total())
        try:
            spent += 1
            values = draw_parameters(family, dice)
            if profile and _asks_every_member(family, request):
                _require(member_count(family, values) == profile.parts, "it is another size")
            spent += _SOLVING
            # A list of idle members has few possible answers unless the letters vary too.
            drawn = expand(family, values, dice, from_any_corner=request.kind == "zero_force")
            return _set(family, drawn, request, profile, dice)
        except Rejected as reason:
            reasons[str(reason)] += 1
    raise _no_luck(family, request, reasons, NothingFits)


def _no_luck(
    family: Family, request: Request, reasons: Counter[str], error: type[InputError]
) -> InputError:
    [(worst, count)] = reasons.most_common(1)
    asked = f", asked as {request.kind}," if request.kind else ""
    message = (
        f"none of {reasons.total()} draws from {family.name}{asked} will do. In {count} of them, "
        f"{worst}. Widen the parameters, loosen the constraints or ask something else."
    )
    return error(*request.place.error(message).args)


def _kind_and_method(family: Family, request: Request) -> tuple[QuestionKind, Method | None]:
    """To ask in terms of P is to ask the family's usual question, with other loads."""
    kind = request.kind or request.method or family.questions[0]
    if kind == "symbolic":
        usual = [kind for kind in family.questions if kind not in (*ONE_ANSWER, "symbolic")]
        kind = request.method or (*usual, "forces")[0]
    method = kind if kind in ("joints", "sections") else request.method
    return cast(QuestionKind, kind), cast(Method | None, method)


def _asks_every_member(family: Family, request: Request) -> bool:
    chosen = request.ask or request.count or family.file["ask"]["joints"]
    return _kind_and_method(family, request)[0] == "joints" and not chosen


def _require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def _set(
    family: Family, drawn: Draw, request: Request, profile: Profile | None, dice: Dice
) -> SolvedProblem:
    """Run the tests, the cheap ones first."""
    kind, method = _kind_and_method(family, request)
    data, structure, limits = _prepare(family, drawn, request, dice)
    solution = solve(structure)
    asked: Sequence[str] = ()
    if kind != "classify":
        _require(solution.status == "determinate", f"the structure is {solution.status}")
        _require(not solution.warnings, "a cable would have to push")
        asked = _ask(family, drawn, request, structure, solution, dice)
        if limits:
            asked = [member_limits(structure, solution, limits)[0].member]
        _check_answers(kind, asked, solution, profile)
    working = working_for(kind, method, structure, solution, asked)
    preamble = drawn.words(family.file["statement"])
    setting = SolvedProblem(
        family.name, kind, method, preamble, data, structure, solution, asked, working, limits
    )
    level = profile.level if profile else request.level
    _require(level in (None, setting.level), f"the problem is of level {setting.level}")
    if profile:
        _require(0 <= setting.steps - profile.steps <= 1, "its solution is of another length")
    _check_working(setting)
    return setting


def _prepare(
    family: Family, drawn: Draw, request: Request, dice: Dice
) -> tuple[dict[str, Any], Structure, tuple[Fraction, Fraction] | None]:
    """Return the structure as the question needs it, and the limits if it asks a largest load."""
    kind = request.kind or request.method or family.questions[0]
    data, limits = drawn.data, None
    structure = from_data(data, family.file.source)
    if structure.bodies and (request.method or kind in _FOR_TRUSSES):
        key = "method" if request.method else "kind"
        message = (
            f"{family.name} has rigid bodies, and the {key} {request.method or kind} is for "
            f"trusses. Leave the {key} out, or choose a truss."
        )
        raise NothingFits(*request.place.error(message).args)
    if kind == "capacity":
        limits = request.limits or tidy_limits(largest_load(structure), dice)
    if kind in ("symbolic", "capacity") and not structure.symbols:
        data = in_terms_of_p(data, structure)
    elif kind == "classify" and structure.dimension == 2 and not structure.bodies:
        data = with_any_status(data, structure, dice)
    return data, structure if data is drawn.data else from_data(data, family.file.source), limits


def _ask(
    family: Family,
    drawn: Draw,
    request: Request,
    structure: Structure,
    solution: Solution,
    dice: Dice,
) -> Sequence[str]:
    kind = _kind_and_method(family, request)[0]
    listed = family.file["ask"][kind]
    if request.ask:
        try:
            names: Sequence[str] = resolve_names(structure, request.ask, "ask")
        except InputError as error:
            fault = str(error).partition(". ")[0].removeprefix("ask: ")
            raise Rejected(f"{fault} (ask goes by the letters printed on the figure)") from None
    elif kind == "sections" and (request.count or 0) > 3:
        names = usual_quantities("joints", structure, solution, dice)  # for several cuts
    elif listed:
        place = f"{listed.source}, {listed.path}"
        names = resolve_names(structure, drawn.quantities(listed), place)
        _require(names, f"{listed.path} names nothing")
    else:
        names = usual_quantities(kind, structure, solution, dice)
    if request.count:
        # Of a few answers, none should be a zero that can be guessed.
        names = [name for name in names if solution.quantities[name].exact]
        _require(len(names) >= request.count, f"fewer than {request.count} answers are not zero")
        names = [names[index] for index in dice.distinct(request.count, len(names))]
    return names


def _tally(kind: str, asked: Sequence[str], solution: Solution) -> tuple[int, int]:
    if kind in ONE_ANSWER:
        return 1, 0
    return len(asked), sum(not solution.quantities[name].exact for name in asked)


def parts_and_zeros(setting: SolvedProblem) -> tuple[int, int]:
    return _tally(setting.kind, setting.asked, setting.solution)


def _check_answers(
    kind: str, asked: Sequence[str], solution: Solution, profile: Profile | None
) -> None:
    parts, zeros = _tally(kind, asked, solution)
    if profile:
        _require(parts == profile.parts, "it has another number of parts")
        _require(zeros == profile.zeros, "it has another number of zero answers")
    if kind == "zero_force":
        idle = any(not solution.quantities[name].exact for name in asked)
        _require(idle, "every member carries force")
        return
    _require(zeros < len(asked), "every answer is zero")
    for name in asked:
        split_symbols(solution.quantities[name].exact, name)
    # A machine multiplies its effort, so a small answer there is no difference of large ones.
    if kind != "machine":
        _require(is_large_enough(asked, solution), "an answer is too small beside the others")


def _check_working(setting: SolvedProblem) -> None:
    working, solution = setting.working, setting.solution
    if working is None:
        return
    if setting.kind == "zero_force":
        zeros = {name for name in setting.asked if not solution.quantities[name].exact}
        _require(zeros <= working.results.keys(), "a zero force cannot be seen by inspection")
        return
    _require(working.results.keys() >= set(setting.asked), "no worked solution reaches its answers")
    kinds = {step.kind for step in working.steps if step.results}
    if setting.method == "joints":
        _require(kinds <= _BY_JOINTS, "the method of joints alone cannot solve it")
    elif setting.method == "sections":
        by_hand = "section" in kinds and "simultaneous" not in kinds
        _require(by_hand, "the method of sections cannot solve it")
    keys = {name: answer(solution, name) for name in setting.asked}
    _require(
        survives_rounding(working, keys, largest_load(setting.structure)),
        "three-figure working would miss an answer",
    )
