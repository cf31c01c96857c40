"""A setting's value as it is typed into a box, and as the exam file holds it.

A box that is left empty holds None, and the key is then left out of the file.
"""

import math
import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from ....common.errors import InputError
from ....common.files.entries import Entry

_DECIMAL = re.compile(r"[-+]?(\d{1,15}\.?\d{0,15}|\.\d{1,15})", re.ASCII)
_RANGE = re.compile(r"(?:from )?(.+?) to (.+?)(?:,? (?:in steps of|step) (.+))?", re.IGNORECASE)


class ValueFormat(NamedTuple):
    show: Callable[[Any], str]
    read: Callable[[str], Any]  # it gets text that is not empty


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def _number(text: str) -> int | float | str:
    """Return a number where the file can hold it exactly. Other text is arithmetic, or a slip.

    >>> _number("12"), _number("−2.50"), _number("10/3")
    (12, -2.5, '10/3')
    """
    _check_commas(text := text.replace("−", "-"))
    if not _DECIMAL.fullmatch(text):
        return text
    exact = Decimal(text)
    if exact == int(exact):
        return int(exact)
    return float(text) if Decimal(repr(float(text))) == exact else text


def _check_commas(text: str) -> None:
    if found := re.search(r"(\d+),(\d+)", re.sub(r"\([^()]*\)", "", text)):
        raise InputError(
            f"{found[0]} can be read in more than one way. Use a decimal point, and a space after "
            "each comma of a list."
        )


def _items(text: str) -> list[str]:
    """Split at the commas that are outside brackets."""
    items, depth = [""], 0
    for letter in text:
        depth += (letter in "({") - (letter in ")}")
        if letter in ",;" and not depth:
            items.append("")
        else:
            items[-1] += letter
    return [item.strip() for item in items if item.strip()]


def _numbers(text: str) -> Any:
    _check_commas(text)
    numbers = list(map(_number, _items(text)))
    return numbers[0] if len(numbers) == 1 else numbers


def _show_percent(value: Any) -> str:
    try:
        return f"{float(Entry(value, '').number() * 100):.10g}"
    except (InputError, OverflowError):
        return _shown(value)


def _read_percent(text: str) -> int | float:
    """Return the share that a percentage is.

    >>> _read_percent("1.1 %"), _read_percent("100")
    (0.011, 1)
    """
    number = _number(text.removesuffix("%").strip())
    if isinstance(number, str) or not 0 <= number <= 100:
        raise InputError("Give a percentage from 0 to 100, such as 2.5.")
    share = float(Decimal(str(number)) / 100)
    return math.floor(share) if share.is_integer() else share


def _show_range(value: Any) -> str:
    if not isinstance(value, dict):
        return _shown(value)
    if "choices" in value:
        return _shown(value["choices"])
    words = (("from", ""), ("to", "to "), ("step", "step "))
    return " ".join(f"{word}{value[key]}" for key, word in words if key in value)


def _read_range(text: str) -> Any:
    """Return a parameter's values.

    >>> _read_range("2 to 1.5*a step 0.5"), _read_range("4, 6"), _read_range("max(a,2)")
    ({'from': 2, 'to': '1.5*a', 'step': 0.5}, [4, 6], 'max(a,2)')
    """
    text = " ".join(text.split())
    if found := _RANGE.fullmatch(text):
        keys = zip(("from", "to", "step"), found.groups(), strict=True)
        return {key: _number(each) for key, each in keys if each}
    if found := re.fullmatch(r"([\d.]+) ?(?:[-–]|\.\.) ?([\d.]+)", text):
        raise InputError(f"For a range, write {found[1]} to {found[2]}.")
    return _numbers(text)


def _read_date(text: str) -> date | str:
    """A date is printed in the exam's language, and other text as it is."""
    if not re.fullmatch(r"\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?", text, re.ASCII):
        return text
    try:
        return (datetime if " " in text else date).fromisoformat(text)
    except ValueError:
        raise InputError(
            "There is no such date. Write the year, the month, then the day."
        ) from None


def _read_quantities(text: str) -> int | list[str]:
    return int(text) if re.fullmatch(r"\d{1,9}", text) else _items(text)


WORDS = ValueFormat(_shown, str)
NUMBER = ValueFormat(_shown, _number)
NUMBERS = ValueFormat(_shown, _numbers)
LIST = ValueFormat(_shown, _items)
DATE = ValueFormat(_shown, _read_date)
SWITCH = ValueFormat(_shown, lambda text: text == "true")
PERCENT = ValueFormat(_show_percent, _read_percent)
RANGE = ValueFormat(_show_range, _read_range)
QUANTITIES = ValueFormat(_shown, _read_quantities)
