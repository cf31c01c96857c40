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
MAX_EXAM_BYTES = 1024 * 1024  # one form holds all of an exam's written answers
MAX_SET = 20  # problems in one PDF
_PER_BROWSER = N_("One browser may ask for {most:,} {things} a minute.")
_PER_ADDRESS = N_("One network address may ask for {most:,} {things} a minute.")
_PER_LINK = N_("One link may be used for {most} requests a minute.")
_WRONG = N_("Too many links that lead nowhere were tried from this network address.")


class Quota(NamedTuple):
    """What one client may ask for in a minute."""

    what: str
    most: int
    message: str


# An exam has no limit for an address, so that nobody in a room can lock out the others.
LINK_REQUESTS = Quota("link", 1200, _PER_LINK)
WRONG_LINKS = Quota("wrong links", 600, _WRONG)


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
        per_browser = Quota(rate.what, rate.browser, _PER_BROWSER)
        self.count((per_browser, browser), (Quota(rate.what, rate.address, _PER_ADDRESS), address))

    def count(self, *claims: tuple[Quota, str]) -> None:
        """Count a request against each client's quota, or else against none."""
        with self._lock:
            if (now := self._clock()) >= self._ends:
                self._counts.clear()
                self._ends = now + 60
            for quota, client in claims:
                if self._counts[quota.what, client] >= quota.most:
                    wait = math.ceil(self._ends - now)
                    limit = tr(quota.message, most=quota.most, things=tr(quota.what))
                    advice = tr("Wait {seconds} s, then try again.", seconds=wait)
                    raise TooManyRequests(f"{limit} {advice}", retry_after=wait)
            self._counts.update((quota.what, client) for quota, client in claims)
