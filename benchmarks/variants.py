"""The cost of drawing variants, the copying figure reached, and the time to read a stored exam.

Run: python benchmarks/variants.py [CLASS SIZE ...]. Times are CPU times in one process.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from kingpost.generator.exam_file import read_plan
from kingpost.generator.stored import EXAM_FILE, read_exam
from kingpost.generator.variants.assignment import numbered_students
from kingpost.generator.variants.issuing import issue_exam

SECTIONS = 'method = "sections"'
EXAMS = {
    "joints, sections, frame": [("cantilever", ""), ("pratt", SECTIONS), ("a-frame", "")],
    "three sections": [("pratt", SECTIONS), ("howe", SECTIONS), ("fink", SECTIONS)],
    "an exhausted family": [("king-post", "parameters = { a = 3, b = 3, h = 2, W = 9, side = 0 }")],
}


def measure(questions: list[tuple[str, str]], size: int, folder: Path) -> str:
    tables = [f'[[questions]]\nfamily = "{family}"\n{more}' for family, more in questions]
    (folder / "exam.toml").write_text("\n".join(["seed = 1", *tables]), encoding="utf-8")
    started = time.process_time()
    copying = issue_exam(read_plan(folder / "exam.toml"), numbered_students(size), folder).copying
    drawn = time.process_time()
    exam = read_exam(folder)
    opened = time.process_time()
    count = sum(1 for _ in exam.variants)
    return (
        f"{1000 * (drawn - started) / count:.0f} ms a student; at most {copying.shared} of "
        f"{copying.answers} answers shared; {(folder / EXAM_FILE).stat().st_size / 1e6:.1f} MB, "
        f"opened in {opened - drawn:.2f} s and read in {time.process_time() - opened:.2f} s"
    )


def main(sizes: list[int]) -> None:
    os.environ["KINGPOST_JOBS"] = "1"
    for name, questions in EXAMS.items():
        for size in sizes:
            with tempfile.TemporaryDirectory() as folder:
                print(f"{name}, {size} students: {measure(questions, size, Path(folder))}")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [300, 3000])
