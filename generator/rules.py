"""The points and marking rules of an exam file. Reading them needs no family and no sympy."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..common.files.entries import Entry
from ..common.files.toml_files import read_toml
from .exam import RULE_NAMES, Marking

MAX_QUESTIONS = 50
MAX_POINTS = 10_000
USUAL_POINTS = Fraction(10)

_EXAM_KEYS = (
    "title",
    "instructions",
    "seed",
    "paper",
    "language",
    "scan",
    "versions",
    "named",
    "online",
    "course",
    "date",
    "logo",
    "cover",
    "space",
    "units",
    "level",
    "marking",
    "questions",
)
_QUESTION_KEYS = (
    "family",
    "structure",
    "kind",
    "method",
    "ask",
    "level",
    "units",
    "parameters",
    "limits",
    "constraints",
    "answers",
    "choices",
    "text",
    "request",
    "solution",
    "labels",
    "space",
    "picture",
    "picture_text",
    "points",
    "marking",
)


def read_rules(path: Path) -> list[tuple[Fraction | None, Marking]]:
    """Return each question's points, if the file gives them, and its rules."""
    return rules_of(Entry(read_toml(path), str(path)))


def rules_of(file: Entry) -> list[tuple[Fraction | None, Marking]]:
    file.table(_EXAM_KEYS)
    file["marking"].table(RULE_NAMES)
    general = _marking(file["marking"], Marking())
    questions = file["questions"].items()
    if not 0 < len(questions) <= MAX_QUESTIONS:
        raise file["questions"].error(
            f"there are {len(questions)}. Give 1 to {MAX_QUESTIONS} [[questions]] tables, each "
            'with a line such as family = "pratt".'
        )
    rules = []
    for question in questions:
        question.table((*_QUESTION_KEYS, *RULE_NAMES))
        question["marking"].table(RULE_NAMES)
        marking = _marking(question["marking"], _marking(question, general))
        points, weights = _shared_points(question)
        tolerances = _tolerances(question["answers"].items(), marking)
        rules.append((points, replace(marking, weights=weights, tolerances=tolerances)))
    return rules


def _shared_points(question: Entry) -> tuple[Fraction | None, tuple[Fraction, ...]]:
    """Return a question's points, and those of each part if the file gives them."""
    given, of_answers = question["points"], [each["points"] for each in question["answers"].items()]
    is_list = isinstance(given.value, list)
    if not (is_list or any(of_answers)):
        return _points(given) if given else None, ()
    if is_list and any(of_answers):
        raise given.error("the answers have points of their own. Keep those or this list.")
    weights = tuple(map(_points, given.items() if is_list else of_answers))
    if not weights or (total := sum(weights, Fraction(0))) > MAX_POINTS:
        raise given.error(f"list each part's points, up to {MAX_POINTS} in all, as in [2, 3, 5].")
    # With 0 the question is dropped, and its answers need not be edited.
    if given and not is_list and _points(given) not in (total, 0):
        raise given.error(f"the answers' points add up to {float(total):g}. Remove this line.")
    return _points(given) if given and not is_list else total, weights if total else ()


def _tolerances(answers: list[Entry], marking: Marking) -> tuple[Fraction, ...]:
    if not any(answer["tolerance"] for answer in answers):
        return ()
    return tuple(
        _marking(
            Entry({"tolerance": each["tolerance"].value}, each.source, each.path), marking
        ).tolerance
        for each in answers
    )


def _points(entry: Entry) -> Fraction:
    points = entry.number()
    if not 0 <= points <= MAX_POINTS:
        raise entry.error(f"{entry.value} is out of range. Give points from 0 to {MAX_POINTS}.")
    return points


def _marking(table: Entry, base: Marking) -> Marking:
    given: dict[str, Any] = {rule: table[rule].number() for rule in RULE_NAMES if table[rule]}
    for rule, value in given.items():
        if rule.endswith("tolerance") and not 0 <= value < 1:
            raise table[rule].error("it is a share of the key, below 1. For 2%, write 0.02.")
        if not 0 <= value <= 1:
            raise table[rule].error("it is a share of the marks, from 0 to 1. For half, write 0.5.")
    marking = replace(base, **given)
    near = marking.near_tolerance
    if "near_tolerance" in given and near is not None and near <= marking.tolerance:
        raise table["near_tolerance"].error(
            f"it is no wider than the tolerance, {float(marking.tolerance):g}. Make it larger."
        )
    return marking
