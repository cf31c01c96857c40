"""How fast `kingpost generate` prints an exam, beside pdflatex; and how it grows with the class.

Like is compared with like, on two cores: sheets with sheets, and sheets and solutions with both.
pdflatex makes one pass over each file of a smaller class; drawing the variants and writing its
.tex files are not counted against it, while Kingpost's time is that of the whole command.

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
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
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


def generate(exam: Path, students: int, format: str, *flags: str) -> tuple[Path, Cost]:
    out = exam.parent / "-".join((format, str(students), *flags))
    command = [sys.executable, "-m", "kingpost.app", "generate", str(exam), "--out", str(out)]
    command += ["--count", str(students), "--format", format, *flags]
    environment = os.environ | {"KINGPOST_JOBS": str(CORES)}
    start, cpu, peak = time.perf_counter(), cpu_of_children(), 0.0
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, process_group=0
    ) as process:
        while process.poll() is None:
            peak = max(peak, megabytes_held(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
    if process.returncode:
        sys.exit(f"generate stopped with exit code {process.returncode}")
    return out, Cost(time.perf_counter() - start, cpu_of_children() - cpu, peak)


def compile_once(sheet: Path) -> None:
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", sheet.name]
    subprocess.run(command, cwd=sheet.parent, stdout=subprocess.DEVNULL, check=True)


def pdflatex(folder: Path) -> tuple[float, float]:
    """Return the seconds and the CPU seconds a file, compiling one on each core at a time."""
    files = list(folder.glob("*.tex"))
    start, cpu = time.perf_counter(), cpu_of_children()
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(compile_once, files))
    return (time.perf_counter() - start) / len(files), (cpu_of_children() - cpu) / len(files)


def described(cost: Cost, students: int) -> str:
    each, each_cpu = 1e3 * cost.seconds / students, 1e3 * cost.cpu_seconds / students
    return (
        f"{students} students in {cost.seconds:.1f} s, {each:.0f} ms a student "
        f"({each_cpu:.0f} of CPU), {cost.megabytes:.0f} MB"
    )


def measure(students: int = 300, sheets: int = 40, large: bool = True) -> Iterator[str]:
    if not shutil.which("pdflatex"):
        yield "generate: not measured, since pdflatex is not installed"
        return
    with tempfile.TemporaryDirectory() as folder:
        exam = Path(folder, "exam.toml")
        exam.write_text(EXAM, encoding="utf-8")
        yield f"generate --format none: {described(generate(exam, students, 'none')[1], students)}"
        sources, _ = generate(exam, sheets, "tex")
        tex = tex_cpu = 0.0
        for name, subfolder, flags, aim in (
            ("sheets", "students", ["--no-solutions"], 8),
            ("sheets and solutions", "instructor/solutions", [], 15),
        ):
            more, more_cpu = pdflatex(sources / subfolder)
            tex, tex_cpu = tex + more, tex_cpu + more_cpu
            _, cost = generate(exam, students, "pdf", *flags)
            yield f"{name}:"
            yield f"  pdflatex: {tex * 1e3:.0f} ms a student ({tex_cpu * 1e3:.0f} of CPU)"
            yield f"  {' '.join(['generate', *flags])}: {described(cost, students)}"
            yield (
                f"  {tex * students / cost.seconds:.1f} times pdflatex, "
                f"{tex_cpu * students / cost.cpu_seconds:.1f} by CPU (aim: {aim})"
            )
        if large:
            _, tenfold = generate(exam, 10 * students, "pdf")
            yield (
                f"{10 * students} students, with solutions: "
                f"{tenfold.seconds / cost.seconds:.1f} times as long, "
                f"{tenfold.cpu_seconds / cost.cpu_seconds:.1f} by CPU (aim: at most 12), "
                f"{tenfold.megabytes:.0f} MB (aim: under 1000)"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--sheets", type=int, default=40, help="the class that pdflatex compiles")
    parser.add_argument("--quick", action="store_true", help="skip the class ten times as large")
    arguments = parser.parse_args()
    if sys.platform == "linux":  # or Typst's own threads would use a larger machine's other cores
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    for line in measure(arguments.students, arguments.sheets, not arguments.quick):
        print(line, flush=True)
