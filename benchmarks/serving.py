"""A lab of students at once, on a server that this starts on loopback, kills and starts again.

With --quick the lab is a tenth the size.
"""

import re
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from statistics import quantiles
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from kingpost.generator.practice import TOPICS, PracticeSet, practice_problem

STUDENTS = 10 if "--quick" in sys.argv else 100
SETTLING = 20  # seconds from the server's start to the lab's, in which it draws ahead
PRINTING = STUDENTS // 10  # of them also download a set
PATIENCE = 120  # seconds, for any one request


@contextmanager
def server(data: str, *flags: str) -> Iterator[tuple[str, int]]:
    """Yield the site's address and process group. It ends by kill -9."""
    command = [sys.executable, "-m", "kingpost.app", "serve", "--port", "0", "--data", data]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        [*command, *flags], encoding="utf-8", process_group=0, **pipes
    ) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0], process.pid
        finally:
            process.kill()


class Student:
    """One browser, with problems of its own, so that the server's cache spares it nothing."""

    def __init__(self, number: int) -> None:
        self.number, self.topic = number, list(TOPICS)[number % len(TOPICS)]
        self.browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self.seconds: list[tuple[str, float]] = []
        self.attempts = 0
        wanted = PracticeSet(f"LAB{number}", topic=self.topic, level=2)
        self.path = f"/problems/{wanted.code}"
        parts = practice_problem(wanted).parts
        # It must be readable, or the progress page would not count the problem as tried.
        self.wrong = "987654"
        if hasattr(parts[0], "options"):
            others = [choice for choice in parts[0].options if choice != parts[0].exact]
            self.wrong = others[0] if parts[0].kind == "choice" else "none"
        self.keys = {
            f"answer-{index}": f"{float(Fraction(part.precise)):.7g}"
            if hasattr(part, "precise")
            else part.exact
            for index, part in enumerate(parts)
        }

    def fetch(self, what: str, url: str, form: dict[str, str] | None = None) -> str:
        """Any status of 400 or more raises."""
        started = time.perf_counter()
        with self.browser.open(url, form and urlencode(form).encode(), PATIENCE) as response:
            body = response.read()
        self.seconds.append((what, time.perf_counter() - started))
        self.attempts += what == "check"
        return body.decode(errors="replace")

    def ask(self, site: str, start: threading.Barrier, query: str) -> str:
        """Ask for a new problem at the same instant as the others, and return its address."""
        start.wait(PATIENCE)
        return re.search(r'action="(.*?)"', self.fetch("new problem", f"{site}/next?{query}"))[1]

    def practise(self, site: str, start: threading.Barrier) -> None:
        """Go through a session with no pause for thought."""
        start.wait(PATIENCE)
        self.fetch("other page", site)
        here = site + self.path
        token = {
            "token": re.search(r'"token" value="(\w+)"', self.fetch("problem by its code", here))[1]
        }
        wrong = token | {"answer-0": self.wrong}
        self.fetch("saving", f"{here}/1/save", wrong)
        assert "Problem solved" not in self.fetch("check", here, wrong)
        assert 'id="hint-1"' in self.fetch("first hint", here, token | {"hint": "0"})
        assert "Problem solved" in self.fetch("check", here, token | self.keys)
        self.fetch("other page", f"{site}/progress")
        page = self.fetch("next problem", f"{site}/next?topic={self.topic}")
        self.fetch("check", site + re.search(r'action="(.*?)"', page)[1], wrong)
        if self.number < PRINTING:
            self.download(f"{site}/sets/LAB{self.number}.n5.pdf")

    def download(self, url: str) -> None:
        for _ in range(PATIENCE // 5):
            if self.fetch("PDF", url).startswith("%PDF"):
                return
            time.sleep(5)  # as the page that says the set is being made does
        raise TimeoutError("no PDF came")

    def attempts_kept(self, site: str) -> int:
        page = self.browser.open(f"{site}/progress", timeout=PATIENCE).read().decode()
        return sum(map(int, re.findall(r"<td>\d+ of \d+</td>\s*<td>(\d+)</td>", page)))


def percentile(samples: list[tuple[str, float]], what: str, share: int) -> float:
    """Return it in ms."""
    seconds = [taken for kind, taken in samples if kind == what]
    return 1e3 * quantiles(seconds, n=100, method="inclusive")[share - 1]


def timings(students: list[Student]) -> Iterator[str]:
    samples = [sample for student in students for sample in student.seconds]
    for what, count in Counter(kind for kind, _ in samples).items():
        if count > 1:
            median, high = (percentile(samples, what, share) for share in (50, 95))
            yield f"  {what}: median {median:.0f} ms, 95% within {high:.0f} ms"


def rushes(lab: list[Student], site: str, pool: ThreadPoolExecutor) -> Iterator[str]:
    for title, query in (("all topics", "topic={}"), ("one topic", "topic=sections&level=2")):
        time.sleep(SETTLING)
        start = threading.Barrier(STUDENTS)
        asking = [pool.submit(each.ask, site, start, query.format(each.topic)) for each in lab]
        different = len({each.result() for each in asking})
        yield f"{STUDENTS} ask at once, on {title}, and get {different} different problems:"
        yield from timings(lab)
        for each in lab:
            each.seconds.clear()


def measure() -> Iterator[str]:
    everyone = [Student(number) for number in range(STUDENTS + len(TOPICS))]
    lab, alone = everyone[:STUDENTS], everyone[STUDENTS:]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as data:
        with server(data) as (site, _), ThreadPoolExecutor(STUDENTS) as pool:
            yield from rushes(lab, site, pool)
            start, started = threading.Barrier(STUDENTS), time.perf_counter()
            sessions = [pool.submit(student.practise, site, start) for student in lab]
            errors = [error for session in sessions if (error := session.exception())]
            elapsed = time.perf_counter() - started
            for student in alone:
                student.practise(site, threading.Barrier(1))
        with server(data) as (site, _):
            lost = sum(abs(student.attempts - student.attempts_kept(site)) for student in lab)
    yield (
        f"{STUDENTS} students at once, with no pauses: {sum(len(s.seconds) for s in lab)} actions "
        f"in {elapsed:.1f} s, {len(errors)} errors (aim: 0)"
    )
    yield from (f"  error: {error!r}" for error in errors[:3])
    attempts = sum(student.attempts for student in lab)
    yield f"  after a kill and a restart, {lost} of {attempts} attempts are lost (aim: 0)"
    yield from timings(lab)
    yield "One student at a time:"
    yield from timings(alone)


if __name__ == "__main__":
    print(*measure(), sep="\n")
