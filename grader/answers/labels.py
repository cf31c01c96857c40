"""What a student writes in front of an answer to say whose it is: a part's label, or a name."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...statics.names import split_name
from .senses import AskedPart, meaning_of, two_meanings
from .units import conversion
from .vocabulary import any_of


class PartLabel(NamedTuple):
    text: str  # as typed, with the space behind it
    letter: str  # empty for a number or a Roman numeral
    certain: bool  # unlike "(c)", which may be a sense, or "1.", which may start a decimal


_NAME_PADDING = re.compile(r"(?i)\b(?:force|reaction|moment|member|the|in|at|of|on)\b|[\W_]")


@cache
def _label_patterns() -> tuple[tuple[re.Pattern[str], bool], ...]:
    number, roman = r"[0-9]{1,2}", r"(?:i{1,3}|i?[vx]|vi{1,3})"
    letter, small = r"(?P<letter>[A-Za-z])", r"(?P<letter>[a-z])"
    word = any_of("remark", "question")
    forms = (  # each with an example
        (rf"{word}\.? ?{number}(?:[. ]?\(?{small}\b\)?[.:]?|[:)]|\. )", True),  # Q1c
        (rf"{word}(?<=\w\w\w)\.? \(?{letter}\b\)?[.:]?", True),  # part c
        (rf"(?:(?:{number}[. ]{{0,2}})?{letter}|{number}|{roman})\.?\)[.:]?", True),  # 1c)
        (rf"(?:\((?:{number}{small}|{roman})\)|{roman}(?<=\w\w)\.)[.:]?", True),  # (1c), iii.
        (rf"{number}\.?{small}(?::|\. )", True),  # 1c:
        (rf"{number}[. ]?\({small}\)[.:]?", False),  # 1(c)
        (rf"(?:{number}\.?)?{letter}(?:[.:]|(?=[ =-]))", False),  # 1c, c.
        (rf"\({letter}\)[.:]?", False),  # (c)
        (rf"(?:\([1-9]\)|{number}[.:]) (?![(=])", False),  # (1), 1.
    )
    lead = r"(?:[Aa]ns(?:wer)?[.:]? (?=\(?[0-9]?[a-z]\b))?"
    return tuple((re.compile(rf"{lead}(?:{form}) ?(?=\S)"), certain) for form, certain in forms)


def label_in(text: str) -> PartLabel | None:
    """Return what looks like a part's label at the start of a tidied answer.

    >>> label_in("1c) 8 kN"), label_in("8 kN (c)")
    (PartLabel(text='1c) ', letter='c', certain=True), None)
    """
    for pattern, certain in _label_patterns():
        if match := pattern.match(text):
            return PartLabel(match[0], match.groupdict().get("letter") or "", certain)
    return None


def without_own_name(text: str, asked: AskedPart) -> str:
    """Drop the quantity's name, wherever it stands as a word of its own.

    >>> without_own_name("force in BA: 8", AskedPart("AB", "member", "kN", "", None))
    'force in : 8'
    """
    if asked.symbol.lower().startswith(asked.quantity.lower()):  # also where there is no name
        return text

    def dropped(match: re.Match[str]) -> str:
        name, leads = match["name"], not re.search("[0-9]", text[: match.start()])
        # A member may be called KN, MN, UP or EG (as in "neg"), and an unknown T or m.
        word = meaning_of(name) not in ("", "harmless", "of")
        factor = None if leads or not asked.unit else conversion(name, asked.unit)
        is_name = name.isupper() or (leads and not name.islower())
        if (len(name) == 1 and match.start()) or ((word or factor) and not is_name):
            return match[0]
        if not leads and (word or factor not in (None, 1)):
            raise two_meanings(name)
        return ""

    unnamed = _own_name(asked.quantity).sub(dropped, text)
    return unnamed if unnamed.strip() else text


@lru_cache(maxsize=1024)
def _own_name(quantity: str) -> re.Pattern[str]:
    subject, component, _ = split_name(quantity)
    ends = subject.split("-") if "-" in subject else list(subject) if len(subject) == 2 else []
    forms = [re.escape(quantity), rf"{re.escape(subject)}[._,]?(?:{component}|\({component}\))"]
    if not component:
        joiner = "-" if subject.replace("-", "").isdigit() else "-?"  # 12 is a force, not 1-2
        forms += [joiner.join(map(re.escape, order)) for order in (ends, ends[::-1]) if order]
    name = "|".join(forms)
    return re.compile(
        rf"(?i)(?:= ?(?=\S+$))?(?<![^ (=:])(?<![-+*/] )"
        rf"(?P<name>[FNTSRP]_?\((?:{name})\)|(?:[FNTSRP]_?)?(?:{name}))(?![^ ,;:=)→-])(?!-[^\W\d])"
    )


def names_another(name: str, asked: AskedPart) -> bool:
    """Tell whether `name` has the shape of another member's name, or another component's."""
    bare = _NAME_PADDING.sub("", name)
    subject, component, _ = split_name(asked.quantity)
    if asked.kind == "member" and len(subject) == 2:
        match = re.fullmatch("[FNTS]?([A-Z]{2})", bare)
        return match is not None and set(match[1]) != set(subject.upper())
    if component in ("x", "y", "z") and len(subject) == 1:
        match = re.fullmatch("[FR]?([A-EG-QS-Z]|(?<=R)F)([xyz])", bare)
        return match is not None and match.groups() != (subject.upper(), component)
    return False
