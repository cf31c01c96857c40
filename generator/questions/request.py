"""What an instructor, or a student who wants practice, asks of a question."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ...common.files.entries import Entry

LEVELS = (1, 2, 3)


@dataclass(frozen=True)
class Request:
    place: Entry  # where it was made, for messages
    kind: str | None = None  # one of a family's QUESTIONS; None leaves it to the structure
    method: Literal["joints", "sections"] | None = None
    ask: tuple[str, ...] = ()  # quantities, by their printed names
    count: int | None = None  # ask for only so many of the usual ones
    level: int | None = None
    limits: tuple[Fraction, Fraction] | None = None  # the allowed tension and compression
