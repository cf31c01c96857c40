"""Documents in the format of one's choice, alone or bound into one file.

Each writer has a library to load and a run needs only one of them, so they are imported late.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Literal, cast

from ...generator.exam import Paper
from .model import Document

Format = Literal["pdf", "tex", "html"]


def encoded(document: Document, format: Format) -> bytes:
    """Return the content of a file whose suffix is `format`."""
    return b"".join(_bound([piece_of(document, format)], format, document.title, document.paper))


def piece_of(document: Document, format: Format) -> bytes:
    """Lay `document` out, once, for any number of files that `write_bound` puts it in."""
    match format:
        case "pdf":
            from .pdf.writer import to_pdf

            return to_pdf(document)
        case "tex":
            from .latex.writer import latex_body

            return latex_body(document).encode()
        case "html":
            from .html import html_body

            return html_body(document).encode()


def write_bound(path: Path, title: str, paper: Paper, pieces: Iterable[bytes]) -> None:
    """Write `pieces` to one file, each starting on a fresh leaf for two-sided printing."""
    with path.open("wb") as file:
        file.writelines(_bound(pieces, cast(Format, path.suffix[1:]), title, paper))


def _bound(pieces: Iterable[bytes], format: Format, title: str, paper: Paper) -> Iterator[bytes]:
    if format == "pdf":
        remaining = iter(pieces)
        if len(first := list(islice(remaining, 2))) < 2:
            return iter(first)
        from .pdf.joining import joined

        return joined(chain(first, remaining))
    bodies = (piece.decode() for piece in pieces)
    if format == "tex":
        from .latex.writer import latex_file

        return map(str.encode, latex_file(paper, bodies))
    from .html import html_file

    return map(str.encode, html_file(title, paper, bodies))
