"""The points and marking rules of an exam file. Reading them needs no family and no sympy."""

from dataclasses import fields, replace
from fractions import Fraction
from pathlib import Path

from ..common.files.entries import Entry
from ..common.files.toml_files import read_toml
from .exam import Marking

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
    "picture",
    "picture_text",
    "points",
    "marking",
)
_RULES = tuple(field.name for field in fields(Marking))


def read_rules(path: Path) -> list[tuple[Fraction | None, Marking]]:
    """Return each question's points, if the file gives them, and its rules."""
    return rules_of(Entry(read_toml(path), str(path)))


def rules_of(file: Entry) -> list[tuple[Fraction | None, Marking]]:
    file.table(_EXAM_KEYS)
    file["marking"].table(_RULES)
    general = _marking(file["marking"], Marking())
    questions = file["questions"].items()
    if not 0 < len(questions) <= MAX_QUESTIONS:
        raise file["questions"].error(
            f"there are {len(questions)}. Give 1 to {MAX_QUESTIONS} [[questions]] tables, each "
            'with a line such as family = "pratt".'
        )
    rules = []
    for question in questions:
        question.table((*_QUESTION_KEYS, *_RULES))
        question["marking"].table(_RULES)
        marking = _marking(question["marking"], _marking(question, general))
        rules.append((_points(question["points"]) if question["points"] else None, marking))
    return rules


def _points(entry: Entry) -> Fraction:
    points = entry.number()
    if not 0 <= points <= MAX_POINTS:
        raise entry.error(f"{entry.value} is out of range. Give points from 0 to {MAX_POINTS}.")
    return points


def _marking(table: Entry, base: Marking) -> Marking:
    given = {rule: table[rule].number() for rule in _RULES if table[rule]}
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
