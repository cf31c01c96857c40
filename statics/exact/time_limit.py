"""The limit on exact work. Its cost cannot be told in advance, so it is watched as it goes."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from ...common.errors import InputError

MAX_SECONDS = 10  # of processor time, for one structure
MAX_TERMS = 20_000  # of one polynomial


@dataclass(frozen=True)
class TimeLimit:
    source: str
    started: float = field(default_factory=time.thread_time)
    ticks: Iterator[int] = field(default_factory=count)

    def tick(self) -> None:
        """Check now and then, where reading the clock each time would cost more than the work."""
        if next(self.ticks) % 32 == 31:
            self.check()

    def check(self, terms: int = 0) -> None:
        if terms > MAX_TERMS or time.thread_time() - self.started > MAX_SECONDS:
            raise InputError(
                f"{self.source}: the exact answers grow too large to work out. Use fewer different "
                "angles, roots and symbols in the geometry (decimal coordinates are exact and "
                "fast), or a smaller structure."
            )
