"""Drawing from a family until a problem is well posed, and as hard as its class's others."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...common.errors import InputError
from ...common.files.entries import Entry
from ...common.translation import PLACEHOLDER, Message
from ...problem_bank.expansion import Draw, draw_parameters, expand, member_count
from ...problem_bank.family import SENTENCE_KEYS, Family
from ...problem_bank.parameters import Rejected
from ...problem_bank.seeded_random import SeededRandom
from ...problem_bank.substitution import fill
from ...statics.quantities import resolve_names
from ...statics.reading.structure_file import from_data
from ...statics.solution import Solution
from ...statics.solver import solve
from ...statics.structure import Structure
from ..exam import Profile
from ..kinds import all_kinds, check_kinds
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
    profile: Profile | None = None,
    patience: int = PATIENCE,
) -> SolvedProblem:
    """Return the first draw that passes every test, of those that `labels` decide."""
    check_kinds(family)
    wanted, kind = _kinds(family, request)
    every_member = kind.name == "joints" and not (request.ask or request.count)
    reasons = Counter[str]()
    spent, started = 0, time.process_time()
    while spent < patience:
        # The clock can only refuse, so it never changes which problem is found.
        if reasons and time.process_time() - started > MAX_SECONDS:
            raise _no_luck(family, request, reasons, InputError)
        rng = SeededRandom(*labels, reasons.total())
        try:
            spent += 1
            values = draw_parameters(family, rng)
            if profile and every_member and not family.file["ask"]["joints"]:
                require(member_count(family, values) == profile.parts, "it is another size")
            spent += _SOLVING
            drawn = expand(family, values, rng, from_any_corner=wanted.any_lettering)
            return _checked(_posed(family, drawn, request, wanted, kind, rng), request, profile)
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
    solution = solve(structure)
    asked: Sequence[str] = ()
    if kind.needs_forces:
        require(solution.fixes_every_force, f"the structure is {solution.status}")
        require(not solution.warnings, "a cable would have to push")
        asked = _ask(family, drawn, request, kind, structure, solution, rng)
    method, opening = kind.method or request.method, _opening(family, drawn)
    return SolvedProblem(
        kind, data, structure, solution, asked, method, limits, family.name, opening, drawn.values
    )


def _checked(solved: SolvedProblem, request: Request, profile: Profile | None) -> SolvedProblem:
    """Run the tests, the cheap ones first."""
    if profile:
        parts, zeros = solved.parts_and_zeros
        require(parts == profile.parts, "it has another number of parts")
        require(zeros == profile.zeros, "it has another number of zero answers")
    if solved.kind.needs_forces:
        solved.kind.check_answers(solved)
    level = profile.level if profile else request.level
    require(level in (None, solved.level), f"the problem is of level {solved.level}")
    if profile:
        require(0 <= solved.steps - profile.steps <= 1, "its solution is of another length")
    if solved.kind.needs_forces:
        solved.kind.check_working(solved)
    return solved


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
    values = {name: fill(f"{{{name}}}", drawn.values, entry) for name in PLACEHOLDER.findall(text)}
    return {"": text, **values}


def _ask(
    family: Family,
    drawn: Draw,
    request: Request,
    kind: QuestionKind,
    structure: Structure,
    solution: Solution,
    rng: SeededRandom,
) -> Sequence[str]:
    listed = family.file["ask"][kind.name]
    if request.ask:
        try:
            names: Sequence[str] = resolve_names(structure, request.ask, "ask")
        except InputError as error:
            fault = str(error).partition(". ")[0].removeprefix("ask: ")
            raise Rejected(f"{fault} (ask goes by the letters printed on the figure)") from None
    elif kind.method == "sections" and (request.count or 0) > 3:
        names = [member.name for member in structure.members]  # for several cuts
    elif listed:
        place = f"{listed.source}, {listed.path}"
        names = resolve_names(structure, drawn.quantities(listed), place)
        require(names, f"{listed.path} names nothing")
    else:
        names = kind.quantities(structure, solution, rng)
    if request.count:
        # Of a few answers, none should be a zero that can be guessed.
        names = [name for name in names if solution.quantities[name].exact]
        require(len(names) >= request.count, f"fewer than {request.count} answers are not zero")
        names = [names[index] for index in rng.distinct(request.count, len(names))]
    return names


TRIALS = 20


def settle_kind(family: Family, request: Request, labels: Sequence[str | int]) -> Request:
    """Name the kind of question. Where only a level is given, it is the first kind to reach it."""
    if request.kind or request.method or request.ask:
        return replace(request, kind=request.kind or request.method or "forces")
    if request.level:
        for kind in family.questions:
            try:
                # Little patience: a kind that seldom reaches the level would be a narrow one.
                for trial in range(3):
                    find_problem(family, replace(request, kind=kind), (*labels, trial), None, 500)
            except NothingFits:
                continue
            return replace(request, kind=kind)
    return replace(request, kind=family.questions[0])


def choose_profile(family: Family, request: Request, labels: Sequence[str | int]) -> Profile:
    """Return the profile that most draws meet, since it leaves the widest choice of variants."""
    assert request.kind
    votes = Counter[Profile]()
    for trial in range(TRIALS):
        try:
            solved = find_problem(family, request, (*labels, trial))
        except NothingFits:
            if not votes:
                raise
            break
        parts, zeros = solved.parts_and_zeros
        for steps in (solved.steps, solved.steps - 1):
            votes[Profile(request.kind, parts, zeros, solved.level, steps)] += 1
    return max(votes, key=lambda profile: votes[profile] * all_kinds()[profile.kind].worth(profile))
