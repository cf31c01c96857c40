"""A made-up language, in which any English that bypasses the catalogue stands out."""

import re
import tempfile
from contextlib import contextmanager
from copy import deepcopy
from functools import cache
from pathlib import Path
from unittest.mock import patch

from babel.messages import pofile

from kingpost.common import translation
from kingpost.jobs.translation import all_messages

ROOT = Path(__file__).parent.parent.parent
CYRILLIC = {code: code - ord("a") + ord("а") for code in range(ord("a"), ord("z") + 1)}


def made_up(message):
    """Every small letter outside braces becomes a Cyrillic one."""
    pieces = re.split(r"(\{.*?\})", message)
    return "".join(piece if i % 2 else piece.translate(CYRILLIC) for i, piece in enumerate(pieces))


@cache
def messages():
    return all_messages()


class _MadeUpForEnglish:
    """Stands in for the current language, so that a job on an English exam stays made up."""

    def __init__(self, variable):
        self.get, self.reset = variable.get, variable.reset
        self.set = lambda code: variable.set("xx" if code == "en" else code)


@contextmanager
def made_up_language():
    """Work in that language. Worker processes do not know it, so start none."""
    catalogue = deepcopy(messages())
    catalogue.fuzzy = False
    for message in catalogue:
        if message.id:
            plural = message.pluralizable
            message.string = tuple(map(made_up, message.id)) if plural else made_up(message.id)
    with tempfile.TemporaryDirectory() as folder:
        with Path(folder, "xx.po").open("wb") as file:
            pofile.write_po(file, catalogue)
        with (
            patch.object(translation, "CATALOGUES", Path(folder)),
            patch.object(translation, "_language", _MadeUpForEnglish(translation._language)),
            translation.in_language("xx"),
        ):
            yield


def english_in(text):
    """Return the words of three or more small ASCII letters, but for units and functions."""
    return set(re.findall(r"[A-Za-z][a-z]{2,}", text)) - {
        "sin",
        "cos",
        "tan",
        "kip",
        "ton",
        "Kingpost",
    }
