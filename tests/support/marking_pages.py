"""The marking pages as a marker uses them: by their links and forms, beside `grade`."""

import html
import re
from html.parser import HTMLParser

from small_exam import read_rows

from kingpost.jobs import grade


class _Forms(HTMLParser):
    """Each form's action, what it would send as it stands, and its buttons by their words."""

    def __init__(self, text):
        super().__init__()
        self.forms, self._select, self._button = [], None, None
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append(given | {"fields": {}, "buttons": []})
        elif tag == "input" and given.get("type") != "file":
            if given.get("type") not in ("checkbox", "radio") or "checked" in given:
                usual = "on" if given.get("type") == "checkbox" else ""
                fields = self.forms[-1]["fields"]
                fields.setdefault(given["name"], []).append(given.get("value", usual))
        elif tag == "select":
            self._select = given["name"]
        elif tag == "option" and self._select:
            if "selected" in given or self._select not in self.forms[-1]["fields"]:
                self.forms[-1]["fields"][self._select] = [given["value"]]
        elif tag == "button":
            self._button = given | {"words": ""}
            self.forms[-1]["buttons"].append(self._button)

    def handle_endtag(self, tag):
        self._select = None if tag == "select" else self._select
        self._button = None if tag == "button" else self._button

    def handle_data(self, data):
        if self._button:
            self._button["words"] += data


class MarkingPages:
    def __init__(self, client, folder):
        self.client, self.folder, self.root = client, folder, f"/exams/{folder.name}"

    def _show(self, reply):
        self.reply, self.path = reply, reply.request.full_path.rstrip("?")
        self.html = reply.text if reply.mimetype == "text/html" else ""
        main = self.html.partition("<main")[2].partition(">")[2]
        self.text = " ".join(html.unescape(re.sub(r"<.*?>", "", main, flags=re.S)).split())
        return self

    def go(self, path):
        return self._show(self.client.get(self.root + path, follow_redirects=True))

    def follow(self, words):
        main = self.html.partition("<main")[2]
        for address, inside in re.findall(r'<a [^>]*?href="(.*?)".*?>(.*?)</a>', main, re.S):
            if words in html.unescape(re.sub(r"<.*?>", "", inside)):
                return self.go(html.unescape(address).removeprefix(self.root))
        raise AssertionError(f"no link has {words!r}: {self.text}")

    def form(self, words):
        """Return the form that has this button, and all that pressing it sends."""
        for form in _Forms(self.html).forms:
            for button in (each for each in form["buttons"] if words in each["words"]):
                own = {button["name"]: [button.get("value", "")]} if "name" in button else {}
                return form, form["fields"] | own
        raise AssertionError(f"no button has {words!r}: {self.text}")

    def press(self, words, typed=None, **more):
        form, fields = self.form(words)
        action, fields = form.get("action", self.path), fields | (typed or {}) | more
        if form.get("method") != "post":
            return self._show(self.client.get(action, query_string=fields))
        return self._show(self.client.send(action, fields, source=self.path))

    def drop(self, content, name="answers.csv", field="answers"):
        content = content.encode() if isinstance(content, str) else content
        source = self.root + ("/results" if field == "gradebook" else "/answers")
        action = source + ("" if field == "answers" else f"/{field}")
        return self._show(self.client.send(action, source=source, **{field: (name, content)}))

    def case(self, words):
        return self.go("/review").follow(words)

    def undo(self):
        return self.go("/answers").press("Undo")

    def scores(self):
        """Return each student's score and status, having checked that `grade` agrees in all."""
        out = self.folder.parent / ".marks"
        self.graded = grade(self.folder, [], out)
        for name in ("marks.csv", "items.csv", "review.csv"):
            sent = self.client.get(f"{self.root}/results/files/{name}")
            assert sent.data == (out / name).read_bytes(), name
        self.items = {(r["student_id"], r["part"]): r for r in read_rows(out / "items.csv")}
        return {each.student.id: (each.score, each.status) for each in self.graded.students}


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}
