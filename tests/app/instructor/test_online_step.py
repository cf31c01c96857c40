"""The Online step. The students are invented, and their site listens on loopback alone."""

import csv
import io
import re
import shutil
import socket
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from urllib.error import HTTPError, URLError
from urllib.request import ProxyHandler, build_opener

import pytest
from pypdf import PdfReader
from teaching import TOKEN, contents, form_in, instructor, words_of

from kingpost.jobs import generate, grade
from kingpost.jobs.online import online_status, open_online, release

ONLINE = "/exams/quiz/online/"
EXAM = 'seed = 1\n[[questions]]\ntext = "What is 6 × 7?"\nanswers = [{ name = "x", formula = 42 }]'
ROSTER = [("a/1&", "Invented <b>One</b>", "one@example.edu"), ("S2", "Invented Two")]
WINDOW = {"timezone": "Europe/Oslo", "opens": "2077-07-01T09:00", "closes": "2077-07-01T12:00"}


@pytest.fixture
def exam(tmp_path):
    (tmp_path / "quiz.toml").write_text(EXAM, encoding="utf-8")
    generate(tmp_path / "quiz.toml", tmp_path / "quiz", roster=ROSTER, format="none")
    return tmp_path / "quiz"


@pytest.fixture
def client(exam, monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    with instructor(exam.parent) as client:
        yield client


def _send(client, action, page=ONLINE, **typed):
    form = form_in(client.get(page), action) | typed
    return client.send(ONLINE + action, form, source=page)


def _status(url):
    try:
        with build_opener(ProxyHandler({})).open(url, timeout=120) as reply:
            return reply.status
    except HTTPError as error:
        return error.code


def test_the_window_is_set_in_its_zone_and_shown_as_it_was_typed(client, exam):
    reply = _send(client, "settings", **WINDOW, minutes="90")
    settings = online_status(exam).settings
    assert settings.opens == datetime(2077, 7, 1, 7, tzinfo=UTC)  # summer time, two hours ahead
    assert (settings.minutes, settings.checks) == (90, 0)
    assert form_in(reply, "/settings").items() >= WINDOW.items()
    _send(client, "settings", kind="homework", checks="2", minutes="")
    changed = online_status(exam).settings
    assert (changed.opens, changed.minutes, changed.checks) == (settings.opens, None, 2)


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("opens", "2027-03-28T02:30", "the clocks go forward"),
        ("closes", "2077-07-01T08:00", "not after the opening"),
        ("minutes", "1.5", "whole number"),
        ("address", "javascript:1", "not the address of a site"),
        ("checks", "0", "one check or more"),
    ],
)
def test_a_refused_setting_is_explained_beside_its_field(client, exam, name, text, said):
    before, reply = (
        contents(exam),
        _send(client, "settings", **WINDOW | {name: text}, kind="homework"),
    )
    assert said in re.search(f'data-fault="{name}"[^>]*>([^<]*)', reply.text)[1]
    assert form_in(reply, "/settings").items() >= {name: text, "kind": "homework"}.items()
    assert contents(exam) == before


def test_the_site_is_started_shared_and_stopped_and_has_no_instructors_page(client, exam):
    _send(client, "settings")
    assert form_in(client.get(ONLINE), "/start")["reach"] == "here"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "is in use" in _send(client, "start", port=taken.getsockname()[1]).text
    site = re.search(r'id="site-address">(.*?)<', _send(client, "start", port="0").text)[1]
    assert site.startswith("http://127.0.0.1:")
    table = client.get("/exams/quiz/files/instructor/links.csv", buffered=True).data
    one, two = (row["link"] for row in csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))
    assert one.startswith(f"{site}/")
    assert _status(one) == 200
    assert (
        site in PdfReader(io.BytesIO(client.get(f"{ONLINE}slips.pdf").data)).pages[0].extract_text()
    )
    for path in (ONLINE, "/exams/quiz/files/instructor/key.csv", "/exams/quiz/build/file"):
        assert _status(f"{site}{path}?token={TOKEN}") == 404

    client.send(f"{ONLINE}student/link?id=a/1%26")
    new = online_status(exam).students[0].link
    assert (_status(one), _status(new), _status(two)) == (404, 200, 200)

    shutil.copytree(exam, exam.with_name("copy"), ignore=shutil.ignore_patterns("*-shm"))
    assert "is a copy of" in client.send("/exams/copy/online/start").text
    assert _status(new) == 200

    other = exam.with_name("other")
    generate(exam.with_suffix(".toml"), other, count=1, format="none")
    open_online(other)
    client.send("/exams/other/online/start")
    client.send(f"{ONLINE}stop")
    assert (_status(new), _status(online_status(other).students[0].link)) == (404, 200)
    client.send("/exams/other/online/stop")
    with pytest.raises(URLError):
        _status(site)
    assert form_in(client.get(ONLINE), "/start")["port"] == site.rpartition(":")[2]


def test_watching_changes_nothing(client, exam):
    def rows():
        with closing(sqlite3.connect(exam / "instructor" / "answers.sqlite")) as database:
            return list(database.iterdump())

    open_online(exam, minutes=1)
    before, reply = rows(), client.get(ONLINE)
    assert "Not started 2" in words_of(reply)
    assert "Invented &lt;b&gt;One" in reply.text
    for path in (*re.findall(r'href="([^"]*/student\?.*?)"', reply.text), f"{ONLINE}watch"):
        assert client.get(path).status_code == 200
    assert "One" not in client.get(f"{ONLINE}watch?find=two").text
    assert rows() == before


def test_an_extension_is_given_refused_and_taken_away(client, exam):
    open_online(exam, **WINDOW)
    page, action = f"{ONLINE}student?id=S2", "student/extend?id=S2"
    assert "ends 2077-07-01 12:30 Europe/Oslo" in _send(client, action, page, minutes="30").text
    reply = _send(client, action, page, minutes="soon")
    assert re.search('data-fault="minutes"[^>]*>[^<]*whole number', reply.text)
    assert [each.extension.minutes for each in online_status(exam).students] == [0, 30]
    assert "ends 2077-07-01 12:00" in _send(client, action, page, minutes="").text


def test_results_are_released_and_withdrawn(client, exam):
    open_online(exam)
    _send(client, "release", marks="on", solutions="on")
    assert online_status(exam).release.names == ["marks", "solutions"]
    client.send(f"{ONLINE}release")
    assert online_status(exam).release.names == []


def test_marks_from_outside_the_course_are_not_served(client, exam, tmp_path_factory):
    open_online(exam)
    grade(exam, {"S2": {"1a": "42"}}, outside := tmp_path_factory.mktemp("outside"))
    release(exam, marks=True, marks_from=outside)
    assert "leads outside the course folder" in _send(client, "start", port="0").text
    assert not client.application.extensions["course"].student_server.url
    _send(client, "release", marks="on")
    assert online_status(exam).release.marks_from == ""
