"""How each answer was read and what the grader says of it, with nothing of the key."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...generator.problem import Part, Problem
from ...grader.answers.numerals import DecimalMark, decimal_mark
from ...grader.answers.quantities import read_quantity
from ...grader.answers.selections import read_choice, read_members
from ...grader.answers.text import Unreadable, is_blank, tidy
from ...grader.marking.phrases import printed
from ...grader.results import Mark, Verdict

_FIGURES = 6
_HEADINGS: dict[Verdict, str] = {
    "correct": "Correct.",
    "wrong_sense": "Wrong sense.",
    "follow_through": "Right method, from an earlier slip.",
    "wrong": "Not right.",
    "blank": "",
    "unreadable": "",
}


@dataclass(frozen=True)
class Feedback:
    reading: str = ""  # a sentence; empty for a blank
    members: tuple[str, ...] | None = ()  # those that a list names; None if it cannot be read
    verdict: Verdict | None = None  # None until the answer is marked
    heading: str = ""
    reason: str = ""


def readings(problem: Problem, answers: Sequence[str]) -> list[Feedback]:
    """Say how the grader's reader understands each answer. The key plays no part."""
    decimal = decimal_mark(answers)
    pairs = zip(answers, problem.parts, strict=True)
    return [_reading(typed, part, decimal) for typed, part in pairs]


def feedback(problem: Problem, answers: Sequence[str], marks: Sequence[Mark]) -> list[Feedback]:
    """Add its mark to each answer that has not been changed since it was marked."""
    return [
        _marked(read, mark) if typed == mark.given and mark.verdict != "blank" else read
        for read, typed, mark in zip(readings(problem, answers), answers, marks, strict=True)
    ]


def _marked(read: Feedback, mark: Mark) -> Feedback:
    # Of two wrong readings the grader keeps the one nearer the key, which would give its size away.
    settled = mark.verdict in ("correct", "wrong_sense")
    reading = f"Read as {_minus(mark.read_as)}." if settled else read.reading
    reason = "" if mark.verdict in ("correct", "unreadable") else mark.reason
    return Feedback(reading, read.members, mark.verdict, _HEADINGS[mark.verdict], reason)


def _reading(typed: str, part: Part, decimal: DecimalMark) -> Feedback:
    try:
        if is_blank(tidy(typed)):
            return Feedback()
        if part.kind == "members":
            members = read_members(typed, part.choices)
            return Feedback(f"Read as {', '.join(members) or 'none'}.", members)
        if part.kind == "choice":
            return Feedback(f"Read as {read_choice(typed, part.choices)}.")
        return Feedback(_quantity(typed, part, decimal))
    except Unreadable as fault:
        return Feedback(f"Cannot be read: {fault}.", None)


def _quantity(typed: str, part: Part, decimal: DecimalMark) -> str:
    meanings = read_quantity(typed, part, decimal)
    # 2.016 can be a thousand times as much too, but hardly anyone who types it means that.
    shown = meanings if "," in typed and not decimal else meanings[:1]
    values = (printed(each.value, part.kind, part.unit, part.symbol, _FIGURES) for each in shown)
    sentence = f"Read as {_minus(' or '.join(values))}"
    if meanings[0].contradictory:
        return f"{sentence}, or its opposite: the minus sign and the sense disagree."
    return f"{sentence}, though {meanings[0].doubt}." if meanings[0].doubt else f"{sentence}."


def _minus(text: str) -> str:
    return " ".join(f"−{word[1:]}" if word.startswith("-") else word for word in text.split(" "))
