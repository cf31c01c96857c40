"""Reading a list of members, or one word of a choice."""

import re
from difflib import get_close_matches
from functools import lru_cache

from ...common.translation import N_, listed, tr, translated
from .text import Unreadable, tidy

_NO_MEMBERS = re.compile(
    r"(?:there (?:are|is) )?(?:none|no|nil|nothing|0|zero|[∅Øø]|\( ?\))"
    r"(?: of them| (?:(?:zero|0)[- ]force )?members?| zfms?)?\.?",
    re.IGNORECASE,
)
_LIST_PADDING = re.compile(
    r"(?i)(?<![\w-])(?:(?:zero|0)[- ]force|zfms?|members?|bars?|and|only|are|the|zero|0|is"
    r"|(?:carry|carries|have|has) no force)(?![\w-])|(?<!\w)F_"
)
_LIST_SEPARATORS = re.compile(r"[\s,;:/&+|=.()'\"]+")

_INDETERMINATE = r"(?:in|un|non)[- ]?det(?:erm\w*)?|ind|i|si|redundant|hyper[- ]?static"
_UNSTABLE = (
    r"(?:un|in|non|not)[- ]?(?:stable|rigid)|u|mechanism|hypo[- ]?static|collapses"
    r"|(?:improperly|partially|partly|under)[- ]?constrained"
)
# In this order, since "in determinate" and "not stable" hold the later words.
_CLASSES = {
    N_("unstable"): re.compile(rf"\b(?:{_UNSTABLE})\b"),
    N_("indeterminate"): re.compile(rf"\b(?:{_INDETERMINATE}|over[- ]?constrained)\b"),
    N_("determinate"): re.compile(r"\b(?:det|determin(?:ate|ant|ed)|d|sd|iso[- ]?static)\b"),
    "stable": re.compile(r"\b(?:stable|rigid)\b"),
}
_CLASS_PADDING = re.compile(
    r"\b(?:it|it's|is|a|an|the|and|but|to|of|by|with|truss|frame|structure|statically|static"
    r"|internally|externally|geometrically|kinematically|degrees?|order|first|second|third"
    r"|one|two|three|once|twice|[0-9](?:st|nd|rd|th)?)\b|[-.,;:()&/°=!+]"
)
_KNOWN_WORDS = ("determinate", "indeterminate", "unstable", "statically")


def read_members(typed: str, members: tuple[str, ...]) -> tuple[str, ...]:
    """Return the members that `typed` lists, in the order of `members`.

    >>> read_members("ed and F_BC", ("AB", "BC", "DE")), read_members("None", ("AB",))
    (('BC', 'DE'), ())
    """
    return () if typed.strip().lower() == tr("none").lower() else _members_in(typed, members)


@lru_cache(maxsize=4096)
def _members_in(typed: str, members: tuple[str, ...]) -> tuple[str, ...]:
    text = tidy(typed)
    if _NO_MEMBERS.fullmatch(text.rpartition(":")[2].strip()):
        return ()
    spellings = _spellings(members)
    words = _LIST_SEPARATORS.split(text)
    if not all(word in spellings for word in words):
        words = _LIST_SEPARATORS.split(_LIST_PADDING.sub(" ", text))
    named = {member for word in words if word.strip("-") for member in _named(word, spellings)}
    if not named:
        raise Unreadable(tr("it names no member. Write “{none}” if there is none", none=tr("none")))
    return tuple(member for member in members if member in named)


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
        ends = member.split("-") if "-" in member else list(member)
        exact |= {
            joiner.join(order): member for order in (ends, ends[::-1]) for joiner in ("", "-")
        }
    return {spelling.lower(): member for spelling, member in exact.items()} | exact


def read_choice(typed: str, choices: tuple[str, ...]) -> str:
    """Return which of `choices` is meant.

    >>> read_choice("Stable, statically indet.", ("determinate", "indeterminate", "unstable"))
    'indeterminate'
    """
    text = tidy(typed).lower()
    shown = {choice: translated(choice) for choice in choices}
    named = {c for c in choices if text.rstrip(".") in (c.lower(), tidy(shown[c]).lower())}
    named = named or set(_classes_in(text))
    if "unstable" not in named:
        named.discard("stable")  # which both of the other classes are
    if len(named) != 1 or not named <= set(choices):
        raise Unreadable(tr("it is not just one of {choices}", choices=listed([*shown.values()])))
    return named.pop()


@lru_cache(maxsize=4096)
def _classes_in(text: str) -> set[str]:
    text = re.sub("[a-z]{6,}", lambda match: _respelt(match[0]), text)
    named = set()
    for name, pattern in _CLASSES.items():
        text, count = pattern.subn(" ", text)
        if count:
            named.add(name)
    # Any other word, such as "not" or "maybe", could change the meaning.
    return set() if _CLASS_PADDING.sub("", text).strip() else named


def _respelt(word: str) -> str:
    """Correct a typing slip, but never by adding or dropping the "in" or the "un"."""
    alike = [spelt for spelt in _KNOWN_WORDS if spelt[0] == word[0]]
    return next(iter(get_close_matches(word, alike, n=1, cutoff=0.84)), word)
