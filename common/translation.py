"""All that students read goes through gettext here.

A message is a whole sentence or label with named arguments, so that a translator can put them in
any order. Users' text is only ever an argument. `make messages` lists the messages with Babel.
"""

import gettext
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

CATALOGUES = Path(__file__).parent / "translations"  # a .po file for each language but English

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
    return ["en", *sorted(path.stem for path in CATALOGUES.glob("*.po"))]


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """Work in English, or in a language that has a catalogue."""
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


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == "en":
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    # Compiled here, so that a corrected .po file takes effect with no build step.
    compiled = io.BytesIO()
    with (CATALOGUES / f"{code}.po").open("rb") as file:
        catalogue = pofile.read_po(file)
    for old in catalogue.obsolete.values():  # issued exams keep sentences that we no longer use
        catalogue[old.id] = old
    mofile.write_mo(compiled, catalogue)
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
