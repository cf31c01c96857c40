"""The instructor's pages on a course folder: through a test client, or as the real command."""

import html
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from html.parser import HTMLParser
from io import BytesIO

from flask.testing import FlaskClient

from kingpost.app.instructor.application import teaching_app
from kingpost.app.instructor.course import Course

PORT, TOKEN = 8123, "secret"
SITE = f"http://127.0.0.1:{PORT}"


class Instructor(FlaskClient):
    """A browser that has been let in."""

    def open(self, *arguments, **options):
        if arguments and isinstance(arguments[0], str):
            options = {"base_url": SITE} | options
            options["headers"] = {"Origin": SITE} | options.get("headers", {})
        return super().open(*arguments, **options)

    def send(self, path, form=None, *, source=None, **files):
        """Post a form from the page `source`, wait for any job, and return the page that follows.

        A file is a pair of its name and its bytes, or a list of those.
        """
        for field, given in files.items():
            given = given if isinstance(given, list) else [given]
            form = (form or {}) | {field: [(BytesIO(content), name) for name, content in given]}
        headers = {"Referer": SITE + source} if source else {}
        reply = self.post(path, data=form, headers=headers)
        while reply.status_code in (302, 303):
            if reply.location.endswith("/job"):
                job = self.application.extensions["course"].jobs.of(reply.location.split("/")[2])
                assert job.ended.wait(300)
            reply = self.get(reply.location.removeprefix(SITE))
        return reply


def contents(folder):
    """Return all that a folder holds, to show that something left it as it was."""
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms, self._name = [], None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append((given.get("action"), {}))
        elif tag in ("select", "textarea"):
            self._name = given.get("name")
        elif tag == "option" and self._name:
            if "selected" in given or self._name not in self.forms[-1][1]:
                self.forms[-1][1][self._name] = given["value"]
        elif tag == "input" and given.get("type") != "file" and "name" in given:
            is_tick = given.get("type") in ("checkbox", "radio")
            if "checked" in given or not is_tick:
                self.forms[-1][1][given["name"]] = given.get("value", "on" if is_tick else "")

    def handle_data(self, text):
        if self._name and self.lasttag == "textarea":
            self.forms[-1][1][self._name] = text.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.forms[-1][1].setdefault(self._name, "")
            self._name = None


def form_in(reply, action):
    """Return what a browser would send from the page's first form whose action ends so."""
    (parser := _Forms()).feed(reply.text)
    return next(values for to, values in parser.forms if to and to.endswith(action))


def words_of(reply):
    return html.unescape(" ".join(re.sub(r"<[^>]*>", " ", reply.text).split()))


@contextmanager
def instructor(folder):
    with closing(Course(folder)) as course:
        app = teaching_app(course, PORT, TOKEN)
        app.test_client_class, app.testing = Instructor, True
        client = app.test_client()
        client.get(f"/?token={TOKEN}")
        yield client


@contextmanager
def teach_command(folder, killed=False):
    """Run `kingpost teach`, and yield the address that it prints, with its token."""
    words = [sys.executable, "-m", "kingpost.app", "teach", str(folder), "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[-1]
        finally:
            process.kill() if killed else process.terminate()
