"""What long commands show while they work."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from ..common.progress import Counted, Progress, counted
from ..common.translation import language_code, languages


def add_language(parser: ArgumentParser, help: str, default: str | None = "en") -> None:
    parser.add_argument(
        "--language", type=language_code, choices=languages(), default=default, help=help
    )


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """Yield a callback that shows the current stage as a bar, or None in a pipe."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    # Text stays text: a stage may hold a family's name.
    label = progress.TextColumn("{task.description}", markup=False)
    columns = label, *progress.Progress.get_default_columns()[1:]
    bar = progress.Progress(*columns, console=console.Console(stderr=True), transient=True)
    task = bar.add_task("")

    def show(stage: str, done: int, total: int) -> None:
        if not done:
            bar.reset(task, total=total, description=stage)
            bar.start()
        bar.update(task, completed=done)
        if done == total:
            bar.stop()

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()


def progress(items: Iterable[Counted], total: int, stage: str) -> Iterator[Counted]:
    """Yield `items` under a progress bar."""
    with progress_bar() as bar:
        yield from counted(items, total, stage, bar)


def run_job(job: Callable[..., Any], arguments: Namespace, prefix: str) -> None:
    """Run a job under a progress bar. Its notes and warnings go to stderr, after `prefix`."""
    notify = partial(print, prefix, file=sys.stderr)
    with progress_bar() as bar:
        result = job(**vars(arguments), progress=bar, notify=notify)
    for warning in result.warnings:
        notify(warning)
    print(*result.summary, sep="\n")
