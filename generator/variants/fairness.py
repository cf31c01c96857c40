"""Choosing what all variants of a question will share, from a trial of the family."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...problem_bank.family import Family
from ..exam import Profile
from ..kinds import all_kinds
from ..questions.kind import Request
from .random_search import NothingFits, find_problem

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
