"""What a word for tension, compression, a direction or a sense of turning says of a quantity."""

import math
import re
from difflib import get_close_matches
from typing import NamedTuple

from ...common.translation import pgettext, tr
from ...generator.problem import NumberKind
from ...statics.names import split_name
from .text import Unreadable
from .vocabulary import letter_meanings, meanings, plain


class AskedPart(NamedTuple):
    """All that reading may know of a part. The key is not in it."""

    quantity: str
    kind: NumberKind
    unit: str
    symbol: str
    angle: float | None
    language: str = "en"  # so that nothing cached in one language is used in another
    letter: str = ""  # of its label, as the c of 1c; empty if that is not known


_AXIAL = {"tension": 1, "compression": -1}
_TURNS = {"anticlockwise": 1, "clockwise": -1}
_SIGNS = {"positive": 1, "negative": -1}
DIRECTIONS = {
    "right": (0,),
    "up": (90,),
    "left": (180,),
    "down": (270,),
    "up_right": (0, 90),
    "up_left": (90, 180),
    "down_left": (180, 270),
    "down_right": (270, 0),
}
_SENSES = {*_AXIAL, *_TURNS, *_SIGNS, *DIRECTIONS}
_SIGN_MARKS = {"+": 1, "+ve": 1, "(-)": -1, "-ve": -1}
_OFTEN_MISSPELT = {"tension": 1, "tensile": 1, "compression": -1, "compressive": -1}
_AXIS = re.compile(r"(?P<sign>[-+]? ?)(?P<axis>[xyzijk])")
_UNIT_VECTORS = str.maketrans("ijk", "xyz")
_ANGLE = re.compile(r"(?:at|@|∠) ?(-?[0-9]{1,3}(?:[.,][0-9]+)?) ?(?:°|deg(?:rees?)?)", re.I)


def sense_of(phrase: str, asked: AskedPart) -> int | None:
    """Return 1 or -1 for a phrase that says which way a quantity acts.

    It is 0 if the phrase is a sense that says nothing of this quantity, and None if it is none.

    >>> along_x = AskedPart("A.x", "component", "kN", "", 0)
    >>> [sense_of(phrase, along_x) for phrase in ("Links", "+x", "up", "maybe")]
    [-1, 1, 0, None]
    """
    word = plain(phrase)
    if sign := _SIGN_MARKS.get(phrase.lower()):
        return sign
    if len(phrase) == 1 and phrase.isalpha() and (sign := _of_letter(word, asked)) is not None:
        return sign
    if match := _AXIS.fullmatch(phrase.lower().replace("î", "i").replace("ĵ", "j")):
        if match["sign"] == "- ":
            raise two_meanings(phrase)
        return 0 if not is_own_axis(match["axis"], asked) else -1 if match["sign"] == "-" else 1
    if match := _ANGLE.fullmatch(phrase):
        degrees = float(match[1].replace(",", "."))
        along = 0 if asked.angle is None else math.cos(math.radians(degrees - asked.angle))
        return round(along) if abs(along) > 0.9998 else 0
    if (meaning := meaning_of(phrase)) in _SENSES:
        return _sign(meaning, asked)
    return _misspelt(phrase.lower()) if asked.kind == "member" and not meaning else None


def meaning_of(phrase: str) -> str:
    """Return the heading in `words.toml` that a phrase stands under, or nothing."""
    # Punctuation at either end is not part of a phrase, and a dash there may matter.
    return "" if phrase.strip("-.' ") != phrase else meanings("quantity").get(plain(phrase), "")


def is_own_axis(phrase: str, asked: AskedPart) -> bool:
    """Tell whether `phrase` is the axis or unit vector that the quantity is measured along."""
    component = split_name(asked.quantity).component
    axis = "z" if component == "m" else component.removeprefix("m")
    return (
        len(phrase) == 1
        and axis in ("x", "y", "z")
        and plain(phrase).translate(_UNIT_VECTORS) == axis
    )


def one_sense(senses: list[int]) -> int:
    """Return the sense that all of `senses` give, or 0 if there are none."""
    if len(set(senses)) > 1:
        raise Unreadable(tr("it gives both senses"))
    return senses[0] if senses else 0


def two_meanings(word: str) -> Unreadable:
    return Unreadable(tr("“{word}” has more than one meaning here", word=word))


def _of_letter(letter: str, asked: AskedPart) -> int | None:
    printed = {pgettext("tension", "T").lower(): 1, pgettext("compression", "C").lower(): -1}
    if asked.kind == "member" and letter in printed:
        return printed[letter]
    meant = letter_meanings(letter, asked.language)
    if letter in printed:
        meant.add("tension" if printed[letter] > 0 else "compression")
    signs = {_sign(meaning, asked) for meaning in meant}
    if len(signs) > 1:  # on a German sheet, D beside a reaction is as likely Druck as down
        own = {_sign(each, asked) for each in meant - letter_meanings(letter, "en")}
        if not any(own):
            raise two_meanings(letter.upper())
    if asked.kind == "member" and not any(signs):
        # Z can only be Zug, but D may be Druck, down or a diagonal.
        foreign = {_sign(meaning, asked) for meaning in letter_meanings(letter, None)}
        if len(foreign) > 1:
            raise two_meanings(letter.upper())
        signs |= foreign
    if signs >= {1, -1}:
        raise two_meanings(letter.upper())
    return sum(signs) if signs else None


def _sign(meaning: str, asked: AskedPart) -> int:
    component = split_name(asked.quantity).component
    if sign := _AXIAL.get(meaning):
        # The one reaction of a cable is its tension.
        return sign if asked.kind == "member" or (component, sign) == ("r", 1) else 0
    if sign := _TURNS.get(meaning):
        return sign if asked.kind == "moment" and component not in ("mx", "my") else 0
    if meaning in _SIGNS or asked.angle is None or asked.kind == "member":
        return _SIGNS.get(meaning, 0)
    shares = [math.cos(math.radians(heading - asked.angle)) for heading in DIRECTIONS[meaning]]
    return 1 if min(shares) > 0.01 else -1 if max(shares) < -0.01 else 0


def _misspelt(word: str) -> int | None:
    if len(word) >= 5 and word.isalpha():
        for near in get_close_matches(word, _OFTEN_MISSPELT, n=1, cutoff=0.8):
            if near[0] == word[0] and len(word) <= len(near) + 1:
                return _OFTEN_MISSPELT[near]
    return None
