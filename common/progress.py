"""How long work tells its caller how far it has come."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Counted = TypeVar("Counted")
Progress = Callable[[str, int, int], None]  # the stage, how much of it is done, and its total


def counted(
    items: Iterable[Counted], total: int, stage: str, progress: Progress | None
) -> Iterator[Counted]:
    """Yield `items`, and report before the first and after each."""
    if progress:
        progress(stage, 0, total)
    for done, item in enumerate(items, 1):
        yield item
        if progress:
            progress(stage, done, total)
