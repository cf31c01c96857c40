"""An exam's parts as JSON data and back. Every later version must still read what this writes."""

import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import asdict, fields
from fractions import Fraction
from typing import Any

from ..statics.marking_data import clues_from_data, clues_to_data
from .exam import Marking, Profile, Question, Sheet, Student
from .problem import Part, Problem

_PART_FIELDS = [(field.name, field.default) for field in fields(Part)]
_PROBLEM_FIELDS = [(field.name, field.default) for field in fields(Problem)]


def compact(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode("ascii")


def checksum(data: Any) -> str:
    """Return a checksum of the content, which no layout, order of keys or 1 for 1.0 changes."""
    plain = json.loads(compact(data), parse_float=_whole_if_possible)
    return f"{zlib.crc32(json.dumps(plain, sort_keys=True).encode('ascii')):08x}"


def _whole_if_possible(text: str) -> float:
    number = float(text)
    return int(number) if number.is_integer() else number


def problem_to_data(problem: Problem) -> dict[str, Any]:
    return _without_defaults(problem, _PROBLEM_FIELDS) | {
        "parts": [_without_defaults(part, _PART_FIELDS) for part in problem.parts],
        "clues": clues_to_data(problem.clues),
    }


def _without_defaults(record: object, defaults: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: value for name, usual in defaults if (value := getattr(record, name)) != usual}


def problem_from_data(data: dict[str, Any]) -> Problem:
    """Undo `problem_to_data`. This changes `data`, to save a copy of every problem in a class."""
    for part in data["parts"]:
        if "choices" in part:
            part["choices"] = tuple(part["choices"])
    data["parts"] = tuple([Part(**part) for part in data["parts"]])
    data["clues"] = clues_from_data(data["clues"])
    if "limits" in data:
        data["limits"] = tuple(data["limits"])
    return Problem(**data)


def question_to_data(question: Question) -> dict[str, Any]:
    rules = asdict(question.marking)
    return {
        "points": str(question.points),
        "parts": question.parts,
        "marking": {rule: str(value) for rule, value in rules.items() if value is not None},
        "profile": question.profile and asdict(question.profile),
    }


def question_from_data(data: Mapping[str, Any]) -> Question:
    marking = Marking(**{rule: Fraction(value) for rule, value in data["marking"].items()})
    profile = data["profile"] and Profile(**data["profile"])
    return Question(Fraction(data["points"]), data["parts"], marking, profile)


def sheet_to_data(sheet: Sheet) -> list[str]:
    student = sheet.student
    if student is None:
        return [sheet.code]
    return [sheet.code, student.id, student.name, student.email, *student.aliases]


def sheet_from_data(row: list[str]) -> Sheet:
    return Sheet(row[0], Student(row[1], row[2], row[3], tuple(row[4:])) if row[1:] else None)


def structure_text(data: Mapping[str, Any]) -> str:
    """Return a structure's data as a structure file, with each list on one line."""
    import tomli_w

    text = re.sub(r"\[\n +", "[", tomli_w.dumps(data))
    return re.sub(r",\n +", ", ", re.sub(r",\n *\]", "]", text))
