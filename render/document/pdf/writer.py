"""A document as data for document.typ. It goes as JSON, so no text is ever read as markup."""

import cmath
import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import Any

from typst import TypstError

from ....common.translation import current_language, tr
from ....generator.pictures import Picture
from ...drawing.model import Drawing
from ...drawing.svg import unlabelled_svg
from ..fonts import FAMILIES, missing_characters, needs_system_fonts, typeset
from ..marks import marks_svg
from ..maths import (
    Atom,
    Atoms,
    Brackets,
    Maths,
    Operator,
    Power,
    Ratio,
    Root,
    Symbol,
    Word,
    terms,
    thin_spaces,
)
from ..model import (
    AnswerBox,
    AnswerBoxes,
    Beside,
    Block,
    Derivation,
    Document,
    Fields,
    Figures,
    FixedLine,
    FixedPage,
    Heading,
    Letterhead,
    MarksTable,
    PageBreak,
    Paragraph,
    Region,
    Strong,
    TableBlock,
    Text,
    WorkSpace,
    inlines,
    pictures_in,
)
from ..text import plain, tidy

Data = list[Any]  # a kind, then the arguments of the template's function for that kind

_TEMPLATE = "document/document.typ"
_LONG_TERM = 40  # characters; a shorter term fits any column, so it need not be measured
_RIGHT_TO_LEFT = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_RIGHT_TO_LEFT_RUN = re.compile(rf"{_RIGHT_TO_LEFT}+(?:[ \u200c\u200d-]+{_RIGHT_TO_LEFT}+)*")


def to_pdf(document: Document) -> bytes:
    """Return a PDF/UA-1 file. It has no date in it, so the same document gives the same bytes."""
    data = {
        "title": tidy(document.title).strip() or tr("Untitled"),
        "language": re.split("[-_@]", current_language())[0],
        "paper": document.paper,
        "fonts": FAMILIES,
        "header": [_text(entry) for entry in document.header],
        "footer": _text(document.title),
        "numbering": tr("Page {page} of {pages}", page="{page}", pages="{pages}"),
        "blocks": list(_blocks(document.blocks, [])),
    }
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    for character in missing_characters(text):
        text = text.replace(character, "□")  # PDF/UA forbids a font's own box
    files = {picture.name: _as_svg(picture) for picture in pictures_in(document.blocks)}
    try:
        return typeset(_TEMPLATE, text, needs_system_fonts(text), files, pdf_standards="ua-1")
    except TypstError:
        # A letter and its accent may be in no one font. The file is still tagged, and prints.
        return typeset(_TEMPLATE, text, system_fonts=True, others=files)


def _as_svg(picture: Picture) -> str:
    """Typst's Python binding takes only text files. The PDF still gets the pixels as they are."""
    size = f'width="{picture.width}" height="{picture.height}"'
    image = f'<image {size} preserveAspectRatio="none" href="{picture.data_url}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'


def _blocks(blocks: Iterable[Block], levels: list[int]) -> Iterator[Data]:
    """`levels` follows the headings that we are under, since PDF/UA lets no depth be skipped."""
    for block in blocks:
        match block:
            case Heading(text, level, aside) if tidy(text).strip():
                levels[:] = [*(above for above in levels if above < level), level]
                yield ["heading", _text(text), level, len(levels), _text(aside)]
            case Heading(_, _, aside):
                yield ["paragraph", _text(aside), False]
            case Paragraph(text, small):
                yield ["paragraph", _text(text), small]
            case Figures(drawings, small):
                yield ["figures", list(map(_drawing, drawings)), small]
            case Picture():
                yield ["picture", *_picture(block)]
            case Letterhead(course, date, logo):
                yield ["letterhead", _text(course), _text(date), logo and _picture(logo)]
            case MarksTable(marks):
                yield ["marks", [list(map(_text, row)) for row in marks]]
            case Derivation(lead, lines, flow):
                written = list(map(_text, lines))
                yield ["derivation", _text(lead), written, flow, list(map(_length, written))]
            case Beside(drawings, side, caption):
                written = list(_blocks(side, levels))
                lengths = [_length(b[1]) if b[0] == "paragraph" else 0 for b in written]
                yield ["beside", list(map(_drawing, drawings)), written, lengths, _text(caption)]
            case TableBlock(header, rows, columns):
                head, *body = table = [list(map(_text, row)) for row in (header, *rows)]
                lengths = [max(map(_length, column)) for column in zip(*table, strict=True)]
                yield ["table", head, list(chain.from_iterable(body)), list(columns), lengths]
            case Fields(entries):
                yield ["fields", [list(map(_text, entry)) for entry in entries]]
            case AnswerBoxes(boxes):
                yield ["answers", list(map(_answer_box, boxes))]
            case WorkSpace(label, height, stretches):
                yield ["work", _text(label), height, stretches]
            case PageBreak():
                yield ["break"]
            case FixedPage(_, content, margins):
                placed = [
                    ["region", each.at, list(_blocks(each.blocks, levels)), _text(each.working)]
                    if isinstance(each, Region)
                    else ["line", *_fixed_line(each)]
                    for each in content
                ]
                yield ["fixed", placed, list(map(_fixed_line, margins)), marks_svg(block)]


def _picture(picture: Picture) -> Data:
    alt = tidy(picture.description).strip() or tr("Figure")
    return [picture.name, picture.width, picture.height, alt]


def _fixed_line(line: FixedLine) -> Data:
    return [line.at, _text(line.text), line.side, line.size]


def _length(text: str | Data) -> int:
    """Count the characters of a text, and of its equations as they would be typed."""
    if isinstance(text, str):
        return len(text)
    return sum(len(part if isinstance(part, str) else part[1]) for part in text[1:])


def _answer_box(box: AnswerBox) -> Data:
    return [box.space, *map(_text, (box.label, box.prompt, box.unit, *box.options))]


def _drawing(drawing: Drawing) -> dict[str, Any]:
    """Typst sets the labels itself: with the text's fonts, and faster than from within the SVG."""
    labels = []
    for text, at, direction, width, size, italic, colour in drawing.texts():
        middle = at + direction * width / 2 - drawing.corner
        x, y = middle.real - drawing.width / 2, -middle.imag
        # Never set from the right, or a member's two joints would not stand as in the equations.
        label = [_among_other_words(text), -cmath.phase(direction), size, italic, colour]
        labels.append([round(x, 2), round(y, 2), label])
    return {
        "svg": unlabelled_svg(drawing),
        "width": drawing.width,
        "height": drawing.height,
        "labels": labels,
        "alt": tidy(drawing.description).strip() or tidy(drawing.title).strip() or tr("Figure"),
    }


def _text(text: Text) -> str | Data:
    if isinstance(text, str) and not _RIGHT_TO_LEFT_RUN.search(text):
        return tidy(text)
    leftwards = _reads_leftwards("".join(part for part in inlines(text) if isinstance(part, str)))
    written = tidy if leftwards else _among_other_words
    row: Data = ["rtl" if leftwards else "row"]
    for part in inlines(text):
        if isinstance(part, Maths):
            row += _equations(part)
        else:
            row.append(
                ["strong", written(part.text)] if isinstance(part, Strong) else written(part)
            )
    return row


def _reads_leftwards(text: str) -> bool:
    """Whether Arabic or Hebrew starts `text`, and has most of its letters."""
    if not (runs := _RIGHT_TO_LEFT_RUN.findall(text)):
        return False
    letters, theirs = ("".join(filter(str.isalpha, words)) for words in (text, "".join(runs)))
    return letters[:1] == theirs[:1] and 2 * len(theirs) > len(letters)


def _among_other_words(text: str) -> str:
    """Mark the end of each Arabic or Hebrew name, or the number after it would come before it."""
    return _RIGHT_TO_LEFT_RUN.sub("\\g<0>\u200e", tidy(text))


def _equations(maths: Maths) -> list[Data]:
    """Return one equation, or one for each term if a term may have to shrink to fit its line."""
    rows = terms(maths.row)
    # A screen reader may pass over a hyphen, but reads out a minus sign.
    alts = [plain((Maths(row),)).replace("-", "−") for row in rows]
    if max(map(len, alts)) > _LONG_TERM:
        return [["long", alt, _row(row)] for alt, row in zip(alts, rows, strict=True)]
    return [["equation", alt, _row(maths.row)]] if (alt := "".join(alts).strip()) else []


def _row(row: Atoms) -> Data:
    """Neighbouring numbers and words become one string, since Typst's time goes by the piece."""
    atoms: Data = []
    for index, atom in enumerate(row):
        if count := thin_spaces(row, index):
            atoms.append("\u2009" * count)
        atoms.append(_atom(atom))
    runs = groupby(atoms, type)
    return [part for kind, run in runs for part in (["".join(run)] if kind is str else run)]


def _atom(atom: Atom) -> str | Data:
    match atom:
        case str():
            return tidy(atom)
        case Word():
            return tidy(atom.printed)
        case Operator(sign):
            return ["operator", sign]
        case Symbol(letter, below, vector):
            return ["vector" if vector else "symbol", tidy(letter), tidy(below)]
        case Ratio(top, bottom):
            return ["ratio", _row(top), _row(bottom)]
        case Root(of):
            return ["root", _row(of)]
        case Power(base, exponent):
            return ["power", _row(base), _row(exponent)]
        case Brackets(inside):
            return ["brackets", _row(inside)]
