"""The site's limits, which docs/hosting.md states, and the count of requests against them."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from werkzeug.exceptions import TooManyRequests

MAX_REQUEST_BYTES = 64 * 1024
MAX_SET = 20  # problems in one PDF


class Rate(NamedTuple):
    """How many of something may be asked for in a minute."""

    what: str
    browser: int
    address: int  # a lab of 500 behind one address must stay well under this


REQUESTS = Rate("requests", 600, 60_000)
PROBLEMS = Rate("new problems", 120, 5_000)
SETS = Rate("new practice sets", 10, 1_000)


class Meter:
    """Counts by the minute. All is forgotten when one ends, addresses included."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._ends = -math.inf
        self._counts = Counter[tuple[str, str]]()

    def charge(self, rate: Rate, browser: str, address: str) -> None:
        """A refusal costs nothing, so that one runaway browser cannot use up its lab's share."""
        payers = (("browser", browser, rate.browser), ("network address", address, rate.address))
        with self._lock:
            if (now := self._clock()) >= self._ends:
                self._counts.clear()
                self._ends = now + 60
            for kind, payer, most in payers:
                if self._counts[rate.what, payer] >= most:
                    wait = math.ceil(self._ends - now)
                    raise TooManyRequests(
                        f"One {kind} may ask for {most:,} {rate.what} a minute. "
                        f"Wait {wait} s, then try again.",
                        retry_after=wait,
                    )
            self._counts.update((rate.what, payer) for _, payer, _ in payers)
