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
from ..generator.exam import Marking
from ..generator.explain import explain
from ..generator.problem import Part, Problem
from ..grader.marking.problems import mark_problem
from ..render.content.parts import part_prompt, part_unit, sign_convention, symbol_notes
from ..render.content.problems import problem_blocks, problem_drawing
from ..render.content.solutions import solution_blocks
from ..render.document.formats import encoded
from ..render.document.model import Block, Document, Figures, Heading, Paragraph
from ..render.document.text import plain, to_text
from ..render.site.feedback import feedback
from ..render.site.hints import Hint, hints_for, next_hint

_HELP = (
    "Type each answer as on paper, such as 34.6 kN C, or press Enter to leave it. You can also "
    "type: hint, solution, figure (a picture to open), skip or quit."
)


@dataclass
class _OpenProblem:
    """One problem, while it is being asked."""

    problem: Problem
    page: Path  # where its figures go, if they are asked for
    answers: list[str]
    right: set[int] = field(default_factory=set)
    given: set[int] = field(default_factory=set)  # by a hint, before they were right
    taken: list[int] = field(default_factory=list)
    shown: list[Block] = field(default_factory=list)  # all that has been said of it so far

    @cached_property
    def hints(self) -> tuple[Hint, ...]:
        return hints_for(self.problem, explain(self.problem))


def run_quiz(problems: Iterable[Problem], count: int, again: str) -> None:
    """`again` is the command that asks the same set. End of input or Ctrl-C ends the quiz."""
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    remaining, solved = iter(problems), 0
    first = next(remaining)  # settings that nothing fits are refused before anything is said
    _say(Paragraph(_HELP))
    with tempfile.TemporaryDirectory(prefix="kingpost-") as folder:
        try:
            for number, problem in enumerate(chain([first], remaining), 1):
                turn = _OpenProblem(problem, Path(folder, "figure.html"), [""] * len(problem.parts))
                _pose(turn, f"Problem {number} of {count}. {problem.title}")
                solved += _ask(turn)
        except (EOFError, KeyboardInterrupt):
            print()
    print(f"\nYou solved {solved} of {count}. For this set again: {again}")


def _pose(turn: _OpenProblem, title: str) -> None:
    problem, drawing = turn.problem, problem_drawing(turn.problem)
    turn.shown += [
        Heading(title, aside=f"level {problem.level}"),
        *problem_blocks(problem, drawing),
    ]
    notes = Paragraph((*symbol_notes(problem), sign_convention([problem])))
    print()
    _say(*turn.shown, Paragraph(drawing.description), notes)


def _ask(turn: _OpenProblem) -> bool:
    """Go through the parts, and return whether all were right, and not just copied."""
    for index, part in enumerate(turn.problem.parts):
        while index not in turn.right:
            typed = _input(turn, _prompt(part))
            if typed.lower() == "solution":
                _solution(turn)
            if typed.lower() in ("solution", "skip"):
                return False
            if not typed:
                break
            _mark(turn, index, typed)
    if len(turn.right) == len(turn.answers):
        print("\nAll correct.")
        return turn.given != turn.right
    if _input(turn, "\nShow the solution? (y/n): ").lower() in ("y", "yes", "solution"):
        _solution(turn)
    return False


def _prompt(part: Part) -> str:
    unit = plain(part_unit(part))
    return f"\n{plain(part_prompt(part))}{f' [{unit}]' if unit else ''}: "


def _input(turn: _OpenProblem, prompt: str) -> str:
    """Return the next line, having first done any command that leaves the question open."""
    while True:
        typed = input(prompt).strip()
        if not sys.stdin.isatty():
            print(plain(typed))  # as a terminal would have, so that a transcript reads well
        match typed.lower():
            case "hint":
                _hint(turn)
            case "figure":
                write_file(turn.page, encoded(Document("Practice", tuple(turn.shown)), "html"))
                print(f"Open this in a browser: {turn.page.as_uri()}")
            case "help" | "?":
                _say(Paragraph(_HELP))
            case "quit" | "exit" | "q":
                raise EOFError
            case _:
                return typed


def _mark(turn: _OpenProblem, index: int, typed: str) -> None:
    turn.answers[index] = typed
    marks = mark_problem(turn.problem, turn.answers, Marking())
    said = feedback(turn.problem, turn.answers, marks)[index]
    if said.verdict == "correct":
        turn.right.add(index)
    advice = "" if index in turn.right else "Try again, type hint, or press Enter to go on."
    _say(Paragraph(" ".join(filter(None, (said.reading, said.heading, said.reason, advice)))))


def _hint(turn: _OpenProblem) -> None:
    index = next_hint(turn.hints, turn.taken, turn.right)
    if index is None:
        print("There are no more hints. Type solution to see all of it.")
        return
    turn.taken.append(index)
    hint = turn.hints[index]
    turn.given |= hint.gives - turn.right
    blocks = [Heading(f"Hint {len(turn.taken)}. {hint.title}", 3), *hint.blocks]
    turn.shown += blocks
    print()
    _say(*(_in_words(block) for block in blocks))


def _in_words(block: Block) -> Block:
    if isinstance(block, Figures):
        return Paragraph(" ".join(drawing.description for drawing in block.drawings))
    return block


def _solution(turn: _OpenProblem) -> None:
    print()
    _say(*solution_blocks(turn.problem, None))


def _say(*blocks: Block) -> None:
    print(to_text(blocks, min(shutil.get_terminal_size().columns, 100)))
