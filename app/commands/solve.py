"""`kingpost solve`: exact forces as a table, as JSON or as a document, with steps on request."""

import json
import shutil
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from ...common.errors import InputError
from ...common.files.staging import write_file
from ...common.translation import in_language, tr
from ...render.document.formats import Format, encoded
from ...render.document.model import Block, Document, PageBreak
from ...render.document.text import to_text
from ...statics.free_bodies.equations import Number
from ...statics.quantities import main_quantities, resolve_names
from ...statics.reading.structure_file import load
from ...statics.solution import Solution
from ...statics.solver import solve
from ...statics.structure import Structure
from ...statics.worked.planner import work
from ...statics.worked.steps import Step, Working
from ..cli import report
from ..terminal import add_language

_SUFFIXES = (".pdf", ".svg", ".tex", ".html")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a structure file")
    add("--json", action="store_true", help="print one JSON object a file")
    add("--steps", action="store_true", help="add the worked solution")
    add("--find", action="append", metavar="AB,CD", help="stop once these are known")
    add("--method", choices=("joints", "sections"), help="add a worked solution by this method")
    add(
        "--out",
        type=Path,
        metavar="FILE",
        help="write a .pdf, .tex or .html, or the figure as .svg",
    )
    add("--paper", choices=("a4", "letter"), default="a4", help="for --out (default: a4)")
    add_language(parser, "of all but the JSON (default: en)")


@dataclass(frozen=True)
class _SolvedFile:
    file: str
    structure: Structure
    solution: Solution
    find: tuple[str, ...]
    working: Working | None


def run(arguments: Namespace) -> int:
    with in_language(arguments.language):
        return _solve_all(arguments)


def _solve_all(arguments: Namespace) -> int:
    out, code, answers = arguments.out, 0, list[_SolvedFile]()
    arguments.steps |= bool(arguments.method)
    if out:
        _check_out(out, len(arguments.files))
    for file in arguments.files:
        try:
            answer = _solve(file, arguments)
        except InputError as error:
            code = report(error)
            continue
        if arguments.json:
            with in_language("en"):
                same = answer if arguments.language == "en" else _solve(file, arguments)
                print(json.dumps(_to_data(same, arguments.steps), ensure_ascii=False))
        elif not out:
            width = min(shutil.get_terminal_size().columns, 100)
            print("\n" * len(answers[:1]) + to_text(_blocks(answer, figures=False), width))
        answers.append(answer)
    if out and answers:
        write_file(out, _file(answers, out.suffix.lower()[1:], arguments))
        print(f"Wrote {out}", file=sys.stderr if arguments.json else sys.stdout)
    return code


def _check_out(out: Path, files: int) -> None:
    if out.suffix.lower() not in _SUFFIXES:
        raise InputError(f"--out {out}: the name must end in one of {', '.join(_SUFFIXES)}.")
    if out.suffix.lower() == ".svg" and files > 1:
        raise InputError(f"--out {out}: an SVG holds one figure. Give one file, or use .pdf.")


def _solve(file: str, arguments: Namespace) -> _SolvedFile:
    structure = load(file)
    solution = solve(structure)
    written = [name for names in arguments.find or () for name in names.split(",") if name.strip()]
    find = resolve_names(structure, written, f"{file}, --find")
    fixed = [name for name in find if name in solution.quantities]
    working = None
    if arguments.steps and (fixed if find else solution.quantities):
        working = work(structure, fixed, arguments.method, solution)
    return _SolvedFile(file, structure, solution, find, working)


def _blocks(answer: _SolvedFile, *, figures: bool) -> list[Block]:
    # Imported late, here and below: --json has no use for figures or fonts.
    from ...render.content.solutions import structure_blocks

    structure, solution = answer.structure, answer.solution
    free = [member.name for member in structure.members if member.name not in solution.quantities]
    names = answer.find or (*main_quantities(structure, solution), *free)
    return list(structure_blocks(structure, solution, names, answer.working, figures=figures))


def _file(answers: list[_SolvedFile], suffix: str, arguments: Namespace) -> bytes:
    from ...render.document.fonts import can_print
    from ...render.drawing.svg import to_svg
    from ...render.figure_warnings import ADVICE, faults_of, listed_faults
    from ...render.figures.problem import problem_figure

    for answer in answers:
        if faults := faults_of(problem_figure(answer.structure)):
            warning = f"kingpost: {answer.file}: in its figure, {listed_faults(faults)}. {ADVICE}"
            print(warning, file=sys.stderr)
    if suffix == "svg":
        return to_svg(problem_figure(answers[0].structure, answers[0].solution)).encode()
    blocks: list[Block] = []
    for answer in answers:
        blocks += [*([PageBreak()] if blocks else []), *_blocks(answer, figures=True)]
        structure = answer.structure
        if suffix != "html" and not can_print(structure.title + "".join(structure.joints)):
            print(
                f"kingpost: {answer.file}: no font on this machine has all the characters of its "
                "title and names. Install a font for that script, such as Noto.",
                file=sys.stderr,
            )
    title = answers[0].structure.title if len(answers) == 1 else ""
    document = Document(title or tr("Solutions"), tuple(blocks), arguments.paper)
    return encoded(document, cast(Format, suffix))


def _to_data(answer: _SolvedFile, with_steps: bool) -> dict[str, Any]:
    solution = answer.solution
    data: dict[str, Any] = {
        "file": answer.file,
        "status": solution.status,
        "redundancy": solution.redundancy,
        "mechanisms": solution.mechanisms,
        "quantities": {
            name: {"exact": str(q.exact), "value": q.value, "unit": q.unit, "sense": q.sense}
            for name, q in solution.quantities.items()
        },
    }
    if solution.warnings:
        data["warnings"] = solution.warnings
    if with_steps:
        data["steps"] = (
            [_step_data(step) for step in answer.working.steps] if answer.working else []
        )
    return data


def _step_data(step: Step) -> dict[str, Any]:
    equations = [
        {
            "name": equation.name,
            "terms": {name: _plain(value) for name, value in equation.coefficients.items()},
            "constant": _plain(equation.constant),
        }
        for equation in step.equations
    ]
    return {"kind": step.kind, "of": step.of, "finds": step.finds, "equations": equations}


def _plain(number: Number) -> float | None:
    return None if getattr(number, "free_symbols", None) else float(number)
