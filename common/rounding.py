"""Numbers as a textbook prints them, in the current language."""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache

from .translation import decimal_sign, tr

_POINT = re.compile(r"(?<=\d)\.(?=\d)")


def rounded(value: float, figures: int = 4) -> str:
    """Return `value` for a student: so many significant figures, with no trailing zeros.

    >>> rounded(34.641016), rounded(-112.5, 3), rounded(123456.0), rounded(75.0), rounded(-0.0)
    ('34.64', '-113', '123500', '75', '0')
    """
    return rounded_with_point(value, figures).replace(".", decimal_sign())


@lru_cache(maxsize=1024)  # a worked solution prints each number several times
def rounded_with_point(value: float, figures: int = 4) -> str:
    """Do as `rounded` for a number that is stored or parsed. Halves go up."""
    if not value:
        return "0"
    # Twelve figures shed the binary noise that would decide a tie.
    number = Decimal(f"{value:.12g}")
    number = number.quantize(Decimal(1).scaleb(number.adjusted() - figures + 1), ROUND_HALF_UP)
    return f"{number.normalize():{'f' if -7 < number.adjusted() < 12 else 'e'}}"


def localised(numbers: str) -> str:
    """Give the language's decimal sign to numbers that have a point, such as "2.5 kN".

    It is not for users' text, where 2.3 may be a section of a book.
    """
    sign = decimal_sign()
    return numbers if sign == "." else _POINT.sub(sign, numbers)


def list_separator() -> str:
    """Return what stands between numbers: (1.5, 2) is (1,5; 2) with a decimal comma."""
    return "; " if decimal_sign() == "," else ", "


def number_list(items: Iterable[str]) -> str:
    """Join coordinates, or any other items that may begin or end with a number."""
    return list_separator().join(items)


def percent(share: float, figures: int = 4) -> str:
    """Return a share of 1 in hundredths.

    >>> percent(0.025), percent(1 / 3, 2)
    ('2.5%', '33%')
    """
    return tr("{number}%", number=rounded(100 * share, figures))


def to_figures(value: float, figures: int) -> float:
    """Round a number to keep or compare, the same on every machine.

    >>> to_figures(0.15625, 4), to_figures(-29.99999999, 4)
    (0.1563, -30)
    """
    # The nudge decides a tie, which the last bit of a float otherwise would.
    number = float(f"{value * (1 + 10.0 ** (-4 - figures)):.{figures}g}")
    # A whole number is shorter to store as an integer.
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
