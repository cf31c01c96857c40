"""`grade` with a marker's decisions: against its own options, and after `generate`."""

import shutil
import sqlite3
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
from own_exam import PLATE, issued
from small_exam import CODES, read_rows, store_exam

from kingpost.common.errors import InputError
from kingpost.common.files.inputs import Upload
from kingpost.generator.stored import read_exam
from kingpost.grader.decisions.review_list import MarkedAnswers
from kingpost.grader.decisions.rules import rule_change
from kingpost.grader.marking import remarking
from kingpost.jobs import generate, grade
from kingpost.jobs.marks import CurrentMarks, deciding
from kingpost.jobs.marks.answer_files import add_answers, column_meanings, correct_columns

FIXTURE = Path(__file__).parent.parent / "fixtures" / "decisions-1"
ANSWERS = (
    "student_id,variant,1a,1b,2a\n"
    "007,,what,-30,8.1\n"  # 2a is 1.25% out
    f"s002,{CODES[2]},1.2340,-64,21\n"
    "s003,,1.2340,-64,21\n"
    "s003,,1.2340,-64,1\n"
)


def seen(current, sheet, part):
    state = current.state()
    return [MarkedAnswers(state.intake, state.marks).get(sheet, part).seen]


def decide_row(current, number, *decision):
    [row] = [r for r in deciding.file_rows(current.state()) if r.submission.row == number]
    deciding.decide_row(current, row.file, row.key, *decision)


def change(current, question, rule, value):
    made = rule_change(current.stored(), question, rule, Fraction(value))
    deciding.change_rules(current, {made: rule})


def scores(graded):
    return [each.score for each in graded.students]


@pytest.fixture
def decided(tmp_path):
    """Each decision gives a student full marks."""
    store_exam(tmp_path / "exam")
    (tmp_path / "a.csv").write_text(ANSWERS, encoding="utf-8")
    current = CurrentMarks(tmp_path / "exam")
    add_answers(current, Upload("typed.csv", (tmp_path / "a.csv").read_bytes()))
    deciding.credit_answers(current, seen(current, 0, "1a"), Fraction(1), "")
    change(current, 2, "tolerance", "0.02")
    decide_row(current, 3, "s002", CODES[2])
    decide_row(current, 4, "s003")
    return current


def test_the_command_applies_the_decisions_and_says_so(decided, kingpost, tmp_path):
    for files in ([], [tmp_path / "a.csv"]):  # the same file, under another name
        run = kingpost("grade", tmp_path / "exam", "--out", tmp_path / "marks", *files)
        assert "whose a row is (2), answers (1), other doubts (1), rules (1)." in run.out
        assert [row["score"] for row in read_rows(tmp_path / "marks/marks.csv")] == ["10"] * 3
        assert (run.err, read_rows(tmp_path / "marks/review.csv")) == ("", [])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"tolerance": "1%"}, [6, 10, 10]),
        ({"overrides": {"007": {"1a": 0}}}, [7, 10, 10]),
        ({"mismatch": "id"}, [10, 0, 10]),
        ({"drop": [1]}, [4, 4, 4]),
        ({"column": {"2a": "ignore"}}, [6, None, 6]),  # the rows that were decided then differ
        ({"ignore_decisions": True}, [3, None, 6]),
    ],
)
def test_options_beat_the_decisions(decided, tmp_path, options, expected):
    graded = grade(tmp_path / "exam", [tmp_path / "a.csv"], tmp_path / "marks", **options)
    assert scores(graded) == expected


def test_an_option_beats_a_corrected_column(tmp_path):
    store_exam(tmp_path / "exam")
    current = CurrentMarks(tmp_path / "exam")
    add_answers(current, Upload("a.csv", b"student_id,1a,1b,2a\n007,12.5,-30,8\n"))
    meanings = column_meanings(current.state().files[0], {("", "D"): "ignore"}, current.stored())
    correct_columns(current, "a.csv", meanings)
    assert scores(grade(tmp_path / "exam", [], tmp_path / "m"))[0] == 6
    assert scores(grade(tmp_path / "exam", [], tmp_path / "m", column={"D": "2a"}))[0] == 10


def test_other_files_are_marked_in_place_of_the_kept_ones_and_that_is_said(decided, tmp_path):
    graded = grade(tmp_path / "exam", {"s002": {"2a": 5.6}}, tmp_path / "marks")
    assert scores(graded) == [None, 4, None]
    assert "not these in the exam's folder: typed.csv" in graded.warnings[0]
    assert graded.warnings[1].endswith("no longer among the ones marked: 1.")


def test_a_decision_marks_only_its_own_script_again(decided, monkeypatch):
    marked, mark_script = [], remarking.mark_script
    monkeypatch.setattr(remarking, "mark_script", lambda *a: marked.append(a[3]) or mark_script(*a))
    decided.grades()
    marked.clear()
    deciding.credit_answers(decided, seen(decided, 1, "1a"), Fraction(0), "")
    deciding.read_answers_as(decided, seen(decided, 2, "2a"), "-21")
    assert scores(decided.grades()) == [10, 7, 8]
    assert [script.sheet for script in marked] == [2]


def test_a_stored_file_of_format_1_opens_whole(tmp_path):
    """Its steps: a file, two columns exchanged, a row given to 007, a reading, a credit, a credit
    that was undone, an absence accepted, and question 2 worth 5."""
    exam = shutil.copytree(FIXTURE, tmp_path / "exam")
    graded = grade(exam, [], tmp_path / "marks")
    assert (scores(graded), graded.max_score) == ([11, 4.5, None], 11)
    assert (graded.review, graded.warnings) == ((), ())
    assert [step.undone for step in CurrentMarks(exam).steps()].count(True) == 1


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        ("PRAGMA user_version = 2", "later Kingpost"),
        ("UPDATE steps SET decisions = '[[\"other\", {}]]'", "is damaged"),
        ("DROP TABLE steps; CREATE TABLE other (a)", "cannot be used"),
    ],
)
def test_decisions_that_cannot_be_read_stop_the_marking(decided, tmp_path, damage, said):
    with closing(sqlite3.connect(decided.instructor / "decisions.sqlite")) as database:
        database.executescript(damage)
    with pytest.raises(InputError, match=said):
        grade(tmp_path / "exam", [tmp_path / "a.csv"], tmp_path / "marks")


class Generated:
    """Two students with a credit and a changed rule, and a stranger's row that was left out."""

    def __init__(self, home):
        self.home, self.exam = home, home / "exam"
        self.generate(["a", "b"])
        self.current = current = CurrentMarks(self.exam)
        area = float(read_exam(self.exam).variants[1].problems[0].parts[0].precise)
        table = f"student_id,1a,1b\na,what,\nb,{1.03 * area:.1f},\nc,1,\n"
        add_answers(current, Upload("a.csv", table.encode()))
        deciding.credit_answers(current, seen(current, 0, "1a"), Fraction(1), "")
        change(current, 1, "tolerance", "0.05")
        decide_row(current, 4, None)

    def generate(self, roster, text=PLATE, seed=1, **options):
        (self.home / "exam.toml").write_text(f"seed = {seed}\n{text}", encoding="utf-8")
        roster = [(id, "Invented") for id in roster]
        generate(self.home / "exam.toml", self.exam, roster=roster, format="none", **options)

    def marks(self, exam=None):
        self.graded = grade(exam or self.exam, [], self.home / "marks")
        assert exam or self.current.grades().students == list(self.graded.students)
        return {each.student.id: (each.score, each.status) for each in self.graded.students}


@pytest.fixture
def generated(tmp_path):
    made = Generated(tmp_path)
    assert made.marks() == {"a": (5, "marked"), "b": (5, "marked")}
    return made


def test_late_students_move_no_decision_and_a_strangers_row_is_asked_about_again(generated):
    generated.generate(["c", "b", "a"])
    assert generated.marks() == {"a": (5, "marked"), "b": (5, "marked"), "c": (0, "review")}


def test_an_update_keeps_the_decisions_but_a_rule_that_it_sets_is_not_hidden(generated):
    generated.generate(["a", "b"], f'title = "Other"\n{PLATE}points = 20', update=True)
    assert generated.marks() == {"a": (10, "marked"), "b": (10, "marked")}
    generated.generate(["a", "b"], f"{PLATE}tolerance = 0.02", update=True)
    assert generated.marks() == {"a": (5, "marked"), "b": (0, "marked")}
    assert "tolerance of question 1 was not applied" in generated.graded.warnings[0]


def test_a_correction_sends_a_credit_back_to_review(generated):
    generated.generate(["a", "b"], PLATE.replace('"b*h"', '"b*h/2"'), correct=[1])
    assert generated.marks()["a"] == (0, "review")
    assert "has since been corrected" in generated.graded.review[0].reason


def test_decisions_wait_while_another_exam_is_in_the_folder(generated):
    generated.generate(["a", "b"], seed=2, force=True)
    with pytest.raises(InputError, match=r"replaced the exam that they answer: a\.csv"):
        generated.marks()
    old = generated.marks(generated.exam / "instructor/exam-old-1.json")
    assert old == {"a": (5, "marked"), "b": (5, "marked")}
    add_answers(generated.current, Upload("new.csv", b"student_id,1a,1b\na,what,\n"))
    assert generated.marks()["a"] == (0, "review")
    assert generated.current.grades().exam.questions[0].marking.tolerance == Fraction(1, 100)
    deciding.undo(generated.current, 5)
    generated.generate(["a", "b"], force=True)
    assert generated.marks() == old


def test_a_row_is_not_marked_against_a_sheet_that_was_generated_after_it(tmp_path):
    store_exam(tmp_path / "exam")
    current = CurrentMarks(tmp_path / "exam")
    add_answers(current, Upload("a.csv", b"student_id,1a\n007,12.5\ns002,41\n"))
    ann, jose, bo = (sheet.student for sheet in current.stored().sheets[:3])
    store_exam(tmp_path / "exam", (ann, bo, jose))
    graded = grade(tmp_path / "exam", [], tmp_path / "marks")
    assert [each.status for each in graded.students] == ["marked", "absent", "not_marked"]
    assert f"had sheet {CODES[1]}" in graded.review[0].reason


def test_one_reading_does_not_serve_the_same_text_under_other_units(tmp_path):
    units = {"P": "N", "Q": "kN", "R": "N"}.items()
    answers = ", ".join(f'{{ name = "{n}", formula = "5", unit = "{u}" }}' for n, u in units)
    issued(tmp_path, f'[[questions]]\ntext = "Find them."\nanswers = [{answers}]')
    current = CurrentMarks(tmp_path / "exam")
    add_answers(current, Upload("a.csv", b'student_id,1a,1b,1c\nS001,"1,750","1,750","1,750"\n'))
    newtons, kilonewtons, more_newtons = (seen(current, 0, part) for part in ("1a", "1b", "1c"))
    with pytest.raises(InputError, match="one at a time"):
        deciding.read_answers_as(current, newtons + kilonewtons, "5 N")
    deciding.read_answers_as(current, newtons + more_newtons, "5 N")
    assert scores(current.grades()) == [6.6667]
