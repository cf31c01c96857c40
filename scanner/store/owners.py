"""Whose unnamed sheet each is. An id is taken without a person only if no one slip explains it."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from string import digits

from .answers import WHOSE_SHEET, ScannedAnswer

_TWICE = "another sheet has this id too"
_ALIKE = "a student who has no sheet yet has an id that is nearly this one"


def settled_ids(
    read: Sequence[ScannedAnswer], claims: Iterable[str], roster: Collection[str]
) -> Iterator[ScannedAnswer]:
    """Yield the answers that were `read`, with their ids settled. `claims` has every sheet's.

    A sheet that is taken for a classmate's leaves its writer with none, whoever made the slip.
    """
    uses = Counter(claims)

    def lacks_a_sheet(id: str) -> bool:
        return id in roster and not uses[id]

    for answer in read:
        if (answer.state, answer.reason) != ("doubt", WHOSE_SHEET) or answer.text not in roster:
            yield answer
        elif uses[answer.text] > 1:
            yield replace(answer, reason=_TWICE)
        elif any(map(lacks_a_sheet, (*answer.rivals, *_one_slip_from(answer.text)))):
            yield replace(answer, reason=_ALIKE)
        else:
            yield replace(answer, state="read", reason="")


def _one_slip_from(id: str) -> Iterator[str]:
    """Yield `id` with a digit changed, added or left out, or with two neighbours exchanged."""
    for place in range(len(id) + 1):
        start, rest = id[:place], id[place:]
        yield from (start + digit + end for digit in digits for end in (rest, rest[1:]))
        yield start + rest[1:]
        yield start + rest[1:2] + rest[:1] + rest[2:]
