"""`kingpost scan`: read the answers from scans of an exam's sheets."""

import argparse
import sys
from pathlib import Path

from ...jobs.scan import scan
from ..terminal import progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="EXAM", help="the folder that generate wrote")
    parser.add_argument(
        "scans",
        type=Path,
        nargs="*",
        metavar="SCANS",
        help="PDF, TIFF, JPEG or PNG files, or folders or zips of them, in any order",
    )
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="DIR",
        help="the folder to write; give the same one again to add more scans",
    )


def run(arguments: argparse.Namespace) -> None:
    with progress_bar() as bar:
        result = scan(arguments.exam, arguments.scans, arguments.out, progress=bar)
    for line in (*result.notes, *result.warnings):
        print(f"kingpost: {line}", file=sys.stderr)
    print(*result.summary, sep="\n")
