"""Killed runs, full disks and rival runs, with real processes."""

import contextlib
import os
import random
import shutil
import subprocess
import sys
import time

import pytest

EXAM = 'title = "Test"\nseed = 1\n[[questions]]\nfamily = "howe"\n'
ONE_PROCESS = os.environ | {"KINGPOST_JOBS": "1"}


def start(folder, *words, **options):
    command = [sys.executable, "-m", "kingpost.app", *map(str, words)]
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.Popen(command, cwd=folder, env=ONE_PROCESS, **streams, **options)


def finish(process):
    errors = process.communicate()[1]
    assert "Traceback" not in errors
    return process.returncode, errors


def contents(folder):
    """Return the files that hold results. The workbook is left out, as it records the time."""
    files = [path for path in folder.rglob("*") if path.is_file() and path.suffix != ".xlsx"]
    return {path.relative_to(folder): path.read_bytes() for path in files}


def generate(count):
    return "generate", "exam.toml", "--count", count, "--out", "out"


def grade(*flags):
    return "grade", "exam", "answers.csv", "--out", "out", *flags


@pytest.fixture(scope="module", params=["generate", "grade"])
def job(request, tmp_path_factory):
    """A folder after a first run, a second command, its duration and what it leaves."""
    folder = tmp_path_factory.mktemp("first")
    (folder / "exam.toml").write_text(EXAM, encoding="utf-8")
    assert finish(start(folder, *generate(3)))[0] == 0
    second = generate(6)
    if request.param == "grade":
        (folder / "out").rename(folder / "exam")
        key = (folder / "exam/instructor/key.csv").read_text(encoding="utf-8").splitlines()
        cells = [line.split(",") for line in key[1:]]
        typed = "".join(f"{c[0]},{c[3]},{float(c[5]) * 1.02}\n" for c in cells)
        (folder / "answers.csv").write_text(f"student_id,part,answer\n{typed}", encoding="utf-8")
        assert finish(start(folder, *grade()))[0] == 0
        second = grade("--tolerance", "0.05")
    clean = shutil.copytree(folder, tmp_path_factory.mktemp("second") / "copy")
    started = time.perf_counter()
    assert finish(start(clean, *second))[0] == 0
    return folder, second, time.perf_counter() - started, contents(clean / "out")


def main_results(files):
    return {name: content for name, content in files.items() if name.name != "changes.csv"}


@pytest.mark.parametrize("seed", range(4))
def test_a_killed_run_leaves_whole_files_and_the_next_finishes(job, seed, tmp_path):
    first, second, seconds, after = job
    folder, before = shutil.copytree(first, tmp_path / "copy"), contents(first / "out")
    process = start(folder, *second)
    with contextlib.suppress(subprocess.TimeoutExpired):
        process.wait(seconds * (0.3 + 0.7 * (seed + random.Random(seed).random()) / 4))
    process.kill()
    finish(process)
    left = contents(folder / "out")
    assert before.keys() <= left.keys()
    assert all(content in (before.get(name), after[name]) for name, content in left.items())
    assert finish(start(folder, *second))[0] == 0
    assert main_results(contents(folder / "out")) == main_results(after)
    assert not list(folder.glob(".*"))


def test_a_full_disk_changes_nothing_and_says_what_to_do(job, tmp_path):
    resource = pytest.importorskip("resource", reason="file sizes can be capped only on Unix")
    first, second, _, _ = job
    folder = shutil.copytree(first, tmp_path / "copy")
    for room in (100, 5000):
        cap = resource.RLIMIT_FSIZE, (room, room)
        code, errors = finish(
            start(folder, *second, preexec_fn=lambda c=cap: resource.setrlimit(*c))
        )
        assert (code, "free space" in errors) == (2, True), errors
        assert contents(folder) == contents(first)


def test_two_runs_at_once_leave_one_whole_result(job, tmp_path):
    first, second, _, after = job
    folder = shutil.copytree(first, tmp_path / "copy")
    ends = sorted(finish(process) for process in [start(folder, *second) for _ in range(2)])
    assert ends[0][0] == 0
    assert ends[1][0] == 0 or "another Kingpost run" in ends[1][1]
    assert main_results(contents(folder / "out")) == main_results(after)
