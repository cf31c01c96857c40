"""Run strict mypy and the import-order check. Name folders to give mypy only those."""

import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main(folders: list[str]) -> int:
    config = ROOT / "pyproject.toml"
    listed = tomllib.loads(config.read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    packages = [f"kingpost.{folder}" for folder in folders] or listed
    tools = Path(sys.executable).parent
    mypy = [tools / "mypy", "--config-file", config, "--cache-dir", ROOT / ".mypy_cache"]
    mypy += [word for package in packages for word in ("-p", package)]
    imports = [tools / "lint-imports", "--no-cache", "--no-logo"]
    # Neither tool sees setuptools' package-dir mapping, so a link gives the checkout its name.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "kingpost").symlink_to(ROOT, target_is_directory=True)
        Path(folder, config.name).symlink_to(config)
        env = os.environ | {"MYPYPATH": folder, "PYTHONPATH": folder}
        return max(subprocess.call(command, cwd=folder, env=env) for command in (mypy, imports))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
