"""A few versions for a whole room: keeping them unlike, and giving each sheet one of them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from ...common.files.entries import Entry
from ..exam import VERSION_LETTERS, Sheet
from ..problem import NumberPart, Part, Problem
from ..questions.solved import Prepared

_TRIES = 16  # for answers that no other version has
_TRIES_FOR_SHAPE = 5  # fewer, since some families have only one shape
_APART = Fraction(1, 20)  # closer answers count as alike, since a neighbour reads them in haste


def read_versions(file: Entry) -> tuple[int, bool]:
    """Return an exam file's number of versions, 0 if it has none, and whether sheets are named."""
    count, named = file["versions"], file["named"].flag(True)
    if count and (type(count.value) is not int or not 1 <= count.value <= len(VERSION_LETTERS)):
        raise count.error(
            f"{count.value!r:.40} is no number from 1 to {len(VERSION_LETTERS)}. For A to D, write "
            "versions = 4. For a variant each, remove this line."
        )
    if not (named or count):
        raise file["named"].error("unnamed sheets need versions. Add versions = 4, or remove this.")
    return count.value or 0, named


def most_unlike(draw: Callable[[int], Prepared], others: Sequence[Problem]) -> Prepared:
    """Return the one of a few attempts to `draw` a question that is least like the `others`."""
    likeness = _likeness((best := draw(0)).problem, others)
    for attempt in range(1, _TRIES):
        _, shared, shapes = likeness
        if not shared and (not shapes or attempt >= _TRIES_FOR_SHAPE):
            break
        if (less := _likeness((drawn := draw(attempt)).problem, others)) < likeness:
            best, likeness = drawn, less
    return best


def _likeness(problem: Problem, others: Sequence[Problem]) -> tuple[int, int, int]:
    """Count the answers shared with the most alike and with all, and those with the same shape."""
    shared = [
        sum(_is_given_away(part, box, other) for box, part in enumerate(problem.parts))
        for other in others
    ]
    joints = problem.structure.get("joints")
    shapes = sum(bool(joints) and other.structure.get("joints") == joints for other in others)
    return max(shared, default=0), sum(shared), shapes


def _is_given_away(part: Part, box: int, other: Problem) -> bool:
    twin = other.parts[box]
    if not isinstance(part, NumberPart):
        return bool(part.exact) and part.exact == twin.exact
    if part.options:  # what a neighbour sees is which box is ticked
        return isinstance(twin, NumberPart) and part.right_letter == twin.right_letter
    if not (size := abs(Fraction(part.precise))):
        return isinstance(twin, NumberPart) and not Fraction(twin.precise)
    return any(abs(abs(Fraction(each.precise)) - size) <= _APART * size for each in other.numbers)


def with_versions(
    sheets: Sequence[Sheet], issued: Sequence[Sheet], count: int
) -> tuple[Sheet, ...]:
    """Give each new sheet the version that has fewest, so that they take turns in printing order.

    Spare sheets take turns among themselves, so that four of them cover four versions.
    """
    had = {sheet.code: sheet.version for sheet in issued}
    uses = Counter((sheet.student is None, sheet.version) for sheet in issued)

    def next_version(is_spare: bool) -> str:
        letter = min(VERSION_LETTERS[:count], key=lambda each: uses[is_spare, each])
        uses[is_spare, letter] += 1
        return letter

    return tuple(
        replace(sheet, version=had.get(sheet.code) or next_version(sheet.student is None))
        for sheet in sheets
    )
