"""`kingpost demo`: the whole job, through the real commands, for an invented class."""

import argparse
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from ...common.errors import InputError
from ...common.files.csv_files import write_csv
from ...common.files.staging import staged
from ...generator.exam import Exam
from ...generator.stored import read_exam
from ...grader.outputs.student_results import part_labels
from ...grader.results import as_text
from ...grader.simulation import simulate_class
from ..cli import run_command

_SAMPLES = Path(__file__).parent.parent / "samples"
_EXAM, _ROSTER, _ANSWERS = "demo-exam.toml", "invented-roster.csv", "simulated-answers.csv"
_TO_OPEN = {
    "exam/print.pdf": "every student's sheet, ready to print",
    "exam/instructor/solutions": "a worked solution for each of them",
    "results/report.html": "how the class did",
    "results/marks.csv": "the marks",
    "results/items.csv": "each answer, with the reason for its mark",
    "results/review.csv": "what a person should look at",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("kingpost-demo"),
        metavar="DIR",
        help="default: %(default)s",
    )


def run(arguments: argparse.Namespace) -> None:
    out = arguments.out
    exam, results = out / "exam", out / "results"
    with staged(out) as folder:
        if (exam.exists() or results.exists()) and not (out / _EXAM).exists():
            raise InputError(f"{out} holds an exam or results of its own. Give another --out.")
        for name in (_EXAM, _ROSTER):
            (folder / name).write_bytes((_SAMPLES / name).read_bytes())
    print("The students in this demo are invented, and their answers are simulated.")
    _show_and_run("generate", out / _EXAM, "--roster", out / _ROSTER, "--out", exam)
    with staged(out) as folder:
        write_csv(folder / _ANSWERS, _simulated_rows(read_exam(exam)))
    _show_and_run("grade", exam, out / _ANSWERS, "--out", results)
    print("\nOpen these:")
    width = max(len(str(out / name)) for name in _TO_OPEN)
    for name, what in _TO_OPEN.items():
        print(f"  {out / name!s:{width}}  {what}")
    print("To start an exam of your own: kingpost init")


def _show_and_run(*words: str | Path) -> None:
    print("\n$ kingpost", *words, flush=True)
    run_command([str(word) for word in words])


def _simulated_rows(exam: Exam) -> Iterator[list[str]]:
    yield ["student_id", "name", "variant", *chain.from_iterable(part_labels(exam))]
    for script in simulate_class(exam, "demo"):
        sheet = exam.sheets[script.sheet]
        if student := sheet.student:
            answers = [as_text(answer) for question in script.answers for answer in question]
            yield [student.id, student.name, sheet.code, *answers]
