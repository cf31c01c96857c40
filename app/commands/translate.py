"""`kingpost translate`: a language's catalogue, to correct or to fill in."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...common.translation import OWN_CATALOGUES
from ...jobs.translation import write_catalogue

_MOST_NAMED = 20


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("code", metavar="LANGUAGE", help="a code such as de, it or es_MX")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="for the .po file")


def run(arguments: Namespace) -> None:
    made = write_catalogue(arguments.code, arguments.out)
    print(f"Wrote {made.file}: {made.messages} messages, {len(made.missing)} still in English.")
    if len(made.missing) <= _MOST_NAMED:
        print(*(f"  {text}\n" for text in made.missing), sep="", end="")
    print(f"To use it, set {OWN_CATALOGUES} to {arguments.out.resolve()}")
