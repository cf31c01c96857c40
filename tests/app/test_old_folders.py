"""What each released format stored must open with the same marks. Never make a fixture again."""

import csv
import shutil
from pathlib import Path

import pytest

from kingpost.generator import read_exam

FIXTURES = Path(__file__).parent.parent / "fixtures"


@pytest.fixture(params=["format-1"])
def old(request, tmp_path):
    return shutil.copytree(FIXTURES / request.param, tmp_path / "old")


def test_the_marks_are_those_of_the_rules(kingpost, old):
    """001 typed the key. 002 made one slip, five follow-throughs and one right answer, at two
    points a part. 003 reversed every sign of an 8-point question that gives a quarter for that.
    """
    words = "grade", old / "exam", old / "typed.csv", "--out", old / "marks", "--feedback", "html"
    assert kingpost(*words).code == 0
    with (old / "marks/marks.csv").open(encoding="utf-8-sig", newline="") as file:
        scores = {row["student_id"]: row["score"] for row in csv.DictReader(file)}
    assert [float(scores[student]) for student in ("001", "002", "003")] == [40, 7, 2]
    assert scores["004"] == ""
    assert len(list((old / "marks/feedback").iterdir())) == 3


def test_every_problem_can_be_shown_and_solved(kingpost, old):
    for question in range(1, 8):
        shown = kingpost("show", old / "exam", "--student", "001", "--question", question)
        (old / "shown.toml").write_text(shown.out, encoding="utf-8")
        assert (shown.code, kingpost("solve", old / "shown.toml").code) == (0, 0)


def test_a_late_student_can_join(kingpost, old):
    before = {variant.code: variant for variant in read_exam(old / "exam").variants}
    with (old / "roster.csv").open("a", encoding="utf-8") as roster:
        roster.write("005,Invented Five\n")
    words = "generate", old / "exam.toml", "--roster", old / "roster.csv", "--out", old / "exam"
    assert kingpost(*words, "--format", "html").code == 0
    after = {variant.code: variant for variant in read_exam(old / "exam").variants}
    assert len(after) == len(before) + 1
    assert {code: after[code] for code in before} == before
