"""The practice database: its tables, and opening it only if it is whole and ours."""

import json
import sqlite3
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from ...common.errors import InputError, option
from ..online.saving import SAVES_COLUMNS, BoxEdits, save_boxes

Value = TypeVar("Value")

FORMAT = 2
_APPLICATION_ID = int.from_bytes(b"KPST")

_TABLES = {
    # What stands on one student's page for one problem. Lists are JSON.
    "work": """(
        id INTEGER PRIMARY KEY,
        student TEXT NOT NULL,
        problem TEXT NOT NULL,
        topic TEXT NOT NULL,
        level INTEGER NOT NULL,
        parts INTEGER NOT NULL,
        hints TEXT NOT NULL DEFAULT '[]',
        solution_seen INTEGER NOT NULL DEFAULT 0,
        solved INTEGER NOT NULL DEFAULT 0,
        UNIQUE (student, problem)
    )""",
    "attempts": """(
        work INTEGER NOT NULL REFERENCES work ON DELETE CASCADE,
        number INTEGER NOT NULL,
        answers TEXT NOT NULL,
        PRIMARY KEY (work, number)
    )""",
    # What each part earned, once and for all: by its first answer, or 0 if it was shown first.
    "credits": """(
        work INTEGER NOT NULL REFERENCES work ON DELETE CASCADE,
        part INTEGER NOT NULL,
        credit REAL NOT NULL,
        shown INTEGER NOT NULL,
        PRIMARY KEY (work, part)
    )""",
    "saves": f"(owner INTEGER NOT NULL REFERENCES work ON DELETE CASCADE, {SAVES_COLUMNS})",
}


def open_database(path: Path) -> sqlite3.Connection:
    """Open the file, or make it. One that is refused is left as it was."""
    try:
        connection = sqlite3.connect(path, 30, isolation_level=None, check_same_thread=False)
    except sqlite3.Error as error:
        raise _unusable(path, error) from None
    try:
        _prepare(connection, path)
    except (sqlite3.Error, InputError) as error:
        connection.close()
        raise error if isinstance(error, InputError) else _unusable(path, error) from None
    return connection


def _prepare(connection: sqlite3.Connection, path: Path) -> None:
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        if not connection.execute("SELECT 1 FROM sqlite_master").fetchone():
            for name, columns in _TABLES.items():
                connection.execute(f"CREATE TABLE {name} {columns}")
            connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        elif _checked_format(connection, path) == 1:
            _from_format_1(connection)
        # Written every time, so that a file that cannot be written is refused now.
        connection.execute(f"PRAGMA user_version = {FORMAT}")
    for setting in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {setting}")
    connection.execute("PRAGMA secure_delete = ON")


def _from_format_1(connection: sqlite3.Connection) -> None:
    """Each box's text was in a list, in a column of `work`. It becomes the box's first save."""
    connection.execute(f"CREATE TABLE saves {_TABLES['saves']}")
    for work, typed in connection.execute("SELECT id, typed FROM work").fetchall():
        save_boxes(connection, work, BoxEdits(by_box(json.loads(typed))))
    connection.execute("UPDATE work SET typed = '[]'")  # an older SQLite cannot drop a column


def by_box(values: Iterable[Value]) -> dict[str, Value]:
    """Return what belongs to a problem's parts, under the names of their boxes."""
    return {f"answer-{index}": value for index, value in enumerate(values)}


def _checked_format(connection: sqlite3.Connection, path: Path) -> int:
    application, version, state = (
        connection.execute(f"PRAGMA {name}").fetchone()[0]
        for name in ("application_id", "user_version", "quick_check(1)")
    )
    if application != _APPLICATION_ID:
        raise InputError(
            f"{path} is another program's database. Give another folder with {option('data')}."
        )
    if version > FORMAT:
        raise InputError(
            f"{path} is from a newer Kingpost (format {version}; this one reads up to {FORMAT}). "
            f"Upgrade Kingpost, or give another folder with {option('data')}."
        )
    tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    if state != "ok" or _TABLES.keys() - tables != ({"saves"} if version == 1 else set()):
        raise sqlite3.DatabaseError("some of its content is missing or out of place")
    return int(version)


def _unusable(path: Path, error: sqlite3.Error) -> InputError:
    if isinstance(error, sqlite3.OperationalError):
        return InputError(
            f"{path} cannot be used: {error}. Check the free space, that you may write to it and "
            "its folder, and that no other program holds it; or give another folder with "
            f"{option('data')}."
        )
    return InputError(
        f"{path} is damaged: {error}. Restore it from a backup, or move it away to start afresh."
    )
