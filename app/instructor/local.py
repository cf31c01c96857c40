"""An application that answers only the person who started it, on their own machine."""

import hmac
import logging
import secrets
import sys
import webbrowser
from collections.abc import Callable
from contextlib import closing, suppress
from threading import Thread

from flask import Flask, Response, redirect, request, session
from waitress import create_server
from werkzeug.exceptions import Forbidden, HTTPException
from werkzeug.wrappers import Response as Redirect

from ...common.errors import InputError
from ...templates import markup_environment
from ..web.application import HEADERS
from ..web.server import listen

HOST = "127.0.0.1"

_MOST_BYTES = 16 * 1024  # of a request
_HEADERS = HEADERS | {
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    # A preview carries the instructor's own pictures inside it.
    "Content-Security-Policy": HEADERS["Content-Security-Policy"].replace(
        "img-src", "img-src data:"
    ),
}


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
        has_origin = request.origin or request.method not in ("GET", "HEAD")
        if has_origin and request.origin != f"http://{request.host}":
            raise Forbidden("This form came from another site, so nothing was changed.")
        if hmac.compare_digest(request.args.get("token", "").encode(), token.encode()):
            session["admitted"] = True
            # This takes the token off a browser's screen. A script may keep no cookie.
            if request.method == "GET" and "text/html" in request.headers.get("Accept", ""):
                return redirect(request.base_url)
        if not session.get("admitted"):
            raise Forbidden("Open the whole address that Kingpost printed, with its token.")
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        own = {name: value for name, value in response.headers if name in HEADERS}
        response.headers.update(_HEADERS | own)
        return response

    app.register_error_handler(HTTPException, lambda e: refusal(e.description, e.code))
    app.register_error_handler(InputError, lambda error: refusal(str(error), 400))
    return app


def serve_locally(
    make_app: Callable[[int, str], Flask], port: int, announce: Callable[[str], None], browser: bool
) -> None:
    """Serve the application that is made from a port and a token, until Ctrl-C."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page's pictures come at once
    with listen(HOST, port) as listener, suppress(KeyboardInterrupt):
        port, token = listener.getsockname()[1], secrets.token_urlsafe()
        app, address = make_app(port, token), f"http://{HOST}:{port}/?token={token}"
        with closing(create_server(app, sockets=[listener], ident="kingpost", threads=8)) as server:
            announce(address)
            sys.stdout.flush()
            if browser:
                # Some browsers return only when they are closed.
                Thread(target=webbrowser.open, args=[address], daemon=True).start()
            server.run()


def refusal(message: str, status: int) -> tuple[str, int]:
    template = markup_environment().get_template("confirm/refusal.html")
    return template.render(message=message), status
