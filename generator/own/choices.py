"""Multiple choice: each wrong option is what a known mistake comes to."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from ...common.rounding import to_figures
from ...problem_bank.seeded_random import SeededRandom
from ...statics.marking_data import parts_in
from ...statics.marking_data.slips import Slip
from ...statics.names import Phrase
from ..exam import Marking
from ..problem import OPTION_LETTERS, NumberPart, Option, Problem
from ..questions.solved import solution_of

FEWEST, MOST = 3, len(OPTION_LETTERS)
_APART = 0.1  # the least share by which the sizes of two options differ
_BELIEVABLE = 12  # an option further than this factor from the key would tempt nobody
_FACTORS = (("factor_of_2", 2), ("factor_of_2", 0.5), ("factor_of_10", 10), ("factor_of_10", 0.1))
_REVERSED: tuple[str, Phrase] = ("sense_reversed", ())

Item = TypeVar("Item")


class _Wrong(NamedTuple):
    value: float
    causes: tuple[tuple[str, Phrase], ...]


def with_options(problem: Problem, count: int, rules: Marking, rng: SeededRandom) -> Problem:
    """Return `problem` with `count` options for each of its numbers."""
    slips = [*(solved := solution_of(problem)).kind.slips(solved)] if problem.structure else []
    parts = [
        replace(part, options=_options(problem, index, slips, count, rules.of_part(index), rng))
        if isinstance(part, NumberPart)
        else part
        for index, part in enumerate(problem.parts)
    ]
    return replace(problem, parts=tuple(parts))


def _options(
    problem: Problem,
    index: int,
    slips: Sequence[Slip],
    count: int,
    rules: Marking,
    rng: SeededRandom,
) -> tuple[Option, ...]:
    part = problem.parts[index]
    assert isinstance(part, NumberPart)
    key = _Wrong(float(Fraction(part.precise)), ())
    gap = 1 + max(_APART, 4 * float(rules.tolerance))
    # Only these can be negative, so only they are offered with the sense reversed.
    paired = part.kind in ("member", "component", "moment") and count > FEWEST
    mistaken = [
        each
        for each in _mistaken(problem, index, slips, key.value, rng)
        if (part.kind != "size" or each.value * key.value > 0)
        and (not key.value or 1 / _BELIEVABLE < abs(each.value / key.value) < _BELIEVABLE)
    ]
    chosen = _spread([key], mistaken, count - paired, gap, rng)
    while len(chosen) < count - paired:
        # For want of better. It is made on any option, or the key would be the middle of them.
        start = rng.choice([each for each in chosen if each.value] or [_any_load(problem)])
        mistake, factor = rng.choice(_FACTORS[: 2 if rng.below(4) else 4])
        slipped = _Wrong(start.value * factor, tuple(dict.fromkeys((*start.causes, (mistake, ())))))
        chosen += [slipped] * _is_apart(slipped, chosen, gap)
    if paired:
        # The key is in the pair of opposites no more often than any other option is.
        source = key if key.value and rng.below(count) < 2 else rng.choice(chosen[1:])
        chosen.append(_Wrong(-source.value, (*source.causes, _REVERSED)))
    figures = rules.figures if rules.tightest else 6
    return tuple(Option(_digits(each.value, figures), each.causes) for each in _mixed(chosen, rng))


def _any_load(problem: Problem) -> _Wrong:
    return _Wrong(problem.load_scale, (("load_for_force", ()),))


def _mistaken(
    problem: Problem, index: int, slips: Sequence[Slip], key: float, rng: SeededRandom
) -> Iterator[_Wrong]:
    """Yield what the stored mistakes give, and then rarer ones."""
    stored = [
        _Wrong(each.values[parts_in(each.parts).index(index)], ((each.mistake, each.place),))
        for each in problem.marking_data.mistakes
        if each.parts >> index & 1
    ]
    further = [
        _Wrong(key + times * (value - key), ((mistake, place),))
        for value, ((cause, place),) in stored
        if cause == "load_left_out"
        for mistake, times in (("load_reversed", 2), ("load_counted_twice", -1))
    ]
    further += [
        _Wrong(key * ratios[name], ((mistake, place),))
        for mistake, place, ratios in slips
        if (name := problem.parts[index].quantity) in ratios
    ]
    stored = sorted(_mixed(stored, rng), key=lambda each: each.causes[0][0] != "own")
    yield from (
        each for each in (*stored, *_mixed(further, rng)) if abs(each.value) > 1e-3 * abs(key)
    )


def _spread(
    chosen: list[_Wrong], mistaken: Sequence[_Wrong], count: int, gap: float, rng: SeededRandom
) -> list[_Wrong]:
    """Add mistakes to the key, so that as far as they allow it is any size in the order alike."""
    size, smaller = abs(chosen[0].value), rng.below(count)
    room = {True: smaller, False: count - 1 - smaller}
    for heed_room in (True, False):
        for each in mistaken:
            side = abs(each.value) < size
            wanted = room[side] > 0 or not heed_room or each.causes[0][0] == "own"
            if wanted and len(chosen) < count and _is_apart(each, chosen, gap):
                chosen.append(each)
                room[side] -= 1
    return chosen


def _is_apart(new: _Wrong, chosen: Sequence[_Wrong], gap: float) -> bool:
    sizes = (sorted((abs(new.value), abs(each.value))) for each in chosen)
    return all(larger > gap * smaller for smaller, larger in sizes)


def _mixed(items: Sequence[Item], rng: SeededRandom) -> list[Item]:
    left = list(items)
    return [left.pop(rng.below(len(left))) for _ in items]


def _digits(value: float, figures: int) -> str:
    """Every option has as many figures, so that a tidy key does not stand out.

    >>> _digits(-12, 3), _digits(0.123456, 3), _digits(45678, 3), _digits(0, 3)
    ('-12.0', '0.123', '45700', '0')
    """
    return f"{Decimal(f'{to_figures(value, figures):.{figures - 1}e}'):f}" if value else "0"
