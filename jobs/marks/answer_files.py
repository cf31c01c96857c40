"""Adding answers and scans to an exam's folder, correcting their columns, and removing them."""

import itertools
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from ...common.errors import InputError
from ...common.files.inputs import Upload
from ...common.files.staging import write_file
from ...common.progress import Progress
from ...generator.exam import Exam
from ...generator.stored import EXAM_FILE, read_exam
from ...grader.decisions.database import add_step, in_force
from ...grader.decisions.model import AnswerFile, ColumnMeanings, Decision, Decisions
from ...grader.decisions.rows import matched_student
from ...grader.decisions.sources import (
    ONLINE,
    SCANS,
    SCANS_FOLDER,
    UPLOADS_FOLDER,
    NamedSource,
    kept_files,
)
from ...grader.submissions.columns.headings import is_meaning
from ...grader.submissions.files import Contents
from ...grader.submissions.labels import Labels
from ...grader.submissions.matching import Register
from ..scan import Scanned, scan
from .current import CurrentMarks, ReadFile

if TYPE_CHECKING:
    from ...scanner.store import ScanStore


class UnsettledColumnsError(InputError):
    """A file holds tables, but cannot be marked as its columns were understood."""

    def __init__(self, file: ReadFile) -> None:
        super().__init__(file.fault)
        self.file = file


def add_answers(
    current: CurrentMarks, upload: Upload, meanings: Sequence[ColumnMeanings] = ()
) -> tuple[str, str]:
    """Keep a file of answers, with any `meanings` for its columns. Return its name among the
    files, and what was done. A file that cannot be marked is refused, and nothing changes."""
    with current.lock:
        kept = in_force(current.steps())
        files = {file.source.name: file for file in current.files(kept)}
        for name, other in files.items():
            if other.source.source == Upload(name, upload.content):
                raise InputError(f"{upload.name} is here already, as {name}.")
        for name in _names(upload.name):
            earlier = files.get(name)
            columns = [replace(each, file=name) for each in meanings]
            source = NamedSource(name, Upload(name, upload.content))
            read = current.read(source, kept.then(columns))
            # A later download takes the place of the earlier. A colleague's file of the same name
            # must not.
            if not earlier or (not read.fault and _covers(read.contents, earlier.contents)):
                break
        if not read.fault:
            stored = PurePosixPath(UPLOADS_FOLDER, sha256(upload.content).hexdigest()[:12], name)
            file = AnswerFile(name, str(stored), _codes(read.contents, current.stored()))
            try:
                current.trial([file, *columns], {file.path: upload.content})
            except InputError as error:
                read = replace(read, fault=str(error))
        if read.fault:
            raise UnsettledColumnsError(read) if read.columns.tables else InputError(read.fault)
        write_file(current.instructor / file.path, upload.content)
        summary = f"Replaced {name} with a later one" if earlier else f"Added {name}"
        add_step(current.instructor, summary, [file, *columns])
        return name, summary


def _names(name: str) -> Iterator[str]:
    path = PurePosixPath(name)
    numbered = (f"{path.stem} ({number}){path.suffix}" for number in itertools.count(2))
    return (each for each in itertools.chain([name], numbered) if each not in (SCANS, ONLINE))


def _covers(later: Contents, earlier: Contents) -> bool:
    def answered(contents: Contents) -> set[object]:
        rows = contents.submissions
        return {(str(row.identity), key) for row in rows for key in row.answers if row.has(key)}

    return answered(later) >= answered(earlier)


def _codes(contents: Contents, exam: Exam) -> dict[str, str]:
    register = Register(exam.sheets)
    students = {matched_student(row, register) for row in contents.submissions}
    held = {register.id_of(index): sheet.code for index, sheet in enumerate(exam.sheets)}
    return {student: code for student, code in held.items() if student in students}


def remove_file(current: CurrentMarks, name: str) -> str:
    """Stop marking a file. It stays on disk, so that this can be undone."""
    with current.lock:
        file = in_force(current.steps()).on(AnswerFile, name)
        if not (file and file.path):
            raise InputError(f"{name[:80]} is not among the files. It may be removed already.")
        add_step(current.instructor, summary := f"Removed {name}", [AnswerFile(name)])
        return summary


def column_meanings(
    file: ReadFile, chosen: Mapping[tuple[str, str], str], exam: Exam
) -> list[ColumnMeanings]:
    """Return the decisions for the meanings that were `chosen`, by sheet and column's letter.

    What was only guessed is fixed too, or correcting one column would lose the guess at the rest.
    """
    labels, decisions = Labels(exam.questions), []
    for table in file.columns.tables.values():
        meanings = {}
        for column in table.columns:
            meaning = chosen.get((table.sheet, column.letter), column.meaning)
            if meaning != column.meaning and not is_meaning(meaning, labels):
                raise InputError(f"Column {column.letter} cannot hold “{meaning[:40]}”.")
            is_guess = column.in_doubt or (table.guessed and bool(labels.find(column.meaning)))
            if meaning != column.meaning or column.decided or is_guess:
                meanings[column.letter] = meaning
        decisions.append(ColumnMeanings(file.source.name, table.sheet, table.header, meanings))
    return decisions


def correct_columns(current: CurrentMarks, name: str, meanings: Sequence[ColumnMeanings]) -> str:
    with current.lock:
        decisions: list[Decision] = list(meanings)
        kept = in_force(current.steps())
        if (file := kept.on(AnswerFile, name)) and file.path:  # other ids name other students
            [read] = [f for f in current.files(kept.then(meanings)) if f.source.name == name]
            codes = _codes(read.contents, current.stored())
            decisions.append(replace(file, codes={**codes, **file.codes}))
        current.trial(decisions, {})
        add_step(current.instructor, summary := f"Settled the columns of {name}", decisions)
        return summary


def _scans_folder(current: CurrentMarks, decisions: Decisions) -> Path | None:
    files = kept_files(current.stored(), decisions)[0]
    found = (current.instructor / file.path for file in files if file.name == SCANS)
    return next((path.parent for path in found if path.is_file()), None)


def _printings(current: CurrentMarks) -> list[Path]:
    """Return the stored exam and those before it: sheets printed earlier may have other boxes."""
    return [
        current.instructor / EXAM_FILE.name,
        *sorted(current.instructor.glob("exam-old-*.json")),
    ]


def open_scans(current: CurrentMarks) -> "tuple[Path, ScanStore] | None":
    """Return the scans that are marked, if there are any, after the exam that they were read by."""
    if not (folder := _scans_folder(current, in_force(current.steps()))):
        return None
    from ...scanner.store import ScanStore  # it brings in OpenCV

    first, *earlier = _printings(current)
    try:
        return first, ScanStore(current.stored(), folder)
    except InputError:
        for path in reversed(earlier):
            with suppress(InputError):
                return path, ScanStore(read_exam(path), folder)
        raise


def add_scans(
    current: CurrentMarks, scans: Sequence[tuple[str, bytes]], progress: Progress | None = None
) -> Scanned:
    """Read scans, and add them to those that the exam's folder holds."""
    if opened := open_scans(current):
        return scan(opened[0], scans, opened[1].out, progress=progress)
    exam, home = current.stored(), current.instructor / SCANS_FOLDER
    # Apart at first, so that a pile with no page of this exam leaves nothing behind.
    with TemporaryDirectory(prefix=".kingpost-", dir=current.instructor) as scratch:
        done = scan(_printings(current)[0], scans, Path(scratch, "scans"), progress=progress)
        out = next(path for n in itertools.count(1) if not (path := home / str(n)).exists())
        home.mkdir(exist_ok=True)
        shutil.move(Path(scratch, "scans"), out)
    # Its rows have their own codes, so these only tell which exam it belongs to.
    codes = {f"sheet {sheet.code}": sheet.code for sheet in exam.sheets}
    table = (out / "answers.csv").relative_to(current.instructor).as_posix()
    add_step(current.instructor, "Added the scans", [AnswerFile(SCANS, table, codes)])
    return done
