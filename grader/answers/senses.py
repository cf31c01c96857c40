"""The ways of writing tension, compression, a direction and a sense of turning."""

import math
import re
from difflib import get_close_matches

from ...common.translation import pgettext, tr
from ...statics.names import split_name
from .text import Unreadable

_MEMBER_SENSES = {
    "t|tn|ten|tens|tensile|tension(?:ed)?|tensi[oó]n|tie|pull(?:s|ed|ing)?|stretched"
    "|trac(?:tion|ci[oó]n)|tra[cç][aã]o|trazione|zug": 1,
    "c|cp|cmp|com|comp|compr|compress(?:ion|ione|ive|ed|ing)?|compresi[oó]n|compress[aã]o"
    "|strut|push(?:es|ed|ing)?|druck": -1,
}
_LONG_SENSES = {"tension": 1, "tensile": 1, "compression": -1, "compressive": -1}
_TURNS = {
    r"ccw|acw|c\.c\.w|a\.c\.w|(?:anti|counter)[- ]?(?:clock[- ]?wise|cw)|[↺⟲↶⭯🔄]": 1,
    r"cw|c\.w|clock[- ]?wise|[↻⟳↷⭮🔃]": -1,
}
_DIRECTIONS = {
    "right(?:wards?)?|east|r|[→⟶➡⇨➔➜⭢⮕]": (0,),
    "up(?:wards?)?|north|u|[↑⬆⇧⇑⭡]": (90,),
    "left(?:wards?)?|west|l|[←⟵⬅⇦⇐⭠]": (180,),
    "down(?:wards?)?|south|dn|d|[↓⬇⇩⇓⭣]": (270,),
    "north-?east|↗": (0, 90),
    "north-?west|↖": (90, 180),
    "south-?west|↙": (180, 270),
    "south-?east|↘": (270, 0),
}
_SIGNS = {r"\+|\+ve|pos|positive": 1, "-|-ve|neg|negative|minus": -1}
_AXIS = re.compile(r"(?P<sign>[-+]|pos(?:itive)? |neg(?:ative)? )? ?(?P<axis>[xyz])", re.I)
_ANGLE = re.compile(r"(?:at|@|∠) ?(-?[0-9]{1,3}(?:\.[0-9]+)?) ?(?:°|deg(?:rees?)?)", re.I)


def sense_of(phrase: str, quantity: str, kind: str, angle: float | None) -> int | None:
    """Return 1 or -1 for a phrase that says which way a quantity acts.

    It is 0 if the phrase is a sense that says nothing of this quantity, and None if it is none.

    >>> sense_of("Comp", "AB", "member", None), sense_of("left", "A.x", "component", 0)
    (-1, -1)
    >>> sense_of("up", "A.x", "component", 0), sense_of("maybe", "AB", "member", None)
    (0, None)
    """
    component = split_name(quantity).component
    letters = {pgettext("tension", "T").lower(): 1, pgettext("compression", "C").lower(): -1}
    if kind == "member" and phrase.lower() in letters:  # as the sheet's own language prints them
        return letters[phrase.lower()]
    if sign := _look_up(phrase, _SIGNS):
        return sign
    if sign := _look_up(phrase, _MEMBER_SENSES):
        # The one reaction of a cable is its tension.
        return sign if kind == "member" or (component, sign) == ("r", 1) else 0
    if sign := _look_up(phrase, _TURNS):
        return sign if kind == "moment" and component not in ("mx", "my") else 0
    if match := _AXIS.fullmatch(phrase):
        if component not in (match["axis"].lower(), f"m{match['axis'].lower()}"):
            return 0
        return -1 if (match["sign"] or "+")[0] in "-nN" else 1
    if match := _ANGLE.fullmatch(phrase):
        along = 0 if angle is None else math.cos(math.radians(float(match[1]) - angle))
        return round(along) if abs(along) > 0.9998 else 0
    for names, headings in _DIRECTIONS.items():
        if re.fullmatch(names, phrase, re.IGNORECASE):
            return 0 if angle is None or kind == "member" else _along(headings, angle)
    return _misspelt(phrase.lower()) if kind == "member" else None


def one_sense(senses: list[int]) -> int:
    """Return the sense that all of `senses` give, or 0 if there are none."""
    if len(set(senses)) > 1:
        raise Unreadable(tr("it gives both senses"))
    return senses[0] if senses else 0


def _look_up(phrase: str, signs: dict[str, int]) -> int:
    return next((sign for names, sign in signs.items() if re.fullmatch(names, phrase, re.I)), 0)


def _along(headings: tuple[int, ...], angle: float) -> int:
    shares = [math.cos(math.radians(heading - angle)) for heading in headings]
    return 1 if min(shares) > 0.01 else -1 if max(shares) < -0.01 else 0


def _misspelt(word: str) -> int | None:
    if len(word) >= 5 and word.isalpha():
        for near in get_close_matches(word, _LONG_SENSES, n=1, cutoff=0.8):
            if near[0] == word[0] and len(word) <= len(near) + 1:
                return _LONG_SENSES[near]
    return None
