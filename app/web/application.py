"""The WSGI application: the routes, behind the guards that every request passes."""

import sqlite3

from flask import Flask, Response, current_app, make_response, request
from werkzeug.exceptions import BadRequest, HTTPException, ServiceUnavailable

from ...common.errors import InputError
from ...common.translation import N_, tr, translated
from ...render.site.pages import message_page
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


def create_app(services: Services) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.extensions["kingpost"] = services
    answer_in_languages(app)
    app.before_request(_check_request)
    app.after_request(_add_headers)
    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(InputError, _bad_input)
    app.register_error_handler(sqlite3.Error, _not_saved)
    app.register_blueprint(routes)
    return app


def _check_request() -> None:
    count_request(REQUESTS)
    if request.method == "POST" and request.endpoint:
        check_form()


def _add_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    if "Cache-Control" not in response.headers:
        response.headers["Cache-Control"] = "no-store"
        # A post from another site comes without the cookie. A new one would replace the student's.
        if request.method == "GET" and response.status_code < 400:
            set_cookie(COOKIE, visitor().secret, response)
    return response


def _refusal(error: HTTPException) -> Response:
    status = error.code or 500
    message = error.description or ""
    if status in _MESSAGES:
        message = tr(_MESSAGES[status], size=MAX_REQUEST_BYTES // 1024)
    page = message_page(frame(), translated(_TITLES.get(status, error.name)), message)
    return make_response(page, status, error.get_headers())


def _bad_input(error: InputError) -> Response:
    message = str(error)
    return _refusal(BadRequest(message[:1].upper() + message[1:]))


def _not_saved(error: sqlite3.Error) -> Response:
    current_app.logger.error("The practice database failed: %s. Check its disk.", error)
    return _refusal(ServiceUnavailable(tr(_UNSAVED)))
