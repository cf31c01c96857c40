"""The WSGI application: the routes, behind the guards that every request passes."""

import sqlite3
from typing import Any

from flask import Flask, Response, current_app, make_response, request
from werkzeug.exceptions import BadRequest, HTTPException, ServiceUnavailable

from ...common.errors import InputError
from ...common.translation import N_, tr, translated
from ...grader.online.saving import MAX_SAVES, TooManySaves
from ...jobs.online.folder import LINK_PATH
from ...render.site.pages import message_page
from .exams.routes import exam_routes
from .language import answer_in_languages
from .limits import MAX_REQUEST_BYTES, REQUESTS
from .routes import routes
from .services import COOKIE, Services, check_form, count_request, frame, set_cookie, visitor

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}
_TITLES = {
    400: N_("That cannot be done"),
    403: N_("Not accepted"),
    404: N_("No such page"),
    405: N_("No such page"),
    413: N_("Too much was sent"),
    429: N_("Too fast"),
    500: N_("Something went wrong"),
    503: N_("Not just now"),
}
_NOT_HERE = N_("There is nothing at this address. If you followed a link, check that it is whole.")
_UNSAVED = N_(
    "Progress cannot be read or saved just now, so this was not recorded. Try again soon."
)
_MESSAGES = {
    404: _NOT_HERE,
    405: _NOT_HERE,
    413: N_("A request may hold at most {size} KB. Shorten your answers."),
    500: N_("The fault is the site's, and its log has the details. Try another problem."),
}
_EXAM_UNSAVED = N_(
    "Answers cannot be read or saved just now. Keep this page open, and tell your instructor."
)
_EXAM_MESSAGES = {
    404: N_(
        "This link leads to no exam. Check that it is whole. If it has been replaced, use the new "
        "one from your instructor."
    ),
    500: _EXAM_UNSAVED,
}


class _Site(Flask):
    def log_exception(self, exc_info: Any) -> None:
        # Flask would name the path, which for an exam is a student's link.
        self.logger.error("A fault in %s %s", request.method, request.url_rule, exc_info=exc_info)


def create_app(services: Services) -> Flask:
    app = _Site(__name__, static_folder=None, template_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.extensions["kingpost"] = services
    answer_in_languages(app)
    app.before_request(_check_request)
    app.after_request(_add_headers)
    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(InputError, _bad_input)
    app.register_error_handler(sqlite3.Error, _not_saved)
    app.register_error_handler(TooManySaves, _too_many_saves)
    app.register_error_handler(OSError, _not_saved)
    app.register_blueprint(routes)
    app.register_blueprint(exam_routes)
    return app


def _is_exam() -> bool:
    """By its path, since a mistyped link has no route."""
    return request.path.startswith(f"{LINK_PATH}/")


def _check_request() -> None:
    # An exam has limits of its own, and no use of the practice site may cut off its scripts.
    if _is_exam() or request.endpoint == "site.asset":
        return
    count_request(REQUESTS)
    if request.method == "POST" and request.endpoint:
        check_form()


def _add_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    if _is_exam():
        response.headers.update({"Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex"})
    if "Cache-Control" not in response.headers:
        response.headers["Cache-Control"] = "no-store"
        # A post from another site comes without the cookie. A new one would replace the student's.
        if request.method == "GET" and response.status_code < 400 and not _is_exam():
            set_cookie(COOKIE, visitor().secret, response)
    return response


def _refusal(error: HTTPException) -> Response:
    status, message = error.code or 500, error.description or ""
    if standard := (_MESSAGES | _EXAM_MESSAGES if _is_exam() else _MESSAGES).get(status):
        message = tr(standard, size=(request.max_content_length or 0) // 1024)
    page = message_page(frame(), translated(_TITLES.get(status, error.name)), message, _is_exam())
    return make_response(page, status, error.get_headers())


def _bad_input(error: InputError) -> Response:
    if _is_exam():  # it is about the instructor's files, and not for a student to read
        return _not_saved(error)
    message = str(error)
    return _refusal(BadRequest(message[:1].upper() + message[1:]))


def _not_saved(error: Exception) -> Response:
    what = "An exam's folder" if _is_exam() else "The practice database"
    current_app.logger.error("%s failed: %s. Check its disk.", what, error)
    return _refusal(ServiceUnavailable(tr(_EXAM_UNSAVED if _is_exam() else _UNSAVED)))


def _too_many_saves(error: TooManySaves) -> Response:
    message = tr(
        "These answers have been changed {most} times, which is the limit.", most=MAX_SAVES
    )
    return _refusal(BadRequest(message))
