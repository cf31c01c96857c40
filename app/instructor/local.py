"""An application that answers only the person who started it, on their own machine."""

import hmac
import secrets

from flask import Flask, Response, redirect, request, session
from werkzeug.exceptions import Forbidden, HTTPException
from werkzeug.wrappers import Response as Redirect

from ...common.errors import InputError
from ...templates import markup_environment
from ..web.application import HEADERS

HOST = "127.0.0.1"

_MOST_BYTES = 16 * 1024  # of a request


def local_app(port: int, token: str) -> Flask:
    """Return an application with no pages yet. An address with `token` lets a browser in."""
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.config.update(
        MAX_CONTENT_LENGTH=_MOST_BYTES,
        SECRET_KEY=secrets.token_bytes(),
        SESSION_COOKIE_NAME=f"kingpost-{port}",  # a browser shares cookies between ports
        SESSION_COOKIE_SAMESITE="Lax",
    )
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}

    @app.before_request
    def admit() -> Redirect | None:
        # Another site can point a name of its own at this machine, or post a form to it.
        if request.host not in hosts:
            raise Forbidden(f"These pages answer only at {HOST}:{port}.")
        if request.method not in ("GET", "HEAD") and request.origin != f"http://{request.host}":
            raise Forbidden("This form came from another site, so nothing was changed.")
        if hmac.compare_digest(request.args.get("token", "").encode(), token.encode()):
            session["admitted"] = True
            return redirect(request.base_url)  # which takes the token off the screen
        if not session.get("admitted"):
            raise Forbidden("Open the whole address that Kingpost printed, with its token.")
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        private = {"Cache-Control": "no-store", "Cross-Origin-Resource-Policy": "same-origin"}
        response.headers.update(HEADERS | private)
        return response

    app.register_error_handler(HTTPException, lambda e: _refusal(e.description, e.code))
    app.register_error_handler(InputError, lambda error: _refusal(str(error), 400))
    return app


def _refusal(message: str, status: int) -> tuple[str, int]:
    template = markup_environment().get_template("confirm/refusal.html")
    return template.render(message=message), status
