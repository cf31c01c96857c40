"""Marking one answer against its key, before any other answer is considered."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...common.rounding import percent
from ...common.translation import decimal_sign, in_words, message, ngettext, tr, translated
from ...common.units import GRAVITY, NEWTONS
from ...generator.exam import Marking
from ...generator.problem import ChoicePart, ListPart, NumberPart, Part, Problem
from ..answers.numerals import DecimalMark, is_unsettled
from ..answers.other_units import split_unit
from ..answers.quantities import Reading, read_quantity
from ..answers.selections import read_choice, read_members
from ..answers.text import Unreadable, is_blank, tidy
from ..results import Answer, Mark, Verdict, as_text
from .windows import FLOAT_NOISE, within, zero_window
from .wording import KEY_FIGURES, consistent_with, printed, printed_in, printed_key, printed_list

FULL, NOTHING = Fraction(1), Fraction(0)
READ_FIGURES = 6


class MarkingContext(NamedTuple):
    """What is the same for every part of a problem. It is worked out once, for speed."""

    problem: Problem
    rules: Marking
    tolerance: float  # that of the rules, which settles all but the closest calls
    decimal: DecimalMark
    language: str


def meanings_of(
    answer: Answer, part: NumberPart, decimal: DecimalMark, index: int | None
) -> tuple[Reading, ...]:
    """Return what an answer can mean: nothing if it is blank. Raise `Unreadable` if unclear."""
    if isinstance(answer, str) and part.kind == "value":
        return _in_any_unit(answer, part, decimal, index)
    if isinstance(answer, str):
        return read_quantity(answer, part, decimal, index)
    if isinstance(answer, Fraction) and abs(answer) < 10**100:
        # Its digits say how far it may have been rounded, and its point is a decimal point.
        digits = f"{float(abs(answer)):.12f}".rstrip("0").rstrip(".")
        size = digits if Fraction(digits) == abs(answer) else abs(answer)
        return (Reading(float(answer), size, Fraction(-1 if answer < 0 else 1), False, ""),)
    if answer:
        raise Unreadable(tr("it is not a number that a force could have"))
    return ()


def _in_any_unit(
    typed: str, part: NumberPart, decimal: DecimalMark, index: int | None
) -> tuple[Reading, ...]:
    number, size = split_unit(typed, part.unit) or (typed, Fraction(1))
    # The unit is read apart, since a power in it would be taken for arithmetic.
    bare = replace(part, unit="") if number != typed else part
    return tuple(
        each._replace(value=each.value * float(size), factor=each.factor * size)
        for each in read_quantity(number, bare, decimal, index)
    )


def selection_of(answer: Answer, part: ListPart | ChoicePart) -> tuple[str, ...] | None:
    """Return the options that an answer picks, or None if it is blank."""
    ticked = answer if isinstance(answer, frozenset) and answer <= set(part.options) else ()
    if len(ticked) == 1 or (ticked and isinstance(part, ListPart)):
        return tuple(option for option in part.options if option in ticked)
    # No tick at all is a blank, like an empty box; an empty list is given as "none".
    if is_blank(tidy(text := as_text(answer))):
        return None
    if isinstance(part, ListPart):
        return read_members(text, part.options)
    return (read_choice(text, part.options),)


def mark_number(
    answer: Answer, part: NumberPart, index: int, key: float, context: MarkingContext
) -> tuple[Mark, Reading | None]:
    """Return the mark, and the reading that it rests on if that has one clear value."""
    _, rules, _, decimal, language = context
    typed = answer if isinstance(answer, str) else as_text(answer)
    expected = printed_in(language, key, part.kind, part.unit, part.symbol, KEY_FIGURES)
    try:
        readings = meanings_of(answer, part, decimal, index)
    except Unreadable as fault:
        return unreadable(typed, part, expected, fault), None
    if not readings:
        return _blank(typed, part, expected), None
    reading = readings[0]
    verdict, review = _verdict(reading, part, key, context), reading.doubt
    if len(readings) > 1 and (verdict != "correct" or is_unsettled(typed, decimal)):
        judged = [(each, _verdict(each, part, key, context)) for each in readings]
        reading, verdict, doubt = _settle(typed, judged, part, key, decimal)
        review = review or doubt
    read_as = printed_in(language, reading.value, part.kind, part.unit, part.symbol, READ_FIGURES)
    (correct, close, wrong), mistake = _reasons(context.tolerance, language), ""
    if verdict == "correct":
        credit, reason = FULL, correct
    elif verdict == "wrong":
        credit, reason, wider = NOTHING, wrong, rules.near_tolerance
        if wider and key and not reading.contradictory and within(reading, 1, part, wider):
            credit, reason = rules.near_credit, close
        if "t" in typed and _fits_in_tonnes(typed, reading, part, key):
            review = review or "t was read as tension, but as tonnes its weight would fit the key"
    elif reading.contradictory:
        credit = rules.wrong_sense
        reason = tr("The size is right, but the minus sign and the sense contradict each other.")
    else:
        credit, mistake = rules.wrong_sense, "sense_reversed"
        reason = tr("The size is right, but not the sign or direction.")
        if part.kind == "value":
            reason = tr("The size is right, but not the sign.")
        if part.kind == "member":
            reason = tr("The size is right, but not the sense (T or C).")
        reason += f" {consistent_with([(mistake, ())])}"
    unclear = reading.contradictory and verdict != "correct"
    if unclear:
        review = "the minus sign and the sense contradict each other"
        read_as = tr("{value}, or its opposite", value=read_as)
    if review:
        review = f"“{typed.strip()}”: {review}."
    mark = Mark(part.quantity, typed, expected, read_as, verdict, credit, reason, mistake, review)
    return mark, None if unclear else reading


@lru_cache(maxsize=64)
def _reasons(tolerance: float, language: str) -> tuple[str, str, str]:
    share = percent(tolerance)
    return (
        tr("Correct."),
        tr("Close, but not within {share} of the answer.", share=share),
        tr("Not within {share} of the answer.", share=share),
    )


def _verdict(reading: Reading, part: NumberPart, key: float, context: MarkingContext) -> Verdict:
    if not key:
        is_zero = not reading.value or abs(reading.exact) <= zero_window(part, context.problem)
        return "correct" if is_zero else "wrong"
    sign = 1 if reading.value * key > 0 else -1
    margin = context.tolerance - abs(sign * reading.value / key - 1)
    if margin > FLOAT_NOISE or (
        margin > -FLOAT_NOISE and within(reading, sign, part, context.rules.tolerance)
    ):
        return "correct" if sign > 0 and not reading.contradictory else "wrong_sense"
    return "wrong"


def _settle(
    typed: str,
    judged: list[tuple[Reading, Verdict]],
    part: NumberPart,
    key: float,
    decimal: DecimalMark,
) -> tuple[Reading, Verdict, str]:
    """Choose between two readings of a numeral such as 1,750, and say if that needs review."""
    (first, verdict), (second, other) = judged
    only_second = verdict == "wrong" != other
    if not only_second and not is_unsettled(typed, decimal):
        return first, verdict, ""
    both = "this can be " + " or ".join(printed(r.value, part, READ_FIGURES) for r, _ in judged)
    # A comma follows the student's habit. A point may have come from a calculator or a spreadsheet.
    if decimal in (",", decimal_sign()) and "," in typed:
        return first, verdict, f"{both}; the other answers say the first, but the second fits"
    if only_second:
        return second, other, f"{both}; it was marked as the second, which fits the key"
    if verdict != "wrong":
        return first, verdict, f"{both}; it was marked as the first, which fits the key"
    nearer = second if _apart(second.value, key) < _apart(first.value, key) else first
    return nearer, verdict, f"{both}; neither fits the key"


def _apart(value: float, key: float) -> float:
    return max(abs(value / key), abs(key / value)) if value and key else 0.0


def _fits_in_tonnes(typed: str, reading: Reading, part: NumberPart, key: float) -> bool:
    if part.unit not in NEWTONS or not re.search(r"[0-9] ?t\b", typed):
        return False
    weight = abs(reading.value) * 1000 * GRAVITY / NEWTONS[part.unit]
    return math.isclose(weight, abs(key), rel_tol=0.03)  # g may have been taken as 10


def mark_selection(answer: Answer, part: ListPart | ChoicePart, rules: Marking) -> Mark:
    """Mark a list of members or a choice."""
    typed, expected = as_text(answer), printed_key(part)
    try:
        picked = selection_of(answer, part)
    except Unreadable as unclear:
        return unreadable(typed, part, expected, unclear)
    if picked is None:
        return _blank(typed, part, expected)
    credit = NOTHING
    if isinstance(part, ListPart):
        read_as, fault = printed_list(picked), _list_fault(set(picked), set(part.right))
        credit = rules.list_credit * _share_found(set(picked), part)
    else:
        read_as = translated(picked[0])
        fault = "" if picked[0] == part.exact else in_words(message(part.if_wrong, choice=read_as))
    if fault:
        return Mark(part.quantity, typed, expected, read_as, "wrong", credit, fault)
    return Mark(part.quantity, typed, expected, read_as, "correct", FULL, tr("Correct."))


def _share_found(given: set[str], part: ListPart) -> Fraction:
    """Return the share of the key that a list has, less one member for each that does not belong.

    Where most members do belong, each wrong one costs more, so that listing all earns nothing.
    """
    key = set(part.right)
    if not key:
        return NOTHING
    scarcer = min(len(key), len(part.options) - len(key)) or 1
    return max(Fraction(len(given & key), len(key)) - Fraction(len(given - key), scarcer), NOTHING)


def _list_fault(given: set[str], key: set[str]) -> str:
    faults = []
    if count := len(key - given):
        faults.append(ngettext("{count} member is missing.", "{count} members are missing.", count))
    if count := len(given - key):
        faults.append(
            ngettext(
                "{count} of those listed does not belong.",
                "{count} of those listed do not belong.",
                count,
            )
        )
    return " ".join(faults)


def _blank(typed: str, part: Part, expected: str) -> Mark:
    return Mark(part.quantity, typed, expected, "", "blank", NOTHING, tr("No answer."))


def unreadable(typed: str, part: Part, expected: str, fault: Unreadable) -> Mark:
    reason = tr("Unreadable: {fault}.", fault=fault)
    review = f"“{typed.strip()[:80]}” is unreadable: {fault}."
    return Mark(part.quantity, typed, expected, "", "unreadable", NOTHING, reason, "", review)
