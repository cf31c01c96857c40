"""Reading a user's file, from the disk or from memory."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from io import BytesIO
from os import PathLike
from pathlib import Path

from ..errors import InputError

Stamp = tuple[int, int, int]  # a file's identity, time and size


@dataclass(frozen=True)
class Upload:
    """A file held in memory. Its name is for messages, and is never opened."""

    name: str
    content: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.name


AnyPath = str | PathLike[str]
InputFile = AnyPath | Upload


_only_in: ContextVar[Path | None] = ContextVar("only_in", default=None)


@contextmanager
def reading_only_in(folder: Path) -> Iterator[None]:
    """Make `read_bytes` refuse whatever lies outside `folder`, such as a path in an exam file."""
    token = _only_in.set(folder)
    try:
        yield
    finally:
        _only_in.reset(token)


def check_inside(path: AnyPath, folder: Path) -> None:
    """Refuse a path that leaves `folder`, by `..` or by a link. It need not exist."""
    # Unlike Path.resolve, realpath does not raise on a circle of links.
    if "\0" in str(path) or not Path(os.path.realpath(path)).is_relative_to(folder.resolve()):
        raise InputError(
            f"{path} leads outside the course folder, and these pages use nothing outside it. "
            "Put the file itself in the course folder."
        )


def read_bytes(path: InputFile, limit: int) -> bytes:
    """Return a user's file, or say why it cannot be read."""
    if (folder := _only_in.get()) and not isinstance(path, Upload):
        check_inside(path, folder)
    try:
        with BytesIO(path.content) if isinstance(path, Upload) else Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and folder.") from None
    except OSError as error:
        reason = "it is a folder" if Path(str(path)).is_dir() else error.strerror
        raise InputError(f"{path} cannot be read: {reason}. Give a readable file.") from None
    if len(content) > limit:
        raise InputError(
            f"{path} is larger than the limit of {limit / 1e6:g} MB. "
            "Check that it is the right file, or split it."
        )
    return content


def marked_encoding(content: bytes) -> str | None:
    """Return UTF-32 or UTF-16 if the content starts with its byte order mark."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    return "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else None


def stamp(path: Path) -> Stamp:
    """Return what changes when a file does."""
    try:
        status = path.stat()
    except OSError:
        return 0, 0, 0
    return status.st_ino, status.st_mtime_ns, status.st_size
