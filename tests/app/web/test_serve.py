import socket
from contextlib import ExitStack, closing
from functools import partial
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from practice_site import served

FORWARDED = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}


def get(site, path):
    connection = HTTPConnection(urlsplit(site.url).netloc, timeout=60)
    connection.request("GET", path, headers=FORWARDED)
    with connection.getresponse() as response:
        return response.status, response.headers, response.read().decode()


@pytest.mark.parametrize(("proxy", "trusted"), [("127.0.0.1", True), ("127.0.0.2", False)])
def test_the_site_runs_under_a_prefix_and_believes_only_its_proxy(tmp_path, proxy, trusted):
    with served(tmp_path / "new", "--url-prefix", "statics/", "--trusted-proxy", proxy) as site:
        assert site.url.startswith("http://127.0.0.1:")
        assert site.url.endswith("/statics/")
        status, headers, page = get(site, "/statics/")
        assert status == 200
        assert 'href="/statics/assets/site.css' in page
        assert "Path=/statics" in headers["Set-Cookie"]
        assert ("Secure" in headers["Set-Cookie"]) == trusted
        assert get(site, "/statics/next")[1]["Location"].startswith("/statics/problems/")
    assert (tmp_path / "new" / "practice.sqlite").is_file()


def test_a_busy_port_is_refused_with_the_fix(kingpost, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = kingpost("serve", "--port", port, "--data", tmp_path / "new")
    assert result.code == 2
    assert f"port {port} on 127.0.0.1 is in use" in result.err
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--data", "practice.sqlite"), "--data practice.sqlite: it is a file. Give a folder"),
        (("--data", "practice.sqlite/inside"), "Give a folder that you may write to"),
        (("--data", "."), "practice.sqlite is damaged"),
        (("--port", 70000), "give a number from 1 to 65535"),
        (("--url-prefix", "/a b"), "give a plain path"),
        (("--trusted-proxy", "*"), "give the IP address"),
    ],
)
def test_what_cannot_be_served_is_refused(kingpost, tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "practice.sqlite").write_text("notes " * 100, encoding="utf-8")
    result = kingpost("serve", "--port", 0, *flags)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize("hard", [None, 256], ids=["as on macOS", "cannot be raised"])
def test_300_connections_are_answered_with_256_open_files(tmp_path, hard):
    resource = pytest.importorskip("resource", reason="open files can be capped only on Unix")
    own, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    if own < 400:
        pytest.skip("the test itself needs 400 open files")
    cap = partial(resource.setrlimit, resource.RLIMIT_NOFILE, (256, hard or most))
    with served(tmp_path, preexec_fn=cap) as site, ExitStack() as stack:
        browsers = [HTTPConnection(urlsplit(site.url).netloc, timeout=60) for _ in range(300)]
        for browser in browsers:
            stack.enter_context(closing(browser)).connect()
        statuses = []
        for number, browser in enumerate(browsers):
            browser.request("GET", ("/", "/progress", "/next")[number % 3])
            with browser.getresponse() as response:
                statuses.append(response.status)
                response.read()
            if hard:  # those past the limit wait for a place
                browser.close()
        site.process.terminate()
        log = site.process.stderr.read()
    assert statuses == [200, 200, 303] * 100
    assert len(log.splitlines()) == (1 if hard else 0), log[:2000]
