"""`kingpost export`: write an exam's variants for Moodle or Canvas."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ...common.errors import InputError
from ...common.files.staging import write_file
from ...common.pool import in_parallel
from ...generator.stored import read_exam
from ..terminal import progress

if TYPE_CHECKING:
    from ...render.lms.items import Item

Made = TypeVar("Made")

_LARGE_UPLOAD = 20_000_000
_ADVICE = {
    "moodle": "Import it into the question bank as Moodle XML, with the categories from the file. "
    "Moodle gives no follow-through.",
    "canvas": "Import it as a QTI .zip file. Canvas has one box a question, so each variant asks "
    "for one of its answers, with no credit for a wrong sense and no follow-through.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exam", type=Path, metavar="DIR", help="the folder that generate wrote")
    parser.add_argument("--to", required=True, choices=tuple(_ADVICE), help="the learning system")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help=".xml for Moodle, .zip for Canvas"
    )
    parser.add_argument(
        "--count", type=int, metavar="N", help="at most N variants a question (default: all)"
    )


def run(arguments: argparse.Namespace) -> None:
    out: Path = arguments.out
    if arguments.count is not None and arguments.count < 1:
        raise InputError(f"--count {arguments.count}: give 1 or more variants.")
    if out.is_dir():
        raise InputError(f"{out} is a folder. Give --out a file's name, such as bank.xml.")
    exam = read_exam(arguments.exam)
    if out.exists() and out.suffix.lower() in (".json", ".csv", ".pdf", ".toml"):
        raise InputError(f"{out} is no earlier export, and would be lost. Give --out another name.")
    # These bring in sympy, which a mistyped command should not wait for.
    from ...render.lms.canvas import canvas_item, canvas_quiz
    from ...render.lms.items import items_of
    from ...render.lms.moodle import moodle_bank, moodle_question

    questions = range(len(exam.questions))
    items = [item for index in questions for item in items_of(exam, index, arguments.count)]
    if arguments.to == "moodle":
        content = moodle_bank(exam, _each(moodle_question, items))
    else:
        content = canvas_quiz(exam, _each(canvas_item, items))
    write_file(out, content)
    counts = (
        f"{sum(item.index == index for item in items)} of Q{index + 1}" for index in questions
    )
    print(f"Wrote {out} ({len(content) / 1e6:.1f} MB). Variants: {', '.join(counts)}.")
    print(_ADVICE[arguments.to])
    if len(content) > _LARGE_UPLOAD:
        print("If the site refuses a file this large, export fewer variants with --count.")


def _each(make: "Callable[[Item], Made]", items: "Sequence[Item]") -> Iterator[tuple[int, Made]]:
    made = progress(in_parallel(make, items), len(items), "Exporting")
    return zip((item.index for item in items), made, strict=True)
