"""What needs a real process: a terminal, and caps on time and memory."""

import contextlib
import os
import subprocess
import sys

import pytest
import tomli_w
from random_structures import pratt

pty = pytest.importorskip("pty", reason="terminals and caps are tested only on Unix")
resource = pytest.importorskip("resource")

KINGPOST = [sys.executable, "-m", "kingpost.app"]


def test_a_progress_bar_shows_on_a_terminal_and_not_in_a_pipe(tmp_path):
    command = [*KINGPOST, "bank", "sample", "pratt", "--seed=1", "--count=5", f"--out={tmp_path}"]
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        with contextlib.suppress(OSError):  # how Linux says that the other end has closed
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert b"Drawing" in shown


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))


@pytest.mark.parametrize(
    ("joints", "message"),
    [
        ({f"J{i}": [i, 9] for i in range(30_000)}, "more than 5,000"),
        ({"U1": [4, "+".join("1" * 100_000)]}, "longer than 500"),
        ({"U1": [4, "(" * 200 + "1" + ")" * 200]}, "nests more than 30"),
        ({"U1": [4, "((((2*sqrt(3))^99)^99)^99)^99"]}, "too large"),
        ({"U1": [4, f"({'+'.join(f'sin({n})' for n in range(1, 30))})^9/1e6"]}, "too large"),
    ],
    ids=["joints", "length", "nesting", "powers", "odd angles"],
)
def test_past_a_limit_comes_a_refusal_within_the_caps(tmp_path, joints, message):
    data = pratt(2)
    data["joints"] |= joints
    (tmp_path / "big.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    command = [*KINGPOST, "solve", tmp_path / "big.toml"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", preexec_fn=capped)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
