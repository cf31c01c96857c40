"""A document as data for the Typst layout. It goes as JSON, so no text is ever read as markup."""

import json
import shutil
import tempfile
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from typing import Any

from ..characters import tidy
from ..fonts import FAMILIES, LAYOUTS, compiler, needs_system_fonts
from ..maths import terms
from ..model import (
    Block,
    Document,
    Fields,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    TableBlock,
    Text,
    WorkSpace,
)
from .lines import maths
from .plates import MARGIN, Plate, plate_file
from .strips import WIDTH, is_drawn, plates_of

Data = list[Any]  # a kind, then the arguments of the layout's function for that kind
Pages = dict[Plate, int]  # each plate's page in the file of plates

_LAYOUT = "document.typ"


def to_pdf(document: Document) -> bytes:
    """Return the file. It has no date in it, so the same document gives the same bytes."""
    pages: Pages = {}
    data = {
        "title": tidy(document.title),
        "paper": document.paper,
        "header": [tidy(entry) for entry in document.header],
        "fonts": FAMILIES,
        "width": WIDTH,
        "margin": MARGIN,
        "blocks": _blocks(document.blocks, pages),
    }
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    typesetter = compiler(_LAYOUT, needs_system_fonts(text))
    # Typst takes bytes only from files, and can read none outside this folder.
    with tempfile.TemporaryDirectory(prefix="kingpost-") as name:
        folder = Path(name)
        shutil.copyfile(LAYOUTS / _LAYOUT, folder / _LAYOUT)
        (folder / "document.json").write_text(text, encoding="utf-8")
        (folder / "plates.pdf").write_bytes(plate_file(list(pages)))
        content = typesetter.compile(folder / _LAYOUT, root=folder, pdf_tags=False)
    assert isinstance(content, bytes)
    return content


def _blocks(blocks: Iterable[Block], pages: Pages) -> list[Data]:
    data: list[Data] = []
    for drawn, group in groupby(blocks, is_drawn):
        if not drawn:
            data += (_block(block, pages) for block in group)
            continue
        if data and data[-1][0] == "paragraph":
            data[-1][-1] = True  # a statement stays with its figure
        drawable = list(filter(is_drawn, group))
        data += (["plate", _plate(plate, pages), False] for plate in plates_of(drawable))
        if isinstance(drawable[-1], Heading):
            data[-1][-1] = True  # and a heading with what follows it
    return data


def _block(block: Block, pages: Pages) -> Data:
    match block:
        case Heading(text, level, aside):
            return ["heading", tidy(text), level, tidy(aside)]
        case Paragraph(text, small):
            return ["paragraph", _text(text, pages), small, False]
        case TableBlock(header, rows, columns):
            cells = [_text(cell, pages) for row in rows for cell in row]
            return ["table", list(map(tidy, header)), cells, list(columns)]
        case Fields(entries):
            return ["fields", [[tidy(label), tidy(value)] for label, value in entries]]
        case WorkSpace(label):
            return ["work", tidy(label)]
    assert isinstance(block, PageBreak)
    return ["break"]


def _text(text: Text, pages: Pages) -> str | list[str | Data]:
    if isinstance(text, str):
        return tidy(text)
    items: list[str | Data] = []
    for part in text:
        if isinstance(part, str):
            items.append(tidy(part))
        elif isinstance(part, Strong):
            items.append(["strong", tidy(part.text)])
        else:
            items += (["maths", _plate(maths(term), pages)] for term in terms(part.row))
    return items


def _plate(plate: Plate, pages: Pages) -> Data:
    foreign = [
        [text.at.real, plate.ascent - text.at.imag, -text.degrees, tidy(text.text), *text[3:]]
        for text in plate.foreign
    ]
    page = pages.setdefault(plate, len(pages) + 1)
    return [page, plate.width, plate.ascent, plate.descent, foreign]
