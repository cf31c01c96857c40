"""A simulated class opens an exam within one minute and saves steadily, until the server is killed.

The students come in any order, on loopback, once the server has had time to draw ahead; with
--cold, as soon as it starts. Each also fetches the site's style sheet now and then, on the same
connection, for comparison. With --quick the class is a tenth the size.
"""

import csv
import json
import random
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from threading import Event
from urllib.parse import urlencode, urlsplit

from generating import megabytes_held
from serving import PATIENCE, SETTLING, percentile, server

from kingpost.jobs import generate, online

EXAM = """
seed = "bench"
[online]
[[questions]]
family = "cantilever"
method = "joints"
[[questions]]
family = "pratt"
method = "sections"
[[questions]]
family = "a-frame"
"""
ARRIVALS = 5  # students a second
PAUSE = 2, 4  # seconds between one student's saves
STATIC = "/assets/site.css"


class Student:
    def __init__(self, row: dict[str, str]) -> None:
        self.id, self.link = row["student_id"], row["link"]
        self.seconds: list[tuple[str, float]] = []
        self.acknowledged: list[tuple[str, str]] = []

    def fetch(self, what: str, path: str, form: dict[str, object] | None = None) -> str:
        started = time.perf_counter()
        headers = {"Content-Type": "application/x-www-form-urlencoded"} if form else {}
        body = form and urlencode(form).encode()
        self.connection.request("POST" if form else "GET", path, body, headers)
        with self.connection.getresponse() as response:
            text = response.read().decode()
        assert response.status == 200, (what, response.status)
        self.seconds.append((what, time.perf_counter() - started))
        return text

    def sit(self, site: str, arrives: float, killed: Event) -> None:
        chance, self.connection = random.Random(self.id), HTTPConnection(site, timeout=PATIENCE)
        time.sleep(max(arrives - time.perf_counter(), 0))
        try:
            with closing(self.connection):
                page = self.fetch("opening", self.link)
                self.fetch("static file", STATIC)
                [name] = re.findall(r'"page" value="(\w+)', page)
                parts = re.findall(r'"seen-(\w+)', page)
                while not killed.wait(chance.uniform(*PAUSE)):
                    if chance.random() < 0.2:
                        self.fetch("static file", STATIC)
                    part, text = chance.choice(parts), f"{len(self.acknowledged)}.5"
                    form = {part: text, f"seen-{part}": 0, "page": name}
                    form["sequence"] = len(self.acknowledged) + 1
                    reply = json.loads(self.fetch("saving", f"{self.link}/save", form))
                    assert (reply["counted"], reply["boxes"][part]["text"]) == (True, text)
                    self.acknowledged.append((part, text))
        except (OSError, HTTPException):
            if not killed.is_set():
                raise


def measure(size: int, settling: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        exam = Path(name, "exam")
        exam.with_suffix(".toml").write_text(EXAM, encoding="utf-8")
        generate(exam.with_suffix(".toml"), exam, count=size, format="none")
        with (exam / "instructor" / "links.csv").open(encoding="utf-8", newline="") as file:
            students = list(map(Student, csv.DictReader(file)))
        random.Random(0).shuffle(students)
        killed, memory, span = Event(), 0.0, size / ARRIVALS
        with ThreadPoolExecutor(size) as pool, server(name, "--exam", str(exam)) as (site, group):
            start = time.perf_counter() + settling
            sittings = [
                pool.submit(each.sit, urlsplit(site).netloc, start + number / ARRIVALS, killed)
                for number, each in enumerate(students)
            ]
            while time.perf_counter() < start + 1.5 * span:
                memory = max(memory, megabytes_held(group))
                time.sleep(1)
            killed.set()
        errors = [error for sitting in sittings if (error := sitting.exception())]
        lost = 0
        for each in students:
            log = {(entry.part, entry.text) for entry in online.answer_log(exam, each.id)}
            lost += sum(save not in log for save in each.acknowledged)
    saves = sum(len(each.acknowledged) for each in students)
    yield f"The first student comes {settling} s after the server has started."
    yield (
        f"{size} students open in {span:.0f} s and save every {PAUSE[0]} to {PAUSE[1]} s until "
        f"{1.5 * span:.0f} s: {len(errors)} errors (aim: 0)"
    )
    yield from (f"  error: {error!r}" for error in errors[:3])
    yield f"  after kill -9, {lost} of {saves} acknowledged saves are lost (aim: 0)"
    samples = [sample for each in students for sample in each.seconds]
    static = percentile(samples, "static file", 95)
    for what in ("static file", "opening", "saving"):
        median, high = (percentile(samples, what, share) for share in (50, 95))
        ratio = f", {high / static:.1f} times the static file's (aim: 10)" * (what != "static file")
        yield f"  {what}: median {median:.1f} ms, 95% within {high:.1f} ms{ratio}"
    yield f"  most memory, with its workers: {memory:.0f} MB (aim: 1,000)"


if __name__ == "__main__":
    size = 30 if "--quick" in sys.argv else 300
    print(*measure(size, 0 if "--cold" in sys.argv else SETTLING), sep="\n")
