"""How fast `kingpost generate` prints an exam, beside pdflatex; and how it grows with the class.

Run it on an idle machine. It needs pdflatex, and a Unix for the memory figures.
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

CORES = 2
EXAM = """\
title = "Statics midterm"
seed = "benchmark"

[[questions]]
family = "cantilever"
method = "joints"

[[questions]]
family = "pratt"
method = "sections"

[[questions]]
family = "fink"
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float  # the most that all its processes held at one moment


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def megabytes_held(group: int) -> float:
    """Add up the resident memory of a process group. Shared libraries count once a process."""
    if not Path("/proc/self/stat").exists():
        listing = subprocess.check_output(["ps", "-A", "-o", "pgid=,rss="], text=True)
        rows = (line.split() for line in listing.splitlines())
        return sum(int(size) for owner, size in rows if int(owner) == group) / 1024
    pages = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            fields = path.read_bytes().rpartition(b")")[2].split()
        except OSError:  # it has ended
            continue
        pages += int(fields[21]) if int(fields[2]) == group else 0
    return pages * resource.getpagesize() / 2**20


def generate(exam: Path, students: int, format: str) -> tuple[Path, Cost]:
    out = exam.parent / f"{format}-{students}"
    command = [sys.executable, "-m", "kingpost.app", "generate", str(exam), "--out", str(out)]
    command += ["--count", str(students), "--format", format]
    environment = os.environ | {"KINGPOST_JOBS": str(CORES)}
    start, cpu, peak = time.perf_counter(), cpu_of_children(), 0.0
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, process_group=0
    ) as process:
        while process.poll() is None:
            peak = max(peak, megabytes_held(process.pid))
            time.sleep(0.1)
    if process.returncode:
        sys.exit(f"generate stopped with exit code {process.returncode}")
    return out, Cost(time.perf_counter() - start, cpu_of_children() - cpu, peak)


def compile_once(sheet: Path) -> None:
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", sheet.name]
    subprocess.run(command, cwd=sheet.parent, stdout=subprocess.DEVNULL, check=True)


def pdflatex(exam: Path, count: int) -> tuple[float, float]:
    """Return the seconds and the CPU seconds a sheet, compiling one on each core at a time."""
    folder, _ = generate(exam, count, "tex")
    start, cpu = time.perf_counter(), cpu_of_children()
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(compile_once, (folder / "students").glob("*.tex")))
    return (time.perf_counter() - start) / count, (cpu_of_children() - cpu) / count


def report(line: str, holds: bool) -> None:
    print(f"{line}: {'holds' if holds else 'DOES NOT HOLD'}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--sheets", type=int, default=40, help="how many pdflatex compiles")
    parser.add_argument("--quick", action="store_true", help="skip the class ten times as large")
    arguments = parser.parse_args()
    if not shutil.which("pdflatex"):
        sys.exit("Install pdflatex: it is what generate is measured against.")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    count = arguments.students
    with tempfile.TemporaryDirectory() as folder:
        exam = Path(folder, "exam.toml")
        exam.write_text(EXAM, encoding="utf-8")
        tex_seconds, tex_cpu = pdflatex(exam, arguments.sheets)
        print(
            f"pdflatex, sheet only: {tex_seconds * 1e3:.0f} ms a student ({tex_cpu * 1e3:.0f} CPU)"
        )
        costs = {format: generate(exam, count, format)[1] for format in ("none", "pdf")}
        for format, cost in costs.items():
            print(
                f"generate --format {format}, {count} students: {cost.seconds:.1f} s, "
                f"{cost.seconds / count * 1e3:.0f} ms a student "
                f"({cost.cpu_seconds / count * 1e3:.0f} CPU), {cost.megabytes:.0f} MB"
            )
        ours = costs["pdf"]
        speed, by_cpu = tex_seconds * count / ours.seconds, tex_cpu * count / ours.cpu_seconds
        report(f"{speed:.1f} times faster ({by_cpu:.1f} by CPU), against 5", speed >= 5)
        if not arguments.quick:
            _, large = generate(exam, 10 * count, "pdf")
            growth = large.seconds / ours.seconds
            report(
                f"{10 * count} students take {growth:.1f} times as long, against 12", growth <= 12
            )
            report(f"They need {large.megabytes:.0f} MB, against 1000", large.megabytes < 1000)


if __name__ == "__main__":
    main()
