"""Layouts of answers, and who they are matched to. Expected scores follow from the set keys."""

from datetime import date, datetime

import pytest
from small_exam import CODES, FOREIGN, Marker
from workbooks import WRITERS, write_xlsx

HEAD = "student_id,1a,1b,2a\n"
CODED = "student_id,variant,1a,1b,2a\n"
ANN, JOSE, SPARE = "12.5 T,30 C,8", "41,-17.25,5.5", "90,3 C,77"


@pytest.fixture
def marker(kingpost, tmp_path):
    return Marker(kingpost, tmp_path)


def reasons(run, student):
    return " ".join(row["reason"] for row in run.review if row["student_id"] == student)


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}007,{ANN}",
        f"Midterm answers\n\nStudent ID,Q1A,q1 (b),Question 2\n007,{ANN}",
        f"ID,1.1,1.2,2.1\n007,{ANN}",
        f'id,"1a: force in AB (kN, T or C)",1b) Force in AC,2. A beam is loaded\n007,{ANN}',
        f"id,Force in AB (1a),Answer to 1b,3. 2a\n007,{ANN}",
        "2a;1b;1a;id\n8,0;30,0 C;12,5;007",
        "id,1a,1a sense,1b,1b T/C,2a,2a unit\n007,12.5,T,30,C,8000,N",
        "id,1a,unit,1b,unit,2a,unit\n007,12.5 kN T,kN,-30000 N,kN,8,kN",
        "id,1a,T/C,1b,T/C,2a,Direction\n007,12.5,Tension,30,Compression,8,up",
        "id,1a size,1a: tension or compression?,1b,2a (N)\n007,12.5,T,-30,8000",
        "id,1a,T/C,1b,T/C,2a,T/C\n007,12.5,T,30,C,8,-",
        "id,1a,sign,1b,sign,2a,sign\n007,12.5,,30,-,8,",
        "id,part,value,sense\n007,1a,12.5,T\n007,1b,30,C\n007,2a,8,N/A",
        "id,part,value,sense\n007,1a,12.5,+\n007,1b,30,-\n007,2a,8,up",
        "id,part,value,unit\n007,1a,12500 TENSION,N\n007,1b,-30,kN\n007,2a,8,",
        "id,quantity,Force (N),T/C\n007,AB,12500,T\n007,AC,30 kN,C\n007,Ay,8000,",
        "id,1a: force in AB (in N),AC [N],2a\n007,12500,-30000,8",
        f",Question 1,,Question 2\nid,a,b,a\n007,{ANN}",
        f"id,name,Q1,,Q2\n,,(a),(b),(a)\n007,Ann,{ANN}",
        "Email address,Question 1a,Response 1a,Right answer 1a,Response 1b,Question 2,Response 2\n"
        "ann@example.edu,Find AB,12.5,99,30 C,Find Ay,8",
        f"First name,{HEAD}Max,007,{ANN}",
        f"id,AB,F_CA,Ay\n007,{ANN}",
        "id,Q1 AB,Q1 AC,Q1 AC sense,Q2 A.y\n007,12.5,30,C,8",
        "id,part,answer\n007,1a,12.5 T\n007,Q1b,30 C\n007,2a,8",
        "id,question,part,value,sense,unit\n007,1,a,12.5,T,kN\n007,1,b,-30,C,kN\n007,2,a,8,,kN",
        "id,quantity,answer\n007,BA,12.5\n007,ac,30 C\n007,A.y,8",
        "id,question,member,force,T/C\n007,Q1,AB,12.5,T\n007,Q1,AC,30,C\n007,Q2,A_y,8,",
        "id,question,answer\n007,1a,12.5\n007,1b,-30\n007,2,8",
        '"Timestamp","Username","Total score","1a","1a [Score]","1a [Feedback]","1b","1b [Score]",'
        '"2a"\n"2026/03/02 9:05:07 AM GMT+8","ANN@example.edu","0 / 0",'
        '"12.5","-- / 0","","-30","","8"',
        "ID,Start time,Completion time,Email,Name,Total points,Your student\xa0ID,1a,Points - 1a,"
        "Feedback - 1a,1b,2a\n102,3/2/26 9:00,3/2/26 9:05,anonymous,,0,7,12.5,0,,-30,8",
        "ID,Start time,Completion time,Email,Name,1a,1b,2a\n"
        f"102,3/2/26 9:00,3/2/26 9:05,ann@example.edu,Ann,{ANN}",
        *(f"{HEAD}{who},{ANN}" for who in ("7", "7.0", "0007", "ADoe", "#007", CODES[0])),
        f"Variant code,1a,1b,2a\n{CODES[0][:3].lower()}-{CODES[0][3:]},{ANN}",
    ],
)
def test_every_layout_gives_the_same_marks(marker, text):
    run = marker.grade(text)
    assert (run.code, run.err) == (0, "")
    assert run.scores == {"007": "10", "s002": "", "s003": ""}
    assert run.statuses == {"007": "marked", "s002": "absent", "s003": "absent"}


@pytest.mark.parametrize("write", WRITERS)
def test_workbooks(marker, write):
    header = ["id", "1a", "1b", "2a"]
    sheets = {
        "Notes": [["Typed up on Monday"]],
        "Room 1": [header, [7, 12.5, "30 C", date(2026, 8, 1)]],
        "Room 2": [header, ["s003", 1.234, -64, 21.0]],
    }
    run = marker.grade(write(marker.folder / "book", sheets))
    assert run.scores == {"007": "6", "s002": "", "s003": "10"}
    assert run.items[2]["verdict"] == "unreadable"
    assert "into a date" in reasons(run, "007")
    assert not reasons(run, "s003")
    assert "'Notes' was left out" in run.err


@pytest.mark.parametrize(
    "files",
    [
        (f"{HEAD}007,{ANN}", f"{HEAD}s002,{JOSE}"),
        (
            "id,1a,1b\n007,12.5,-30\ns002,41,-17.25",
            "email,2a\njose@example.edu,5.5\nann@example.edu,8",
        ),
        (f"{HEAD}007,12.5,,\ns002,41,,", f"{HEAD}007,,-30,8\ns002,,-17.25,5.5"),
        (f"{HEAD}007,{ANN}\ns002,41,-17.25,", "id,part,answer\ns002,2a,5.5"),
    ],
)
def test_several_files_are_joined(marker, files):
    run = marker.grade(*files)
    assert run.scores == {"007": "10", "s002": "10", "s003": ""}
    assert [row["student_id"] for row in run.review] == ["s003"]


def test_every_row_and_column_is_accounted_for(marker):
    run = marker.grade(
        "student_id,1a,1b,2a,Room\n007,1,2,3,A\n"
        f"007,{ANN},A\nnobody,1,2,3,B\ns002,41,-17,25,5.5,B\ns003,,,,B\nAverage,1,2,3,"
    )
    fates = "2 marked, 1 replaced by a repeat, 2 not marked, 1 not a student's"
    assert f"Rows read: 6 ({fates})" in run.out
    assert "columns not used: 'Room'" in run.err
    assert run.statuses == {"007": "review", "s002": "not_marked", "s003": "blank"}
    assert run.scores == {"007": "10", "s002": "", "s003": "0"}
    places = {row["student_id"]: (row["file"][-12:], row["row"]) for row in run.review}
    rows = {"007": "2", "nobody": "4", "s002": "5", "s003": "6"}
    assert places == {who: ("answers1.csv", row) for who, row in rows.items()}


@pytest.mark.parametrize(
    ("first", "second", "flags", "score"),
    [
        ("", "", (), "0"),
        ("", "", ("--repeats", "first"), "10"),
        ("2026/03/02 1:05:07 PM GMT+8", "2026/03/02 9:05:07 AM GMT+8", (), "10"),
        ("2026/03/02 12:05:07 AM GMT+8", "2026/03/02 9:05:07 AM GMT+8", (), "0"),
        ("3/2/26 10:00:00", "3/2/26 9:00:00", (), "10"),
        ("13/02/2026 9:00", "01/02/2026 9:00", (), "10"),
        ("03/04/2026 9:00", "04/03/2026 9:00", (), "0"),  # either could be later
    ],
)
def test_repeats(marker, first, second, flags, score):
    run = marker.grade(f"Timestamp,{HEAD}{first},007,{ANN}\n{second},007,999,,999", flags=flags)
    assert run.scores["007"] == score
    assert "--repeats" in reasons(run, "007")


def test_workbook_times_order_repeats(marker):
    rows = [["Completion time", "id", "2a"]]
    rows += [[datetime(2026, 3, 2, 11), "007", 8], [datetime(2026, 3, 2, 9), "007", 1]]
    run = marker.grade(write_xlsx(marker.folder / "a.xlsx", {"A": rows}))
    assert run.scores["007"] == "4"
    assert [row["part"] for row in run.review if not row["student_id"]] == ["1a", "1b"]


def test_a_repeat_in_a_long_table_replaces_only_its_part(marker):
    run = marker.grade("id,part,answer\n007,1a,1\n007,1b,-30\n007,1a,12.5\n007,2a,8\n007,9z,1")
    assert run.scores["007"] == "10"
    assert "5 (3 marked, 1 replaced by a repeat, 1 not marked)" in run.out


def test_answers_that_look_like_labels_are_not_taken_for_the_header(marker):
    run = marker.grade("id,AB,AC,Ay\n007,1.1T,1.2C,2.1 kN")
    assert [item["given"] for item in run.items] == ["1.1T", "1.2C", "2.1 kN"]


def test_a_quantity_that_was_not_asked_is_reviewed(marker):
    run = marker.grade("id,quantity,answer\n007,AB,12.5\n007,BC,4")
    assert "does not ask it" in reasons(run, "007")


def test_a_student_on_a_spare_sheet_keeps_their_own_row(marker):
    run = marker.grade(f"{CODED}007,{CODES[3]},{SPARE}\n007,{CODES[0]},,,\n,{CODES[3]},,,")
    assert [(row["student_id"], row["variant"], row["score"]) for row in run.marks] == [
        ("007", CODES[3], "10"),
        ("s002", CODES[1], ""),
        ("s003", CODES[2], ""),
    ]


@pytest.mark.parametrize(("typed", "listed"), [("late1", "late1"), ("", CODES[3])])
def test_a_stranger_on_a_spare_sheet_gets_a_row(marker, typed, listed):
    run = marker.grade(f"{CODED}{typed},{CODES[3]},{SPARE}")
    assert run.scores[listed] == "10"
    assert "not on the roster" in reasons(run, listed)


@pytest.mark.parametrize(("who", "code"), [("O07", CODES[0]), ("007", "C" + CODES[0][1:])])
def test_one_slip_in_the_id_or_the_code_is_marked_and_reviewed(marker, who, code):
    run = marker.grade(f"{CODED}{who},{code},{ANN}")
    assert (run.scores["007"], run.statuses["007"]) == ("10", "review")


@pytest.mark.parametrize(("rule", "score"), [("review", ""), ("id", "0"), ("variant", "10")])
def test_an_id_and_a_code_that_disagree(marker, rule, score):
    run = marker.grade(f"{CODED}007,{CODES[1]},{JOSE}", flags=("--mismatch", rule))
    assert (run.scores["007"], run.statuses["s002"]) == (score, "absent")
    assert "is that of s002" in reasons(run, "007")


def test_an_id_and_an_email_that_disagree(marker):
    text = f"email,{HEAD}jose@example.edu,007,{ANN}\n,s003,1,2,3"
    assert "different students" in reasons(marker.grade(text), "007")
    assert marker.grade(text, flags=("--id-column", "student_id")).scores["007"] == "10"


def test_flags_say_what_columns_hold(marker):
    flags = ["--id-column", "Badge", "--column", "Top chord=1a", "--column", "C=1b"]
    run = marker.grade(
        "Badge,Top chord,x,2a,2a\n007,12.5,-30,1,8", flags=[*flags, "--column=D=ignore"]
    )
    assert run.scores["007"] == "10"


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (f"{CODED}007,{FOREIGN[0]},{ANN}\ns002,{FOREIGN[1]},{JOSE}", (), "another exam"),
        (f"id,1a,1b,2a,3a\n007,{ANN},4", (), "another exam"),
        ("id,part,answer\n007,3a,1\n007,3b,1\n007,1a,1", (), "another exam"),
        (f"{HEAD}x1,{ANN}", (), "another exam"),
        (f"name,1a,1b,2a\nAnn Doe,{ANN}", (), "--id-column"),
        ("id,x,y\n007,1,2", (), "--column"),
        ("id,1a,Q1a\n007,1,2", (), "columns B and C"),
        (f"{HEAD}007,12,5,-30,8", (), "row 2: this row has more cells"),
        (f"{HEAD}007,{ANN}\n007,{ANN}", ("--repeats", "refuse"), "row 2: 007 is repeated"),
        (f"{HEAD}007,{ANN}", ("--id-column", "Badge"), "'Badge'"),
        (HEAD, (), "no rows"),
    ],
)
def test_refusals_name_the_file_and_write_nothing(marker, text, flags, message):
    run = marker.grade(text, flags=flags)
    assert run.code == 2
    assert "answers1.csv" in run.err
    assert message in run.err
    assert not marker.out.exists()


def test_merged_cells_name_a_student_once(marker):
    rows = "007,1a,12.5\n,1b,-30\n,2a,8\ns002,1a,41\n,1b,-17.25\n,1a,1.234\n,2a,5.5"
    run = marker.grade(f"id,part,answer\n{rows}")
    # The second 1a starts the rows of someone who is not named, so their 2a is not s002's.
    assert run.scores == {"007": "10", "s002": "6", "s003": ""}
    assert "named above" in run.err
    assert "no id" in reasons(run, "")


MOODLE = "Last name,First name,Email address,Completed,Grade/10.00,Question 1,Response 1,Response 2"


@pytest.mark.parametrize(
    "cloze",
    [
        "part 1: 12.5; part 2: 30; C",
        "partie 1 : 12.5; partie 2 : -30",
        "part 1: 12.5; part 2: Tension; part 3: -30; part 4:",
    ],
)
def test_moodle_responses(marker, cloze):
    run = marker.grade(
        f"{MOODLE}\nDoe,Ann,ann@example.edu,2 March 2026  1:40 PM,0,Find them,{cloze},8\n"
        "Doe,Ann,ann@example.edu,2 March 2026  9:40 AM,0,Find them,-,99\n"
        "Li,Bo,bo@example.edu,-,-,Find them,-,-"
    )
    assert run.scores["007"] == "10"
    assert run.statuses["s003"] == "blank"


def test_a_cloze_with_other_boxes_is_refused(marker):
    run = marker.grade(f"{MOODLE}\nDoe,Ann,ann@example.edu,-,0,,part 1: 1; part 2: 2; part 3: 3,8")
    assert run.code == 2
    assert "3 boxes" in run.err


def test_canvas_points_are_not_taken_for_answers(marker):
    head = "name,id,sis_id,91: 1a Find AB,1.1,92: 1b,1.5,93: Q2 Find Ay,2.0,n correct,score"
    run = marker.grade(f"{head}\nAnn Doe,101,007,12.5,0,-30,0,8,0,0,0")
    assert run.scores["007"] == "10"


@pytest.mark.parametrize(
    "text",
    [
        f"{MOODLE}\nDoe,Ann,ann@example.edu,-,0,Find. Variant {CODES[1]},part 1: 41; part 2: 3,8",
        f"name,id,91: 1a Find AB. Variant {CODES[1]},2.0,n correct\nAnn Doe,101,41,2.0,1",
    ],
)
def test_responses_to_an_exported_bank_are_refused(marker, text):
    run = marker.grade(text)
    assert run.code == 2
    assert "kingpost export" in run.err


def test_a_later_row_of_dashes_replaces_nothing(marker):
    run = marker.grade(f"{HEAD}007,{ANN}\n007,-,–,-")
    assert (run.scores["007"], run.statuses["007"]) == ("10", "marked")


def test_an_id_with_a_classmates_name_is_reviewed(marker):
    run = marker.grade(f"name,{HEAD}Bo Li,007,{ANN}\nPepe,s002,{JOSE}")
    assert (run.statuses["007"], run.statuses["s002"]) == ("review", "marked")
    assert "s003" in reasons(run, "007")


def test_a_markers_own_columns_are_passed_over(marker):
    run = marker.grade(f"id,1a,1b,2a,1a feedback,1b_score\n007,{ANN},good,3")
    assert run.scores["007"] == "10"
    assert "not used: '1a feedback', '1b_score'" in run.err
