"""Running Typst with our fonts, and which characters they can print."""

import json
import re
import threading
from collections.abc import Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, Literal

import typst

from ...templates import FOLDER
from .text import tidy

# Latin, Greek and Cyrillic; Hebrew; Arabic; signs. The first, second and last come with Typst.
FAMILIES = ("New Computer Modern", "Libertinus Serif", "Amiri", "New Computer Modern Math")

_DOUBTFUL = re.compile("[^ -~\n\xa0\u2003\u2009À-ÿœ¡¿«»„“”°·×−–—≈Σ⊥∥→↗↑↖←↙↓↘↺↻✓√π’]")
_LARGE = 400_000  # bytes of output
_one_at_a_time = threading.Lock()  # a compiler refuses a second thread


def typeset(
    template: str,
    data: str,
    system_fonts: bool = False,
    others: Mapping[str, str] | None = None,
    **options: Any,
) -> bytes:
    """Return what Typst makes of a template, which finds the JSON `data` in the file "data".

    `others` are more files by name, each one line of text.
    """
    # Typst would parse the file as markup in case it is imported, which is slow. Here it sees a
    # comment, and the template skips the two slashes.
    sources: Any = {"main.typ": (FOLDER / template).read_bytes(), "data": f"//{data}".encode()}
    sources["fixed_page.typ"] = (FOLDER / "document" / "fixed_page.typ").read_bytes()
    sources |= {name: f"//{text}".encode() for name, text in (others or {}).items()}
    with _one_at_a_time:
        content = _compiler(system_fonts).compile(sources, **options)
        assert isinstance(content, bytes)
        # Typst keeps the work on its last ten documents, which for large ones is gigabytes.
        for _ in range(10 if len(content) > _LARGE else 0):
            _compiler(system_fonts).compile(b"", format="svg")
    return content


@cache
def _compiler(system_fonts: bool) -> typst.Compiler:
    """Reusing a compiler keeps its fonts parsed."""
    amiri = str(files("fontpkg_amiri"))
    fonts = typst.Fonts(include_system_fonts=system_fonts, font_paths=[amiri])
    return typst.Compiler(font_paths=fonts)


def typeset_words(words: str, system_fonts: bool, **options: Any) -> bytes:
    """Return one line of text on a page of its own size."""
    data = json.dumps({"words": words, "fonts": FAMILIES})
    return typeset("document/words.typ", data, system_fonts, **options)


def needs_system_fonts(text: str) -> bool:
    """Whether our own fonts fall short. With them alone, all machines give the same bytes."""
    return any(_font_for(character) != "ours" for character in _DOUBTFUL.findall(text))


def missing_characters(text: str) -> set[str]:
    """Return the characters of `text` that no font on this machine has."""
    return {character for character in _DOUBTFUL.findall(text) if not _font_for(character)}


def can_print(text: str) -> bool:
    return not missing_characters(tidy(text))


@lru_cache(maxsize=16384)
def _font_for(character: str) -> Literal["ours", "system"] | None:
    # Typst prints a box for a missing character without a word, except that PDF/A forbids it.
    for source in ("ours", "system"):
        try:
            typeset_words(character, source == "system", pdf_standards="a-2b", timestamp=0)
        except typst.TypstError:
            continue
        return source
    return None
