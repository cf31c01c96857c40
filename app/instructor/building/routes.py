"""The Build step's pages: a form for each section with its preview, and the file's own text."""

import json
import re
from collections.abc import Sequence
from contextlib import ExitStack, suppress

from flask import Blueprint, abort, flash, redirect, request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.files.inputs import Upload
from ..issuing.changes import difference, keep_as_issued
from ..pages import course, exam, fragment, page
from ..transfers import uploads
from . import previews
from .drafts import ExamText, stored_beside
from .fields import FormField, Typed, fields_in, put
from .forms import families_of, pool_of, question_title
from .sections import WHOLE, FormSection, RefusedError, in_words
from .toml_editing import TomlTable, with_data

build = Blueprint("build", __name__, url_prefix="/build")


class _NoFormError(Exception):
    """The exam has no file, or one that only its own text can show."""


@build.app_errorhandler(_NoFormError)
def _to_the_text(_: Exception) -> Response:
    return redirect(url_for("build.text"), 303)


def exam_text() -> ExamText:
    if not (path := exam().file):
        raise _NoFormError
    file = ExamText.read(path)
    try:
        _ = file.data
    except InputError:
        raise _NoFormError from None
    return file


def section_named(name: str) -> FormSection:
    file = exam_text()
    if name not in ("exam", "marking", *(str(n + 1) for n in range(len(file.questions)))):
        abort(404, "The exam has no such question. It may have been removed.")
    return FormSection(file, name)


def build_page(template: str, file: ExamText | None, here: str, **values: object) -> str:
    outline = []
    with suppress(InputError):
        outline = [question_title(q, file.path.parent) for q in file.questions] if file else []
    return page(
        f"instructor/building/{template}.html",
        "build",
        file=file,
        here=here,
        outline=outline,
        difference=difference(exam()),
        **values,
    )


def _form(section: FormSection, edits: Typed, faults: Typed) -> str:
    pool = pool_of(section.table) if section.index is not None else []
    folder = section.file.path.parent
    return build_page(
        "section",
        section.file,
        section.name,
        section=section,
        typed=section.shown | dict(edits),
        is_edited=bool(edits),
        faults=faults,
        pool=[(name, families_of({"family": name}, folder)) for name in pool],
    )


@build.get("/", endpoint="page")
def first_page() -> Response:
    return redirect(url_for(".section", name="exam"))


@build.get("/<name>", endpoint="section")
def section_page(name: str) -> str:
    return _form(section_named(name), {}, {})


def _edits(section: FormSection) -> dict[str, str]:
    """Return what was typed over what the form showed, which the file may no longer hold."""
    try:
        was = dict(json.loads(request.form.get("was") or json.dumps(section.shown)))
    except (ValueError, TypeError):
        abort(400, "The form came damaged. Load the page again.")
    names = tuple(f"{each.name}." for each in fields_in(section.groups))
    return {
        name: text
        for name, texts in request.form.lists()  # a tick box follows a hidden "false"
        for text in [re.sub(r"\r\n?", "\n", texts[-1]).strip()]
        if f"{name}.".startswith(names) and text != was.get(name)
    }


@build.post("/<name>")
def save(name: str) -> Response | tuple[str, int]:
    section = section_named(name)
    edits = _edits(section)
    try:
        section.file.check_unchanged(request.form["digest"])
    except InputError as error:
        return _form(section, edits, {WHOLE: f"{error} What you typed is still here."}), 409
    try:
        with ExitStack() as stored:
            table = _with_files(section, section.edited(edits), stored)
            if (leaving := request.form.get("leave_pool")) in pool_of(table):
                set_pool(table, [each for each in pool_of(table) if each != leaving], section)
            save_section(section, table, edits)
    except RefusedError as refusal:
        return _form(section, edits, refusal.faults), 422
    then = request.form.get("then", "")
    is_ours = re.fullmatch(r"/(\w[\w%/?=&:.~+-]*)?", then)
    return redirect(then if is_ours else url_for(".section", name=name), 303)


def _with_files(section: FormSection, table: TomlTable, stored: ExitStack) -> TomlTable:
    for each in fields_in(section.groups):
        if not (isinstance(each, FormField) and each.limit):
            continue
        if request.form.get("remove") == each.name:
            put(table, each.name, None)
            put(table, f"{each.name}_text", None)
        elif request.files.get(field := f"upload_{each.name}"):
            try:
                [upload] = uploads(field, each.limit)
            except InputError as error:
                raise RefusedError({each.name: str(error)}) from None
            table[each.name] = stored.enter_context(stored_beside(section.file.path, *upload))
    return table


def save_section(section: FormSection, table: TomlTable, edits: Typed) -> None:
    """Write the file if `generate` would take it. A fault that was there before is no obstacle."""
    data = section.with_table(table)
    try:
        previews.check(section.plan(data, whole=False), section.index)
        if section.index is None:
            _check_whole(section, data)
        write_text(section.file, with_data(section.file.text, data))
    except InputError as error:
        raise section.refusal(error, edits) from None


def set_pool(table: TomlTable, names: Sequence[str], section: FormSection) -> None:
    table["family"] = names[0] if len(names) == 1 else list(names)
    families = families_of(table, section.file.path.parent)
    given = table.get("parameters")
    for name in given if isinstance(given, dict) else ():
        if not any(name in family.parameters for family in families):
            put(table, f"parameters.{name}", None)


def _check_whole(section: FormSection, data: TomlTable) -> None:
    """The exam's settings reach into every question."""
    try:
        previews.check(section.plan(data, whole=True), None)
    except InputError as error:
        try:
            previews.check(section.plan(section.file.data, whole=True), None)
        except InputError as earlier:
            if str(earlier) == str(error):
                return
        raise


def write_text(file: ExamText, text: str) -> None:
    course().jobs.check_idle(exam().name)
    keep_as_issued(exam())
    file.replace(text)


@build.post("/<name>/preview")
def preview(name: str) -> dict[str, object]:
    """Show what the form would set, and write nothing."""
    section = section_named(name)
    edits, form = _edits(section), request.form
    view, sample = form.get("view", "problem"), form.get("sample", 0, int)
    try:
        section.file.check_unchanged(form["digest"])
    except InputError:
        changed = f"{section.file.path.name} has been changed elsewhere since this page was opened."
        return {"faults": {WHOLE: f"{changed} Load the page again, or Save to see both."}}
    try:
        data = section.with_table(section.edited(edits))
        try:
            shown = previews.preview(section, data, view, sample, "settled" in form)
        except InputError as error:
            raise section.refusal(error, edits) from None
    except RefusedError as refusal:
        return {"faults": refusal.faults}
    key = shown.pdf and course().hold(Upload("preview.pdf", shown.pdf))
    html = fragment("instructor/building/preview.html", shown=shown, key=key)
    return {"faults": {}, "html": html, "settled": shown.is_settled}


@build.get("/previews/<key>.pdf")
@build.get("/previews/<key>-<int:number>.jpg", endpoint="printed_page")
def printed(key: str, number: int | None = None) -> Response:
    pdf = course().held.get(key) or abort(404, "That preview is gone. Load the form again.")
    if number is None:
        return Response(pdf.content, mimetype="application/pdf")
    return Response(previews.page_picture(pdf.content, number) or abort(404), mimetype="image/jpeg")


@build.route("/file", methods=["GET", "POST"])
def text() -> Response | tuple[str, int]:
    """The file's own text, for whatever the forms do not reach."""
    if not (path := exam().file):
        return build_page("no_file", None, "file"), 200
    file, fault = ExamText.read(path), ""
    typed = re.sub(r"\r\n?", "\n", request.form.get("text", file.text))
    digest = request.form.get("digest", file.digest)
    try:
        if digest != file.digest:
            raise InputError(
                f"{path.name} was changed elsewhere after this page was opened, so nothing was "
                "saved. Copy what you need from here, then open “Exam file” again."
            )
        section = FormSection(file.with_text(typed), "exam")
        plan = section.plan(section.file.data, whole=True)
        if request.method == "POST":
            previews.check(plan, None)
            write_text(file, typed)
            flash(f"Saved {path.name}.")
            return redirect(url_for(".text"), 303)
    except InputError as error:
        fault = in_words(str(error), file)
    status = 422 if fault and request.method == "POST" else 200
    return build_page("file", file, "file", typed=typed, digest=digest, fault=fault), status
