"""Looking up the words of `words.toml`."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any, Literal

WordSection = Literal["quantity", "remark", "list", "class"]

_WORD = re.compile(r"[^\W_]+|[^-\s.']")
_ACCENT = re.compile("(?<=[A-Za-z])[\u0300-\u036f]+")


@cache
def _file() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))


def phrases(section: WordSection, meaning: str) -> list[str]:
    """Return the phrases with that meaning in every language, as the file spells them."""
    return [each.strip() for line in _file()[section][meaning].values() for each in line.split(",")]


def unaccented(text: str) -> str:
    return text if text.isascii() else _ACCENT.sub("", unicodedata.normalize("NFD", text))


def plain(phrase: str) -> str:
    """Return a phrase without all that does not matter to its meaning.

    >>> plain("Anti-Horário.")
    'anti horario'
    """
    return " ".join(_WORD.findall(unaccented(phrase).casefold()))


@cache
def meanings(section: WordSection) -> dict[str, str]:
    """Return the meaning of each `plain` phrase."""
    return {plain(each): name for name in _file()[section] for each in phrases(section, name)}


def letter_meanings(letter: str, language: str | None) -> set[str]:
    """Return what a letter can mean on a sheet in `language`, or on any sheet if that is None."""
    tables = _file()["letters"]
    codes = tables if language is None else ("en", language.partition("_")[0])
    return {tables[code][letter] for code in codes if letter in tables.get(code, ())}


@cache
def any_of(section: WordSection, *names: str) -> str:
    """Return a regular expression for the whole phrases with these meanings, longest first."""
    listed = [each for name in names for each in phrases(section, name)]
    spellings = sorted({*listed, *map(unaccented, listed)}, key=lambda each: (-len(each), each))
    patterns = (
        "[-. ]{1,2}".join(map(re.escape, re.split("[-. ]", spelling))) for spelling in spellings
    )
    return rf"(?i:(?<![^\W\d])(?:{'|'.join(patterns)})(?![^\W\d]))"
