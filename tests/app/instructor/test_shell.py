"""The guards of `kingpost teach`, its course folder, jobs, uploads and downloads."""

import io
import shutil
import threading
import zipfile

import pytest
from flask import g, url_for
from teaching import SITE, TOKEN, instructor

from kingpost.app.instructor.course import Course
from kingpost.app.instructor.pages import start_job
from kingpost.app.instructor.transfers import Limit, uploads
from kingpost.common.errors import InputError
from kingpost.generator.exam_file import read_plan
from kingpost.jobs import generate

EXAM = 'title = "Quiz <b>1</b>"\nseed = 1\n[[questions]]\nfamily = "king-post"\n'


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    (folder / "quiz.toml").write_text(EXAM, encoding="utf-8")
    generate(folder / "quiz.toml", folder / "quiz", count=2, format="none")
    return folder


@pytest.fixture
def folder(made, tmp_path):
    (tmp_path / "private.toml").write_text("private = 'not for the pages'", encoding="utf-8")
    return shutil.copytree(made, tmp_path / "course")


@pytest.fixture
def client(folder):
    with instructor(folder) as client:
        yield client


def test_every_route_needs_the_token_our_host_and_our_origin(client):
    stranger, app = client.application.test_client(), client.application
    for rule in app.url_map.iter_rules():
        path = rule.build(dict.fromkeys(rule.arguments, "1") | {"exam": "quiz"}, False)[1]
        method = "GET" if "GET" in rule.methods else "POST"
        refused = [
            stranger.open(path, method=method),
            stranger.open(f"{path}?token=wrong", method=method),
            client.open(path, method=method, base_url="http://example.org:8123"),
        ]
        for origin in ("http://example.org", "http://127.0.0.1:8000", "null"):
            methods = rule.methods & {"GET", "POST"}
            refused += [client.open(path, method=m, headers={"Origin": origin}) for m in methods]
        assert {reply.status_code for reply in refused} == {403}, path
        assert not any("Quiz" in reply.text or "course" in reply.text for reply in refused)


def test_the_token_leaves_a_browsers_address_and_admits_a_script_with_no_cookies(client):
    script, address = client.application.test_client(use_cookies=False), f"/?token={TOKEN}"
    assert "Quiz" in script.get(address).text
    assert script.get(address, headers={"Accept": "text/html,*/*"}).location == f"{SITE}/"


def test_exams_from_the_command_line_are_found_whatever_their_folders_are_called(folder):
    (folder / "term").mkdir()
    (folder / "term" / "final.toml").write_text(EXAM.replace("= 1", "= 2"), encoding="utf-8")
    generate(folder / "term" / "final.toml", folder / "term" / "out", count=1, format="none")
    generate(folder / "quiz.toml", folder / "resit", count=1, format="none")
    (folder / "draft.toml").write_text(EXAM.replace("= 1", "= 3"), encoding="utf-8")
    (folder / "slip.toml").write_text("[[questions]]\nfamily = pratt", encoding="utf-8")
    (folder / "truss.toml").write_text("[joints]\nA = [0, 0]", encoding="utf-8")
    found = {
        e.name: (e.file and e.file.name, e.folder.name, e.is_issued) for e in Course(folder).exams()
    }
    assert found == {
        "draft": ("draft.toml", "draft", False),
        "quiz": ("quiz.toml", "quiz", True),
        "slip": ("slip.toml", "slip", False),
        "resit": (None, "resit", True),
        "term:final": ("final.toml", "out", True),
    }


def test_a_title_stays_text(client):
    assert "Quiz &lt;b&gt;1&lt;/b&gt;" in client.get("/").text


@pytest.mark.parametrize(
    "path",
    [
        "/exams/quiz/files/../../private.toml",
        "/exams/quiz/files/%2e%2e/%2e%2e/private.toml",
        "/exams/quiz/files/../quiz.toml",
        "/exams/quiz/files/a%00b",
        "/exams/quiz/files/" + "a" * 400,
        "/exams/../files/private.toml",
        "/exams/..:/files/private.toml",
        "/assets/../pyproject.toml",
        "/assets/instructor/layout.html",
    ],
)
def test_no_address_reaches_outside(client, path):
    reply = client.get(path)
    assert reply.status_code in (400, 404)
    assert "not for the pages" not in reply.text


@pytest.mark.parametrize(
    "link", ["quiz/students", "quiz/instructor/a", ".quiz.kingpost-unfinished"]
)
def test_an_exam_with_a_link_to_the_outside_is_refused(client, folder, link):
    (folder / link).symlink_to(folder.parent)
    reply = client.get("/exams/quiz/files/answers.csv")
    assert reply.status_code == 400
    assert "leads outside the course folder" in reply.text


def test_linked_files_and_folders_from_outside_are_not_listed(folder):
    inner = folder / "inner"
    inner.mkdir()
    for name in ("quiz.toml", "quiz"):
        (inner / name).symlink_to(folder / name)
    (inner / "above").symlink_to(folder)
    (inner / "circle").symlink_to(inner / "circle")
    assert Course(inner).exams() == []


@pytest.mark.parametrize("key", ["structure", "family"])
@pytest.mark.parametrize("path", ["../private.toml", "{outside}/private.toml", "link.toml"])
def test_no_path_in_an_exam_file_reaches_outside(folder, key, path):
    (folder / "link.toml").symlink_to(folder.parent / "private.toml")
    text = f"seed = 1\n[[questions]]\n{key} = '{path.format(outside=folder.parent)}'"
    (folder / "other.toml").write_text(text, encoding="utf-8")
    with Course(folder).confined(), pytest.raises(InputError, match="leads outside the course"):
        read_plan(folder / "other.toml")


def test_a_file_and_a_folder_are_downloaded(client, folder):
    reply = client.get("/exams/quiz/files/answers.csv", buffered=True)
    assert reply.data == (folder / "quiz" / "answers.csv").read_bytes()
    assert reply.headers["Content-Disposition"] == "attachment; filename=quiz-answers.csv"
    archive = zipfile.ZipFile(io.BytesIO(client.get("/exams/quiz/files/instructor").data))
    assert "instructor/key.csv" in archive.namelist()


def test_no_database_is_opened_for_a_download(client, folder):
    (folder / "quiz" / "instructor" / "answers.sqlite").touch()
    assert client.get("/exams/quiz/files/instructor/answers.sqlite").status_code == 404
    assert b"answers.sqlite" not in client.get("/exams/quiz/files/instructor").data


def _in_request(client, **options):
    return client.application.test_request_context("/exams/quiz/job", base_url=SITE, **options)


def test_uploads_keep_to_their_limits_and_lose_their_folders(client):
    def sent(*files):
        data = {"file": [(io.BytesIO(content), name) for name, content in files]}
        with _in_request(client, method="POST", data=data):
            return uploads("file", Limit("any", megabytes=1, files=2))

    assert sent(("../../a.csv", b"1"), ("con.csv", b"2")) == [("a.csv", b"1"), ("_con.csv", b"2")]
    with pytest.raises(InputError, match="limit of 1 MB"):
        sent(("a", b"x" * 600_000), ("b", b"x" * 600_000))
    with pytest.raises(InputError, match="at most 2"):
        sent(*[("a", b"x")] * 3)
    with pytest.raises(InputError, match="No file came"):
        sent()


def _start(client, work):
    with _in_request(client):
        g.exam = client.application.extensions["course"].exam("quiz")
        start_job("Counting", work, url_for("job.progress"), "/exams/quiz/files/missing")
    return client.application.extensions["course"].jobs.of("quiz")


def test_one_job_runs_at_a_time_and_a_stopped_or_failed_one_can_be_run_again(client, folder):
    onward = threading.Event()

    def slow(progress, notify):
        progress("Sheets", 1, 4)
        onward.wait(30)
        progress("Sheets", 2, 4)

    job = _start(client, slow)
    state = {"running": True, "stage": "Sheets", "done": 1, "total": 4}
    assert client.get("/exams/quiz/job/progress").json == state
    with pytest.raises(InputError, match="“Counting” is still running"):
        _start(client, slow)
    client.post("/exams/quiz/job/stop")
    onward.set()
    assert job.ended.wait(30)
    assert "You stopped it" in client.get("/exams/quiz/job", follow_redirects=True).text

    _start(client, lambda *_: read_plan(folder.parent / "private.toml")).ended.wait(30)
    assert "leads outside" in client.get("/exams/quiz/job", follow_redirects=True).text
    _start(client, lambda *_: 1 / 0).ended.wait(30)
    assert "The fault is Kingpost" in client.get("/exams/quiz/job", follow_redirects=True).text
    _start(client, slow).ended.wait(30)
    assert client.get("/exams/quiz/job").location == "/exams/quiz/job/progress"
