"""Reading a file's tables. Its kind is known by its content, never by its name."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePosixPath

from ...common.errors import InputError, option, suggest
from ...common.files.inputs import InputFile, read_bytes
from .decoding import decode, not_a_table
from .delimited import read_delimited
from .limits import MAX_FILE_BYTES, MAX_PACKING, MAX_UNPACKED_BYTES, too_large
from .table import IsHeading, Row, Table, find_header

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def ignore(remark: str) -> None:
    """Stand in for `notify` where nobody is listening."""


@dataclass(frozen=True)
class TableOptions:
    """What the user says about files that cannot say it themselves, and who hears remarks."""

    sheet: str | None = None
    encoding: str | None = None
    notify: Callable[[str], None] = ignore


def read_tables(path: InputFile, is_heading: IsHeading, reading: TableOptions) -> list[Table]:
    """Return a file's tables, one for each visible sheet that holds something, and at least one.

    The header of each is the row near its top with most cells that pass `is_heading`.
    """
    file, content = str(path), read_bytes(path, MAX_FILE_BYTES)
    if content.startswith((_ZIP, _COMPOUND_FILE)):
        try:
            tables = _packed_tables(content, file, is_heading, reading)
        except InputError:
            raise
        except Exception as error:  # the workbook libraries meet damage with every kind of error
            raise InputError(
                f"{file} cannot be opened as a workbook: it is damaged, locked with a password or "
                "of another kind. Open it in a spreadsheet and save it again, as CSV or xlsx."
            ) from error
    else:
        tables = [_text_table(content, file, is_heading, reading)]
    tables = [table for table in tables if table.rows]
    if not tables:
        raise InputError(f"{file} is empty. Check that it was saved or downloaded whole.")
    if reading.sheet and tables[0].sheet:
        names = [table.sheet for table in tables]
        tables = [table for table in tables if table.sheet.casefold() == reading.sheet.casefold()]
        if not tables:
            raise InputError(
                f"{file}: {option('sheet')} names {reading.sheet!r}, which is missing, hidden or "
                f"empty. {suggest(reading.sheet, names)}"
            )
    return [table.with_header(find_header(table.rows, is_heading)[1]) for table in tables]


def _text_table(content: bytes, file: str, is_heading: IsHeading, reading: TableOptions) -> Table:
    text, encoding = decode(content, file, reading.encoding, reading.notify)
    rows, separator = read_delimited(text, file, is_heading)
    return Table(file, "", (), Row(0, []), rows, separator, encoding)


def _packed_tables(
    content: bytes, file: str, is_heading: IsHeading, reading: TableOptions
) -> list[Table]:
    # Imported here because most files are text, and marking one should start at once.
    from zipfile import ZipFile

    from .excel import xls_sheets, xlsx_sheets
    from .opendocument import ods_sheets

    if content.startswith(_COMPOUND_FILE):
        sheets = xls_sheets(content, file)
    else:
        archive = ZipFile(io.BytesIO(content))
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise too_large(file, MAX_UNPACKED_BYTES // 10**6, "MB when unpacked")
        if unpacked > max(MAX_PACKING * len(content), MAX_UNPACKED_BYTES // 10):
            raise too_large(file, MAX_PACKING, "times its own size when unpacked")
        names = archive.namelist()
        if "[Content_Types].xml" in names:
            sheets = xlsx_sheets(content, file)
        elif "content.xml" in names:
            sheets = ods_sheets(archive.open("content.xml"), file)
        else:
            name = _zipped_table(names, file)
            if archive.getinfo(name).file_size > MAX_FILE_BYTES:
                raise too_large(file, MAX_FILE_BYTES // 10**6, "MB of text")
            return [_text_table(archive.read(name), file, is_heading, reading)]
    return [Table(file, name, (), Row(0, []), rows) for name, rows in sheets]


def _zipped_table(names: list[str], file: str) -> str:
    """Return the one text table in a zip, such as Google Forms downloads."""
    tables = [
        name
        for name in names
        if name.lower().endswith((".csv", ".tsv", ".txt"))
        and not PurePosixPath(name).name.startswith("._")  # what macOS adds to an archive
    ]
    if not tables:
        raise not_a_table(file)
    if tables[1:]:
        raise InputError(f"{file} holds {len(tables)} tables. Unpack it and name the files.")
    return tables[0]
