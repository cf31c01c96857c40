"""The words round a number: its unit, its sense, and words that add nothing."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...common.translation import N_, tr
from ...common.units import printed_unit
from ...statics.names import split_name
from .senses import (
    DIRECTIONS,
    AskedPart,
    is_own_axis,
    meaning_of,
    one_sense,
    sense_of,
    two_meanings,
)
from .text import Unreadable
from .units import conversion, is_mass_for_force


class UnitAndSense(NamedTuple):
    factor: Fraction | None  # from the unit written to the sheet's; None where none was written
    sense: int  # 1, -1, or 0 where none was given
    unrelated: str  # a sense that says nothing of this quantity, such as "up" for a member
    mass: str  # a unit of mass that was taken for its weight
    unknown: tuple[str, ...]


_TOKEN = re.compile(r"\(-\)|[^\W\d_]+|[0-9.]*[0-9]|\S")
_LONGEST_PHRASE = 7  # in tokens, as in "c.c.w." or "pound-force-feet"
_PUNCTUATION = frozenset("-(),;:.~*·'\"")
_ADDS_NOTHING = ("harmless", "equals", "of", "support")
_GLUED_SENSE = re.compile(
    r"(?i)\b(k?n|kips?|lb[sf]?|tons?|k?nm|ft)"
    r"(t|c|(?-i:[ZD])|zug|druck|tension|comp|compression|c?cw|acw|left|right|up|down)\b"
)
_TOWARDS_JOINT = re.compile(
    r"\b(?i:to|towards?|along|of|nach|hacia|vers|verso|para|naar|richt[ui]ng|dire[cz]\w+) ([A-Z])\b"
)
_BARE_K = re.compile(r"\bk\b(?![-·* ]*(?:ft|in\b|foot|feet|inch))")


def read_unit_and_sense(after: str, asked: AskedPart, before: str = "") -> UnitAndSense:
    """Read all that stands after a number, and before it.

    >>> read_unit_and_sense("N (comp.)", AskedPart("AB", "member", "kN", "", None))[:2]
    (Fraction(1, 1000), -1)
    """
    words = read_known_words(before, after, asked)
    if words.unknown:
        raise unknown_word(words.unknown[0], asked)
    return words


@lru_cache(maxsize=4096)
def read_known_words(before: str, after: str, asked: AskedPart) -> UnitAndSense:
    """Do as `read_unit_and_sense`, but only list unknown words, since a heading may hold names."""
    _check_letters(f"{before} ; {after}", asked)
    factors, senses, unknown, unrelated, mass = set(), [], [], "", ""
    for words in (before, after):
        found = list(_phrases(_GLUED_SENSE.sub(r"\1 \2", words), asked))
        _check_directions([phrase for phrase, _ in found], words is before)
        for phrase, meaning in found:
            if isinstance(meaning, Fraction):
                factors.add(meaning)
                mass = phrase if is_mass_for_force(phrase, asked.unit) else mass
            elif meaning in (1, -1):
                senses.append(int(meaning))
            elif meaning == 0:
                unrelated = phrase
            elif meaning == "hedge":
                raise unknown_word(phrase, asked)
            elif meaning == "unknown":
                unknown.append(phrase)
    if len(factors) > 1:
        raise Unreadable(tr("it has two units"))
    return UnitAndSense(min(factors, default=None), one_sense(senses), unrelated, mass, (*unknown,))


def unknown_word(word: str, asked: AskedPart) -> Unreadable:
    message = N_("“{word}” is neither a sense nor a unit")
    if asked.unit:
        message = N_("“{word}” is neither a sense nor a unit like {unit}")
    return Unreadable(tr(message, word=word, unit=printed_unit(asked.unit)))


def _check_letters(words: str, asked: AskedPart) -> None:
    """Refuse a letter that may be a joint as well as a sense, or a unit vector as well as 1000."""
    if asked.kind == "member" and (joint := _TOWARDS_JOINT.search(words)):
        raise two_meanings(joint[1])
    in_thousands = asked.unit.startswith(("kN", "kip"))
    if _BARE_K.search(words) and is_own_axis("k", asked) and not in_thousands:
        raise two_meanings("k")


def _check_directions(phrases: list[str], before_number: bool) -> None:
    """Refuse "left" in "left support 6 kN", and in "6 kN de la gauche", which acts to the right."""
    meanings = [meaning_of(phrase) for phrase in phrases]
    for index, meaning in enumerate(meanings):
        is_place = before_number and meaning in ("left", "right") and "support" in meanings
        if is_place or (meaning in DIRECTIONS and "of" in meanings[:index]):
            raise two_meanings(phrases[index])


def _phrases(words: str, asked: AskedPart) -> Iterator[tuple[str, Fraction | int | str]]:
    """Yield each phrase, the longest first, with its `_meaning`."""
    tokens = list(_TOKEN.finditer(words))
    while tokens:
        for count in range(min(len(tokens), _LONGEST_PHRASE), 0, -1):
            phrase = words[tokens[0].start() : tokens[count - 1].end()]
            if (meaning := _meaning(phrase, asked)) != "unknown":
                break
        yield phrase, meaning
        del tokens[:count]


@lru_cache(maxsize=4096)
def _meaning(phrase: str, asked: AskedPart) -> Fraction | int | str:
    """Return a unit's factor, a sense's sign, or else "harmless", "hedge" or "unknown"."""
    if phrase in _PUNCTUATION or is_own_axis(phrase, asked):
        return "harmless"
    # On a sheet in tons, a small t is the unit and only a capital is tension.
    unit = re.sub(r"\bt\b", "ton", phrase) if asked.unit.startswith("ton") else phrase
    if asked.unit and (factor := conversion(unit, asked.unit)):
        return factor
    sense, word = sense_of(phrase, asked), meaning_of(phrase)
    if asked.kind != "member" and phrase == split_name(asked.quantity).subject:
        if sense and len(phrase) == 1 and asked.kind != "size":  # as in "6 D" for D.y
            raise two_meanings(phrase)
        word = "harmless"
    if sense is not None:
        return sense
    if word in _ADDS_NOTHING or (word, asked.kind) == ("largest", "size"):
        return "harmless"
    return "hedge" if word == "hedge" else "unknown"
