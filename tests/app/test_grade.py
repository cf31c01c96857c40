"""What `kingpost grade` writes, and marking again."""

import csv
import subprocess
import sys

import openpyxl
import pytest
from small_exam import CODES, STUDENTS, Marker, read_rows, store_exam

from kingpost.generator.exam import Student

# Ann has one wrong sense, and José is 1.8% off in 2a. Bo is absent.
ANSWERS = "student_id,1a,1b,2a\n007,12.5 T,30 T,8\ns002,41,-17.25,5.6\n"


@pytest.fixture
def marker(kingpost, tmp_path):
    return Marker(kingpost, tmp_path)


def test_the_three_tables(marker):
    run = marker.grade(ANSWERS.replace("41", "about forty"))
    assert (marker.out / "marks.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "student_id,name,variant,score,max_score,status,Q1,Q2",
        f"007,Ann Doe,{CODES[0]},8.5,10,marked,4.5,4",
        f"s002,José Núñez,{CODES[1]},3,10,review,3,0",
        f"s003,Bo Li,{CODES[2]},,10,absent,,",
    ]
    columns = "student_id,question,part,quantity,given,expected,credit,verdict,reason"
    assert ",".join(run.items[0]).startswith(columns)
    item = ["007", "1", "1b", "AC", "30 T", "30 kN C", "0.5", "wrong_sense"]
    assert list(run.items[1].values())[:8] == item
    assert list(run.review[0]) == ["student_id", "part", "reason", "file", "row"]
    assert [(row["part"], row["row"]) for row in run.review] == [("1a", "3"), ("", "")]
    assert "Marked 2 of 3 students, 1 absent." in run.out
    assert "Midterm" in (marker.out / "report.html").read_text(encoding="utf-8")


def test_an_untouched_answer_sheet_can_be_marked(marker):
    run = marker.grade(f"student_id,variant,1a,1b,2a\n007,{CODES[0]},,,\n,{CODES[3]},,,\n")
    assert run.statuses == {"007": "blank", "s002": "absent", "s003": "absent"}
    assert {item["verdict"] for item in run.items} == {"blank"}


def test_users_text_is_inert_and_numbers_stay_numbers(marker):
    store_exam(
        marker.folder / "exam", (Student("007", "=1+1"), Student("s002", "<r>x</r>"), STUDENTS[2])
    )
    run = marker.grade("id,1a,1b,2a\n007,@SUM(A1),-30,8\ns002,,,1", flags=("--gradebook", "canvas"))
    assert run.marks[0]["name"] == "'=1+1"
    assert [item["given"] for item in run.items[:2]] == ["'@SUM(A1)", "-30"]
    assert read_rows(marker.out / "gradebook-canvas.csv")[1]["Student"] == "'=1+1"
    book = openpyxl.load_workbook(marker.out / "marks.xlsx")
    assert [cell.value for cell in book["Marks"][2]][:5] == ["007", "=1+1", CODES[0], 7, 10]
    assert book["Marks"]["B3"].value.strip() == "<r>x</r>"
    assert book["Answers"]["C2"].value == "@SUM(A1)"
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


@pytest.mark.parametrize(
    ("flags", "changes"),
    [
        ((), []),
        (("--tolerance", "2%"), [("s002", "6", "10", "Q2")]),
        (("--near-tolerance", "0.05", "--near-credit", "1/4"), [("s002", "6", "7", "Q2")]),
        (("--wrong-sense", "0"), [("007", "8.5", "7", "Q1")]),
        (("--drop", "2"), [("007", "8.5", "4.5", "Q2")]),
    ],
)
def test_marking_again_keeps_the_answers_and_lists_changes(marker, flags, changes):
    before = marker.grade(ANSWERS)
    after = marker.grade(ANSWERS, flags=flags)
    rows = read_rows(marker.out / "changes.csv")
    assert [
        (r["student_id"], r["old_score"], r["new_score"], r["questions"]) for r in rows
    ] == changes
    assert [item["given"] for item in after.items] == [item["given"] for item in before.items]
    assert after.marks[0]["max_score"] == ("6" if "--drop" in flags else "10")


def test_rules_from_an_edited_exam_file(marker):
    text = "[marking]\nwrong_sense = 0\n[[questions]]\npoints = 2\n[[questions]]\ntolerance = 0.02"
    run = marker.grade(ANSWERS, flags=("--rules", marker.file("exam.toml", text)))
    assert run.scores == {"007": "5", "s002": "6", "s003": ""}


def test_earlier_items_can_be_marked_again_elsewhere(marker):
    marker.grade(ANSWERS.replace("-17.25", "-17.25 C"))
    earlier, marker.out = marker.out, marker.folder / "again"
    run = marker.grade(earlier / "items.csv", flags=("--tolerance", "0.02", "--compare", earlier))
    assert "s002: 6 -> 10" in run.out
    assert len(read_rows(marker.out / "changes.csv")) == 1


def test_overrides(marker):
    text = (
        'student;part;credit;note\n*;2;50%;Misprint\n7;Q2a;1;\njose@example.edu;1a;0,5;"On paper"\n'
    )
    flags = ("--overrides", marker.file("overrides.csv", text))
    run = marker.grade(ANSWERS.replace("41", "about forty"), flags=flags)
    assert run.scores == {"007": "8.5", "s002": "6.5", "s003": ""}
    assert (run.items[3]["given"], run.statuses["s002"]) == ("about forty", "marked")
    assert "On paper" in run.items[3]["reason"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("x9,1a,1,", "row 2: there is no student 'x9'"),
        ("s003,1a,1,", "row 2: no answers of s003"),
        ("007,1z,1,", "row 2: there is no part '1z'"),
        ("007,1a,3,", "row 2: the credit '3'"),
        ("007,1a,0,5,note", "row 2: this row has more cells"),
        ("007,1a,1,\n007,1,0,", "row 3: row 2 gives another credit"),
    ],
)
def test_a_faulty_override_leaves_the_earlier_marks(marker, rows, message):
    before = marker.grade(ANSWERS).marks
    overrides = marker.file("overrides.csv", f"student,part,credit,note\n{rows}")
    run = marker.grade(ANSWERS, flags=("--overrides", overrides))
    assert run.code == 2
    assert f"overrides.csv, {message}" in run.err
    assert read_rows(marker.out / "marks.csv") == before


@pytest.mark.parametrize(
    "flags",
    [("--tolerance", "2"), ("--tolerance", "1"), ("--drop", "3"), ("--gradebook", "sakai")],
)
def test_faulty_flags(marker, flags):
    assert marker.grade(ANSWERS, flags=flags).code == 2


@pytest.mark.parametrize("name", ["marks.csv", "review.csv", "marks.xlsx"])
def test_an_input_is_never_overwritten(marker, name):
    marker.out.mkdir()
    answers = marker.file(f"marks/{name}", ANSWERS)
    run = marker.grade(answers)
    assert (run.code, answers.read_text(encoding="utf-8")) == (2, ANSWERS)
    assert "is an input" in run.err


def test_a_gradebook_of_outdated_marks_is_not_left_behind(marker):
    marker.grade(ANSWERS, flags=("--gradebook", "moodle"))
    own = marker.file("marks/gradebook-moodle-sent.csv", "kept")
    marker.grade(ANSWERS)
    assert list(marker.out.glob("gradebook*")) == [own]


def test_marking_imports_no_sympy(marker):
    script = "import sys; from kingpost.app import main; main(sys.argv[1:]); print(*sys.modules)"
    words = ["grade", marker.folder / "exam", marker.file("a.csv", ANSWERS), "--out", marker.out]
    run = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, check=True)
    assert b"Marked 2" in run.stdout
    assert b"sympy" not in run.stdout.splitlines()[-1].split()


def gradebook(marker, wanted, *flags, encoding="utf-8-sig", delimiter=","):
    run = marker.grade(ANSWERS, flags=("--gradebook", wanted, *flags))
    assert run.code == 0, run.err
    [path] = marker.out.glob("gradebook-*")
    with path.open(encoding=encoding, newline="") as file:
        return ["|".join(row) for row in csv.reader(file, delimiter=delimiter)]


@pytest.mark.parametrize(
    ("system", "lines"),
    [
        (
            "canvas",
            [
                "Student|ID|SIS User ID|SIS Login ID|Section|Midterm",
                "    Points Possible|||||10",
                "Ann Doe||007|adoe||8.5",
            ],
        ),
        ("moodle", ["ID number|Email address|Midterm", "007|ann@example.edu|8.5"]),
        (
            "blackboard",
            [
                "Last Name|First Name|Username|Student ID|Midterm [Total Pts: 10 Score]",
                "Doe|Ann|adoe|007|8.5",
            ],
        ),
        (
            "brightspace",
            [
                "OrgDefinedId|Midterm Points Grade <Numeric MaxPoints:10>|End-of-Line Indicator",
                "007|8.5|#",
            ],
        ),
    ],
)
def test_fresh_gradebooks_leave_out_the_absent(marker, system, lines):
    *start, last = gradebook(marker, system)
    assert start == lines
    assert "s002" in last


CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Midterm (501),Final Score\n"
    ",,,,,Manual Posting,\n    Points Possible,,,,,20.00,(read only)\n"
    '"Doe, Ann",101,007,adoe,A,,1\n"Núñez, José",102,s002,jnunez,A,EX,2\n'
    '"Li, Bo",103,s003,bli,A,15.00,3\n"Student, Test",7,,0a1b,A,,\n'
)


def test_canvas_export_is_filled_and_scaled_and_nothing_is_erased(marker):
    expected = ["|".join(row) for row in csv.reader(CANVAS.replace("A,,1", "A,17,1").splitlines())]
    assert gradebook(marker, marker.file("canvas.csv", CANVAS)) == expected


def test_a_new_canvas_column_avoids_the_names_of_totals(marker):
    lines = gradebook(marker, marker.file("c.csv", CANVAS), "--gradebook-column", "Final Grade 1")
    assert lines[0].endswith("Midterm (501)|Final-Grade 1|Final Score")
    assert [line.split("|")[-2] for line in lines[1:]] == ["", "10", "8.5", "6", "", ""]


def test_moodle_worksheet(marker):
    text = (
        "Identifier,Full name,Grade,Maximum Grade,Last modified (grade),Feedback comments\n"
        "Participant 4711,Ann Doe,,10.00,-,Good\nParticipant 4712,Bo Li,4.00,10.00,-,\n"
    )
    assert gradebook(marker, marker.file("sheet.csv", text))[1:] == [
        "Participant 4711|Ann Doe|8.5|10.00|-|Good",
        "Participant 4712|Bo Li|4.00|10.00|-|",
    ]


def test_blackboard_export_keeps_its_form(marker):
    path = marker.folder / "gc.xls"
    header = "Last Name\tFirst Name\tUsername\tExam 1 [Total Pts: 10 Score] |123"
    path.write_text(f"{header}\nDoe\tAnn\tadoe\t\nLi\tBo\tbli\tNeeds Grading\n", encoding="utf-16")
    lines = gradebook(
        marker, path, "--gradebook-column", "exam 1", encoding="utf-16", delimiter="\t"
    )
    assert lines == [header.replace("\t", "|"), "Doe|Ann|adoe|8.5", "Li|Bo|bli|Needs Grading"]


def test_brightspace_export_loses_what_its_import_refuses(marker):
    item = "Midterm Points Grade <Numeric MaxPoints:10 Weight:5>"
    text = f"OrgDefinedId,Last Name,{item},End-of-Line Indicator\n#007,Doe,,#\n#s003,Li,4,#\n"
    assert gradebook(marker, marker.file("d2l.csv", text)) == [
        f"OrgDefinedId|{item}|End-of-Line Indicator",
        "#007|8.5|#",
        "#s003|4|#",
    ]


def test_each_student_gets_their_own_feedback_even_from_one_sheet(kingpost, tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    exam, roster, answers = (tmp_path / name for name in ("exam.toml", "class.csv", "typed.csv"))
    exam.write_text('title = "Quiz"\nseed = 1\n[[questions]]\nfamily = "fink"', encoding="utf-8")
    roster.write_text("id\nann\nbob\ncyd", encoding="utf-8")
    kingpost("generate", exam, "--roster", roster, "--spares=1", "--format=none", "--out", tmp_path)
    spare = read_rows(tmp_path / "answers.csv")[-1]["variant"]
    answers.write_text(f"id,variant,1a\nann,{spare},1.23\nbob,{spare},4.56", encoding="utf-8")
    assert kingpost("grade", tmp_path, answers, "--feedback=html", "--out", tmp_path).code == 0
    sheets = {p.name: p.read_text(encoding="utf-8") for p in (tmp_path / "feedback").iterdir()}
    assert sorted(sheets) == ["ann.html", "bob.html"]
    assert ">1.23<" in sheets["ann.html"]
    assert ">4.56<" in sheets["bob.html"]
