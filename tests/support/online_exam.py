"""An exam online for tests: its folder, its site in this process, and a browser with no script."""

import csv
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from html.parser import HTMLParser
from types import SimpleNamespace
from urllib.parse import urlsplit

from practice_site import keys, site_in, words

from kingpost.app.web.exams.served import ServedExams
from kingpost.app.web.job_cache import JobCache
from kingpost.generator.exam import part_label
from kingpost.generator.stored import read_exam
from kingpost.jobs import generate

# Invented people.
ROSTER = """id,name,email
s1,Ann Doe,ann@example.edu
s2,José Núñez,jose@example.edu
s3,Bo Li,bo@example.edu
"""
QUESTIONS = """
[[questions]]
family = "pratt"
method = "sections"
points = 6

[[questions]]
kind = "written"
text = "Why is a truss built from triangles?"
points = 4
"""
EVERY_KIND = """
[[questions]]
family = "pratt"
method = "sections"

[[questions]]
kind = "written"
text = "Why is a truss built from triangles?"

[[questions]]
family = "cantilever"
choices = 4

[[questions]]
text = "A plate is {b} mm by {h} mm. Find its area."
picture = "plate.png"
picture_text = "A rectangle"
parameters = { b = { from = 20, to = 90 }, h = { from = 100, to = 200 } }
answers = [{ name = "A", formula = "b*h", unit = "mm^2", label = "the area of the plate" }]

[[questions]]
family = "pratt"
kind = "zero_force"

[[questions]]
family = "pratt"
kind = "classify"
"""
DRAWINGS = JobCache(lambda: ThreadPoolExecutor(1), 1000)


def make_exam(folder, online="", questions=QUESTIONS, top="", roster=ROSTER, **options):
    """`online` is the content of the [online] table, or None for no table."""
    from PIL import Image

    Image.new("L", (300, 160), 200).save(folder / "plate.png")
    table = "" if online is None else f"[online]\n{online}\n"
    seed = "" if "seed" in top else 'seed = "online"\n'
    text = f'title = "Midterm"\n{seed}{top}\n{table}{questions}'
    (folder / "exam.toml").write_text(text, encoding="utf-8")
    (folder / "roster.csv").write_text(roster, encoding="utf-8")
    options = {"format": "none", "roster": folder / "roster.csv"} | options
    generate(folder / "exam.toml", folder / "exam", **options)
    return folder / "exam"


def links_of(exam):
    with (exam / "instructor" / "links.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["student_id"]: row["link"] for row in csv.DictReader(file)}


def right_answers(exam, student, factor=1):
    """Return the key, or `factor` times it, for each part that has one."""
    [variant] = [each for each in read_exam(exam).variants if each.student.id == student]
    return {
        part_label(question, index): getattr(part, "right_letter", "") or key
        for question, problem in enumerate(variant.problems)
        for index, (part, key) in enumerate(zip(problem.parts, keys(problem, factor), strict=True))
        if key
    }


def site_of(*exams, **changes):
    return site_in(exams[0].parent, exams=ServedExams(exams, DRAWINGS), **changes)


def set_clock(monkeypatch, start):
    """Return the clock that the server and the jobs now read. Its `now` can be moved."""
    clock = SimpleNamespace(now=datetime.fromisoformat(start).astimezone(UTC))
    clock.wait = lambda **span: setattr(clock, "now", clock.now + timedelta(**span))
    monkeypatch.setattr("kingpost.grader.online.store.datetime", _frozen(clock))
    return clock


def _frozen(clock):
    class Frozen(datetime):
        @classmethod
        def now(cls, zone):
            return clock.now

        fromisoformat = datetime.fromisoformat

    return Frozen


class _Form(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.fields, self._area = {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        is_sent = given.get("type") != "radio" or "checked" in given
        if tag == "textarea":
            self._area = given["name"]
        elif tag == "input" and "name" in given and is_sent:
            self.fields[given["name"]] = given["value"]

    def handle_data(self, data):
        if self._area:
            self.fields[self._area], self._area = data.removeprefix("\n"), None


class Tab:
    """One page in a browser with no script. It posts its whole form, as it was loaded."""

    def __init__(self, client, address):
        self.client, self.address = client, urlsplit(address).path
        self.reload()

    def _show(self, response):
        self.status, self.html, self.headers = response.status_code, response.text, response.headers
        self.text = words(re.sub(r"<svg.*?</svg>", "", self.html, flags=re.S))
        self.fields = _Form(self.html).fields
        return self

    def reload(self):
        return self._show(self.client.get(self.address))

    def post(self, typed=(), **button):
        form = self.fields | dict(typed) | button
        return self._show(self.client.post(self.address, data=form, follow_redirects=True))

    def hand_in(self, typed=()):
        self.post(typed, review="all")
        return self.post(hand_in=re.search(r'name="hand_in" value="(\d+)"', self.html)[1])
