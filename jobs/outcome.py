"""What every job returns."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

Notify = Callable[[str], None]


@dataclass(frozen=True)
class Outcome:
    summary: tuple[str, ...]  # lines that say what was done
    notes: tuple[str, ...]  # each guess about the input, and all that was left out of it
    warnings: tuple[str, ...]  # what fell short, though the job was done
    files: tuple[Path, ...]  # those that were written


def noting(notes: list[str], notify: Notify | None) -> Notify:
    """Return a function that keeps each note and passes it on: it may explain a later error."""

    def note(text: str) -> None:
        notes.append(text)
        if notify:
            notify(text)

    return note


def staged_files(folder: Path, out: Path) -> tuple[Path, ...]:
    """Return where the files in a staging folder will be once they have moved into `out`."""
    return tuple(sorted(out / p.relative_to(folder) for p in folder.rglob("*") if p.is_file()))
