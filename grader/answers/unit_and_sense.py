"""The words round a number: its unit, its sense, and words that add nothing."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...common.translation import N_, tr
from ...common.units import printed_unit
from ...generator.problem import NumberKind
from .senses import one_sense, sense_of
from .text import Unreadable
from .units import conversion


class AskedPart(NamedTuple):
    """All that reading may know of a part. The key is not in it."""

    quantity: str
    kind: NumberKind
    unit: str
    symbol: str
    angle: float | None
    language: str = "en"  # so that nothing cached in one language is used in another


class UnitAndSense(NamedTuple):
    factor: Fraction  # from the unit written to the sheet's
    has_unit: bool
    sense: int  # 1, -1, or 0 where none was given
    unrelated: str  # a sense that says nothing of this quantity, such as "up" for a member


_UNKNOWN_WORD = N_("“{word}” is neither a sense nor a unit")
_UNKNOWN_WORD_OR_UNIT = N_("“{word}” is neither a sense nor a unit like {unit}")
_TOKEN = re.compile(r"[^\W\d_]+|[0-9.]*[0-9]|\S")
_LONGEST_PHRASE = 7  # in tokens, as in "c.c.w." or "pound-force-feet"
_FILLER = re.compile(
    r"in|to|the|a|an|is|of|and|it|its|it's|acts|acting|pointing|towards?|along|under|so|i\.e"
    r"|direction|dir|axis|horizontal(?:ly)?|vertical(?:ly)?"
    r"|force|member|approx|approximately|about|roughly|ca|ans|answer"
    r"|[-(),;:.~*·'\"]",
    re.IGNORECASE,
)
_GLUED_SENSE = re.compile(
    r"(?i)\b(k?n|kips?|lb[sf]?|tons?|k?nm|ft)"
    r"(t|c|tension|comp|compression|c?cw|acw|left|right|up|down)\b"
)


@lru_cache(maxsize=4096)
def read_unit_and_sense(words: str, asked: AskedPart) -> UnitAndSense:
    """Read all that stands before and after a number.

    >>> read_unit_and_sense("N (comp.)", AskedPart("AB", "member", "kN", "", None))
    UnitAndSense(factor=Fraction(1, 1000), has_unit=True, sense=-1, unrelated='')
    """
    factors, senses, unrelated = [], [], ""
    for phrase, meaning in _phrases(_GLUED_SENSE.sub(r"\1 \2", words), asked):
        if isinstance(meaning, Fraction):
            factors.append(meaning)
        elif meaning:
            senses.append(meaning)
        else:
            unrelated = phrase
    if len(set(factors)) > 1:
        raise Unreadable(tr("it has two units"))
    return UnitAndSense(
        factors[0] if factors else Fraction(1), bool(factors), one_sense(senses), unrelated
    )


def _phrases(words: str, asked: AskedPart) -> Iterator[tuple[str, Fraction | int]]:
    """Yield each unit with its factor and each sense with its sign, the longest phrase first."""
    tokens = list(_TOKEN.finditer(words))
    while tokens:
        for count in range(min(len(tokens), _LONGEST_PHRASE), 0, -1):
            start, end = tokens[0].start(), tokens[count - 1].end()
            phrase = words[start:end]
            # A dash is a sign only in brackets of its own; elsewhere it parts the words.
            dash = phrase == "-" and words[start - 1 : end + 1] != "(-)"
            meaning = None if dash else _meaning(phrase, asked)
            if meaning is not None:
                yield phrase, meaning
            if meaning is not None or _FILLER.fullmatch(phrase):
                del tokens[:count]
                break
        else:
            message = _UNKNOWN_WORD_OR_UNIT if asked.unit else _UNKNOWN_WORD
            raise Unreadable(tr(message, word=tokens[0][0], unit=printed_unit(asked.unit)))


def _meaning(phrase: str, asked: AskedPart) -> Fraction | int | None:
    if asked.unit.startswith("ton"):
        # On a sheet in tons, a small t is the unit and only a capital is tension.
        phrase = re.sub(r"\bt\b", "ton", phrase)
    factor = conversion(phrase, asked.unit) if asked.unit else None
    return factor or sense_of(phrase, asked.quantity, asked.kind, asked.angle)
