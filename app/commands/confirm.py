"""`kingpost confirm`: settle a scan's doubts in the browser."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("exam", type=Path, metavar="EXAM", help="the folder that generate wrote")
    add("scans", type=Path, metavar="DIR", help="the folder that scan wrote")
    add("--port", type=int, default=0, help="default: any free one")
    add("--no-browser", action="store_true", help="only print the address")


def run(arguments: Namespace) -> None:
    from flask import Flask, g

    from ...generator.stored import read_exam
    from ...scanner.store import ScanStore
    from ..instructor.confirming import confirming
    from ..instructor.local import local_app, serve_locally

    def make_app(port: int, token: str) -> Flask:
        app = local_app(port, token)
        app.before_request(lambda: setattr(g, "scans", store))
        app.register_blueprint(confirming)
        return app

    def announce(address: str) -> None:
        print(f"Confirm the doubts at {address}")
        print("Each one is saved as you accept it. Ctrl-C stops.")

    store = ScanStore(read_exam(arguments.exam), arguments.scans)
    _warn(store.write_answers())  # a killed run may have left the file behind its decisions
    browser = sys.stdout.isatty() and not arguments.no_browser
    serve_locally(make_app, arguments.port, announce, browser)
    _warn(store.write_answers())
    answers = arguments.scans / "answers.csv"
    print(f"\nStill in doubt: {len(store.doubts())}. Give {answers} to kingpost grade.")


def _warn(notes: list[str]) -> None:
    for note in notes:
        print(f"kingpost: {note}", file=sys.stderr)
