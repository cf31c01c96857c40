"""`kingpost generate`: one exam variant for each student."""

import argparse
from pathlib import Path
from typing import get_args

from ...jobs.generate import PaperFormat, generate
from ..terminal import run_job


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="EXAM.toml")
    who = parser.add_mutually_exclusive_group(required=True)
    who.add_argument("--roster", type=Path, metavar="FILE", help="a CSV file or a workbook")
    who.add_argument("--count", type=int, metavar="N", help="N sheets, with ids S001, S002, ...")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument(
        "--format", choices=get_args(PaperFormat), default="pdf", help="default: pdf"
    )
    parser.add_argument(
        "--no-solutions",
        dest="solutions",
        action="store_false",
        help="leave out the worked solutions; a later run adds them",
    )
    parser.add_argument(
        "--spares", type=int, default=0, metavar="N", help="have N unnamed sheets as well"
    )
    earlier = parser.add_argument_group("if DIR holds an exam")
    issued = earlier.add_mutually_exclusive_group()
    issued.add_argument(
        "--update", action="store_true", help="keep its problems; take new wording and marking"
    )
    issued.add_argument("--force", action="store_true", help="replace it with this one")
    earlier.add_argument(
        "--correct",
        type=int,
        action="append",
        default=[],
        metavar="N",
        help="take the mended structure of question N; codes and other questions stay",
    )
    earlier.add_argument(
        "--accept-both", action="store_true", help="with --correct: its earlier key earns marks too"
    )
    roster = parser.add_argument_group("if the roster is ambiguous")
    roster.add_argument("--id-column", metavar="HEADING")
    roster.add_argument("--name-column", metavar="HEADING")
    roster.add_argument("--sheet", metavar="NAME", help="of a workbook")
    roster.add_argument("--encoding", metavar="NAME", help="such as cp1252")


def run(arguments: argparse.Namespace) -> None:
    run_job(generate, arguments, "kingpost:")
