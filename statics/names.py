"""The names of quantities (`AB`, `A.x`, `C.x@ABC`), and the words for free bodies and loads.

Those words are kept as data, so that any language can say them. Nothing here needs sympy.
"""

from typing import NamedTuple

from ..common.translation import N_, listed, pgettext, tr


class NameParts(NamedTuple):
    subject: str  # a joint; or the whole name of a member, cable or unknown
    component: str  # x, y, z, r, n, m, mx, my, mz; or empty
    body: str  # the body that a pin force acts on; or empty


def member_name(start: str, end: str) -> str:
    return start + end if len(start) == len(end) == 1 else f"{start}-{end}"


def split_name(quantity: str) -> NameParts:
    """Take a quantity's name apart.

    >>> split_name("C.x@ABC")
    NameParts(subject='C', component='x', body='ABC')
    """
    head, _, body = quantity.partition("@")
    subject, _, component = head.partition(".")
    return NameParts(subject, component, body)


Phrase = tuple[str, ...]  # a key of the table below, then the names that it speaks of

# Stored exams hold these keys, so none may be renamed.
_WORDS = {
    "truss": N_("the whole truss"),
    "frame": N_("the whole frame"),
    "machine": N_("the whole machine"),
    "lone body": N_("the whole body"),
    "freed frame": N_("the whole frame, cut free from {names}"),
    "freed machine": N_("the whole machine, cut free from {names}"),
    "unsupported": N_("the truss without its supports"),
    "joint": N_("joint {names}"),
    "pin": N_("pin {names}"),
    "body": N_("body {names}"),
    "named body": N_("the part “{names}”"),
    "bodies": N_("{names} as one body"),
    "section": N_("the section through {names}"),
    "left": N_("the left part"),
    "right": N_("the right part"),
    "upper": N_("the upper part"),
    "lower": N_("the lower part"),
    "holding": N_("the part that holds {names}"),
    "solved": N_("the solved part"),
    "direction": N_("the direction of the force at {names}"),
    "load": N_("the load at {names}"),
    "distributed": N_("the load from {first} to {last}"),
    "couple": N_("the couple on {names}"),
    "cable": N_("the cable's pull"),
    "text": "{names}",  # format 1 stored the English words themselves
}


def sense_letter(force: float) -> str:
    return pgettext("tension", "T") if force > 0 else pgettext("compression", "C")


def worded(phrase: Phrase) -> str:
    """Return the phrase in the current language.

    >>> worded(("section", "AB", "AC", "BC"))
    'the section through AB, AC and BC'
    """
    key, *names = phrase
    if key == "body" and not names[0].isupper():  # "body handle" is no English
        key = "named body"
    first, last = (names[0], names[-1]) if names else ("", "")
    return tr(_WORDS[key], names=listed(names), first=first, last=last)


def as_heading(text: str) -> str:
    """Give a capital to a title or a sentence that opens with a label, such as "joint A"."""
    return text[0].upper() + text[1:]
