"""Writing results so that a failed or killed run leaves the earlier ones whole."""

import os
import shutil
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import InputError

_ADVICE = (
    "Nothing was changed. Close any program that has it open, such as Excel; check the free space "
    "and that you may write there; then run the command again."
)


@contextmanager
def staged(out: Path, replaces: Sequence[str] = ()) -> Iterator[Path]:
    """Lock `out` and yield an empty folder, whose files move into `out` if all goes well.

    Other files in `out` stay, except those that match one of the glob patterns in `replaces`.
    """
    target = Path(out).resolve()
    if target.exists() and not target.is_dir():
        raise InputError(f"{out} is a file. Give a folder to write into.")
    work = _work_folder(target)
    try:
        with _locked(work, out):
            (work / "new").mkdir()
            yield work / "new"
            _publish(work / "new", work / "old", target, replaces)
    except OSError as error:
        name = Path(error.filename2 or error.filename or out)
        name = out if name.is_relative_to(work) else name
        raise InputError(f"{name} cannot be written: {error.strerror}. {_ADVICE}") from None


def write_file(path: Path, content: bytes) -> None:
    """Write one file whole, or leave what was there."""
    path = Path(path).resolve()
    draft = path.parent / _own_name()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. {_ADVICE}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _own_name() -> str:
    return f".kingpost-{os.getpid()}-{threading.get_ident()}.part"


def _work_folder(target: Path) -> Path:
    """Stage beside `target`, so that a new folder appears whole; else inside, on the same disk."""
    if target.exists() and not _can_move_in(target):
        return target / ".kingpost-unfinished"
    return target.parent / f".{target.name}.kingpost-unfinished"


def _can_move_in(target: Path) -> bool:
    """Try whether something made beside `target` can be moved into it.

    Asking is no use: Windows calls every folder writable, and not every mount shows as one.
    """
    trial = target.parent / _own_name()
    try:
        trial.mkdir()
        trial = trial.rename(target / trial.name)
    except OSError:
        return False
    finally:
        with suppress(OSError):
            trial.rmdir()
    return True


@contextmanager
def _locked(work: Path, out: Path) -> Iterator[None]:
    """Hold the work folder, cleared of what a killed run left. The lock dies with its process."""
    lock = FileLock(work / "lock", timeout=0)
    try:
        work.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except (Timeout, FileNotFoundError, FileExistsError):  # these two while a run is tidying up
        raise InputError(
            f"{out}: another Kingpost run is writing here. Let it finish, then run this again."
        ) from None
    try:
        _clear(work)
        yield
    finally:
        _clear(work)
        # Unlinked while still held, so that no run can lock a file that is about to go.
        with suppress(OSError):
            (work / "lock").unlink()
        lock.release()
        with suppress(OSError):
            work.rmdir()


def _clear(work: Path) -> None:
    for name in ("new", "old"):
        shutil.rmtree(work / name, ignore_errors=True)


def _publish(new: Path, old: Path, target: Path, replaces: Sequence[str]) -> None:
    # The stored exam goes first, so that no sheet ever exists without its key.
    names = sorted(
        (path.relative_to(new) for path in new.rglob("*") if path.is_file()),
        key=lambda name: (name.suffix != ".json", name),
    )
    for name in names:
        if name.suffix in (".json", ".csv"):  # the rest can be made again after a power cut
            with (new / name).open("rb+") as file:
                os.fsync(file.fileno())
    if not target.exists():
        new.rename(target)
        return
    matches = {path for pattern in replaces for path in target.glob(pattern) if path.is_file()}
    obsolete = sorted({path.relative_to(target) for path in matches}.difference(names))
    for name in (*names, *obsolete):
        if (target / name).exists():
            link_or_copy(target / name, old / name)
    changed = []
    try:
        for name in names:
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (new / name).replace(target / name)
            changed.append(name)
        for name in obsolete:
            (target / name).unlink()
            changed.append(name)
    except BaseException:
        for name in reversed(changed):
            if (old / name).exists():
                (old / name).replace(target / name)
            else:
                (target / name).unlink()
        raise


def link_or_copy(path: Path, copy: Path) -> None:
    """Give a file a second name. One that Excel holds fails here, before anything changes."""
    path.open("rb+").close()
    copy.parent.mkdir(parents=True, exist_ok=True)
    try:
        copy.hardlink_to(path)
    except OSError:  # a memory stick has no links
        shutil.copy2(path, copy)
