"""Saving answer boxes so that no tab overwrites another. Exams and practice both use it.

Every change to a box is a new row, with the next revision number of its owner. A page says which
revision of each box it last saw. So a box that it did not touch is left alone, however stale the
page; and where two pages changed one box, the later counts and the earlier is kept as its rival
until the student chooses.
"""

import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

MAX_WRITTEN_LENGTH = 10_000  # characters
MAX_SAVES = 20_000  # of one owner

SAVES_COLUMNS = """
    revision INTEGER NOT NULL,
    time TEXT NOT NULL,  -- empty in practice, which keeps no times
    part TEXT NOT NULL,
    answer TEXT NOT NULL,
    rival TEXT,
    page TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    UNIQUE (owner, revision),
    UNIQUE (owner, part, revision)"""


class TooManySaves(Exception):
    pass


class SavedBox(NamedTuple):
    text: str = ""
    rival: str | None = None  # what another page had saved, which this replaced unseen
    revision: int = 0


@dataclass(frozen=True)
class BoxEdits:
    """What one request from a page asks to be saved."""

    typed: Mapping[str, str]  # by box
    seen: Mapping[str, int] = field(default_factory=dict)  # the latest, for a box left out
    page: str = ""  # made anew each time that a page is opened
    sequence: int = 0  # counts the requests of a page with a script
    keep: str = ""  # a box whose rival the student turns down
    restore: str = ""  # a box whose rival the student takes

    @property
    def is_empty(self) -> bool:
        return not (self.typed or self.keep or self.restore)


def saved_boxes(database: sqlite3.Connection, owner: int) -> dict[str, SavedBox]:
    rows = database.execute(
        """SELECT part, answer, rival, revision FROM saves WHERE owner = :owner AND revision IN
        (SELECT max(revision) FROM saves WHERE owner = :owner GROUP BY part)""",
        {"owner": owner},
    )
    return {part: SavedBox(*rest) for part, *rest in rows}


def last_revision(boxes: Mapping[str, SavedBox]) -> int:
    return max((box.revision for box in boxes.values()), default=0)


def changed_boxes(
    database: sqlite3.Connection, owner: int, edits: BoxEdits, boxes: Mapping[str, SavedBox]
) -> dict[str, SavedBox]:
    """Return what `edits` would make of each box that they change, with no revision yet."""
    changed = {}
    for part, text in edits.typed.items():
        now = boxes.get(part, SavedBox())
        if text == now.text or (known := _known(database, owner, part, edits, now)) in (None, text):
            continue
        rival = now.text if now.text and now.text != known else now.rival
        changed[part] = SavedBox(text, None if rival == text else rival)
    return changed


def save_boxes(
    database: sqlite3.Connection, owner: int, edits: BoxEdits, time: datetime | None = None
) -> dict[str, SavedBox]:
    """Add the changes within the caller's transaction, and return all the boxes as they now are."""
    boxes, stamp = saved_boxes(database, owner), time.isoformat() if time else ""

    def add(part: str, box: SavedBox, page: str) -> None:
        if last_revision(boxes) >= MAX_SAVES:
            raise TooManySaves
        boxes[part] = box = box._replace(revision=last_revision(boxes) + 1)
        database.execute(
            "INSERT INTO saves VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            (owner, box.revision, stamp, part, *box[:2], page, edits.sequence),
        )

    for part, box in changed_boxes(database, owner, edits, boxes).items():
        add(part, box, edits.page)
    # A choice is no page's typing, so the same form posted twice does not undo it.
    if (box := boxes.get(edits.keep, SavedBox())).rival is not None:
        add(edits.keep, SavedBox(box.text), "")
    if (rival := boxes.get(edits.restore, SavedBox()).rival) is not None:
        add(edits.restore, SavedBox(rival), "")
    return boxes


def _known(
    database: sqlite3.Connection, owner: int, part: str, edits: BoxEdits, now: SavedBox
) -> str | None:
    """Return what the page takes the box to hold, or None if a later request has overtaken this."""
    seen = edits.seen.get(part, now.revision)
    if seen == now.revision and not edits.sequence:
        return now.text
    row = database.execute(
        """SELECT answer, page, sequence FROM saves WHERE owner = ? AND part = ?
        AND (revision <= ? OR page = ? AND page != '') ORDER BY revision DESC LIMIT 1""",
        (owner, part, seen, edits.page),
    ).fetchone()
    text, page, sequence = row or ("", "", 0)
    return None if page == edits.page and 0 < edits.sequence <= sequence else str(text)
