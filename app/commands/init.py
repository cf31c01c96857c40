"""`kingpost init`: start an exam with an exam file and a sample roster."""

import argparse
import secrets
from pathlib import Path

from ...common.errors import InputError
from ...common.files.staging import staged

_EXAM = """\
title = "Statics midterm"
instructions = "Show your free-body diagrams."

# The seed decides every variant. Keep it, and so this file, from your students.
seed = "{seed}"

paper = "a4"  # or "letter"
units = "si"  # or "us"
scan = true   # sheets with cells and corner codes, which `kingpost scan` reads

[marking]
tolerance = 0.01      # relative to the key
wrong_sense = 0.5     # credit for the right size with the wrong T/C or sign
follow_through = 0.5  # credit for right work from one's own earlier slip

# `kingpost bank list` shows the families, and `kingpost bank show pratt` one's parameters.
[[questions]]
family = "cantilever"
method = "joints"
points = 10

[[questions]]
family = "pratt"
method = "sections"
points = 10
parameters = {{ n = [4, 6] }}  # fix or narrow any parameter

[[questions]]
family = "a-frame"
points = 10
"""

_ROSTER = """\
student_id,name,email
S1001,Invented Student One,one@example.edu
S1002,Invented Student Two,two@example.edu
S1003,Invented Student Three,three@example.edu
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(), metavar="DIR", help="default: here"
    )


def run(arguments: argparse.Namespace) -> None:
    exam, roster = arguments.folder / "exam.toml", arguments.folder / "roster.csv"
    with staged(arguments.folder) as folder:
        if exam.exists():
            raise InputError(f"{exam} exists, and its seed may be in use. Give another folder.")
        (folder / exam.name).write_bytes(_EXAM.format(seed=secrets.token_hex(16)).encode())
        if is_new := not roster.exists():
            (folder / roster.name).write_bytes(_ROSTER.encode())
    print(f"Wrote {exam}" + (f", and {roster} with three invented students." if is_new else "."))
    words = [str(path) for path in (exam, roster, arguments.folder / "exam")]
    exam_word, roster_word, out_word = (f'"{word}"' if " " in word else word for word in words)
    print(f"Next: kingpost generate {exam_word} --roster {roster_word} --out {out_word}")
