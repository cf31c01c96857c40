"""The server as a process of its own."""

import shutil
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException
from itertools import count
from urllib.request import ProxyHandler, build_opener

import ifaddr
import pytest
from online_exam import links_of
from practice_site import served

from kingpost.app.web.background import StudentServer, network_address
from kingpost.common.errors import InputError
from kingpost.jobs import grade, online

fetch = build_opener(ProxyHandler({})).open


@pytest.fixture
def folder(generated, tmp_path):
    online.open_online(folder := shutil.copytree(generated, tmp_path / "exam"))
    return folder


def first_answers(folder, answers):
    students = grade(folder, [answers], folder.parent / "marks").students
    return [int(each.result.marks[0][0].given) if each.result else 0 for each in students]


def test_grade_reads_a_running_server_and_a_kill_loses_no_acknowledged_save(folder, tmp_path):
    answers, acknowledged = folder / "instructor/answers.sqlite", dict.fromkeys(links_of(folder), 0)

    def type_on(student, link):
        with suppress(OSError, HTTPException):
            for number in count(1):
                fetch(f"{link}/save", b"1a=%d" % number, 60).read()
                acknowledged[student] = number
                time.sleep(0.06)

    with ThreadPoolExecutor(3) as pool, served(tmp_path / "data", "--exam", folder) as site:
        for student, link in links_of(folder).items():
            pool.submit(type_on, student, site.url + link[1:])
        limit = time.monotonic() + 60
        while min(acknowledged.values()) < 5 and time.monotonic() < limit:
            time.sleep(0.05)
        assert min(first_answers(folder, answers)) >= 5
        # The one file, copied without SQLite's side files, soon has them too.
        copy = tmp_path / "copy.sqlite"
        while time.monotonic() < limit:
            with suppress(InputError):
                if min(first_answers(folder, shutil.copy(answers, copy))) >= 5:
                    break
        assert time.monotonic() < limit
        site.process.kill()
    kept = first_answers(folder, answers)
    assert all(0 <= a - b <= 1 for a, b in zip(kept, acknowledged.values(), strict=True))


def test_the_site_takes_its_path_from_the_links(folder, tmp_path):
    online.open_online(folder, address="https://example.edu/statics")
    path = links_of(folder)["s1"].removeprefix("https://example.edu")
    with served(tmp_path / "data", "--exam", folder) as site:
        root = site.url.removesuffix("/statics/")
        for passed_on in (path, path.removeprefix("/statics")):  # a proxy may do either
            assert f'action="{path}"'.encode() in fetch(root + passed_on, timeout=60).read()


def test_another_program_can_start_and_stop_it(folder, tmp_path):
    server = StudentServer(tmp_path / "data")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"port {port} on 127.0.0.1 is in use"):
            server.start([folder], port=port)
    try:
        assert server.start([folder], port=port) == f"http://127.0.0.1:{port}" == server.url
        assert b"Ann Doe" in fetch(server.url + links_of(folder)["s1"], timeout=60).read()
    finally:
        server.stop()
    assert (server.url, server.exams) == ("", ())
    socket.create_server(("127.0.0.1", port)).close()
    assert not (folder / "instructor/answers.sqlite-wal").exists()


def test_the_address_to_hand_out_is_that_of_a_real_network(monkeypatch):
    adapters = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "en1": "169.254.3.4",
        "wlan0": "10.1.2.3",
    }
    listed = [
        ifaddr.Adapter(
            name, name, [ifaddr.IP(("fe80::1", 0, 0), 64, name), ifaddr.IP(ip, 24, name)]
        )
        for name, ip in adapters.items()
    ]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: listed)
    assert network_address() == "10.1.2.3"
