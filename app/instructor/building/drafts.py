"""An exam file as it stands on disk, and saving a change to it."""

import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from pathlib import Path
from threading import Lock

from ....common.errors import InputError
from ....common.files.inputs import marked_encoding, read_bytes
from ....common.files.staging import write_file
from ....common.files.toml_files import MAX_TOML_BYTES, parse_toml
from .toml_editing import TomlTable

_saving = Lock()


@dataclass(frozen=True)
class ExamText:
    path: Path
    content: bytes

    @classmethod
    def read(cls, path: Path) -> "ExamText":
        return cls(path, read_bytes(path, MAX_TOML_BYTES))

    def with_text(self, text: str) -> "ExamText":
        return ExamText(self.path, text.encode())

    @property
    def digest(self) -> str:
        """A form carries this, to tell whether the file has changed since the form was made."""
        return hashlib.sha256(self.content).hexdigest()

    @property
    def _encoding(self) -> str:
        has_mark = self.content.startswith(b"\xef\xbb\xbf")
        return marked_encoding(self.content) or ("utf-8-sig" if has_mark else "utf-8")

    @cached_property
    def text(self) -> str:
        try:
            return re.sub(r"\r\n?", "\n", self.content.decode(self._encoding))
        except UnicodeDecodeError:
            raise InputError(f"{self.path} is not UTF-8. Save it as UTF-8.") from None

    @cached_property
    def data(self) -> TomlTable:
        data = parse_toml(self.text, str(self.path))
        questions = data.get("questions", [])
        if not (isinstance(questions, list) and all(isinstance(q, dict) for q in questions)):
            raise InputError(f"{self.path}: start each question with the line [[questions]].")
        return data

    @property
    def questions(self) -> list[TomlTable]:
        return list(self.data.get("questions", []))

    def check_unchanged(self, digest: str) -> None:
        if digest != self.digest:
            raise InputError(
                f"{self.path.name} was changed elsewhere after this page was opened, so nothing "
                "was saved. The page now shows the file as it is. Look it over, and try again."
            )

    def replace(self, text: str) -> None:
        """Write `text` with the file's own encoding and line ends, unless the file has changed."""
        if "\r\n" in self.content.decode(self._encoding):
            text = text.replace("\n", "\r\n")
        if len(content := text.encode(self._encoding)) > MAX_TOML_BYTES:
            raise InputError(f"An exam file may hold {MAX_TOML_BYTES // 10**6} MB. Shorten it.")
        with _saving:
            ExamText.read(self.path).check_unchanged(self.digest)
            if content != self.content:
                write_file(self.path, content)


@contextmanager
def stored_beside(exam_file: Path, name: str, content: bytes) -> Iterator[str]:
    """Store an upload under a name that is free, and take it away again if what follows fails."""
    first = exam_file.with_name(name)
    for path in chain([first], (first.with_stem(f"{first.stem}-{n}") for n in count(2))):
        if not os.path.lexists(path):
            break
        is_plain = path.is_file() and not path.is_symlink()
        if is_plain and path.stat().st_size == len(content) and path.read_bytes() == content:
            yield path.name
            return
    write_file(path, content)
    try:
        yield path.name
    except BaseException:
        path.unlink()
        raise
