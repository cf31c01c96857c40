"""The course folder: which exams it holds, however they were made, and where it ends."""

import os
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ...common.errors import InputError, options_spelt
from ...common.files.inputs import Stamp, Upload, check_inside, reading_only_in, stamp
from ...common.files.toml_files import read_toml
from ...common.recent import Recent
from ...generator.exam import Exam
from ...generator.exam_file import read_plan
from ...generator.stored import EXAM_FILE, read_exam
from ..web.background import StudentServer
from .background import Jobs

# What the pages call a job's options, where that is not the keyword itself.
OPTION_LABELS = {"id_column": "Student ID column"}

AS_ISSUED = Path("instructor", "as-issued.toml")  # a copy of the exam file, to go back to
PRACTICE = "kingpost-practice"  # the folder where the students' site keeps practice progress

_INSIDE = ":"  # in an exam's name, after its subfolder: an address has no room for a slash


@dataclass(frozen=True)
class CourseExam:
    """An exam file, the folder that was generated from it, or both."""

    name: str  # in addresses
    file: Path | None
    folder: Path  # it does not exist until the exam is generated

    @property
    def is_issued(self) -> bool:
        return (self.folder / EXAM_FILE).is_file()

    def stored(self) -> Exam:
        """Return the issued exam, which is read again only when its file has changed."""
        return _stored(self.folder, stamp(self.folder / EXAM_FILE))

    @property
    def title(self) -> str:
        with suppress(InputError):
            title = read_toml(self.file).get("title") if self.file else self.stored().title
            if isinstance(title, str) and title.strip():
                return title
        return self.name


class Course:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.jobs = Jobs()
        self.held = Recent[Upload](12)  # rosters and previews, which are written nowhere
        self.at_close = ExitStack()  # for whatever a page starts that outlives its request
        self.at_close.callback(self.jobs.stop_all)
        self.student_server = StudentServer(folder / PRACTICE)
        self.at_close.callback(self.student_server.stop)

    def close(self) -> None:
        self.at_close.close()

    @property
    def name(self) -> str:
        return self.folder.resolve().name

    def hold(self, file: Upload) -> str:
        """Keep a file in memory for a while, and return its key in `held`."""
        self.held.put(key := secrets.token_hex(8), file)
        return key

    @contextmanager
    def confined(self) -> Iterator[None]:
        """Every request and job runs in this, so that no path in a user's file leads outside."""
        with reading_only_in(self.folder), options_spelt(_label):
            yield

    def inside(self, path: Path) -> Path:
        check_inside(path, self.folder)
        return path

    def exams(self) -> list[CourseExam]:
        """Return those in the folder and in its subfolders, one level down."""
        return [exam for folder in self._folders() for exam in self._exams_in(folder)]

    def exam(self, name: str) -> CourseExam | None:
        """Return the exam of that name. A name is looked up, and never made into a path."""
        folders = (folder for folder in self._folders() if name.startswith(self._prefix(folder)))
        return next(
            (e for folder in folders for e in self._exams_in(folder) if e.name == name), None
        )

    def check_links(self, start: Path) -> None:
        """Refuse a folder from which a job could follow a link out of the course."""
        unfinished = self.inside(start).parent.glob(".*kingpost*")  # where a job stages its files
        waiting, seen = [start, *unfinished], set[Path]()
        while waiting:
            folder = self.inside(waiting.pop())
            if (real := Path(os.path.realpath(folder))) not in seen:
                seen.add(real)
                with suppress(OSError), os.scandir(folder) as entries:
                    waiting += [Path(e.path) for e in entries if e.is_symlink() or e.is_dir()]

    def _prefix(self, folder: Path) -> str:
        return "" if folder == self.folder else folder.name + _INSIDE

    def _folders(self) -> list[Path]:
        others = [path for path in self._entries(self.folder) if os.path.isdir(path)]  # noqa: PTH112
        return [self.folder, *(path for path in others if not self._holds_exam(path))]

    def _entries(self, folder: Path) -> Iterator[Path]:
        with suppress(OSError):
            for path in sorted(folder.iterdir()):
                # A name that is no valid text fits in no page or address.
                if path.name.isprintable() and path.name[0] != "." and self._is_inside(path):
                    yield path

    def _is_inside(self, path: Path) -> bool:
        try:
            return not path.is_symlink() or bool(self.inside(path))
        except InputError:
            return False

    def _holds_exam(self, folder: Path) -> bool:
        with suppress(OSError, InputError):
            return (folder / EXAM_FILE).is_file() and bool(self.inside(folder / EXAM_FILE))
        return False

    def _exams_in(self, folder: Path) -> Iterator[CourseExam]:
        entries, prefix = list(self._entries(folder)), self._prefix(folder)
        files = [p for p in entries if p.suffix == ".toml" and _is_exam_file(p, stamp(p))]
        stems = {file.stem for file in files}
        others = [path for path in entries if path.name not in stems and self._holds_exam(path)]
        for file in files:
            out = file.with_suffix("")
            if not self._holds_exam(out):
                made = (o for o in others if _made_from(o, stamp(o / EXAM_FILE), file, stamp(file)))
                if (out := next(made, out)) in others:
                    others.remove(out)
            yield CourseExam(prefix + file.stem, file, out)
        yield from (CourseExam(prefix + out.name, None, out) for out in others)


@lru_cache(8)
def _stored(folder: Path, _: Stamp) -> Exam:
    return read_exam(folder)


@lru_cache(1024)
def _is_exam_file(path: Path, _: Stamp) -> bool:
    """Tell an exam file from a structure or a family. One with a slip in it is still listed."""
    if not path.is_file():
        return False
    try:
        data = read_toml(path)
    except InputError:
        with suppress(OSError), path.open("rb") as file:
            return b"[[questions]]" in file.read(1 << 20)
        return False
    is_structure = "joints" in data or "grow" in data
    return not is_structure and ("seed" in data or "questions" in data)


@lru_cache(1024)
def _made_from(folder: Path, stored: Stamp, file: Path, _: Stamp) -> bool:
    """Tell by the seed and a question that they share, since `--out` may have any name."""
    with suppress(InputError):  # which holds also when every question has been edited here
        if read_toml(folder / AS_ISSUED).get("seed") == read_toml(file).get("seed"):
            return True
    try:
        exam, plan = _stored(folder, stored), read_plan(file)
    except InputError:
        return False
    issued = {exam.fingerprint, *(question.fingerprint for question in exam.questions)}
    return not issued.isdisjoint((plan.fingerprint, *plan.question_fingerprints))


def _label(name: str, value: object) -> str:
    """Spell a job's option as the pages label it.

    >>> _label("name_column", None), _label("encoding", "cp1252")
    ('“Name column”', '“Encoding” set to cp1252')
    """
    label = OPTION_LABELS.get(name, name.replace("_", " ").capitalize())
    return f"“{label}”" + (f" set to {value}" if isinstance(value, str) else "")
