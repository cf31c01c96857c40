"""`kingpost online`: open an exam to students, follow it, and release its results."""

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from ...common.errors import InputError
from ...common.files.csv_files import csv_bytes
from ...common.files.staging import write_file
from ...jobs import online
from ...jobs.online.folder import opened
from ...jobs.online.status import described
from ...jobs.shared import Outcome

_TIME = "such as 2027-01-15T09:00, in the exam's zone"


def add_arguments(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    def action(name: str, summary: str, run: object, one: bool = False) -> Callable[..., object]:
        command = actions.add_parser(
            name, help=summary, description=summary, allow_abbrev=False, argument_default=SUPPRESS
        )
        command.set_defaults(action=run)
        command.add_argument(
            "exam", type=Path, metavar="DIR", help="the folder that generate wrote"
        )
        if one:
            command.add_argument("student", metavar="STUDENT", help="an id, login or email")
        return command.add_argument

    add = action("open", 'make the links, or change settings; "" clears one', online.open_online)
    add("--timezone", metavar="ZONE", help="such as Europe/Oslo")
    add("--opens", metavar="TIME", help=_TIME)
    add("--closes", metavar="TIME")
    add("--minutes", metavar="N", help="the time limit, from each student's start")
    add("--address", metavar="URL", help="where students reach the site")
    add("--checks", metavar="N", help="for homework: how often each question can be checked")

    action("status", "list who has started and finished", _status)

    add = action("slips", "write the links as slips to print, with QR codes", _slips)
    add("--out", type=Path, required=True, metavar="FILE.pdf")
    add("--address", metavar="URL", help="default: the exam's")

    action("replace", "give a student a new link, and end the old one", _replace, one=True)

    add = action("extend", "set a student's extension, in place of any other", online.extend, True)
    add("--minutes", metavar="N", help="added to their time limit and closing time")
    add("--opens", metavar="TIME", help=_TIME)
    add("--closes", metavar="TIME")
    add("--checks", metavar="N", help="added to those of each question")

    action("reopen", "let a student who has handed in go on", online.reopen, one=True)
    action("log", "print all that a student has saved, as CSV", _log, one=True)

    add = action("release", "show these results, and withdraw the others", _release)
    add("--marks", action="store_true")
    add("--reasons", action="store_true", help="why each answer earned what it did")
    add("--solutions", action="store_true", help="the answers and worked solutions")
    add("--at-once", action="store_true", help="solutions do not wait for the last student")
    add(
        "--marks-from",
        type=Path,
        metavar="FOLDER",
        help="the folder that grade wrote; or DIR, for the marks that teach shows",
    )
    action("withdraw", "show no results", online.release)


def run(arguments: Namespace) -> None:
    options = vars(arguments)
    if outcome := options.pop("action")(**options):
        for warning in outcome.warnings:
            print("kingpost:", warning, file=sys.stderr)
        print(*outcome.summary, sep="\n")


def _slips(exam: Path, out: Path, address: str | None = None) -> None:
    if out.suffix.lower() != ".pdf":
        raise InputError(f"--out {out}: slips are a PDF. Give a name that ends in .pdf.")
    write_file(out, online.slips(exam, address))
    print(f"Wrote {out}.")


def _replace(exam: Path, student: str) -> None:
    print(online.replace_link(exam, student))


def _release(exam: Path, **options: Any) -> Outcome:
    if not options.keys() & {"marks", "reasons", "solutions"}:
        raise InputError("say what to release: --marks, --reasons, --solutions, or several.")
    # A guess could show marks that leave out the paper answers or overrides that grade was given.
    if options.keys() & {"marks", "reasons"} and "marks_from" not in options:
        raise InputError(
            "say which marks students are to see: --marks-from with the folder that grade wrote, "
            f"or --marks-from {exam} for those that kingpost teach shows."
        )
    return online.release(exam, **options)


def _log(exam: Path, student: str) -> None:
    rows = [(f"{e.time:%Y-%m-%dT%H:%M:%SZ}", *e[1:]) for e in online.answer_log(exam, student)]
    text = csv_bytes([("time", "event", "part", "text"), *rows]).decode("utf-8-sig")
    print(text.replace("\r\n", "\n"), end="")


def _status(exam: Path) -> None:
    with opened(exam):  # which says how to open one that is not
        status = online.online_status(exam)
    assert status
    zone = status.settings.zone

    def local(time: datetime | None) -> str:
        return f"{time.astimezone(zone):%Y-%m-%d %H:%M}" if time else ""

    rows = [("id", "name", "state", "answered", "started", "finished", "deadline", "receipt")]
    for each in status.students:
        who, answered = each.student, f"{each.answered} of {status.parts}"
        times = local(each.started), local(each.finished), local(each.deadline)
        rows.append((who.id, who.name, each.state, answered, *times, each.receipt))
    print(described(status.settings))
    _print_table(rows)
    counts = Counter(each.state for each in status.students)
    print(f"{', '.join(f'{n} {state}' for state, n in counts.items())}. Times are in {zone}.")
    print(f"Released: {', '.join(status.release.names) or 'nothing'}.")
    if held := status.solutions_held_until:
        print(f"Solutions are held until all have finished, {local(held)} at the latest.")


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
