"""`kingpost grade`: mark submitted answers against a generated exam."""

import argparse
import gc
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from ...common.errors import InputError
from ...common.files.csv_files import write_csv
from ...common.files.staging import staged
from ...generator.exam import Exam
from ...generator.stored import read_exam
from ...grader.marking.classes import mark_class
from ...grader.outputs.changes import Change, changes_since
from ...grader.outputs.gradebooks import SYSTEMS, Gradebook, fresh_gradebook
from ...grader.outputs.listings import items_rows, marks_rows, review_rows
from ...grader.outputs.student_results import Grades, grades
from ...grader.outputs.summary import summary
from ...grader.overrides import overridden, read_overrides, share, with_rules
from ...grader.submissions.gathering import Choices, Intake, gather
from ...grader.submissions.matching import Mismatch
from ...grader.submissions.repeats import Repeats
from ...grader.tables.reading import TableOptions
from ..terminal import progress

if TYPE_CHECKING:
    from ...render.document.formats import Format

_FEEDBACK_FORMATS = ("pdf", "html", "tex")
_RULES = {
    "tolerance": "how far from the key an answer may be, such as 0.02 or 2%%",
    "wrong_sense": "credit for the right size with the wrong sense",
    "follow_through": "credit for right work from one's own slip",
    "near_tolerance": "a wider band that earns part credit",
    "near_credit": "the credit in that band",
}
# Left from an earlier run, these would hold marks that are no longer true.
_STALE = (
    "changes.csv",
    *(f"gradebook-{system}{end}" for system in SYSTEMS for end in (".csv", ".txt", "-[2-9].*")),
    *(f"feedback/*.{suffix}" for suffix in _FEEDBACK_FORMATS),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="DIR", help="the folder that generate wrote")
    add = parser.add_argument
    add("submissions", type=Path, nargs="+", metavar="SUBMISSIONS", help="CSV, xlsx, xls or ods")
    add("--out", type=Path, required=True, metavar="DIR", help="the folder for the results")

    add = parser.add_argument_group("reading the answers").add_argument
    add("--id-column", metavar="HEADING", help="the column that identifies students")
    add(
        "--column",
        type=_meaning,
        action="append",
        default=[],
        metavar="HEADING=MEANING",
        help="what a column holds, such as 1a, variant or ignore; a letter can stand for HEADING",
    )
    add("--sheet", metavar="NAME", help="read only this sheet of a workbook")
    add("--encoding", metavar="NAME", help="the code page of files that are not Unicode")
    add(
        "--repeats",
        choices=get_args(Repeats),
        default="last",
        help="which of a student's repeated rows counts (default: last)",
    )
    add(
        "--mismatch",
        choices=get_args(Mismatch),
        default="review",
        help="whose sheet to mark against where an id and a code disagree (default: review)",
    )

    add = parser.add_argument_group("marking again").add_argument
    add("--rules", type=Path, metavar="EXAM.toml", help="take points and rules from an edited file")
    for rule, meaning in _RULES.items():
        add(f"--{rule.replace('_', '-')}", type=_share, metavar="SHARE", help=meaning)
    add("--drop", type=int, action="append", default=[], metavar="N", help="drop question N")
    add("--overrides", type=Path, metavar="FILE", help="a table of student, part, credit, note")
    add("--compare", type=Path, metavar="DIR", help="earlier results (default: those in --out)")

    add = parser.add_argument_group("more results").add_argument
    add(
        "--feedback",
        nargs="?",
        const="pdf",
        choices=_FEEDBACK_FORMATS,
        help="write a feedback sheet for each student (default format: pdf)",
    )
    add(
        "--gradebook",
        action="append",
        default=[],
        metavar="SYSTEM_OR_FILE",
        help=f"{', '.join(SYSTEMS)}; or that system's own export, to be filled in",
    )
    add("--gradebook-column", metavar="TITLE", help="the marks' column (default: the exam's title)")


def _meaning(text: str) -> tuple[str, str]:
    heading, _, meaning = text.rpartition("=")
    if not (heading and meaning):
        raise argparse.ArgumentTypeError('write it as "HEADING=1a" or "HEADING=ignore"')
    return heading.strip(), meaning.strip()


def _share(text: str) -> Fraction:
    if (value := share(text)) is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not from 0 to 1. For 2%, write 0.02 or 2%")
    return value


def run(arguments: argparse.Namespace) -> None:
    if arguments.tolerance == 1 or arguments.near_tolerance == 1:
        raise InputError("a tolerance of 1 is 100%. For 1%, write 0.01 or 1%.")
    with _without_collector():
        rules = {rule: value for rule in _RULES if (value := getattr(arguments, rule)) is not None}
        exam = with_rules(read_exam(arguments.exam), arguments.rules, rules, arguments.drop)
        stale = _STALE if (arguments.out / "items.csv").exists() else ()
        with staged(arguments.out, stale) as folder:
            intake = gather(exam, arguments.submissions, _choices(arguments))
            marks = _mark(intake, arguments)
            changes = _changes(marks, arguments)
            _write(marks, changes, _gradebooks(marks, exam, arguments), arguments.feedback, folder)
            _protect_inputs(arguments, folder, stale)
            written = sorted(path.name + "/" * path.is_dir() for path in folder.iterdir())
    print(*summary(marks, intake.rows, changes), sep="\n")
    print(f"Wrote in {arguments.out}: {', '.join(written)}")


@contextmanager
def _without_collector() -> Iterator[None]:
    """Marks hold no cycles, and searching a million of them for some would double the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _notify(remark: str) -> None:
    print(f"note: {remark}", file=sys.stderr)


def _reading(arguments: argparse.Namespace) -> TableOptions:
    return TableOptions(encoding=arguments.encoding, notify=_notify)


def _choices(arguments: argparse.Namespace) -> Choices:
    columns = dict(arguments.column) | (
        {arguments.id_column: "student_id"} if arguments.id_column else {}
    )
    reading = replace(_reading(arguments), sheet=arguments.sheet)
    return Choices(reading, columns, arguments.repeats, arguments.mismatch)


def _mark(intake: Intake, arguments: argparse.Namespace) -> Grades:
    exam, overrides = intake.exam, {}
    if arguments.overrides:
        overrides = read_overrides(arguments.overrides, exam, intake.sources, _reading(arguments))
    results = mark_class(exam, intake.scripts, progress(exam.variants, len(exam.sheets), "Marking"))
    results = [
        overridden(result, overrides[result.sheet]) if result.sheet in overrides else result
        for result in results
    ]
    return grades(intake, results, overrides)


def _changes(marks: Grades, arguments: argparse.Namespace) -> list[Change] | None:
    if earlier := arguments.compare:
        return changes_since(earlier / "marks.csv" if earlier.is_dir() else earlier, marks)
    if not (arguments.out / "marks.csv").is_file():
        return None
    try:
        return changes_since(arguments.out / "marks.csv", marks)
    except InputError as error:
        _notify(f"the earlier marks could not be compared. {error}")
        return None


def _gradebooks(marks: Grades, issued: Exam, arguments: argparse.Namespace) -> Iterator[Gradebook]:
    column = arguments.gradebook_column
    for wanted in dict.fromkeys(arguments.gradebook):
        if wanted.lower() in SYSTEMS:
            roster = (sheet.student for sheet in issued.sheets if sheet.student)
            yield fresh_gradebook(wanted.lower(), marks, column or issued.title, roster)
        elif Path(wanted).exists():
            from ...grader.outputs.filling import filled_gradebook

            yield filled_gradebook(Path(wanted), marks, column, _reading(arguments))
        else:
            raise InputError(
                f"--gradebook {wanted}: there is no such file or system. Give a gradebook as it "
                f"was exported, or one of {', '.join(SYSTEMS)}."
            )


def _write(
    marks: Grades,
    changes: Sequence[Change] | None,
    gradebooks: Iterator[Gradebook],
    feedback: "Format | None",
    folder: Path,
) -> None:
    # Imported late, so that a fault in the input is reported at once.
    from ...grader.outputs.workbook import write_workbook
    from ...render.results.report import write_report

    for gradebook in gradebooks:
        gradebook.write(folder)
    write_csv(folder / "marks.csv", marks_rows(marks))
    write_csv(folder / "items.csv", items_rows(marks))
    write_csv(folder / "review.csv", review_rows(marks))
    if changes is not None:
        write_csv(folder / "changes.csv", [Change._fields, *changes])
    write_workbook(marks, folder / "marks.xlsx")
    write_report(marks.exam, marks.results, folder / "report.html")
    if feedback:
        from ...render.results.feedback import write_feedback

        gc.enable()  # sympy and the typesetter do make cycles
        write_feedback(marks.exam, marks.results, folder / "feedback", format=feedback)


def _protect_inputs(arguments: argparse.Namespace, folder: Path, stale: Sequence[str]) -> None:
    out: Path = arguments.out
    doomed = [out / path.relative_to(folder) for path in folder.rglob("*")]
    doomed += (path for pattern in stale for path in out.glob(pattern))
    inputs = [*arguments.submissions, arguments.overrides, arguments.rules, *arguments.gradebook]
    for given in (Path(each) for each in inputs if each and Path(each).is_file()):
        if any(path.is_file() and path.samefile(given) for path in doomed):
            raise InputError(
                f"{given} is an input, and the results would overwrite it. Rename it, or give "
                "another folder with --out."
            )
