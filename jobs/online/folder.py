"""An exam's folder with its answers.sqlite, and the files of links that are written from that."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...common.errors import InputError, option
from ...common.files.csv_files import csv_bytes
from ...common.files.inputs import AnyPath
from ...common.files.staging import write_file
from ...common.translation import in_language
from ...generator.exam import Exam, Student
from ...generator.online_settings import OnlineSettings
from ...generator.stored import EXAM_FILE, read_exam
from ...grader.online.database import ANSWERS_FILE, unusable
from ...grader.online.store import AnswerStore, holder_of
from ...grader.online.timing import Timetable
from ...grader.submissions.matching import Register
from ..shared import as_path, refused

LINKS = Path("instructor", "links.csv")
SLIPS = Path("instructor", "slips.pdf")
LINK_PATH = "/exam"


@dataclass(frozen=True)
class OnlineFolder:
    path: Path
    exam: Exam
    store: AnswerStore

    @property
    def settings(self) -> OnlineSettings:
        return self.store.settings() or OnlineSettings()

    def timetables(self) -> list[Timetable]:
        return self.store.timetables(self.exam.sheets)

    def links(self, address: str = "") -> list[tuple[Student, str]]:
        """Return each student's link, in the roster's order. With no address it is a path."""
        tokens, start = self.store.tokens(), (address or self.settings.address) + LINK_PATH
        return [
            (sheet.student, f"{start}/{tokens[holder]}")
            for sheet in self.exam.sheets
            if sheet.student and (holder := holder_of(sheet)) in tokens
        ]

    def find(self, student: str) -> tuple[Student, int]:
        """Return whom an id, login or email names, and their sheet's number in the database."""
        if not isinstance(student, str):
            raise refused("student", student, "an id, as text")
        index = Register(self.exam.sheets).find(student.strip())
        if index is None or not (found := self.exam.sheets[index].student):
            raise InputError(
                f"{self.path}: {student[:80]!r} fits nobody on the roster, or several. Give an id "
                f"as {LINKS.as_posix()} has it."
            )
        return found, self.store.sheets()[found.id, self.exam.sheets[index].code]

    def slips(self, address: str = "") -> bytes:
        from ...render.site.slips import slips_pdf

        if not (address or self.settings.address):
            raise InputError(
                "a slip needs the address at which students reach the site. Give it with "
                f"{option('address')}."
            )
        with in_language(self.exam.language):
            return slips_pdf(self.exam, self.links(address))

    def write_links(self, with_slips: bool = False, keep_slips: bool = False) -> tuple[Path, ...]:
        """Write the table of links. Slips that are there already are never left out of date."""
        rows = [(who.id, who.name, who.email, link) for who, link in self.links()]
        table = csv_bytes([("student_id", "name", "email", "link"), *rows])
        # A mail merge may be holding it open.
        if not (self.path / LINKS).is_file() or (self.path / LINKS).read_bytes() != table:
            write_file(self.path / LINKS, table)
        if keep_slips:
            return (self.path / LINKS,)
        if self.settings.address and (with_slips or (self.path / SLIPS).exists()):
            write_file(self.path / SLIPS, self.slips())
            return self.path / LINKS, self.path / SLIPS
        (self.path / SLIPS).unlink(missing_ok=True)
        return (self.path / LINKS,)


def exam_folder(given: AnyPath) -> Path:
    """Return the exam's own folder, also from its instructor folder or its exam.json."""
    path = as_path("exam", given)
    for folder in (path, *path.absolute().parents[:2]):
        stored = folder / EXAM_FILE
        if stored.is_file() and (folder == path or path.absolute() in (stored, stored.parent)):
            return folder
    raise InputError(
        f"{path} holds no exam: there is no {EXAM_FILE.as_posix()} in it. Give the folder that "
        "generate wrote."
    )


@contextmanager
def with_answers(path: Path, exam: Exam, create: bool = False) -> Iterator[OnlineFolder]:
    try:
        with closing(AnswerStore(path / ANSWERS_FILE, exam.fingerprint, create)) as store:
            yield OnlineFolder(path, exam, store)
    except sqlite3.Error as error:
        raise unusable(path / ANSWERS_FILE, error) from None


def stored_settings(path: Path, exam: Exam) -> OnlineSettings | None:
    """Return None if the exam has not been opened to students."""
    # An empty file is what a run leaves that is killed while making it.
    if not (path / ANSWERS_FILE).is_file() or not (path / ANSWERS_FILE).stat().st_size:
        return None
    with with_answers(path, exam) as folder:
        return folder.store.settings()


@contextmanager
def opened(given: AnyPath) -> Iterator[OnlineFolder]:
    """Yield an exam that is open to students, each of whom has a link."""
    exam = read_exam(path := exam_folder(given))
    if not stored_settings(path, exam):
        raise InputError(
            f"{path} is not open to students. Add an [online] table to its exam file and generate "
            f"again, or run: kingpost online open {path}"
        )
    with with_answers(path, exam) as folder:
        if folder.store.add_students(exam.sheets):  # a run that added them was killed
            folder.write_links()
        yield folder
