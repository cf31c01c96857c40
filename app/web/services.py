"""What a request can reach: the site's services, and who is asking, known by a random cookie."""

import hashlib
import hmac
import re
import secrets
from dataclasses import dataclass, field
from datetime import timedelta
from threading import Semaphore
from typing import cast
from urllib.parse import urlsplit

from flask import Response, current_app, g, request, url_for
from werkzeug.exceptions import Forbidden

from ...common.translation import tr
from ...grader.progress.store import Store
from ...render.site.pages import Frame
from .exams.served import ServedExams
from .job_cache import JobCache
from .limits import Rate, RateLimiter
from .problem_stock import ProblemStock

COOKIE = "kingpost"
_SECRET = re.compile(r"[0-9a-f]{32}")
_KEPT = timedelta(days=400)  # the longest that browsers allow; each visit renews it
_PRINT_WAITERS = 8


@dataclass(frozen=True)
class Visitor:
    secret: str
    returning: bool

    @property
    def student(self) -> str:
        """The name in the database, from which no cookie can be made."""
        return self._digest("student")

    @property
    def token(self) -> str:
        """What each form carries. Another site cannot read the cookie, so cannot make this."""
        return self._digest("token")

    def _digest(self, purpose: str) -> str:
        return hashlib.sha256(f"{purpose} {self.secret}".encode()).hexdigest()[:32]


def set_cookie(name: str, value: str, response: Response) -> None:
    path, secure = request.script_root or "/", request.is_secure
    response.set_cookie(name, value, _KEPT, path=path, secure=secure, httponly=True, samesite="Lax")


def check_form() -> None:
    """Refuse a form that did not come from our own page."""
    if _from_elsewhere():
        raise Forbidden(tr("This form was sent from another site, so nothing was changed."))
    token = request.form.get("token", "")
    if not visitor().returning:
        raise Forbidden(tr("This site needs its cookie to keep your work. Allow it, then reload."))
    if not hmac.compare_digest(token.encode(), visitor().token.encode()):
        raise Forbidden(tr("This form is out of date, so nothing was changed. Reload its page."))


def _from_elsewhere() -> bool:
    # Browsers send the first header only over HTTPS and to loopback.
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    if request.origin is None:
        return False
    # Ports are left out: a proxy often drops them, and a cookie is shared between them anyway.
    try:
        return urlsplit(request.origin).hostname != urlsplit(request.host_url).hostname
    except ValueError:
        return True


@dataclass(frozen=True)
class Services:
    store: Store
    problems: JobCache
    printer: JobCache  # apart, so that nobody's next problem waits behind a long PDF
    limiter: RateLimiter = field(default_factory=RateLimiter)
    # Only so many threads may wait for a PDF, or none would be left for the pages.
    print_waiters: Semaphore = field(default_factory=lambda: Semaphore(_PRINT_WAITERS))
    language: str | None = None  # in place of the browser's
    stock: ProblemStock | None = None
    exams: ServedExams | None = None  # for the exam routes alone


def services() -> Services:
    return cast(Services, current_app.extensions["kingpost"])


def visitor() -> Visitor:
    if "visitor" not in g:
        secret = request.cookies.get(COOKIE, "")
        returning = bool(_SECRET.fullmatch(secret))
        g.visitor = Visitor(secret if returning else secrets.token_hex(16), returning)
    return cast(Visitor, g.visitor)


def count_request(rate: Rate) -> None:
    services().limiter.count_request(rate, visitor().student, request.remote_addr or "")


def frame() -> Frame:
    return Frame(url_for, visitor().token)
