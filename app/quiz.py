"""Practice in the terminal: one answer at a time, marked at once, with hints on request."""

import io
import shutil
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path

from ..common.files.staging import write_file
from ..common.translation import pgettext, tr, translated
from ..generator.exam import Marking
from ..generator.problem import Part, Problem
from ..generator.questions.kind import SolvedProblem
from ..generator.questions.solved import to_problem
from ..grader.marking.problems import mark_problem
from ..render.content.parts import part_prompt, part_unit, sign_convention, symbol_notes
from ..render.content.problems import problem_blocks, problem_drawing
from ..render.content.solutions import solution_blocks
from ..render.document.formats import encoded
from ..render.document.model import Block, Document, Figures, Heading, Paragraph
from ..render.document.text import plain, to_text
from ..render.site.answer_fields import feedback
from ..render.site.hints import Hint, hints_for, next_hint


@dataclass
class _OpenProblem:
    """One problem, while it is being asked."""

    solved: SolvedProblem
    page: Path  # where its figures go, if they are asked for
    answers: list[str]
    right: set[int] = field(default_factory=set)
    given: set[int] = field(default_factory=set)  # by a hint, before they were right
    taken: list[int] = field(default_factory=list)
    shown: list[Block] = field(default_factory=list)  # all that has been said of it so far

    @cached_property
    def problem(self) -> Problem:
        return to_problem(self.solved)

    @cached_property
    def hints(self) -> tuple[Hint, ...]:
        return hints_for(self.solved)


def run_quiz(problems: Iterable[SolvedProblem], count: int, again: str) -> None:
    """`again` is the command that asks the same set. End of input or Ctrl-C ends the quiz."""
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    remaining, solved = iter(problems), 0
    first = next(remaining)  # settings that nothing fits are refused before anything is said
    _help()
    with tempfile.TemporaryDirectory(prefix="kingpost-") as folder:
        try:
            for number, problem in enumerate(chain([first], remaining), 1):
                current = _OpenProblem(
                    problem, Path(folder, "figure.html"), [""] * len(problem.parts)
                )
                _show_problem(current, number, count)
                solved += _ask(current)
        except (EOFError, KeyboardInterrupt):
            print()
    print()
    print(tr("You solved {solved} of {count}.", solved=solved, count=count), end=" ")
    print(tr("For this set again: {command}", command=again))


def _commands() -> dict[str, str]:
    """Return each command's word in the student's language. The English word always works too."""
    return {
        "hint": pgettext("command", "hint"),
        "solution": pgettext("command", "solution"),
        "figure": pgettext("command", "figure"),
        "skip": pgettext("command", "skip"),
        "quit": pgettext("command", "quit"),
        "y": pgettext("short for yes", "y"),
    }


def _command(typed: str) -> str:
    english = {word.lower(): command for command, word in _commands().items()}
    return english.get(typed.lower(), typed.lower())


def _help() -> None:
    text = tr(
        "Type each answer as on paper, such as 34.6 kN C, or press Enter to leave it. You can also "
        "type: {hint}, {solution}, {figure} (a picture to open), {skip} or {quit}.",
        **_commands(),
    )
    _print(Paragraph(text))


def _show_problem(current: _OpenProblem, number: int, count: int) -> None:
    problem, drawing = current.problem, problem_drawing(current.problem)
    title = tr("Problem {number} of {count}", number=number, count=count)
    current.shown += [
        Heading(
            f"{title}. {translated(problem.title)}", aside=tr("level {level}", level=problem.level)
        ),
        *problem_blocks(problem, drawing),
    ]
    notes = Paragraph((*symbol_notes(problem), sign_convention([problem])))
    print()
    _print(*current.shown, Paragraph(drawing.description), notes)


def _ask(current: _OpenProblem) -> bool:
    """Go through the parts, and return whether all were right, and not just copied."""
    for index, part in enumerate(current.problem.parts):
        while index not in current.right:
            typed = _input(current, _prompt(part))
            if _command(typed) == "solution":
                _solution(current)
            if _command(typed) in ("solution", "skip"):
                return False
            if not typed:
                break
            _mark(current, index, typed)
    if len(current.right) == len(current.answers):
        print("\n" + tr("All correct."))
        return current.given != current.right
    question = tr("Show the solution? ({y}/n):", **_commands())
    if _command(_input(current, f"\n{question} ")) in ("y", "yes", "solution"):
        _solution(current)
    return False


def _prompt(part: Part) -> str:
    unit = plain(part_unit(part))
    return f"\n{plain(part_prompt(part))}{f' [{unit}]' if unit else ''}: "


def _input(current: _OpenProblem, prompt: str) -> str:
    """Return the next line, having first done any command that leaves the question open."""
    while True:
        typed = input(prompt).strip()
        if not sys.stdin.isatty():
            print(plain(typed))  # as a terminal would have, so that a transcript reads well
        match _command(typed):
            case "hint":
                _hint(current)
            case "figure":
                write_file(
                    current.page, encoded(Document(tr("Practice"), tuple(current.shown)), "html")
                )
                print(tr("Open this in a browser: {address}", address=current.page.as_uri()))
            case "help" | "?":
                _help()
            case "quit" | "exit" | "q":
                raise EOFError
            case _:
                return typed


def _mark(current: _OpenProblem, index: int, typed: str) -> None:
    current.answers[index] = typed
    marks = mark_problem(current.problem, current.answers, Marking())
    said = feedback(current.problem, current.answers, marks)[index]
    advice = tr("Try again, type {hint}, or press Enter to go on.", **_commands())
    if said.verdict == "correct":
        current.right.add(index)
        advice = ""
    _print(Paragraph(" ".join(filter(None, (said.reading, said.heading, said.reason, advice)))))


def _hint(current: _OpenProblem) -> None:
    index = next_hint(current.hints, current.taken, current.right)
    if index is None:
        print(tr("There are no more hints. Type {solution} to see all of it.", **_commands()))
        return
    current.taken.append(index)
    hint = current.hints[index]
    current.given |= hint.gives - current.right
    label = tr("Hint {number}.", number=len(current.taken))
    blocks = [Heading(f"{label} {hint.title}", 3), *hint.blocks]
    current.shown += blocks
    print()
    _print(*(_in_words(block) for block in blocks))


def _in_words(block: Block) -> Block:
    if isinstance(block, Figures):
        return Paragraph(" ".join(drawing.description for drawing in block.drawings))
    return block


def _solution(current: _OpenProblem) -> None:
    print()
    _print(*solution_blocks(current.solved, None))


def _print(*blocks: Block) -> None:
    print(to_text(blocks, min(shutil.get_terminal_size().columns, 100)))
