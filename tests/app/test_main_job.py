"""A roster in, variants out, answers marked: through the commands alone."""

import csv
import json
import subprocess
import sys
from collections import defaultdict

import pytest
from small_exam import read_rows

from kingpost.app import main

EXAM = 'title = "Test"\nseed = 7\n' + "".join(
    f'[[questions]]\nfamily = "{family}"\npoints = 10\n'
    for family in ("cantilever", "howe", "fink", "pratt")
)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    (folder / "exam.toml").write_text(EXAM, encoding="utf-8")
    words = ["generate", folder / "exam.toml", "--count", 8, "--out", folder / "exam"]
    assert main([*map(str, words), "--format", "none"]) == 0
    return folder / "exam"


def verdicts(kingpost, exam, out, answer):
    """Mark `answer(size, sense)` for each non-zero member force, and the key for the rest."""
    typed, changed = defaultdict(dict), set()
    for row in rows(exam / "instructor/key.csv"):
        text = row["value"]
        if row["sense"] in ("T", "C"):
            text = answer(abs(float(text)), row["sense"])
            changed.add((row["student_id"], row["part"]))
        typed[row["student_id"]][row["part"]] = text
    blank = rows(exam / "answers.csv")
    with (out / "typed.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, blank[0])
        writer.writeheader()
        writer.writerows(row | typed[row["student_id"]] for row in blank)
    assert kingpost("grade", exam, out / "typed.csv", "--out", out).code == 0
    return {
        r["verdict"] for r in rows(out / "items.csv") if (r["student_id"], r["part"]) in changed
    }


def test_the_key_scores_full_marks(kingpost, exam, tmp_path):
    assert verdicts(kingpost, exam, tmp_path, lambda size, sense: f"{size} {sense}") == {"correct"}
    assert [float(row["score"]) for row in rows(tmp_path / "marks.csv")] == [40] * 8
    assert not rows(tmp_path / "review.csv")


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (lambda size, sense: f"{size} {'TC'[sense == 'T']}", {"wrong_sense"}),
        (lambda size, sense: f"{size * 1.03} {sense}", {"wrong", "follow_through"}),
    ],
)
def test_swapped_or_three_percent_off_does_not(kingpost, exam, tmp_path, answer, expected):
    assert verdicts(kingpost, exam, tmp_path, answer) <= expected
    assert all(float(row["score"]) < 30 for row in rows(tmp_path / "marks.csv"))


def test_show_and_solve_give_the_key(kingpost, exam, tmp_path):
    for row in rows(exam / "instructor/key.csv")[::5]:
        shown = kingpost(
            "show", exam, "--student", row["student_id"], "--question", row["question"]
        )
        (tmp_path / "shown.toml").write_text(shown.out, encoding="utf-8")
        solved = json.loads(kingpost("solve", "--json", tmp_path / "shown.toml").out)
        assert solved["quantities"][row["quantity"]]["value"] == pytest.approx(float(row["value"]))


@pytest.mark.parametrize(("family", "printed"), [("wall-pulley", True), ("pratt", False)])
def test_a_sheet_gives_g_where_it_shows_a_mass(kingpost, tmp_path, family, printed):
    (tmp_path / "e.toml").write_text(f'seed = 1\n[[questions]]\nfamily = "{family}"', "utf-8")
    kingpost("generate", tmp_path / "e.toml", "--count", 1, "--out", tmp_path, "--format", "html")
    assert ("g = 9.81 m/s²" in (tmp_path / "print.html").read_text("utf-8")) == printed


def test_help_and_marking_never_load_sympy(exam, tmp_path):
    grade = ["grade", str(exam), str(exam / "answers.csv"), "--out", str(tmp_path)]
    script = (
        f"import sys; from kingpost.app import main; codes = main(['--help']), main({grade!r}); "
        "sys.exit(any(codes) or 'sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_the_demo_goes_from_simulated_scans_to_marks(kingpost, tmp_path):
    result = kingpost("demo", "--out", tmp_path)
    assert (result.code, "scans are simulated" in result.out) == (0, True)
    items = read_rows(tmp_path / "from-scans/results/items.csv")
    lost = [row for row in items if float(row["credit"]) < 1 and row["student_id"] <= "D1003"]
    # All that they wrote is right, and one answer is written over.
    assert [(row["student_id"], row["part"]) for row in lost] == [("D1002", "1b")]


def test_the_demo_spares_a_folder_that_holds_real_work(kingpost, tmp_path):
    (tmp_path / "results").mkdir()
    result = kingpost("demo", "--out", tmp_path)
    assert (result.code, [path.name for path in tmp_path.iterdir()]) == (2, ["results"])
