"""Spreading work over the machine's cores."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from importlib.machinery import ModuleSpec
from itertools import chain, islice
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import TypeVar

from .errors import InputError
from .translation import current_language, in_language

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_WORKERS = 8  # each holds its own sympy and Typst

_ready: ContextVar[ProcessPoolExecutor | None] = ContextVar("ready", default=None)
_starting = threading.Lock()


def worker_count() -> int:
    """Return KINGPOST_JOBS if it is set, or else the cores that this process may use."""
    setting = os.environ.get("KINGPOST_JOBS", "")
    if not setting:
        affinity = getattr(os, "sched_getaffinity", None)
        return min(len(affinity(0)) if affinity else os.cpu_count() or 1, MAX_WORKERS)
    if not (setting.isdecimal() and len(setting) < 3 and 1 <= int(setting) <= 60):
        raise InputError(f"KINGPOST_JOBS is {setting!r}. Set it to a number from 1 to 60.")
    return int(setting)


def in_batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def in_parallel(function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Yield `function(item)` for each item, in order, with only a few in memory at a time.

    `function` and the items must pickle. Starting the workers takes about a second, so make each
    item a batch: a single item is done in this process.
    """
    remaining = iter(items)
    first = list(islice(remaining, worker_count()))
    if len(first) < 2:
        yield from map(function, chain(first, remaining))
        return
    with _pool() as pool:
        running: deque[Future[Result]] = deque()
        try:
            for item in chain(first, remaining):
                running.append(pool.submit(call_in_language, current_language(), function, item))
                if len(running) > 2 * len(first):
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        except BrokenProcessPool:
            raise InputError(
                "a worker process stopped, perhaps for lack of memory. Set KINGPOST_JOBS=1 and "
                "run again."
            ) from None


def call_in_language(code: str, function: Callable[..., Result], *arguments: object) -> Result:
    """Call `function` in the caller's language, which a worker would not know."""
    with in_language(code):
        return function(*arguments)


@contextmanager
def workers_ready(*modules: str) -> Iterator[None]:
    """Start the workers importing `modules` now, and use them for every `in_parallel` inside."""
    if worker_count() == 1:
        yield
        return
    with _pool() as pool:
        for _ in range(worker_count()):
            pool.submit(_import_all, modules)
        token = _ready.set(pool)
        try:
            yield
        finally:
            _ready.reset(token)


@contextmanager
def _pool() -> Iterator[ProcessPoolExecutor]:
    if ready := _ready.get():
        yield ready
        return
    pool = start_pool(worker_count())
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _import_all(modules: Iterable[str]) -> None:
    for module in modules:
        import_module(module)
    gc.freeze()  # the collector need never look through sympy again


class _Worker(SpawnProcess):
    """A spawned process that does not run the caller's script again, as Python's own would."""

    def start(self) -> None:
        main = sys.modules["__main__"]
        with _starting:
            # Python leaves out a main module of this name, as it does for `python -m package`.
            spec, main.__spec__ = getattr(main, "__spec__", None), ModuleSpec("__main__", None)
            try:
                super().start()
            finally:
                main.__spec__ = spec


class _Spawning(SpawnContext):
    Process = _Worker


def start_pool(workers: int) -> ProcessPoolExecutor:
    # Spawned on every system: Windows has no fork, and a fork would inherit Typst's dead threads.
    return ProcessPoolExecutor(workers, _Spawning(), _start_worker)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C for all
    gc.set_threshold(50_000)  # the work makes many small objects and few cycles
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A killed run must leave no worker writing into the folder that the next run uses."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
