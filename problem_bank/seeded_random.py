"""Random choices that are the same on every machine and every version of Python."""

import hashlib
import json
from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


class SeededRandom:
    """A stream of choices fixed by `labels`. Different labels give unrelated streams.

    >>> SeededRandom("exam", 1).below(1000) == SeededRandom("exam", 1).below(1000)
    True
    """

    def __init__(self, *labels: str | int) -> None:
        self._key = json.dumps(labels).encode("ascii")
        self._draws = 0

    def below(self, bound: int) -> int:
        # With 256 bits to a draw, the remainder's bias is far too small to see.
        self._draws += 1
        digest = hashlib.sha256(b"%d%b" % (self._draws, self._key)).digest()
        return int.from_bytes(digest, "big") % bound

    def choice(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def distinct(self, count: int, bound: int) -> list[int]:
        """Return `count` different numbers below `bound`, in rising order (Floyd's method)."""
        chosen: set[int] = set()
        for top in range(bound - count, bound):
            pick = self.below(top + 1)
            chosen.add(top if pick in chosen else pick)
        return sorted(chosen)
