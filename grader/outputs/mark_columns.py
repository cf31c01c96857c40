"""Whose export a gradebook is, which of its columns takes the marks, and what that is out of.

Sites translate their headings, so shapes count for more than words. The words that are not English
are model-translated; where one is wrong, the marks go in a new column and a note says so.
"""

import re
from collections import Counter
from unicodedata import normalize

from ...common.errors import InputError, option
from ..tables.people import field_of, system_of
from ..tables.table import Row, Table, plain
from .gradebooks import CANVAS_TOTAL, SYSTEMS

_ACTIVITY = "Assignment|Quiz|Aufgabe|Test|Tarea|Cuestionario|Examen|Devoir|Tarefa|Trabalho|Teste"
_ACTIVITY += "|Questionário|Compito|Opdracht"
_AS_POINTS = "Real|Punkte|Brut|Brute|Brutes|Reale|Echt|Reëel"
_MAXIMUM = "max|best|hochst|massim"  # within a heading
_MOODLE_IDS = {"emailadresse", "direcciondecorreo", "adressedecourriel", "idnummer", "numerodeid"}
_ITEM = r" (Points Grade|Grade Symbol|Text Grade)( <.*)?$|\s*<[^<>]*>$"
# What each system writes round the title of a column of marks.
_DECORATIONS = {
    "canvas": r" \(\d+\)$",
    "moodle": rf"^({_ACTIVITY}) ?: ?| \(({_AS_POINTS})\)$",
    "blackboard": r"\s*\[[^\[\]]*:[^\[\]]*\](\s*\|\d+)?$|\s*\|\d+$",
    "brightspace": r" Points Grade( <.*)?$|\s*<[^<>]*>$",
}
_NUMBER = r"\d(?:[\d.,'’\s]{0,20}\d)?"
# Three digits after the mark may be thousands.
_DECIMAL = re.compile(r"-?\d+([.,'’\s]\d{3})*(?P<mark>[.,])(\d\d?|\d{4,})( ?%)?")
_IN_ANGLES = rf"(?i)<[^<>]*?max[^:<>]*: ?({_NUMBER})[^<>]*>$"  # <Numeric MaxPoints:20 Weight:5>
_IN_BRACKETS = r"\[[^\[\]:]*:\s*([^\[\]]*)\][^\]]*$"  # [Total Pts: 20 Score] |123


def gradebook_system(table: Table) -> str:
    def has(pattern: str) -> bool:
        return any(re.search(pattern, heading[-500:]) for heading in table.header.cells)

    named = system_of(table)
    if named == "canvas" or points_row(table):
        return "canvas"
    if named == "brightspace" or has(_IN_ANGLES):
        return "brightspace"
    if has(r"\]\s*\|\d+$"):
        return "blackboard"
    if worksheet_column(table) is not None or has(rf" \(({_AS_POINTS})\)$"):
        return "moodle"
    if named in SYSTEMS:
        return named
    if named is None and not _MOODLE_IDS.isdisjoint(map(plain, table.header.cells)):
        return "moodle"
    raise InputError(
        f"{table.source}: its columns, {table.headings()}, are not those of a Canvas, Moodle, "
        "Blackboard or Brightspace export. Give the file as it was downloaded, or only the "
        f"system's name: {option('gradebook')} {', '.join(SYSTEMS)}."
    )


def worksheet_column(table: Table) -> int | None:
    """Return the marks' column, if this is Moodle's offline grading worksheet for one assignment.

    Its rows start as "Participant 4711" does, and each has the maximum just after its mark.
    """
    headings = list(map(plain, table.header.cells))
    if {"identifier", "grade"} <= set(headings):
        return headings.index("grade")
    if not (table.rows and all(re.fullmatch(r"\D{5,}\d+", row.cell(0)) for row in table.rows)):
        return None
    if field_of(table.header.cell(0)) not in (None, "bare_id", "id"):
        return None
    for column in reversed(range(2, len(headings))):  # the marks themselves may all be alike
        first, *others = {row.cell(column) for row in table.rows}
        is_maximum = not others and re.fullmatch(_NUMBER, first) and not field_of(headings[column])
        if is_maximum and re.search(_MAXIMUM, headings[column]):
            return column - 1
    return None


def points_row(table: Table) -> Row | None:
    """Return Canvas's row of maximums, also if it is translated or a spreadsheet has moved it."""
    for row in table.rows[:3]:
        is_nobody = row.cell(0) and not any(row.cells[1:4]) and "ID" in table.header.cells[:3]
        if is_nobody and any(map(_DECIMAL.fullmatch, row.cells)):
            return row
    labelled = (row for row in table.rows if "points possible" in map(str.lower, row.cells))
    return next(labelled, None)


def existing_column(table: Table, system: str, column: str | None, title: str) -> int | None:
    headings = table.header.cells
    if column and headings.count(column) == 1 and not field_of(column):
        return headings.index(column)
    if system == "moodle" and (found := worksheet_column(table)) is not None:
        return found
    titles = {
        i: re.sub(_DECORATIONS[system], "", normalize("NFKC", heading))
        for i, heading in enumerate(headings)
        if heading and not field_of(heading) and not _is_total(heading, system)
    }
    wanted = column or title
    fits = [i for i in titles if titles[i] == wanted] or [
        i for i in titles if _title_key(wanted) in map(_title_key, (titles[i], headings[i]))
    ]
    if fits[1:]:
        raise InputError(
            f"{table.source}: {' and '.join(repr(headings[i]) for i in fits)} could each take the "
            f"marks. Give the whole heading of one with {option('gradebook_column')}."
        )
    return fits[0] if fits else None


def _title_key(title: str) -> str:
    """Ignore case, accents and punctuation, but keep Quiz 1.1 apart from Quiz 11."""
    return plain(re.sub(r"(?<=\d)\W+(?=\d)", "x", title))


def _is_total(heading: str, system: str) -> bool:
    return system == "canvas" and bool(CANVAS_TOTAL.search(heading))


def place_for_new(table: Table, system: str) -> int:
    for i, heading in enumerate(table.header.cells):
        if _is_total(heading, system):
            return i
    return closing_column(table) if system == "brightspace" else len(table.header.cells)


def closing_column(table: Table) -> int:
    """Return the place of the # that ends each of Brightspace's rows, or where it would be."""
    for i, heading in enumerate(table.header.cells):
        if plain(heading) == "endoflineindicator" or {row.cell(i) for row in table.rows} == {"#"}:
            return i
    return len(table.header.cells)


def is_grade_item(heading: str) -> bool:
    """Tell whether a column of Brightspace's holds marks that its import takes."""
    return bool(re.search(_ITEM, heading))


def maximum(table: Table, system: str, column: int) -> float | None:
    """Return what the column is out of, if the file says. Refuse one that takes no points."""
    heading, stated = table.header.cells[column], ""
    if system == "canvas" and (row := points_row(table)):
        stated = row.cell(column)
    elif system == "moodle" and column == worksheet_column(table) and table.rows:
        headings = list(map(plain, table.header.cells))
        beside = [i for i, name in enumerate(headings) if name in ("maximumgrade", "scale")]
        if beside or re.search(_MAXIMUM, plain(table.header.cell(column + 1))):
            cells = Counter(row.cell((beside or [column + 1])[0]) for row in table.rows)
            stated = max(cells, key=lambda cell: (bool(cell), cells[cell]))
    elif system == "blackboard" and (found := re.search(_IN_BRACKETS, heading)):
        points = re.fullmatch(rf"({_NUMBER})( (?!\d|Percent|Letter|Complete|Text).*)?", found[1])
        stated = (points or found)[1]
    elif system == "brightspace" and (found := re.search(_IN_ANGLES, heading)):
        stated = found[1]
    return _number(normalize("NFKC", stated), table, system, heading) if stated else None


def _number(stated: str, table: Table, system: str, heading: str) -> float:
    if re.fullmatch(r"\d[.,]\d+E[+-]\d\d", stated):  # as a spreadsheet may have saved it
        return float(stated.replace(",", "."))
    found = re.fullmatch(
        r"(\d{1,9}|[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})?)(?:(?!\2)[.,](\d{1,9}))?", stated
    )
    if not found:
        raise InputError(
            f"{table.source}: {heading!r} is out of {stated[:40]!r}, so it does not take points. "
            f"Name another column with {option('gradebook_column')}."
        )
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", stated):
        grouped, decimal = float(re.sub(r"\D", "", stated)), float(stated.replace(",", "."))
        if mark := decimal_mark(table):
            return decimal if mark in stated else grouped
        if system != "moodle" and stated.endswith("0"):  # only Moodle pads to three decimals
            return grouped
        raise InputError(
            f"{table.source}: {heading!r} is out of {stated}, which could be {grouped:g} or "
            f"{decimal:g}. Write the one that is meant in its place."
        )
    return float(re.sub(r"\D", "", found[1]) + f".{found[3] or 0}")


def decimal_mark(table: Table) -> str:
    """Return the decimal mark of the file's marks and maximums, unless they show none or both."""
    figures = re.findall(rf"[\[<][^:\n]*:\s*({_NUMBER})", "\n".join(table.header.cells))
    for column, heading in enumerate(table.header.cells):
        if not (field_of(heading) or plain(heading) == "section"):  # a section may be 1.1
            figures += (row.cell(column) for row in table.rows)
    marks = {found["mark"] for figure in figures if (found := _DECIMAL.fullmatch(figure))}
    return marks.pop() if len(marks) == 1 else ""
