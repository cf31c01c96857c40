"""`kingpost export`: write an exam's variants for Moodle or Canvas."""

import argparse
from pathlib import Path
from typing import get_args

from ...jobs.export import ExportTarget, export
from ..terminal import progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="DIR", help="the folder that generate wrote")
    parser.add_argument(
        "--to", required=True, choices=get_args(ExportTarget), help="the learning system"
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help=".xml for Moodle, .zip for Canvas"
    )
    parser.add_argument(
        "--count", type=int, metavar="N", help="at most N variants a question (default: all)"
    )


def run(arguments: argparse.Namespace) -> None:
    with progress_bar() as bar:
        result = export(**vars(arguments), progress=bar)
    print(*result.summary, *result.warnings, sep="\n")
