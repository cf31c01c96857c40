"""What has been made of a table's columns."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ....common.errors import InputError, option
from ...tables.table import Row, column_letter
from ..labels import Target
from ..matching import Identity
from .cells import Column, is_filled
from .headings import IGNORE


@dataclass
class AnswerColumns:
    """The columns of one answer."""

    value: int | None  # None where the size stands under one of `sides`
    sense: int | None = None
    unit: int | None = None
    sides: dict[int, str] = field(default_factory=dict)  # each is for one sense: a tick or the size


@dataclass
class Columns:
    ids: list[int] = field(default_factory=list)  # ids, logins and emails, the best first
    code: int | None = None
    version: int | None = None
    names: list[int] = field(default_factory=list)
    roles: dict[str, int] = field(default_factory=dict)  # of a long table, and the time
    sides: dict[int, str] = field(default_factory=dict)  # of a long table, as in AnswerColumns
    boxes: dict[Target, AnswerColumns] = field(default_factory=dict)  # of a wide table
    unused: list[Column] = field(default_factory=list)
    doubts: list[tuple[str, Callable[[Row], object]]] = field(
        default_factory=list
    )  # and which rows
    doubted: set[Column] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    guessed: bool = False  # no heading says that this table holds answers
    fault: InputError | None = None  # to raise if no other table holds answers

    @property
    def is_long(self) -> bool:
        names_parts = self.roles.keys() & {"part", "quantity", "question"}
        return "answer" in self.roles and bool(names_parts) and not self.boxes

    def identity(self, row: Row) -> Identity:
        given = [cell for column in self.ids if (cell := row.cell(column)) and cell != "anonymous"]
        name = " ".join(map(row.cell, self.names)).strip()
        return Identity(tuple(given), row.cell(self.code), name, row.cell(self.version))

    def doubt(self, column: Column, reason: str, meaning: str = IGNORE) -> None:
        """Send to review each row that has something in this column."""
        reason = f"column {column} {reason}. {say_what(column, meaning)}"
        self.doubted.add(column)
        self.doubts.append((reason, lambda row: is_filled(row.cell(column.index))))


def say_what(column: Column, meaning: str = IGNORE) -> str:
    return f"Say what it holds, as in {option('column', {column_letter(column.index): meaning})}."


def two_readings(first: Column, second: Column, what: str) -> InputError:
    one, other = column_letter(first.index), column_letter(second.index)
    headed = f", {first.heading[:40]!r} and {second.heading[:40]!r}," * bool(first.heading)
    return InputError(
        f"{first.table.source}, row {(first.table.header.number or first.rows[0].number)}: columns "
        f"{one} and {other}{headed} could each hold {what}. Leave one out, as in "
        f"{option('column', {other: IGNORE})}."
    )
