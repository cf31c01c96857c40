"""`kingpost generate`: one exam variant for each student."""

import argparse
import filecmp
import shutil
import sys
from contextlib import nullcontext
from itertools import count
from pathlib import Path

from ...common.errors import InputError
from ...common.files.staging import staged
from ...common.pool import workers_ready
from ...generator.exam import Exam, Student
from ...generator.exam_file import Plan, read_plan
from ...generator.spreadsheets import ANSWERS, write_answers, write_key
from ...generator.stored import EXAM_FILE, read_exam
from ...generator.variants.anti_copying import AIM
from ...generator.variants.assignment import MAX_SHEETS, numbered_students
from ...generator.variants.copying import NEIGHBOURS
from ...generator.variants.issuing import Issue, issue_exam, same_wording_and_rules
from ...grader.rosters import read_roster
from ...render.papers import PAPERS, write_papers
from ..terminal import progress

_WORTH_WORKERS = 12  # sheets; fewer are done before a worker has started


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="EXAM.toml")
    who = parser.add_mutually_exclusive_group(required=True)
    who.add_argument("--roster", type=Path, metavar="FILE", help="a CSV file or a workbook")
    who.add_argument("--count", type=int, metavar="N", help="N sheets, with ids S001, S002, ...")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument(
        "--format", choices=("pdf", "tex", "html", "none"), default="pdf", help="default: pdf"
    )
    parser.add_argument(
        "--spares", type=int, default=0, metavar="N", help="have N unnamed sheets as well"
    )
    issued = parser.add_argument_group("if DIR holds an exam").add_mutually_exclusive_group()
    issued.add_argument(
        "--update", action="store_true", help="keep its problems; take new wording and marking"
    )
    issued.add_argument("--force", action="store_true", help="replace it with this one")
    roster = parser.add_argument_group("if the roster is ambiguous")
    roster.add_argument("--id-column", metavar="HEADING")
    roster.add_argument("--name-column", metavar="HEADING")
    roster.add_argument("--sheet", metavar="NAME", help="of a workbook")
    roster.add_argument("--encoding", metavar="NAME", help="such as cp1252")


def run(arguments: argparse.Namespace) -> None:
    plan, students, out = read_plan(arguments.exam), _students(arguments), arguments.out
    # Sheets in another format still hold good, unless the exam itself changes.
    everything = arguments.force or arguments.update
    stale = [p for p in PAPERS if everything or p.endswith(f".{arguments.format}")]
    is_large = len(students) + arguments.spares > _WORTH_WORKERS
    modules = issue_exam.__module__, write_papers.__module__
    with staged(out, stale) as folder, workers_ready(*modules) if is_large else nullcontext():
        issued = None if arguments.force else _issued(plan, out, arguments.update)
        issue = issue_exam(plan, students, folder, arguments.spares, issued, progress)
        write_key(issue.exam, folder)
        notes = _keep_replaced(out, folder) if arguments.force else []
        notes += write_answers(issue.exam, issue.added, out, folder)
        if arguments.format != "none":
            for warning in write_papers(issue.exam, folder, arguments.format, progress):
                _warn(warning)
    print(*_summary(issue, len(students), arguments), *_copying(issue), *notes, sep="\n")


def _warn(message: str) -> None:
    print(f"kingpost: {message}", file=sys.stderr)


def _students(arguments: argparse.Namespace) -> tuple[Student, ...]:
    for flag, number, least in (("--count", arguments.count, 1), ("--spares", arguments.spares, 0)):
        if number is not None and not least <= number <= MAX_SHEETS:
            raise InputError(f"{flag} is {number}. Give a number from {least} to {MAX_SHEETS:,}.")
    if arguments.roster is None:
        return numbered_students(arguments.count)
    return read_roster(
        arguments.roster,
        id_column=arguments.id_column,
        name_column=arguments.name_column,
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        notify=_warn,
    )


def _issued(plan: Plan, out: Path, update: bool) -> Exam | None:
    """Return the exam that `out` holds, if this run may add to it."""
    choices = "Give another --out, or add --force to replace it."
    if not (out / EXAM_FILE).exists():
        if (out / "instructor" / "key.csv").exists():
            raise InputError(f"{out} holds an exam that has lost its {EXAM_FILE.name}. {choices}")
        return None
    exam = read_exam(out)
    if exam.fingerprint != plan.fingerprint:
        raise InputError(f"{out} holds an exam with another seed or other questions. {choices}")
    if not update and not same_wording_and_rules(plan, exam):
        raise InputError(
            f"{out} holds this exam with another title, wording, paper, points or marking. "
            "Add --update to take the new ones; every student keeps their problems."
        )
    return exam


def _keep_replaced(out: Path, folder: Path) -> list[str]:
    """Sheets of a replaced exam may be out already, and only its stored exam can mark them."""
    old = out / EXAM_FILE
    if not old.is_file() or filecmp.cmp(old, folder / EXAM_FILE, shallow=False):
        return []
    names = (EXAM_FILE.with_stem(f"exam-old-{number}") for number in count(1))
    name = next(name for name in names if not (out / name).exists())
    shutil.copyfile(old, folder / name)
    return [f"The exam that was replaced is kept as {out / name}."]


def _summary(issue: Issue, listed: int, arguments: argparse.Namespace) -> list[str]:
    exam, out = issue.exam, arguments.out
    spares = sum(sheet.student is None for sheet in exam.sheets)
    kept, left = len(exam.sheets) - len(issue.added), len(exam.sheets) - spares - listed
    counts = {"new": len(issue.added), "as issued before": kept} if kept else {}
    counts |= {"spare": spares, "of students no longer listed": left}
    detail = ", ".join(f"{number} {what}" for what, number in counts.items() if number)
    lines = [f"{len(exam.sheets)} variants in {out}" + (f" ({detail})." if detail else ".")]
    if arguments.format != "none":
        lines.append(f"  to print:  {out / f'print.{arguments.format}'}")
    lines += [f"  to fill in: {out / ANSWERS}", f"  keep secret: {out / 'instructor'}"]
    for number, question in enumerate(exam.questions, 1):
        profile = question.profile
        what = f"{profile.kind}, level {profile.level}" if profile else "the same for all"
        lines.append(f"Question {number}: {what}, {question.parts} to answer.")
    return lines


def _copying(issue: Issue) -> list[str]:
    copying, sheets = issue.copying, len(issue.exam.sheets)
    if not copying.answers:
        return ["Copying: no random question has a number for an answer, so it is not measured."]
    among = f" among the {NEIGHBOURS:,} dealt before or after" if sheets > NEIGHBOURS + 1 else ""
    lines = [
        f"Copying: no classmate's key{among} matches more than {float(copying.share):.0%} of a "
        f"student's non-zero answers to the random questions, box for box or name for name "
        f"({copying.shared} of {copying.answers})."
    ]
    if copying.share > AIM:
        lines.append(
            f"The aim of {float(AIM):.0%} is not met: these questions are too narrow for {sheets} "
            "sheets. Widen their parameters, ask for more answers or add a question."
        )
    return lines
