"""An exam of format 2, a page printed in layout 1, and scans of format 1. Never make them again.

The students are invented and the page is simulated. Question 1 is a 3-4-5 bracket, printed with
21 kN (35 T, 28 C) and corrected to 12 kN (20 T, 16 C); both keys are accepted. The page has 35 T,
and a struck-out answer that a person confirmed as 28 C.
"""

import shutil
from pathlib import Path

import pytest
from small_exam import read_rows

from kingpost.generator import read_exam
from kingpost.jobs import generate, grade, scan


@pytest.fixture(autouse=True)
def _old(tmp_path, monkeypatch):
    fixture = Path(__file__).parents[1] / "fixtures/format-2"
    monkeypatch.chdir(shutil.copytree(fixture, tmp_path / "old"))


def first_answers(folder):
    row = read_rows(Path(folder, "answers.csv"))[0]
    return row["student_id"], row["1a"], row["1b"]


def test_the_marks_are_those_of_the_rules():
    """The hoist's tie reaches 60 kN under a weight of 36 kN, which is 3,670 kg."""
    answers = {
        "001": {"1a": "35 T", "1b": "28 C", "2a": "3.67 t", "3a": "determinate"},
        "002": {"1a": "20 T", "1b": "16 T", "2a": "36", "3a": "unstable"},
    }
    graded = grade("exam", answers, "marks", feedback="html", gradebook=["canvas"])
    assert [student.score for student in graded.students] == [16, 7.5]
    assert ",101,001,ione," in Path("marks/gradebook-canvas.csv").read_text("utf-8")


def test_a_late_student_can_join():
    before = list(read_exam("exam").variants)
    with Path("roster.csv").open("a", encoding="utf-8") as roster:
        roster.write('"Three, Invented",103,003,ithree,A\n')
    generate("exam.toml", "exam", roster="roster.csv", format="none")
    *after, late = read_exam("exam").variants
    assert (after, late.student.id) == (before, "003")


def test_the_printed_page_is_still_read():
    scan("exam", ["page.png"], "again")
    student, written, struck = first_answers("again")
    assert (student, written, struck[0]) == ("001", "35 T", "?")


def test_what_was_confirmed_stays():
    Path("read/answers.csv").unlink()
    assert scan("exam", ["page.png"], "read").doubts == 0
    assert first_answers("read") == ("001", "35 T", "28 C")
