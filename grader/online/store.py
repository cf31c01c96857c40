"""One exam's links, settings and log in answers.sqlite. Any number of processes may share it."""

import base64
import hashlib
import json
import secrets
import sqlite3
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ...generator.exam import Sheet
from ...generator.online_settings import OnlineSettings
from .database import check_whole, open_answers
from .saving import BoxEdits, SavedBox, changed_boxes, save_boxes, saved_boxes
from .timing import GRACE, Extension, Release, Sitting, Timetable

TOKEN_LENGTH = 26  # of 32 characters each: 130 random bits
MAX_LATE = 200  # late arrivals of one student that are logged

EventKind = Literal[
    "opened", "started", "checked", "handed_in", "saw_results", "late", "extended", "reopened"
]
SettingKind = Literal["settings", "file", "release"]  # "file": the [online] table, as last taken
Holder = tuple[str, str]  # a student's id, and the code of their variant


class LogEntry(NamedTuple):
    time: datetime
    event: str  # "saved", "link", or an `EventKind`
    part: str
    text: str


@dataclass(frozen=True)
class OnlineScript:
    """One student's answers and times, as they stand."""

    sheet: int  # its number in the database
    holder: Holder
    times: Timetable
    boxes: Mapping[str, SavedBox]

    def text(self, part: str) -> str:
        return self.boxes.get(part, SavedBox()).text

    @property
    def receipt(self) -> str:
        """A code that any other answers, or another student's, would change."""
        answers = {part: box.text for part, box in self.boxes.items() if box.text}
        content = json.dumps([self.holder, answers], sort_keys=True).encode()
        code = hashlib.sha256(content).hexdigest().upper()
        return "-".join(code[start : start + 4] for start in (0, 4, 8))


def now_utc() -> datetime:
    return datetime.now(UTC)


def holder_of(sheet: Sheet) -> Holder | None:
    return (sheet.student.id, sheet.code) if sheet.student else None


class AnswerStore:
    """Safe to share between threads. A change is on the disk when its method returns."""

    def __init__(self, path: Path, exam: str, create: bool = False, name: str = "") -> None:
        """`exam` is the exam's fingerprint. `name` stands for the path in messages."""
        self.exam = exam
        self._database = open_answers(path, name or str(path), create)
        self._lock = threading.RLock()

    def close(self) -> None:
        with self._lock:
            self._database.close()

    def check_whole(self) -> None:
        with self.transaction() as database:
            check_whole(database)

    def write_through(self) -> None:
        """Move the latest changes from SQLite's side file into the database's own."""
        self._rows("PRAGMA wal_checkpoint(PASSIVE)")

    @contextmanager
    def transaction(self, writing: bool = False) -> Iterator[sqlite3.Connection]:
        """All within it sees one state of the file, and is kept whole or not at all."""
        with self._lock:
            if self._database.in_transaction:
                yield self._database
                return
            with self._database as database:
                database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                yield database

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()

    # The whole class

    def settings(self, kind: SettingKind = "settings") -> OnlineSettings | None:
        """Return None if there are none: the exam is not open to students."""
        detail = self._setting(kind)
        return None if detail is None else OnlineSettings(**detail)

    def release(self) -> Release:
        return Release(**self._setting("release") or {})

    def _setting(self, kind: SettingKind) -> dict[str, Any] | None:
        query = "SELECT detail FROM settings WHERE exam = ? AND kind = ? ORDER BY id DESC LIMIT 1"
        return next((_decoded(text) for (text,) in self._rows(query, self.exam, kind)), None)

    def put(self, kind: SettingKind, value: OnlineSettings | Release) -> None:
        if self._setting(kind) != asdict(value):
            row = self.exam, now_utc().isoformat(), kind, _encoded(asdict(value))
            self._rows("INSERT INTO settings VALUES (NULL, ?, ?, ?, ?)", *row)

    def sheets(self) -> dict[Holder, int]:
        rows = self._rows("SELECT student, variant, id FROM sheets WHERE exam = ?", self.exam)
        return {(student, variant): sheet for student, variant, sheet in rows}

    def tokens(self) -> dict[Holder, str]:
        rows = self._rows(
            """SELECT student, variant, token FROM sheets JOIN links ON sheet = sheets.id
            WHERE exam = ? ORDER BY links.id""",
            self.exam,
        )
        return {(student, variant): token for student, variant, token in rows}

    def add_students(self, sheets: Sequence[Sheet]) -> bool:
        """Give a link to each who has none, and tell if any had none. A spare sheet gets none."""
        holders = list(filter(None, map(holder_of, sheets)))
        if self.sheets().keys() >= set(holders):
            return False
        with self.transaction(writing=True) as database:
            known = self.sheets()
            for row in [(self.exam, *holder) for holder in holders if holder not in known]:
                added = database.execute("INSERT INTO sheets VALUES (NULL, ?, ?, ?)", row)
                self.new_link(added.lastrowid or 0)
        return True

    def new_link(self, sheet: int) -> None:
        token = base64.b32encode(secrets.token_bytes(20)).decode().lower()[:TOKEN_LENGTH]
        self._rows("INSERT INTO links VALUES (NULL, ?, ?, ?)", sheet, now_utc().isoformat(), token)

    def timetables(self, sheets: Sequence[Sheet]) -> list[Timetable]:
        with self.transaction():
            settings, release = self.settings() or OnlineSettings(), self.release()
            known = self.sheets()
            numbers = (known[holder] for holder in map(holder_of, sheets) if holder in known)
            return [Timetable(settings, release, self._sitting(sheet)) for sheet in numbers]

    # One student

    def find(self, token: str) -> tuple[int, Holder] | None:
        """Return the sheet that a link opens and whose it is, unless the link has been replaced."""
        rows = self._rows(
            """SELECT sheet, student, variant FROM links AS found JOIN sheets ON sheets.id = sheet
            WHERE token = ? AND exam = ?
            AND found.id = (SELECT max(id) FROM links WHERE sheet = found.sheet)""",
            *(token, self.exam),
        )
        return (rows[0][0], rows[0][1:]) if rows else None

    def script(self, sheet: int) -> OnlineScript:
        with self.transaction() as database:
            [holder] = self._rows("SELECT student, variant FROM sheets WHERE id = ?", sheet)
            settings = self.settings() or OnlineSettings()
            times = Timetable(settings, self.release(), self._sitting(sheet))
            return OnlineScript(sheet, holder, times, saved_boxes(database, sheet))

    def _sitting(self, sheet: int) -> Sitting:
        values: dict[str, Any] = {"checked": {}}
        query = (
            "SELECT time, kind, detail FROM events WHERE sheet = ? AND kind != 'late' ORDER BY id"
        )
        for time, kind, detail in self._rows(query, sheet):
            if kind == "extended":
                values["extension"] = Extension(**_decoded(detail))
            elif kind == "reopened":
                values["handed_in"] = None
            elif kind == "checked":
                check, checked = json.loads(detail), values["checked"]
                earlier = checked.get(check["question"] - 1, ())
                checked[check["question"] - 1] = (*earlier, tuple(check["answers"]))
            else:
                values[kind] = values.get(kind) or datetime.fromisoformat(time)
        return Sitting(**values)

    def record(self, sheet: int, kind: EventKind, time: datetime, **detail: object) -> None:
        row = sheet, time.isoformat(), kind, _encoded(detail)
        self._rows("INSERT INTO events VALUES (NULL, ?, ?, ?, ?)", *row)

    def save(self, sheet: int, edits: BoxEdits, now: datetime) -> tuple[OnlineScript, bool]:
        """Return the script, and whether it was open. What comes late is logged, and no more."""
        with self.transaction(writing=True) as database:
            script = self.script(sheet)
            if script.times.phase(now, GRACE) != "open":
                if script.times.is_over(now):
                    self._record_late(script, edits, now)
                return script, False
            boxes = save_boxes(database, sheet, edits, now)
            if boxes and not script.times.sitting.started:
                self.record(sheet, "started", now)
                return self.script(sheet), True
            return replace(script, boxes=boxes), True

    def _record_late(self, script: OnlineScript, edits: BoxEdits, now: datetime) -> None:
        earlier = self.late(script.sheet)
        last = {entry.part: entry.text for entry in earlier}
        for part, box in changed_boxes(self._database, script.sheet, edits, script.boxes).items():
            if last.get(part) != box.text and len(earlier) < MAX_LATE:
                self.record(script.sheet, "late", now, part=part, answer=box.text)

    def late(self, sheet: int) -> list[LogEntry]:
        """Return the answers that came too late, and that no later save has outdated."""
        rows = self._rows(
            """SELECT time, detail FROM events WHERE sheet = ?1 AND kind = 'late'
            AND time > (SELECT coalesce(max(time), '') FROM saves WHERE owner = ?1) ORDER BY id""",
            sheet,
        )
        return [_entry(time, "late", detail) for time, detail in rows]

    def last_save(self, sheet: int) -> datetime | None:
        query = "SELECT time FROM saves WHERE owner = ? ORDER BY revision DESC LIMIT 1"
        return next((datetime.fromisoformat(time) for (time,) in self._rows(query, sheet)), None)

    def log(self, sheet: int) -> list[LogEntry]:
        with self.transaction():
            links = self._rows("SELECT time FROM links WHERE sheet = ? ORDER BY id", sheet)
            events = self._rows(
                "SELECT time, kind, detail FROM events WHERE sheet = ? ORDER BY id", sheet
            )
            saves = self._rows(
                "SELECT time, part, answer FROM saves WHERE owner = ? ORDER BY revision", sheet
            )
        entries = [LogEntry(datetime.fromisoformat(time), "link", "", "") for (time,) in links]
        entries += [LogEntry(datetime.fromisoformat(time), "saved", *rest) for time, *rest in saves]
        entries += [_entry(*row) for row in events]
        return sorted(entries, key=lambda entry: (entry.time, entry.event != "started"))


def _entry(time: str, kind: str, text: str) -> LogEntry:
    detail = json.loads(text)
    if kind == "late":
        part, text = detail["part"], detail["answer"]
    elif kind == "checked":
        part, text = str(detail["question"]), "; ".join(detail["answers"])
    else:
        part, text = "", ", ".join(f"{key} {value}" for key, value in detail.items() if value)
    return LogEntry(datetime.fromisoformat(time), kind, part, text)


def _encoded(detail: Mapping[str, object]) -> str:
    return json.dumps(detail, default=datetime.isoformat)


def _decoded(text: str) -> dict[str, Any]:
    return {
        key: datetime.fromisoformat(value)
        if value and key in ("opens", "closes", "since")
        else value
        for key, value in json.loads(text).items()
    }
