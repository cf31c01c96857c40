"""`kingpost practice`: a set of problems, printed with solutions or asked in the terminal."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import cast, get_args

from ...common.errors import InputError
from ...common.files.staging import write_file
from ...common.translation import in_language, tr
from ...generator.practice import (
    MAX_COUNT,
    TOPICS,
    PracticeSet,
    from_code,
    practice_problems,
    tidy_seed,
)
from ...problem_bank.catalogue import find_family, is_path
from ...problem_bank.family import Family
from ...render.content.sheets import practice_document
from ...render.document.formats import Format, encoded
from ..quiz import run_quiz
from ..terminal import add_language, progress

_USUAL_COUNT = 5
_IN_A_CODE = ("topic", "level", "count", "seed", "units")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--family", metavar="F", help="a name from `kingpost bank list`, or a family file")
    add("--topic", metavar="T", help=f"one of {', '.join(TOPICS)}")
    add("--level", type=int, metavar="L", help="from 1, the shortest, to 3")
    add("--count", type=int, metavar="N", help=f"up to {MAX_COUNT} (default: {_USUAL_COUNT})")
    add("--seed", metavar="S", help="any text; the same settings then give the same set")
    add("--units", type=str.lower, choices=("si", "us"), help="default: si")
    add("--code", help="make the set that has this code again")
    add("--out", type=Path, metavar="FILE", help="write a .pdf, .tex or .html instead of asking")
    add("--paper", type=str.lower, choices=("a4", "letter"), default="a4", help="default: a4")
    add_language(parser, "default: en")


def run(arguments: Namespace) -> None:
    with in_language(arguments.language):
        _practise(arguments)


def _practise(arguments: Namespace) -> None:
    out, family = arguments.out, arguments.family
    if out and out.suffix.lower()[1:] not in get_args(Format):
        raise InputError(f"--out {out}: the name must end in .pdf, .tex or .html.")
    own = find_family(family) if family and is_path(family) else None
    wanted = _wanted(arguments, own)
    problems = practice_problems(wanted, own)
    again = (
        f"kingpost practice {f'--family {Path(family).name} ' if own else ''}--code {wanted.code}"
    )
    again += f" --language {arguments.language}" * (arguments.language != "en")
    if out is None:
        run_quiz(problems, wanted.count, again)
        return
    drawn = list(progress(problems, wanted.count, "Drawing problems"))
    if others := sum(wanted.level not in (None, problem.level) for problem in drawn):
        print(
            f"kingpost: these settings have few or no problems at level {wanted.level}, so "
            f"{others} of {wanted.count} are at the nearest level.",
            file=sys.stderr,
        )
    note = tr("For this set again: {command}", command=again)
    document = practice_document(drawn, wanted.code, note, arguments.paper)
    write_file(out, encoded(document, cast(Format, out.suffix.lower()[1:])))
    print(f"Wrote {out}\nFor this set again: {again}")


def _wanted(arguments: Namespace, own: Family | None) -> PracticeSet:
    if arguments.code is not None:
        for name in (*_IN_A_CODE, *(() if own else ("family",))):
            if getattr(arguments, name) is not None:
                raise InputError(f"--code holds all of a set's settings. Leave out --{name}.")
        return from_code(arguments.code)
    return PracticeSet(
        seed=tidy_seed(arguments.seed),
        count=_USUAL_COUNT if arguments.count is None else arguments.count,
        family=None if own else arguments.family,
        topic=arguments.topic and arguments.topic.lower().replace("_", "-"),
        level=arguments.level,
        units=arguments.units or (own.system if own else "si"),
    )
