"""Documents as LaTeX. Each block becomes a command, whose looks the preamble defines."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from pylatex import Command, NoEscape, Tabular

from ....common.translation import current_language, tr
from ....generator.exam import Paper
from ....generator.pictures import Picture
from ....templates import latex_environment
from ...drawing.model import Drawing
from ...drawing.tikz import to_tikz
from ..marks import marks_pdf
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
    TableBlock,
    WorkSpace,
    pictures_in,
)
from .pictures import defined_once, definition, picture_name
from .words import latex_text

_WIDEST_BESIDE = 195  # pt
_TABLE_ROWS = 20


def latex_file(paper: Paper, bodies: Iterable[str]) -> Iterator[str]:
    """Yield, piece by piece, a file of several documents. Each starts on a fresh leaf."""
    template = latex_environment().get_template("document/document.tex")
    page = _with_numbers(tr("Page {page}", page="{page}"))
    page_of = _with_numbers(tr("Page {page} of {pages}", page="{page}", pages="{pages}"))
    remaining = defined_once(bodies)
    first = list(islice(remaining, 1))
    fixed, bodies = any(r"\KingpostFixedPage" in body for body in first), chain(first, remaining)
    language = "".join(filter(str.isalpha, current_language().partition("_")[0]))
    return template.generate(
        paper=paper, language=language, page=page, page_of=page_of, fixed=fixed, bodies=bodies
    )


def _with_numbers(message: str) -> str:
    """Only TeX knows the page numbers. The total is the argument of the command that shows it."""
    numbers = {"{page}": r"\thepage{}", "{pages}": "#1"}
    return "".join(numbers.get(p) or latex_text(p) for p in re.split(r"(\{pages?\})", message))


def latex_body(document: Document) -> str:
    pictures = {picture.name: picture for picture in pictures_in(document.blocks)}
    return "".join(map(definition, pictures.values())) + _pages(document)


def _pages(document: Document) -> str:
    if document.blocks and isinstance(document.blocks[0], FixedPage):  # with its own head and foot
        return f"\\setcounter{{page}}{{1}}\n{_blocks(document.blocks)}"
    first, *rest = [latex_text(entry) for entry in document.header] or [""]
    start = _command("KingpostStart", latex_text(document.title), first, r"\qquad{}".join(rest))
    return f"{start}\n\n{_blocks(document.blocks)}\n\n\\KingpostEnd"


def _command(name: str, *arguments: str) -> str:
    return str(Command(name, arguments=[NoEscape(argument) for argument in arguments]).dumps())


def _blocks(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, blocks))


def _block(block: Block) -> str:
    match block:
        case Heading(text, level, aside):
            name = ("KingpostTitle", "KingpostSection", "KingpostStep")[level - 1]
            return _command(name, latex_text(text), latex_text(aside))
        case Paragraph(text, small):
            return _command("KingpostNote", latex_text(text)) if small else latex_text(text)
        case Figures(drawings):
            return _command("KingpostFigures", _drawings(drawings))
        case Picture():
            return _command("KingpostFigures", _command("KingpostFit", _picture(block)))
        case Derivation(lead, lines):
            body = "\\KingpostLine\n".join(f"{{}}{latex_text(line)}" for line in lines)
            return _command("KingpostDerivation", latex_text(lead), body)
        case Beside(drawings, blocks, caption) if caption:
            note = _command("KingpostNote", latex_text(caption))
            figure = _command("KingpostCaptioned", _drawings(drawings), note)
            return "\n\n".join([*map(_block, blocks), figure])
        case Beside((drawing,), blocks) if drawing.width <= _WIDEST_BESIDE and len(blocks) <= 6:
            return _command("KingpostBeside", to_tikz(drawing, latex_text), _blocks(blocks))
        case Beside(drawings, blocks) if all(isinstance(each, Paragraph) for each in blocks):
            return _blocks((*blocks, Figures(drawings)))  # a statement comes before its figure
        case Beside(drawings, blocks):
            return _blocks((Figures(drawings), *blocks) if drawings else blocks)
        case TableBlock():
            return "\n\n".join(_table(block))
        case Fields(entries):
            shares = [2.2, 1.5, *[1.0] * len(entries)][: len(entries)]
            fields = (
                _command(
                    "KingpostField", f"{0.94 * share / sum(shares):.3f}", *map(latex_text, entry)
                )
                for share, entry in zip(shares, entries, strict=True)
            )
            return _command("KingpostFields", "\\hfill\n".join(fields))
        case AnswerBoxes(boxes):
            return _command("KingpostAnswers", "\n".join(map(_answer_box, boxes)))
        case WorkSpace(label, height, stretches):
            # Room that is too tall for somebody's own class shrinks, rather than run on.
            room = f"0pt plus {height / 100:.2f}fill" if stretches else f"{height:.0f}bp"
            shrink = "" if stretches else f" minus {room}"
            start = _command("KingpostWorkSpace", latex_text(label))
            return f"{start}\n{_command('KingpostRoom', room + shrink)}"
        case Letterhead(course, date, logo):
            lines_beside = latex_text(course), latex_text(date)
            return _command("KingpostLetterhead", _picture(logo) if logo else "", *lines_beside)
        case MarksTable(rows):
            head, *middle, last = ([latex_text(cell) for cell in row] for row in rows)
            head = [_command("textbf", cell) for cell in head]
            last[0] = rf"\rule[-12pt]{{0pt}}{{30pt}}{last[0]}"
            body = "".join(" & ".join(row) + "\\\\ \\hline\n" for row in (head, *middle, last))
            return _command("KingpostMarks", str(len(head) - 1), body)
        case PageBreak():
            return "\\newpage"
        case FixedPage(size, content, margins):
            words = "%\n".join(map(_placed, (*margins, *content)))
            return _command("KingpostFixedPage", *_lengths(size), marks_pdf(block), words)


def _placed(item: Region | FixedLine) -> str:
    if isinstance(item, Region):
        content = _blocks(item.blocks), latex_text(item.working)
        return _command("KingpostRegion", *_lengths(item.at), *content)
    looks = item.side[0], f"{item.size:g}"
    return _command("KingpostFixedLine", *_lengths(item.at), *looks, latex_text(item.text))


def _lengths(points: Iterable[float]) -> list[str]:
    return [f"{length:.2f}" for length in points]


def _picture(picture: Picture) -> str:
    size = _lengths((picture.width, picture.height))
    return _command("KingpostPicture", picture_name(picture), *size)


def _drawings(drawings: Iterable[Drawing]) -> str:
    return "\n".join(_command("KingpostFit", to_tikz(drawing, latex_text)) for drawing in drawings)


def _answer_box(box: AnswerBox) -> str:
    name = {"number": "KingpostNumberBox", "line": "KingpostLineBox", "none": "KingpostChoice"}
    options = "".join(_command("KingpostOption", latex_text(option)) for option in box.options)
    return _command(name[box.space], *map(latex_text, (box.label, box.prompt, box.unit)), options)


def _table(block: TableBlock) -> Iterator[str]:
    """Yield short tables, since one that breaks across pages needs several runs to settle."""
    fixed = len(block.columns) - block.columns.count("w")
    share = max(0.25, 1 - 0.16 * fixed) / max(1, block.columns.count("w")) - 0.03
    wrapping = rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
    header = [NoEscape(_command("textbf", latex_text(title))) for title in block.header]
    at_once = _TABLE_ROWS // (2 if "w" in block.columns else 1)
    for start in range(0, max(1, len(block.rows)), at_once):
        table = Tabular(NoEscape(block.columns.replace("w", wrapping)), width=len(block.columns))
        table.append(Command("toprule"))
        table.add_row(header)
        table.append(Command("midrule"))
        for row in block.rows[start : start + at_once]:
            table.add_row([NoEscape(_command("KingpostCell", latex_text(cell))) for cell in row])
        table.append(Command("bottomrule"))
        yield _command("KingpostTable", table.dumps())
