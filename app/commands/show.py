"""`kingpost show`: print one student's problem as a structure file."""

import argparse
import textwrap
from pathlib import Path

from ...common.errors import InputError, suggest
from ...generator.exam import part_label
from ...generator.records import structure_text
from ...generator.stored import read_exam
from ...grader.submissions.matching import Register, letter_in
from ...render.content.parts import option_texts
from ...render.content.problems import statement_blocks
from ...render.document.text import plain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder that generate wrote")
    parser.add_argument(
        "--student", required=True, metavar="ID", help="an id, a variant code or a version"
    )
    parser.add_argument("--question", required=True, type=int, metavar="N", help="counted from 1")


def run(arguments: argparse.Namespace) -> None:
    exam, number = read_exam(arguments.folder), arguments.question
    if not 1 <= number <= len(exam.questions):
        raise InputError(
            f"{arguments.folder} has no question {number}. Give 1 to {len(exam.questions)}."
        )
    register, typed = Register(exam.sheets), arguments.student
    sheet = register.find_sheet(typed)
    variant = next((each for each in exam.versions if each.version == letter_in(typed)), None)
    if sheet is not None and not exam.is_printed(exam.sheets[sheet]):
        raise InputError(f"{typed} may have written any version. Give its letter, such as A.")
    if (variant := variant if sheet is None else exam.variants[sheet]) is None:
        hint = suggest(typed, register.by_id)
        raise InputError(f"{arguments.folder} has no student or variant {typed[:80]!r}. {hint}")
    problem = variant.problems[number - 1]
    boxes = [f"{part_label(number - 1, i)} {part.quantity}" for i, part in enumerate(problem.parts)]
    statement = " ".join(plain(each.text) for each in statement_blocks(problem))
    options = [", ".join(option_texts(part)) for part in problem.numbers if part.options]
    name = f"Version {variant.version}" if variant.version else f"Variant {variant.code}"
    for paragraph in (f"{name}. {statement}", ", ".join(boxes), *options):
        printable = "".join(c if c.isprintable() else " " for c in paragraph)
        print(textwrap.fill(printable, 98, initial_indent="# ", subsequent_indent="# "))
    print(structure_text(problem.structure or problem.values), end="")
