"""A roster that has been dropped in: how it is read, and who in it is new."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ....common.errors import InputError
from ....common.files.inputs import Upload
from ....generator.exam import Sheet, Student
from ....generator.variants.assignment import earlier_sheets
from ....grader.rosters import class_list, roster_columns, roster_tables, students_in
from ....grader.tables.reading import TableOptions
from ....grader.tables.table import Table, column_letter

OPTIONS = ("id_column", "name_column", "sheet", "encoding")
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European (Windows)",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}


@dataclass
class RosterReading:
    """As far as the reading came: after a fault, what is known helps to correct it."""

    sheets: list[str] = field(default_factory=list)
    table: Table | None = None
    taken: dict[str, str] = field(default_factory=dict)  # the columns of each thing, in words
    students: tuple[Student, ...] = ()
    notes: list[str] = field(default_factory=list)
    fault: str = ""

    @property
    def columns(self) -> dict[str, str]:
        """Return a name for each column, by its letter."""
        table = self.table
        return {column_letter(c): _named(table, c) for c in range(table.width)} if table else {}


def read(file: Upload, options: Mapping[str, str]) -> RosterReading:
    reading = RosterReading()
    id_column, name_column, sheet, encoding = (options.get(name) or None for name in OPTIONS)
    note = reading.notes.append
    try:
        tables = roster_tables(file, TableOptions(None, encoding, note))
        reading.sheets = [table.sheet for table in tables if table.sheet]
        chosen = [table for table in tables if table.sheet == sheet] or tables
        reading.table = table = class_list(chosen, note)
        columns = roster_columns(table, id_column, name_column, note)
        emails = [] if columns.email is None else [columns.email]
        for name, found in (("id", columns.ids[:1]), ("name", columns.names), ("email", emails)):
            reading.taken[name] = " + ".join(_named(table, column) for column in found)
        reading.students = students_in(table, columns, note)
    except InputError as error:
        reading.fault = str(error)
    return reading


def _named(table: Table, column: int) -> str:
    words = table.header.cell(column) or (table.rows[0].cell(column) if table.rows else "")
    return f"{column_letter(column)}: {words[:40]}" if words else column_letter(column)


def newcomers(students: Sequence[Student], issued: Sequence[Sheet]) -> list[Student]:
    known = earlier_sheets(students, issued)
    return [student for student in students if student.id not in known]


def whole_class(students: Sequence[Student], issued: Sequence[Sheet]) -> list[Student]:
    """Return the class in its printed order with the newcomers last, whoever else is listed."""
    listed = {sheet.code: sheet.student for sheet in earlier_sheets(students, issued).values()}
    before = (listed.get(sheet.code, sheet.student) for sheet in issued)
    return [*filter(None, before), *newcomers(students, issued)]
