"""The few words that name a free body or a load, kept as data so that any language can say them.

Stored exams hold these keys, so none may be renamed. Nothing here needs sympy.
"""

from ..common.translation import N_, listed, pgettext, tr

Phrase = tuple[str, ...]  # a key of the table below, then the names that it speaks of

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
    first, last = (names[0], names[-1]) if names else ("", "")
    return tr(_WORDS[key], names=listed(names), first=first, last=last)
