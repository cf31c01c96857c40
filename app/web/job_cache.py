"""Slow work, done once and away from the threads that answer requests."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from typing import Any, TypeVar

from werkzeug.exceptions import ServiceUnavailable

from ...common.pool import call_in_language
from ...common.translation import current_language, tr

Made = TypeVar("Made")
Job = Callable[[], Made]  # it must pickle


class JobCache:
    """Runs jobs and keeps the latest results, so that a class on one link costs one job.

    Each worker must have a process to itself: neither sympy nor a Typst compiler may be shared
    between threads.
    """

    def __init__(self, start: Callable[[], Executor], kept: int) -> None:
        self._start, self._kept = start, kept
        self._workers = start()
        self._lock = threading.Lock()
        self._jobs = OrderedDict[Hashable, Future[Any]]()

    def close(self) -> None:
        self._workers.shutdown(cancel_futures=True)

    def has(self, key: Hashable) -> bool:
        return (current_language(), key) in self._jobs

    def ready(self, key: Hashable) -> object:
        """Return a job's result if it is there, and otherwise None."""
        future = self._jobs.get((current_language(), key))
        return future.result() if future and future.done() and not future.exception() else None

    def keep(self, key: Hashable, result: object) -> None:
        """Put back a result that may have been dropped."""
        future = Future[Any]()
        future.set_result(result)
        with self._lock:
            if not self.has(key):
                self._make_room()
                self._jobs[current_language(), key] = future

    def make(self, key: Hashable, job: Job[Made], timeout: float | None = None) -> Made:
        """Return the job's result. After `timeout` seconds raise TimeoutError, but go on."""
        try:
            return self.begin(key, job).result(timeout)
        except BrokenExecutor:  # a worker was killed, perhaps for lack of memory
            return self.begin(key, job).result(timeout)

    def begin(self, key: Hashable, job: Job[Made]) -> Future[Made]:
        key, job = (current_language(), key), partial(call_in_language, current_language(), job)
        with self._lock:
            future = self._jobs.get(key)
            if future is None or (future.done() and isinstance(future.exception(), BrokenExecutor)):
                self._make_room()
                future = self._jobs[key] = self._submit(job)
            self._jobs.move_to_end(key)
            return future

    def _make_room(self) -> None:
        if len(self._jobs) < self._kept:
            return
        oldest = next((key for key, future in self._jobs.items() if future.done()), None)
        if oldest is None:
            raise ServiceUnavailable(tr("The site is busy. Try again in a minute."), retry_after=60)
        del self._jobs[oldest]

    def _submit(self, job: Job[Made]) -> Future[Made]:
        try:
            return self._workers.submit(job)
        except BrokenExecutor:
            self._workers = self._start()
            return self._workers.submit(job)
