"""An exam's marks as they stand, from the answers and the decisions that its folder holds."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from threading import RLock
from time import time

from ...common.errors import InputError, options_spelt
from ...common.files.inputs import AnyPath, Upload
from ...generator.exam import Exam
from ...generator.stored import find_exam, read_exam
from ...grader.decisions.applying import DecidedMarks, decided_intake, decided_marks
from ...grader.decisions.columns import KeptColumns
from ...grader.decisions.database import MarkersStep, in_force, read_steps, steps_stamp
from ...grader.decisions.model import ColumnMeanings, Decision, Decisions, RowOwner
from ...grader.decisions.rules import with_changed_rules
from ...grader.decisions.sources import (
    NamedSource,
    file_source,
    kept_files,
    online_source,
    read_named,
    said_of_replaced,
)
from ...grader.marking.remarking import Remarker
from ...grader.online.database import ANSWERS_FILE
from ...grader.online.hand_ins import answers_stamp
from ...grader.outputs.student_results import Grades
from ...grader.submissions.columns.cells import KnownCells
from ...grader.submissions.files import Contents
from ...grader.submissions.gathering import Choices, Intake
from ...grader.tables.reading import TableOptions


@dataclass(frozen=True, eq=False)
class ReadFile:
    source: NamedSource
    contents: Contents  # empty if there is a fault
    columns: KeptColumns
    notes: tuple[str, ...]
    fault: str


@dataclass(frozen=True)
class MarkingState:
    stored: Exam  # under its own rules, and with each student's own sheet
    decisions: Decisions
    files: Sequence[ReadFile]
    intake: Intake
    marks: DecidedMarks
    warnings: tuple[str, ...]  # of decisions that were not applied


class CurrentMarks:
    """The marks that `grade` gives when it is told only the exam's folder.

    Keep one and ask it again: it reads and marks only what has changed on disk. Any thread may ask.
    """

    def __init__(self, exam: AnyPath) -> None:
        self._file = find_exam(Path(exam))
        self.instructor = self._file.parent
        self.lock = RLock()  # hold it to decide something on the strength of a state
        self.exam_stamp: Hashable = None
        # Each is kept beside what it was made of.
        self._steps: tuple[object, list[MarkersStep], Decisions] = None, [], Decisions()
        self._read: dict[str, tuple[object, ReadFile]] = {}
        self._intake: tuple[object, Intake] | None = None
        self._state: tuple[object, MarkingState] | None = None

    def grades(self) -> Grades:
        """Return each student's result. Its `exam` has the points and rules that were used."""
        return self.state().marks.grades

    def steps(self) -> list[MarkersStep]:
        with self.lock:
            if (stamp := steps_stamp(self.instructor)) != self._steps[0]:
                steps = read_steps(self.instructor)
                self._steps = stamp, steps, in_force(steps)
            return self._steps[1]

    def decisions(self) -> Decisions:
        with self.lock:
            self.steps()
            return self._steps[2]

    def state(self) -> MarkingState:
        with self.lock:
            files = self.files(decisions := self.decisions())
            if not self._state or self._state[0] != (decisions, files):
                self._state = (decisions, files), self._marked(decisions, files)
            return self._state[1]

    def trial(self, later: Sequence[Decision], unsaved: Mapping[str, bytes]) -> MarkingState:
        """Return the state that more decisions would give. `unsaved` has their files, by path."""
        with self.lock:
            decisions = self.decisions().then(later)
            return self._marked(decisions, self.files(decisions, unsaved))

    def stored(self) -> Exam:
        return self._known_cells().exam

    def files(
        self, decisions: Decisions, unsaved: Mapping[str, bytes] | None = None
    ) -> list[ReadFile]:
        """Return every source of answers, read. One that cannot be used has a `fault`."""
        with self.lock:
            online = online_source(self.instructor, self.stored())
            files = [self.read(each, decisions) for each in online]
            for file in kept_files(self.stored(), decisions)[0]:
                try:
                    source = file_source(self.instructor, file, unsaved)
                except InputError as error:
                    lost, columns = Upload(file.name, b""), KeptColumns(file.name, decisions)
                    source = NamedSource(file.name, lost)
                    files.append(ReadFile(source, Contents(), columns, (), str(error)))
                else:
                    files.append(self.read(source, decisions))
            return files

    def read(self, source: NamedSource, decisions: Decisions) -> ReadFile:
        with self.lock, options_spelt(None):
            known, file = self._known_cells(), source.source
            meanings = [each for each in decisions.of(ColumnMeanings) if each.file == source.name]
            # Online, who is still at work changes with the clock too.
            stamp = (file_stamp(file), int(time()) // 60) if isinstance(file, Path) else None
            made_of = source, meanings, stamp
            if self._read.get(source.name, (None,))[0] != made_of:
                notes, fault = list[str](), ""
                columns = KeptColumns(source.name, Decisions(meanings))
                choices = Choices(TableOptions(notify=notes.append))
                try:
                    [(_, contents)] = read_named([(source, columns)], known, choices)
                except InputError as error:
                    contents, fault = Contents(), str(error)
                read = ReadFile(source, contents, columns, tuple(notes), fault)
                self._read[source.name] = made_of, read
            return self._read[source.name][1]

    def _known_cells(self) -> KnownCells:
        """Start afresh whenever `generate` has been here."""
        with self.lock:
            if (stamp := file_stamp(self._file)) != self.exam_stamp:
                self._known, self.exam_stamp = KnownCells(read_exam(self._file)), stamp
                self._read, self._intake, self._state, self._mark = {}, None, None, Remarker()
            return self._known

    def _marked(self, decisions: Decisions, files: Sequence[ReadFile]) -> MarkingState:
        for file in (file for file in files if file.fault):
            raise InputError(file.fault)
        stored, made_of = self._known.exam, (files, decisions.of(RowOwner))
        if not self._intake or self._intake[0] != made_of:
            read = [(file.source, file.contents) for file in files]
            with options_spelt(None):
                self._intake = made_of, decided_intake(self._known, read, decisions, Choices())[0]
        ruled, _, warnings = with_changed_rules(stored, decisions)
        intake = self._intake[1]
        intake = replace(intake, exam=replace(intake.exam, questions=ruled.questions))
        marks = decided_marks(intake, stored, decisions, self._mark, {})
        warnings += [line for file in files for line in file.columns.lapsed]
        warnings += [*said_of_replaced(kept_files(stored, decisions)[1]), *marks.warnings]
        return MarkingState(stored, decisions, files, intake, marks, tuple(warnings))


def file_stamp(path: Path) -> Hashable:
    """Return what changes when a file does."""
    if not path.exists():
        return None
    found = path.stat()
    changes = answers_stamp(path) if path.name == ANSWERS_FILE.name else None
    return found.st_ino, changes or (found.st_mtime_ns, found.st_size)
