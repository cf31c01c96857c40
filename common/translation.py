"""All that students read goes through gettext here.

A message is a whole sentence or label with named arguments, so that a translator can put them in
any order. Users' text is only ever an argument. `make messages` lists the messages with Babel.
"""

import gettext
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from .errors import InputError, suggest

CATALOGUES = Path(__file__).parent / "translations"  # a .po file for each language but English

# Not a global, since a server's threads may each be working in another language.
_language = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


@contextmanager
def in_language(code: str) -> Iterator[None]:
    _catalogue(code)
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
    return tr("{others} and {last}", others=", ".join(items[:-1]), last=items[-1])


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == "en":
        return gettext.NullTranslations()
    files = {file.stem: file for file in sorted(CATALOGUES.glob("*.po"))}
    if code not in files:
        raise InputError(f"there is no language {code[:40]!r}. {suggest(code, ['en', *files])}")
    from babel.messages import mofile, pofile

    # Compiled here, so that a corrected .po file takes effect with no build step.
    compiled = io.BytesIO()
    with files[code].open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
