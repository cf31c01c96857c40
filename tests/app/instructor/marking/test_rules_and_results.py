"""Changed rules, and what is taken away. Each call of `scores` holds the pages to `grade`."""

import io

import openpyxl
import pytest
from marking_pages import contents

# Ann's 1a is 1.6% out, and José's 2a is wrong.
ANSWERS = "student_id,1a,1b,2a\n007,12.7,-30,8\ns002,41,-17.25,9\ns003,1.2340,-64,21\n"
TRY = "See whose marks change"


def scores(pages):
    return [score for score, _ in pages.scores().values()]


def test_a_rule_is_tried_kept_and_undone(pages):
    pages.drop(ANSWERS).go("/rules")
    before = contents(pages.folder)
    pages.press(TRY, {"all-tolerance": "2"})
    assert "1 student's marks would change" in pages.text
    assert "Ann Doe 007710 +3" in pages.text
    assert contents(pages.folder) == before
    pages.press("Keep the change")
    assert scores(pages) == [10, 6, 10]
    pages.press(TRY, {"1-tolerance": "", "1-near_tolerance": "5%", "2-points": "2,5"})
    pages.press("Keep the change")
    assert scores(pages) == [7, 6, 8.5]
    pages.undo().undo()
    assert scores(pages) == [7, 6, 10]


def test_a_dropped_question_is_compared_by_shares_and_can_count_again(pages):
    pages.drop(ANSWERS).go("/rules").press(TRY, {"2-drop": "on"})
    assert "007 70%50% −20".replace(" ", "") in pages.text.replace(" ", "")
    assert "Bo Li" not in pages.text
    pages.press("Keep the change")
    assert (scores(pages), pages.graded.max_score) == ([3, 6, 6], 6)
    pages.press(TRY, {"2-drop": []}).press("Keep the change")
    assert scores(pages) == [7, 6, 10]


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"1-tolerance": "100"}, "Tolerance of question 1 cannot be “100”"),
        ({"all-wrong_sense": "half"}, "Wrong sense of every question"),
        ({"2-points": "-1"}, "Give points from 0"),
        ({"1-near_tolerance": "0.5"}, "no wider than the tolerance"),
        ({"1-drop": "on", "2-points": "0"}, "no question with points"),
        ({}, "Nothing differs"),
    ],
)
def test_a_refused_rule_is_explained_and_nothing_is_kept(pages, typed, said):
    pages.drop(ANSWERS).go("/rules")
    before, fields = contents(pages.folder), pages.form(TRY)[1] | typed
    assert said in pages.press(TRY, typed).text
    assert said in pages.client.send(f"{pages.root}/rules", fields).text
    assert contents(pages.folder) == before


def test_downloads_follow_each_decision(pages):
    export = "Student,ID,SIS User ID,SIS Login ID,Section\nPoints Possible,,,,\nAnn,1,007,adoe,A\n"
    pages.drop(ANSWERS).drop(export, "export.csv", "gradebook")
    assert "no row for s002, s003" in pages.text

    def fetch(path):
        return pages.client.get(f"{pages.root}/results/{path}")

    assert "Ann,1,007,adoe,A,7\n" in fetch("gradebook").text
    pages.press("Fill", column="Test 1")
    pages.go("/rules").press(TRY, {"1-tolerance": "2"}).press("Keep the change")
    assert "Section,Test 1\n" in fetch("gradebook").text
    assert "Ann,1,007,adoe,A,10\n" in fetch("gradebook").text
    assert "007,ann@example.edu,10" in fetch("files/gradebook-moodle.csv").text
    book = openpyxl.load_workbook(io.BytesIO(fetch("files/marks.xlsx").data))
    assert book["Marks"]["D2"].value == 10
    assert "8.7 of 10" in fetch("report").text
    assert "script-src" not in fetch("report").headers["Content-Security-Policy"]
    assert fetch("files/other.csv").status_code == 404

    assert (
        "none of the students"
        in pages.drop(export.replace("007,adoe", "9,x"), "b.csv", "gradebook").text
    )
    assert "Ann,1,007,adoe,A,10\n" in fetch("gradebook").text


def test_students_are_found_by_name_or_status(pages):
    pages.drop(ANSWERS.rpartition("s003")[0])
    for wanted, found in (("núñez", "José"), ("absent", "Bo Li")):
        listed = pages.go(f"/results?find={wanted}").text.partition("StudentQ1")[2]
        assert [name for name in ("Ann", "José", "Bo Li") if name in listed] == [found]
    assert "Absent: no file" in pages.follow("Bo Li").text
