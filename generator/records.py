"""An exam's parts as JSON data and back. Every later version must still read what this writes."""

import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import asdict, fields
from fractions import Fraction
from typing import Any

from ..statics.marking_data import MarkingData, MistakenAnswers, Relation
from ..statics.names import Phrase
from .exam import BY_PART, Marking, Profile, Question, Sheet, Student
from .pictures import picture_from_data, picture_to_data
from .problem import ChoicePart, ListPart, NumberPart, Option, Part, Problem, Wording, WrittenPart

_OF_THE_QUESTION = ("wording", "own_label")  # the same for every variant, and stored once
_DEFAULTS = {
    record: [
        (field.name, {} if field.name == "values" else field.default)
        for field in fields(record)
        if field.name not in _OF_THE_QUESTION
    ]
    for record in (Problem, NumberPart, ListPart, ChoicePart, WrittenPart)
}
# A large class has a million relations, and a named tuple's own constructor takes twice as long.
_new = tuple.__new__

STORED_IN_ENGLISH = "{words}"  # the message that holds a statement of format 1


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
    marking = problem.marking_data
    bodies: dict[Phrase, list[list[Any]]] = {}
    for body, equation, parts, coefficients in marking.relations:
        bodies.setdefault(body, []).append([equation, parts, *coefficients])
    return _without_defaults(problem) | {
        "parts": [{"kind": part.kind} | _without_defaults(part) for part in problem.parts],
        "marking_data": {
            "order": marking.order,
            "relations": list(bodies.items()),
            "mistakes": [[*each[:3], *each.values] for each in marking.mistakes],
        },
    }


def _without_defaults(record: Problem | Part) -> dict[str, Any]:
    defaults = _DEFAULTS[type(record)]
    return {name: value for name, usual in defaults if (value := getattr(record, name)) != usual}


def problem_from_data(data: dict[str, Any]) -> Problem:
    """Undo `problem_to_data`. This changes `data`, to save a copy of every problem in a class."""
    marking = data["marking_data"]
    relations = [
        _new(Relation, (body, row[0], row[1], row[2:]))
        for words, rows in marking["relations"]
        for body in [tuple(words)]
        for row in rows
    ]
    mistakes = [
        _new(MistakenAnswers, (row[0], tuple(row[1]), row[2], row[3:]))
        for row in marking["mistakes"]
    ]
    data["marking_data"] = MarkingData(tuple(marking["order"]), tuple(relations), tuple(mistakes))
    data["parts"] = tuple([_number(p) if "precise" in p else _other(p) for p in data["parts"]])
    if "limits" in data:
        data["limits"] = tuple(data["limits"])
    return Problem(**data)


def _number(data: dict[str, Any]) -> NumberPart:
    if "options" in data:
        data["options"] = tuple(
            Option(value, tuple((mistake, tuple(place)) for mistake, place in causes))
            for value, causes in data["options"]
        )
    return NumberPart(**data)


def _other(data: dict[str, Any]) -> Part:
    if data["kind"] == WrittenPart.kind:
        return WrittenPart()
    start = data["quantity"], data["label"], tuple(data["options"])
    if data["kind"] == ListPart.kind:
        return ListPart(*start, tuple(data["right"]))
    return ChoicePart(*start, data["exact"], data["if_wrong"])


def from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """Bring a problem's data up to format 2. Its sentences were stored in English, and stay so."""
    clues = data.pop("clues")
    data["sentences"] = [{"": STORED_IN_ENGLISH, "words": data.pop("statement")}]
    data["marking_data"] = {
        "order": clues["order"],
        "relations": [(("text", body), rows) for body, rows in clues["relations"].items()],
        "mistakes": [[row[0], row[1] and ("text", row[1]), *row[2:]] for row in clues["outcomes"]],
    }
    for part in data["parts"]:
        if part["kind"] == "members":
            right = [name for name in part["exact"].split(", ") if name in part["choices"]]
            part |= {"label": "Zero-force members", "options": part["choices"], "right": right}
        elif part["kind"] == "choice":
            part |= {"label": "The structure is", "if_wrong": "The structure is not {choice}."}
            part["options"] = part["choices"]
        elif data["kind"] == "capacity":
            part["label"] = "Largest load"
    return data


def question_to_data(question: Question) -> dict[str, Any]:
    rules = {
        rule: list(map(str, value)) if rule in BY_PART else str(value)
        for rule, value in asdict(question.marking).items()
        if value not in (None, ())
    }
    wording = {name: words for name, words in vars(question.wording).items() if words}
    if picture := question.wording.picture:
        wording["picture"] = picture_to_data(picture)
    optional = {"wording": wording or None, "space": question.space}
    return {name: value for name, value in optional.items() if value is not None} | {
        "points": str(question.points),
        "parts": question.parts,
        "marking": rules,
        "profile": question.profile and asdict(question.profile),
        "fingerprint": question.fingerprint,
        "earlier": [problem_to_data(problem) for problem in question.earlier],
        "accepts_earlier": question.accepts_earlier,
    }


def question_from_data(data: Mapping[str, Any]) -> Question:
    rules: dict[str, Any] = {
        rule: tuple(map(Fraction, value)) if rule in BY_PART else Fraction(value)
        for rule, value in data["marking"].items()
    }
    words = dict(data.get("wording", {}))
    words["labels"] = tuple(map(tuple, words.get("labels", ())))
    words["picture"] = picture_from_data(words["picture"]) if "picture" in words else None
    profile = data["profile"] and Profile(**data["profile"])
    return Question(
        points=Fraction(data["points"]),
        parts=data["parts"],
        space=data.get("space"),
        marking=Marking(**rules),
        profile=profile,
        fingerprint=data.get("fingerprint", ""),
        earlier=tuple(map(problem_from_data, data.get("earlier", ()))),
        accepts_earlier=data.get("accepts_earlier", False),
        wording=Wording(**words),
    )


def sheet_to_data(sheet: Sheet) -> list[Any]:
    student = sheet.student
    if student is None:
        return [sheet.code]
    row = [sheet.code, student.id, student.name, student.email, *student.aliases]
    accounts = {name: text for name in ("login", "canvas_id") if (text := getattr(student, name))}
    return [*row, accounts] if accounts else row


def sheet_from_data(row: list[Any]) -> Sheet:
    *row, accounts = row if isinstance(row[-1], dict) else [*row, {}]
    student = Student(row[1], row[2], row[3], tuple(row[4:]), **accounts) if row[1:] else None
    return Sheet(row[0], student)


def structure_text(data: Mapping[str, Any]) -> str:
    """Return a structure's data as a structure file, with each list on one line."""
    import tomli_w

    text = re.sub(r"\[\n +", "[", tomli_w.dumps(data))
    return re.sub(r",\n +", ", ", re.sub(r",\n *\]", "]", text))
