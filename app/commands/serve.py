"""`kingpost serve`: the students' site, with practice and any exams."""

import re
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from ...common.errors import InputError
from ...grader.online.database import ANSWERS_FILE
from ...jobs.online.folder import LINKS, exam_folder, opened
from ..terminal import add_language
from ..web.server import DATABASE, listen, serving

_PREFIX = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--exam",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="also serve this exam, at its students' links; repeat for more",
    )
    add("--host", default="127.0.0.1", help="default: 127.0.0.1, which is this machine alone")
    add("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
    add(
        "--data",
        type=Path,
        default=Path("kingpost-practice"),
        metavar="DIR",
        help="where progress is kept (default: kingpost-practice)",
    )
    about = "serve under a path, such as /statics (default: that of the exams' address)"
    add("--url-prefix", metavar="PATH", help=about)
    add("--trusted-proxy", metavar="ADDRESS", help="believe X-Forwarded-* from this address only")
    add_language(parser, "until a student chooses another (default: their browser's)", None)


def run(arguments: Namespace) -> None:
    proxy = _proxy(arguments.trusted_proxy)
    prefix = url_prefix(arguments.url_prefix, arguments.exam)
    # A service manager's stop is as orderly as Ctrl-C.
    usual = signal.getsignal(signal.SIGTERM)
    with (
        listen(arguments.host, arguments.port) as listener,
        suppress(KeyboardInterrupt),
        serving(
            listener, arguments.data, prefix, proxy, arguments.language, arguments.exam
        ) as serve,
    ):
        host, port = listener.getsockname()[:2]
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        print(
            f"The practice site is at http://{f'[{host}]' if ':' in host else host}:{port}{prefix}/"
        )
        for exam in map(exam_folder, arguments.exam):
            print(f"{exam} is at the links in {exam / LINKS}. Answers go to {exam / ANSWERS_FILE}.")
        print(f"Progress is kept in {arguments.data / DATABASE}. Ctrl-C stops it.", flush=True)
        try:
            serve()
        finally:
            signal.signal(signal.SIGTERM, usual)


def url_prefix(typed: str | None, exams: Sequence[Path]) -> str:
    addresses = {}
    for exam in exams:
        with opened(exam) as folder:
            addresses[exam] = folder.settings.address
    paths = {exam: path for exam, url in addresses.items() if (path := urlsplit(url).path)}
    typed = next(iter(paths.values()), "") if typed is None else typed
    prefix = f"/{typed.strip('/')}".rstrip("/")
    if not _PREFIX.fullmatch(prefix):
        raise InputError(f"--url-prefix {typed}: give a plain path, such as /statics.")
    for exam in (exam for exam, path in paths.items() if path != prefix):
        print(
            f"kingpost: the links of {exam} start with {addresses[exam]}, but the site is served "
            f"under {prefix or '/'}. They lead nowhere, unless a proxy changes their path.",
            file=sys.stderr,
        )
    return prefix


def _proxy(typed: str | None) -> str | None:
    try:
        return None if typed is None else str(ip_address(typed))
    except ValueError:
        raise InputError(
            f"--trusted-proxy {typed}: give the IP address that the proxy connects from, such as "
            "127.0.0.1."
        ) from None
