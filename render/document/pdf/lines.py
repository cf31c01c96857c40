"""Text and mathematics set on plates, whose origin is the left end of the baseline."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ...drawing.lettering import upright
from ...drawing.model import BLACK
from ..characters import tidy
from ..maths import Atoms, Brackets, Operator, Power, Ratio, Root, Symbol, Word, spaced, terms
from ..model import Inline, Strong, Text, inlines
from .faces import FaceName, specimen
from .plates import Foreign, Plate, combined, shown, shrunk, stroked

SIZE = 10.0  # as in the layout
_RULE = 0.45
_AXIS = 0.25  # the height of a minus sign, in em


@lru_cache(maxsize=4096)
def letters(text: str, face: FaceName = "regular", size: float = SIZE) -> Plate:
    text, used = tidy(text), specimen().faces[face]
    ascent, descent = 0.7 * size, 0.0 if text.isdigit() else 0.2 * size
    if used.has(text):
        width = size * sum(map(used.widths.__getitem__, text))
        return Plate(width, ascent, descent, shown(text, face, size))
    estimate = upright(text, size).width * (1.2 if face == "bold" else 1.05)
    return Plate(estimate, ascent, descent, "", (Foreign(0, 0, text, size, face, BLACK),))


def in_line(plates: Sequence[Plate]) -> Plate:
    if len(plates) == 1:
        return plates[0]
    parts, x = [], 0.0
    for plate in plates:
        parts.append((plate, complex(x)))
        x += plate.width
    return combined(parts)


def one_line(text: Text) -> Plate:
    return in_line([_inline(part) for part in inlines(text)])


def _inline(part: Inline) -> Plate:
    if isinstance(part, str):
        return letters(part)
    return letters(part.text, "bold") if isinstance(part, Strong) else maths(part.row)


def wrapped(text: Text, width: float, indent: float = 0) -> list[Plate]:
    """Break `text` into lines no wider than `width`. All but the first are indented."""
    whole = one_line(text)
    if whole.width <= width:
        return [whole]
    lines, used = [list[Plate]()], 0.0
    for piece in _unbreakable(text):
        if lines[-1] and used + piece.width > width:
            lines.append([Plate(indent, 0, 0)])
            used = indent
        lines[-1].append(piece)
        used += piece.width
    return [shrunk(in_line(line), width) for line in lines]


def _unbreakable(text: Text) -> Iterator[Plate]:
    """Yield each word with the space after it, and each term of a sum with its sign."""
    held: list[Plate] = []
    for part in inlines(text):
        if isinstance(part, str):
            *words, last = part.split(" ")
            pieces: Iterable[Plate] = [*(letters(f"{word} ") for word in words), letters(last)]
        else:
            pieces = [_inline(part)] if isinstance(part, Strong) else map(maths, terms(part.row))
        *ended, open_piece = pieces
        for piece in ended:
            yield in_line([*held, piece])
            held = []
        held.append(open_piece)
    yield in_line(held)


@lru_cache(maxsize=2048)
def maths(row: Atoms, size: float = SIZE) -> Plate:
    plates, pending = [], ""
    for index, atom in enumerate(row):
        pending += "\u2009" * spaced(row, index)
        if isinstance(atom, str):
            pending += atom
        elif isinstance(atom, Operator):
            pending += f" {atom.sign} "
        elif isinstance(atom, Word):
            pending += atom.text
        else:
            plates += [letters(pending, size=size)] if pending else []
            plates.append(_built_up(atom, size))
            pending = ""
    return in_line([*plates, letters(pending, size=size)] if pending else plates)


@lru_cache(maxsize=2048)
def _built_up(atom: Symbol | Ratio | Root | Power | Brackets, size: float) -> Plate:
    match atom:
        case Symbol():
            return _symbol(atom, size)
        case Ratio(top, bottom):
            return _ratio(maths(top, 0.9 * size), maths(bottom, 0.9 * size), size)
        case Root(of):
            return _root(maths(of, size), size)
        case Power(base, exponent):
            low, high = maths(base, size), maths(exponent, 0.7 * size)
            return combined([(low, 0), (high, complex(low.width, low.ascent - 0.33 * size))])
        case Brackets(inside):
            return _bracketed(maths(inside, size), size)


def _symbol(symbol: Symbol, size: float) -> Plate:
    letter = letters(symbol.letter, "italic", size)
    parts: list[tuple[Plate, complex]] = [(letter, 0)]
    if symbol.below:
        tuck = 0.1 * size * symbol.letter.endswith(tuple("FPTVWY"))  # under the letter's overhang
        at = complex(letter.width - tuck, -0.22 * size)
        parts.append((letters(symbol.below, "italic", 0.72 * size), at))
    if symbol.above:
        at = complex(letter.width + 0.1 * size, 0.42 * size)
        parts.append((letters(symbol.above, "italic", 0.62 * size), at))
    whole = combined(parts)
    return whole._replace(width=whole.width + 0.11 * size)  # an italic leans out of its width


def _ratio(top: Plate, bottom: Plate, size: float) -> Plate:
    width, axis, gap = max(top.width, bottom.width) + 0.4 * size, _AXIS * size, 0.16 * size
    bar = stroked([complex(0.1 * size, axis), complex(width - 0.12 * size, axis)], _RULE)
    above = complex((width - top.width) / 2, axis + gap + top.descent)
    below = complex((width - bottom.width) / 2, axis - gap - bottom.ascent)
    return combined([(top, above), (bar, 0), (bottom, below)], width)


def _root(radicand: Plate, size: float) -> Plate:
    top, bottom = radicand.ascent + 0.14 * size, -radicand.descent - 0.08 * size
    tick, width = bottom + 0.42 * size, radicand.width + 0.75 * size
    corners = (0.06, tick - 0.07 * size), (0.17, tick), (0.33, bottom), (0.6, top)
    sign = stroked([*(complex(x * size, y) for x, y in corners), complex(width - 0.5, top)], _RULE)
    parts = [(sign._replace(ascent=top, descent=-bottom), 0j), (radicand, complex(0.65 * size))]
    return combined(parts, width)


def _bracketed(inside: Plate, size: float) -> Plate:
    """A bracket is one em tall about the axis, and is stretched to hold what is taller."""
    axis = _AXIS * size
    stretch = max(1, 2 * max(inside.ascent - axis, inside.descent + axis) / size - 0.25)
    reach = stretch * size / 2

    def bracket(sign: str) -> Plate:
        plain = letters(sign, size=size)
        operators = f"q 1 0 0 {stretch:.2f} 0 {axis * (1 - stretch):.1f} cm {plain.operators}Q "
        return Plate(plain.width, axis + reach, reach - axis, operators)

    return in_line([bracket("("), inside, bracket(")")])
