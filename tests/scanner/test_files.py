import io
import struct
import subprocess
import sys
import zipfile
import zlib

import numpy as np
import pypdf
import pytest
from PIL import Image
from scanned_exam import FIRST, SECOND, reported

from kingpost.common.errors import InputError
from kingpost.jobs import scan
from kingpost.scanner import files
from kingpost.scanner.simulation import simulate_scans


def saved(image, kind, **options):
    stream = io.BytesIO()
    (image if isinstance(image, Image.Image) else Image.fromarray(image)).save(
        stream, kind, **options
    )
    return stream.getvalue()


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def test_folders_zips_and_tiffs_are_read_and_left_as_they_were(exam, first, second, tmp_path):
    (tmp_path / "a").mkdir()
    fax = Image.fromarray(first > 170)
    cover = Image.fromarray(exam.page({}, number=1) > 170)
    given = {
        tmp_path / "a/copier": saved(
            cover, "TIFF", compression="group4", append_images=[fax], save_all=True
        ),
        tmp_path / "photos.zip": zipped(**{"../é.jpg": saved(second, "JPEG"), "__MACOSX/x": b"x"}),
        tmp_path / ".DS_Store": b"x",
    }
    for path, content in given.items():
        path.write_bytes(content)
    for _ in range(2):  # the second run finds the first one's output inside the folder
        result = scan(exam.folder, [tmp_path], tmp_path / "read")
        assert (exam.read(tmp_path), exam.read(tmp_path, 1), result.pages) == (FIRST, SECOND, 3)
        assert not reported(tmp_path, "unreadable") + reported(tmp_path, "repeated")
    assert {path: path.read_bytes() for path in given} == given


@pytest.mark.parametrize("kind", ["16 bits", "transparent", "a PDF of any size"])
def test_unusual_images(kind, exam, first, tmp_path):
    if kind == "16 bits":
        content = saved(first.astype(np.uint16) * 257, "PNG")
    elif kind == "transparent":
        content = saved(np.dstack([np.zeros_like(first), 255 - first]), "PNG")
    else:
        content = saved(first, "PDF", resolution=72)
    scan(exam.folder, [("page", content)], tmp_path / "read")
    assert exam.read(tmp_path) == FIRST


def test_bad_files_are_named_and_the_rest_are_read(exam, first, kingpost, tmp_path):
    locked = pypdf.PdfWriter(clone_from=io.BytesIO(saved(first, "PDF")))
    locked.encrypt("secret", algorithm="RC4-128")
    locked.write(stream := io.BytesIO())
    vast = bytearray(saved(first[:9, :9], "PNG"))
    vast[16:24] = struct.pack(">II", 9000, 9000)
    vast[29:33] = struct.pack(">I", zlib.crc32(vast[12:29]))
    bad = {
        "locked.pdf": (stream.getvalue(), "password"),
        "cut.pdf": (saved(first, "PDF")[:5000], "damaged"),
        "cut.jpg": (saved(first, "JPEG")[:5000], "damaged"),
        "notes.txt": (b"hello", "not a whole PDF"),
        "empty.png": (b"", "not a whole PDF"),
        "vast.png": (vast, "70 million pixels"),
        "packed.zip": (zipped(zeros=bytes(101 * 10**6)), "unpacks to more than"),
    }
    (tmp_path / "scans").mkdir()
    for name, content in {
        "good.png": saved(first, "PNG"),
        **{n: b[0] for n, b in bad.items()},
    }.items():
        (tmp_path / "scans" / name).write_bytes(content)
    result = kingpost("scan", exam.folder, tmp_path / "scans", "--out", tmp_path / "read")
    assert (result.code, exam.read(tmp_path)) == (0, FIRST)
    for name, (_, fault) in bad.items():
        assert any(name in line and fault in line for line in result.err.splitlines()), name
    (tmp_path / "scans/cut.jpg").write_bytes(saved(first, "JPEG"))
    scan(exam.folder, [tmp_path / "scans/cut.jpg"], tmp_path / "read")
    assert len(reported(tmp_path, "unreadable")) == len(bad) - 1


def test_refusals_write_nothing(exam, first, tmp_path, monkeypatch):
    page, out = ("page.png", saved(first, "PNG")), tmp_path / "read"
    with pytest.raises(InputError, match=r"typo\.pdf: there is no such file"):
        scan(exam.folder, [tmp_path / "typo.pdf"], out)
    with pytest.raises(InputError, match=r"a\.txt: it is not a whole PDF"):
        scan(exam.folder, [("a.txt", b"hello")], out)
    with pytest.raises(InputError, match="could be lost"):
        scan(exam.folder, [page], exam.folder)
    monkeypatch.setattr(files, "MAX_PAGES", 1)
    with pytest.raises(InputError, match="limit of 1 pages"):
        scan(exam.folder, [page, page], out)
    assert not out.exists()


def test_a_stopped_run_goes_on_where_it_was_on_both_cores(exam, tmp_path, monkeypatch):
    def stop(stage, done, total):
        if done:
            raise KeyboardInterrupt

    answers = dict(zip(exam.codes, (FIRST, SECOND, FIRST), strict=True))
    pages = simulate_scans(exam.folder, answers, tmp_path / "pile.pdf")
    monkeypatch.setenv("KINGPOST_JOBS", "2")
    with pytest.raises(KeyboardInterrupt):
        scan(exam.folder, [tmp_path / "pile.pdf"], tmp_path / "read", progress=stop)
    result = scan(exam.folder, [tmp_path / "pile.pdf"], tmp_path / "read")
    assert "earlier run: 6." in result.notes[0]
    assert (result.pages, result.missing, exam.read(tmp_path, 1)) == (pages, 0, SECOND)


def test_other_commands_import_none_of_it():
    script = (
        "import sys, importlib, kingpost.jobs, kingpost.app.cli as cli\n"
        "for name in cli.COMMANDS.keys() - {'confirm'}:\n"
        "    importlib.import_module(f'kingpost.app.commands.{name}')\n"
        "print({'kingpost.scanner', 'cv2', 'zxingcpp', 'pypdfium2'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
