"""An instructor's picture or logo. The file is only ever decoded as an image.

What is kept is its pixels, encoded afresh, so nothing else in the file reaches a sheet or a page.
"""

import base64
import hashlib
import warnings
from dataclasses import dataclass, field
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..common.errors import InputError
from ..common.files.entries import Entry
from ..common.files.inputs import read_bytes

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_BYTES = 30_000_000
MAX_PIXELS = 50_000_000
MAX_DESCRIPTION = 1000
FIGURE = 440.0, 260.0  # the most room that a question's picture takes, in points
LOGO = 200.0, 60.0

_FORMATS = "PNG", "JPEG", "GIF", "WEBP", "BMP", "TIFF"  # Pillow gives EPS to Ghostscript
_PRINTED_DPI = 300  # more is not kept, since every student's file holds a copy
_USUAL_DPI = 110  # a screenshot's letters are then about as large as the sheet's
_LARGEST_PNG = 150_000  # bytes; a larger one is a photograph or a scan, and JPEG suits it
_FIX = "Save the picture as PNG or JPEG, and give that file."


@dataclass(frozen=True)
class Picture:
    """Opaque pixels, 8-bit grey or RGB, and the size at which they are printed."""

    format: Literal["png", "jpeg"]
    content: bytes = field(repr=False)
    width: float  # in points
    height: float
    description: str = ""  # for a reader who cannot see it

    @cached_property
    def name(self) -> str:
        """A file name that only the same pixels have."""
        return f"{hashlib.sha256(self.content).hexdigest()[:16]}.{self.format}"

    @property
    def data_url(self) -> str:
        return f"data:image/{self.format};base64,{base64.b64encode(self.content).decode()}"


def picture_to_data(picture: Picture) -> dict[str, Any]:
    return {
        "format": picture.format,
        "content": base64.b64encode(picture.content).decode(),
        "size": [picture.width, picture.height],
        "description": picture.description,
    }


def picture_from_data(data: dict[str, Any]) -> Picture:
    (width, height), content = data["size"], base64.b64decode(data["content"], validate=True)
    return Picture(data["format"], content, width, height, data["description"])


def question_picture(question: Entry, folder: Path) -> Picture | None:
    """Read a question's `picture` and `picture_text`."""
    text = question["picture_text"]
    if not question["picture"]:
        if text:
            raise text.error('there is no picture to describe. Add picture = "file.png".')
        return None
    if len(description := text.text("").strip()) > MAX_DESCRIPTION:
        raise text.error(f"it is longer than {MAX_DESCRIPTION} characters. Shorten it.")
    return read_picture(question["picture"], folder, description)


def read_picture(
    entry: Entry, folder: Path, description: str = "", room: tuple[float, float] = FIGURE
) -> Picture:
    """Read the file that `entry` names, from `folder`. It is printed no larger than `room`."""
    name = entry.text().strip().replace("\\", "/")
    if "://" in name:
        raise entry.error("nothing is fetched. Save the picture beside this file, and name it.")
    if not name or "\0" in name:
        raise entry.error('this is no file name. Give one such as "figure.png".')
    path = folder / name
    try:
        if path.exists() and not (path.is_file() or path.is_dir()):  # a pipe would never end
            raise InputError(f"{path} is not a file. {_FIX}")
        image, dpi = _decoded(read_bytes(path, MAX_BYTES), path)
    except InputError as error:
        raise entry.error(str(error)) from None
    except OSError as error:
        raise entry.error(f"it cannot be read: {error.strerror}. Check the name.") from None
    scale = min(72 / dpi, room[0] / image.width, room[1] / image.height)
    width, height = (max(1.0, round(scale * side, 2)) for side in image.size)
    image.thumbnail((round(width * _PRINTED_DPI / 72), round(height * _PRINTED_DPI / 72)))
    return Picture(*_encoded(image), width, height, description)


def _decoded(content: bytes, path: Path) -> "tuple[Image, float]":
    """Return the image upright and on white, and its dots per inch."""
    from PIL import Image, ImageOps, UnidentifiedImageError

    too_large = f"{path} has over {MAX_PIXELS // 10**6} million pixels. Save a smaller copy."
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd metadata, which is dropped anyway
            file = Image.open(BytesIO(content), formats=_FORMATS)
            if file.width * file.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            dpi = float(file.info.get("dpi", [0])[0])
            image = ImageOps.exif_transpose(file)
            assert image
            if image.mode.startswith("I"):  # 16 bits, which `convert` would clip
                image = image.convert("I").point(lambda value: value / 257)
            flat = Image.new("RGB", image.size, "white")
            flat.paste(image := image.convert("RGBA"), mask=image)
    except Image.DecompressionBombError:
        raise InputError(too_large) from None
    except UnidentifiedImageError:
        raise InputError(f"{path} {_what_else(content)}. {_FIX}") from None
    except Exception:  # each of Pillow's decoders has errors of its own
        raise InputError(f"{path} is cut short or damaged. {_FIX}") from None
    red, green, blue = flat.split()
    # Programs write 72 or 96 when they know no size.
    return red if red == green == blue else flat, dpi if 100 <= dpi <= 1200 else _USUAL_DPI


def _what_else(content: bytes) -> str:
    if b"<svg" in content[:4096]:
        return "is an SVG, which can hold scripts and links to other files"
    return "is a PDF, not an image" if content.startswith(b"%PDF") else "is not an image"


def _encoded(image: "Image") -> tuple[Literal["png", "jpeg"], bytes]:
    image.save(png := BytesIO(), "PNG")
    if png.tell() > _LARGEST_PNG:
        image.save(jpeg := BytesIO(), "JPEG", quality=88)
        if jpeg.tell() < png.tell():
            return "jpeg", jpeg.getvalue()
    return "png", png.getvalue()
