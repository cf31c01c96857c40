"""Starting and stopping the students' site. One serves all of a course's exams that are started."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from ....common.errors import InputError
from ...web.background import EVERY_ADDRESS
from ...web.server import listen
from ..course import PRACTICE, Course
from ..local import HOST

_USUAL_PORT = 8000
_DIRECT = re.compile(r"http://\d+(\.\d+){3}:\d+")


@dataclass(frozen=True)
class SiteState:
    is_serving: bool  # this exam
    url: str  # if it runs, for this exam or another
    is_public: bool  # as it runs, or else as the links expect it
    port: int


def is_direct(address: str) -> bool:
    """Tell an address that starting the site gave, or none, from one that the instructor typed."""
    return not address or bool(_DIRECT.fullmatch(address))


def state(course: Course, exam: Path, address: str = "") -> SiteState:
    server = course.student_server
    url = server.url
    expected = urlsplit(url or (address if is_direct(address) else ""))
    port = int(expected.netloc.rpartition(":")[2] or _USUAL_PORT)
    return SiteState(exam in server.exams, url, expected.hostname not in (None, HOST), port)


def start(course: Course, exam: Path, is_public: bool, port: str) -> str:
    """Return the site's address. One that is running keeps its own, for the links that are out."""
    course.check_links(course.folder / PRACTICE)
    if (now := state(course, exam)).url:
        if not now.is_serving:
            others = list(course.student_server.exams)
            try:
                _serve(course, [*others, exam], now.is_public, now.port)
            except InputError:
                _serve(course, others, now.is_public, now.port)  # whose clocks are running
                raise
        return now.url
    if not (re.fullmatch(r"[0-9]{1,5}", port) and int(port) < 2**16):
        raise InputError("A port is a number from 1024 to 65535, such as 8000.")
    try:
        listen(EVERY_ADDRESS if is_public else HOST, int(port)).close()
    except InputError:
        raise InputError(
            f"Port {port} is in use, or is not open to you. Choose another, such as 8080."
        ) from None
    return _serve(course, [exam], is_public, int(port))


def stop(course: Course, exam: Path) -> None:
    if (now := state(course, exam)).is_serving:
        if others := [each for each in course.student_server.exams if each != exam]:
            _serve(course, others, now.is_public, now.port)
        else:
            course.student_server.stop()


def _serve(course: Course, exams: list[Path], is_public: bool, port: int) -> str:
    return course.student_server.start(exams, EVERY_ADDRESS if is_public else HOST, port)
