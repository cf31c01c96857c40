"""Decimal points, decimal commas and grouped digits."""

import re
from collections.abc import Iterable
from typing import Literal

from ...common.translation import decimal_sign, tr
from .text import MAX_ANSWER_LENGTH, Unreadable, tidy

DecimalMark = Literal[".", ",", ""]  # empty where a student's answers do not tell

_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_ONE_MARK = re.compile(r"[0-9]*[.,]?[0-9]*")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<group>[.,' _])[0-9]{3}(?:(?P=group)[0-9]{3})*"
    r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})"  # as in India
    r"(?:(?!(?P=group))[.,](?P<decimals>[0-9]+))?"
)


def _evidence_for(decimal: str, group: str) -> re.Pattern[str]:
    """Return a pattern for the numbers that only make sense with that decimal mark."""
    # Each starts at a mark, so that a search skips quickly over text that has none.
    return re.compile(
        rf"{decimal}(?<=[0-9].)(?:[0-9]{{1,2}}|[0-9]{{4,}})(?![0-9]|[.,][0-9])"
        rf"|{decimal}(?:(?<=[^0-9]0.)|(?<=[0-9]{{4}}.)|(?<=[0-9][{group}' ][0-9]{{3}}.))"
        r"[0-9]{3}(?![.,][0-9])"
        rf"|{group}(?<=[0-9].)[0-9]{{3}}{group}[0-9]{{3}}"
    )


_POINT, _COMMA = _evidence_for(r"\.", ","), _evidence_for(",", r"\.")


def decimal_mark(answers: Iterable[object]) -> DecimalMark:
    """Return the decimal mark that a student's answers show, if they show just one.

    >>> decimal_mark(["1,750", "34,6 T"]), decimal_mark(["1,750", "0.125"]), decimal_mark(["1,750"])
    (',', '.', '')
    """
    text = ";".join(
        answer if answer.isascii() else tidy(answer[:MAX_ANSWER_LENGTH])
        for answer in ("", *answers)
        if isinstance(answer, str) and answer[:1] != "?"
    )
    point, comma = _POINT.search(text), _COMMA.search(text)
    return "" if bool(point) == bool(comma) else "." if point else ","


def is_unsettled(typed: str, mark: DecimalMark) -> bool:
    """Tell whether `typed` has the sign that the sheet does not use, and no habit explains it."""
    return not mark and ("," if decimal_sign() == "." else ".") in typed


def readings_of(numeral: str, mark: DecimalMark) -> tuple[str, ...]:
    """Return what `numeral` can mean, as plain decimals, the likelier first.

    >>> readings_of("1.234,5", ""), readings_of("1,750", ""), readings_of("1,750", ",")
    (('1234.5',), ('1750', '1.750'), ('1.750', '1750'))
    """
    if _EITHER.fullmatch(numeral):
        sign, printed = numeral[-4], decimal_sign()
        if sign == mark == printed == ".":
            return (numeral,)
        decimal, whole = numeral.replace(",", "."), numeral[:-4] + numeral[-3:]
        # Whoever has a sheet with decimal commas does not group thousands with one.
        is_decimal = sign == (mark or printed) or sign == printed == ","
        return (decimal, whole) if is_decimal else (whole, decimal)
    if _ONE_MARK.fullmatch(numeral):
        return (numeral.replace(",", "."),)
    if grouped := _GROUPED.fullmatch(numeral):
        whole = re.sub("[^0-9]", "", grouped["whole"])
        return (f"{whole}.{grouped['decimals']}" if grouped["decimals"] else whole,)
    raise Unreadable(tr("{numeral} is not one number", numeral=numeral))
