"""Settling how hard a question is to be for a whole class, and for those who join it late."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from operator import itemgetter
from typing import Any

from ...common.errors import InputError
from ...common.translation import listed
from ...problem_bank.family import Family
from ..exam import Profile
from ..exam_file import MAX_PARTS
from ..problem import Problem
from ..questions.difficulty import (
    LEVEL,
    MEMBERS,
    PARTS,
    PRINTED,
    STEPS,
    ZEROS,
    Difficulty,
    TargetDifficulty,
    leeway,
)
from ..questions.kind import Request, SolvedProblem
from ..questions.solved import solution_of
from .pools import RandomQuestion, shared_kinds
from .random_search import NothingFits, find_problem, fitting_problems

SeedLabels = Sequence[str | int]
Groups = Sequence[Sequence[SolvedProblem]]  # one for each family
Rated = tuple[int, TargetDifficulty]  # with the problems that met it, in the family that had fewest
AllowedMeasures = Mapping[str, Sequence[Any]]

CLASSMATES = 24  # whose problems are measured for a late student
_TRIALS = 24  # draws from each family that show its sorts of problem
# A difficulty is quick to draw for a class if this many problems have it, within this patience.
_ENOUGH, _SOON = 6, 500
_SORTS_COMPARED = 3
_SORTS_TRIED = 16


def new_target(question: RandomQuestion, labels: SeedLabels) -> TargetDifficulty:
    """Return a difficulty that many draws have, since it leaves a wide choice of variants."""
    kind = _settled_kind(question, labels)
    request, families = replace(question.request, kind=kind), question.families
    number = _TRIALS * (2 if families[1:] else 1)  # what a pool has in common may be rare
    trials = [
        _trials(family, request, labels, TargetDifficulty(kind, {}), number) for family in families
    ]
    gifts, rated = _fewest_gifts(trials) if families[1:] else {}, []
    if not gifts or any(len(set(counts)) == 1 for counts in gifts.values()):
        rated.append(_best_target(TargetDifficulty(kind, {}), families, request, trials, labels))
    # A Pratt truss has three members that are zero or just a load, and a Howe truss of its size
    # has one. So neither asks for those, and both for as many of the others.
    for size, counts in list(gifts.items())[:2]:
        if any(found and found[0] >= _ENOUGH // 2 for found in rated):
            break
        base = TargetDifficulty(kind, {MEMBERS: [size]}, size - max(counts))
        fewer = replace(request, count=base.count)
        with suppress(NothingFits):
            some = [_trials(family, fewer, labels, base, _TRIALS) for family in families]
            rated.append(_best_target(base, families, fewer, some, labels))
    if not any(rated):
        raise _unequal(question, kind, trials)
    _, target = max(filter(None, rated), key=itemgetter(0))
    if profile_of(target).parts > MAX_PARTS:
        raise request.place.error(f"it has over {MAX_PARTS} answers. Choose fewer, with ask = 6.")
    return target


def _best_target(
    base: TargetDifficulty,
    families: Sequence[Family],
    request: Request,
    trials: Groups,
    labels: SeedLabels,
) -> Rated | None:
    """Sort problems by what shows before they are worked, then work some of the likeliest sorts."""
    rated: list[tuple[float, Rated]] = []
    for sort, worth in _sorts(base, trials)[:_SORTS_TRIED]:
        if found := _tried(sort, families, request, (*labels, "alike")):
            rated.append((found[0] * worth, found))
            if found[0] >= _ENOUGH or len(rated) == _SORTS_COMPARED:
                break
    if rated:
        return max(rated, key=itemgetter(0))[1]
    # Few draws will do at all, so the class is held to the like of one that is known to.
    examples = [each[:1] for each in trials]
    sort, _ = _sorts(base, examples)[0]
    return _commonest(sort, [_of_sort(sort, each) for each in examples])


def _fewest_gifts(trials: Groups) -> dict[int, list[int]]:
    """For a question on every member, return each size of truss that all the families have.

    With it goes each family's fewest answers that are zero or just a load.
    """
    fewest: list[dict[int, int]] = [{} for _ in trials]
    for by_size, group in zip(fewest, trials, strict=True):
        for each in (solved.difficulty for solved in group):
            if MEMBERS in each and PARTS in each:
                gifts = each[ZEROS] + each[PRINTED]
                by_size[each[PARTS]] = min(gifts, by_size.get(each[PARTS], gifts))
    sizes = sorted(set(fewest[0]).intersection(*fewest))
    return {size: [by_size[size] for by_size in fewest] for size in sizes}


def profile_of(target: TargetDifficulty) -> Profile:
    """Return what an exam stores of a target. A kind with one answer counts none of its own."""
    least = {PARTS: 1, ZEROS: 0, PRINTED: 0} | {n: each[0] for n, each in target.allowed.items()}
    return Profile(target.kind, *(least[name] for name in (PARTS, ZEROS, LEVEL, STEPS, PRINTED)))


def late_target(
    question: RandomQuestion, profile: Profile, issued: Sequence[Problem], labels: SeedLabels
) -> TargetDifficulty:
    """Return the difficulty of most of the `issued` problems, or as near as can now be drawn.

    They are measured afresh, since they may have been set by other measures and worked by longer
    routes, and their family may have changed.
    """
    request = replace(question.request, kind=profile.kind, level=None)
    classmates, base = (
        [solution_of(problem) for problem in issued],
        TargetDifficulty(profile.kind, {}),
    )
    left_out = question.families[1:] and not classmates[0].has_every_member
    if left_out and find_problem(question.families[0], request, labels).has_every_member:
        base = TargetDifficulty(
            base.kind, {MEMBERS: [len(classmates[0].structure.members)]}, profile.parts
        )
        request = replace(request, count=base.count)
    targets = [
        _as_seen(found[1], classmates)
        for sort, _ in _sorts(base, [classmates])[:_SORTS_COMPARED]
        if (found := _commonest(sort, [_of_sort(sort, classmates)]))
    ]
    # The measures of the working come last, and are the first to be given up.
    measures = sorted(targets[0].allowed.items(), key=lambda each: each[0] not in (PARTS, ZEROS))
    looser = [base.with_more(dict(measures[:n])) for n in range(len(measures) - 1, 0, -1)]
    for target in (*targets, *looser):
        with suppress(NothingFits):
            for family in question.families:
                find_problem(family, request, labels, target, 4 * _SOON)
            return target
    return base.with_more({PARTS: [profile.parts]})


def _settled_kind(question: RandomQuestion, labels: SeedLabels) -> str:
    """Name the kind of question. Where only a level is given, it is the first kind to reach it."""
    request, kinds = question.request, shared_kinds(question.families)
    if request.kind or request.method or request.ask:
        return request.kind or request.method or "forces"
    for kind in kinds if request.level else ():
        try:
            # Little patience: a kind that seldom reaches the level would be a narrow one.
            for family, trial in product(question.families, range(3)):
                find_problem(family, replace(request, kind=kind), (*labels, trial), None, 500)
        except NothingFits:
            continue
        return kind
    return kinds[0]


def _trials(
    family: Family, request: Request, labels: SeedLabels, base: TargetDifficulty, number: int
) -> list[SolvedProblem]:
    # One in full first, so that a question which cannot be worked is refused at once.
    first = find_problem(family, request, labels, base)
    more = fitting_problems(family, request, labels, base, worked=False)
    return [first, *islice(more, 1, number)]


def _sorts(base: TargetDifficulty, groups: Groups) -> list[tuple[TargetDifficulty, float]]:
    """Return each sort of unworked problem with its worth, the most promising first."""
    kind = groups[0][0].kind
    seen = [[solved.difficulty for solved in kind.distinct(group)] for group in groups]

    def promise(sort: tuple[TargetDifficulty, float]) -> float:
        votes = _votes(sort[0], seen)
        # What was seen just once is likely to be rarer than it seems.
        return (sum(votes) - 0.7) * sum(map(bool, votes)) ** 2 * sort[1]

    sorts = {
        repr(allowed): (base.with_more(allowed), kind.worth(measures))
        for group in seen
        for measures in group
        for allowed in _ranges(measures)
    }
    return sorted(sorts.values(), key=promise, reverse=True)


def _ranges(measures: Difficulty, every_member: bool = False) -> Iterator[AllowedMeasures]:
    """Yield ranges that start at these measures. The steps may also start one lower."""
    allowed = {
        name: range(value, value + more + 1)
        if (more := leeway(name, value, every_member))
        else [value]
        for name, value in measures.items()
    }
    yield allowed
    if STEPS in measures:
        yield allowed | {STEPS: range(measures[STEPS] - 1, measures[STEPS] + 1)}


def _votes(target: TargetDifficulty, groups: Sequence[Sequence[Difficulty]]) -> list[int]:
    return [sum(not target.misses(measures) for measures in group) for group in groups]


def _of_sort(sort: TargetDifficulty, problems: Sequence[SolvedProblem]) -> list[SolvedProblem]:
    return [solved for solved in problems if not sort.misses(solved.difficulty)]


def _tried(
    sort: TargetDifficulty, families: Sequence[Family], request: Request, labels: SeedLabels
) -> Rated | None:
    """Work problems of a sort until enough are alike, or patience is spent."""
    searches = [fitting_problems(family, request, labels, sort, _SOON) for family in families]
    groups: list[list[SolvedProblem]] = [[] for _ in families]
    found = None
    with suppress(NothingFits):
        while not found or found[0] < _ENOUGH:
            more = [list(islice(search, _ENOUGH // 2)) for search in searches]
            if not any(more):
                break
            groups = [old + new for old, new in zip(groups, more, strict=True)]
            found = _commonest(sort, groups)
    return found


def _commonest(sort: TargetDifficulty, groups: Groups) -> Rated | None:
    """Add to a sort the commonest measures of the working, if every group has some in common."""
    seen = [[solved.difficulty_of_working for solved in group] for group in groups]
    targets = [
        sort.with_more(allowed)
        for group in seen
        for measures in group
        for allowed in _ranges(measures, MEMBERS in sort.allowed)
    ]
    rated = [(votes, target) for target in targets if (votes := min(_votes(target, seen)))]
    return max(rated, key=itemgetter(0), default=None)


def _as_seen(target: TargetDifficulty, problems: Sequence[SolvedProblem]) -> TargetDifficulty:
    """Narrow each range to what the problems within the target cover."""
    seen = [{**solved.difficulty, **solved.difficulty_of_working} for solved in problems]
    within = [measures for measures in seen if not target.misses(measures)]
    allowed = dict(target.allowed)
    for name, values in target.allowed.items():
        if isinstance(values, range):
            counts = [measures[name] for measures in within]
            allowed[name] = range(min(counts), max(counts) + 1)
    return target.with_more(allowed)


def _unequal(question: RandomQuestion, kind: str, groups: Groups) -> InputError:
    """Name the two families that are least alike, and how their likest problems differ."""
    seen = [[{**s.difficulty, **s.difficulty_of_working} for s in group] for group in groups]

    def gap(pair: tuple[int, int]) -> list[str]:
        ones, others = (seen[index] for index in pair)
        targets = [TargetDifficulty(kind, allowed) for one in ones for allowed in _ranges(one)]
        return min((target.misses(other) for target in targets for other in others), key=len)

    pairs = [(a, b) for a in range(len(seen)) for b in range(a + 1, len(seen))]
    pair = max(pairs, key=lambda pair: len(gap(pair)))
    names = listed([question.families[index].name for index in pair])
    differences = sorted(gap(pair), key=lambda name: name != PARTS)[:3]
    how = f": even the likest problems of {names} differ in the {listed(differences)}"
    how = how if differences else f": too few problems of {names} are alike"
    fix = "Ask for a few answers, as in ask = 3, narrow" if PARTS in differences else "Narrow"
    return question.request.place["family"].error(
        f"these families cannot be made equally hard, asked as {kind}{how}. "
        f"{fix} their parameters, choose families that are more alike, or set them as separate "
        "questions."
    )
