"""`kingpost grade`: mark submitted answers against a generated exam."""

import argparse
import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import get_args

from ...grader.outputs.gradebooks import SYSTEMS
from ...grader.overrides import share
from ...grader.submissions.matching import Mismatch
from ...grader.submissions.repeats import Repeats
from ...jobs.grade import FeedbackFormat, grade
from ..terminal import progress_bar

_RULES = {
    "tolerance": "how far from the key an answer may be, such as 0.02 or 2%%",
    "wrong_sense": "credit for the right size with the wrong sense",
    "follow_through": "credit for right work from one's own slip",
    "near_tolerance": "a wider band that earns part credit",
    "near_credit": "the credit in that band",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="DIR", help="the folder that generate wrote")
    add = parser.add_argument
    add("answers", type=Path, nargs="+", metavar="SUBMISSIONS", help="CSV, xlsx, xls or ods")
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


def _share(text: str) -> Fraction:
    if (value := share(text)) is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not from 0 to 1. For 2%, write 0.02 or 2%")
    return value


def run(arguments: argparse.Namespace) -> None:
    arguments.column = dict(arguments.column)
    # Marks hold no cycles, and searching a million of them for some would double the time. sympy
    # and the typesetter do make cycles.
    with _collecting_every(50_000 if arguments.feedback else 0), progress_bar() as bar:
        result = grade(**vars(arguments), progress=bar, notify=_notify)
        for warning in result.warnings:
            _notify(warning)
        print(*result.summary, sep="\n")
        del result  # or the collector's first run would search them after all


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
        gc.set_threshold(*before)


def _notify(remark: str) -> None:
    print(f"note: {remark}", file=sys.stderr)
