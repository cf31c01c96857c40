"""Work that the server does between requests."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

_PAUSE = 1  # seconds between rounds


@contextmanager
def repeating(chore: Callable[[], Iterator[None]], name: str) -> Iterator[None]:
    """Do `chore` over and over in a thread of its own. It can be stopped wherever it yields."""
    stop = Event()

    def repeat() -> None:
        said = ""
        while not stop.is_set():
            try:
                for _ in chore():
                    if stop.is_set():
                        return
            except Exception as error:  # requests do the same work for themselves meanwhile
                if said != (said := str(error)):
                    logging.getLogger(__name__).warning("%s failed: %s", name, error)
            stop.wait(_PAUSE)

    thread = Thread(target=repeat, name=name, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
