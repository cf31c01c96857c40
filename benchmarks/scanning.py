"""What a page costs `kingpost scan`, beside rendering it at 200 dpi; and a large pile's memory.

The scans are simulated. The large pile repeats them, so most of its pages are also compared with
their twins. Run it on an idle machine. It needs Linux for the memory figure.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pypdfium2

from kingpost.generator.exam import part_label
from kingpost.generator.stored import read_exam
from kingpost.jobs import generate
from kingpost.scanner.simulation import simulate_scans

EXAM = """seed = "scanning"
scan = true
[[questions]]
family = "cantilever"
[[questions]]
family = "pratt"
method = "sections"
[[questions]]
family = "a-frame"
"""


def right_answers(folder: Path) -> dict[str, dict[str, str]]:
    return {
        variant.code: {
            part_label(number, box): f"{float(Fraction(part.precise)):.4g}"
            for number, problem in enumerate(variant.problems)
            for box, part in enumerate(problem.numbers)
        }
        for variant in read_exam(folder).variants
    }


def megabytes(pid: int) -> float:
    """Return the memory of a process and its workers, with what they share counted for each."""
    with suppress(OSError):
        own = int(Path(f"/proc/{pid}/statm").read_text("ascii").split()[1])
        lists = [path.read_text("ascii") for path in Path(f"/proc/{pid}/task").glob("*/children")]
        workers = sum(megabytes(int(child)) for child in " ".join(lists).split())
        return own * os.sysconf("SC_PAGE_SIZE") / 2**20 + workers
    return 0


def scan(home: Path, pile: str) -> tuple[float, float, float]:
    """Return the seconds, the seconds of CPU and the most megabytes that one run takes."""
    command = [sys.executable, "-m", "kingpost.app", "scan", "exam", pile, "--out", f"{pile}-read"]
    start, before, most = time.perf_counter(), sum(os.times()[2:4]), 0.0
    with subprocess.Popen(command, cwd=home, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            most = max(most, megabytes(process.pid))
            time.sleep(0.2)
    if process.returncode:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, sum(os.times()[2:4]) - before, most


def main(students: int, large: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        (home / "exam.toml").write_text(EXAM, encoding="utf-8")
        generate(home / "exam.toml", home / "exam", count=students, solutions=False)
        pages = simulate_scans(home / "exam", right_answers(home / "exam"), home / "pile.pdf")
        pile, start = pypdfium2.PdfDocument(home / "pile.pdf"), time.process_time()
        for page in pile:
            page.render(200 / 72, grayscale=True)
            page.close()
        rendering = (time.process_time() - start) / pages
        seconds, cpu, memory = scan(home, "pile.pdf")
        print(
            f"{pages} pages: {1000 * cpu / pages:.0f} ms of CPU a page, "
            f"{cpu / pages / rendering:.1f} times the {1000 * rendering:.0f} ms of rendering it "
            f"(aim: at most 5); {1000 * seconds / pages:.0f} ms by the clock, {memory:.0f} MB"
        )
        if large:
            repeated = pypdfium2.PdfDocument.new()
            for done in range(0, large, pages):
                repeated.import_pages(pile, list(range(min(pages, large - done))))
            repeated.save(home / "large.pdf")
            repeated.close()
            seconds, _, memory = scan(home, "large.pdf")
            print(
                f"{large:,} pages in one file: {seconds:.0f} s, {memory:.0f} MB (aim: under 1,000)"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=50)
    parser.add_argument("--large", type=int, default=3000, help="pages; 0 leaves this pile out")
    main(**vars(parser.parse_args()))
