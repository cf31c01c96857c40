"""From an exam file and a roster to a folder of sheets, keys and solutions."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Literal, cast

from ..common.errors import InputError, option
from ..common.files.inputs import AnyPath
from ..common.files.staging import staged
from ..common.progress import Progress
from ..common.translation import in_language
from ..generator.exam import Sheet
from ..generator.spreadsheets import ANSWERS, BOXES, write_answers, write_boxes, write_key
from ..grader.rosters import Listed, listed_students, read_roster
from .shared import (
    File,
    Notify,
    Outcome,
    as_file,
    as_list,
    as_path,
    check_number,
    check_options,
    is_file,
    noting,
    staged_files,
)

if TYPE_CHECKING:
    from ..generator.variants.issuing import Issue

PaperFormat = Literal["pdf", "tex", "html", "none"]

_SAY_VERSION = "Each row of answers must give its version."
_WORTH_WORKERS = 12  # sheets; fewer are done before a worker has started


@dataclass(frozen=True)
class Generated(Outcome):
    sheets: tuple[Sheet, ...]  # all that the exam now has, in printing order
    added: frozenset[str]  # the codes of those that are new
    copying: Fraction | None  # the largest share of answers that a classmate's key gives away


def generate(
    exam: AnyPath,
    out: AnyPath,
    *,
    roster: File | Iterable[Listed] | None = None,
    count: int | None = None,
    format: PaperFormat = "pdf",
    solutions: bool = True,
    spares: int = 0,
    update: bool = False,
    force: bool = False,
    correct: Iterable[int] = (),
    accept_both: bool = False,
    id_column: str | None = None,
    name_column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    notify: Notify | None = None,
) -> Generated:
    """Make a variant of the exam file for each student on `roster`, or for `count` students.

    If `out` holds this exam already, its variants stay and new students are added. The fixed
    questions numbered in `correct` take their new keys. A run that fails leaves `out` as it was.
    """
    from ..common.pool import workers_ready
    from ..generator.exam_file import read_plan
    from ..generator.variants.assignment import MAX_SHEETS, numbered_students
    from ..generator.variants.corrections import corrected
    from ..generator.variants.issuing import KeptSolutions, issue_exam
    from ..render.papers import PAPERS, write_papers
    from .earlier_runs import issued_exam, keep_replaced, keep_solutions, said_of_keys
    from .online.generating import put_online, settings_to_take

    out, notes = as_path("out", out), list[str]()
    if (roster is None) == (count is None):
        raise InputError(f"give either {option('roster')} or {option('count')}, and not both.")
    check_options(generate, locals())
    correct = as_list("correct", correct)
    if force and (update or correct):
        other = option("update", True) if update else option("correct")
        raise InputError(f"give {other} or {option('force', True)}, not both.")
    if accept_both and not correct:
        raise InputError(f"{option('accept_both', True)} needs {option('correct')}. Add that.")
    check_number("spares", spares, 0, MAX_SHEETS)
    plan, note = read_plan(as_path("exam", exam)), noting(notes, notify)
    if count is not None:
        check_number("count", count, 1, MAX_SHEETS)
        students = numbered_students(count)
    elif is_file(roster):
        students = read_roster(
            as_file("roster", roster),
            id_column=id_column,
            name_column=name_column,
            sheet=sheet,
            encoding=encoding,
            notify=note,
        )
    else:
        students = listed_students(as_list("roster", cast(Iterable[Listed], roster)), note)

    if not plan.named:  # what is printed is a spare sheet for each student
        spares = min(max(spares + len(students), plan.versions), MAX_SHEETS)
        # Students write their own ids, which a machine reads, so invented ones would all be absent.
        students = () if plan.scan and count else students

    # Sheets in another format still hold good, unless the exam itself changes.
    changes = force or update or correct
    stale = [BOXES, *(p for p in PAPERS if changes or p.endswith(f".{format}"))]
    is_large = len(students) + spares > _WORTH_WORKERS
    modules = issue_exam.__module__, write_papers.__module__
    workers = workers_ready(*modules) if is_large else nullcontext()
    with (
        in_language(plan.language),
        staged(out, stale) as folder,
        workers,
        TemporaryFile(dir=folder.parent) as spool,
    ):
        solved = KeptSolutions(spool) if solutions and format != "none" else None
        issued = None if force else issued_exam(plan, out, update, correct)
        base = corrected(plan, issued, correct, accept_both) if issued and correct else issued
        issue = issue_exam(plan, students, folder, spares, base, progress, solved)
        settings = settings_to_take(plan.online, issue.exam, out, update or force)
        write_key(issue.exam, folder)
        if issue.exam.scan:
            write_boxes(issue.exam, folder)
        kept = keep_replaced(issued, issue.exam, out, folder) if issued or force else []
        lines, warnings = said_of_keys(plan, issued, issue.exam, correct) if issued else ([], [])
        kept += lines
        kept += write_answers(issue.exam, issue.added, out, folder)
        if format != "none":
            warnings += write_papers(issue.exam, folder, format, progress, solutions, solved)
        files = staged_files(folder, out)
        if not solutions:
            keep_solutions(issue.exam, out, folder)
    online = put_online(plan.online, settings, issue.exam, out, with_slips=format == "pdf")
    kept += online.summary
    return Generated(
        summary=(*_summary(issue, len(students), out, format), *_copying(issue), *kept),
        notes=tuple(notes),
        warnings=tuple(warnings),
        files=tuple(sorted((*files, *online.files))),
        sheets=issue.exam.sheets,
        added=issue.added,
        copying=issue.copying.share if issue.copying.answers else None,
    )


def _summary(issue: "Issue", listed: int, out: Path, format: str) -> list[str]:
    exam = issue.exam
    spares = sum(sheet.student is None for sheet in exam.sheets)
    kept, left = len(exam.sheets) - len(issue.added), len(exam.sheets) - spares - listed
    counts = {"new": len(issue.added), "as issued before": kept} if kept else {}
    counts |= {"spare": spares, "of students no longer listed": left}
    detail = ", ".join(f"{number} {what}" for what, number in counts.items() if number)
    letters = ", ".join(version.version for version in exam.versions)
    what = f"sheets of versions {letters}" if letters else "variants"
    lines = [f"{len(exam.sheets)} {what} in {out}" + (f" ({detail})." if detail else ".")]
    if not exam.named:
        advice = "Do not photocopy them: each has its own codes." if exam.scan else _SAY_VERSION
        lines = [f"{spares} unnamed {what} in {out}, in turn. {advice}"]
    if format != "none":
        lines.append(f"  to print:  {out / f'print.{format}'}")
    lines += [f"  to fill in: {out / ANSWERS}", f"  keep secret: {out / 'instructor'}"]
    for number, question in enumerate(exam.questions, 1):
        profile = question.profile
        what = f"{profile.kind}, level {profile.level}" if profile else "the same for all"
        if profile and profile.kind in ("own", "written"):
            what = "your own, with random values"
        lines.append(f"Question {number}: {what}, {question.parts} to answer.")
        if profile and profile.printed:
            lines[-1] += f" On every sheet, {profile.printed} can be read off a printed load."
    return lines


def _copying(issue: "Issue") -> list[str]:
    from ..generator.variants.anti_copying import AIM, NEIGHBOURS, most_with_one_list

    copying, sheets = issue.copying, len(issue.exam.sheets)
    if not copying.answers:
        return ["Copying: no random question has a number for an answer, so it is not measured."]
    if issue.exam.versions:
        return [
            f"Copying: students with the same version have the same key. No other version's key "
            f"matches more than {float(copying.share):.0%} of a version's non-zero answers to the "
            f"random questions ({copying.shared} of {copying.answers})."
        ]
    among = f" among the {NEIGHBOURS:,} drawn before or after" if sheets > NEIGHBOURS + 1 else ""
    lines = [
        f"Copying: no classmate's key{among} matches more than {float(copying.share):.0%} of a "
        f"student's non-zero answers to the random questions, box for box or name for name "
        f"({copying.shared} of {copying.answers})."
    ]
    for index, count in copying.same_list.items():
        fits = f"{count} of the {sheets} sheets"
        lines.append(f"No one list of members fits more than {fits} in question {index + 1}.")
        if count > most_with_one_list(sheets):
            lines[-1] += f" That is over {float(AIM):.0%}: widen its parameters."
    if copying.share > AIM:
        lines.append(
            f"The aim of {float(AIM):.0%} is not met: these questions are too narrow for {sheets} "
            "sheets. Widen their parameters, ask for more answers or add a question."
        )
    return lines
