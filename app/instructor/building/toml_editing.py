"""Changing an exam file's text so that its comments, order and spelling stay.

tomlkit counts a comment above a table as the end of the table before. So the text is first cut
into pieces, each a table with the comments above it, and a piece is edited or moved by itself.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Table

from ....common.errors import InputError
from ....common.files.toml_files import parse_toml

TomlTable = dict[str, Any]

_HEADER = re.compile(r"(?m)(?:^[ \t]*#.*\n)*^[ \t]*\[\[?[ \t]*[\w-]+[ \t]*\]")
_LONG_LINE = 90


def with_data(text: str, new: TomlTable) -> str:
    """Return `text` with the least change that makes it hold `new`.

    >>> text = "a = 1  # one\\n\\n# Rules\\n[b]\\nc = 2\\n"
    >>> print(with_data(text, {"a": 3, "d": 4, "b": {"c": 2}}))
    a = 3  # one
    d = 4
    <BLANKLINE>
    # Rules
    [b]
    c = 2
    <BLANKLINE>
    """

    def by_pieces() -> str:
        head, *tables = _pieces(text)
        left, questions, edited = dict(new), iter(new.get("questions", ())), []
        for piece in tables:
            [name] = _data(piece)
            value = left.pop(name, None)
            value = [next(questions)] if name == "questions" else value
            edited.append(_edited(piece, {} if value is None else {name: value}))
        return "".join([_edited(head, left), *edited])

    return _first_that_holds(new, by_pieces, lambda: _edited(text, new))


def with_questions(text: str, order: Sequence[int | TomlTable]) -> str:
    """Return `text` with these questions: each is the index of one that it has, or a new one."""
    old = _data(text)
    questions = [old["questions"][each] if isinstance(each, int) else each for each in order]
    new = {key: value for key, value in old.items() if key != "questions"}
    new |= {"questions": questions} if questions else {}

    def by_pieces() -> str:
        head, *tables = _pieces(text)
        places = [at for at, piece in enumerate(tables) if "questions" in _data(piece)]
        moved = [
            tables[places[each]]
            if isinstance(each, int)
            else _edited("[[questions]]", {"questions": [each]})
            for each in order
        ]
        others = [piece for at, piece in enumerate(tables) if at not in places]
        first = places[0] if places else len(others)
        pieces = head, *others[:first], *moved, *others[first:]
        return "\n\n".join(piece.strip("\n") for piece in pieces if piece.strip()) + "\n"

    return _first_that_holds(new, by_pieces, lambda: _edited(text, new))


def _first_that_holds(wanted: TomlTable, *ways: Callable[[], str]) -> str:
    for way in ways:
        with suppress(TOMLKitError, ValueError, LookupError, StopIteration):
            if _same(_data(text := way()), wanted):
                return text
    raise InputError(
        "This file is laid out in a way that the forms cannot change safely. Make the change "
        "under “Exam file”."
    )


def _data(text: str) -> TomlTable:
    return parse_toml(text, "the exam file")


def _same(one: Any, other: Any) -> bool:
    """Unlike ==, this tells 1 from true, and takes nan for itself."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    return repr(one) == repr(other)


def _pieces(text: str) -> list[str]:
    pieces, start = [], 0
    for header in _HEADER.finditer(text):
        with suppress(InputError):  # what looked like a header is inside a text or a list
            _data(text[start : header.start()])
            pieces.append(text[start : header.start()])
            start = header.start()
    return [*pieces, text[start:]]


def _edited(piece: str, new: TomlTable) -> str:
    old, body = _data(piece), piece.rstrip("\n")
    if _same(old, new):
        return piece
    document = tomlkit.parse(f"{body}\n" if body else "")
    _merge(document, old, new)
    written = tomlkit.dumps(document).rstrip("\n")
    return written and written + (piece[len(body) :] or "\n")


def _merge(target: Any, old: Any, new: Any) -> None:
    """Bring a table or a list of tomlkit's from `old` to `new`, touching only what differs."""
    if isinstance(new, list):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    for key in reversed([key for key in old if key not in new]):
        del target[key]
    for key, value in new.items():
        if key in old and _same(old[key], value):
            continue
        if type(old.get(key)) is type(value) and _can_merge(target[key], value):
            _merge(target[key], old[key], value)
        elif isinstance(target, tomlkit.TOMLDocument) and isinstance(value, dict):
            target[key] = _table(value)
        elif isinstance(target, list) and key not in old:
            target.append(_table(value) if isinstance(target, AoT) else _item(value))
        else:
            target[key] = _item(value)
    appended = [key for key in old if key in new] + [key for key in new if key not in old]
    if isinstance(target, Table) and appended != list(new):
        # A parameter may use those before it, so one that is renamed has to keep its place.
        for key in [key for key in new if not isinstance(target[key], Table | AoT)]:
            item = target.item(key)
            del target[key]
            target[key] = item


def _can_merge(item: Any, value: Any) -> bool:
    if isinstance(item, AoT):
        return bool(value) and all(isinstance(each, dict) for each in value)
    # tomlkit spaces an inline table badly once it is changed, and it can hold no comment.
    return isinstance(value, dict | list) and not isinstance(item, InlineTable)


def _table(data: TomlTable) -> Table:
    table = tomlkit.table()
    _merge(table, {}, data)
    return table


def _item(value: Any) -> Any:
    if isinstance(value, str) and "\n" in value.strip("\n") and not value.startswith("\n"):
        return tomlkit.string(value, multiline=True)
    if isinstance(value, list) and len(line := _inline(value)) > _LONG_LINE:
        line = "[\n" + "".join(f"  {_inline(each)},\n" for each in value) + "]"
        return tomlkit.value(line)
    return tomlkit.value(_inline(value)) if isinstance(value, list | dict) else value


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(key).as_string()} = {_inline(each)}" for key, each in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return str(tomlkit.item(value).as_string())
