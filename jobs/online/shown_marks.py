"""The marks that students see. They are read from the instructor's own, and never worked anew."""

import os
import threading
from contextlib import suppress
from pathlib import Path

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
                if (stamp := (path, _stamps(path))) != self._read:
                    self._marks, self._read = marks_in(path, exam), stamp
            elif (grades := self._current.grades()) is not self._read:
                self._marks, self._read = marks_of(grades), grades
            return self._marks


def _stamps(folder: Path) -> list[tuple[int, int, int]] | None:
    with suppress(OSError):
        found = [(folder / name).stat() for name in MARKS_FILES]
        return [(each.st_ino, each.st_mtime_ns, each.st_size) for each in found]
    return None
