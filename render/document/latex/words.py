"""Text and mathematics as LaTeX that pdflatex and lualatex both accept."""

import re
import textwrap
import unicodedata

from pylatex.utils import escape_latex

from ....generator.own.text import GREEK_LETTERS
from ..maths import Atom, Atoms, Brackets, Operator, Power, Ratio, Root, Symbol, Word, thin_spaces
from ..model import Strong, Text, inlines
from ..text import tidy
from .outlines import outline

_SIGNS = {
    "−": "-",
    "·": r"{\cdot}",
    "×": r"\times",
    "≈": r"\approx",
    "≤": r"\leq",
    "≥": r"\geq",
    "°": r"^\circ",
    "≠": r"\neq",
    "±": r"\pm",
    "∞": r"\infty",
    "∠": r"\angle",
    "√": r"\surd",
    "⊥": r"{\perp}",
    "∥": r"{\parallel}",
    "→": r"{\rightarrow}",
    "↑": r"{\uparrow}",
    "↗": r"{\nearrow}",
    "↖": r"{\nwarrow}",
    "←": r"{\leftarrow}",
    "↓": r"{\downarrow}",
    "↘": r"{\searrow}",
    "↙": r"{\swarrow}",
    "↺": r"{\circlearrowleft}",
    "↻": r"{\circlearrowright}",
    "✓": r"\checkmark",
}
# TeX has no command for a letter that looks like a Latin one.
_GREEK = {
    letter: f"\\{name}" for name, letter in GREEK_LETTERS.items() if letter not in "οΑΒΕΖΗΙΚΜΝΟΡΤΧ"
} | {"ε": r"\varepsilon", "φ": r"\varphi"}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789–", strict=True))
_SPELLED = {
    **{sign: rf"\ensuremath{{{command}}}" for sign, command in (_SIGNS | _GREEK).items()},
    **{raised: rf"\textsuperscript{{{plain}}}" for raised, plain in _RAISED.items()},
    "*": "{*}",  # or it might be taken for the star of a command before it
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    "°": r"\textdegree{}",
    "\u2003": r"\quad{}",
}
# What Latin Modern has in the T1 and TS1 encodings: Western and Central European letters.
_LETTERS = "".join(map(chr, range(0xA0, 0x17F))) + "ȘșȚț–—‘’“”„…€"
_SETTABLE = frozenset(map(chr, range(32, 127))).union(_LETTERS, _SPELLED) - set("ĦħĸĿŀŉŦŧ")
_GREEK_WORD = re.compile("[Ά-ώ]{3}")  # shows that the letters round it are no mathematics either
_RIGHT_TO_LEFT_RUN = re.compile(r"(\S*[\u0590-\u08ff]\S*(?: +\S*[\u0590-\u08ff]\S*)*)")


def latex_text(text: Text) -> str:
    pieces = []
    for part in inlines(text):
        if isinstance(part, str):
            pieces.append(_words(tidy(part)))
        elif isinstance(part, Strong):
            pieces.append(rf"\textbf{{{_words(tidy(part.text))}}}")
        else:
            pieces.append(rf"\({_row(part.row)}\)")
    return "".join(pieces)


def _words(text: str) -> str:
    r"""Escape `text`. A word that the font cannot set is drawn instead.

    >>> print(_words(r"\input{x} 50% é"))
    \textbackslash{}input\{x\} 50\% é
    """
    settable = _SETTABLE - _GREEK.keys() if _GREEK_WORD.search(text) else _SETTABLE
    if settable.issuperset(text):
        # TeX would join a doubled mark into a dash or a quotation mark.
        return r"\kern0pt{}".join(
            "".join(_SPELLED.get(letter) or escape_latex(letter) for letter in piece)
            for piece in re.split(r"(?<=([-<>,']))(?=\1)", text)[::2]
        )
    pieces = []
    for index, run in enumerate(_RIGHT_TO_LEFT_RUN.split(text)):
        # TeX would put right-to-left words in the wrong order, so they are drawn a line at a time.
        words = textwrap.wrap(run, 80) if index % 2 else run.split(" ")
        pieces.append(" ".join(_words(w) if settable.issuperset(w) else _drawn(w) for w in words))
    return "".join(pieces)


def _drawn(words: str) -> str:
    if any(unicodedata.east_asian_width(letter) == "W" for letter in words) and len(words) > 8:
        # Chinese and Japanese have no spaces at which to break a line.
        return rf"{_drawn(words[:8])}\allowbreak{_drawn(words[8:])}"
    shape = outline(words)
    copied = words.encode("utf-16-be").hex().upper()
    return f"\\KingpostDrawn{{% {words}\n{copied}}}{{{shape.width / 100:.3f}}}{{{shape.path}}}"


def _row(row: Atoms) -> str:
    return "".join(r"\," * thin_spaces(row, index) + _atom(atom) for index, atom in enumerate(row))


def _atom(atom: Atom) -> str:
    match atom:
        case Symbol(letter, below, vector):
            base = rf"\mathbf{{{letter}}}" if vector and letter.isascii() else _italic(letter)
            return f"{{{base}}}" + (f"_{{{_italic(below)}}}" if below else "")
        case Operator(sign):
            return f" {_SIGNS.get(sign, sign)} {{}}"  # the braces keep its space at a row's end
        case Ratio(top, bottom):
            return rf"\dfrac{{{_row(top)}}}{{{_row(bottom)}}}"
        case Root(of):
            return rf"\sqrt{{{_row(of)}}}"
        case Power(base, exponent):
            return f"{{{_row(base)}}}^{{{_row(exponent)}}}"
        case Brackets(inside):
            return rf"\mathopen{{}}\left({_row(inside)}\right)\mathclose{{}}"
        case str() if re.fullmatch(r"[0-9.()]+", atom):
            return atom
        case Word() | str():  # also 34,6, whose comma mathematics would follow with a space
            text = atom if isinstance(atom, str) else atom.printed
            return rf"\text{{{_words(tidy(text))}}}"


def _italic(name: str) -> str:
    return name if name.isascii() and name.isalnum() else rf"\textit{{{_words(tidy(name))}}}"
