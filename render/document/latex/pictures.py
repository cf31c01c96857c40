"""Pictures inside a LaTeX file, so that it needs no other file beside it.

A picture's pixels are written in hexadecimal to a helper file, which becomes one object of the PDF.
"""

import re
import struct
from collections.abc import Iterable, Iterator
from io import BytesIO

from ....generator.pictures import Picture

_DEFINITION = re.compile(
    r"^\\begin\{filecontents\*\}\[overwrite\]\{kingpost-(\w+)\.hex\}\n[^\\]*\\end.*\n.*\n", re.M
)


def picture_name(picture: Picture) -> str:
    return picture.name.partition(".")[0]


def definition(picture: Picture) -> str:
    """Return the lines that must come before the picture is shown, outside any argument."""
    from PIL import Image

    image = Image.open(BytesIO(picture.content), formats=[picture.format])
    colours, space = (1, "Gray") if image.mode == "L" else (3, "RGB")
    keys = f"/Width {image.width}/Height {image.height}/ColorSpace/Device{space}"
    if picture.format == "jpeg":
        data, keys = picture.content, f"{keys}/Filter[/ASCIIHexDecode/DCTDecode]"
    else:
        data, keys = _rows(picture.content), f"{keys}/Filter[/ASCIIHexDecode/FlateDecode]"
        keys += f"/DecodeParms[null<</Predictor 15/Colors {colours}/Columns {image.width}>>]"
    name, lines = picture_name(picture), data.hex("\n", -500)
    return (
        f"\\begin{{filecontents*}}[overwrite]{{kingpost-{name}.hex}}\n{lines}>\n"
        f"\\end{{filecontents*}}\n\\KingpostLoadPicture{{{name}}}{{{keys}}}\n"
    )


def _rows(png: bytes) -> bytes:
    """Return a PNG's compressed rows, which PDF can decode as they are."""
    rows, start = [], 8
    while start < len(png):
        length, kind = struct.unpack_from(">I4s", png, start)
        rows += [png[start + 8 : start + 8 + length]] * (kind == b"IDAT")
        start += length + 12
    return b"".join(rows)


def defined_once(bodies: Iterable[str]) -> Iterator[str]:
    seen: set[str] = set()
    for body in bodies:
        yield _DEFINITION.sub(lambda found: "" if found[1] in seen else found[0], body)
        seen.update(_DEFINITION.findall(body))
