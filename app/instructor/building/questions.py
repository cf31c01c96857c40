"""The list of questions: adding one from the gallery, changing its family, moving and removing."""

from contextlib import ExitStack

from flask import Blueprint, abort, flash, redirect, request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.files.toml_files import read_toml
from ....generator.rules import MAX_QUESTIONS
from ....problem_bank.catalogue import family_files
from ..transfers import uploads
from . import previews
from .drafts import stored_beside
from .forms import STRUCTURE, pool_of
from .gallery import families_by_group
from .routes import build_page, exam_text, save_section, section_named, set_pool, write_text
from .sections import FormSection, RefusedError
from .toml_editing import TomlTable, with_questions

questions = Blueprint("questions", __name__, url_prefix="/build")

# A new question of one's own starts as an example, which shows how one is written.
_EXAMPLES: dict[str, TomlTable] = {
    "own": {
        "text": "A plate is {b} mm wide and {h} mm high. Find its area.",
        "parameters": {"b": {"from": 20, "to": 90}, "h": {"from": 100, "to": 200}},
        "answers": [{"name": "A", "formula": "b*h", "unit": "mm^2"}],
    },
    "written": {"kind": "written", "text": "Why is a truss built from triangles?"},
}


@questions.get("/gallery")
def gallery() -> str:
    """Choose a new question, or with `question` another family for that one."""
    name = request.args.get("question", "")
    section = section_named(name) if name.isdecimal() else None
    return build_page(
        "gallery",
        exam_text(),
        name or "gallery",
        groups=families_by_group(),
        number=section and section.name,
        pool=pool_of(section.table) if section else [],
        pooling="pool" in request.args,
        limit=STRUCTURE,
    )


@questions.post("/add")
def add() -> Response:
    file = exam_text()
    if len(file.questions) >= MAX_QUESTIONS:
        raise InputError(f"An exam holds at most {MAX_QUESTIONS} questions.")
    with ExitStack() as stored:
        if "family" in request.form:
            question: TomlTable = {"family": _chosen_family()}
        elif "example" in request.form:
            question = _EXAMPLES.get(request.form["example"]) or abort(404)
        else:
            [(name, content)] = uploads("file", STRUCTURE)
            name = stored.enter_context(
                stored_beside(file.path, f"{name.removesuffix('.toml')}.toml", content)
            )
            data = read_toml(file.path.with_name(name))
            question = {"family" if data.keys() & {"parameters", "grow"} else "structure": name}
        text = with_questions(file.text, [*range(len(file.questions)), question])
        added = FormSection(file.with_text(text), str(len(file.questions) + 1))
        if "family" not in request.form:  # a built-in one is sound, or its own form says why not
            previews.check(added.plan(added.file.data, whole=False), added.index)
        write_text(file, text)
    return redirect(url_for("build.section", name=added.name), 303)


def _chosen_family() -> str:
    return request.form["family"] if request.form["family"] in family_files() else abort(404)


@questions.post("/<int:number>/family")
def change_family(number: int) -> Response:
    section = section_named(str(number))
    section.file.check_unchanged(request.form["digest"])
    table = dict(section.table)
    if "pool" not in request.form:
        table.pop("parameters", None)  # the same letter means something else in another family
    set_pool(
        table, [*(pool_of(table) if "pool" in request.form else ()), _chosen_family()], section
    )
    try:
        save_section(section, table, {})
    except RefusedError as refusal:
        faults = " ".join(refusal.faults.values())
        raise InputError(f"That family does not fit question {number}. {faults}") from None
    if table.get("parameters") != section.table.get("parameters"):
        flash("The sizes and loads that were set for the other family were left out.", "note")
    return redirect(url_for("build.section", name=section.name), 303)


@questions.post("/<int:number>/arrange")
def arrange(number: int) -> Response:
    file, action = section_named(str(number)).file, request.form["action"]
    file.check_unchanged(request.form["digest"])
    order = list(range(len(file.questions)))
    if action == "copy":
        if len(order) >= MAX_QUESTIONS:
            raise InputError(f"An exam holds at most {MAX_QUESTIONS} questions.")
        order.insert(place := number, number - 1)
    else:
        moved = order.pop(number - 1)
        place = max(0, min(len(order), number - 1 + {"up": -1, "down": 1}.get(action, -1)))
        if action != "remove":
            order.insert(place, moved)
    write_text(file, with_questions(file.text, order))
    return redirect(url_for("build.section", name=place + 1) if order else url_for(".gallery"), 303)
