"""Quantities and their values as a textbook writes them."""

import re
from collections.abc import Collection

from ...common.rounding import rounded
from ...common.translation import tr
from ..document.maths import Maths, Symbol
from ..document.model import Inline, Text, inlines
from ..drawing.notation import notation

_DOTTED_NAME = re.compile(r"(?<![\w.])([^\W\da-z]\w*\.(?:m[xyz]?|[xyzrn])(?:@\w+(?:-\w+)*)?)(?!\w)")


def symbol(quantity: str, unknowns: Collection[str] = ()) -> Symbol:
    """Return the symbol that the diagrams use. The structure's `unknowns` keep their names."""
    return Symbol(*notation(quantity, unknowns), typed=quantity)


def figure(value: float) -> str:
    """Return `value` to four figures, with a true minus sign.

    >>> figure(-34.641)
    '−34.64'
    """
    return rounded(value).replace("-", "−")


def with_symbol(text: str, shown: Text, /, **values: object) -> tuple[Inline, ...]:
    """Translate a message, and set the mathematics that is `shown` where it has {symbol}."""
    before, _, after = tr(text, symbol="\0", **values).partition("\0")
    return tuple(filter(None, (*inlines(prose(before)), *inlines(shown), *inlines(prose(after)))))


def prose(sentences: str) -> Text:
    """Set each name such as A.x in `sentences` as its symbol."""
    pieces = _DOTTED_NAME.split(sentences)
    parts: list[Inline] = [
        Maths((symbol(piece),)) if index % 2 else piece for index, piece in enumerate(pieces)
    ]
    return tuple(parts) if len(parts) > 1 else sentences
