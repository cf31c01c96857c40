"""File names made from students' ids and names, safe on every system."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from ..generator.exam import Exam, Sheet

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)  # Windows refuses these


def safe_name(text: str) -> str:
    """Reduce `text` to ASCII letters, digits and hyphens, which every tool accepts.

    >>> safe_name("../Zoë O'Brien"), safe_name("Иван")
    ('Zoe-O-Brien', '')
    """
    letters = unicodedata.normalize("NFKD", text)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "-".join(re.findall(r"[A-Za-z0-9]+", bare))[:48].rstrip("-")


def file_stems(sheets: Iterable[Sheet]) -> dict[str, str]:
    """Return a file name, less its suffix, for each variant code: the id, then the name.

    No two differ by case alone. Names that would clash all end in their variant code, so that the
    order of the roster does not matter.
    """
    stems = {sheet.code: _stem(sheet) for sheet in sheets}
    sharing = Counter(stem.lower() for stem in stems.values())
    return {
        code: stem if sharing[stem.lower()] == 1 else f"{stem}__{safe_name(code)}"
        for code, stem in stems.items()
    }


def paper_stems(exam: Exam) -> dict[str, tuple[str | None, str]]:
    """Return for each code the name of its sheet, if that is printed, and of its solutions."""
    stems: dict[str, tuple[str | None, str]] = {}
    own = file_stems(exam.sheets)
    for sheet in exam.sheets:
        shared = version_stem(sheet.version) if sheet.version else own[sheet.code]
        printed = shared if exam.has_identical_sheets else own[sheet.code]
        stems[sheet.code] = printed if exam.is_printed(sheet) else None, shared
    return stems


def version_stem(letter: str) -> str:
    return f"version_{letter}"


def _stem(sheet: Sheet) -> str:
    if sheet.student is None:
        return f"spare_{safe_name(sheet.code)}"
    stem = "_".join(filter(None, map(safe_name, (sheet.student.id, sheet.student.name))))
    if not stem or _DEVICES.fullmatch(stem):
        return f"student_{safe_name(sheet.code)}"
    return stem
