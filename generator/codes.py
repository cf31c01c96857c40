"""The code printed on each sheet: five letters, and a sixth that checks them."""

import unicodedata

from ..problem_bank.seeded_random import SeededRandom

# With no digits or vowels, a code is never a number, a date or a word. Their count is prime, so
# the check catches any one wrong letter and any two that change places.
LETTERS = "BCDFGHJKLMNPRSTVWXZ"
LENGTH = 6


def new_code(rng: SeededRandom) -> str:
    body = "".join(rng.choice(LETTERS) for _ in range(LENGTH - 1))
    return next(body + check for check in LETTERS if is_valid(body + check))


def tidy_code(typed: str) -> str:
    """Return a code as it is printed, whatever the case, spaces and punctuation typed.

    >>> tidy_code(" 'bcd-fgh")
    'BCDFGH'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", typed))).upper()


def is_valid(code: str) -> bool:
    """Tell whether a tidy code passes its check, so that it could be some exam's."""
    if len(code) != LENGTH or not set(code) <= set(LETTERS):
        return False
    total = sum(place * LETTERS.index(letter) for place, letter in enumerate(code, 1))
    return total % len(LETTERS) == 1
