"""Numbers as a textbook prints them."""

from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache


@lru_cache(maxsize=1024)  # a worked solution prints each number several times
def rounded(value: float, figures: int = 4) -> str:
    """Return `value` to so many significant figures, halves going up, with no trailing zeros.

    >>> rounded(34.641016), rounded(-112.5, 3), rounded(123456.0), rounded(75.0), rounded(-0.0)
    ('34.64', '-113', '123500', '75', '0')
    """
    if not value:
        return "0"
    # Twelve figures shed the binary noise that would decide a tie.
    number = Decimal(f"{value:.12g}")
    number = number.quantize(Decimal(1).scaleb(number.adjusted() - figures + 1), ROUND_HALF_UP)
    return f"{number.normalize():{'f' if -7 < number.adjusted() < 12 else 'e'}}"


def to_figures(value: float, figures: int) -> float:
    """Round a number to keep or compare, the same on every machine.

    >>> to_figures(0.15625, 4), to_figures(-29.99999999, 4)
    (0.1563, -30)
    """
    # The nudge decides a tie, which the last bit of a float otherwise would.
    number = float(f"{value * (1 + 10.0 ** (-4 - figures)):.{figures}g}")
    # A whole number is shorter to store as an integer.
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
