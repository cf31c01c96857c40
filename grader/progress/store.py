"""Each student's work, kept so that no attempt is lost and none counts twice."""

import hashlib
import json
import sqlite3
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ...generator.kinds import all_kinds
from ...generator.problem import Problem
from ..online.saving import BoxEdits, SavedBox, save_boxes, saved_boxes
from ..results import Mark
from .database import by_box, open_database
from .mastery import ProblemScore


@dataclass(frozen=True)
class Task:
    """A problem, as far as progress cares."""

    key: str  # the same for the same problem, by whichever link it was reached
    topic: str
    level: int
    parts: int


@dataclass(frozen=True)
class Work:
    """One student's state on one problem."""

    typed: tuple[str, ...]  # what was last in the boxes
    checked: tuple[str, ...]  # what was last marked
    attempts: int = 0
    hints: tuple[int, ...] = ()  # those taken, in order
    solution_seen: bool = False
    solved: bool = False
    boxes: Mapping[str, SavedBox] = field(default_factory=dict, compare=False)  # those of `typed`


class Store:
    """Safe to share between threads. A change is on the disk when its method returns."""

    def __init__(self, path: Path) -> None:
        self._connection = open_database(path)
        self._lock = threading.RLock()

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """The changes within it are made together, with no other between them."""
        with self._lock:
            if self._connection.in_transaction:
                yield self._connection
                return
            with self._connection as database:
                database.execute("BEGIN IMMEDIATE")
                yield database

    def work(self, student: str, task: Task) -> Work:
        blank = ("",) * task.parts
        with self._lock:
            rows = self._read(
                """SELECT id, answers, number, hints, solution_seen, solved
                FROM work LEFT JOIN attempts ON attempts.work = id
                WHERE student = ? AND problem = ? ORDER BY number DESC LIMIT 1""",
                (student, task.key),
            )
            if not rows:
                return Work(blank, blank)
            work, checked, attempts, hints, seen, solved = rows[0]
            boxes = saved_boxes(self._connection, work)
        typed = tuple(boxes.get(name, SavedBox()).text for name in by_box(blank))
        checked, hints = tuple(json.loads(checked or "[]")) or blank, tuple(json.loads(hints))
        return Work(typed, checked, attempts or 0, hints, bool(seen), bool(solved), boxes)

    def save(self, student: str, task: Task, edits: BoxEdits) -> Work:
        with self._changing(student, task, edits):
            return self.work(student, task)

    def outcomes(self, student: str) -> list[ProblemScore]:
        """Return how each problem that the student has tried went, the oldest first."""
        rows = self._read(
            """SELECT topic, level, total(credit) / parts, solved,
                (SELECT count(*) FROM attempts WHERE attempts.work = id)
            FROM work JOIN credits ON credits.work = id
            WHERE student = ? GROUP BY id ORDER BY id""",
            (student,),
        )
        return [
            ProblemScore(topic, level, score, bool(solved), attempts)
            for topic, level, score, solved, attempts in rows
        ]

    def record_attempt(self, student: str, task: Task, marks: Sequence[Mark]) -> None:
        """Only a part's first answer earns credit. One that cannot be read is no answer yet."""
        answers = [mark.given for mark in marks]
        with self._changing(student, task, answers) as (database, work):
            database.execute(
                """INSERT INTO attempts
                SELECT :id, count(*) + 1, :text FROM attempts WHERE work = :id""",
                {"id": work, "text": json.dumps(answers)},
            )
            database.executemany(
                "INSERT OR IGNORE INTO credits VALUES (?, ?, ?, 0)",
                [
                    (work, part, float(mark.credit))
                    for part, mark in enumerate(marks)
                    if mark.verdict not in ("blank", "unreadable")
                ],
            )
            if all(mark.verdict == "correct" for mark in marks):
                database.execute(
                    """UPDATE work SET solved = 1 WHERE id = :id AND NOT solution_seen
                    AND EXISTS (SELECT 1 FROM credits WHERE credits.work = :id AND NOT shown)""",
                    {"id": work},
                )

    def record_hint(
        self, student: str, task: Task, typed: Sequence[str], hint: int, gives: Iterable[int]
    ) -> None:
        """`gives` are the parts whose answers the hint shows."""
        with self._changing(student, task, typed) as (database, work):
            (stored,) = database.execute("SELECT hints FROM work WHERE id = ?", (work,)).fetchone()
            hints = json.dumps(list(dict.fromkeys([*json.loads(stored), hint])))
            database.execute("UPDATE work SET hints = ? WHERE id = ?", (hints, work))
            _show(database, work, gives)

    def record_solution(self, student: str, task: Task, typed: Sequence[str]) -> None:
        with self._changing(student, task, typed) as (database, work):
            database.execute("UPDATE work SET solution_seen = 1 WHERE id = ?", (work,))
            _show(database, work, range(task.parts))

    def forget(self, student: str) -> None:
        with self._lock:
            self._connection.execute("DELETE FROM work WHERE student = ?", (student,))

    def _read(self, query: str, values: tuple[str, ...]) -> list[sqlite3.Row]:
        with self._lock:
            return self._connection.execute(query, values).fetchall()

    @contextmanager
    def _changing(
        self, student: str, task: Task, typed: Sequence[str] | BoxEdits
    ) -> Iterator[tuple[sqlite3.Connection, int]]:
        """Yield a transaction and the id of the work, in which `typed` is already kept."""
        edits = typed if isinstance(typed, BoxEdits) else BoxEdits(by_box(typed))
        with self.transaction() as database:
            database.execute(
                """INSERT OR IGNORE INTO work (student, problem, topic, level, parts)
                VALUES (?, ?, ?, ?, ?)""",
                (student, task.key, task.topic, task.level, task.parts),
            )
            query = "SELECT id FROM work WHERE student = ? AND problem = ?"
            (work,) = database.execute(query, (student, task.key)).fetchone()
            save_boxes(database, work, edits)
            yield database, work


def _show(database: sqlite3.Connection, work: int, parts: Iterable[int]) -> None:
    """A part keeps what it earned before it was shown, and can earn nothing after."""
    database.executemany(
        """INSERT INTO credits VALUES (?, ?, 0, 1)
        ON CONFLICT (work, part) DO UPDATE SET shown = credit < 1""",
        [(work, part) for part in parts],
    )


def task_of(problem: Problem, topic: str | None) -> Task:
    """`topic` is the one that was asked for, if any was."""
    if topic is None:
        symbolic = any(part.symbol for part in problem.numbers)
        topic = all_kinds()["symbolic" if symbolic else problem.kind].topic.name
    # By content, since several codes lead to one problem: each would otherwise be a fresh try.
    content = [problem.structure, problem.limits, [part.quantity for part in problem.parts]]
    key = hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()
    return Task(key[:24], topic, problem.level, len(problem.parts))
