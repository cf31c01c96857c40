"""Reading a list of members, or one word of a choice."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from functools import lru_cache

from ...common.translation import N_, current_language, listed, tr, translated
from .labels import label_in
from .senses import two_meanings
from .text import Unreadable, tidy, tidy_answer
from .vocabulary import any_of, meanings, plain

_LIST_SEPARATORS = re.compile(r"[\s,;:/&+|=.()'\"·*]+")
_EQUAL_TO_ZERO = re.compile(
    r"(?i)(?<![\w.-])(?:0(?:[.,]0+)?(?: ?(?:k?N|lbs?|kips?))?|zero)(?![\w-])|\bF_"
)
_CLASSES = N_("unstable"), N_("indeterminate"), N_("determinate")
_INITIALS = {name[0]: name for name in _CLASSES}
# A count such as "m + r = 2j", an ordinal, or punctuation.
_CLASS_PADDING = re.compile(
    r"(?<!\w)[0-9bmrjn][0-9bmrjn +*-]*[=<>][0-9bmrjn +*=<>-]*[0-9bmrjn](?!\w)"
    r"|\b[0-9](?:st|nd|rd|th)?\b|[-.,;:()&/°=+]"
)
_OFTEN_MISSPELT = (*_CLASSES, "statically")


def read_members(typed: str, members: tuple[str, ...]) -> tuple[str, ...]:
    """Return the members that `typed` lists, in the order of `members`.

    >>> read_members("ed and F_BC", ("AB", "BC", "DE")), read_members("None", ("AB",))
    (('BC', 'DE'), ())
    """
    return () if typed.strip().lower() == tr("none").lower() else _members_in(typed, members)


@lru_cache(maxsize=4096)
def _members_in(typed: str, members: tuple[str, ...]) -> tuple[str, ...]:
    text, spellings = tidy_answer(typed), _spellings(members)
    text = _without_label(text, joints={joint for name in members for joint in _ends(name)})
    if _says_none(text, spellings):
        return ()
    for word in re.findall(r"(?<=[A-Z0-9] )[a-z]+(?= [A-Z])", text):
        if word in spellings and meanings("list").get(word) == "and":  # as in "AB ed EF"
            raise two_meanings(word)
    words = _LIST_SEPARATORS.split(text)
    if not all(word in spellings for word in words):
        padding = rf"(?<![0-9])(?<!\w-){any_of('list', 'harmless', 'and')}(?![0-9]|-\w)"
        text = re.sub(padding, lambda m: m[0] if m[0] in spellings else " ", text)
        words = _LIST_SEPARATORS.split(_EQUAL_TO_ZERO.sub(" ", text))
    named = {member for word in words if word.strip("-") for member in _named(word, spellings)}
    if not named:
        raise Unreadable(tr("it names no member. Write “{none}” if there is none", none=tr("none")))
    return tuple(member for member in members if member in named)


def _without_label(text: str, joints: Collection[str] = ()) -> str:
    label = label_in(text)
    # With no bracket or stop it may be a word, as in "a mechanism", or half of "A-B".
    if label and (
        label.certain or (label.text.rstrip()[-1] in ").:" and label.letter not in joints)
    ):
        return text.removeprefix(label.text)
    return text


def _says_none(text: str, spellings: dict[str, str]) -> bool:
    rest = re.sub(any_of("list", "harmless"), " ", text).strip(" .:-=")
    is_word = meanings("list").get(plain(rest)) == "none" and rest not in spellings.values()
    return is_word or re.fullmatch(r"0|[∅Øø]|\( ?\)", rest) is not None


def _ends(member: str) -> list[str]:
    return member.split("-") if "-" in member else list(member)


def _named(word: str, spellings: dict[str, str]) -> list[str]:
    for pieces in ([word], [word.removeprefix("F")], word.strip("-").split("-")):
        found = [spellings.get(piece) or spellings.get(piece.lower(), "") for piece in pieces]
        if all(found):
            return found
    raise Unreadable(tr("“{word}” is not a member of this structure", word=word))


@lru_cache(maxsize=256)
def _spellings(members: tuple[str, ...]) -> dict[str, str]:
    exact: dict[str, str] = {}
    for member in members:
        ends = _ends(member)
        exact |= {
            joiner.join(order): member for order in (ends, ends[::-1]) for joiner in ("", "-")
        }
    return {spelling.lower(): member for spelling, member in exact.items()} | exact


def read_choice(typed: str, choices: tuple[str, ...]) -> str:
    """Return which of `choices` is meant.

    >>> read_choice("Stable, statically indet.", ("determinate", "indeterminate", "unstable"))
    'indeterminate'
    """
    text = tidy_answer(typed).lower()
    shown = {choice: translated(choice) for choice in choices}
    named = {c for c in choices if text.rstrip(".") in (c.lower(), tidy(shown[c]).lower())}
    named = named or set(_classes_in(_without_label(text), current_language()))
    if "unstable" not in named:
        named.discard("stable")  # which both of the other classes are
    if len(named) != 1 or not named <= set(choices):
        raise Unreadable(tr("it is not just one of {choices}", choices=listed([*shown.values()])))
    return named.pop()


@lru_cache(maxsize=4096)
def _classes_in(text: str, language: str) -> set[str]:
    known = meanings("class")
    text = re.sub(r"[^\W\d]{6,}", lambda m: m[0] if plain(m[0]) in known else _respelt(m[0]), text)
    phrase = re.compile(any_of("class", *_CLASSES, "stable", "harmless"))
    named = {known[plain(each)] for each in phrase.findall(text)} - {"harmless"}
    rest = _CLASS_PADDING.sub(" ", phrase.sub(" ", text)).strip()
    if language == "en" and rest in _INITIALS:  # in German a U may be "unbestimmt"
        return named | {_INITIALS[rest]}
    # Any other word, such as "not" or "maybe", could change the meaning.
    return set() if rest else named


def _respelt(word: str) -> str:
    """Correct a typing slip, but never by adding or dropping the "in" or the "un"."""
    alike = [spelt for spelt in _OFTEN_MISSPELT if spelt[0] == word[0]]
    return next(iter(get_close_matches(word, alike, n=1, cutoff=0.84)), word)
