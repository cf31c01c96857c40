"""A form's fields: what each shows of a table of the exam file, and how it changes that table.

Only a field that was edited is written, so whatever a form cannot express stays as it is.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, takewhile
from typing import Any, Literal

from ....common.errors import InputError
from ..transfers import Limit
from .toml_editing import TomlTable
from .values import RANGE, WORDS, ValueFormat

Typed = Mapping[str, str]  # by the names of the inputs


@dataclass(frozen=True)
class FormField:
    name: str  # its key, after those of the tables above it: "marking.tolerance"
    label: str
    notation: ValueFormat = WORDS
    control: Literal["line", "text", "tick", "file", "time"] = "line"
    help: str = ""
    usual: str = ""  # what holds when it is left empty
    options: Mapping[str, str] = field(default_factory=dict)
    limit: Limit | None = None  # of a file
    wide: bool = False

    def shown(self, table: TomlTable) -> dict[str, str]:
        value = value_at(table, self.name)
        text = "" if value is None else self.notation.show(value).strip()
        if self.control == "tick":
            text = text or self.usual or "false"
        return {self.name: text if self.control == "text" else text.replace("\n", " ")}

    def write(self, table: TomlTable, typed: Typed) -> None:
        if (text := typed[self.name]) != self.shown(table)[self.name]:
            is_usual = self.control == "tick" and text == (self.usual or "false")
            value = None if is_usual else _read(self, text, value_at(table, self.name))
            put(table, self.name, value)


@dataclass(frozen=True)
class RowsField:
    """A list of tables, or with `keyed` a table: then the first column is each entry's key."""

    name: str
    label: str
    columns: tuple[FormField, ...]
    adding: str  # on the button
    help: str = ""
    keyed: bool = False

    def shown(self, table: TomlTable) -> dict[str, str]:
        """There is always an empty row to type into."""
        return {
            f"{self.name}.{index}.{name}": text
            for index, row in enumerate([*self._rows(table), {}])
            for column in self.columns
            for name, text in column.shown(row).items()
        }

    def typed_rows(self, typed: Typed) -> Iterator[dict[str, str]]:
        first = self.columns[0].name
        for index in takewhile(lambda at: f"{self.name}.{at}.{first}" in typed, count()):
            yield {c.name: typed.get(f"{self.name}.{index}.{c.name}", "") for c in self.columns}

    def write(self, table: TomlTable, typed: Typed) -> None:
        before, rows = self._rows(table), []
        for index, cells in enumerate(self.typed_rows(typed)):
            if any(cells.values()):
                rows.append(row := dict(before[index]) if index < len(before) else {})
                for column in self.columns:
                    column.write(row, cells)
        if rows != before:
            put(table, self.name, (self._by_key(rows) if self.keyed else rows) or None)

    def _rows(self, table: TomlTable) -> list[TomlTable]:
        value = table.get(self.name)
        if self.keyed and isinstance(value, dict):
            key, other = (column.name for column in self.columns)
            return [{key: name, other: each} for name, each in value.items()]
        return [row for row in value if isinstance(row, dict)] if isinstance(value, list) else []

    def _by_key(self, rows: Sequence[TomlTable]) -> TomlTable:
        found, (key, other) = {}, self.columns
        for row in rows:
            if len(row) < 2:
                raise InputError(f"Each row needs both “{key.label}” and “{other.label}”.")
            if row[key.name] in found:
                raise InputError(f"{row[key.name]} is there twice. Keep one of them.")
            found[row[key.name]] = row[other.name]
        return found


@dataclass(frozen=True)
class Group:
    title: str
    fields: Sequence[FormField | RowsField]
    help: str = ""
    folded: bool = False  # until one of its fields is set

    def is_set(self, typed: Typed, faults: Typed) -> bool:
        names = tuple(f"{each.name}." for each in self.fields)
        return any(
            text and f"{name}.".startswith(names)
            for name, text in [*typed.items(), *faults.items()]
        )


def fields_in(groups: Iterable[Group]) -> list[FormField | RowsField]:
    return [each for group in groups for each in group.fields]


def _read(field: FormField, text: str, old: Any) -> Any:
    new = field.notation.read(text) if text else None
    if field.notation is RANGE and isinstance(old, dict) and new is not None:
        kept = {key: old[key] for key in ("count", "distinct") if key in old}  # no box has these
        if kept and not isinstance(new, dict):
            new = {"choices": new if isinstance(new, list) else [new]}
        return new | kept if kept else new
    return new


def value_at(table: Any, name: str) -> Any:
    for key in name.split("."):
        table = table.get(key) if isinstance(table, dict) else None
    return table


def put(table: TomlTable, name: str, value: Any) -> None:
    """Set a value, or with None remove it, and then any table that held nothing else."""
    key, _, rest = name.partition(".")
    if rest:
        inner = dict(table[key]) if isinstance(table.get(key), dict) else {}
        put(inner, rest, value)
        value = inner or None
    if value is None:
        table.pop(key, None)
    else:
        table[key] = value
