"""A drawing as TikZ. It needs only the tikz and lmodern packages, and the T1 encoding."""

import cmath
import math
from collections.abc import Callable

from .model import Circle, Drawing, PlacedText, Shape

_GREEK = """alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho
varsigma sigma tau upsilon varphi chi psi omega"""
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
# Latin Modern has Greek letters only as symbols, which is what one alone in a label is.
_SYMBOLS = {
    **{chr(code): f"$\\{name}$" for code, name in enumerate(_GREEK.split(), ord("α"))},
    **{letter: f"$\\{n}$" for letter, n in zip("ΓΔΘΛΞΠΣΥΦΨΩ", _CAPITALS.split(), strict=True)},
    "ο": "o",
}


def to_tikz(drawing: Drawing, escaped: Callable[[str], str]) -> str:
    """Return one tikzpicture environment, of the drawing's own size.

    `escaped` gives the LaTeX for a label's text.
    """
    shapes, texts = list(drawing.paths()), list(drawing.texts())
    used = {text.colour for text in texts}
    used |= {colour for shape in shapes for colour in (shape.style.stroke, shape.style.fill)}
    far = drawing.corner + complex(drawing.width, -drawing.height)
    lines = [
        "\\begin{tikzpicture}[x=1bp,y=1bp,line cap=round,line join=round,"
        "every node/.style={anchor=base,inner sep=0,outer sep=0,"
        # One size, scaled: Latin Modern's small sizes are wider than the labels allow for.
        "font=\\normalfont\\fontfamily{lmr}\\fontsize{10bp}{10bp}\\selectfont}]",
        *(f"\\definecolor{{{_name(c)}}}{{HTML}}{{{c[1:].upper()}}}" for c in sorted(used) if c),
        f"\\useasboundingbox {_point(drawing.corner)} rectangle {_point(far)};",
        *map(_shape, shapes),
        *(_text(text, escaped) for text in texts),
        "\\end{tikzpicture}",
    ]
    return "\n".join(lines)


def _shape(shape: Shape) -> str:
    stroke, width, fill, dash = shape.style
    options = [f"draw={_name(stroke)},line width={width:g}bp"] if stroke else []
    if fill:
        options.append(f"fill={_name(fill)}")
    if dash:
        pattern = (f"{'off' if i % 2 else 'on'} {length:g}bp" for i, length in enumerate(dash))
        options.append(f"dash pattern={' '.join(pattern)}")
    if isinstance(shape, Circle):
        outline = f"{_point(shape.centre)} circle[radius={shape.radius:.2f}]"
    else:
        end = "--cycle" if shape.closed else ""
        outline = "\n".join("--".join(map(_point, line)) + end for line in shape.lines)
    return f"\\path[{','.join(options)}] {outline};"


def _text(text: PlacedText, escaped: Callable[[str], str]) -> str:
    options = f"text={_name(text.colour)},scale={text.size / 10:g}"
    if text.direction != 1:
        options += f",rotate={math.degrees(cmath.phase(text.direction)):.2f}"
    letters = _SYMBOLS.get(text.text) or escaped(text.text)
    middle = _point(text.at + text.direction * text.width / 2)
    slant = "\\itshape " if text.italic else ""
    return f"\\node[{options}] at {middle} {{{slant}{letters}}};"


def _point(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _name(colour: str) -> str:
    return f"ink{colour[1:]}"
