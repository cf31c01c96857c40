"""A document as blocks. Every string in it is plain text, which no writer takes for markup."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from ...generator.exam import Paper
from ...generator.pictures import Picture
from ...generator.scan_sheets.layout import Rectangle
from ..drawing.model import Drawing
from .maths import Maths


@dataclass(frozen=True, slots=True)
class Strong:
    text: str


Inline = str | Strong | Maths
Text = str | tuple[Inline, ...]


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    level: Literal[1, 2, 3] = 2  # the document's title; a question; a step
    aside: str = ""  # at the right margin, such as "10 points"


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: Text
    small: bool = False


@dataclass(frozen=True, slots=True)
class Figures:
    """Drawings side by side, as far as they fit."""

    drawings: tuple[Drawing, ...]
    small: bool = False  # as the diagrams of a worked solution are


@dataclass(frozen=True, slots=True)
class Derivation:
    """Lines of mathematics one below another, the first after a lead such as "ΣFy = 0:"."""

    lead: Text
    lines: tuple[Text, ...]
    # Where there is room, a last line that is the "result" may run on, and all those of a "list".
    flow: Literal["lines", "result", "list"] = "lines"


@dataclass(frozen=True, slots=True)
class Beside:
    """Drawings with blocks at their side, or below them where there is too little room."""

    drawings: tuple[Drawing, ...]
    blocks: "tuple[Paragraph | Derivation | TableBlock, ...]"
    caption: str = ""  # under the one drawing, which then goes with one table


@dataclass(frozen=True, slots=True)
class TableBlock:
    header: tuple[str, ...]
    rows: tuple[tuple[Text, ...], ...]
    # A letter a column: l or r for short entries at the left or right, w for text that wraps.
    columns: str


@dataclass(frozen=True, slots=True)
class Fields:
    """Labelled values in a row, such as a name and an id. An empty one is a line to write on."""

    entries: tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class AnswerBox:
    label: str  # such as 1a
    prompt: Text
    unit: Text = ""
    options: tuple[str, ...] = ()  # to tick, such as T and C
    space: Literal["number", "line", "none"] = "number"  # how much there is to write in


@dataclass(frozen=True, slots=True)
class AnswerBoxes:
    boxes: tuple[AnswerBox, ...]


@dataclass(frozen=True, slots=True)
class WorkSpace:
    """Room left free for working. Those that stretch share the rest of their page."""

    label: str
    height: float = 100  # in points; for one that stretches, about what it will get
    stretches: bool = True


@dataclass(frozen=True, slots=True)
class Letterhead:
    course: str
    date: str
    logo: Picture | None = None


@dataclass(frozen=True, slots=True)
class MarksTable:
    """A ruled table whose first row and column are headings. Its last row is to write in."""

    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


@dataclass(frozen=True, slots=True)
class FixedLine:
    """One line, midway down its rectangle. It shrinks if it is too long."""

    at: Rectangle
    text: Text
    side: Literal["left", "center", "right"] = "left"
    size: float = 10


@dataclass(frozen=True, slots=True)
class Region:
    """Blocks that keep within a rectangle. They shrink if they are too tall."""

    at: Rectangle
    blocks: "tuple[Block, ...]"
    working: str = ""  # the label of a frame round the room that they leave


@dataclass(frozen=True, slots=True)
class QrCode:
    at: Rectangle
    modules: int  # along each side
    runs: tuple[tuple[int, int, int], ...]  # of dark modules: the first's column and row, how many


@dataclass(frozen=True, slots=True)
class FixedPage:
    """A whole page on which everything has a given place. Only PDF and LaTeX can set one."""

    size: tuple[float, float]
    content: tuple[Region | FixedLine, ...]  # in reading order
    margins: tuple[FixedLine, ...]  # the running head and foot
    boxes: tuple[Rectangle, ...]  # to outline
    codes: tuple[QrCode, ...]


Block = (
    Heading
    | Paragraph
    | Figures
    | Picture
    | Derivation
    | Beside
    | TableBlock
    | Fields
    | AnswerBoxes
    | WorkSpace
    | Letterhead
    | MarksTable
    | PageBreak
    | FixedPage
)


@dataclass(frozen=True)
class Document:
    title: str  # for the file's properties and the foot of each page; a heading is a block
    blocks: tuple[Block, ...]
    paper: Paper = "a4"
    header: tuple[str, ...] = ()  # spread across the top of every page


def pictures_in(blocks: Iterable[Block]) -> Iterator[Picture]:
    for block in blocks:
        if isinstance(block, Picture):
            yield block
        elif isinstance(block, Letterhead) and block.logo:
            yield block.logo
        elif isinstance(block, FixedPage):
            for region in block.content:
                yield from pictures_in(region.blocks if isinstance(region, Region) else ())


def inlines(text: Text) -> tuple[Inline, ...]:
    return (text,) if isinstance(text, str) else text
