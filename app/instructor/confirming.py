"""The pages where a person settles what the scanner could not. They are never given the key.

The application that holds the blueprint admits the person, and puts a `ScanStore` in `g.scans`.
It may put in `g.show_scans` a function that fills a template within its own layout.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flask import (
    Blueprint,
    abort,
    flash,
    g,
    get_flashed_messages,
    redirect,
    request,
    send_file,
    url_for,
)
from werkzeug.wrappers import Response

from ...common.errors import InputError
from ...generator.exam import Sheet, part_label
from ...generator.problem import NumberPart
from ...generator.scan_sheets.layout import ID_PART
from ...render.content.parts import part_prompt, part_unit
from ...render.document.html import html_text
from ...render.file_names import file_stems
from ...scanner.store import RepeatedPage, ScannedAnswer, ScanStore
from ...templates import FOLDER, markup_environment

confirming = Blueprint("confirm", __name__)

_ASSETS = {
    "site.css": ("web", "text/css"),
    "icon.svg": ("web", "image/svg+xml"),
    "confirm.css": ("confirm", "text/css"),
    "confirm.js": ("confirm", "text/javascript"),
}
_MOST_SHEETS = 400  # listed at once; the others are found by searching
_SENSE = re.compile(r"(?P<number>[^A-Za-z]*?) *(?P<sense>[TC])")


class _Waiting(NamedTuple):
    """A doubt, or with no `part` a page that has two fillings."""

    code: str
    page: int
    part: str = ""

    @property
    def url(self) -> str:
        if self.part:
            return url_for(".answer", code=self.code, part=self.part)
        return url_for(".fillings", code=self.code, page=self.page)


@confirming.get("/")
def home() -> str:
    store, wanted = _store(), request.args.get("find", "").strip()
    answers, states = store.answers(), defaultdict[str, Counter[str]](Counter)
    for each in answers:
        states[each.code][each.state] += 1
    ids = {a.code: a.text for a in answers if a.part == ID_PART and a.state != "doubt"}
    sheets = [
        sheet
        for sheet in store.exam.sheets
        if (sheet.student or sheet.code in states)
        and wanted.casefold() in f"{_owner(sheet)} {ids.get(sheet.code)} {sheet.code}".casefold()
    ]
    return _page(
        "home",
        totals=Counter(each.state for each in answers),
        sheets=sheets[:_MOST_SHEETS],
        unlisted=len(sheets[_MOST_SHEETS:]),
        states=states,
        ids=ids,
        wanted=wanted,
        problems=Counter(str(row[0]) for row in store.report()),
    )


@confirming.get("/sheets/<code>")
def sheet(code: str) -> str:
    answers = _store().answers(code) or abort(404, "No page of this sheet has been scanned.")
    repeated = [page for page in _store().repeated() if page.code == code]
    return _page("sheet", sheet=_sheet(code), answers=answers, repeated=repeated)


@confirming.route("/sheets/<code>/answers/<part>", methods=["GET", "POST"])
def answer(code: str, part: str) -> Response | tuple[str, int]:
    shown = _answer(code, part)
    here, fault = _Waiting(code, shown.page, part), ""
    if shown.state == "repeated":
        return redirect(_Waiting(code, shown.page).url, 303)
    text = shown.text
    if request.method == "POST":
        text = _typed()
        try:
            _confirm(shown, text)
        except InputError as error:
            fault = str(error)
        else:
            _save(pages_changed=part == ID_PART)
            # One that was called up from its sheet, as for an appeal, goes back there.
            from_queue = request.form.get("state") == "doubt"
            return redirect(_next(here) if from_queue else url_for(".sheet", code=code), 303)
    asked = _asked(code, part)
    split = _SENSE.fullmatch(text) if asked["kind"] == "member" else None
    number, sense = split.groups() if split else (text, "")
    values = {"answer": shown, "typed": number, "sense": sense, "fault": fault, **asked}
    return _page("answer", here, sheet=_sheet(code), **values), 422 if fault else 200


def _typed() -> str:
    """Join the number and its T or C, which are apart so that retyping one keeps the other."""
    if "blank" in request.form:
        return ""
    text, sense = request.form["text"].strip(), request.form.get("sense", "")
    has_own = re.search(r"(?i)(?<![a-z])([tc]|ten\w*|comp\w*)\W*$", text)
    return text if has_own or not text else f"{text} {sense}".strip()


def _confirm(shown: ScannedAnswer, text: str) -> None:
    if request.form["scan"] != shown.scan:
        raise InputError("Another scan of this page has come in. Look at it, then accept again.")
    if not (text or shown.scan or "blank" in request.form):
        raise InputError("Its page is missing. Type the answer from the paper, or choose Blank.")
    _store().confirm(shown.code, shown.part, text)
    if shown.part != ID_PART:
        flash(f"Saved {shown.part} of {_owner(_sheet(shown.code))}: {text or 'blank'}")
        return
    students = (sheet.student for sheet in _store().exam.sheets if sheet.student)
    if known := next((each for each in students if text in (each.id, *each.aliases)), None):
        flash(f"Saved: spare sheet {shown.code} belongs to {known.name} ({known.id})")
    else:
        flash(f"Saved the id “{text}” for spare sheet {shown.code}. Nobody on the roster has it.")


def _asked(code: str, label: str) -> dict[str, object]:
    """Return what the sheet prints beside a part's boxes, and nothing else of the part."""
    exam = _store().exam
    for question, problem in enumerate(exam.variants[exam.sheets.index(_sheet(code))].problems):
        for index, part in enumerate(problem.parts):
            if part_label(question, index) == label:
                prompt, unit = html_text(part_prompt(part)), html_text(part_unit(part))
                asked = dict[str, object](kind=part.kind, prompt=prompt, unit=unit, is_number=False)
                if isinstance(part, NumberPart) and part.options:  # it is answered by a tick
                    return asked | {"kind": "choice", "unit": ""}
                if isinstance(part, NumberPart):  # only a member has T and C, and a cable has none
                    kind = "member" if part.has_sense else "number"
                    return asked | {"kind": kind, "is_number": True}
                return asked
    return {"kind": ID_PART, "prompt": "Student ID", "unit": "", "is_number": False}


@confirming.route("/sheets/<code>/pages/<int:page>", methods=["GET", "POST"])
def fillings(code: str, page: int) -> Response | str:
    store, here = _store(), _Waiting(code, page)
    repeated = _repeated(code, page) or abort(404, "This page was not filled in more than once.")
    if request.method == "GET":
        return _page("fillings", here, sheet=_sheet(code), repeated=repeated)
    if request.form.getlist("seen") != [filling.id for filling in repeated.fillings]:
        flash("Another filling of this page has come in. Choose again.", "fault")
        return redirect(here.url, 303)
    store.choose_filling(code, page, request.form["filling"])
    flash(f"Saved which page {page} counts for {_owner(_sheet(code))}")
    _save(pages_changed=True)
    return redirect(_next(here), 303)


@confirming.post("/undo")
def undo() -> Response:
    before = _store().repeated()
    if not (undone := _store().undo()):
        flash("There is nothing to undo.", "note")
        return redirect(_next(), 303)
    code, part = undone
    flash(f"Took back {part or 'the choice of a page'} of {_owner(_sheet(code))}", "note")
    _save(pages_changed=part in ("", ID_PART))
    changed = (page.page for page in before if page != _repeated(page.code, page.page))
    page = 0 if part else next(changed, 0)
    there = _Waiting(code, page, part).url if part or page else url_for(".sheet", code=code)
    return redirect(there, 303)


@confirming.get("/sheets/<code>/answers/<part>/picture")
def picture(code: str, part: str) -> Response:
    return Response(_store().picture(code, part), mimetype="image/jpeg")


@confirming.get("/scans/<scan>")
def page_picture(scan: str) -> Response:
    return Response(_store().page_picture(scan), mimetype="image/jpeg")


@confirming.get("/assets/<name>")
def asset(name: str) -> Response:
    folder, kind = _ASSETS.get(name) or abort(404)
    return send_file(FOLDER / folder / name, kind)


def _store() -> ScanStore:
    store: ScanStore = g.scans
    return store


def _sheet(code: str) -> Sheet:
    return next(sheet for sheet in _store().exam.sheets if sheet.code == code)


def _answer(code: str, part: str) -> ScannedAnswer:
    found = (each for each in _store().answers(code) if each.part == part)
    return next(found, None) or abort(404, "No such answer has been scanned.")


def _repeated(code: str, page: int) -> RepeatedPage | None:
    return next((p for p in _store().repeated() if (p.code, p.page) == (code, page)), None)


def _owner(sheet: Sheet) -> str:
    if sheet.student is None:
        return f"spare sheet {sheet.code}"
    return f"{sheet.student.name} ({sheet.student.id})" if sheet.student.name else sheet.student.id


def _waiting(*also: _Waiting) -> list[_Waiting]:
    """Return all that waits for a person, sheet by sheet and page by page."""
    store = _store()
    found = {_Waiting(page.code, page.page) for page in store.repeated() if not page.chosen}
    found.update(also, (_Waiting(each.code, each.page, each.part) for each in store.doubts()))
    places = {sheet.code: place for place, sheet in enumerate(store.exam.sheets)}
    return sorted(found, key=lambda w: (places[w.code], w.page, len(w.part), w.part))


def _next(here: _Waiting | None = None) -> str:
    """Return the address of what waits after `here`. What was skipped comes round again."""
    queue: Sequence[_Waiting] = _waiting(here) if here else _waiting()
    if here:
        queue = [*queue[queue.index(here) + 1 :], *queue[: queue.index(here)]]
    return queue[0].url if queue else url_for(".home")


def _save(*, pages_changed: bool) -> None:
    """Bring the files up to date. The decision itself is on disk already."""
    store = _store()
    try:
        for note in store.write_answers(report=pages_changed):
            flash(note, "note")
        if pages_changed:
            store.write_pdfs(file_stems(store.exam.sheets))
    except (InputError, OSError) as error:
        flash(f"{error} Your decision is kept, and is written out with the next.", "fault")


def _page(name: str, here: _Waiting | None = None, **values: object) -> str:
    store = _store()
    show: Callable[..., str] = g.get("show_scans", _on_its_own)
    return show(
        f"confirm/{name}.html",
        page=name,
        title=store.exam.title,
        students=[sheet.student for sheet in store.exam.sheets if sheet.student],
        folder=store.out,
        left=len(_waiting()),
        onward=_next(here),
        **values,
    )


def _on_its_own(template: str, **values: object) -> str:
    notices = get_flashed_messages(with_categories=True)
    frame = {"frame": "confirm/frame.html", "in_teach": False, "url": url_for, "notices": notices}
    return markup_environment().get_template(template).render(frame | values)
