"""The step "Students and printing". All the students are invented."""

import io
import re
import shutil
import time
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import openpyxl
import pytest
from pypdf import PdfReader
from teaching import contents, form_in, instructor, teach_command, words_of

from kingpost.generator.stored import read_exam
from kingpost.jobs import generate

STUDENTS = "/exams/quiz/students/"
ROSTER = "student_id,name\nS2,Invented <b>Two</b>\nS1,Invented One\n"
EXAM = """\
title = "Quiz"
seed = 1

[[questions]]
text = "Double {a}."
parameters = { a = { from = 1, to = 900 } }
answers = [{ name = "x", formula = "2*a" }]

[[questions]]
structure = "bracket.toml"
ask = ["BD"]
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "quiz.toml").write_text(EXAM, encoding="utf-8")
    shutil.copy(Path(__file__).parents[3] / "examples" / "bracket.toml", tmp_path)
    return tmp_path


@pytest.fixture
def client(folder):
    with instructor(folder) as client:
        yield client


@pytest.fixture
def issued(folder):
    """As from the command line."""
    roster = ("list.csv", ROSTER.encode())
    generate(folder / "quiz.toml", folder / "quiz", roster=roster, spares=1, solutions=False)
    return _problems(folder / "quiz")


def _problems(out):
    return {v.code: [p.parts for p in v.problems] for v in read_exam(out).variants}


def _drop(client, content, name="list.csv"):
    return client.send(f"{STUDENTS}roster", source=STUDENTS, roster=(name, content))


def _generate(client, reply, **more):
    return client.send(f"{STUDENTS}generate", form_in(reply, "/generate") | more, source=STUDENTS)


def _edit(client, section, typed):
    path = f"/exams/quiz/build/{section}"
    return client.send(path, form_in(client.get(path), path) | typed)


def test_a_roster_is_shown_then_generated_and_printed(client, folder):
    before, reply = contents(folder), _drop(client, ROSTER.encode())
    assert "2 students" in words_of(reply)
    assert "Invented &lt;b&gt;Two" in reply.text
    assert contents(folder) == before
    reply = _generate(client, reply, spares="1")
    assert "2 students and 1 spare sheet" in words_of(reply)
    assert [s.student and s.student.id for s in read_exam(folder / "quiz").sheets] == [
        "S2",
        "S1",
        None,
    ]
    links = re.findall(r'href="(/exams/quiz/files/.*?)"', reply.text)
    assert len(links) == 6 + 2 * 3
    assert all(client.get(link, buffered=True).status_code == 200 for link in links)


def test_an_ambiguous_roster_is_corrected(client, folder):
    book = openpyxl.Workbook()
    book.active.append(["Desk", "Card", "Name"])
    book.active.append(["A101", "7001", "Invented One"])
    book.active.append(["A102", "7002", "Invented Two"])
    book.save(content := io.BytesIO())
    reply = _drop(client, content.getvalue(), "list.xlsx")
    assert "Name one with “Student ID column”" in words_of(reply)
    assert "/generate" not in reply.text
    _generate(client, client.get(f"{reply.request.path}?id_column=B&name_column=C"), format="none")
    found = [(s.student.id, s.student.name) for s in read_exam(folder / "quiz").sheets]
    assert found == [("7001", "Invented One"), ("7002", "Invented Two")]


def test_an_encoding_is_corrected(client):
    reply = _drop(client, "student_id,name\nS1,Ян\n".encode("cp1251"))
    assert "Ян" in client.get(f"{reply.request.path}?encoding=cp1251").text


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "is not a table"),
        (b"student_id\nS1\nS1\n", "duplicate of row 2"),
    ],
)
def test_a_refused_roster_is_explained_and_leaves_nothing(client, folder, content, said):
    before, reply = contents(folder), _drop(client, content)
    assert said in words_of(reply)
    forced = {"roster": reply.request.path.split("/")[-1], "format": "pdf"}
    assert said in words_of(client.send(f"{STUDENTS}generate", forced))
    assert contents(folder) == before


def test_late_students_are_added_and_printed_by_themselves(client, folder, issued):
    reply = client.send(f"{STUDENTS}roster", {"student_id": "S0", "name": "Late, Invented"})
    assert "1 of them new" in words_of(reply)
    reply = _generate(client, reply)
    assert [s.student and s.student.id for s in read_exam(folder / "quiz").sheets] == [
        "S2",
        "S1",
        "S0",
        None,
    ]
    assert _problems(folder / "quiz").items() > issued.items()
    assert not (folder / "quiz" / "instructor" / "solutions").exists()
    late = client.get(re.search(r'href="([^"]*sheets.pdf[^"]*)"', reply.text)[1]).data
    assert all(
        "Late, Invented" in page.extract_text() for page in PdfReader(io.BytesIO(late)).pages
    )


def test_new_wording_waits_until_it_is_taken(client, folder, issued):
    late = _drop(client, b"student_id\nS9\n")
    assert "now differs" in _edit(client, "exam", {"title": "Test"}).text
    assert "nothing was done" in _generate(client, late).text
    assert read_exam(folder / "quiz").title == "Quiz"
    reply = client.get(STUDENTS)
    assert "every student keeps their problems" in reply.text
    assert "has changed" not in _generate(client, reply, taking="wording").text
    assert (read_exam(folder / "quiz").title, _problems(folder / "quiz")) == ("Test", issued)


def test_a_fixed_question_is_corrected(client, folder, issued):
    _edit(client, 2, {"ask": "A.x"})
    _generate(client, client.get(STUDENTS), taking="keys", accept_both="on")
    exam = read_exam(folder / "quiz")
    assert [sheet.code for sheet in exam.sheets] == list(issued)
    assert exam.questions[1].accepts_earlier
    assert exam.variants[0].problems[1].parts[0].quantity == "A.x"


def test_other_problems_replace_an_exam_only_when_asked_and_it_is_kept(client, folder, issued):
    _edit(client, "exam", {"title": "Test"})
    stale = client.get(STUDENTS)
    _edit(client, 1, {"parameters.1.name": "b", "parameters.1.values": "1 to 9"})
    (folder / "quiz" / "instructor" / "marked.txt").write_text("", encoding="utf-8")
    assert "nothing was done" in _generate(client, stale, taking="wording").text
    assert _problems(folder / "quiz") == issued
    reply = client.get(STUDENTS)
    assert "other problems for question 1" in words_of(reply)
    assert (
        "kept, with all its answers, as quiz-replaced-1"
        in _generate(client, reply, taking="problems").text
    )
    assert _problems(folder / "quiz-replaced-1") == issued
    assert len(_problems(folder / "quiz").keys() - issued.keys()) == 3
    assert [path.parts[-3] for path in folder.rglob("marked.txt")] == ["quiz-replaced-1"]
    assert "file is not here" in words_of(
        client.get("/exams/quiz-replaced-1/build/", follow_redirects=True)
    )


def test_an_edit_is_taken_back(client, folder, issued):
    _edit(client, 1, {"parameters.0.values": "5 to 50"})
    _edit(client, 1, {"points": "1"})
    assert "has changed" not in client.send(f"{STUDENTS}restore").text
    assert (folder / "quiz.toml").read_text("utf-8") == EXAM
    assert "points = 1" in (folder / "quiz.toml.edited-1").read_text("utf-8")


def test_a_copy_that_the_command_line_has_outdated_is_not_offered(client, folder, issued):
    _edit(client, "exam", {"title": "Second"})
    assert "/restore" in client.get(STUDENTS).text
    generate(folder / "quiz.toml", folder / "quiz", roster=["S1"], update=True, format="none")
    (folder / "quiz.toml").write_text(EXAM.replace("Quiz", "Third"), encoding="utf-8")
    assert "/restore" not in client.get(STUDENTS).text


def test_a_folder_of_another_name_stays_with_its_file_through_any_edit(client, folder):
    generate(folder / "quiz.toml", folder / "out", count=1, format="none")
    _edit(client, 1, {"answers.0.formula": "3*a"})
    _edit(client, 2, {"ask": "A.x"})
    assert "It differs in questions 1, 2" in words_of(client.get(STUDENTS))


def test_unnamed_piles_grow_by_one_sheet_for_a_late_student(client, folder):
    _edit(client, "exam", {"versions": "2", "named": "false"})
    _generate(client, _drop(client, ROSTER.encode()), spares="1")
    reply = _generate(client, _drop(client, b"student_id\nS9\n"))
    assert "3 students and 1 spare sheet" in words_of(reply)
    assert sum(sheet.student is None for sheet in read_exam(folder / "quiz").sheets) == 4
    _edit(client, "exam", {"versions": "3"})
    assert "Replace the exam" in client.get(STUDENTS).text


def test_a_killed_job_is_run_again(client, folder, monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    with teach_command(folder, killed=True) as address:
        site, browser = (
            address.partition("/?")[0],
            build_opener(ProxyHandler({}), HTTPCookieProcessor()),
        )
        browser.open(address).close()
        form = b"count=90000&format=none"
        with browser.open(Request(f"{site}{STUDENTS}generate", form, {"Origin": site})) as reply:
            assert b"<progress" in reply.read()
        for _ in range(600):
            if any(folder.glob(".quiz*/new")):
                break
            time.sleep(0.1)
    assert [path.name for path in folder.glob("*quiz*") if path.is_dir()] == [
        ".quiz.kingpost-unfinished"
    ]
    reply = client.send(f"{STUDENTS}generate", {"count": "2", "format": "none"})
    assert "The exam is generated" in reply.text
    assert [path.name for path in folder.glob("*quiz*") if path.is_dir()] == ["quiz"]
