"""The course's own page: its exams, and starting another."""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path

from flask import Blueprint, abort, redirect, request, send_file, url_for
from werkzeug.wrappers import Response

from ...common.errors import InputError
from ...common.files.staging import write_file
from ...common.files.toml_files import read_toml
from ...generator.exam_file import MAX_TITLE
from ...templates import FOLDER
from .building.drafts import ExamText
from .building.toml_editing import with_data
from .course import CourseExam
from .pages import course, page
from .transfers import storable_name

home = Blueprint("home", __name__)

_ASSETS = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_OPENING = "# The seed decides every variant. Keep it, and so this file, from your students.\n"


@home.get("/", endpoint="page")
def course_page() -> str:
    return page("instructor/home.html", exams=[(each, _facts(each)) for each in course().exams()])


def _facts(exam: CourseExam) -> dict[str, int]:
    facts = {"questions": 0, "students": 0}
    with suppress(InputError):  # its own pages say what is wrong
        if exam.is_issued:
            facts["questions"] = len(exam.stored().questions)
            facts["students"] = sum(bool(sheet.student) for sheet in exam.stored().sheets)
        elif exam.file and isinstance(questions := read_toml(exam.file).get("questions"), list):
            facts["questions"] = len(questions)
    return facts


@home.post("/new")
def new() -> Response:
    """Start an exam, empty or with another's questions. Either way it has a seed of its own."""
    title = " ".join(request.form["title"].split())
    if not 0 < len(title) <= MAX_TITLE:
        raise InputError(f"Give the exam a title, of at most {MAX_TITLE} characters.")
    text, folder, data = _OPENING, course().folder, {}
    if name := request.form.get("like"):
        model = course().exam(name)
        if not (model and model.file):
            abort(404, "The exam to copy is no longer in the course folder.")
        # Beside its model, where its pictures and structure files are.
        copied, folder = ExamText.read(model.file), model.file.parent
        text, data = copied.text, copied.data
    file = _unused(folder, title)
    seed = secrets.token_hex(16)
    new = {"seed": seed} | data | {"seed": seed, "title": title}
    write_file(file, with_data(text, new).encode())
    made = next(each for each in course().exams() if each.file == file)
    return redirect(url_for("build.page" if data else "questions.gallery", exam=made.name), 303)


def _unused(folder: Path, title: str) -> Path:
    """Return a name for the exam file that is free for its folder too."""
    stem = storable_name(re.sub(r"[\W_]+", "-", title.lower())[:40].strip("-") or "exam")
    name, number = stem, 1
    while os.path.lexists(folder / name) or os.path.lexists(folder / f"{name}.toml"):
        name = f"{stem}-{(number := number + 1)}"
    return folder / f"{name}.toml"


@home.get("/assets/<folder>/<name>")
def asset(folder: str, name: str) -> Response:
    path = next((p for p in FOLDER.glob("*/*") if p.parts[-2:] == (folder, name)), None)
    if path is None or path.suffix not in _ASSETS:
        abort(404)
    return send_file(path, _ASSETS[path.suffix])
