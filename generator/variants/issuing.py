"""From an exam file and a roster to a stored exam."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path

from ...statics.basics.pool import in_parallel
from ..exam import Exam, Profile, Question, Student
from ..problem import Problem
from ..questions.setting import Setting, to_problem
from ..stored import read_exam, variant_line, write_exam
from .dealing import Copying, Dealer
from .drawing import PATIENCE, find_setting
from .fairness import choose_profile, settle_kind
from .plan import MAX_PARTS, Plan, RandomQuestion
from .seating import seat_students

Progress = Callable[[Iterable[bytes], int, str], Iterable[bytes]]

_BATCH = 32


@dataclass(frozen=True)
class Issue:
    exam: Exam
    added: frozenset[str]  # the codes of the sheets that are new
    copying: Copying


def issue_exam(
    plan: Plan,
    students: Sequence[Student],
    folder: Path,
    spares: int = 0,
    issued: Exam | None = None,
    progress: Progress = lambda lines, total, label: lines,
) -> Issue:
    """Store the exam in `folder`. Variants that were `issued` from the same plan stay as they are."""
    seats, owners = seat_students(
        students, spares, issued.seats if issued else (), plan.fingerprint
    )
    profiles = [q.profile for q in issued.questions] if issued else _profiles(plan)
    questions = []
    for source, profile, (points, marking) in zip(plan.sources, profiles, plan.rules, strict=True):
        parts = (
            profile.parts if profile else len(source.parts) if isinstance(source, Problem) else 0
        )
        questions.append(Question(points, parts, marking, profile))
    dealer = Dealer({i: q.marking.tolerance for i, q in enumerate(questions) if q.profile})

    def lines() -> Iterator[bytes]:
        for variant in issued.variants if issued else ():
            dealer.remember(variant.problems)
            yield variant_line(variant.code, variant.problems)
        names = list(owners.values())
        batches = (names[start : start + _BATCH] for start in range(0, len(names), _BATCH))
        hands = chain.from_iterable(in_parallel(partial(_first_hands, plan, profiles), batches))
        for (code, owner), hand in zip(owners.items(), hands, strict=True):
            yield variant_line(code, dealer.deal(hand, partial(_draw, plan, profiles, owner)))

    exam = Exam(
        plan.title, plan.instructions, plan.paper, tuple(questions), seats, (), plan.fingerprint
    )
    write_exam(exam, folder, progress(lines(), len(seats), "Drawing variants"))
    return Issue(read_exam(folder), frozenset(owners), dealer.copying)


def same_wording_and_rules(plan: Plan, exam: Exam) -> bool:
    rules = tuple((question.points, question.marking) for question in exam.questions)
    wording = (exam.title, exam.instructions, exam.paper)
    return (plan.title, plan.instructions, plan.paper) == wording and plan.rules == rules


def _profiles(plan: Plan) -> list[Profile | None]:
    return [
        _profile(source, ("exam", plan.seed, index, "trial"))
        if isinstance(source, RandomQuestion)
        else None
        for index, source in enumerate(plan.sources)
    ]


def _profile(question: RandomQuestion, labels: Sequence[str | int]) -> Profile:
    request = settle_kind(question.family, question.request, labels)
    profile = choose_profile(question.family, request, labels)
    if profile.parts > MAX_PARTS:
        raise request.place.error(f"it has over {MAX_PARTS} answers. Choose fewer, with ask = 6.")
    return profile


def _first_hands(
    plan: Plan, profiles: Sequence[Profile | None], owners: Sequence[str]
) -> list[list[Problem]]:
    return [
        [
            source
            if isinstance(source, Problem)
            else to_problem(_draw(plan, profiles, owner, index, 0))
            for index, source in enumerate(plan.sources)
        ]
        for owner in owners
    ]


def _draw(
    plan: Plan, profiles: Sequence[Profile | None], owner: str, index: int, redraw: int
) -> Setting:
    question, profile = plan.sources[index], profiles[index]
    assert isinstance(question, RandomQuestion)
    assert profile
    request = replace(question.request, kind=profile.kind)
    labels = ("exam", plan.seed, index, owner, redraw)
    # The trial has shown that such problems exist, so one student's bad luck must not stop the run.
    return find_setting(question.family, request, labels, profile, 100 * PATIENCE)
