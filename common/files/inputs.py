"""Reading a user's file, from the disk or from memory."""

import codecs
from dataclasses import dataclass, field
from io import BytesIO
from os import PathLike
from pathlib import Path

from ..errors import InputError


@dataclass(frozen=True)
class Upload:
    """A file held in memory. Its name is for messages, and is never opened."""

    name: str
    content: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.name


AnyPath = str | PathLike[str]
InputFile = AnyPath | Upload


def read_bytes(path: InputFile, limit: int) -> bytes:
    """Return a user's file, or say why it cannot be read."""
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
