"""Plates: pieces of a page that are already in PDF's drawing operators."""

import cmath
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...drawing.model import BLACK, Circle, Drawing, Shape, Style
from .faces import FaceName, specimen

MARGIN = 2  # round a plate's page, for italics and line ends that stick out


class Foreign(NamedTuple):
    """Text that the specimen's fonts lack. Typst sets it on top of the plate."""

    at: complex
    degrees: float
    text: str
    size: float
    face: FaceName
    colour: str


class Plate(NamedTuple):
    """It lies to the right of its origin, from `descent` below to `ascent` above; y is up."""

    width: float
    ascent: float
    descent: float
    operators: str = ""
    foreign: tuple[Foreign, ...] = ()

    @property
    def height(self) -> float:
        return self.ascent + self.descent


def combined(parts: Sequence[tuple[Plate, complex]], width: float | None = None) -> Plate:
    """Return one plate of several, each with its origin at the point given."""
    operators, foreign, ascent, descent, right = [], list[Foreign](), 0.0, 0.0, 0.0
    for plate, at in parts:
        x, y = at.real, at.imag
        operators.append(
            f"q 1 0 0 1 {x:.1f} {y:.1f} cm {plate.operators}Q " if at else plate.operators
        )
        if plate.foreign:
            foreign += [text._replace(at=text.at + at) for text in plate.foreign]
        ascent, descent = max(ascent, plate.ascent + y), max(descent, plate.descent - y)
        right = max(right, x + plate.width)
    return Plate(width or right, ascent, descent, "".join(operators), tuple(foreign))


def shrunk(plate: Plate, width: float, height: float = math.inf) -> Plate:
    """Return `plate`, made smaller if it must be to fit."""
    if plate.width <= width and plate.height <= height:
        return plate
    scale = min(width / plate.width, height / plate.height)
    return Plate(
        width=scale * plate.width,
        ascent=scale * plate.ascent,
        descent=scale * plate.descent,
        operators=f"q {scale:.5f} 0 0 {scale:.5f} 0 0 cm {plate.operators}Q ",
        foreign=tuple(t._replace(at=scale * t.at, size=scale * t.size) for t in plate.foreign),
    )


def stroked(points: Iterable[complex], width: float, grey: float = 0) -> Plate:
    """Return a line, as a plate that takes no room."""
    return Plate(0, 0, 0, f"{grey} G {width} w {_line(points)} S ")


def shown(text: str, face: FaceName, size: float, at: complex = 0, direction: complex = 1) -> str:
    """Return the operators that print `text`. They hold its glyphs' numbers, never the text."""
    used = specimen().faces[face]
    start, glyphs = _font(used.font, size, direction), text.translate(used.codes)
    return f"BT{start} {at.real:.1f} {at.imag:.1f} Tm[<{glyphs}>]TJ ET "


@lru_cache(maxsize=256)
def _font(font: str, size: float, direction: complex) -> str:
    a, b = size * direction.real, size * direction.imag
    # No "-0": the cache takes it for 0, and the bytes would depend on which came first.
    return f"{font} 1 Tf " + " ".join(f"{round(number, 2):zg}" for number in (a, b, -b, a))


def drawn(drawing: Drawing) -> Plate:
    """Return `drawing` with its origin at its top left."""
    corner, faces = drawing.corner, specimen().faces
    operators = [f"q 1 0 0 1 {-corner.real:.2f} {-corner.imag:.2f} cm "]
    style = None
    for shape in drawing.paths():
        if shape.style != style:
            style = shape.style
            setting, paint = _style(style)
            operators.append(setting)
        operators.append(_shape(shape, paint))
    foreign, ink = [], ""
    for text, at, direction, _, size, italic, colour in drawing.texts():
        face: FaceName = "italic" if italic else "regular"
        if not faces[face].has(text):
            degrees = math.degrees(cmath.phase(direction))
            foreign.append(Foreign(at - corner, degrees, text, size, face, colour))
            continue
        if colour != ink:
            ink = colour
            operators.append(f"{_colour(ink)} rg ")
        operators.append(shown(text, face, size, at, direction))
    return Plate(drawing.width, 0, drawing.height, "".join(operators) + "Q ", tuple(foreign))


@lru_cache(maxsize=256)
def _style(style: Style) -> tuple[str, str]:
    """Return the operators that choose a style, and the one that paints a path in it."""
    dash = " ".join(f"{length:g}" for length in style.dash)
    setting = f"{_colour(style.stroke or BLACK)} RG {style.width:.2f} w[{dash}]0 d "
    if not style.fill:
        return setting, "S"
    return f"{setting}{_colour(style.fill)} rg ", "B" if style.stroke else "f"


@lru_cache(maxsize=64)
def _colour(colour: str) -> str:
    return " ".join(f"{level / 255:.3g}" for level in bytes.fromhex(colour[1:]))


def _shape(shape: Shape, paint: str) -> str:
    if isinstance(shape, Circle):
        x, y = shape.centre.real, shape.centre.imag
        return f"q 1 0 0 1 {x:.1f} {y:.1f} cm {_circle(shape.radius)} h {paint} Q "
    end = " h " if shape.closed else " "
    return f"{end.join(map(_line, shape.lines))}{end}{paint} " if shape.lines else ""


def _line(points: Iterable[complex]) -> str:
    path = " l ".join([f"{point.real:.1f} {point.imag:.1f}" for point in points]) + " l"
    return path.replace("l", "m", 1)


@lru_cache(maxsize=64)
def _circle(radius: float) -> str:
    quarter = [radius * point for point in (1 + 0.5523j, 0.5523 + 1j, 1j)]
    turned = ([point * turn for point in quarter] for turn in (1, 1j, -1, -1j))
    arcs = (" ".join(f"{point.real:.2f} {point.imag:.2f}" for point in arc) for arc in turned)
    return f"{radius:.2f} 0 m {' c '.join(arcs)} c"


def plate_file(plates: Sequence[Plate]) -> bytes:
    """Return a PDF with a page for each plate. It extends the specimen, and so has its fonts."""
    base = specimen()
    root, tree = base.objects, base.objects + 1
    pages = [tree + 1 + 2 * index for index in range(len(plates))]
    kids = " ".join(f"{page} 0 R" for page in pages)
    objects = [
        f"<</Type/Catalog/Pages {tree} 0 R>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>",
    ]
    for page, plate in zip(pages, plates, strict=True):
        stream = f"1 J 1 j 1 0 0 1 {MARGIN} {MARGIN + plate.descent:.2f} cm {plate.operators}"
        fonts = "".join(f"{name} {n} 0 R" for name, n in base.fonts.items() if name in stream)
        size = f"{plate.width + 2 * MARGIN:.2f} {plate.height + 2 * MARGIN:.2f}"
        objects += [
            f"<</Type/Page/Parent {tree} 0 R/MediaBox[0 0 {size}]/Contents {page + 1} 0 R"
            f"/Resources<</Font<<{fonts}>>>>>>",
            f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream",
        ]
    body, index, offset = [], [], len(base.content)
    for number, content in enumerate(objects, root):
        body.append(f"\n{number} 0 obj\n{content}\nendobj")
        index.append(f"{offset + 1:010} 00000 n \n")
        offset += len(body[-1])
    earlier = int(base.content.rpartition(b"startxref")[2].split()[0])
    closing = (
        f"\nxref\n{root} {len(objects)}\n{''.join(index)}trailer\n"
        f"<</Size {root + len(objects)}/Root {root} 0 R/Prev {earlier}>>\n"
        f"startxref\n{offset + 1}\n%%EOF\n"
    )
    return base.content + ("".join(body) + closing).encode("ascii")
