"""Reading answers.sqlite as a file of answers, at any time: it is never changed by that."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ...common.errors import InputError
from ...common.files.inputs import InputFile, Upload
from ...generator.exam import Exam
from ..results import Prose
from ..submissions.files import Contents, Doubt
from ..submissions.labels import Labels
from ..submissions.matching import Identity
from ..submissions.rows import Answers, Submission
from ..tables.reading import TableOptions
from .database import connect, unusable
from .saving import last_revision
from .store import AnswerStore, OnlineScript, holder_of, now_utc

_SIGNATURE = b"SQLite format 3\0"


def is_database(file: InputFile) -> bool:
    if isinstance(file, Upload):
        return file.content.startswith(_SIGNATURE)
    if not Path(file).is_file() or Path(file).stat().st_size < len(_SIGNATURE):
        return False
    # SQLite is asked, since closing the file ourselves would drop this process's locks on it.
    try:
        with closing(connect(Path(file), "rw")) as database:
            database.execute("PRAGMA application_id")
    except sqlite3.Error as error:
        return error.sqlite_errorcode not in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CANTOPEN)
    return True


def answers_stamp(path: Path) -> tuple[int, ...] | None:
    """Return what changes whenever the hand-ins do, as the file's own date does not."""
    return _ask(
        path,
        """SELECT (SELECT max(rowid) FROM saves),
        (SELECT max(id) FROM events WHERE kind IN ('started', 'late', 'handed_in'))""",
    )


def has_hand_ins(path: Path, exam: Exam) -> bool:
    """A file that cannot be read counts as having some, so that reading it says what is wrong."""
    query = """SELECT EXISTS (SELECT 1 FROM events JOIN sheets ON sheets.id = sheet
        WHERE exam = ? AND kind IN ('started', 'late', 'handed_in'))"""
    return _ask(path, query, exam.fingerprint) != (0,)


def _ask(path: Path, query: str, *values: object) -> tuple[int, ...] | None:
    try:
        with closing(connect(path, "rw")) as database:
            return tuple(database.execute(query, values).fetchone())
    except sqlite3.Error:
        return None


def read_hand_ins(file: InputFile, exam: Exam, reading: TableOptions) -> Contents:
    """Return a submission for each student who has started, of what they last saved in time."""
    contents, labels, now, working = Contents(), Labels(exam.questions), now_utc(), 0
    problems = exam.variants[0].problems
    written = {(q, p) for q, p in labels.slots.values() if problems[q].parts[p].kind == "written"}
    with _opened(file, exam) as store, store.transaction():
        store.check_whole()
        sheets = store.sheets()
        if not sheets:
            raise InputError(
                f"{file}: these answers belong to another exam. Give the folder of the exam that "
                "they sat; if it was replaced, that is instructor/exam-old-1.json or the like."
            )
        for holder in filter(None, map(holder_of, exam.sheets)):
            if holder not in sheets:
                continue
            script = store.script(sheet := sheets.pop(holder))
            who, row = Identity(holder[:1], holder[1], ""), last_revision(script.boxes)
            if script.times.sitting.started or script.times.sitting.handed_in:
                answers: Answers = {
                    slot: (Prose if slot in written else str)(script.text(part))
                    for part, slot in labels.slots.items()
                }
                contents.submissions.append(
                    Submission(who, str(file), row, "", answers, online=True)
                )
                working += not script.times.is_over(now)
            doubts = _doubts(script, store)
            contents.doubts += [Doubt(who, str(file), row, doubt, marked=True) for doubt in doubts]
        for (student, code), sheet in sheets.items():
            if store.last_save(sheet):
                reason = f"Answers to variant {code} were saved online, but the exam no longer has "
                reason += "that sheet. Not marked. Grade them with the exam that was replaced."
                contents.doubts.append(Doubt(Identity((student,), "", ""), str(file), 0, reason))
    if not contents.submissions:
        reading.notify(f"{file}: no student has started online.")
    if working:
        reading.notify(
            f"{file}: students who can still change their answers ({working}) were marked on what "
            "they have saved so far."
        )
    return contents


def _doubts(script: OnlineScript, store: AnswerStore) -> Iterator[str]:
    for part, box in script.boxes.items():
        if box.rival is not None:
            yield (
                f"Two tabs saved different answers to {part}, and the student did not choose. The "
                f"later, {box.text[:60]!r}, was marked, and not {box.rival[:60]!r}."
            )
    seen = script.times.sitting.saw_results
    late = {e.part: e for e in store.late(script.sheet) if not seen or e.time < seen}
    for part, entry in late.items():
        if entry.text != script.text(part):
            end = "they had handed in" if script.times.sitting.handed_in else "their deadline"
            yield (
                f"{entry.text[:60]!r} for {part} arrived at "
                f"{script.times.settings.shown(entry.time)}, after {end}, and was not counted."
            )


@contextmanager
def _opened(file: InputFile, exam: Exam) -> Iterator[AnswerStore]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "answers.sqlite") if isinstance(file, Upload) else Path(file)
        try:
            if isinstance(file, Upload):
                path.write_bytes(file.content)
            with closing(AnswerStore(path, exam.fingerprint, name=str(file))) as store:
                yield store
        except sqlite3.Error as error:
            raise unusable(file, error) from None
