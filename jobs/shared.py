"""What the jobs share: checks of options that a script or a form may have mistyped, and results."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

from ..common.errors import InputError, option
from ..common.files.inputs import AnyPath, Upload

Given = TypeVar("Given")
Notify = Callable[[str], None]
File = AnyPath | tuple[str, bytes]  # a path, or an upload's name and content


def refused(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"{option(name)} is {value!r:.80}. Give {wanted}.")


def check_options(job: Callable[..., object], given: Mapping[str, object]) -> None:
    """Hold each option that is text, a switch or a choice to its type in the job's signature."""
    for name, hint in job.__annotations__.items():
        if hint == str | None and not isinstance(given[name], str | None):
            raise refused(name, given[name], "text")
        origin: object = get_origin(hint)
        choices = get_args(hint) if origin is Literal else (True, False) if hint is bool else ()
        if choices and given[name] not in choices:
            raise refused(name, given[name], f"one of {', '.join(map(repr, choices))}")


def check_number(name: str, value: object, least: int, most: int) -> None:
    if type(value) is not int or not least <= value <= most:
        raise refused(name, value, f"a number from {least} to {most:,}")


def as_list(name: str, value: Iterable[Given]) -> list[Given]:
    if is_file(value) or isinstance(value, bytes | Mapping) or not isinstance(value, Iterable):
        raise refused(name, value, "a list, even of one")
    return list(value)


def as_path(name: str, value: object) -> Path:
    if not isinstance(value, str | PathLike):
        raise refused(name, value, "a path")
    return Path(value)


def is_file(value: object) -> bool:
    match value:
        case str() | PathLike() | (str(), bytes()):
            return True
    return False


def as_file(name: str, value: Any) -> Path | Upload:
    if not is_file(value):
        raise refused(name, value, "a path, or a pair of a file's name and its bytes")
    return Path(value) if isinstance(value, str | PathLike) else Upload(*value)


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
