"""Marking one answer against its key, before any other answer is considered."""

from fractions import Fraction

from ...generator.exam import Marking
from ...generator.problem import Part, Problem
from ..answers.numerals import DecimalMark
from ..answers.quantities import Reading, read_quantity
from ..answers.selections import read_choice, read_members
from ..answers.text import Unreadable, is_blank, tidy
from ..results import Mark, Verdict
from .phrases import consistent_with, percent, printed
from .windows import Band, is_near, near_zero, within

FULL, NOTHING = Fraction(1), Fraction(0)
_KEY_FIGURES, _READ_FIGURES = 4, 6
_CORRECT = "Correct."
_REVERSED = {
    kind: f"The size is right, but not the {what}. {consistent_with([('sense_reversed', '')])}"
    for kind, what in (("member", "sense (T or C)"), ("other", "sign or direction"))
}
_CONTRADICTION = "the minus sign and the sense contradict each other"


def mark_number(
    typed: str,
    part: Part,
    key: float,
    problem: Problem,
    rules: Marking,
    band: Band,
    decimal: DecimalMark,
) -> tuple[Mark, Reading | None]:
    """Return the mark, and the reading that it rests on if that has one clear value."""
    expected = printed(key, part.kind, part.unit, part.symbol, _KEY_FIGURES)
    try:
        readings = read_quantity(typed, part, decimal)
    except Unreadable as fault:
        return _unreadable(typed, part, expected, fault), None
    if not readings:
        return _blank(typed, part, expected), None
    reading = readings[0]
    verdict, review = _verdict(reading, part, key, problem, band), reading.doubt
    if len(readings) > 1 and (verdict != "correct" or "," in typed or decimal == ","):
        reading, verdict, doubt = _settle(typed, readings, part, key, problem, band, decimal)
        review = review or doubt
    read_as = printed(reading.value, part.kind, part.unit, part.symbol, _READ_FIGURES)
    if verdict == "correct":
        credit, reason, mistake = FULL, _CORRECT, ""
    elif verdict == "wrong":
        (credit, reason), mistake = _how_wrong(reading, part, key, rules), ""
    elif reading.contradictory:
        credit, reason, mistake = rules.wrong_sense, f"The size is right, but {_CONTRADICTION}.", ""
    else:
        credit, mistake = rules.wrong_sense, "sense_reversed"
        reason = _REVERSED["member" if part.kind == "member" else "other"]
    unclear = reading.contradictory and verdict != "correct"
    if unclear:
        review, read_as = _CONTRADICTION, f"{read_as}, or its opposite"
    if review:
        review = f"“{typed.strip()}”: {review}."
    mark = Mark(part.quantity, typed, expected, read_as, verdict, credit, reason, mistake, review)
    return mark, None if unclear else reading


def _verdict(reading: Reading, part: Part, key: float, problem: Problem, band: Band) -> Verdict:
    if not key:
        return "correct" if near_zero(reading, part, problem) else "wrong"
    if within(reading, 1, part, key, band):
        return "wrong_sense" if reading.contradictory else "correct"
    return "wrong_sense" if within(reading, -1, part, key, band) else "wrong"


def _settle(
    typed: str,
    readings: tuple[Reading, ...],
    part: Part,
    key: float,
    problem: Problem,
    band: Band,
    decimal: DecimalMark,
) -> tuple[Reading, Verdict, str]:
    """Choose between two readings of a numeral such as 1,750, and say if that needs review."""
    (first, verdict), (second, other) = [
        (reading, _verdict(reading, part, key, problem, band)) for reading in readings
    ]
    only_second = verdict == "wrong" != other
    if not only_second and (decimal or "," not in typed):
        return first, verdict, ""
    shown = [printed(r.value, part.kind, part.unit, part.symbol, _READ_FIGURES) for r in readings]
    both = f"this can be {shown[0]} or {shown[1]}"
    # A comma follows the student's habit. A point may have come from a calculator or a spreadsheet.
    if decimal and "," in typed:
        return first, verdict, f"{both}; the other answers say the first, but the second fits"
    if only_second:
        return second, other, f"{both}; it was marked as the second, which fits the key"
    if verdict != "wrong":
        return first, verdict, f"{both}; it was marked as the first, which fits the key"
    nearer = second if _apart(second.value, key) < _apart(first.value, key) else first
    return nearer, verdict, f"{both}; neither fits the key"


def _apart(value: float, key: float) -> float:
    return max(abs(value / key), abs(key / value)) if value and key else 0.0


def _how_wrong(reading: Reading, part: Part, key: float, rules: Marking) -> tuple[Fraction, str]:
    tolerance = percent(*rules.tolerance.as_integer_ratio())
    if is_near(reading, part, key, rules) and not reading.contradictory:
        return rules.near_credit, f"Close, but not within {tolerance} of the answer."
    return NOTHING, f"Not within {tolerance} of the answer."


def mark_selection(typed: str, part: Part) -> Mark:
    """Mark a list of members or a choice. Either is right as a whole or not at all."""
    try:
        if is_blank(tidy(typed)):
            return _blank(typed, part, part.exact)
        if part.kind == "choice":
            read_as = read_choice(typed, part.choices)
            fault = "" if read_as == part.exact else f"The structure is not {read_as}."
        else:
            members = read_members(typed, part.choices)
            read_as = ", ".join(members) or "none"
            fault = _list_fault(set(members), set(part.exact.split(", ")) - {"none"})
    except Unreadable as unclear:
        return _unreadable(typed, part, part.exact, unclear)
    if fault:
        return Mark(part.quantity, typed, part.exact, read_as, "wrong", NOTHING, fault)
    return Mark(part.quantity, typed, part.exact, read_as, "correct", FULL, _CORRECT)


def _list_fault(given: set[str], key: set[str]) -> str:
    missing, extra = len(key - given), len(given - key)
    faults = [f"{missing} {'member is' if missing == 1 else 'members are'} missing."] * bool(
        missing
    )
    faults += [f"{extra} of those listed {'does' if extra == 1 else 'do'} not belong."] * bool(
        extra
    )
    return " ".join(faults)


def _blank(typed: str, part: Part, expected: str) -> Mark:
    return Mark(part.quantity, typed, expected, "", "blank", NOTHING, "No answer.")


def _unreadable(typed: str, part: Part, expected: str, fault: Unreadable) -> Mark:
    reason, review = f"Unreadable: {fault}.", f"“{typed.strip()[:80]}” is unreadable: {fault}."
    return Mark(part.quantity, typed, expected, "", "unreadable", NOTHING, reason, "", review)
