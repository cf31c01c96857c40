"""All that students read goes through gettext here.

A message is a whole sentence or label with named arguments, so that a translator can put them in
any order. Users' text is only ever an argument. `kingpost translate` lists the messages.
"""

import gettext
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from .errors import InputError

P = ParamSpec("P")
Result = TypeVar("Result")

CATALOGUES = Path(__file__).parent / "translations"  # a .po file for each language but English
OWN_CATALOGUES = "KINGPOST_TRANSLATIONS"  # this variable names a folder of an instructor's own

# A message that is kept, as JSON, to be worded later: its text under "", and its arguments.
Message = Mapping[str, "str | Sequence[str] | Sequence[Message]"]

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_AMOUNT = re.compile(r"[-−]?\d+\.\d+(e[-+]?\d+)?( ?[^\s.]+)?")  # a decimal, with any unit

# Not a global, since a server's threads may each be working in another language.
_language = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


def languages() -> list[str]:
    """Return the codes of English and of each language that has a catalogue."""
    codes = {path.stem for folder in _folders() for path in folder.glob("*.po")}
    return ["en", *sorted(codes - {"en"})]


def language_code(typed: str) -> str:
    """Return a code as its catalogue is named.

    >>> language_code("DE"), language_code("es-mx")
    ('de', 'es_MX')
    """
    language, joint, region = typed.strip().replace("-", "_").partition("_")
    return language.lower() + joint + region.upper()


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """Work in English, or in a language that has a catalogue."""
    _catalogue(code)  # a faulty one is refused before any work is done
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def tr(message: str, /, **values: object) -> str:
    """Return `message` in the current language, with its {named} arguments filled in.

    >>> tr("Joint {joint}", joint="{A}")
    'Joint {A}'
    """
    return translated(message).format_map(values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Do as `tr` with the form that suits `count`, which the message may use as {count}."""
    forms = _catalogue(_language.get())
    return forms.ngettext(singular, plural, count).format(count=count, **values)


def pgettext(context: str, message: str, /, **values: object) -> str:
    """Do as `tr` for a message whose translation depends on where it stands."""
    return _catalogue(_language.get()).pgettext(context, message).format_map(values)


def decimal_sign() -> str:
    # Translators: a point or a comma, as in 34.6 kN.
    return pgettext("decimal mark", ".")


def function_name(name: str) -> str:
    """Return a function's name as the language's textbooks print it: sin is sen in Spanish."""
    names = {"sin": pgettext("function", "sin"), "tan": pgettext("function", "tan")}
    return names.get(name, name)


def N_(message: str) -> str:
    """Mark a message in a table for Babel to list. `tr` translates it when it is used."""
    return message


def translated(text: str) -> str:
    """Return text from a data file as the catalogue has it, or else as it is. Braces stay."""
    return text and _catalogue(_language.get()).gettext(text)


def listed(items: Sequence[str]) -> str:
    """Return items as a sentence lists them.

    >>> listed(["AB", "BC", "CD"])
    'AB, BC and CD'
    """
    if len(items) < 2:
        return "".join(items)
    others, last = ", ".join(items[:-1]), items[-1]
    if last.startswith(("I", "i", "hi")) or last == "y":
        # Translators: Spanish has e for y here, as in "H e I" and "x e y".
        return pgettext("before the sound i", "{others} and {last}", others=others, last=last)
    return tr("{others} and {last}", others=others, last=last)


def message(text: str, /, **values: str | Sequence[str] | Sequence[Message]) -> Message:
    return {"": text, **values}


def in_words(kept: Message) -> str:
    """Word a kept message. Its text may be a user's, so it is never used as a format string.

    An argument such as "2.5" or "2.5 kN" is kept with a point, and gets the language's sign here.

    >>> in_words(message("Find {wanted}.", wanted=[message("{names}", names=["AB", "AC"])]))
    'Find AB and AC.'
    """

    def argument(placeholder: re.Match[str]) -> str:
        value = kept.get(placeholder[1], placeholder[0])
        if isinstance(value, str):
            return value.replace(".", decimal_sign()) if _AMOUNT.fullmatch(value) else value
        *others, last = [each if isinstance(each, str) else in_words(each) for each in value]
        if others and not isinstance(value[0], str):  # each may hold an "and" of its own
            return tr("{others}, and {last}", others=", ".join(others), last=last)
        return listed([*others, last])

    return PLACEHOLDER.sub(argument, translated(str(kept[""])))


def cached_by_language(size: int) -> Callable[[Callable[P, Result]], Callable[P, Result]]:
    """Do as `lru_cache`, for a function whose result holds words or numbers to print."""

    def decorate(function: Callable[P, Result]) -> Callable[P, Result]:
        @lru_cache(size)
        def kept(language: str, /, *arguments: Any, **keywords: Any) -> Result:
            return function(*arguments, **keywords)

        @wraps(function)
        def cached(*arguments: Any, **keywords: Any) -> Result:
            return kept(_language.get(), *arguments, **keywords)

        return cached

    return decorate


def catalogue_files(code: str) -> list[Path]:
    """Return a language's files, each of which corrects those before it: es.po, then es_MX.po."""
    names = dict.fromkeys((code.partition("_")[0], code))
    paths = (folder / f"{name}.po" for name in names for folder in _folders())
    return [path for path in paths if path.is_file()]


def _folders() -> list[Path]:
    if not (own := os.environ.get(OWN_CATALOGUES)):
        return [CATALOGUES]
    if not Path(own).is_dir():
        raise InputError(f"{OWN_CATALOGUES} is {own!r}, which is no folder. Correct or unset it.")
    return [CATALOGUES, Path(own)]


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == "en":
        return gettext.NullTranslations()
    if code not in languages():
        raise InputError(
            f"there is no catalogue for the language {code!r:.40}. Set {OWN_CATALOGUES} to the "
            "folder that holds its .po file."
        )
    from .catalogues import compiled  # English never waits for Babel

    return compiled(catalogue_files(code))
