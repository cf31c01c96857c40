"""Drawing from a family until a problem is well posed, and as hard as its class's others."""

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...common.errors import InputError
from ...common.files.entries import Entry
from ...common.translation import PLACEHOLDER, Message
from ...problem_bank.counting import Counts
from ...problem_bank.expansion import Draw, draw_parameters, expand
from ...problem_bank.family import SENTENCE_KEYS, Family
from ...problem_bank.formulas import Bindings
from ...problem_bank.parameters import Rejected
from ...problem_bank.seeded_random import SeededRandom
from ...statics.reading.structure_file import from_data
from ...statics.solver import solve
from ..kinds import all_kinds, check_kinds
from ..questions.asking import options_to_ask
from ..questions.cut_classes import cuts_of
from ..questions.difficulty import (
    COMPONENTS,
    CUT,
    LOADS,
    MEMBERS,
    SIZE,
    TargetDifficulty,
    of_structure,
)
from ..questions.kind import QuestionKind, Request, SolvedProblem
from ..questions.screening import require
from ..sentences import with_role

# What the search may spend, counting a draw of parameters as 1 and a solution as `_SOLVING`.
PATIENCE = 6000
_SOLVING = 15
ONE_DRAW = _SOLVING  # enough to get past a few constraints, and solve once
MAX_SECONDS = 20


class NothingFits(InputError):
    """No draw will do. The message names the test that turns most of them down."""


def find_problem(
    family: Family,
    request: Request,
    labels: Sequence[str | int],
    target: TargetDifficulty | None = None,
    patience: int = PATIENCE,
) -> SolvedProblem:
    """Return the first draw that passes every test, of those that `labels` decide."""
    return next(fitting_problems(family, request, labels, target, patience))


def fitting_problems(
    family: Family,
    request: Request,
    labels: Sequence[str | int],
    target: TargetDifficulty | None = None,
    patience: int = PATIENCE,
    worked: bool = True,
) -> Iterator[SolvedProblem]:
    """Yield each draw that passes, until `patience` is spent. Raise `NothingFits` if none does.

    Unless they are to be `worked`, the tests of the working are left out, which are the dearest.
    """
    check_kinds(family)
    wanted, kind = _kinds(family, request)
    family = replace(family, for_zero_force=wanted.more_variety)
    reasons, counts = Counter[str](), Counts(family)
    spent, found, started = 0, 0, time.process_time()
    while spent < patience:
        # The clock can only refuse, so it never changes which problem is found.
        if reasons and time.process_time() - started > MAX_SECONDS:
            raise _no_luck(family, request, reasons, InputError)
        rng = SeededRandom(*labels, reasons.total() + found)
        try:
            spent += 1
            values = _counted(counts, target, rng) if target else draw_parameters(family, rng)
            spent += _SOLVING
            drawn = expand(family, values, rng)
            solved = _posed(family, drawn, request, wanted, kind, target, rng)
            if kind.needs_forces:
                kind.check_answers(solved)
            if worked or request.level:
                _check_working(solved, request, target)
        except Rejected as reason:
            reasons[str(reason)] += 1
        else:
            yield solved
            found, started = found + 1, time.process_time()
    if not found:
        raise _no_luck(family, request, reasons, NothingFits)


def _counted(counts: Counts, target: TargetDifficulty, rng: SeededRandom) -> Bindings:
    """Draw the parameters, and turn them down as soon as they show a draw unlike its class."""
    values = counts.draw(rng)
    target.check({LOADS: counts.loads(values)})
    if {MEMBERS, SIZE} & target.allowed.keys() and (members := counts.members(values)):
        target.check({MEMBERS: members, SIZE: members})
    values = counts.completed(values, rng)
    for wanted in target.allowed.get(COMPONENTS, ()):
        require(counts.components(values) in (None, wanted[:2]), "its loads act otherwise")
    return values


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


def _kinds(family: Family, request: Request) -> tuple[QuestionKind, QuestionKind]:
    """Return the kind that is wanted, and the one that it comes to for this family."""
    kinds = all_kinds()
    wanted = kinds[request.kind or request.method or family.questions[0]]
    plain = [n for n in family.questions if not (kinds[n].one_answer or kinds[n].needs_symbol)]
    return wanted, kinds[wanted.stands_for(request.method or (*plain, "forces")[0])]


def _posed(
    family: Family,
    drawn: Draw,
    request: Request,
    wanted: QuestionKind,
    kind: QuestionKind,
    target: TargetDifficulty | None,
    rng: SeededRandom,
) -> SolvedProblem:
    structure = from_data(drawn.data, family.file.source)
    if structure.bodies and (request.method or wanted.trusses_only):
        key = "method" if request.method else "kind"
        message = (
            f"{family.name} has rigid bodies, and the {key} {request.method or wanted.name} is for "
            f"trusses. Leave the {key} out, or choose a truss."
        )
        raise NothingFits(*request.place.error(message).args)
    limits = request.limits or wanted.random_limits(structure, rng)
    if (data := wanted.altered(drawn.data, structure, rng)) is not drawn.data:
        structure = from_data(data, family.file.source)
    if target:
        target.check(of_structure(structure))
        for cut in filter(None, target.allowed.get(CUT, ())):
            require(cuts_of(structure).has(cut), "it has no section of the class's kind")
    solution = solve(structure)
    options: Sequence[Sequence[str]] = [()]
    if kind.needs_forces:
        require(solution.fixes_every_force, f"the structure is {solution.status}")
        require(not solution.warnings, "a cable would have to push")
        options = options_to_ask(family, drawn, request, kind, structure, solution, target, rng)
    values = drawn.printed_values()
    method, opening = kind.method or request.method, _opening(family, drawn)
    solved = SolvedProblem(
        kind, data, structure, solution, (), method, limits, family.name, opening, values
    )
    posed = [replace(solved, asked=asked) for asked in options]
    if not target:
        return posed[0]
    solved = next((each for each in posed if not target.misses(each.difficulty)), posed[0])
    target.check(solved.difficulty)
    return solved


def _check_working(
    solved: SolvedProblem, request: Request, target: TargetDifficulty | None
) -> None:
    if target:
        target.check(solved.difficulty_of_working)
    require(request.level in (None, solved.level), f"the problem is of level {solved.level}")
    if solved.kind.needs_forces:
        solved.kind.check_working(solved)


def _opening(family: Family, drawn: Draw) -> list[Message]:
    return [
        with_role("context" if key == "context" else "given", _sentence(entry, drawn))
        for key in SENTENCE_KEYS
        if (entry := family.file[key]).text("")
    ]


def _sentence(entry: Entry, drawn: Draw) -> Message:
    """Keep the family's words apart from this draw's numbers, so that they can be translated."""
    text, filled = entry.text(), drawn.words(entry)
    if set(PLACEHOLDER.sub("", text)) & set("{}"):  # braces inside braces
        text = filled
    values = {
        name: drawn.words(replace(entry, value=f"{{{name}}}")) for name in PLACEHOLDER.findall(text)
    }
    return {"": text, **values}
