"""Reading TOML as editors on any system save it, with decimals kept exact."""

import math
import re
import tomllib
from decimal import Decimal
from os import PathLike
from typing import Any

from ..errors import InputError
from .inputs import marked_encoding, read_bytes

MAX_TOML_BYTES = 2_000_000


def read_toml(path: str | PathLike[str]) -> dict[str, Any]:
    content = read_bytes(path, MAX_TOML_BYTES)
    encoding = marked_encoding(content) or "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8. Save it as UTF-8.") from None
    if "\0" in text:
        raise InputError(f"{path} is not a UTF-8 text file. Save it as UTF-8.")
    return parse_toml(text, str(path))


def parse_toml(text: str, source: str) -> dict[str, Any]:
    """Return data that JSON can hold. A float stands for the decimal that its `repr` shows."""
    text = re.sub(r"\r\n?", "\n", text)
    try:
        return tomllib.loads(text, parse_float=_exact_decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_message(str(error), text, source)) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError(
            f"{source}: a number is too long or brackets nest too deep. Write it more simply."
        ) from None


def _exact_decimal(text: str) -> float | str:
    # Rounding to binary would nudge a joint off a line, and the exact rank test would then call
    # a mechanism stable. So a decimal that no float's repr shows stays text.
    number = float(text)
    if math.isfinite(number) and Decimal(repr(number)) == Decimal(text):
        return number
    return text.replace("_", "")


def _syntax_message(fault: str, text: str, source: str) -> str:
    found = re.search(r" \(at line (\d+), column (\d+)\)", fault)
    if not found:
        return f"{source}: this is not valid TOML: {fault}. Close the last bracket or quote."
    line = text.split("\n")[int(found[1]) - 1]
    if re.search("[“”‘’]", line):
        fix = 'Replace the curly quotes with straight ones (").'
    elif "\xa0" in line:
        fix = "Replace the no-break space with a plain one."
    elif "\\" in line:
        fix = "Write / in paths, or put text with a backslash in 'single quotes'."
    elif "overwrite" in fault or "twice" in fault:
        fix = "Give each name once."
    else:
        fix = "Put text and arithmetic in quotes, use a decimal point, and check the brackets."
    return (
        f"{source}, line {found[1]}, column {found[2]}: this is not valid TOML "
        f"({fault[: found.start()]}): {line.strip()[:80]!r}. {fix}"
    )
