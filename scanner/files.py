"""The pages in PDFs, images, folders and zips. A file's kind is known by its content."""

import hashlib
import io
import shutil
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np
import pypdfium2
from PIL import Image, ImageOps, UnidentifiedImageError

from ..common.errors import InputError
from ..common.files.inputs import Upload
from ..common.pdfium import pdfium_lock
from .handwriting.strokes import Pixels

MAX_PIXELS = 70_000_000  # of one page: A3 at 600 dpi, or a 64-megapixel photo
MAX_PAGES = 20_000  # in one run
MAX_UNPACKED_BYTES = 8_000_000_000  # of one zip
MAX_PACKING = 200  # times its own size; a bitmap of an empty page comes near it
DPI = 200

_LONGEST_SIDE = 4000  # pixels: any more costs time and shows nothing more
_CLUTTER = ("__MACOSX", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class ScanFile:
    name: str  # for messages
    path: Path
    digest: str  # of its content, so that it is read once under any name
    pages: int


@dataclass(frozen=True)
class PageImage:
    grey: Pixels
    detail: float = 1  # the scanner's pixels for each of ours, where a coarse scan was enlarged
    is_jbig2: bool = False


def find_files(
    given: Iterable[Path | Upload], scratch: Path, is_ours: Callable[[Path], bool]
) -> tuple[list[ScanFile], dict[str, str]]:
    """Return the files that hold pages, and by its name what is wrong with each of the others.

    Zips are unpacked into `scratch`. What `is_ours` is passed over in a folder.
    """
    files: list[ScanFile] = []
    faults: dict[str, str] = {}
    pages = 0

    def add(name: str, path: Path, depth: int) -> None:
        nonlocal pages
        try:
            with _damage_reported():
                if _start_of(path).startswith(b"PK"):
                    for member, unpacked in _unpack(name, path, scratch, depth, faults):
                        add(member, unpacked, depth + 1)
                    return
                count = _count_pages(path)
                with path.open("rb") as file:
                    digest = hashlib.file_digest(file, "sha256").hexdigest()[:20]
        except InputError as error:
            faults[name] = str(error)
            return
        files.append(ScanFile(name, path, digest, count))
        pages += count

    for item in given:
        if isinstance(item, Upload):
            (path := _new_file(scratch)).write_bytes(item.content)
            found = [(item.name, path)]
        elif item.is_dir():
            inside = [
                p for p in sorted(item.rglob("*")) if not _is_clutter(p.relative_to(item).parts)
            ]
            found = [(str(path), path) for path in inside if path.is_file() and not is_ours(path)]
        else:
            found = [(str(item), item)]
        for name, path in found:
            add(name.encode(errors="replace").decode(), path, 0)
            if pages > MAX_PAGES:
                raise InputError(
                    f"{name} takes the scans past the limit of {MAX_PAGES:,} pages in one run. "
                    "Give fewer at a time, with the same output folder."
                )
    return files, faults


def _is_clutter(parts: Iterable[str]) -> bool:
    return any((part.startswith(".") and part != "..") or part in _CLUTTER for part in parts)


def _new_file(scratch: Path) -> Path:
    # No name from a zip or an upload is ever used as a path.
    with tempfile.NamedTemporaryFile(dir=scratch, delete=False) as file:
        return Path(file.name)


def _start_of(path: Path) -> bytes:
    if not path.is_file():
        raise InputError("there is no such file. Check the name and folder.")
    with path.open("rb") as file:
        return file.read(1024)


def _is_pdf(path: Path) -> bool:
    return b"%PDF-" in _start_of(path)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise _too_many_pixels() from None
    except UnidentifiedImageError:
        raise InputError(
            "it is not a whole PDF, TIFF, JPEG, PNG or zip. Save it as one of those; an iPhone's "
            "HEIC photo, as JPEG."
        ) from None
    except Exception as error:  # the libraries meet damage with every kind of error
        if "password" in str(error).lower():
            raise InputError("it is locked with a password. Save a copy without one.") from None
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"{error.strerror}. Put that right, and give it again.") from None
        raise InputError("it is damaged or cut short. Copy or scan it again.") from None


def _too_many_pixels() -> InputError:
    return InputError(
        f"it has more than the limit of {MAX_PIXELS // 10**6} million pixels on a page. "
        "Scan at 200 or 300 dpi."
    )


def _unpack(
    name: str, path: Path, scratch: Path, depth: int, faults: dict[str, str]
) -> Iterator[tuple[str, Path]]:
    if depth:
        raise InputError("it is a zip, or an office document, inside a zip. Unpack it first.")
    with zipfile.ZipFile(path) as archive:
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError("it is an office document. Save it as a PDF.")
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir() and not _is_clutter(PurePosixPath(member.filename).parts)
        ]
        # The library stops at the size that a member declares, so the declared sizes are enough.
        size = sum(member.file_size for member in members)
        most = min(MAX_UNPACKED_BYTES, max(MAX_PACKING * path.stat().st_size, 10**8))
        if size > most or len(members) > MAX_PAGES:
            raise InputError(
                f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**9} GB, "
                f"{MAX_PACKING} times its own size or {MAX_PAGES:,} files. Unpack it yourself."
            )
        if not members:
            raise InputError("it is an empty zip. Pack the scans again.")
        for member in members:
            inside, unpacked = f"{name}/{member.filename}", _new_file(scratch)
            try:
                with _damage_reported(), archive.open(member) as a, unpacked.open("wb") as b:
                    shutil.copyfileobj(a, b)
            except InputError as error:
                faults[inside] = str(error)
            else:
                yield inside, unpacked


def _open_image(path: Path) -> Image.Image:
    return Image.open(path, formats=["JPEG", "PNG", "TIFF"])


def _count_pages(path: Path) -> int:
    if _is_pdf(path):
        with pdfium_lock, closing(pypdfium2.PdfDocument(path)) as document:
            return len(document)
    with _open_image(path) as image:
        if image.width * image.height > MAX_PIXELS:
            raise _too_many_pixels()
        if image.format != "TIFF":  # a photo's further frames are previews
            return 1
        for count in range(1, MAX_PAGES + 2):
            try:
                image.seek(count)
            except EOFError:
                break
            except Exception:  # cut short: the pages so far are good, and the next is reported
                return count + 1
        return count


def load_page(path: Path, index: int) -> PageImage:
    """Return a file's page, counted from 0, or raise an `InputError` that does not name it."""
    with _damage_reported():
        if not _is_pdf(path):
            return _image_page(path, index)
        # Opened anew each time, since a document keeps every picture that it has shown.
        with pdfium_lock, closing(pypdfium2.PdfDocument(path)) as document:
            document.init_forms()
            return _pdf_page(document[index])


def _pdf_page(page: pypdfium2.PdfPage) -> PageImage:
    short, long = sorted(page.get_size())
    # A photo that was saved as a PDF may claim to be of any size.
    scale = min(DPI / 72 if 550 < short < 900 else 2000 / short, _LONGEST_SIDE / long)
    details, is_jbig2 = [], False
    for picture in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
        width, height = picture.get_px_size()
        if width * height > MAX_PIXELS:
            raise _too_many_pixels()
        is_jbig2 |= "JBIG2Decode" in picture.get_filters()
        left, bottom, right, top = picture.get_bounds()
        if (area := (right - left) * (top - bottom)) > 0:
            details.append((area, (width * height / area) ** 0.5 / scale))
    is_scan = sum(area for area, _ in details) > short * long / 2
    detail = min(1, max(detail for _, detail in details)) if is_scan else 1
    return PageImage(page.render(scale, grayscale=True).to_numpy().copy(), detail, is_jbig2)


def _image_page(path: Path, index: int) -> PageImage:
    with _open_image(path) as file:
        file.seek(index)
        if file.width * file.height > MAX_PIXELS:
            raise _too_many_pixels()
        across, down = map(float, file.info.get("dpi", (1, 1)))
        file.draft("L", (2000, 2000))
        image = file
        if image.mode.startswith("I"):  # 16 bits, which `convert` would clip
            image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
        if image.has_transparency_data:
            image = Image.alpha_composite(
                Image.new("RGBA", image.size, "white"), image.convert("RGBA")
            )
        image, detail = image.convert("L"), 1.0
        if down > 0 and 1.5 < across / down < 2.5:  # a fax has half as many rows
            image = image.resize((image.width, round(image.height * across / down)))
            detail = (down / across) ** 0.5
        image = ImageOps.exif_transpose(image)
        return PageImage(np.asarray(image.reduce(-(-max(image.size) // _LONGEST_SIDE))), detail)


def pdf_of(pictures: Iterable[bytes]) -> bytes:
    """Return a PDF with a page for each JPEG, which goes in as it is."""
    stream = io.BytesIO()
    with pdfium_lock, closing(pypdfium2.PdfDocument.new()) as document:
        for picture in pictures:
            image = pypdfium2.PdfImage.new(document)
            image.load_jpeg(io.BytesIO(picture), inline=True)
            width, height = (side * 72 / DPI for side in image.get_px_size())
            image.set_matrix(pypdfium2.PdfMatrix().scale(width, height))
            page = document.new_page(width, height)
            page.insert_obj(image)
            page.gen_content()
        document.save(stream)
    return stream.getvalue()
