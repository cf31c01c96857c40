"""Users' text, made fit to print."""

import re
import unicodedata

# Controls, lone surrogates, non-characters, and the marks that reverse the text after them.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
_BREAKS = re.compile("[\t-\r\u2028\u2029]+")


def tidy(text: str) -> str:
    r"""Drop what cannot be printed, join the lines, and compose each accent with its letter.

    >>> tidy("Zoe\u0308\x1b\nLee")
    'Zoë Lee'
    """
    if not text.isprintable():
        text = _BREAKS.sub(" ", _UNPRINTABLE.sub("", text))
    return text if text.isascii() else unicodedata.normalize("NFC", text)
