"""Serving the site with waitress, from a socket and a folder that are checked first."""

import errno
import logging
import math
import re
import socket
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from waitress import create_server

from ...common.errors import InputError
from ...common.pool import start_pool, worker_count
from ...common.translation import in_language
from ...grader.progress.store import Store
from ...jobs.online.folder import LINK_PATH
from ...render.site.pages import load_pages
from .application import create_app
from .chores import repeating
from .exams.served import SHEETS_KEPT, ServedExams
from .job_cache import JobCache
from .limits import MAX_REQUEST_BYTES
from .problem_stock import ProblemStock
from .services import Services

DATABASE = "practice.sqlite"

_PROBLEMS_KEPT, _SETS_KEPT = 1500, 500
_EXAM_WORKERS = 2
_CONNECTIONS = 500 if sys.platform == "win32" else 900  # under what select() can watch
_OWN_FILES, _FILES_A_WORKER = 64, 4  # kept free for the database, templates, pipes and the like
_SETTINGS = {
    # Most threads only wait for a worker; with few, quick requests would queue behind those.
    "threads": 256,
    "asyncore_use_poll": True,
    # Browsers hold idle connections open, which must not keep the rest of a lab out.
    "channel_timeout": 10,
    "cleanup_interval": 2,
    # Up to here a request is read to its end, so that the site can refuse it with its own page.
    "max_request_body_size": 16 * 2**20,
    "max_request_header_size": MAX_REQUEST_BYTES,
    "ident": "kingpost",
}


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port {port}: give a number from 1 to 65535, or 0 for any free port.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError) as error:  # the latter for a name that no host can have
        number = getattr(error, "errno", None)
    if number == errno.EADDRINUSE:
        fix = "is in use. Stop the program that has it, or give another, such as --port 0 for any"
        raise InputError(f"port {port} on {host} {fix} free one.")
    if number == errno.EACCES:
        raise InputError(f"you may not listen on port {port}. Give a --port above 1023.")
    raise InputError(
        f"--host {host} is no address of this machine. Give 127.0.0.1 for this machine alone, or "
        "0.0.0.0 for its whole network."
    )


@contextmanager
def serving(
    listener: socket.socket,
    data: Path,
    prefix: str,
    proxy: str | None,
    language: str | None = None,
    exams: Sequence[Path] = (),
) -> Iterator[Callable[[], None]]:
    """Yield the function that serves until Ctrl-C. Only `proxy` may speak for a client."""
    connections = _connection_limit()
    settings: dict[str, Any] = _SETTINGS | {"url_prefix": prefix, "connection_limit": connections}
    if proxy:
        settings["trusted_proxy"] = proxy
        settings["trusted_proxy_headers"] = "x-forwarded-for x-forwarded-proto x-forwarded-host"
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue is no fault in a lab
    with ExitStack() as stack:
        for log_filter in (_FullHourly(), _without_links):
            logging.getLogger("waitress").addFilter(log_filter)
            stack.callback(logging.getLogger("waitress").removeFilter, log_filter)

        def jobs(workers: int, kept: int) -> JobCache:
            return stack.enter_context(closing(JobCache(partial(start_pool, workers), kept)))

        # Exams have workers of their own, so that they never wait behind practice.
        drawings = jobs(min(worker_count(), _EXAM_WORKERS), SHEETS_KEPT + _SETS_KEPT)
        served = stack.enter_context(closing(ServedExams(exams, drawings)))
        store = stack.enter_context(closing(_open_store(data)))
        problems, printer = jobs(worker_count(), _PROBLEMS_KEPT), jobs(1, _SETS_KEPT)
        stock = ProblemStock(problems)
        if not exams:  # or else it waits for the first visitor
            with in_language(language or "en"):
                stock.expect_class()
        app = create_app(
            Services(store, problems, printer, language=language, stock=stock, exams=served)
        )
        server = stack.enter_context(closing(create_server(app, sockets=[listener], **settings)))
        stack.enter_context(repeating(stock.refill, "Drawing practice problems ahead"))
        load_pages()
        served.warm_up()
        stack.enter_context(repeating(served.draw_ahead, "Drawing exams ahead"))
        stack.enter_context(repeating(served.write_through, "Updating answers.sqlite"))
        yield server.run


def _without_links(record: logging.LogRecord) -> bool:
    """Waitress names the path of a request that fails."""
    record.msg, record.args = (
        re.sub(rf"{LINK_PATH}/\S+", f"{LINK_PATH}/...", record.getMessage()),
        (),
    )
    return True


def _connection_limit() -> int:
    """Ask for the open files that the site needs, and return how many connections fit in them."""
    if sys.platform == "win32":  # where a socket is no file
        return _CONNECTIONS
    import resource

    kept = _OWN_FILES + _FILES_A_WORKER * worker_count()
    wanted = 2 * _CONNECTIONS + kept  # a large request or reply waits in a file of its own
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, most = (
        wanted if n == resource.RLIM_INFINITY else min(n, wanted) for n in (soft, hard)
    )
    if allowed < most:  # macOS starts a program with 256
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, hard))
            allowed = most
    if (connections := min(allowed - kept, _CONNECTIONS)) < 10:
        raise InputError(
            f"this system allows only {allowed} open files, too few for the site. Raise the limit "
            f"to {wanted}, as with `ulimit -n {wanted}`."
        )
    return connections


class _FullHourly(logging.Filter):
    """Waitress warns whenever its last connection is taken, which in a rush is all the time."""

    next_time = -math.inf

    def filter(self, record: logging.LogRecord) -> bool:
        if "reached the connection limit" not in str(record.msg):
            return True
        if is_due := time.monotonic() >= self.next_time:
            self.next_time = time.monotonic() + 3600
        return is_due


def _open_store(data: Path) -> Store:
    try:
        data.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        fault = "it is a file" if data.is_file() else error.strerror
        raise InputError(f"--data {data}: {fault}. Give a folder that you may write to.") from None
    return Store(data / DATABASE)
