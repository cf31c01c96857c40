"""`kingpost grade`: mark submitted answers against a generated exam."""

import argparse
import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import get_args

from ...grader.outputs.gradebooks import SYSTEMS
from ...grader.submissions.matching import Mismatch
from ...grader.submissions.repeats import Repeats
from ...jobs.grade import RULES, FeedbackFormat, grade
from ..terminal import run_job


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="DIR", help="the folder that generate wrote")
    add = parser.add_argument
    what = "CSV, xlsx, xls or ods (default: the answers that DIR holds)"
    # With nargs="*", files that come after a flag would be refused.
    files = add("answers", type=Path, nargs="+", default=[], metavar="SUBMISSIONS", help=what)
    files.required = False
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
    for rule, meaning in RULES.items():
        add(f"--{rule.replace('_', '-')}", metavar="SHARE", help=meaning.replace("%", "%%"))
    add("--drop", type=int, action="append", default=[], metavar="N", help="drop question N")
    add("--overrides", type=Path, metavar="FILE", help="a table of student, part, credit, note")
    add("--ignore-decisions", action="store_true", help="leave out what was decided in teach")
    add("--compare", type=Path, metavar="DIR", help="earlier results (default: those in --out)")

    add = parser.add_argument_group("more results").add_argument
    add(
        "--feedback",
        nargs="?",
        const="pdf",
        choices=get_args(FeedbackFormat),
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


def run(arguments: argparse.Namespace) -> None:
    arguments.column = dict(arguments.column)
    # Marks hold no cycles, and searching a million of them for some would double the time. sympy
    # and the typesetter do make cycles.
    with _collecting_every(50_000 if arguments.feedback else 0):
        run_job(grade, arguments, "note:")


@contextmanager
def _collecting_every(allocations: int) -> Iterator[None]:
    """Set how often the collector runs (0 is never), if this thread is the process's own."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = gc.get_threshold()
    gc.set_threshold(allocations)
    try:
        yield
    finally:
        gc.freeze()  # what has lived this long counts as old, or it would all be searched at once
        gc.unfreeze()
        gc.set_threshold(*before)
