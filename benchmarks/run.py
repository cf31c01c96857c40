"""Run every benchmark, or those named, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

BENCHMARKS = (
    "starting",
    "solving",
    "variants",
    "fairness",
    "figures",
    "generating",
    "grading",
    "diagnosis",
    "scanning",
    "serving",
    "handing_in",
    "previewing",
)


def main(names: list[str]) -> int:
    codes = []
    for name in names or BENCHMARKS:
        print(f"\n{name}", flush=True)
        codes.append(
            subprocess.call([sys.executable, "-u", Path(__file__).with_name(f"{name}.py")])
        )
    return int(any(codes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
