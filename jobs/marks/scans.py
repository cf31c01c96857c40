"""The scans that an exam's folder holds."""

import itertools
import shutil
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from ...common.errors import InputError
from ...common.progress import Progress
from ...generator.exam import Exam
from ...generator.stored import EXAM_FILE, read_exam
from ...grader.decisions.database import add_step
from ...grader.decisions.model import AnswerFile
from ...grader.decisions.rules import with_changed_rules
from ...grader.decisions.sources import SCANS, SCANS_FOLDER, kept_files
from ..scan import scan
from ..shared import Outcome
from .current import CurrentMarks, file_stamp

if TYPE_CHECKING:
    from ...scanner.store import ScannedAnswer, ScanStore

_NONE: Mapping[tuple[str, str], "ScannedAnswer"] = {}
_MOST_WARNINGS = 8


class ExamScans:
    """Doubts depend on the rules, so these are always opened under the marker's."""

    def __init__(self, current: CurrentMarks) -> None:
        self._current = current
        self._open: tuple[Hashable, Path, ScanStore] | None = None  # with the exam that fits them
        self._answers: tuple[Hashable, Mapping[tuple[str, str], ScannedAnswer]] = None, _NONE

    def store(self) -> "ScanStore | None":
        current = self._current
        with current.lock:
            stored, decisions = current.stored(), current.decisions()
            files = (file for file in kept_files(stored, decisions)[0] if file.name == SCANS)
            table = next((current.instructor / file.path for file in files), None)
            if table is None or not table.parent.is_dir():
                return None
            ruled = with_changed_rules(stored, decisions)[0]
            made_of = table, current.exam_stamp, [each.marking for each in ruled.questions]
            if not self._open or self._open[0] != repr(made_of):
                exam, store = self._opened(ruled, table.parent)
                store.write_answers()  # the rules, or a killed run, may have left it behind
                self._open = repr(made_of), exam, store
            return self._open[2]

    def answers(self) -> Mapping[tuple[str, str], "ScannedAnswer"]:
        """Return them by code and part. It is the same mapping until one of them changes."""
        with self._current.lock:
            if not (store := self.store()):
                return _NONE
            files = store.out / "scans.sqlite", store.out / "answers.csv"
            if self._answers[0] != (made_of := (store, *map(file_stamp, files))):
                self._answers = made_of, {(a.code, a.part): a for a in store.answers()}
            return self._answers[1]

    def add(self, scans: Sequence[tuple[str, bytes]], progress: Progress | None = None) -> Outcome:
        """Read more scans. A first pile with no page of this exam leaves nothing behind."""
        if self.store() and self._open:
            _, exam, store = self._open
            try:
                done = scan(exam, scans, store.out, progress=progress)
            finally:
                self._open = None  # `scan` goes by the exam's own rules
        else:
            instructor = self._current.instructor
            with TemporaryDirectory(prefix=".kingpost-", dir=instructor) as scratch:
                out = Path(scratch, SCANS_FOLDER)
                try:
                    done = scan(instructor / EXAM_FILE.name, scans, out, progress=progress)
                except InputError as error:
                    raise InputError(
                        str(error).replace(f" See {out / 'report.csv'}.", "")
                    ) from None
                self._keep(out)
        warnings = done.warnings[:-1][:_MOST_WARNINGS]  # the last one names report.csv
        return Outcome(done.summary[:2], done.notes, warnings, ())

    def _keep(self, folder: Path) -> None:
        instructor = self._current.instructor
        names = (Path(SCANS_FOLDER, str(number)) for number in itertools.count(1))
        name = next(name for name in names if not (instructor / name).exists())
        (instructor / SCANS_FOLDER).mkdir(exist_ok=True)
        shutil.move(folder, instructor / name)
        # Each row has its own code, so these only tell which exam the scans belong to.
        codes = {f"sheet {sheet.code}": sheet.code for sheet in self._current.stored().sheets}
        file = AnswerFile(SCANS, (name / "answers.csv").as_posix(), codes)
        add_step(instructor, "Added the scans", [file])

    def _opened(self, exam: Exam, folder: Path) -> "tuple[Path, ScanStore]":
        from ...scanner.store import ScanStore  # it brings in OpenCV

        instructor = self._current.instructor
        try:
            return instructor / EXAM_FILE.name, ScanStore(exam, folder)
        except InputError:
            # Sheets that were printed before an update may have had other boxes.
            for path in sorted(instructor.glob("exam-old-*.json"), reverse=True):
                with suppress(InputError):
                    earlier = read_exam(path)
                    if len(earlier.questions) == len(exam.questions):
                        return path, ScanStore(replace(earlier, questions=exam.questions), folder)
            raise
