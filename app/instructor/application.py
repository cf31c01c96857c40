"""The application of `kingpost teach`: the course's page, and each exam's pages under its name."""

from contextlib import ExitStack
from typing import Any
from urllib.parse import urlsplit

from flask import Blueprint, Flask, abort, flash, g, redirect, request, url_for
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from ...common.errors import InputError
from .background import said_of_disk
from .building.gallery import gallery
from .building.questions import questions
from .building.routes import build
from .course import Course
from .home import home
from .issuing.online import online
from .issuing.students import students
from .local import local_app, refusal
from .marking import marking
from .pages import NotIssuedError, course, exam, page
from .transfers import MOST_MEGABYTES, files

job = Blueprint("job", __name__)

_OF_AN_EXAM = (job, files, build, questions, students, online, marking)
_MOST_FORM_BYTES = 2 * 10**6
_REFUSALS = {
    404: "There is nothing at this address.",
    413: f"That is too much to send: a form may hold 2 MB, and an upload {MOST_MEGABYTES} MB.",
    500: "The fault is Kingpost's, and the window that runs it has the details.",
}


def teaching_app(opened: Course, port: int, token: str) -> Flask:
    app = local_app(port, token)
    app.config.update(
        MAX_CONTENT_LENGTH=_MOST_FORM_BYTES,
        MAX_FORM_MEMORY_SIZE=_MOST_FORM_BYTES,
        MAX_FORM_PARTS=10_000,
    )
    app.extensions["course"] = opened
    app.url_value_preprocessor(_take_exam_name)
    app.url_defaults(lambda endpoint, values: _add_exam_name(app, endpoint, values))
    app.before_request(_enter)  # after the guard, which `local_app` has added
    app.teardown_request(lambda _: g.pop("confinement", ExitStack()).close())
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(InputError, lambda error: _explained(str(error), 400))
    app.register_error_handler(OSError, lambda error: _explained(said_of_disk(error), 500))
    app.register_error_handler(NotIssuedError, lambda _: page("instructor/not_issued.html"))
    app.register_blueprint(home)
    app.register_blueprint(gallery)
    for blueprint in _OF_AN_EXAM:
        app.register_blueprint(blueprint, url_prefix=f"/exams/<exam>{blueprint.url_prefix or ''}")
    return app


def _take_exam_name(_: str | None, values: dict[str, Any] | None) -> None:
    g.exam_name = values.pop("exam", None) if values else None


def _add_exam_name(app: Flask, endpoint: str, values: dict[str, Any]) -> None:
    if "exam" in g and app.url_map.is_endpoint_expecting(endpoint, "exam"):
        values.setdefault("exam", exam().name)


def _enter() -> None:
    g.confinement = ExitStack()
    g.confinement.enter_context(course().confined())
    if request.mimetype == "multipart/form-data":
        request.max_content_length = MOST_MEGABYTES * 10**6
    if g.exam_name is not None:
        found = course().exam(g.exam_name) or abort(404, "The course folder holds no such exam.")
        course().check_links(found.folder)
        g.exam = found


def _refused(error: HTTPException) -> Response | tuple[str, int]:
    status, message = error.code or 500, error.description or ""
    if (
        status == 403 or "confinement" not in g
    ):  # whoever was not let in learns nothing of the course
        return refusal(message, status)
    is_general = message == type(error).description
    return _explained(_REFUSALS.get(status, message) if is_general else message, status)


def _explained(message: str, status: int) -> Response | tuple[str, int]:
    """Say what was refused: on the page of the form that asked for it, if there is one."""
    source = urlsplit(request.referrer or "")
    is_form = request.method == "POST" and "X-Requested-With" not in request.headers
    if is_form and source.netloc == request.host:
        flash(message[:1500], "fault")  # it has to fit in a cookie
        return redirect(source.geturl(), 303)
    if "X-Requested-With" in request.headers:
        return Response(message, status, mimetype="text/plain")
    return page("instructor/refused.html", message=message), status


@job.get("/job", endpoint="page")
def job_page() -> Response | str:
    found = course().jobs.of(exam().name)
    if found is None:
        return redirect(url_for("home.page"), 303)
    if found.is_running:
        return page("instructor/job.html", job=found)
    return redirect(found.back if found.fault else found.then, 303)


@job.get("/job/progress")
def progress() -> dict[str, object]:
    found = course().jobs.of(exam().name)
    if not (found and found.is_running):
        return {"running": False}
    return {"running": True, "stage": found.stage, "done": found.done, "total": found.total}


@job.post("/job/stop")
def stop() -> Response:
    if found := course().jobs.of(exam().name):
        found.stopping = True
    return redirect(url_for(".page"), 303)
