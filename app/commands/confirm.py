"""`kingpost confirm`: settle a scan's doubts in the browser."""

import logging
import secrets
import sys
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import closing, suppress
from pathlib import Path
from threading import Thread


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("exam", type=Path, metavar="EXAM", help="the folder that generate wrote")
    add("scans", type=Path, metavar="DIR", help="the folder that scan wrote")
    add("--port", type=int, default=0, help="default: any free one")
    add("--no-browser", action="store_true", help="only print the address")


def run(arguments: Namespace) -> None:
    from flask import g
    from waitress import create_server

    from ...generator.stored import read_exam
    from ...scanner.store import ScanStore
    from ..instructor.confirming import confirming
    from ..instructor.local import HOST, local_app
    from ..web.server import listen

    store, token = ScanStore(read_exam(arguments.exam), arguments.scans), secrets.token_urlsafe()
    _warn(store.write_answers())  # a killed run may have left the file behind its decisions
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a sheet's pictures come at once
    with listen(HOST, arguments.port) as listener, suppress(KeyboardInterrupt):
        port = listener.getsockname()[1]
        app, address = local_app(port, token), f"http://{HOST}:{port}/?token={token}"
        app.before_request(lambda: setattr(g, "scans", store))
        app.register_blueprint(confirming)
        with closing(create_server(app, sockets=[listener], ident="kingpost")) as server:
            print(f"Confirm the doubts at {address}")
            print("Each one is saved as you accept it. Ctrl-C stops.", flush=True)
            if sys.stdout.isatty() and not arguments.no_browser:
                # Some browsers return only when they are closed.
                Thread(target=webbrowser.open, args=[address], daemon=True).start()
            server.run()
    _warn(store.write_answers())
    answers = arguments.scans / "answers.csv"
    print(f"\nStill in doubt: {len(store.doubts())}. Give {answers} to kingpost grade.")


def _warn(notes: list[str]) -> None:
    for note in notes:
        print(f"kingpost: {note}", file=sys.stderr)
