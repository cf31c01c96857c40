"""From an exam file and a roster to a stored exam."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from ...common.pool import in_batches, in_parallel
from ...common.progress import Progress, counted
from ...problem_bank.seeded_random import SeededRandom
from ..exam import VERSION_LETTERS, Exam, Profile, Question, Student, Variant
from ..exam_file import Plan
from ..own.presentation import presented
from ..own.questions import OwnQuestion, drawn_values, first_problem, own_problem
from ..questions.difficulty import TargetDifficulty
from ..questions.kind import SolvedProblem
from ..questions.solved import Prepared, prepared
from ..scan_sheets.allowances import scan_layout
from ..stored import read_exam, variant_line, write_exam
from .anti_copying import Chooser, Copying
from .assignment import all_sheets, code_for, new_owners
from .fairness import CLASSMATES, late_target, new_target, profile_of
from .pools import RandomQuestion, family_for
from .random_search import PATIENCE, find_problem
from .versions import most_unlike, with_versions


class KeptSolutions:
    """New variants' solutions wait in a `file` to be printed, since they may not fit in memory."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._places: dict[str, tuple[int, list[int]]] = {}

    def add(self, code: str, packed: Sequence[bytes]) -> None:
        self._places[code] = self._file.seek(0, 2), list(map(len, packed))
        self._file.writelines(packed)

    def of(self, code: str) -> list[bytes]:
        """Return one for each question, or none for a variant that an earlier run drew."""
        start, sizes = self._places.get(code, (0, []))
        self._file.seek(start)
        return [self._file.read(size) for size in sizes]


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
    kept: KeptSolutions | None = None,
) -> Issue:
    """Store the exam in `folder`. Variants `issued` from the same plan stay as they are.

    The new variants' solutions go into `kept`, if they are to be printed.
    """
    assigned = issued.sheets if issued else ()
    owners, taken = new_owners(students, spares, assigned), {sheet.code for sheet in assigned}
    to_draw = not issued or (plan.versions > len(issued.versions) if plan.versions else owners)
    targets = _targets(plan, issued) if to_draw else []
    before = issued.questions if issued else _new_questions(plan, targets)
    planned = planned_exam(plan, before, issued)
    questions, fingerprint = planned.questions, planned.fingerprint
    tolerances = {i: q.marking.tolerance for i, q in enumerate(questions) if q.profile}
    chooser = Chooser(tolerances, len(assigned) + len(owners))
    numbered = list(enumerate(owners, len(assigned)))
    codes: dict[str, str] = {}
    versions = list(issued.versions if issued else ())

    def shared_lines() -> Iterator[bytes]:
        for letter in VERSION_LETTERS[len(versions) : plan.versions]:
            ready = _new_version(plan, targets, versions, kept is not None)
            problems = tuple(each.problem for each in ready)
            taken.add(code := code_for(fingerprint, f"version {letter}", problems, taken))
            versions.append(Variant(code, None, problems, letter))
            if kept is not None:
                kept.add(code, [each.packed for each in ready])
        for version in versions:
            chooser.remember([Prepared(problem) for problem in version.problems])
            yield variant_line(version.code, map(presented, version.problems, plan.presentations))
        # A sheet's code depends on all the versions, so that no other exam's key can mark it.
        shared = " ".join([fingerprint, *(version.code for version in versions)])
        taken.update(version.code for version in versions)
        # And on its own letter, which the roster's order decides.
        uncoded = all_sheets(students, assigned, {owner: owner for owner in owners})
        letters = {s.code: s.version for s in with_versions(uncoded, assigned, len(versions))}
        for owner in owners:
            codes[owner] = code_for(shared, f"{owner} {letters[owner]}", (), taken)
            taken.add(codes[owner])

    def lines() -> Iterator[bytes]:
        for variant in issued.variants if issued else ():
            chooser.remember([Prepared(problem) for problem in variant.problems])
            yield variant_line(variant.code, map(presented, variant.problems, plan.presentations))
        keep = kept is not None
        batches = in_parallel(
            partial(_first_draws, plan, targets, keep), in_batches(numbered, _BATCH)
        )
        for (number, owner), first in zip(numbered, chain.from_iterable(batches), strict=True):
            chosen = chooser.choose(first, partial(draw_problem, plan, targets, number, owner))
            ready = [prepared(each, keep) for each in chosen]
            problems = list(map(presented, (each.problem for each in ready), plan.presentations))
            codes[owner] = code_for(fingerprint, owner, problems, taken)
            taken.add(codes[owner])
            if kept is not None:
                kept.add(codes[owner], [each.packed for each in ready])
            yield variant_line(codes[owner], problems)

    # The stored exam opens with the codes, which are known last; a class may not fit in memory.
    with TemporaryFile(dir=folder) as spool:
        drawn = shared_lines() if plan.versions else lines()
        for line in counted(
            drawn, plan.versions or len(assigned) + len(owners), "Drawing variants", progress
        ):
            spool.write(line + b"\n")
        spool.seek(0)
        sheets = all_sheets(students, assigned, codes)
        if versions:
            sheets = with_versions(sheets, assigned, len(versions))
        exam = replace(planned, sheets=sheets, versions=tuple(versions))
        write_exam(exam, folder, (line[:-1] for line in spool))
    return Issue(read_exam(folder), frozenset(codes.values()), chooser.copying)


def planned_exam(plan: Plan, before: Iterable[Question], issued: Exam | None = None) -> Exam:
    """Return the exam with no sheets yet. Its questions take the plan's wording and rules."""
    each = plan.rules, plan.question_fingerprints, plan.presentations, plan.spaces
    questions = tuple(
        replace(
            old, points=points, marking=marking, fingerprint=new, wording=how.wording, space=space
        )
        for old, (points, marking), new, how, space in zip(before, *each, strict=True)
    )
    fixed = [source.problem if isinstance(source, Prepared) else None for source in plan.sources]
    return Exam(
        title=plan.title,
        instructions=plan.instructions,
        paper=plan.paper,
        questions=questions,
        sheets=(),
        variants=(),
        fingerprint=(issued or plan).fingerprint,
        scan=scan_layout(questions, fixed, plan.front, issued) if plan.scan else None,
        language=plan.language,
        front=plan.front,
        named=plan.named,
        reprinting=issued.reprinting if issued else "",
    )


def same_wording_and_rules(plan: Plan, exam: Exam) -> bool:
    if plan.spaces != tuple(question.space for question in exam.questions):
        return False
    if (plan.language, plan.named, plan.front) != (exam.language, exam.named, exam.front):
        return False
    rules = tuple((question.points, question.marking) for question in exam.questions)
    if [how.wording for how in plan.presentations] != [q.wording for q in exam.questions]:
        return False
    wording = (exam.title, exam.instructions, exam.paper, bool(exam.scan))
    return (plan.title, plan.instructions, plan.paper, plan.scan) == wording and plan.rules == rules


def _new_questions(plan: Plan, targets: Sequence[TargetDifficulty | None]) -> Iterator[Question]:
    for index, (source, (points, marking)) in enumerate(zip(plan.sources, plan.rules, strict=True)):
        if isinstance(source, Prepared):
            yield Question(points, len(source.problem.parts), marking)
        elif isinstance(source, OwnQuestion):
            parts = len(source.answers) or 1
            yield Question(
                points, parts, marking, Profile(first_problem(source).kind, parts, 0, 1, parts)
            )
        elif target := targets[index]:
            profile = profile_of(target)
            yield Question(points, profile.parts, marking, profile)


def _targets(plan: Plan, issued: Exam | None) -> list[TargetDifficulty | None]:
    """Return how hard each family's question is to be."""
    classmates = list(islice(issued.versions or issued.variants, CLASSMATES)) if issued else []

    def target(index: int, question: RandomQuestion) -> TargetDifficulty:
        labels = ("exam", plan.seed, index, "trial")
        if issued and (profile := issued.questions[index].profile):
            return late_target(question, profile, [v.problems[index] for v in classmates], labels)
        return new_target(question, labels)

    return [
        target(index, source) if isinstance(source, RandomQuestion) else None
        for index, source in enumerate(plan.sources)
    ]


def _first_draws(
    plan: Plan,
    targets: Sequence[TargetDifficulty | None],
    keep_solutions: bool,
    owners: Sequence[tuple[int, str]],
) -> list[list[Prepared]]:
    return [
        [
            source
            if isinstance(source, Prepared)
            else prepared(draw_problem(plan, targets, number, owner, index, 0), keep_solutions)
            for index, source in enumerate(plan.sources)
        ]
        for number, owner in owners
    ]


def _new_version(
    plan: Plan,
    targets: Sequence[TargetDifficulty | None],
    others: Sequence[Variant],
    keep_solutions: bool,
) -> list[Prepared]:
    owner = f"version {VERSION_LETTERS[len(others)]}"

    def ready(index: int, drawn: SolvedProblem | Prepared) -> Prepared:
        problem, packed = prepared(drawn, keep_solutions)
        return Prepared(presented(problem, plan.presentations[index]), packed)

    def draw(index: int, redraw: int) -> Prepared:
        return ready(index, draw_problem(plan, targets, len(others), owner, index, redraw))

    return [
        ready(index, source)
        if isinstance(source, Prepared)
        else most_unlike(partial(draw, index), [other.problems[index] for other in others])
        for index, source in enumerate(plan.sources)
    ]


def draw_problem(
    plan: Plan,
    targets: Sequence[TargetDifficulty | None],
    number: int,
    owner: str,
    index: int,
    redraw: int,
) -> SolvedProblem | Prepared:
    question, target = plan.sources[index], targets[index]
    labels = ("exam", plan.seed, index, owner, redraw)
    if isinstance(question, OwnQuestion):
        return Prepared(own_problem(question, drawn_values(question, SeededRandom(*labels))))
    assert isinstance(question, RandomQuestion)
    assert target
    request = replace(question.request, kind=target.kind, level=None)  # the target has the level
    request = replace(request, count=target.count or request.count)
    family = family_for(question, ("exam", plan.seed, index, "pool"), number)
    # The trial has shown that such problems exist, so one student's bad luck must not stop the run.
    return find_problem(family, request, labels, target, 100 * PATIENCE)
