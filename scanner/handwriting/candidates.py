"""What an answer may be, going by its handwriting alone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

Alternatives = Mapping[str, float]  # each text that one place may hold, and its chance

_MOST, _LEAST_CHANCE = 40, 1e-4


@dataclass(frozen=True)
class Handwriting:
    candidates: tuple[tuple[str, float], ...]  # texts and their chances, the likeliest first
    fault: str = ""  # why a person must look, whatever the marks would be

    @property
    def likely(self) -> str:
        return self.candidates[0][0]


def ranked(texts: Iterable[tuple[str, float]]) -> tuple[tuple[str, float], ...]:
    """Add up the chances of each text, and keep those that matter, the likeliest first."""
    chances: dict[str, float] = {}
    for text, chance in texts:
        chances[text] = chances.get(text, 0) + float(chance)
    best = sorted(chances.items(), key=lambda item: -item[1])[:_MOST]
    return tuple(item for item in best if item[1] >= _LEAST_CHANCE * best[0][1])


def joined(places: Iterable[Alternatives]) -> tuple[tuple[str, float], ...]:
    """Return the likeliest ways to read several places in a row.

    >>> joined([{"1": 0.75, "7": 0.25}, {"2": 1}])
    (('12', 0.75), ('72', 0.25))
    """
    texts: tuple[tuple[str, float], ...] = (("", 1.0),)
    for place in places:
        texts = ranked((a + b, p * q) for a, p in texts for b, q in place.items())
    return texts
