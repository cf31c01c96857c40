"""A drawing as SVG. It has no ids, so any number can stand inline on one page."""

import cmath
import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html import escape

from .model import BLACK, Circle, Drawing, Hotspot, PlacedText, Shape, Style

_FONTS = "'New Computer Modern','Latin Modern Roman','Times New Roman',Times,serif"
_HOTSPOT_WIDTH = 16


def to_svg(drawing: Drawing) -> str:
    """Return one svg element.

    Each hotspot is an invisible line with a `data-member` attribute, above everything else.
    """
    parts = [
        _opening_tag(drawing),
        f"<title>{_escaped(drawing.title)}</title>",
        f"<desc>{_escaped(drawing.description)}</desc>",
        *_shapes(drawing.paths()),
        f'<g font-family="{_FONTS}" text-anchor="middle">',
        *map(_text, drawing.texts()),
        "</g>",
        *map(_hotspot, drawing.hotspots),
        "</svg>",
    ]
    return "".join(parts)


def unlabelled_svg(drawing: Drawing) -> str:
    """Return the lines and shapes alone, for a typesetter that sets `drawing.texts()` itself."""
    return "".join([_opening_tag(drawing), *_shapes(drawing.paths()), "</svg>"])


def _opening_tag(drawing: Drawing) -> str:
    width, height, corner = drawing.width, drawing.height, drawing.corner
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}pt" height="{height:g}pt" '
        f'viewBox="{corner.real:g} {-corner.imag:g} {width:g} {height:g}" role="img" '
        'stroke-linecap="round" stroke-linejoin="round">'
    )


def _shapes(shapes: Iterable[Shape]) -> Iterator[str]:
    """Yield the elements. Neighbours of one style become one, unless one must cover the other."""
    style, outline = None, ""
    for shape in shapes:
        if style and (shape.style != style or (style.fill and style.stroke)):
            yield f'<path d="{outline}"{_attributes(style)}/>'
            outline = ""
        style = shape.style
        outline += _outline(shape)
    if style:
        yield f'<path d="{outline}"{_attributes(style)}/>'


def _outline(shape: Shape) -> str:
    if isinstance(shape, Circle):
        left, r = shape.centre - shape.radius, shape.radius
        arc = f"a{r:.2f} {r:.2f} 0 1 0 "
        return f"M{left.real:.2f} {-left.imag:.2f}{arc}{2 * r:.2f} 0{arc}{-2 * r:.2f} 0Z"
    end = "Z" if shape.closed else ""
    return "".join(
        "M" + " ".join([f"{point.real:.2f} {-point.imag:.2f}" for point in line]) + end
        for line in shape.lines
    )


@lru_cache(maxsize=256)
def _attributes(style: Style) -> str:
    text = f' fill="{style.fill or "none"}"'
    if style.stroke:
        text += f' stroke="{style.stroke}" stroke-width="{style.width:g}"'
    if style.dash:
        text += f' stroke-dasharray="{" ".join(f"{length:g}" for length in style.dash)}"'
    return text


def _text(text: PlacedText) -> str:
    # A browser may lack the font. Centring each run, and fixing its length, keeps it in its place.
    middle = text.at + text.direction * text.width / 2
    x, y = f"{middle.real:.2f}", f"{-middle.imag:.2f}"
    element = f'<text x="{x}" y="{y}" font-size="{text.size:g}"'
    if len(text.text) > 1:
        element += f' textLength="{text.width:.2f}" lengthAdjust="spacingAndGlyphs"'
    if text.italic:
        element += ' font-style="italic"'
    if text.colour != BLACK:
        element += f' fill="{text.colour}"'
    if text.direction != 1:
        element += f' transform="rotate({-math.degrees(cmath.phase(text.direction)):.2f} {x} {y})"'
    return f"{element}>{escape(text.text)}</text>"


def _hotspot(hotspot: Hotspot) -> str:
    name, start, end = hotspot
    return (
        f'<line data-member="{_escaped(name)}" x1="{start.real:.2f}" y1="{-start.imag:.2f}" '
        f'x2="{end.real:.2f}" y2="{-end.imag:.2f}" stroke="{BLACK}" stroke-opacity="0" '
        f'stroke-width="{_HOTSPOT_WIDTH}" pointer-events="stroke"/>'
    )


def _escaped(text: str) -> str:
    if not text.isprintable():  # XML has no way to write a control character
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    return escape(text)
