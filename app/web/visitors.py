"""Who is asking: a random cookie, and the proof that a form came from our own page."""

import hashlib
import hmac
import re
import secrets
from dataclasses import dataclass
from datetime import timedelta
from urllib.parse import urlsplit

from flask import Request, Response
from werkzeug.exceptions import Forbidden

from ...common.translation import tr

COOKIE = "kingpost"
_SECRET = re.compile(r"[0-9a-f]{32}")
_KEPT = timedelta(days=400)  # the longest that browsers allow; each visit renews it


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


def visitor_of(request: Request) -> Visitor:
    secret = request.cookies.get(COOKIE, "")
    if _SECRET.fullmatch(secret):
        return Visitor(secret, returning=True)
    return Visitor(secrets.token_hex(16), returning=False)


def set_cookie(name: str, value: str, request: Request, response: Response) -> None:
    path, secure = request.script_root or "/", request.is_secure
    response.set_cookie(name, value, _KEPT, path=path, secure=secure, httponly=True, samesite="Lax")


def check_form(visitor: Visitor, request: Request) -> None:
    if _from_elsewhere(request):
        raise Forbidden(tr("This form was sent from another site, so nothing was changed."))
    token = request.form.get("token", "")
    if not visitor.returning:
        raise Forbidden(tr("This site needs its cookie to keep your work. Allow it, then reload."))
    if not hmac.compare_digest(token.encode(), visitor.token.encode()):
        raise Forbidden(tr("This form is out of date, so nothing was changed. Reload its page."))


def _from_elsewhere(request: Request) -> bool:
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
