"""The last step in setting any problem: its options, and the instructor's words."""

import json
from dataclasses import dataclass
from pathlib import Path

from ...common.files.entries import Entry
from ...problem_bank.seeded_random import SeededRandom
from ..exam import Marking
from ..problem import NO_WORDING, Problem, Wording
from .choices import FEWEST, MOST, with_options
from .wording import check_wording, read_wording, worded


@dataclass(frozen=True)
class Presentation:
    """How a question of the exam file puts its problems to students."""

    place: Entry
    wording: Wording
    choices: int  # the number of options, or 0 for a box to write in
    rules: Marking
    seed: str


def read_presentation(question: Entry, folder: Path, rules: Marking, seed: str) -> Presentation:
    choices = question["choices"]
    if choices and (type(choices.value) is not int or not FEWEST <= choices.value <= MOST):
        raise choices.error(f"give the number of options, from {FEWEST} to {MOST}.")
    return Presentation(question, read_wording(question, folder), choices.value or 0, rules, seed)


def presented(problem: Problem, how: Presentation) -> Problem:
    """Return a new or an issued problem as students see it. Issued options never change."""
    for name, given in (("points", how.rules.weights), ("answers", how.rules.tolerances)):
        if given and len(given) != len(problem.parts):
            names = ", ".join(part.quantity for part in problem.parts)
            raise how.place[name].error(
                f"it lists {len(given)}, but the question has {len(problem.parts)} parts, such as "
                f"{names[:200]}. Give one for each."
            )
    if how.choices and not problem.numbers:
        raise how.place["choices"].error("this question has no number for an answer. Remove it.")
    if how.choices and not problem.numbers[0].options:
        content = [problem.structure, problem.values, [part.exact for part in problem.parts]]
        rng = SeededRandom("choices", how.seed, how.place.path, json.dumps(content))
        problem = with_options(problem, how.choices, how.rules, rng)
    if how.wording != NO_WORDING:
        check_wording(how.place, problem)
    return worded(problem, how.wording)
