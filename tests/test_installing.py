"""The demo must run from a wheel and from a git URL, outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from made_up_language import messages

ROOT = Path(__file__).parent.parent
pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    """A repository that holds the checkout as it stands, with nothing that git ignores."""
    copy = tmp_path / "source"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".venv", ".git", ".*cache", "tests"))
    run("git", "init", "-q", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "-qm.",
        cwd=copy,
    )
    run("git", "clean", "-qdfx", cwd=copy)
    return copy


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_demo_runs_once_installed(way, source, tmp_path):
    home, work = tmp_path / "environment", tmp_path / "work"
    venv.create(home)
    places = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    scripts, packages = Path(places["scripts"]), Path(places["purelib"])
    pip = (sys.executable, "-m", "pip")
    wanted = f"git+{source.as_uri()}"
    if way == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source, cwd=tmp_path)
        (wanted,) = tmp_path.glob("*.whl")
    run(*pip, "--python", home, "install", "--no-deps", wanted, cwd=tmp_path)
    installed = {path.name for path in packages.iterdir() if path.suffix != ".dist-info"}
    assert installed == {"kingpost"}
    # The dependencies are borrowed. A path line does not bring in the editable install's hook.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    work.mkdir()
    (work / "grader.py").write_text("raise SystemExit('the instructor\\'s own')", encoding="utf-8")
    where = run(
        scripts / "python", "-c", "import kingpost.grader as g; print(g.__file__)", cwd=work
    )
    assert Path(where.strip()).is_relative_to(packages)
    if way == "wheel":  # the catalogues are there, and so is all that their messages come from
        listed = run(scripts / "kingpost", "translate", "fr", "--out", "words", cwd=work)
        assert f"{len(messages())} messages, 0 still in English" in listed
    assert "simulated" in run(scripts / "kingpost", "demo", cwd=work)
    assert len(list((work / "kingpost-demo/exam/students").glob("*.pdf"))) == 30
    assert (work / "kingpost-demo/results/marks.csv").read_bytes().count(b"\n") == 31
