"""How each column of a file was understood, and the meanings that a marker gave in its place."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from ...generator.exam import part_label
from ..submissions.columns.found import Columns
from ..submissions.columns.headings import IGNORE
from ..submissions.labels import Named, Target
from ..tables.people import is_email
from ..tables.table import Table, column_index, column_letter
from .model import ColumnMeanings, Decisions, digest

_SAMPLES = 3


@dataclass(frozen=True)
class UnderstoodColumn:
    letter: str
    heading: str
    samples: tuple[str, ...]
    meaning: str  # as `--column` takes it
    decided: bool  # by the marker
    in_doubt: bool


@dataclass(frozen=True)
class UnderstoodTable:
    sheet: str
    header: str  # a digest
    rows: int
    columns: tuple[UnderstoodColumn, ...]
    guessed: bool  # no heading names a part


class KeptColumns:
    """The `ColumnAdviser` of one file. It knows the tables even if they could not be read."""

    def __init__(self, file: str, decisions: Decisions) -> None:
        self._file, self._decisions = file, decisions
        self._header, self._given = "", dict[int, str]()
        self.tables: dict[str, UnderstoodTable] = {}  # by sheet
        self.applied = 0
        self.lapsed: list[str] = []

    def meanings(self, table: Table) -> Mapping[int, str]:
        self._header, self._given = digest(table.header.cells or table.rows[0].cells), {}
        kept = self._decisions.on(ColumnMeanings, (self._file, table.sheet))
        if kept and kept.header == self._header:
            self._given = {column_index(name): meaning for name, meaning in kept.meanings.items()}
            self.applied += len(self._given)
        elif kept and kept.meanings:
            self.lapsed.append(
                f"{table.source} has other headings than when its columns were corrected, so those "
                "corrections were not applied."
            )
        self.found(table, Columns())
        return self._given

    def found(self, table: Table, columns: Columns) -> None:
        meanings = dict(_meanings(table, columns)) | self._given
        doubted = {column.index for column in columns.doubted}
        understood = tuple(
            UnderstoodColumn(
                column_letter(at),
                table.header.cell(at),
                _samples(table, at),
                meanings.get(at, IGNORE),
                at in self._given,
                at in doubted,
            )
            for at in range(table.width)
        )
        self.tables[table.sheet] = UnderstoodTable(
            table.sheet, self._header, len(table.rows), understood, columns.guessed
        )


def _samples(table: Table, column: int) -> tuple[str, ...]:
    return tuple(islice(filter(None, (row.cell(column) for row in table.rows)), _SAMPLES))


def _meanings(table: Table, columns: Columns) -> Iterator[tuple[int, str]]:
    yield from ((at, "name") for at in columns.names)
    for at in columns.ids:
        yield at, "email" if any(map(is_email, _samples(table, at))) else "id"
    if columns.code is not None:
        yield columns.code, "variant"
    if columns.version is not None:
        yield columns.version, "version"
    yield from ((at, role) for role, at in columns.roles.items())
    yield from columns.sides.items()
    for target, box in columns.boxes.items():
        name = _name(target)
        beside = {box.value: name, box.sense: f"{name} sense", box.unit: f"{name} unit"}
        yield from ((at, meaning) for at, meaning in beside.items() if at is not None)
        yield from ((at, f"{name} {side}") for at, side in box.sides.items())


def _name(target: Target) -> str:
    if not isinstance(target, Named):
        return part_label(*target)
    question = "" if target.question is None else f"Q{target.question + 1} "
    return question + (target.key.upper() if "-" in target.key else target.key.capitalize())
