"""Finding a family: one of the built-in ones by name, or an instructor's own by its path."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import BinaryIO

from ..common.errors import InputError, suggest
from ..common.files.toml_files import parse_toml
from .family import SENTENCE_KEYS, Family, family_from_data, read_family


@cache
def family_files() -> dict[str, Path]:
    """Return the file of each built-in family, by name in alphabetical order."""
    files = (Path(__file__).parent / "families").rglob("*.toml")
    return dict(sorted((file.stem, file) for file in files))


@cache
def built_in(name: str) -> Family:
    files = family_files()
    if name not in files:
        raise InputError(
            f"there is no family {name[:80]!r}. {suggest(name, files)} `kingpost bank list` shows "
            "them all; for your own, give the path of its .toml file."
        )
    source = f"family {name}"
    return family_from_data(parse_toml(files[name].read_text("utf-8"), source), name, source)


def is_path(word: str) -> bool:
    return any(mark in word for mark in "./\\")


def find_family(word: str, folder: Path = Path()) -> Family:
    """Return the family that `word` names. A path is taken from `folder`."""
    return read_family(folder / word) if is_path(word) else built_in(word)


def family_messages(
    file: BinaryIO, *_: object, **options: object
) -> Iterator[tuple[int, None, str, list[str]]]:
    """Tell Babel what students read in a family file."""
    data = tomllib.load(file)
    return ((1, None, data[key], []) for key in ("title", *SENTENCE_KEYS) if key in data)
