"""Blocks as HTML that needs no script and no other file: inline SVG and MathML."""

import re
from collections.abc import Callable, Iterable, Iterator

from markupsafe import Markup, escape

from ...generator.exam import Paper
from ...generator.pictures import Picture
from ...templates import FOLDER, markup_environment
from ..drawing.model import Drawing
from ..drawing.svg import to_svg
from .maths import (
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
from .model import Block, Document, Strong, Text, inlines
from .text import tidy

_EMBEDDED = re.compile(r'<img src="(data:[^"]*)" (width="\d+" height="\d+") alt="([^"]*)">')


def inline_svg(drawing: Drawing) -> Markup:
    return Markup(to_svg(drawing))


def embedded(picture: Picture) -> str:
    return picture.data_url


def html_file(title: str, paper: Paper, bodies: Iterable[str]) -> Iterator[str]:
    """Yield, piece by piece, a page of several documents. Each prints on a fresh leaf."""
    template = markup_environment().get_template("document/page.html")
    return template.generate(
        title=tidy(title), paper=paper, style=stylesheet(), bodies=_sharing_pictures(bodies)
    )


def _sharing_pictures(bodies: Iterable[str]) -> Iterator[Markup]:
    """From its third use on, a picture refers to its second, or a class's file would be huge."""
    numbers, defined = dict[str, int](), set[str]()

    def shared(found: re.Match[str]) -> str:
        url, size, alt = found.groups()
        if url not in numbers:
            numbers[url] = len(numbers)
            return found[0]
        name, (width, height) = f"kp-picture-{numbers[url]}", size.split('"')[1::2]
        image = f'<image id="{name}" {size} preserveAspectRatio="none" href="{url}"/>'
        inside = f'<use href="#{name}"/>' if url in defined else image
        defined.add(url)
        box = f'viewBox="0 0 {width} {height}"'
        return f'<svg role="img" aria-label="{alt}" {size} {box}>{inside}</svg>'

    return (Markup(_EMBEDDED.sub(shared, body)) for body in bodies)


def html_body(document: Document) -> str:
    template = markup_environment().get_template("document/body.html")
    return template.render(header=map(tidy, document.header), blocks=html_fragment(document.blocks))


def html_fragment(
    blocks: Iterable[Block],
    picture: Callable[[Drawing], Markup] = inline_svg,
    top: int = 1,
    address: Callable[[Picture], str] = embedded,
) -> Markup:
    """Return `blocks` for use inside another page, where `stylesheet()` gives them their looks.

    `picture` writes each drawing, and `address` says where an instructor's picture is found.
    A heading of level 1 becomes the element h`top`.
    """
    template = markup_environment().get_template("document/blocks.html")
    return Markup(
        template.render(
            blocks=blocks, text=html_text, picture=picture, top=top, address=address, tidy=tidy
        )
    )


def stylesheet() -> Markup:
    """Return the CSS for fragments. It styles only the classes that start with kp-."""
    return Markup((FOLDER / "document" / "blocks.css").read_text(encoding="utf-8"))


def html_text(text: Text) -> Markup:
    pieces: list[str] = []
    for part in inlines(text):
        if isinstance(part, Maths):
            # Browsers never break a line within MathML, but will on either side of it.
            pieces += (f"<math>{_row(term)}</math>" for term in terms(part.row))
        elif isinstance(part, Strong):
            pieces.append(f"<strong>{_escaped(part.text)}</strong>")
        elif pieces and pieces[-1].endswith("</math>") and part.startswith(tuple(".,;:")):
            pieces[-1] = f'<span class="kp-whole">{pieces[-1]}{part[0]}</span>{_escaped(part[1:])}'
        else:
            pieces.append(_escaped(part))
    return Markup("".join(pieces))


def _escaped(text: str) -> str:
    return str(escape(tidy(text)))


def _row(row: Atoms) -> str:
    space = '<mspace width="0.2em"></mspace>'
    atoms = (space * thin_spaces(row, index) + _atom(atom) for index, atom in enumerate(row))
    return f"<mrow>{''.join(atoms)}</mrow>"


def _atom(atom: Atom) -> str:
    match atom:
        case Symbol(letter, below, vector):
            bold = f'<mi mathvariant="normal" class="kp-vector">{_escaped(letter)}</mi>'
            base = bold if vector else _variable(letter)
            return f"<msub>{base}{_variable(below)}</msub>" if below else f"<mrow>{base}</mrow>"
        case Operator(sign):
            return f'<mo form="infix">{_escaped(sign)}</mo>'
        case Word():
            return f"<mtext>{_escaped(atom.printed)}</mtext>"
        case Ratio(top, bottom):
            return f'<mfrac displaystyle="true">{_row(top)}{_row(bottom)}</mfrac>'
        case Root(of):
            return f"<msqrt>{_row(of)}</msqrt>"
        case Power(base, exponent):
            return f"<msup>{_row(base)}{_row(exponent)}</msup>"
        case Brackets(inside):
            return f"<mrow><mo>(</mo>{_row(inside)}<mo>)</mo></mrow>"
        case str():
            tag = "mn" if any(map(str.isdigit, atom)) else "mtext"
            return f"<{tag}>{_escaped(atom)}</{tag}>"


def _variable(name: str) -> str:
    # MathML sets a name of several letters upright, so each letter is an identifier of its own.
    letters = "".join(f"<mi>{_escaped(letter)}</mi>" for letter in name)
    return letters if len(name) == 1 else f"<mrow>{letters}</mrow>"
