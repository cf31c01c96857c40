"""Adding files of answers to an exam's folder, correcting their columns, and removing them."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import PurePosixPath

from ...common.errors import InputError
from ...common.files.inputs import Upload
from ...common.files.staging import write_file
from ...generator.exam import Exam
from ...grader.decisions.database import add_step
from ...grader.decisions.model import AnswerFile, ColumnMeanings, Decision
from ...grader.decisions.rows import matched_student
from ...grader.decisions.sources import (
    ONLINE,
    SCANS,
    UPLOADS_FOLDER,
    NamedSource,
)
from ...grader.submissions.columns.headings import is_meaning
from ...grader.submissions.files import Contents
from ...grader.submissions.labels import Labels
from ...grader.submissions.matching import Register
from .current import CurrentMarks, ReadFile


class UnsettledColumnsError(InputError):
    """A file holds tables, but cannot be marked as its columns were understood."""

    def __init__(self, file: ReadFile) -> None:
        super().__init__(file.fault)
        self.file = file


def add_answers(
    current: CurrentMarks, upload: Upload, meanings: Sequence[ColumnMeanings] = ()
) -> str:
    """Keep a file of answers, with any `meanings` for its columns, and return its name among the
    files. A file that cannot be marked is refused, and nothing changes."""
    with current.lock:
        kept = current.decisions()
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
        return name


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


def remove_file(current: CurrentMarks, name: str) -> None:
    """Stop marking a file. It stays on disk, so that this can be undone."""
    with current.lock:
        file = current.decisions().on(AnswerFile, name)
        if not (file and file.path):
            raise InputError(f"{name[:80]} is not among the files. It may be removed already.")
        add_step(current.instructor, f"Removed {name}", [AnswerFile(name)])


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


def correct_columns(current: CurrentMarks, name: str, meanings: Sequence[ColumnMeanings]) -> None:
    with current.lock:
        decisions: list[Decision] = list(meanings)
        kept = current.decisions()
        if (file := kept.on(AnswerFile, name)) and file.path:  # other ids name other students
            [read] = [f for f in current.files(kept.then(meanings)) if f.source.name == name]
            codes = _codes(read.contents, current.stored())
            decisions.append(replace(file, codes={**codes, **file.codes}))
        current.trial(decisions, {})
        add_step(current.instructor, f"Settled the columns of {name}", decisions)
