"""A drawing as plain data.

A point is a complex number x + yj, in points (1/72 inch), with y up. Multiplying by a unit number
turns it, which keeps the geometry short and quick.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .lettering import Label

BLACK = "#000000"
WHITE = "#ffffff"


class Style(NamedTuple):
    """Colours are #rrggbb, or empty for none. Lines have round ends and corners."""

    stroke: str = BLACK
    width: float = 0.5
    fill: str = ""
    dash: tuple[float, ...] = ()


class Path(NamedTuple):
    """Straight lines through each list of points."""

    style: Style
    lines: Sequence[Sequence[complex]]
    closed: bool = False


class Circle(NamedTuple):
    style: Style
    centre: complex
    radius: float


Shape = Path | Circle


class Caption(NamedTuple):
    """A label in its place."""

    label: Label
    at: complex  # the left end of the baseline
    direction: complex = 1  # of the baseline; of unit length
    colour: str = BLACK


class PlacedText(NamedTuple):
    """One run of a caption, as a back end writes it."""

    text: str
    at: complex  # the left end of the baseline
    direction: complex
    width: float
    size: float
    italic: bool
    colour: str


class Hotspot(NamedTuple):
    """A line that a reader can point at in a browser."""

    name: str
    start: complex
    end: complex


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    corner: complex  # the top left of the page
    shapes: tuple[Shape, ...]  # from back to front
    captions: tuple[Caption, ...]
    hotspots: tuple[Hotspot, ...]
    title: str
    description: str
    faults: tuple[str, ...] = ()  # what its maker knows to be amiss, for the instructor

    def texts(self) -> Iterator[PlacedText]:
        for label, at, direction, colour in self.captions:
            for text, offset, width, size, italic in label.runs:
                yield PlacedText(
                    text, at + offset * direction, direction, width, size, italic, colour
                )

    def paths(self) -> Iterator[Shape]:
        """Yield all that is not text: the shapes, then the captions' bars and root signs."""
        yield from self.shapes
        for label, at, direction, colour in self.captions:
            if label.rules:
                lines = [[at + point * direction for point in rule] for rule in label.rules]
                yield Path(Style(colour, 0.45), lines)
