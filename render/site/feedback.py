"""How each answer was read and what the grader says of it, with nothing of the key."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...common.translation import N_, tr, translated
from ...generator.problem import ChoicePart, NumberPart, Part, Problem
from ...grader.answers.numerals import DecimalMark, decimal_mark
from ...grader.answers.text import Unreadable
from ...grader.marking.parts import READ_FIGURES, meanings_of, selection_of
from ...grader.marking.wording import printed, printed_list
from ...grader.results import Mark, Verdict

_HEADINGS: dict[Verdict, str] = {
    "correct": N_("Correct."),
    "wrong_sense": N_("Wrong sense."),
    "follow_through": N_("Right method, from an earlier slip."),
    "wrong": N_("Not right."),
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
    reading = tr("Read as {value}.", value=_minus(mark.read_as)) if settled else read.reading
    reason = "" if mark.verdict in ("correct", "unreadable") else mark.reason
    return Feedback(reading, read.members, mark.verdict, tr(_HEADINGS[mark.verdict]), reason)


def _reading(typed: str, part: Part, decimal: DecimalMark) -> Feedback:
    try:
        if isinstance(part, NumberPart):
            return Feedback(_quantity(typed, part, decimal))
        if (picked := selection_of(typed, part)) is None:
            return Feedback()
    except Unreadable as fault:
        return Feedback(tr("Cannot be read: {fault}.", fault=fault), None)
    if isinstance(part, ChoicePart):
        return Feedback(tr("Read as {value}.", value=translated(picked[0])))
    return Feedback(tr("Read as {value}.", value=printed_list(picked)), picked)


def _quantity(typed: str, part: NumberPart, decimal: DecimalMark) -> str:
    if not (meanings := meanings_of(typed, part, decimal)):
        return ""
    value, *other = (_minus(printed(each.value, part, READ_FIGURES)) for each in meanings)
    # 2.016 can be a thousand times as much too, but hardly anyone who types it means that.
    if other and "," in typed and not decimal:
        value = tr("{value} or {other}", value=value, other=other[0])
    if meanings[0].contradictory:
        text = N_("Read as {value}, or its opposite: the minus sign and the sense disagree.")
    else:
        text = (
            N_("Read as {value}, though {doubt}.") if meanings[0].doubt else N_("Read as {value}.")
        )
    return tr(text, value=value, doubt=meanings[0].doubt)


def _minus(text: str) -> str:
    return " ".join(f"−{word[1:]}" if word.startswith("-") else word for word in text.split(" "))
