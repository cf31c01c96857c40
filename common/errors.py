"""The one error that a user can cause, and the words that its messages share.

An option is spelt as the message is made, so no finished message is ever searched or rewritten.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place and the fix."""


def suggest(wrong: str, choices: Iterable[str]) -> str:
    """Return a sentence that offers the nearest of `choices`, or else lists them.

    >>> suggest("prat", ["howe", "pratt"])
    "Did you mean 'pratt'?"
    """
    names = list(choices)
    by_lower_case = {name.lower(): name for name in names}
    if near := get_close_matches(wrong.lower()[:80], by_lower_case, n=1, cutoff=0.7):
        return f"Did you mean {by_lower_case[near[0]]!r}?"
    if not names:
        return "There is none to choose from."
    return f"Use one of {', '.join(names[:40]) + ', ..' * (len(names) > 40)}."


Spelling = Callable[[str, object], str]  # from an option's keyword, and its value or None

# Not a global, since a server's threads may each answer another kind of caller.
_spelling: ContextVar[Spelling | None] = ContextVar("spelling", default=None)


def option(name: str, value: object = None) -> str:
    """Return the option with this keyword as the user would give it: by default, as a keyword.

    >>> option("id_column"), option("force", True)
    ('`id_column`', '`force=True`')
    """
    if spell := _spelling.get():
        return spell(name, value)
    return f"`{name}`" if value is None else f"`{name}={value!r}`"


@contextmanager
def options_spelt(spelling: Spelling | None) -> Iterator[None]:
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)
