"""The role of each sentence of a statement, so that an instructor's words can replace some."""

from typing import Literal, cast

from ..common.translation import Message

SentenceRole = Literal[
    "context",  # what the structure is for; nothing in it is needed to solve the problem
    "given",  # data and assumptions, which stay whatever else is reworded
    "request",
]

_KEY = "@role"  # no placeholder has this name


def with_role(role: SentenceRole, sentence: Message) -> Message:
    return {**sentence, _KEY: role}


def role_of(sentence: Message) -> SentenceRole:
    """Return a sentence's role. Any that was given none is part of the request.

    >>> role_of(with_role("given", {"": "Take g = 9.81 m/s²."})), role_of({"": "Find it."})
    ('given', 'request')
    """
    return cast(SentenceRole, sentence.get(_KEY, "request"))
