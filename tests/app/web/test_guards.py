import os
import re
import sqlite3
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context
from threading import Event

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from practice_site import Student, keys, site_in, words
from werkzeug.exceptions import ServiceUnavailable, TooManyRequests

from kingpost.app.web.job_cache import JobCache
from kingpost.app.web.limits import PROBLEMS, REQUESTS, SETS, Rate, RateLimiter
from kingpost.problem_bank.catalogue import family_files

CODE = "SITE.pratt.sections"


@pytest.fixture
def app(tmp_path):
    return site_in(tmp_path, limiter=RateLimiter(lambda: 0))


@pytest.fixture
def student(app):
    return Student(app, CODE)


@pytest.mark.parametrize(
    ("token", "headers"),
    [
        ("", {}),
        ("é", {}),
        ("another's", {}),
        ("own", {"Sec-Fetch-Site": "cross-site"}),
        ("own", {"Sec-Fetch-Site": "same-site"}),
        ("own", {"Origin": "http://elsewhere.invalid"}),
        ("own", {"Origin": "null"}),
    ],
)
def test_a_form_from_elsewhere_changes_nothing(app, student, token, headers):
    student.send(["987654"])
    tokens = {"own": student.token, "another's": Student(app, CODE).token}
    form = student.form(keys(student.problem)) | {"token": tokens.get(token, token)}
    for address in (student.address, "/forget"):
        assert student.client.post(address, data=form, headers=headers).status_code == 403
    assert student.row("sections") == "0 of 1 1 0%"


def test_a_post_without_the_cookie_says_so_and_sets_none(app, student):
    response = app.test_client().post(student.address, data=student.form(["1"]))
    assert response.status_code == 403
    assert "needs its cookie" in response.text
    assert "Set-Cookie" not in response.headers


def test_pages_load_nothing_from_other_hosts(student):
    student.send(solution="show")
    for address in ("/", "/progress", student.address, "/nowhere"):
        response = student.client.get(address)
        assert "default-src 'none'" in response.headers["Content-Security-Policy"]
        assert "unsafe" not in response.headers["Content-Security-Policy"]
        for link in re.findall(r'(?:href|src|action)="(.*?)"', response.text):
            assert re.match("/(?!/)|[#?]", link)
            if link.startswith("/assets"):
                assert not re.search(r"url\(|@import|https:", student.client.get(link).text)
    assert re.search("HttpOnly.*SameSite=Lax", student.client.get("/").headers["Set-Cookie"])


@pytest.mark.parametrize(
    ("address", "status", "message"),
    [
        ("/sets?count=21", 400, "1 to 20 problems"),
        ("/sets/AB.n21.pdf", 400, "1 to 20 problems"),
        ("/sets?count=many", 400, "whole number"),
        ("/sets?paper=a0", 400, "a4 or letter"),
        ("/next?topic=joint", 400, "Did you mean 'joints'?"),
        ("/next?level=9", 400, "Use 1, 2 or 3"),
        ("/next?units=cubits", 400, "si or us"),
        ("/open?code=", 400, "is no seed"),
        ("/problems/AB.pratt.machines", 400, "no problems on the topic"),
        ("/problems/AB.n2/3", 404, "nothing at this address"),
        ("/assets/layout.html", 404, "nothing at this address"),
        ("/forget", 405, "nothing at this address"),
    ],
)
def test_a_bad_request_gets_a_clear_refusal(app, address, status, message):
    response = app.test_client().get(address)
    assert response.status_code == status
    assert message in words(response.text)


def test_no_address_reaches_a_file(app, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "exam.toml").write_bytes(family_files()["pratt"].read_bytes())
    for name in ("exam.toml", "AB.exam.toml", "practice.sqlite", "..%2Fexam.toml"):
        for start in ("/", "/assets/", "/static/", "/problems/", "/open?code=", "/next?topic="):
            assert app.test_client().get(start + name).status_code in (400, 404)


def test_a_large_request_is_refused_and_a_long_answer_is_not_marked(student):
    response = student.client.post(student.address, data=student.form(["1" * 70_000]))
    assert response.status_code == 413
    assert "at most 64 KB" in response.text
    assert "longer than 500" in student.send([keys(student.problem)[0] + "0" * 600])


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text(max_size=30))
def test_any_text_gets_a_page_or_a_refusal(student, text):
    student.send([text, text[::-1]])
    for route, name in (("/next", "level"), ("/next", "topic"), ("/open", "code")):
        assert student.client.get(route, query_string={name: text}).status_code in (303, 400)


def test_one_runaway_browser_is_refused_but_not_its_neighbour(app, student):
    statuses = [student.client.get("/next").status_code for _ in range(REQUESTS.browser - 1)]
    assert set(statuses) == {303}
    refused = student.client.get("/next")
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "60")
    assert "600 requests a minute" in refused.text
    assert app.test_client().get("/").status_code == 200


@pytest.mark.parametrize(("rate", "each"), [(REQUESTS, 120), (PROBLEMS, 10), (SETS, 2)])
def test_an_address_has_room_for_a_busy_lab_of_500_and_no_more(rate, each):
    limiter = RateLimiter(lambda: 0)
    for number in range(500 * each):
        limiter.count_request(rate, f"browser {number % 500}", "lab")
    with pytest.raises(TooManyRequests, match="One network address"):
        limiter.count_request(rate, "one more", "lab")


def test_a_limit_lifts_after_its_minute():
    limiter, rate = RateLimiter(iter([0, 45, 60]).__next__), Rate("things", 1, 1)
    limiter.count_request(rate, "a", "lab")
    with pytest.raises(TooManyRequests, match="Wait 15 s"):
        limiter.count_request(rate, "a", "lab")
    limiter.count_request(rate, "a", "lab")


def test_an_attempt_that_cannot_be_saved_says_so(app, student, monkeypatch):
    def full(*_):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(app.extensions["kingpost"].store, "record_attempt", full)
    response = student.client.post(student.address, data=student.form(["1"]))
    assert response.status_code == 503
    assert "was not recorded" in response.text


def test_a_job_is_done_once_and_the_queue_is_bounded():
    jobs, busy = JobCache(lambda: ThreadPoolExecutor(1), 2), Event()
    assert [jobs.make("a", lambda n=n: n) for n in (1, 2)] == [1, 1]
    for key in "bc":
        jobs.begin(key, lambda: busy.wait(30))
    assert not jobs.has("a")
    with pytest.raises(ServiceUnavailable):
        jobs.begin("d", int)
    busy.set()
    jobs.close()


def test_a_worker_that_dies_is_replaced():
    jobs = JobCache(partial(ProcessPoolExecutor, 1, get_context("spawn")), 5)
    with pytest.raises(BrokenExecutor):
        jobs.make("a", partial(os._exit, 1))
    assert jobs.make("a", partial(abs, -3)) == 3
    jobs.close()
