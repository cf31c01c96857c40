"""`kingpost demo`: the whole job, through the real commands, for an invented class."""

import argparse
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from pathlib import Path

from ...common.errors import InputError
from ...common.files.csv_files import write_csv
from ...common.files.staging import staged
from ...generator.exam import Exam, Variant, part_label
from ...generator.stored import read_exam
from ...grader.outputs.student_results import part_labels
from ...grader.results import as_text
from ...grader.simulation import simulate_class
from ..cli import run_command

_SAMPLES = Path(__file__).parent.parent / "samples"
_EXAM, _ROSTER, _ANSWERS = "demo-exam.toml", "invented-roster.csv", "simulated-answers.csv"
_PAPER, _SCANS, _SCANNED = "from-scans", "simulated-scans.pdf", 3
_TO_OPEN = {
    "exam/print.pdf": "every student's sheet, ready to print",
    "exam/instructor/solutions": "a worked solution for each of them",
    "results/report.html": "how the class did",
    "results/marks.csv": "the marks",
    "results/items.csv": "each answer, with the reason for its mark",
    "results/review.csv": "what a person should look at",
    f"{_PAPER}/{_SCANS}": f"{_SCANNED} sheets, with simulated handwriting",
    f"{_PAPER}/results/marks.csv": "the marks from those scans",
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
        if any(map(Path.exists, (exam, results, out / _PAPER))) and not (out / _EXAM).exists():
            raise InputError(f"{out} holds an exam or results of its own. Give another --out.")
        for name in (_EXAM, _ROSTER):
            (folder / name).write_bytes((_SAMPLES / name).read_bytes())
    print("The students in this demo are invented, and their answers are simulated.")
    again = ["--update"] * exam.exists()  # an earlier release's demo had other sheets
    _show_and_run("generate", out / _EXAM, "--roster", out / _ROSTER, "--out", exam, *again)
    with staged(out) as folder:
        write_csv(folder / _ANSWERS, _simulated_rows(read_exam(exam)))
    _show_and_run("grade", exam, out / _ANSWERS, "--out", results)
    _mark_from_scans(exam, out / _PAPER)
    print("\nOpen these:")
    width = max(len(str(out / name)) for name in _TO_OPEN)
    for name, what in _TO_OPEN.items():
        print(f"  {out / name!s:{width}}  {what}")
    print(f"To settle the scans' doubts: kingpost confirm {exam} {out / _PAPER / 'read'}")
    print("To start an exam of your own: kingpost init")


def _mark_from_scans(exam: Path, out: Path) -> None:
    from ...scanner.simulation import Written, simulate_scans

    print(f"\nNow {_SCANNED} of them answer on paper. The handwriting and scans are simulated.")
    variants = read_exam(exam).variants[:_SCANNED]
    sheets: list[dict[str, str | Written]] = [dict(_right_answers(each)) for each in variants]
    # One corrects an answer as the sheet asks. One writes over an answer, which makes a doubt.
    digits, _, sense = str(sheets[0]["1a"]).partition(" ")
    sheets[0]["1a"] = Written(f"250 {sense}".strip(), correction=digits, struck=True)
    right = str(sheets[1]["1b"])
    sheets[1]["1b"] = Written(right, over="4" if right.startswith("8") else "8")
    written = {variant.code: sheet for variant, sheet in zip(variants, sheets, strict=True)}
    out.mkdir(exist_ok=True)
    simulate_scans(exam, written, out / _SCANS)
    _show_and_run("scan", exam, out / _SCANS, "--out", out / "read")
    _show_and_run("grade", exam, out / "read" / "answers.csv", "--out", out / "results")


def _right_answers(variant: Variant) -> Iterator[tuple[str, str]]:
    for question, problem in enumerate(variant.problems):
        for index, part in enumerate(problem.numbers):
            value = float(Fraction(part.precise))
            is_member = part.kind == "member" and value
            sense = f" {'T' if value > 0 else 'C'}" if is_member else ""
            yield part_label(question, index), f"{abs(value) if is_member else value:.3g}{sense}"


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
