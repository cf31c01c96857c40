"""Choosing what all variants of a question will share, from a trial of the family."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...problem_bank.family import Family
from ..exam import Profile
from ..questions.request import Request
from .random_search import NothingFits, find_setting, parts_and_zeros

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
                    find_setting(family, replace(request, kind=kind), (*labels, trial), None, 500)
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
            setting = find_setting(family, request, (*labels, trial))
        except NothingFits:
            if not votes:
                raise
            break
        parts, zeros = parts_and_zeros(setting)
        for steps in (setting.steps, setting.steps - 1):
            votes[Profile(request.kind, parts, zeros, setting.level, steps)] += 1
    return max(votes, key=lambda profile: votes[profile] * _worth(profile))


def _worth(profile: Profile) -> float:
    """Favour short answer sheets with few zeros, unless the zeros are what is asked for."""
    if profile.kind == "zero_force":
        return profile.steps + 1
    return 1 / (profile.parts + 2 * profile.zeros)
