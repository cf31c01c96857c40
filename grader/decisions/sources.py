"""The answers that an exam's folder holds: handed in online, dropped in, or scanned."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ...common.errors import InputError
from ...common.files.inputs import Upload, read_bytes
from ...common.translation import in_language
from ...generator.exam import Exam
from ..online.hand_ins import has_hand_ins, is_database
from ..submissions.columns.cells import KnownCells
from ..submissions.files import Contents, KnownAnswers
from ..submissions.gathering import Choices, Source, read_sources
from ..tables.limits import MAX_FILE_BYTES
from .columns import KeptColumns
from .model import AnswerFile, Decisions

SCANS, ONLINE = "the scans", "answers.sqlite"  # their names among the files
UPLOADS_FOLDER, SCANS_FOLDER = "answer-files", "scans"


@dataclass(frozen=True)
class NamedSource:
    name: str  # by which decisions know it
    source: Source
    codes: Mapping[str, str] = field(default_factory=dict)  # as in `AnswerFile`


def kept_files(exam: Exam, decisions: Decisions) -> tuple[list[AnswerFile], list[AnswerFile]]:
    """Return the files of this exam, and those of one that `generate` has since replaced."""
    codes = {sheet.code for sheet in exam.sheets}
    files = [file for file in decisions.of(AnswerFile) if file.path]
    replaced = [file for file in files if file.codes and codes.isdisjoint(file.codes.values())]
    return [file for file in files if file not in replaced], replaced


def online_source(instructor: Path, exam: Exam | None = None) -> list[NamedSource]:
    """With `exam`, a file in which nobody has started that exam is left out."""
    path = instructor / ONLINE
    is_used = path.is_file() and (exam is None or has_hand_ins(path, exam))
    return [NamedSource(ONLINE, path)] if is_used else []


def said_of_replaced(files: Sequence[AnswerFile]) -> list[str]:
    names = ", ".join(file.name for file in files)
    return [f"Not marked, since generate has replaced the exam that they answer: {names}."] * bool(
        files
    )


def file_source(
    instructor: Path, file: AnswerFile, unsaved: Mapping[str, bytes] | None = None
) -> NamedSource:
    if unsaved and file.path in unsaved:
        return NamedSource(file.name, Upload(file.name, unsaved[file.path]), file.codes)
    path = instructor / file.path
    if not path.resolve().is_relative_to(instructor.resolve()):
        raise InputError(f"{file.name} is kept outside the exam's folder. Drop it in again.")
    return NamedSource(file.name, Upload(file.name, read_bytes(path, MAX_FILE_BYTES)), file.codes)


def recognised(given: Source, instructor: Path, files: Sequence[AnswerFile]) -> NamedSource:
    """Know a file for a kept one by its content, or by its name if it is a later download."""
    if isinstance(given, KnownAnswers):
        return NamedSource(given.name, given)
    for online in online_source(instructor):
        if isinstance(given, Path) and given.is_file() and given.samefile(instructor / ONLINE):
            return online
    if isinstance(given, Path) and is_database(given):  # which only SQLite may open
        return NamedSource(given.name, given)
    content = read_bytes(given, MAX_FILE_BYTES)
    for file in files:
        with suppress(InputError):  # a kept copy that is lost need not stop this one
            if (kept := file_source(instructor, file)).source == Upload(file.name, content):
                return kept
    return NamedSource(Path(str(given)).name, given)


def read_named(
    sources: Sequence[tuple[NamedSource, KeptColumns]], known: KnownCells, choices: Choices
) -> list[tuple[NamedSource, Contents]]:
    """Read each source once, with the marker's meanings for its columns."""
    named = {file.source: file for file, _ in sources}
    advisers = {file.source: columns for file, columns in sources}
    with in_language(known.exam.language):
        read = read_sources(list(named), known, choices, advisers)
    for source, contents in read:
        if named[source].name == ONLINE:  # its path depends on where the command is run
            for row in contents.submissions:
                row.source = ONLINE
            contents.doubts = [doubt._replace(source=ONLINE) for doubt in contents.doubts]
    return [(named[source], contents) for source, contents in read]
