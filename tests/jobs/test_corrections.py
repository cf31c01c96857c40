"""A 3-4-5 bracket with W at its tip has 5W/3 of tension in AC and 4W/3 of compression in BC."""

import shutil
from pathlib import Path

import pytest
from small_exam import read_rows

from kingpost.generator.scan_sheets.corner_codes import exam_id
from kingpost.generator.stored import read_exam
from kingpost.jobs import generate, grade
from kingpost.statics import InputError

BRACKET = """members = ["AC", "BC"]
loads = [{{ at = "C", force = [0, -{}] }}]
joints = {{ A = [0, 3], B = [0, 0], C = [4, 0] }}
supports = {{ A = "pin", B = "pin" }}
"""
EXAM = """seed = "s"
[[questions]]
structure = "bracket.toml"
[[questions]]
family = "warren"
kind = "reactions"
"""
ANSWERS = {
    "S001": {"1a": "35 T", "1b": "28 C"},  # for the 21 kN that was printed
    "S002": {"1a": "20 T", "1b": "16 C"},  # for the 12 kN that was meant
    "S003": {"1a": "35 T", "1b": "16 C"},
    "S004": {"1a": "1 T", "1b": "77 C"},
}
QUICK = {"count": 4, "format": "none"}


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


@pytest.fixture(autouse=True)
def issued(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("bracket.toml", BRACKET.format(21))
    write("exam.toml", EXAM)
    generate("exam.toml", "exam", **QUICK)
    write("bracket.toml", BRACKET.format(12))
    return list(read_exam("exam").variants)


def first_question(exam="exam", **options):
    graded = grade(exam, ANSWERS, "marks", follow_through=0, **options)
    return [student.points[0] for student in graded.students], graded


def test_a_correction_keeps_all_else_and_lists_whose_marks_change(issued):
    assert first_question()[0] == [10, 0, 5, 0]
    done = generate("exam.toml", "exam", correct=[1], **QUICK)
    assert "Question 1 is corrected, and only its new key earns marks." in done.summary
    assert not done.warnings
    for old, new in zip(issued, read_exam("exam").variants, strict=True):
        assert (old.code, old.problems[1]) == (new.code, new.problems[1])
    key = read_rows(Path("exam/instructor/key.csv"))
    assert {row["value"] for row in key if row["part"] == "1a"} == {"20"}
    points, graded = first_question()
    assert points == [0, 10, 5, 0]
    assert [(c.student_id, c.change, c.questions) for c in graded.changes] == [
        ("S001", -10, "Q1"),
        ("S002", 10, "Q1"),
    ]
    assert first_question("exam/instructor/exam-old-1.json")[0] == [10, 0, 5, 0]


def test_both_keys_can_be_accepted_then_or_later():
    for both, expected in (False, [0, 10, 5, 0]), (True, [10, 10, 10, 0]), (False, [0, 10, 5, 0]):
        generate("exam.toml", "exam", correct=[1], accept_both=both, **QUICK)
        points, graded = first_question(feedback="html")
        assert points == expected
        mark = graded.students[0].result.marks[0][0]
        assert ("before its correction" in mark.reason) == both
        assert ("was corrected" in Path("marks/feedback/S001.html").read_text("utf-8")) == both
    assert [path.name for path in Path("exam/instructor").glob("exam-old*")] == ["exam-old-1.json"]


def test_later_runs_keep_the_correction():
    generate("exam.toml", "exam", correct=[1], accept_both=True, **QUICK)
    write("exam.toml", 'title = "Resit"\n' + EXAM)
    generate("exam.toml", "exam", count=5, format="none", update=True)
    assert read_exam("exam").variants[4].problems[0].parts[0].precise == "20"
    assert grade("exam", ANSWERS, "marks").students[0].points[0] == 10


def test_no_solution_to_the_slip_is_left():
    write("bracket.toml", BRACKET.format(21))
    generate("exam.toml", "exam", count=4, format="html")
    write("bracket.toml", BRACKET.format(12))
    generate("exam.toml", "exam", correct=[1], solutions=False, **QUICK)
    assert not [*Path("exam").rglob("*.html")]


def test_the_other_ways_say_how_to_correct(kingpost):
    refused = kingpost("generate", "exam.toml", "--count", 4, "--out", "exam", "--update")
    assert refused.code == 2
    assert "question 1 differs" in refused.err
    assert "--correct 1" in refused.err
    points, graded = first_question(rules="exam.toml")
    assert points == [10, 0, 5, 0]
    assert "question 1 differs" in graded.warnings[0]
    assert graded.warnings[0] == read_rows(Path("marks/review.csv"))[0]["reason"]


def test_rules_need_no_structure_file():
    Path("bracket.toml").unlink()
    graded = first_question(rules="exam.toml")[1]
    assert not graded.warnings
    assert "its problems were not read" in graded.notes[0]


@pytest.mark.parametrize(
    ("exam", "options", "said"),
    [
        (EXAM, {"correct": [1, 2]}, "only a fixed structure"),
        (EXAM, {"correct": [1, 3]}, "from 1 to 2"),
        (EXAM, {"correct": [1, "1"]}, "from 1 to 2"),
        (EXAM, {"correct": 1}, "a list"),
        (EXAM, {"accept_both": True}, "needs `correct`"),
        (EXAM, {"correct": [1], "force": True}, "not both"),
        (EXAM.replace("warren", "pratt"), {"correct": [1]}, "other questions"),
        (EXAM.replace('"s"', '"t"'), {"correct": [1]}, "another seed"),
        (EXAM.replace('.toml"', '.toml"\nask = ["AC"]'), {"correct": [1]}, "boxes for AC, BC"),
    ],
)
def test_what_cannot_be_corrected_is_refused(issued, exam, options, said):
    write("exam.toml", exam)
    with pytest.raises(InputError, match=said):
        generate("exam.toml", "exam", **QUICK, **options)
    assert list(read_exam("exam").variants) == issued


def test_a_box_that_asks_for_something_else_is_named():
    write("exam.toml", EXAM.replace('.toml"', '.toml"\nask = ["AC", "A.y"]'))
    (warning,) = generate("exam.toml", "exam", correct=[1], **QUICK).warnings
    assert warning.startswith("1b asked for BC in kN, and now asks for A.y in kN")


def test_a_file_that_was_not_mended_is_noticed():
    write("bracket.toml", BRACKET.format(21))
    (warning,) = generate("exam.toml", "exam", correct=[1], **QUICK).warnings
    assert "question 1 is as it was issued" in warning


@pytest.mark.parametrize(("load", "same_boxes"), [(21, True), (12_000_000, False)])
def test_printed_pages_are_never_scanned_with_other_boxes(load, same_boxes):
    write("exam.toml", "scan = true\nonline = {}\n" + EXAM)
    generate("exam.toml", "scanned", **QUICK)
    links = Path("scanned/instructor/links.csv").read_bytes()
    printed = exam_id(read_exam("scanned"))
    write("bracket.toml", BRACKET.format(load))
    done = generate("exam.toml", "scanned", correct=[1], **QUICK)
    assert (exam_id(read_exam("scanned")) == printed) == same_boxes
    assert any("give scan that file" in line for line in done.summary) != same_boxes
    assert exam_id(read_exam("scanned/instructor/exam-old-1.json")) == printed
    assert Path("scanned/instructor/links.csv").read_bytes() == links  # and so their answers
    reprinted = exam_id(read_exam("scanned"))
    generate("exam.toml", "scanned", **QUICK)
    assert exam_id(read_exam("scanned")) == reprinted


def test_a_folder_of_format_1_can_be_corrected():
    shutil.copytree(Path(__file__).parents[1] / "fixtures/format-1", "old")
    before = read_exam("old/exam")
    codes = [sheet.code for sheet in before.sheets]
    truss = Path("old/truss.toml")
    write(truss, truss.read_text("utf-8").replace("-30", "-31"))
    options = {"roster": "old/roster.csv", "format": "none"}
    with pytest.raises(InputError, match="question 1 differs"):
        generate("old/exam.toml", "old/exam", **options)
    done = generate("old/exam.toml", "old/exam", correct=[1], **options)
    assert [sheet.code for sheet in done.sheets] == codes
    assert not done.warnings
    assert read_exam("old/exam").variants[0].problems[0].load_scale == 31
