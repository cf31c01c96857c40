"""From an exam file and a roster to a stored exam."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile

from ...common.pool import in_batches, in_parallel
from ...common.progress import Progress, counted
from ..exam import Exam, Marking, Profile, Question, Student
from ..exam_file import MAX_PARTS, Plan, RandomQuestion
from ..problem import Problem
from ..questions.solved import SolvedProblem, to_problem
from ..stored import read_exam, variant_line, write_exam
from .anti_copying import Copying, Dealer
from .assignment import all_sheets, code_for, new_owners
from .fairness import choose_profile, settle_kind
from .random_search import PATIENCE, find_setting

_BATCH = 12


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
    progress: Progress | None = None,
) -> Issue:
    """Store the exam in `folder`. Variants `issued` from the same plan stay as they are."""
    assigned = issued.sheets if issued else ()
    owners, taken = new_owners(students, spares, assigned), {sheet.code for sheet in assigned}
    profiles = [question.profile for question in issued.questions] if issued else _profiles(plan)
    questions = tuple(map(_question, plan.sources, profiles, plan.rules))
    dealer = Dealer({i: q.marking.tolerance for i, q in enumerate(questions) if q.profile})
    codes = {}

    def lines() -> Iterator[bytes]:
        for variant in issued.variants if issued else ():
            dealer.remember(variant.problems)
            yield variant_line(variant.code, variant.problems)
        batches = in_batches(owners, _BATCH)
        hands = chain.from_iterable(in_parallel(partial(_first_hands, plan, profiles), batches))
        for owner, hand in zip(owners, hands, strict=True):
            problems = dealer.deal(hand, partial(_draw, plan, profiles, owner))
            codes[owner] = code_for(plan.fingerprint, owner, problems, taken)
            taken.add(codes[owner])
            yield variant_line(codes[owner], problems)

    # The stored exam opens with the codes, which are known last; a class may not fit in memory.
    with TemporaryFile(dir=folder) as spool:
        for line in counted(lines(), len(assigned) + len(owners), "Drawing variants", progress):
            spool.write(line + b"\n")
        spool.seek(0)
        sheets = all_sheets(students, assigned, codes)
        exam = Exam(
            plan.title, plan.instructions, plan.paper, questions, sheets, (), plan.fingerprint
        )
        write_exam(exam, folder, (line[:-1] for line in spool))
    return Issue(read_exam(folder), frozenset(codes.values()), dealer.copying)


def _question(
    source: RandomQuestion | Problem, profile: Profile | None, rules: tuple[Fraction, Marking]
) -> Question:
    points, marking = rules
    if isinstance(source, Problem):
        return Question(points, len(source.parts), marking)
    assert profile
    return Question(points, profile.parts, marking, profile)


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
) -> SolvedProblem:
    question, profile = plan.sources[index], profiles[index]
    assert isinstance(question, RandomQuestion)
    assert profile
    request = replace(question.request, kind=profile.kind)
    labels = ("exam", plan.seed, index, owner, redraw)
    # The trial has shown that such problems exist, so one student's bad luck must not stop the run.
    return find_setting(question.family, request, labels, profile, 100 * PATIENCE)
