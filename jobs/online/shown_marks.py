"""The marks that students see. They are read from the instructor's own, and never worked anew."""

import os
import threading
from pathlib import Path

from ...common.files.inputs import stamp
from ...generator.exam import Exam
from ...grader.online.released_marks import MARKS_FILES, StudentMarks, marks_in, marks_of
from ..marks import CurrentMarks


class ShownMarks:
    """Safe to share between threads. It reads again only when the marks have changed."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._current = folder, CurrentMarks(folder)
        self._lock = threading.Lock()
        self._read: object = None
        self._marks: dict[str, StudentMarks] = {}

    def of_class(self, exam: Exam, source: str) -> dict[str, StudentMarks]:
        """`source` is a release's `marks_from`."""
        with self._lock:
            if source:
                path = Path(os.path.normpath(self._folder.resolve() / source))
                if (found := (path, [stamp(path / name) for name in MARKS_FILES])) != self._read:
                    self._marks, self._read = marks_in(path, exam), found
            elif (grades := self._current.grades()) is not self._read:
                self._marks, self._read = marks_of(grades), grades
            return self._marks
