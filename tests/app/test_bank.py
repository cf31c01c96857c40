import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w
from bank_helpers import TRIANGLE

from kingpost.problem_bank.catalogue import family_files
from kingpost.statics.reading.structure_file import load
from kingpost.statics.solver import solve

EXAMPLES = Path(__file__).parents[2] / "examples"


def files_in(folder):
    return [path.read_bytes() for path in sorted(folder.iterdir())]


def test_list_describes_every_family(kingpost):
    listed = json.loads(kingpost("bank", "list", "--json").out)
    assert sorted(family["name"] for family in listed) == list(family_files())
    assert all(family["kind"] and family["description"] for family in listed)
    assert len(kingpost("bank", "list").out.splitlines()) == len(listed)


@pytest.mark.parametrize("name", ["cantilever", "howe", "fink", "pratt"])
def test_samples_are_determinate_and_vary_in_shape_and_load(kingpost, tmp_path, name):
    assert kingpost("bank", "sample", name, "--seed", 3, "--count", 8, "--out", tmp_path).code == 0
    structures = [load(path) for path in tmp_path.glob("*.toml")]
    assert [solve(structure).status for structure in structures] == ["determinate"] * 8
    assert len({tuple(structure.joints.values()) for structure in structures}) > 5
    assert len({tuple(load.at for load in structure.loads) for structure in structures}) > 2


def test_a_copy_draws_the_same_in_another_process(kingpost, tmp_path):
    (tmp_path / "copy.toml").write_text(kingpost("bank", "show", "random").out, encoding="utf-8")
    kingpost("bank", "sample", "random", "--count", 5, "--out", tmp_path / "a")
    command = [sys.executable, "-m", "kingpost.app", "bank", "sample", "copy.toml", "--count", "5"]
    env = os.environ | {"PYTHONHASHSEED": "12345"}
    subprocess.run([*command, "--out", "b"], cwd=tmp_path, env=env, check=True)
    assert files_in(tmp_path / "a") == files_in(tmp_path / "b")


@pytest.mark.parametrize(
    "name", [*family_files(), EXAMPLES / "footbridge.toml"], ids=lambda name: Path(name).stem
)
def test_every_family_passes_its_check(kingpost, name):
    result = kingpost("bank", "check", name, "--seeds", 2)
    assert (result.code, result.err) == (0, "")


def test_a_failing_seed_is_named_and_can_be_drawn_again(kingpost, tmp_path):
    parameters = TRIANGLE["parameters"] | {"stray": [0, 0, 0, 1]}
    family = TRIANGLE | {"parameters": parameters, "members": ["A-B-C-A", "C-Z if stray"]}
    (tmp_path / "f.toml").write_text(tomli_w.dumps(family), encoding="utf-8")
    failed = kingpost("bank", "check", tmp_path / "f.toml")
    seed = re.search(r"fails at seed (\d+):\n.*there is no joint 'Z'", failed.err)[1]
    again = kingpost("bank", "sample", tmp_path / "f.toml", "--seed", seed, "--out", tmp_path / "s")
    assert failed.code == again.code == 2
    assert "there is no joint 'Z'" in again.err


def test_the_example_midterm_generates(kingpost, tmp_path):
    files = EXAMPLES / "midterm.toml", "--roster", EXAMPLES / "roster.csv"
    assert "4 variants" in kingpost("generate", *files, "--out", tmp_path, "--format", "none").out
