"""Turning a quiz report, or a sheet with a header of two rows, into a plain wide table."""

import re
from collections.abc import Callable
from dataclasses import replace

from ...common.errors import InputError
from ...generator.codes import is_valid
from ...generator.exam import part_label
from ..tables.table import Row, Table
from .labels import Labels, split_question

_CANVAS_QUESTION = re.compile(r"\d+: ")  # its id, before its text
_MOODLE_COLUMN = re.compile(r"(?i)(question|response|right answer) (\d\w*)")
_CLOZE_PART = re.compile(r"(?:^|; )[^\W\d]+ \d+ ?:")  # "part 1:", in the site's language
_EXPORTED = re.compile(r"Variant ([A-Z]{6})")  # as `kingpost export` ends a question


def flattened(
    table: Table, labels: Labels, notify: Callable[[str], None]
) -> tuple[Table, set[int]]:
    """Return the table with a heading for each part, and the columns to pass over.

    No column moves, so the letters in messages and options stay true.
    """
    if "n correct" in table.header.cells:
        return _canvas(table)
    found = {i: m for i, h in enumerate(table.header.cells) if (m := _MOODLE_COLUMN.fullmatch(h))}
    responses = {i: m[2] for i, m in found.items() if m[1].lower() == "response"}
    if not responses:
        return _one_header(table, labels), set()
    passed = {i for i, m in found.items() if i not in responses and m[2] in responses.values()}
    for row in table.rows:
        _refuse_exported(table, row, [row.cell(column) for column in passed])
    for column, number in responses.items():
        cells = [row.cell(column) for row in table.rows]
        if number.isdecimal() and any(map(_CLOZE_PART.match, cells)):
            table = _with_cloze_parts(table, column, int(number) - 1, labels)
            passed.add(column)
            notify(
                f"{table.source}: Response {number} was marked against each student's own sheet. "
                "That is wrong if Moodle drew the question from an exported bank."
            )
    return table, passed


def _canvas(table: Table) -> tuple[Table, set[int]]:
    """Each question's column is followed by one that is headed by its points, such as 1.5."""
    headings = list(table.header.cells)
    _refuse_exported(table, table.header, headings)
    points = set()
    for column, heading in enumerate(headings):
        if found := _CANVAS_QUESTION.match(heading):
            headings[column] = heading[found.end() :]
            points.add(column + 1)
    return replace(table, header=table.header._replace(cells=headings)), points


def _refuse_exported(table: Table, row: Row, texts: list[str]) -> None:
    if any(is_valid(code) for text in texts for code in _EXPORTED.findall(text)):
        raise table.error(
            row,
            "these are responses to questions from kingpost export. The learning system drew its "
            "own variant for each student and has marked them, so use its marks.",
        )


def _with_cloze_parts(table: Table, column: int, question: int, labels: Labels) -> Table:
    """Add a column for each box in cells such as "part 1: 12.5; part 2: Tension"."""
    split = [_CLOZE_PART.split(row.cell(column)) for row in table.rows]
    boxes = max(map(len, split)) - 1
    parts = labels.parts[question] if 0 <= question < len(labels.parts) else 0
    if boxes not in (parts, 2 * parts):
        raise InputError(
            f"{table.source}: {table.header.cell(column)!r} has {boxes} boxes, but this exam's "
            f"parts are {labels}. Give each part one box, or two for its size and its sense; or "
            "check the exam folder."
        )
    kinds = ("", " sense")[: boxes // parts]
    headings = [part_label(question, part) + kind for part in range(parts) for kind in kinds]
    width = len(table.header.cells)

    def widened(row: Row, added: list[str]) -> Row:
        added = [cell.strip() for cell in added] + [""] * (boxes - len(added))
        padding = [""] * (width - len(row.cells))
        return Row(row.number, row.cells[:width] + padding + added + row.cells[width:])

    # A cell with no labels goes whole in the first box, so that nothing typed is lost.
    rows = [widened(row, cut[1:] or cut) for row, cut in zip(table.rows, split, strict=True)]
    return replace(table, header=widened(table.header, headings), rows=rows)


def _one_header(table: Table, labels: Labels) -> Table:
    """Join "Question 1" over a, b and c. Either row may have been taken for the header."""
    if table.above and (header := _joined(table.above[-1], table.header, labels)):
        return replace(table, header=header)
    if table.rows and (header := _joined(table.header, table.rows[0], labels)):
        return replace(table, header=header, rows=table.rows[1:])
    return table


def _joined(upper: Row, lower: Row, labels: Labels) -> Row | None:
    headings, question, firsts = [], None, 0
    for column in range(max(len(upper.cells), len(lower.cells))):
        over, under = upper.cell(column), lower.cell(column)
        if over:
            question, _ = split_question(over)
        letter = re.fullmatch(r"(?i)(?:part )?\(?([a-z])\)?", under)
        if question is not None and letter:
            headings.append(f"{question + 1}{letter[1].lower()}")
            firsts += bool(over) and labels.slots.get(headings[-1]) == (question, 0)
        elif over and under and question is None:
            return None  # an id under its heading: this is a student's row
        else:
            headings.append(under or over)
    return Row(lower.number, headings) if firsts else None
