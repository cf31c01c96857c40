"""How fast `kingpost grade` marks, beside sympy.sympify on each cell; and how it grows.

Both are timed as whole processes. The large classes repeat a smaller number of real variants under
new ids and codes, since drawing 50,000 would take far longer than marking them; every student's
answers are drawn afresh. Run it on an idle machine. It needs a Unix for the memory figures.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import cycle, islice, product
from pathlib import Path
from random import Random

from generating import EXAM

from kingpost.generator.codes import LENGTH, LETTERS, is_valid
from kingpost.generator.exam import Exam, Sheet, Student, part_label
from kingpost.generator.problem import NumberPart
from kingpost.generator.stored import read_exam, variant_line, write_exam

KINGPOST = [sys.executable, "-m", "kingpost.app"]
WRONG = 0.25
SYMPIFY = """
import csv, sys, sympy
with open(sys.argv[1], newline="") as file:
    for row in list(csv.reader(file))[1:]:
        for cell in row[3:]:
            try:
                sympy.sympify(cell)
            except sympy.SympifyError:
                pass
"""
# sympify gives up on "34.6 C", so the two ways of writing cost it differently.
STYLES = {"signed": "-34.6", "lettered": "34.6 C"}


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu_seconds:.2f} s of CPU, {self.megabytes:.0f} MB)"


def measure(*command: object) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)


def codes() -> Iterator[str]:
    return filter(is_valid, map("".join, product(LETTERS, repeat=LENGTH)))


def typed(part: NumberPart, style: str, rng: Random) -> str:
    value = float(Fraction(part.precise))
    if rng.random() < WRONG:
        value = rng.choice((-1, rng.uniform(0.3, 0.9), rng.uniform(1.1, 3))) * (value or 5)
    if style == "lettered" and part.kind == "member" and value:
        return f"{abs(value):.4g} {'T' if value > 0 else 'C'}"
    return f"{value:.4g}"


def make_class(real: Exam, students: int, folder: Path) -> None:
    """Store an exam for so many students, and a file of their answers in each style."""
    people = (Student(f"S{number:06}", f"Student {number}") for number in range(students))
    sheets = tuple(map(Sheet, islice(codes(), students), people))
    variants = list(real.variants)
    # Only the code changes. A line's own checksum is read only if another program saves the file.
    blank = "?" * LENGTH
    patterns = cycle(variant_line(blank, variant.problems) for variant in variants)
    lines = (next(patterns).replace(blank.encode(), sheet.code.encode(), 1) for sheet in sheets)
    write_exam(replace(real, sheets=sheets), folder, lines)
    labels = [part_label(i, j) for i, q in enumerate(real.questions) for j in range(q.parts)]
    for style in STYLES:
        rng = Random(0)
        with (folder / f"{style}.csv").open("w", encoding="utf-8", newline="") as file:
            table = csv.writer(file)
            table.writerow(["student_id", "name", "variant", *labels])
            for number, (sheet, variant) in enumerate(zip(sheets, cycle(variants))):
                answers = [typed(p, style, rng) for each in variant.problems for p in each.parts]
                table.writerow([f"S{number:06}", f"Student {number}", sheet.code, *answers])


def grade(folder: Path, style: str) -> Cost:
    return measure(*KINGPOST, "grade", folder, folder / f"{style}.csv", "--out", folder / style)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=5000)
    parser.add_argument("--variants", type=int, default=1000, help="how many real ones to draw")
    arguments = parser.parse_args()
    students = arguments.students
    with tempfile.TemporaryDirectory() as name:
        exam, drawn, small, large = (Path(name, each) for each in ("exam.toml", "a", "b", "c"))
        exam.write_text(EXAM, encoding="utf-8")
        options = ("--count", arguments.variants, "--format", "none", "--out", drawn)
        measure(*KINGPOST, "generate", exam, *options)
        real = read_exam(drawn)
        parts = sum(question.parts for question in real.questions)
        print(f"{parts} answers a student, {WRONG:.0%} wrong; {len(real.sheets)} real variants.")
        make_class(real, students, small)
        for style, example in STYLES.items():
            ours = grade(small, style)
            theirs = measure(sys.executable, "-c", SYMPIFY, small / f"{style}.csv")
            print(f"{students} students who write {example}: grade {ours}, sympify {theirs}")
            print(
                f"  {theirs.seconds / ours.seconds:.1f} times faster "
                f"({theirs.cpu_seconds / ours.cpu_seconds:.1f} by CPU); the aim is 3."
            )
        make_class(real, 10 * students, large)
        tenfold = grade(large, style)
        print(f"{10 * students} students: grade {tenfold}; the aim is under 1000 MB.")
        print(
            f"  {tenfold.seconds / ours.seconds:.1f} times the time "
            f"({tenfold.cpu_seconds / ours.cpu_seconds:.1f} by CPU); the aim is at most 12."
        )


if __name__ == "__main__":
    main()
