"""The site's limits, which docs/hosting.md states, and the count of requests against them."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from werkzeug.exceptions import TooManyRequests

from ...common.translation import N_, tr

MAX_REQUEST_BYTES = 64 * 1024
MAX_SET = 20  # problems in one PDF
_PER_BROWSER = N_("One browser may ask for {most:,} {things} a minute.")
_PER_ADDRESS = N_("One network address may ask for {most:,} {things} a minute.")


class Rate(NamedTuple):
    """How many of something may be asked for in a minute."""

    what: str
    browser: int
    address: int  # a lab of 500 behind one address must stay well under this


REQUESTS = Rate(N_("requests"), 600, 60_000)
PROBLEMS = Rate(N_("new problems"), 120, 5_000)
SETS = Rate(N_("new practice sets"), 10, 1_000)


class RateLimiter:
    """Counts by the minute. All is forgotten when one ends, addresses included."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._ends = -math.inf
        self._counts = Counter[tuple[str, str]]()

    def count_request(self, rate: Rate, browser: str, address: str) -> None:
        """Refusals are not counted, so that one browser cannot use up its lab's share."""
        limits = (browser, rate.browser, _PER_BROWSER), (address, rate.address, _PER_ADDRESS)
        with self._lock:
            if (now := self._clock()) >= self._ends:
                self._counts.clear()
                self._ends = now + 60
            for client, most, message in limits:
                if self._counts[rate.what, client] >= most:
                    wait = math.ceil(self._ends - now)
                    limit = tr(message, most=most, things=tr(rate.what))
                    advice = tr("Wait {seconds} s, then try again.", seconds=wait)
                    raise TooManyRequests(f"{limit} {advice}", retry_after=wait)
            self._counts.update((rate.what, client) for client in (browser, address))
