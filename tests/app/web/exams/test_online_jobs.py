"""Links, the commands and answers.sqlite, from the instructor's side."""

import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pypdfium2
import pytest
import zxingcpp
from online_exam import ROSTER, Tab, links_of, make_exam, right_answers, site_of
from small_exam import read_rows

from kingpost.common.errors import InputError
from kingpost.jobs import grade, online

FIXTURES = Path(__file__).parents[3] / "fixtures"
ADDRESS = 'address = "https://example.edu/statics"'
WINDOW = 'timezone = "Europe/Oslo"\ncloses = 2099-01-15T17:00:00\n'
ANSWERS = "instructor/answers.sqlite"


def test_links_are_a_mail_merge_table_and_owe_nothing_to_the_seed(tmp_path):
    folder = make_exam(tmp_path, ADDRESS, spares=1)
    rows = read_rows(folder / "instructor/links.csv")
    assert [list(row.values())[:3] for row in rows] == [
        r.split(",") for r in ROSTER.splitlines()[1:]
    ]
    assert list(rows[0]) == ["student_id", "name", "email", "link"]
    assert all(
        re.fullmatch(r"https://example.edu/statics/exam/[a-z2-7]{26}", r["link"]) for r in rows
    )
    shutil.rmtree(folder)
    assert not {row["link"] for row in rows} & set(links_of(make_exam(tmp_path, ADDRESS)).values())


def test_the_table_changes_only_what_it_edits_and_links_survive(tmp_path):
    folder = make_exam(tmp_path, WINDOW)
    links = links_of(folder)
    online.open_online(folder, closes="2099-02-01T12:00")
    late = f"{ROSTER}s4,Late Comer,late@example.edu\n"
    make_exam(tmp_path, WINDOW, roster=late)
    with pytest.raises(InputError, match=r"other \[online\] settings: minutes. Add `update=True`"):
        make_exam(tmp_path, f"{WINDOW}minutes = 5", roster=f"{late}s5,Too Late,\n")
    assert list(links_of(folder)) == ["s1", "s2", "s3", "s4"]
    make_exam(tmp_path, f"{WINDOW}minutes = 5", roster=late, update=True)
    settings = online.online_status(folder).settings
    assert (settings.minutes, settings.shown(settings.closes)) == (
        5,
        "2099-02-01 12:00 Europe/Oslo",
    )
    make_exam(tmp_path, None, roster=f"{late}s5,In Time,\n")
    assert links.items() < links_of(folder).items()
    assert len(set(links_of(folder).values())) == 5


def test_a_replaced_exam_keeps_its_answers_and_passes_none_on(tmp_path):
    folder = make_exam(tmp_path)
    Tab(site_of(folder).test_client(), links_of(folder)["s1"]).post({"1a": "5"})
    make_exam(tmp_path, None, top='seed = "another"', force=True)
    assert online.online_status(folder) is None
    assert not (folder / "instructor/links.csv").exists()
    with pytest.raises(InputError, match="these answers belong to another exam"):
        grade(folder, [folder / ANSWERS], tmp_path / "marks")
    old = grade(folder / "instructor/exam-old-1.json", [folder / ANSWERS], tmp_path / "marks")
    assert old.students[0].result.marks[0][0].given == "5"


def test_answers_never_pass_to_another_version_when_the_class_is_dealt_again(tmp_path):
    plate = 'text = "Double {b}."\nparameters = { b = { from = 20, to = 90 } }\n'
    plate = f'[[questions]]\n{plate}answers = [{{ name = "x", formula = "2*b" }}]'
    folder = make_exam(tmp_path, questions=plate, top="versions = 2")
    client = site_of(folder).test_client()
    for student, link in links_of(folder).items():
        Tab(client, link).post(right_answers(folder, student))
    head, one, two, three = ROSTER.splitlines(keepends=True)
    make_exam(tmp_path, "", plate, "versions = 2", head + two + one + three, force=True)
    graded = grade(folder, [folder / ANSWERS], tmp_path / "marks")
    assert [each.status for each in graded.students] == ["not_marked", "not_marked", "marked"]
    assert graded.students[2].score == graded.max_score
    old = grade(folder / "instructor/exam-old-1.json", [folder / ANSWERS], tmp_path / "old")
    assert {each.score for each in old.students} == {old.max_score}


def test_each_slip_scans_as_its_students_link_also_after_one_is_replaced(tmp_path):
    roster = "id,name\n" + "".join(f"s{n},Invented Näme {n}\n" for n in range(7))
    written = '[[questions]]\nkind = "written"\ntext = "Why?"'
    folder = make_exam(tmp_path, ADDRESS, written, roster=roster, format="pdf", solutions=False)
    online.replace_link(folder, "s6")
    pages = pypdfium2.PdfDocument((folder / "instructor/slips.pdf").read_bytes())
    codes = [
        code.text
        for page in pages
        for code in sorted(
            zxingcpp.read_barcodes(page.render(2).to_pil()), key=lambda c: c.position.top_left.y
        )
    ]
    assert codes == list(links_of(folder).values())
    last = pages[1].get_textpage().get_text_range()
    assert "Invented Näme 6" in last
    assert codes[6] in last


def test_the_commands_take_an_exam_from_closed_to_released(generated, kingpost, tmp_path):
    folder = shutil.copytree(generated, tmp_path / "exam")
    for words in (("online", "status"), ("serve", "--port", 0, "--data", tmp_path, "--exam")):
        refused = kingpost(*words, folder)
        assert (refused.code, "kingpost online open" in refused.err) == (2, True)
    assert not (folder / ANSWERS).exists()
    assert "45 minutes each" in kingpost("online", "open", folder, "--minutes", 45).out
    assert (
        "s1: no closing time, 60 minutes"
        in kingpost("online", "extend", folder, "s1", "--minutes", 15).out
    )
    link = kingpost("online", "replace", folder, "s1").out.strip()
    tab = Tab(site_of(folder).test_client(), link).post(start="now").hand_in({"1a": "=1+1"})
    status = kingpost("online", "status", folder).out
    assert re.search(r"s1 +Ann Doe +handed in +1 of 4", status)
    assert "1 handed in, 2 not started. Times are in UTC." in status
    assert ",saved,1a,'=1+1" in kingpost("online", "log", folder, "s1").out
    assert (
        kingpost(
            "online", "slips", folder, "--out", tmp_path / "slips.pdf", "--address", "http://a.test"
        ).code
        == 0
    )
    assert kingpost("grade", folder, folder / ANSWERS, "--out", tmp_path / "marks").code == 0
    assert (
        kingpost("online", "release", folder, "--marks", "--marks-from", tmp_path / "marks").code
        == 0
    )
    assert "0 of 10 points" in tab.reload().text
    assert kingpost("online", "withdraw", folder).out == "Nothing is released.\n"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("open --closes 2027-03-28T02:30", "closes: there is no 02:30 on 2027-03-28"),
        ("open --opens 2027-01-16T09:00", "closes: it is not after the opening time"),
        ("extend s9 --minutes 5", "'s9' fits nobody on the roster"),
        ("extend s1 --minutes soon", "--minutes: 'soon' will not do"),
        ("extend s1 --checks 1", "an exam, which has no checks"),
        ("extend s1 --opens 2027-01-16T09:00", "would close at 2027-01-15 17:00"),
        ("reopen s1", "s1 has not handed in"),
        ("slips --out slips.pdf", "Give it with --address"),
        ("slips --out exam/instructor/answers.sqlite", "slips are a PDF"),
        ("release", "say what to release"),
        ("release --marks", "say which marks"),
        ("release --marks --marks-from nowhere", "holds no marks"),
    ],
)
def test_a_refused_action_changes_nothing(
    open_exam, kingpost, monkeypatch, tmp_path, words, message
):
    exam = open_exam(closes="2027-01-15T17:00")
    monkeypatch.chdir(tmp_path)
    before, (action, *rest) = online.online_status(exam.folder), words.split()
    result = kingpost("online", action, "exam", *rest)
    assert (result.code, result.out) == (2, "")
    assert message in result.err
    assert online.online_status(exam.folder) == before


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [(",marked,", ",done,", "not as grade wrote them"), ("Doe,", "Doe,X", "to another exam")],
)
def test_marks_that_cannot_be_trusted_are_not_released(open_exam, tmp_path, old, new, message):
    exam = open_exam()
    exam.tab().hand_in(exam.right)
    exam.graded()
    table = tmp_path / "marks" / "marks.csv"
    table.write_bytes(table.read_bytes().replace(old.encode(), new.encode()))
    with pytest.raises(InputError, match=message):
        online.release(exam.folder, marks=True, marks_from=table.parent)


def test_marks_that_leave_out_online_answers_get_a_warning(open_exam, tmp_path):
    exam = open_exam(now="2020-01-15T10:00+01:00")
    exam.tab().hand_in(exam.right)
    grade(exam.folder, {"s2": {"1a": "5", "2a": 3}}, tmp_path / "marks")
    [warning] = online.release(exam.folder, marks=True, marks_from=tmp_path / "marks").warnings
    assert "such as those of s1" in warning
    assert "Your answers are handed in" in exam.tab().text
    assert "You wrote 5" in exam.tab("s2").text  # on paper


@pytest.mark.parametrize("paper", ["5,", ",5"], ids=["the same part", "another part"])
def test_online_and_on_paper_goes_to_a_person(open_exam, tmp_path, paper):
    exam = open_exam()
    exam.tab().post({"1a": exam.right["1a"]})
    exam.tab("s2").post({"1a": "5"})
    (tmp_path / "paper.csv").write_text(
        f"id,1a,1b,2a\ns1,{paper},\ns2,,,\ns3,7,,2\n", encoding="utf-8"
    )
    graded = exam.graded(tmp_path / "paper.csv")
    assert [row["status"] for row in graded.marks.values()] == ["review", "marked", "marked"]
    assert [row for row in graded.review if row.startswith("s1: Repeated student")]
    assert (graded.given["s2", "1a"], graded.given["s3", "1a"]) == ("5", "7")


def test_a_table_of_points_for_written_answers_is_no_second_hand_in(open_exam, tmp_path):
    exam = open_exam()
    tab = exam.tab().hand_in(exam.right | {"2a": "Triangles are rigid."})
    (tmp_path / "points.csv").write_text("id,2a\ns1,3\n", encoding="utf-8")
    marks = exam.graded(tmp_path / "points.csv", repeats="first").marks["s1"]
    assert (marks["score"], marks["status"]) == ("9", "marked")
    online.release(exam.folder, marks=True, marks_from=tmp_path / "marks")
    assert "75% You wrote Triangles are rigid." in tab.reload().text


def test_grade_warns_when_it_is_not_given_what_was_handed_in_online(open_exam, tmp_path):
    exam, paper = open_exam(), {"s3": {"1a": "7"}}
    assert not grade(exam.folder, paper, tmp_path / "marks").warnings
    exam.tab().post({"1a": "5"})
    [warning] = grade(exam.folder, paper, tmp_path / "marks").warnings
    assert "not these in the exam's folder: answers.sqlite" in warning
    assert not grade(exam.folder, [paper, exam.folder / ANSWERS], tmp_path / "marks").warnings


def test_an_exam_that_nobody_started_leaves_everyone_absent(open_exam):
    exam = open_exam()
    exam.tab()
    assert {row["status"] for row in exam.graded().marks.values()} == {"absent"}


@pytest.mark.parametrize("table", ["sheets", "links", "saves", "events", "settings"])
def test_the_log_is_append_only(open_exam, table):
    exam = open_exam()
    exam.tab().post({"1a": "5"}).post({"1a": "6"})
    assert [e.text for e in online.answer_log(exam.folder, "s1") if e.part == "1a"] == ["5", "6"]
    with closing(sqlite3.connect(exam.folder / ANSWERS)) as database:
        for statement in (f"DELETE FROM {table}", f"UPDATE {table} SET rowid = rowid + 100"):
            with pytest.raises(sqlite3.IntegrityError, match="append-only"):
                database.execute(statement)


@pytest.fixture
def old_folder(tmp_path):
    return shutil.copytree(FIXTURES / "online-1", tmp_path / "exam")


def test_answers_of_format_1_open_whole(old_folder, tmp_path):
    """Three invented students. Never make it again: it stands for users' own files.

    s1 saved 1a as 1 and then as 2, checked it, wrote 2a, handed in and saw marks. s2 had 30 more
    minutes and a new link, saved 1a as 3 and in another tab as 4, and sent 1b late. s3 never came.
    """
    uploaded = "answers.sqlite", (old_folder / ANSWERS).read_bytes()
    graded = grade(old_folder, [uploaded], tmp_path / "marks")
    s1, s2, s3 = graded.students
    assert [marks[0].given for marks in s1.result.marks] == ["2", "Triangles are rigid."]
    assert ([mark.given for mark in s2.result.marks[0]], s3.status) == (["4", "", ""], "absent")
    assert len([note for note in graded.review if note.student_id == "s2"]) == 2
    status = online.online_status(old_folder)
    assert [each.state for each in status.students] == ["handed in", "time up", "missed"]
    assert {each.student.id: each.link for each in status.students} == links_of(old_folder)
    assert (status.students[0].saw_results, status.students[1].extension.minutes) == (True, 30)
    assert status.settings.shown(status.students[1].deadline) == "2026-01-15 11:30 Europe/Oslo"
    assert (status.release.names, status.settings.checks) == (["marks"], 2)
    assert "0 of 10 points" in Tab(site_of(old_folder).test_client(), status.students[0].link).text


def test_a_folder_that_cannot_be_written_is_still_graded(old_folder, tmp_path, monkeypatch):
    instructor = old_folder / "instructor"
    instructor.chmod(0o555)
    monkeypatch.setattr("os.access", lambda *_: False)  # as for all but root
    graded = grade(old_folder, [old_folder / ANSWERS], tmp_path / "marks")
    instructor.chmod(0o755)
    assert graded.students[0].result.marks[0][0].given == "2"


def run_sql(statement):
    def change(path):
        with closing(sqlite3.connect(path)) as database:
            database.execute(statement)

    return change


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (run_sql("PRAGMA user_version = 2"), "from a newer Kingpost"),
        (run_sql("DROP TABLE saves"), "is damaged"),
        (
            lambda path: shutil.copy(FIXTURES / "format-1/practice.sqlite", path),
            "not one of answers",
        ),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096), "is damaged"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused_and_left_alone(
    old_folder, kingpost, spoil, message
):
    spoil(path := old_folder / ANSWERS)
    before, out = path.read_bytes(), old_folder.parent / "out"
    for words in (
        ("grade", old_folder, path, "--out", out),
        ("serve", "--port", 0, "--data", out, "--exam", old_folder),
    ):
        result = kingpost(*words)
        assert result.code == 2
        assert re.search(f"answers.sqlite .*{message}", result.err)
    assert path.read_bytes() == before


def test_two_copies_of_one_exam_are_not_served_together(old_folder, tmp_path):
    with pytest.raises(InputError, match="is a copy of"):
        site_of(old_folder, shutil.copytree(old_folder, tmp_path / "copy"))
