import errno
import os
from pathlib import Path

import pytest

from kingpost.common.files.staging import staged, write_file
from kingpost.statics import InputError


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def write(out, text, names=("a.csv", "sheets/b.pdf", "z.csv"), fail=None, **options):
    with staged(out, **options) as stage:
        for name in names:
            (stage / name).parent.mkdir(exist_ok=True)
            (stage / name).write_bytes(text)
        if fail:
            raise fail


def test_a_failed_first_run_leaves_nothing(tmp_path):
    with pytest.raises(InputError, match=r"out cannot be written: No space.*Nothing was changed"):
        write(tmp_path / "out", b"1", fail=OSError(errno.ENOSPC, "No space left on device"))
    assert not list(tmp_path.iterdir())


def test_a_second_run_replaces_its_own_files_and_keeps_the_users(tmp_path):
    write(tmp_path, b"1")
    (tmp_path / "notes.txt").write_bytes(b"mine")
    write(tmp_path, b"2", ["a.csv"], replaces=["sheets/*.pdf"])
    assert contents(tmp_path) == {"a.csv": b"2", "z.csv": b"1", "notes.txt": b"mine"}


def test_a_file_that_cannot_be_replaced_undoes_the_rest(tmp_path, monkeypatch):
    write(tmp_path / "out", b"1")
    before, replace = contents(tmp_path), Path.replace

    def locked(self, target):
        if Path(target).name == "z.csv":
            raise PermissionError(errno.EACCES, "Permission denied", str(self), None, str(target))
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match=r"z\.csv cannot be written.*such as Excel"):
        write(tmp_path / "out", b"2", ["a.csv", "b.csv", "z.csv"])
    assert contents(tmp_path) == before


def test_two_runs_cannot_share_a_folder(tmp_path):
    with staged(tmp_path / "out") as stage:
        (stage / "a.csv").write_bytes(b"first")
        with pytest.raises(InputError, match="another Kingpost run"):
            write(tmp_path / "out", b"second")
    assert contents(tmp_path) == {"out/a.csv": b"first"}


def test_a_file_is_no_folder_and_a_folder_no_file(tmp_path):
    write_file(tmp_path / "a.pdf", b"1")
    with pytest.raises(InputError, match="is a file"):
        write(tmp_path / "a.pdf", b"2")
    (tmp_path / "b.pdf").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_file(tmp_path / "b.pdf", b"2")
    assert contents(tmp_path) == {"a.pdf": b"1"}


@pytest.mark.parametrize(
    ("call", "number"), [("mkdir", errno.EACCES), ("mkdir", errno.EROFS), ("move", errno.EXDEV)]
)
def test_a_home_folder_is_written_whatever_is_said_of_its_parent(
    kingpost, tmp_path, monkeypatch, call, number
):
    """Simulated: Windows's C:\\Users, a read-only parent, and a bind mount."""
    home = tmp_path / "Users" / "ann"
    home.mkdir(parents=True)

    def at_home_only(real):
        def guarded(path, *others, **options):
            if not Path(path).is_relative_to(home):
                raise OSError(number, os.strerror(number), str(path))
            return real(path, *others, **options)

        return guarded

    monkeypatch.setattr(os, "access", lambda *_, **__: True)
    for name in ["mkdir"] if call == "mkdir" else ["rename", "replace"]:
        monkeypatch.setattr(os, name, at_home_only(getattr(os, name)))
    monkeypatch.chdir(home)
    assert kingpost("init").code == 0
    with staged(home), pytest.raises(InputError, match="another Kingpost run"):
        write(home, b"second")
    left = sorted(path.name for path in home.parent.rglob("*"))
    assert left == ["ann", "exam.toml", "roster.csv"]


def test_a_folder_that_takes_nothing_is_refused_before_the_work(tmp_path, monkeypatch):
    def refuse(path, *_):
        raise PermissionError(errno.EACCES, "Access is denied", str(path))

    monkeypatch.setattr(os, "mkdir", refuse)
    for out in (tmp_path, tmp_path / "new"):
        with pytest.raises(InputError, match="cannot be written: Access is denied"):
            write(out, b"1", fail=AssertionError("the work was begun"))
