"""The one error that a user can cause."""

from collections.abc import Iterable
from difflib import get_close_matches

from .translation import tr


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
        return tr("Did you mean {name}?", name=repr(by_lower_case[near[0]]))
    if not names:
        return "There is none to choose from."
    return tr("Use one of {names}.", names=", ".join(names[:40]) + ", .." * (len(names) > 40))
