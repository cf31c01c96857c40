"""Words as filled outlines, so that TeX prints any script with no font for it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from xml.etree import ElementTree

from ..fonts import needs_system_fonts, typeset_words

_SVG = "{http://www.w3.org/2000/svg}"
_LINK = "{http://www.w3.org/1999/xlink}href"


@dataclass(frozen=True)
class Outline:
    """At a font size of 100, with the origin at the left end of the baseline."""

    width: float
    path: str  # PDF's drawing operators


@lru_cache(maxsize=256)
def outline(words: str) -> Outline:
    """Have Typst shape `words`, which joins Arabic letters and puts them in order."""
    root = ElementTree.fromstring(typeset_words(words, needs_system_fonts(words), format="svg"))
    _, _, width, height = _numbers(root.attrib["viewBox"])
    glyphs = {
        f"#{symbol.get('id')}": " ".join(path.get("d", "") for path in symbol.iter(f"{_SVG}path"))
        for symbol in root.iter(f"{_SVG}symbol")
    }
    operators = "\n".join(_placed(root, glyphs))
    return Outline(width, f"1 0 0 -1 0 {height:.1f} cm\n{operators}")


def _placed(element: ElementTree.Element, glyphs: dict[str, str]) -> Iterator[str]:
    for child in element:
        if child.tag == f"{_SVG}g":
            matrix: list[float] = [1, 0, 0, 1, 0, 0]
            if given := _numbers(child.get("transform", "")):
                matrix = given if len(given) == 6 else [1, 0, 0, 1, *given, 0][:6]
            yield "q " + " ".join(f"{number:.2f}" for number in matrix) + " cm"
            yield from _placed(child, glyphs)
            yield "Q"
        elif child.tag == f"{_SVG}use" and (path := glyphs.get(child.attrib[_LINK])):
            origin = complex(float(child.get("x", 0)), float(child.get("y", 0)))
            yield " ".join(_segments(path, origin)) + " f"


def _segments(path: str, origin: complex) -> Iterator[str]:
    """Convert an SVG path as Typst writes it: M, then relative commands."""
    here = start = origin
    for command, arguments in re.findall(r"([MmlhvqcZ])([^MmlhvqcZ]*)", path):
        numbers = _numbers(arguments)
        if command in "hv":
            numbers = [numbers[0], 0] if command == "h" else [0, numbers[0]]
        base = origin if command == "M" else here
        points = [base + complex(*pair) for pair in zip(numbers[::2], numbers[1::2], strict=True)]
        if command == "q":
            control, end = points
            points = [(here + 2 * control) / 3, (end + 2 * control) / 3, end]
        here = points[-1] if points else start
        if command in "Mm":
            start = here
        yield from (f"{point.real:.1f} {point.imag:.1f}" for point in points)
        yield {"M": "m", "m": "m", "q": "c", "c": "c", "Z": "h"}.get(command, "l")


def _numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(r"-?[\d.]+(?:e-?\d+)?", text)]
