"""The language of a request: the student's choice, else the site's, else the browser's."""

from contextlib import ExitStack

from flask import Flask, Response, g, request

from ...common.translation import in_language, languages
from .services import services, set_cookie

_COOKIE = "kingpost-language"


def answer_in_languages(app: Flask) -> None:
    """Call this before any other hook is added, so that their refusals are translated too."""
    offered = languages()

    @app.before_request
    def enter() -> None:
        g.language_scope = ExitStack()
        g.language_scope.enter_context(in_language(_wanted(offered)))

    @app.after_request
    def remember(response: Response) -> Response:
        if request.endpoint != "site.asset":
            response.vary.update(("Accept-Language", "Cookie"))
            if (chosen := request.args.get("language", "")) in offered:
                set_cookie(_COOKIE, chosen, response)
        return response

    @app.teardown_request
    def leave(error: BaseException | None) -> None:
        g.pop("language_scope", ExitStack()).close()


def _wanted(offered: list[str]) -> str:
    asked = [request.args.get("language"), request.cookies.get(_COOKIE), services().language]
    # In the browser's order: "de-AT, en" wants German, though only its English fits exactly.
    for tag, quality in request.accept_languages:
        language, _, region = tag.replace("_", "-").partition("-")
        asked += [f"{language.lower()}_{region.upper()}", language.lower()] if quality else []
    return next((code for code in asked if code and code in offered), "en")
