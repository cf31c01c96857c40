"""Checking the options of a job, which may come from a script or a form that nothing has typed."""

from collections.abc import Collection, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TypeVar

from ..common.errors import InputError
from ..common.files.inputs import AnyPath, Upload
from ..common.options import option

Given = TypeVar("Given")
File = AnyPath | tuple[str, bytes]  # a path, or an upload's name and content


def refused(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"{option(name)} is {value!r:.80}. Give {wanted}.")


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    if value not in list(choices):
        raise refused(name, value, f"one of {', '.join(map(repr, choices))}")


def check_number(name: str, value: object, least: int, most: int) -> None:
    if type(value) is not int or not least <= value <= most:
        raise refused(name, value, f"a number from {least} to {most:,}")


def check_texts(**values: object) -> None:
    for name, value in values.items():
        if not isinstance(value, str | None):
            raise refused(name, value, "text")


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


def as_file(name: str, value: object) -> Path | Upload:
    match value:
        case str() | PathLike():
            return Path(value)
        case (str(file_name), bytes(content)):
            return Upload(file_name, content)
    raise refused(name, value, "a path, or a pair of a file's name and its bytes")
