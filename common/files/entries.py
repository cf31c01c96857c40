"""Checked access to a file's data, so that every error names its place."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from ..arithmetic import ExpressionError, parse
from ..errors import InputError, suggest
from ..evaluation import evaluate

Word = TypeVar("Word", bound=str)


@dataclass(slots=True)  # not frozen: one is made for every value read, and that triples its cost
class Entry:
    """A value and where it stands. A missing entry has the value None, and is false.

    >>> Entry({"loads": [{"at": 3}]}, "a.toml")["loads"].items()[0]["at"].text()
    Traceback (most recent call last):
    kingpost.common.errors.InputError: a.toml, loads[1].at: 3 is not text. Put it in quotes.
    """

    value: Any
    source: str
    path: str = ""

    def __bool__(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Entry":
        table = self._expect(dict, "a table", "Write name = value pairs.", {})
        return Entry(table.get(key), self.source, f"{self.path}.{key}" if self.path else key)

    def error(self, message: str) -> InputError:
        return InputError(f"{self.source}{', ' if self.path else ''}{self.path}: {message}")

    def table(self, allowed: Collection[str] | None = None) -> dict[str, "Entry"]:
        """Return the entries of a table, none if it is missing. Keys not `allowed` are refused."""
        keys = self._expect(dict, "a table", "Write name = value pairs.", {})
        for key in keys:
            if allowed is not None and key not in allowed:
                raise self[key].error(f"this key is not known here. {suggest(key, allowed)}")
        return {key: self[key] for key in keys}

    def items(self, *lengths: int) -> list["Entry"]:
        """Return the entries of a list, counted from 1. It may be missing if no length is set."""
        fix = "Write it in [square brackets], or repeat a table with [[double brackets]]."
        values = self._expect(list, "a list", fix, None if lengths else [])
        if lengths and len(values) not in lengths:
            raise self.error(f"it has {len(values)} values. Give {' or '.join(map(str, lengths))}.")
        return [Entry(v, self.source, f"{self.path}[{i}]") for i, v in enumerate(values, 1)]

    def text(self, default: str | None = None) -> str:
        return str(self._expect(str, "text", "Put it in quotes.", default))

    def flag(self, default: bool | None = None) -> bool:
        return bool(self._expect(bool, "true or false", "Write either, with no quotes.", default))

    def choice(self, choices: Collection[Word], what: str, default: Word | None = None) -> Word:
        """Return which of `choices` is written. `what` is their kind, such as "joint"."""
        word: Any = self.text(default)
        if word not in choices:
            raise self.error(f"there is no {what} {word[:80]!r}. {suggest(word, choices)}")
        return word  # type: ignore[no-any-return]

    def arithmetic(self) -> str:
        """Return a number, or arithmetic in quotes, as text for the grammar."""
        value = self._expect((int, float, str), "a number", "Write one, such as 2.5.", None)
        if isinstance(value, int) and value.bit_length() > 1000:
            raise self.error("it has too many digits. Use a smaller number.")
        return str(value)

    def number(self, default: Fraction | None = None) -> Fraction:
        if self.value is None and default is not None:
            return default
        text = self.arithmetic()
        try:
            return evaluate(parse(text))
        except ExpressionError as error:
            raise self.error(f"in {text[:80]!r}, {error}") from None

    def _expect(self, kind: type | tuple[type, ...], what: str, fix: str, default: Any) -> Any:
        if self.value is None:
            if default is None:
                raise self.error(f"this is missing. Add it, as {what}.")
            return default
        if not isinstance(self.value, kind) or (isinstance(self.value, bool) and kind is not bool):
            raise self.error(f"{self.value!r:.80} is not {what}. {fix}")
        return self.value
