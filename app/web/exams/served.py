"""The exams that a server has, kept in step with their folders while it runs."""

import sqlite3
from collections.abc import Hashable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from threading import Lock
from typing import cast

from ....common.errors import InputError
from ....common.translation import in_language
from ....generator.exam import Exam, Variant, part_label
from ....generator.problem import Part
from ....generator.stored import EXAM_FILE, read_exam
from ....grader.online.database import ANSWERS_FILE
from ....grader.online.store import AnswerStore, holder_of, now_utc
from ....jobs.online.folder import opened
from ....jobs.online.shown_marks import ShownMarks
from ....render.site.exam_questions import (
    PosedSheet,
    WorkedQuestion,
    pictures_of,
    posed_sheet,
    worked_questions,
)
from ..job_cache import JobCache

SHEETS_KEPT = 3000  # drawn, in memory


class LoadedExam:
    """An exam as its file stood at one time."""

    def __init__(self, folder: Path, drawings: JobCache, stamp: Hashable) -> None:
        self.stamp, self._drawings = (folder, stamp), drawings
        self.exam: Exam = read_exam(folder)
        self.store = AnswerStore(folder / ANSWERS_FILE, self.exam.fingerprint)
        self.index_of = {holder_of(sheet): index for index, sheet in enumerate(self.exam.sheets)}
        # By version or code: the sheets of one version are drawn once.
        self.drawn_as = {each.version or each.code: i for i, each in enumerate(self.exam.sheets)}
        self.pictures = {picture.name: picture for picture in pictures_of(self.exam)}
        self.parts = lru_cache(SHEETS_KEPT)(self._parts)

    def _parts(self, index: int) -> dict[str, Part]:
        return {
            part_label(question, number): part
            for question, problem in enumerate(self.variant(index).problems)
            for number, part in enumerate(problem.parts)
        }

    def variant(self, index: int) -> Variant:
        return self.exam.variants[index]

    def _like(self, index: int) -> int:
        sheet = self.exam.sheets[index]
        return self.drawn_as[sheet.version or sheet.code]

    def posed(self, index: int) -> PosedSheet:
        index = self._like(index)
        if posed := self._drawings.ready((self.stamp, index)):  # which spares reading the variant
            return cast(PosedSheet, posed)
        job = partial(posed_sheet, self.exam.without_class(), self.variant(index))
        return self._drawings.make((self.stamp, index), job)

    def worked(self, index: int) -> tuple[WorkedQuestion, ...]:
        index = self._like(index)
        job = partial(worked_questions, self.variant(index))
        return self._drawings.make((self.stamp, index, "worked"), job)


class ServedExam:
    def __init__(self, folder: Path, drawings: JobCache) -> None:
        self.folder, self.marks, self._drawings = folder, ShownMarks(folder), drawings
        self._lock = Lock()
        self._loaded = LoadedExam(folder, drawings, self._stamp())

    def _stamp(self) -> Hashable:
        # With the database's identity, so that no save goes into a file that has been deleted.
        exam, answers = ((self.folder / name).stat() for name in (EXAM_FILE, ANSWERS_FILE))
        return exam.st_ino, exam.st_mtime_ns, exam.st_size, answers.st_ino

    def loaded(self) -> LoadedExam:
        with self._lock:
            if (self.folder, stamp := self._stamp()) != self._loaded.stamp:
                self._loaded = LoadedExam(self.folder, self._drawings, stamp)
            return self._loaded

    def close(self) -> None:
        self._loaded.store.close()


@dataclass(frozen=True)
class LinkHolder:
    """The student whom a link names."""

    served: ServedExam
    loaded: LoadedExam
    sheet: int  # in the database
    index: int  # among the exam's sheets
    token: str


class ServedExams:
    def __init__(self, folders: Sequence[Path], drawings: JobCache) -> None:
        """Refuse a folder that cannot be served, before any student comes."""
        tokens: dict[Path, set[str]] = {}
        for given in folders:
            with opened(given) as folder:
                folder.store.check_whole()
                path, own = folder.path.resolve(), set(folder.store.tokens().values())
            twins = (other for other in tokens if other != path and own & tokens[other])
            if twin := next(twins, None):
                raise InputError(
                    f"{given} is a copy of {twin}, with the same links. Serve only the one that is "
                    "to hold the answers."
                )
            tokens[path] = own
        self.exams = [ServedExam(path, drawings) for path in tokens]
        self._drawn: set[Hashable] = set()

    def close(self) -> None:
        for served in self.exams:
            served.close()

    def find(self, token: str) -> LinkHolder | None:
        """One folder's fault is raised only if the link is no other exam's."""
        fault = None
        for served in self.exams:
            try:
                loaded = served.loaded()
                if (found := loaded.store.find(token)) and found[1] in loaded.index_of:
                    return LinkHolder(served, loaded, found[0], loaded.index_of[found[1]], token)
            except (OSError, InputError, sqlite3.Error) as error:
                fault = error
        if fault:
            raise fault
        return None

    def warm_up(self) -> None:
        """A worker takes a second or two to start, which no student should wait for."""
        for loaded in (served.loaded() for served in self.exams):
            with in_language(loaded.exam.language):
                loaded.posed(0)

    def draw_ahead(self) -> Iterator[None]:
        """Draw the sheets of exams that are new or have changed, yielding after each."""
        for served in self.exams:
            loaded = served.loaded()
            settings = loaded.store.settings()
            if loaded.stamp in self._drawn or not settings:
                continue
            if settings.closes and settings.closes < now_utc():
                continue
            self._drawn.add(loaded.stamp)
            students = [index for holder, index in loaded.index_of.items() if holder]
            for index in students[: SHEETS_KEPT // len(self.exams)]:
                with in_language(loaded.exam.language):
                    loaded.posed(index)
                loaded.parts(index)
                yield

    def write_through(self) -> Iterator[None]:
        """Move new saves from SQLite's side file into answers.sqlite, so that a copy has them."""
        for served in self.exams:
            with closing(AnswerStore(served.folder / ANSWERS_FILE, "")) as store:
                store.write_through()
            yield
