"""How a message names an option: as a keyword, unless the caller spells options its own way.

The name is spelt as the message is made, so no finished message is ever searched or rewritten.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Spelling = Callable[[str, object], str]  # from an option's keyword, and its value or None

# Not a global, since a server's threads may each answer another kind of caller.
_spelling: ContextVar[Spelling | None] = ContextVar("spelling", default=None)


def option(name: str, value: object = None) -> str:
    """Return the option with this keyword as the user would give it.

    >>> option("id_column"), option("force", True)
    ('`id_column`', '`force=True`')
    """
    if spell := _spelling.get():
        return spell(name, value)
    return f"`{name}`" if value is None else f"`{name}={value!r}`"


@contextmanager
def options_spelt(spelling: Spelling) -> Iterator[None]:
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)
