"""The practice site for tests: in this process, or as `kingpost serve` on a free loopback port."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from html import unescape
from types import SimpleNamespace

from kingpost.app.web.application import create_app
from kingpost.app.web.job_cache import JobCache
from kingpost.app.web.services import Services
from kingpost.generator.practice import from_code, practice_problem
from kingpost.generator.questions.solved import to_problem
from kingpost.grader.progress.store import Store

# One thread for all tests, and one store of results, so that each problem is drawn only once.
JOBS = JobCache(lambda: ThreadPoolExecutor(1), 1000)


def site_in(folder, **changes):
    parts = {"problems": JOBS, "printer": JOBS} | changes
    return create_app(Services(Store(folder / "practice.sqlite"), **parts))


@contextmanager
def served(data, *flags, **options):
    command = [sys.executable, "-m", "kingpost.app", "serve", "--port", "0", "--data", data, *flags]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env=os.environ | {"KINGPOST_JOBS": "1"},
        **options,
    ) as process:
        try:
            address = re.search(r"http://\S+", process.stdout.readline())
            assert address, process.stderr.read()
            yield SimpleNamespace(url=address[0], process=process)
        finally:
            process.terminate()


def problem_at(address):
    code, _, number = address.partition("/problems/")[2].partition("#")[0].partition("/")
    return to_problem(practice_problem(from_code(code), int(number or 1) - 1))


def keys(problem, factor=1):
    """Return what to type for each part: its key, or `factor` times it."""
    return [
        f"{float(Fraction(part.precise)) * factor:.7g}" if hasattr(part, "precise") else part.exact
        for part in problem.parts
    ]


def words(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


class Student:
    """One browser with no JavaScript, at one problem."""

    def __init__(self, app, code):
        self.client = app.test_client()
        self.open(code)

    def open(self, code):
        self.address = f"/problems/{code}"
        self.problem = problem_at(self.address)
        self.html = self.client.get(self.address).text
        self.token = re.search(r'name="token" value="(\w+)"', self.html)[1]

    def form(self, answers=(), **button):
        typed = {f"answer-{index}": text for index, text in enumerate(answers)}
        return {"token": self.token, **typed, **button}

    def send(self, answers=(), **button):
        form = self.form(answers, **button)
        response = self.client.post(self.address, data=form, follow_redirects=True)
        assert response.status_code == 200
        self.html = response.text
        return words(self.html)

    def hint(self, answers=()):
        return self.send(answers, hint=re.search(r'name="hint" value="(\d+)"', self.html)[1])

    def row(self, topic):
        page = self.client.get("/progress").text
        return words(re.search(rf'<tr id="{topic}">.*?</th>(.*?)</tr>', page, re.S)[1])
