"""Files into and out of the course folder: uploads within stated limits, and downloads."""

import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZipFile

from flask import Blueprint, abort, request, send_file
from werkzeug.wrappers import Response

from ...common.errors import InputError
from .pages import course, exam

MOST_MEGABYTES = 1000  # of any request; waitress takes no more

files = Blueprint("files", __name__)

_SHOWN = (".pdf", ".png", ".jpg")  # a browser may show these; all others are only saved
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")  # no file names on Windows


@dataclass(frozen=True)
class Limit:
    """What a drop zone states, and `uploads` holds it to."""

    kinds: str  # in words, such as "CSV, Excel or OpenDocument"
    megabytes: int  # of all its files together
    files: int = 1


def uploads(field: str, limit: Limit) -> list[tuple[str, bytes]]:
    """Return each file's name, made safe to store under, and its content. There is at least one."""
    sent = [file for file in request.files.getlist(field) if file.filename]
    if not sent:
        raise InputError("No file came. Choose one, or drop it on the box.")
    if len(sent) > limit.files:
        raise InputError(f"{len(sent)} files came. Send at most {limit.files} at a time.")
    size = sum(file.stream.seek(0, os.SEEK_END) for file in sent)
    if size > limit.megabytes * 10**6:
        raise InputError(
            f"The upload is larger than the limit of {limit.megabytes} MB, so nothing was kept. "
            "Check that it is the right file, or split it."
        )
    for file in sent:
        file.stream.seek(0)
    return [(storable_name(file.filename or ""), file.read()) for file in sent]


def storable_name(name: str) -> str:
    r"""Return a name with no folder in it, that any system can store. Letters of all scripts stay.

    >>> storable_name("../../Übung 1.csv"), storable_name("C:\\me\\.a<b.toml"), storable_name("..")
    ('Übung 1.csv', 'a-b.toml', 'file')
    """
    last = unicodedata.normalize("NFC", re.split(r"[/\\]", name)[-1])
    plain = "".join(c if c.isprintable() and c not in '<>:"|?*' else "-" for c in last)
    plain = plain.encode()[-150:].decode(errors="ignore").strip(". ") or "file"
    return f"_{plain}" if _DEVICE.match(plain) else plain


@files.get("/files/<path:name>")
def download(name: str) -> Response:
    """Send a file of the exam's folder, or a subfolder as a zip."""
    path = course().inside(exam().folder / name)
    if ".." in Path(name).parts or not path.is_relative_to(exam().folder) or _is_database(path):
        abort(404)
    saved_as = f"{exam().folder.name}-{path.name}"
    if os.path.isdir(path):  # noqa: PTH112 (unlike Path's, it takes a name that is too long)
        return send_file(_zipped(path), as_attachment=True, download_name=f"{saved_as}.zip")
    if not os.path.isfile(path):  # noqa: PTH113
        abort(404, f"{path} is not there. It may have been moved, or not been made yet.")
    is_shown = "view" in request.args and path.suffix in _SHOWN
    return send_file(path.absolute(), as_attachment=not is_shown, download_name=saved_as)


def _is_database(path: Path) -> bool:
    """Closing such a file would drop the locks that SQLite holds on it in this process."""
    return ".sqlite" in path.name.lower()


def _zipped(folder: Path) -> IO[bytes]:
    spool = TemporaryFile(dir=course().folder)  # noqa: SIM115 (closed once it is sent)
    with ZipFile(spool, "w", strict_timestamps=False) as archive:
        for path in sorted(folder.rglob("*")):
            if path.is_file() and not _is_database(path):
                archive.write(path, path.relative_to(folder.parent))
    spool.seek(0)
    return spool
