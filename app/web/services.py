"""The progress store, the workers and the rate limiter, and the visitor of this request."""

from dataclasses import dataclass, field
from threading import Semaphore
from typing import cast

from flask import current_app, g, request, url_for

from ...grader.progress.store import Store
from ...render.site.pages import Frame
from .job_cache import JobCache
from .limits import Rate, RateLimiter
from .visitors import Visitor, visitor_of

_PRINT_WAITERS = 8


@dataclass(frozen=True)
class Services:
    store: Store
    problems: JobCache
    printer: JobCache  # apart, so that nobody's next problem waits behind a long PDF
    limiter: RateLimiter = field(default_factory=RateLimiter)
    # Only so many threads may wait for a PDF, or none would be left for the pages.
    print_waiters: Semaphore = field(default_factory=lambda: Semaphore(_PRINT_WAITERS))


def services() -> Services:
    return cast(Services, current_app.extensions["kingpost"])


def visitor() -> Visitor:
    if "visitor" not in g:
        g.visitor = visitor_of(request)
    return cast(Visitor, g.visitor)


def count_request(rate: Rate) -> None:
    services().limiter.count_request(rate, visitor().student, request.remote_addr or "")


def frame() -> Frame:
    return Frame(url_for, visitor().token)
