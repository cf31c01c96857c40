"""How long `kingpost --help` takes, beside importing sympy."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path


def seconds(*command: str | Path) -> float:
    times = []
    for _ in range(11):
        started = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def measure() -> Iterator[str]:
    ours = seconds(Path(sys.executable).with_name("kingpost"), "--help")
    theirs = seconds(sys.executable, "-c", "import sympy")
    yield (
        f"kingpost --help: {ours * 1e3:.0f} ms; import sympy: {theirs * 1e3:.0f} ms; "
        f"a share of {ours / theirs:.2f} (aim: under 0.5)"
    )


if __name__ == "__main__":
    print(*measure(), sep="\n")
