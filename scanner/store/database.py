"""scans.sqlite. Pages and decisions are facts; the answers are derived from them."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ...common.errors import InputError
from ..handwriting.candidates import Handwriting

DATABASE = "scans.sqlite"
FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"KPSC")

_TABLES = (
    "TABLE settings (name TEXT PRIMARY KEY, value TEXT)",
    # Scans of one filling of a page have the same `filling`: the id of the first of them.
    """TABLE pages (id TEXT PRIMARY KEY, source TEXT, kind TEXT, note TEXT, code TEXT,
        page INTEGER, parts TEXT, readings TEXT, areas TEXT, filling TEXT)""",
    "INDEX pages_of_sheet ON pages (code)",
    # The latest counts. One with no `part` chooses a filling; one with no `filling` was typed
    # while its page was missing.
    """TABLE decisions (number INTEGER PRIMARY KEY, code TEXT, page INTEGER, part TEXT,
        filling TEXT, text TEXT)""",
    "INDEX decisions_of_sheet ON decisions (code)",
    """TABLE answers (code TEXT, part TEXT, page INTEGER, state TEXT, text TEXT, rivals TEXT,
        reason TEXT, options TEXT, scan TEXT)""",
    "INDEX answers_of_sheet ON answers (code)",
    # What each file that we wrote was made of, to tell when it is out of date or was edited.
    "TABLE written (name TEXT PRIMARY KEY, content TEXT)",
)

PageKind = Literal["sheet", "blank", "unknown", "another exam", "too coarse", "unreadable"]


@dataclass(frozen=True)
class ScannedPage:
    """One scan of one side of paper. Only a page of kind "sheet" has the fields after `note`."""

    id: str  # its file's digest, and its place there
    source: str  # the same, for a person
    kind: PageKind
    note: str = ""
    code: str = ""
    page: int = 0  # from 1, within the sheet
    parts: list[list[str]] = field(default_factory=list)  # on each page of the whole sheet
    readings: dict[str, Handwriting] = field(default_factory=dict)
    areas: dict[str, list[int]] = field(default_factory=dict)  # of each part, in the picture
    filling: str = ""


def picture_name(scan: str) -> str:
    return f"pages/{scan}.jpg"


@contextmanager
def transaction(out: Path) -> Iterator[sqlite3.Connection]:
    """Wait for other threads and processes. All changes are on disk at the end, or else none."""
    path = out / DATABASE
    try:
        with closing(sqlite3.connect(path, 120, isolation_level=None)) as db, db:
            db.execute("BEGIN IMMEDIATE")
            _prepare(db, path)
            yield db
    except sqlite3.Error as error:
        raise InputError(
            f"{path} cannot be used: {error}. Check the free space and that you may write there. "
            "If it is damaged, restore a copy, or scan into a new folder."
        ) from None


def _prepare(db: sqlite3.Connection, path: Path) -> None:
    if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        for table in _TABLES:
            db.execute(f"CREATE {table}")
        db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {FORMAT}")
    found = [db.execute(f"PRAGMA {n}").fetchone()[0] for n in ("application_id", "user_version")]
    if found != [_APPLICATION_ID, FORMAT]:
        raise InputError(
            f"{path} was written by another program, or by a later Kingpost. Upgrade, or scan "
            "into a new folder."
        )


def save_page(db: sqlite3.Connection, page: ScannedPage) -> None:
    readings = {part: [read.candidates, read.fault] for part, read in page.readings.items()}
    about = page.id, page.source, page.kind, page.note, page.code, page.page
    db.execute(
        "INSERT OR REPLACE INTO pages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (*about, *map(json.dumps, (page.parts, readings, page.areas)), page.filling),
    )


def pages_of(db: sqlite3.Connection, code: str) -> list[ScannedPage]:
    """Return the scans of a sheet in the order that they came; with no code, all the others."""
    pages = []
    for row in db.execute("SELECT * FROM pages WHERE code = ? ORDER BY rowid", (code,)):
        id, source, kind, note, _, page, parts, readings, areas, filling = row
        read = {
            part: Handwriting(tuple(map(tuple, candidates)), fault)
            for part, (candidates, fault) in json.loads(readings).items()
        }
        about = id, source, kind, note, code, page
        pages.append(ScannedPage(*about, json.loads(parts), read, json.loads(areas), filling))
    return pages
