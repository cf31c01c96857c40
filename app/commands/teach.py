"""`kingpost teach`: the instructor's pages, on a course folder."""

import signal
from argparse import ArgumentParser, Namespace
from contextlib import chdir, closing
from functools import partial
from pathlib import Path

from ...common.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    about = "the course folder, made if it is new (default: here)"
    add("folder", nargs="?", type=Path, default=Path(), metavar="DIR", help=about)
    add("--port", type=int, default=0, metavar="N", help="default: any free one")
    add("--no-browser", action="store_true", help="only print the address")


def run(arguments: Namespace) -> None:
    from ...generator.stored import EXAM_FILE
    from ..instructor.application import teaching_app
    from ..instructor.course import Course
    from ..instructor.local import serve_locally

    folder = arguments.folder.resolve()
    if folder.is_file():
        raise InputError(f"{arguments.folder} is a file. Give the folder that holds it.")
    if (folder / EXAM_FILE).exists():
        raise InputError(f"{folder} is one exam's folder. Give the one above it: {folder.parent}")
    folder.mkdir(parents=True, exist_ok=True)

    def announce(address: str) -> None:
        print(f"Your course is at {address}")
        print(f"Everything is kept in {folder}. Leave this window open; Ctrl-C stops.")

    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        # From inside the folder, every message names a file as the pages do: by its short path.
        with chdir(folder), closing(Course(Path())) as course:
            make_app = partial(teaching_app, course)
            serve_locally(make_app, arguments.port, announce, not arguments.no_browser)
    finally:
        signal.signal(signal.SIGTERM, usual)
