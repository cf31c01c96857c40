"""The file answers.sqlite: its tables, and opening it only if it is whole and ours."""

import os
import sqlite3
from pathlib import Path

from ...common.errors import InputError
from .saving import SAVES_COLUMNS

FORMAT = 1
ANSWERS_FILE = Path("instructor", "answers.sqlite")
_APPLICATION_ID = int.from_bytes(b"KPAN")

# `exam` is an exam's fingerprint, so one that replaces it in the folder takes over nothing.
# Times are UTC in ISO form, and `detail` is JSON. No row is ever changed or deleted.
_TABLES = {
    "sheets": """
        id INTEGER PRIMARY KEY,
        exam TEXT NOT NULL,
        student TEXT NOT NULL,
        variant TEXT NOT NULL,
        UNIQUE (exam, student, variant)""",
    # A sheet's last link is the one that works.
    "links": """
        id INTEGER PRIMARY KEY,
        sheet INTEGER NOT NULL REFERENCES sheets,
        time TEXT NOT NULL,
        token TEXT NOT NULL UNIQUE,
        UNIQUE (sheet, id)""",
    "saves": f"owner INTEGER NOT NULL REFERENCES sheets, {SAVES_COLUMNS}",
    # All else that a student did or was granted.
    "events": """
        id INTEGER PRIMARY KEY,
        sheet INTEGER NOT NULL REFERENCES sheets,
        time TEXT NOT NULL,
        kind TEXT NOT NULL,
        detail TEXT NOT NULL,
        UNIQUE (sheet, id)""",
    # What holds for the whole class. The last of each kind is in force.
    "settings": """
        id INTEGER PRIMARY KEY,
        exam TEXT NOT NULL,
        time TEXT NOT NULL,
        kind TEXT NOT NULL,
        detail TEXT NOT NULL""",
}


def open_answers(path: Path, name: str, create: bool) -> sqlite3.Connection:
    """One that is refused is left as it was."""
    try:
        connection = connect(path, "rwc" if create else "rw")
    except sqlite3.Error as error:
        raise unusable(name, error) from None
    try:
        if create:
            _create(connection)
        _check(connection, name)
        # A commit is on the disk when it returns, and readers hold up no save.
        connection.execute("PRAGMA synchronous = FULL")
        if create:
            connection.execute("PRAGMA journal_mode = WAL")
    except (sqlite3.Error, InputError) as error:
        connection.close()
        raise error if isinstance(error, InputError) else unusable(name, error) from None
    return connection


def connect(path: Path, mode: str) -> sqlite3.Connection:
    address = f"{path.absolute().as_uri()}?mode={mode}"
    # In an archive that cannot be written, SQLite could not make its side files.
    if not (os.access(path.absolute().parent, os.W_OK) or Path(f"{path}-wal").exists()):
        address = f"{path.absolute().as_uri()}?immutable=1"
    return sqlite3.connect(address, 30, isolation_level=None, check_same_thread=False, uri=True)


def _create(connection: sqlite3.Connection) -> None:
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        if connection.execute("SELECT 1 FROM sqlite_master").fetchone():
            return
        for name, columns in _TABLES.items():
            connection.execute(f"CREATE TABLE {name} ({columns})")
            for change in ("UPDATE", "DELETE"):
                connection.execute(
                    f"""CREATE TRIGGER no_{change.lower()}_{name} BEFORE {change} ON {name}
                    BEGIN SELECT RAISE(ABORT, 'this log is append-only'); END"""
                )
        connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        connection.execute(f"PRAGMA user_version = {FORMAT}")


def _check(connection: sqlite3.Connection, path: str) -> None:
    tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    application, version = (
        connection.execute(f"PRAGMA {name}").fetchone()[0]
        for name in ("application_id", "user_version")
    )
    if tables and application != _APPLICATION_ID:
        raise InputError(
            f"{path} is a database, but not one of answers handed in online. Those are in the "
            f"exam's folder, as {ANSWERS_FILE.as_posix()}."
        )
    if version > FORMAT:
        raise InputError(
            f"{path} is from a newer Kingpost (format {version}; this one reads up to {FORMAT}). "
            "Upgrade Kingpost."
        )
    if not tables.issuperset(_TABLES):
        raise sqlite3.DatabaseError("some of its content is missing")


def check_whole(connection: sqlite3.Connection) -> None:
    """Read every page, which is too slow for each opening."""
    if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise sqlite3.DatabaseError("some of its content is missing or out of place")


def unusable(path: object, error: sqlite3.Error) -> InputError:
    if isinstance(error, sqlite3.OperationalError):
        return InputError(
            f"{path} cannot be used: {error}. Check the free space, that you may write to it and "
            "its folder, and that it is on this machine's own disk."
        )
    return InputError(f"{path} is damaged: {error}. Restore it from a backup.")
