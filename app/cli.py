"""The `kingpost` command: picks the subcommand, and turns a user's mistake into exit code 2."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..common.errors import InputError, options_spelt

COMMANDS = {
    "teach": "build, print, open online and mark exams, all in the browser",
    "demo": "make and mark a sample exam for an invented class",
    "init": "start an exam: write an exam file and a sample roster",
    "solve": "solve structure files exactly, with worked steps on request",
    "bank": "list, sample and check problem families",
    "generate": "make one exam variant for each student",
    "show": "print one student's problem as a structure file",
    "online": "open an exam to students online, follow it, and release its results",
    "scan": "read the handwritten answers from scans of an exam's sheets",
    "confirm": "settle a scan's doubts in the browser",
    "grade": "mark submitted answers against a generated exam",
    "practice": "practise in the terminal, or print a practice set",
    "serve": "start the students' site: practice, and exams online",
    "export": "write an exam's variants for Moodle or Canvas",
    "translate": "write a language's catalogue, to correct it or to add the language",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return its exit code."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows has a legacy code page, which lacks √ and most students' names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        code = run_command(words)
        sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        return report(error)
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again at its last flush.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        return report(
            f"{error.filename or 'a file'}: {error.strerror or error}. Check the path, the free "
            "space and that no other program has it open, then run the command again."
        )
    except KeyboardInterrupt:
        print("kingpost: stopped.", file=sys.stderr)
        return 130
    return code


def run_command(words: Sequence[str]) -> int:
    arguments = _parser(words[0] if words else "").parse_args(words)
    run = vars(arguments).pop("run")
    del arguments.version  # what is left is the command's own options
    with options_spelt(_flag):
        return run(arguments) or 0


def _flag(name: str, value: object) -> str:
    """Spell an option as it is typed.

    >>> _flag("id_column", None), _flag("solutions", False), _flag("column", {"B": "1a"})
    ('--id-column', '--no-solutions', '--column "B=1a"')
    """
    flag = f"--{'no-' if value is False else ''}{name.replace('_', '-')}"
    if isinstance(value, dict):
        return " ".join(f'{flag} "{key}={each}"' for key, each in value.items())
    if isinstance(value, list):
        return " ".join(f"{flag} {each}" for each in value)
    return flag if value is None or isinstance(value, bool) else f"{flag} {value}"


def report(fault: object) -> int:
    """Print a fault in the input, and return the exit code for one."""
    print(f"kingpost: {fault}", file=sys.stderr)
    return 2


def _parser(called: str) -> argparse.ArgumentParser:
    # argparse, because importing typer and rich alone would use up the time allowed for --help.
    parser = argparse.ArgumentParser(
        prog="kingpost",
        description="Random statics problems, solved exactly, printed and marked.",
        epilog="Start with: kingpost teach, or kingpost demo",
    )
    if called == "--version":
        from importlib.metadata import version

        parser.add_argument("--version", action="version", version=version("kingpost"))
    else:
        parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        # An abbreviated flag would stop working when a later release adds a similar one.
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if name == called:
            module = import_module(f".commands.{name}", __package__)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
