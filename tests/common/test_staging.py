import errno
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
