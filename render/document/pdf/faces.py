"""The typefaces of plates, taken from a specimen page in which Typst has embedded them."""

import io
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from pypdf import PdfReader

from ..fonts import FAMILIES, compiler

FaceName = Literal["regular", "italic", "bold"]

_LETTERS = "".join(map(chr, range(33, 127)))
_SIGNS = "°·×−–≈Σπ√⊥∥→↗↑↖←↙↓↘↺↻✓"


@dataclass(frozen=True)
class Face:
    font: str  # its name in a page's resources
    widths: Mapping[str, float]  # in em; a character that is not here must be left to Typst
    codes: Mapping[int, str]  # for str.translate: what shows each character within [<...>] TJ

    def has(self, text: str) -> bool:
        return (text.isascii() and text.isprintable()) or all(c in self.widths for c in text)


@dataclass(frozen=True)
class Specimen:
    content: bytes  # a PDF file
    objects: int  # the first free object number
    fonts: Mapping[str, int]  # each font's object number
    faces: Mapping[FaceName, Face]


@cache
def specimen() -> Specimen:
    families = f"{FAMILIES[0]},{FAMILIES[-1]}"
    inputs = {"fonts": families, "letters": _LETTERS, "signs": _SIGNS}
    content = compiler("specimen.typ", False).compile(sys_inputs=inputs, pdf_tags=False)
    assert isinstance(content, bytes)
    reader = PdfReader(io.BytesIO(content))
    page: Any = reader.pages[0]
    fonts = page["/Resources"]["/Font"]
    glyphs = {name: _glyphs(fonts[name]) for name in fonts}
    faces: dict[FaceName, Face] = {}
    for face in ("regular", "italic", "bold"):
        [own] = [name for name in fonts if f"NewCM10-{face.title()}" in fonts[name]["/BaseFont"]]
        faces[face] = _face(own, glyphs)
    numbers = {name: fonts.raw_get(name).idnum for name in fonts}
    trailer: Any = reader.trailer
    return Specimen(content, trailer["/Size"], numbers, faces)


def _glyphs(font: Any) -> dict[str, tuple[str, float]]:
    """Return each character's code and width. Typst lists widths as first code, last, width."""
    listed = font["/DescendantFonts"][0]["/W"]
    widths = {
        code: float(width) / 1000
        for first, last, width in zip(listed[::3], listed[1::3], listed[2::3], strict=True)
        for code in range(first, last + 1)
    }
    table = font["/ToUnicode"].get_data().decode().partition("beginbfchar")[2]
    pairs = re.findall(r"<(\w{4})> <(\w{4})>", table)
    return {chr(int(letter, 16)): (code, widths[int(code, 16)]) for code, letter in pairs}


def _face(own: str, glyphs: Mapping[str, Mapping[str, tuple[str, float]]]) -> Face:
    widths, codes = {}, {}
    # A sign that this face lacks is borrowed from the font that has it.
    for font in (*glyphs, own):
        for letter, (code, width) in glyphs[font].items():
            widths[letter] = width
            borrowed = f">]TJ{font} 1 Tf[<{code}>]TJ{own} 1 Tf[<"
            codes[ord(letter)] = code if font == own else borrowed
    widths |= {"\xa0": widths[" "], "\u2009": 0.167, "\u2003": 1.0}
    codes |= {0xA0: codes[ord(" ")], 0x2009: ">-167<", 0x2003: f"{codes[ord(' ')]}>-667<"}
    return Face(own, widths, codes)
