"""How a quantity is lettered, so that diagrams and equations call it the same."""

from collections.abc import Collection
from typing import NamedTuple

from ...statics.names import split_name

_LETTERS = {"r": "R", "n": "N", "m": "M"}


class Notation(NamedTuple):
    """All three parts are set in italics."""

    base: str
    subscript: str = ""
    superscript: str = ""  # the body that a pin's force acts on


GREEK = dict(zip(["alpha", "beta", "gamma", "theta", "phi", "psi"], "αβγθφψ", strict=True))


def notation(quantity: str, unknowns: Collection[str] = ()) -> Notation:
    """Return the symbol for a quantity. The structure's `unknowns` keep their own names.

    >>> [tuple(notation(name)) for name in ("AB", "A.x", "A.r", "A.mz", "C.y@ABC")]
    [('F', 'AB', ''), ('A', 'x', ''), ('R', 'A', ''), ('M', 'Az', ''), ('C', 'y', 'ABC')]
    """
    subject, component, body = split_name(quantity)
    if not component:
        return Notation(subject) if subject in unknowns else Notation("F", subject)
    if component[0] in _LETTERS:
        return Notation(_LETTERS[component[0]], subject + component[1:], body)
    return Notation(subject, component, body)
