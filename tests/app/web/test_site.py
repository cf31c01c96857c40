"""The site as a browser without JavaScript meets it."""

import io
import re
import threading
from html import unescape

import pytest
from practice_site import Student, keys, problem_at, site_in, words
from pypdf import PdfReader

from kingpost.generator.exam import Marking
from kingpost.generator.practice import TOPICS
from kingpost.grader.marking.problems import mark_problem

CODE = "SITE.pratt.sections"


@pytest.fixture
def app(tmp_path):
    return site_in(tmp_path)


@pytest.fixture
def student(app):
    return Student(app, CODE)


@pytest.mark.parametrize("topic", TOPICS)
def test_each_topic_can_be_hinted_solved_and_shown(app, topic):
    student = Student(app, f"EACH.{topic}")
    assert "<desc>Joints" in student.html
    assert "Hint 1." in student.hint()
    assert "Hint 2." not in words(student.html)
    assert "Problem solved." in student.send(keys(student.problem))
    assert "Worked solution" in student.send(solution="show")
    assert student.row(topic) == "1 of 1 1 100%"


def test_a_topic_and_level_give_a_fresh_problem_each_time(app):
    client = app.test_client()
    links = {client.get("/next?topic=sections&level=2&units=us").location for _ in range(3)}
    assert len(links) == 3
    assert all(link.endswith(".sections.L2.us") for link in links)
    assert client.get("/next?topic=frames").location.endswith(".frames.L1.us")


def test_a_shared_link_gives_the_problem_but_not_the_work(app, student):
    before = re.search("<figure.*</figure>", student.html, re.S)[0]
    student.send(["123.456"], solution="show")
    friend = Student(app, CODE.lower())
    assert before in friend.html
    assert "123.456" not in friend.html
    assert "Step 1" not in friend.html


def test_the_verdicts_and_diagnoses_are_the_graders(student):
    answers = [keys(student.problem, factor)[part] for part, factor in enumerate((1, -1, 1000))]
    said = student.send(answers)
    marks = mark_problem(student.problem, answers, Marking())
    assert re.findall(r'data-verdict="(\w+)"', student.html) == ["correct", "wrong_sense", "wrong"]
    assert all(mark.reason in said for mark in marks)
    assert "1 of 3 correct, 2 to look at again." in said


def test_no_answer_is_sent_before_it_is_asked_for(student):
    sizes = [f"{abs(float(key)):.4g}" for key in keys(student.problem) if "." in key]
    assert sizes
    wrong = ["987654"] * 3
    read = student.client.post(f"{student.address}/1/readings", data=student.form(wrong))
    assert read.json[0] == {"reading": "Read as 987654 kN T.", "members": []}
    pages = [student.html, read.text]
    for act in (student.send, student.hint, student.hint):
        act(wrong)
        pages.append(student.html)
    # Coordinates in a figure's outlines may be any number.
    shown = re.sub(r"<(path|line|text|svg) [^>]*>", "", "".join(pages))
    assert not [size for size in sizes if size in shown]
    solution = student.send(solution="show")
    assert all(size in solution for size in sizes)
    assert "Results: " in solution  # the description of the figure that has the forces on it


def test_a_hint_keeps_what_was_typed_and_a_double_click_takes_one(student):
    for _ in range(2):
        said = student.send(["12 C"], hint="0")
    assert 'value="12 C"' in student.html
    assert "Hint 1." in said
    assert "Hint 2." not in said
    assert student.row("sections") == "Not tried yet"


def test_another_code_for_the_same_problem_is_no_fresh_try(student):
    student.send(solution="show")
    student.open("SITE.n2.pratt.sections")
    assert "does not count as solved" in student.send(keys(student.problem))
    assert student.row("sections") == "0 of 1 1 0%"


def test_progress_survives_a_restart_aims_at_the_weakest_and_can_be_deleted(student, tmp_path):
    student.send(keys(student.problem))
    student.open("EACH.frames")
    student.send(["987654"])
    secret = student.client.get_cookie("kingpost").value
    student.client = site_in(tmp_path).test_client()
    student.client.set_cookie("kingpost", secret)
    assert student.row("sections") == "1 of 1 1 100%"
    assert ".frames." in student.client.get("/next").location
    assert secret.encode() not in b"".join(path.read_bytes() for path in tmp_path.iterdir())
    student.client.post("/forget", data=student.form())
    assert student.row("sections") == "Not tried yet"


def test_a_set_downloads_and_its_code_opens_it_here(app):
    client = app.test_client()
    response = client.get("/sets?topic=sections&count=2&paper=letter", follow_redirects=True)
    assert response.mimetype == "application/pdf"
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(response.data)).pages)
    code = re.search(r"Set (\w+\.n2\.sections)", text)[1]
    first = client.get("/open", query_string={"code": f" {code} "}, follow_redirects=True)
    second = re.search(r'id="onward" href="(.*?)"', first.text)[1]
    title = problem_at(second).title
    assert f"Solution 2. {title}" in text
    assert f"<h1>{title}</h1>" in unescape(client.get(second).text)


def test_a_long_queue_for_the_printer_gets_a_page_that_comes_back(app):
    busy, services = threading.Event(), app.extensions["kingpost"]
    while services.print_waiters.acquire(blocking=False):
        pass
    services.printer.begin(busy, lambda: busy.wait(30))
    waiting = app.test_client().get("/sets/WAIT.classify.pdf")
    busy.set()
    assert (waiting.status_code, waiting.headers["Refresh"]) == (202, "5")
    services.print_waiters.release()
    assert app.test_client().get("/sets/WAIT.classify.pdf").data.startswith(b"%PDF")


def test_typed_text_stays_text(student):
    typed = '"><script>alert(1)</script>{{7*7}}'
    student.send([typed])
    assert "<script>alert" not in student.html
    assert unescape(re.search(r'name="answer-0" value="([^"]*)"', student.html)[1]) == typed
