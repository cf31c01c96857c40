"""Typst compilers, and which characters their fonts can print."""

from functools import cache, lru_cache
from importlib.resources import files

import typst

from ...templates import FOLDER
from .characters import tidy

LAYOUTS = FOLDER / "document"
# Latin, Greek and Cyrillic; Hebrew; Arabic; signs. The first, second and last come with Typst.
FAMILIES = ("New Computer Modern", "Libertinus Serif", "Amiri", "New Computer Modern Math")

_printable = set(map(chr, range(32, 127))) | set("\n\xa0\u2003\u2009°·×−–—≈Σ⊥∥→↗↑↖←↙↓↘↺↻✓√π’")


@cache
def compiler(layout: str, system_fonts: bool) -> typst.Compiler:
    """Return this process's compiler for a layout. Reusing it keeps the fonts parsed."""
    return typst.Compiler(LAYOUTS / layout, root=LAYOUTS, font_paths=_fonts(system_fonts))


@cache
def _fonts(system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=system, font_paths=[str(files("fontpkg_amiri"))])


def needs_system_fonts(text: str) -> bool:
    """Whether our own fonts fall short. With them alone, all machines give the same bytes."""
    doubtful = set(text) - _printable
    if doubtful and not _prints("".join(sorted(doubtful)), system_fonts=False):
        return True
    _printable.update(doubtful)
    return False


def can_print(text: str) -> bool:
    """Whether some font on this machine has each character of `text`."""
    text = tidy(text)
    return not needs_system_fonts(text) or _prints(text, system_fonts=True)


@lru_cache(maxsize=64)
def _prints(text: str, system_fonts: bool) -> bool:
    # Typst prints a box for a missing character without a word, except that PDF/A forbids it.
    try:
        compiler("words.typ", system_fonts).compile(
            sys_inputs={"text": text, "fonts": ",".join(FAMILIES)},
            pdf_standards="a-2b",
            timestamp=0,
            pdf_tags=False,
        )
    except typst.TypstError:
        return False
    return True
