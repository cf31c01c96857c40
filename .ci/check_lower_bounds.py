"""Run the demo in a fresh environment that has each dependency at its lower bound."""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOR_DEVELOPERS = ("dev", "bench")

# The demo reaches only some of the libraries, so every module is imported as well.
IMPORT_ALL = """
import importlib, pkgutil, sys
for name in sys.argv[1:]:
    for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
        importlib.import_module(module.name)
"""
COMMANDS = (
    "demo --out demo",
    "export demo/exam --to canvas --count 1 --out quiz.zip",
    "practice --count 1 --out set.tex",
    "generate demo/demo-exam.toml --roster demo/results/marks.xlsx --sheet Marks --out demo/exam"
    " --format none",
)


def pinned(requirement: str) -> str:
    """Return `a[b]>=1.2,<2; marker` as `a[b]==1.2; marker`."""
    wanted, semicolon, marker = requirement.partition(";")
    if not (bound := re.search(r"(?:>=|~=|==)\s*([\w.]+)", wanted)):
        sys.exit(f"pyproject.toml: {requirement} has no lower bound. Give it one with >=.")
    return f"{re.split('[<>=!~]', wanted)[0].strip()}=={bound[1]}{semicolon}{marker}"


def main() -> None:
    config = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    wanted = config["project"]["dependencies"]
    for extra, more in config["project"]["optional-dependencies"].items():
        wanted += [] if extra in FOR_DEVELOPERS else more
    pins = list(map(pinned, wanted))
    print("Lower bounds:", *pins, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        venv.create(Path(folder, "environment"), with_pip=True)
        Path(folder, "kingpost").symlink_to(ROOT, target_is_directory=True)

        def python(*words: str) -> None:
            command = [Path(folder, "environment/bin/python"), *words]
            subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": folder}, check=True)

        python("-m", "pip", "install", "--quiet", "--no-compile", *pins)
        python("-c", IMPORT_ALL, *config["tool"]["setuptools"]["packages"])
        for command in COMMANDS:
            python("-m", "kingpost.app", *command.split())


if __name__ == "__main__":
    main()
