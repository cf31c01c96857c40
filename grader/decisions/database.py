"""instructor/decisions.sqlite: every step that a marker took. Undoing one only marks it undone."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path

from ...common.errors import InputError
from .model import (
    AcceptedNote,
    AnswerDecision,
    AnswerFile,
    ColumnMeanings,
    Decision,
    Decisions,
    RowOwner,
    RuleChange,
)

DECISIONS_FILE = "decisions.sqlite"
FORMAT = 1

_APPLICATION_ID = int.from_bytes(b"KPMD")
_TABLE = """CREATE TABLE steps (number INTEGER PRIMARY KEY, time TEXT NOT NULL,
    summary TEXT NOT NULL, decisions TEXT NOT NULL, undone INTEGER NOT NULL DEFAULT 0)"""
_KINDS: dict[str, type[Decision]] = {
    "file": AnswerFile,
    "columns": ColumnMeanings,
    "row": RowOwner,
    "note": AcceptedNote,
    "answer": AnswerDecision,
    "rule": RuleChange,
}
_NAMES = {kind: name for name, kind in _KINDS.items()}


@dataclass(frozen=True)
class MarkersStep:
    """All that one press of a key decided, which is undone together."""

    number: int
    time: str  # in ISO 8601, UTC
    summary: str
    decisions: tuple[Decision, ...]
    undone: bool


def read_steps(instructor: Path) -> list[MarkersStep]:
    """Return the steps that are kept in an exam's instructor/ folder, the first one first."""
    path = instructor / DECISIONS_FILE
    if not path.is_file():
        return []
    with _opened(path, "BEGIN") as db:
        rows = db.execute("SELECT * FROM steps ORDER BY 1").fetchall() if _has_table(db) else []
    try:
        return [
            MarkersStep(number, time, summary, _parsed(decisions), bool(undone))
            for number, time, summary, decisions, undone in rows
        ]
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path} is damaged. Restore it from a copy.") from None


def steps_stamp(instructor: Path) -> object:
    """Return what changes with every step and undo. The file's date is too coarse for that."""
    path = instructor / DECISIONS_FILE
    query = "SELECT max(number), max(time), group_concat(nullif(number * undone, 0)) FROM steps"
    if not path.is_file():
        return None
    with _opened(path, "BEGIN") as db:
        return _has_table(db) and db.execute(query).fetchone()


def in_force(steps: Sequence[MarkersStep]) -> Decisions:
    return Decisions(each for step in steps if not step.undone for each in step.decisions)


def add_step(instructor: Path, summary: str, decisions: Sequence[Decision]) -> None:
    """Keep a step. It is on disk when this returns."""
    stored = json.dumps([[_NAMES[type(each)], asdict(each)] for each in decisions])
    now = datetime.now(UTC).isoformat(timespec="seconds")
    with _opened(instructor / DECISIONS_FILE, "BEGIN IMMEDIATE") as db:
        if not _has_table(db):
            db.execute(_TABLE)
            db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {FORMAT}")
        db.execute("INSERT INTO steps VALUES (NULL, ?, ?, ?, 0)", (now, summary, stored))


def set_undone(instructor: Path, number: int, undone: bool) -> None:
    with _opened(instructor / DECISIONS_FILE, "BEGIN IMMEDIATE") as db:
        db.execute("UPDATE steps SET undone = ? WHERE number = ?", (undone, number))


@lru_cache(maxsize=1 << 16)  # the pages read every step again after each new one
def _parsed(stored: str) -> tuple[Decision, ...]:
    return tuple(_KINDS[name](**fields) for name, fields in json.loads(stored))


@contextmanager
def _opened(path: Path, begin: str) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path, 60, isolation_level=None)) as db, db:
            db.execute(begin)
            found = [
                db.execute(f"PRAGMA {n}").fetchone() for n in ("application_id", "user_version")
            ]
            if _has_table(db) and found != [(_APPLICATION_ID,), (FORMAT,)]:
                raise InputError(
                    f"{path} was written by a later Kingpost, or by another program. Upgrade "
                    "Kingpost."
                )
            yield db
    except sqlite3.Error as error:
        raise InputError(
            f"{path} cannot be used: {error}. Check the free space and that you may write there. "
            "If it is damaged, restore it from a copy."
        ) from None


def _has_table(db: sqlite3.Connection) -> bool:
    return bool(db.execute("SELECT 1 FROM sqlite_master").fetchone())
