"""Telling one number, repeated as a guess, from answers that are equal for a reason.

Equal members follow from each other, so a repeated number satisfies many equations. But a slip
that is carried on leaves answers equal where their keys are equal, and seldom anywhere else.
"""

from collections.abc import Collection, Sequence

from ..answers.quantities import Reading

_SAME_SIZE = 0.01  # numbers nearer than this count as one


def repeated_guesses(
    keys: Sequence[float], readings: Sequence[Reading | None], wrong: Collection[int]
) -> set[int]:
    """Return the parts whose answers have one size although their keys do not."""
    sizes = [abs(reading.value) if reading else 0.0 for reading in readings]
    groups = _by_size(sizes, [part for part, size in enumerate(sizes) if size])
    if len(groups) == 1:
        return set(groups[0]) if len(_by_size(keys, groups[0])) > 1 else set()
    # Among other numbers, two unequal keys may well get equal answers by chance.
    return {
        part
        for group in groups
        if len(group) > 2 and len(_by_size(keys, [p for p in group if p in wrong])) > 2
        for part in group
    }


def is_one_number(readings: Sequence[Reading | None]) -> bool:
    """Tell whether every box has a number of the same size."""
    values = [reading.value for reading in readings if reading]
    return len(values) == len(readings) and len(_by_size(values, range(len(values)))) == 1


def _by_size(values: Sequence[float], parts: Collection[int]) -> list[list[int]]:
    """Group `parts` by the size of their values."""
    groups: list[list[int]] = []
    largest = -1.0
    for size, part in sorted([(abs(values[part]), part) for part in parts]):
        if size > largest:
            groups.append([])
            largest = (1 + _SAME_SIZE) * size
        groups[-1].append(part)
    return groups
