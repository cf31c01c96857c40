"""A student's link. Every request brings it, so tabs share nothing and cannot disturb another."""

from datetime import datetime
from typing import cast

from flask import Blueprint, abort, current_app, g, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply

from ....common.errors import InputError
from ....common.translation import in_language
from ....grader.online.checking import check_marks, new_check
from ....grader.online.released_marks import StudentMarks
from ....grader.online.saving import last_revision
from ....grader.online.store import OnlineScript, now_utc
from ....grader.online.timing import last_deadline
from ....jobs.online.folder import LINK_PATH
from ....render.site.exam_pages import (
    ExamView,
    questions_page,
    receipt_page,
    review_page,
    saved_reply,
    waiting_page,
)
from ....render.site.pages import Frame
from ....render.site.results_page import results_page
from ..box_edits import box_edits, new_page, whole
from ..limits import LINK_REQUESTS, MAX_EXAM_BYTES, WRONG_LINKS
from ..services import services
from .served import LinkHolder

exam_routes = Blueprint("exam", __name__, url_prefix=LINK_PATH)


@exam_routes.before_request
def admit() -> None:
    g.now = now_utc()  # before any waiting, which is not the student's fault
    request.max_content_length = request.max_form_memory_size = MAX_EXAM_BYTES
    exams, limiter = services().exams, services().limiter
    if (typed := (request.view_args or {}).pop("token", None)) is None:
        return
    # A link may end a sentence in a mail, or be typed from a slip. It holds no 0 or 1.
    token = typed.lower().strip(" .,;)>").replace("0", "o").replace("1", "l")
    found = exams.find(token) if exams else None
    if not found:
        limiter.count((WRONG_LINKS, request.remote_addr or ""))
        abort(404)
    g.holder = found
    g.language_scope.enter_context(in_language(found.loaded.exam.language))
    limiter.count((LINK_REQUESTS, found.token))


@exam_routes.get("/<token>")
def link() -> Reply:
    who, script = _holder(), _script()
    if script.times.phase(_now()) in ("ready", "open") and not script.times.sitting.opened:
        who.loaded.store.record(who.sheet, "opened", _now())
    return _page(script)


@exam_routes.post("/<token>")
def act() -> Reply:
    """Save the boxes, and then do as the button that was pressed says."""
    who, form = _holder(), request.form
    store, edits, after = who.loaded.store, box_edits(who.loaded.parts(who.index)), ""
    with store.transaction(writing=True):
        script, counted = store.save(who.sheet, edits, _now())
        if "start" in form and script.times.phase(_now()) == "ready":
            store.record(who.sheet, "started", _now())
        elif "solutions" in form and _solutions_are_out(script):
            store.record(who.sheet, "saw_results", _now())
        elif counted and "hand_in" in form:
            after = _hand_in(script)
        elif counted and "check" in form:
            after = _check(script, whole(form["check"]) - 1)
        elif counted and "review" in form:
            after = "?review"
    if not counted and any(text != script.text(part) for part, text in edits.typed.items()):
        return _page(script), 409
    return redirect(url_for(".link", token=who.token) + after, 303)


@exam_routes.post("/<token>/save")
def save() -> Reply:
    """Save the boxes that have changed, if any have, and say how all of them stand."""
    who = _holder()
    parts = who.loaded.parts(who.index)
    edits = box_edits(parts)
    if edits.is_empty:
        script, counted = _script(), True
    else:
        script, counted = who.loaded.store.save(who.sheet, edits, _now())
    return saved_reply(script, parts, counted, now_utc())


@exam_routes.get("/pictures/<name>")
def picture(name: str) -> Reply:
    """Its name is a hash of its pixels, which only a page that shows it gives away."""
    exams = services().exams
    pictures = (each.loaded().pictures.get(name) for each in (exams.exams if exams else ()))
    found = next(filter(None, pictures), None) or abort(404)
    caching = "private, max-age=86400, immutable"
    return found.content, {"Content-Type": f"image/{found.format}", "Cache-Control": caching}


def _hand_in(script: OnlineScript) -> str:
    # Only what the student was shown is handed in: another tab may have saved since.
    if whole(request.form["hand_in"]) != last_revision(script.boxes):
        return "?review=again"
    _holder().loaded.store.record(script.sheet, "handed_in", _now())
    return ""


def _check(script: OnlineScript, question: int) -> str:
    who = _holder()
    exam = who.loaded.exam
    if not 0 <= question < len(exam.questions):
        abort(404)
    if answers := new_check(script, exam, who.loaded.variant(who.index), question):
        who.loaded.store.record(
            who.sheet, "checked", _now(), question=question + 1, answers=answers
        )
    return f"#answers-{question + 1}"


def _page(script: OnlineScript) -> str:
    who, now = _holder(), _now()
    loaded, phase = who.loaded, script.times.phase(now)
    frame, here = Frame(url_for, ""), url_for(".link", token=who.token)
    view = ExamView(frame, here, loaded.exam, loaded.exam.sheets[who.index], script, now)
    if phase in ("early", "ready"):
        return waiting_page(view)
    if phase != "open":
        return _after(view)
    posed, parts = loaded.posed(who.index), loaded.parts(who.index)
    if "review" in request.args:
        return review_page(view, posed, parts, changed=request.args["review"] == "again")
    checked = script.times.sitting.checked and script.times.checks
    marks = check_marks(script, loaded.exam, loaded.variant(who.index)) if checked else {}
    return questions_page(view, posed, parts, marks, new_page())


def _after(view: ExamView) -> str:
    """Return the receipt, or else whatever results the student may see."""
    who, script = _holder(), view.script
    loaded, times = who.loaded, script.times
    marks = _marks(script) if times.is_over(view.now) else None
    solutions = _solutions_are_out(script)
    # One who was absent may yet be let to sit it, so sees solutions only on asking.
    took_part = times.sitting.started or times.sitting.handed_in
    if (marks or (solutions and (took_part or times.sitting.saw_results))) and _may_see_results():
        # On paper they may have had another sheet.
        index = loaded.drawn_as.get((marks.version or marks.variant) if marks else "", who.index)
        worked = loaded.worked(index) if solutions else ()
        return results_page(view, loaded.posed(index), marks, worked)
    if not took_part:
        return receipt_page(view, None, {}, loaded.store.late(who.sheet), offer_solutions=solutions)
    posed, parts = loaded.posed(who.index), loaded.parts(who.index)
    return receipt_page(view, posed, parts, loaded.store.late(who.sheet))


def _may_see_results() -> bool:
    """Log that they are seen, unless an extension has just come."""
    who = _holder()
    with who.loaded.store.transaction(writing=True):
        times = _script().times
        if times.is_over(_now()) and not times.sitting.saw_results:
            who.loaded.store.record(who.sheet, "saw_results", _now())
        return times.is_over(_now())


def _marks(script: OnlineScript) -> StudentMarks | None:
    who, release = _holder(), script.times.release
    if not (release.marks or release.reasons):
        return None
    try:
        return who.served.marks.of_class(who.loaded.exam, release.marks_from).get(script.holder[0])
    except InputError as error:
        current_app.logger.error("Released marks cannot be shown: %s", error)
        return None


def _solutions_are_out(script: OnlineScript) -> bool:
    loaded, release = _holder().loaded, script.times.release
    if not (release.solutions and script.times.is_over(_now())):
        return False
    return release.at_once or not last_deadline(loaded.store.timetables(loaded.exam.sheets), _now())


def _holder() -> LinkHolder:
    return cast(LinkHolder, g.holder)


def _now() -> datetime:
    return cast(datetime, g.now)


def _script() -> OnlineScript:
    return _holder().loaded.store.script(_holder().sheet)
