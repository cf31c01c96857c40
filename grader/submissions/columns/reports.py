"""Turning a quiz report, or a sheet with an unusual header, into a table with one plain header."""

import re
from collections.abc import Callable, Container
from dataclasses import replace
from itertools import pairwise
from statistics import mode

from ....common.errors import InputError
from ....generator.codes import is_valid
from ....generator.exam import part_label
from ...tables.people import field_of
from ...tables.table import HEADER_DEPTH, Row, Table
from ..labels import Labels, split_question, written_label
from .cells import DOUBT_MARK, KnownCells, is_filled, is_sense, is_unit
from .headings import is_right_answer, role_of, target_of

_CANVAS_QUESTION = re.compile(r"\d+: ")  # its id, before its text
_NUMBERED = re.compile(r"(\D{1,30}) (\d\w*)")  # such as "Response 1", in the site's language
_CLOZE_PART = re.compile(r"(?:^|; )[^\W\d]+ \d+ ?:")  # "part 1:", in the site's language
_EXPORTED = re.compile(r"Variant ([A-Z]{6})")  # as `kingpost export` ends a question


def under_its_header(table: Table, known: KnownCells) -> Table:
    """Where we do not know the headings, the header is the row above the first student."""
    header = table.header.cells
    if any(map(field_of, header)):
        return table
    rows = table.all_rows[:HEADER_DEPTH]
    named = [(c, at) for at, row in enumerate(rows) if row.cells[1:] for c in _naming(row, known)]
    if not named:
        return table
    column = mode(column for column, _ in named)
    first = next(at for each, at in named if each == column)
    if len(table.above) < first and sum(map(bool, header)) > 1:
        return table
    for at in reversed(range(first)):
        kinds = [known.kind_of(cell) for cell in rows[at].cells if cell]
        if set(kinds[1:]) - {"number"} and not {"answer", "time"} & set(kinds):
            return table.with_header(at)
    start = next(at for at, row in enumerate(rows) if at == first or sum(map(bool, row.cells)) > 1)
    return replace(table.with_header(None), above=rows[:start], rows=table.all_rows[start:])


def _naming(row: Row, known: KnownCells) -> list[int]:
    """Return the columns in which a row names a student or a sheet."""
    return [
        at
        for at, cell in enumerate(row.cells)
        if cell and known.register.find_sheet(cell[:200]) is not None
    ]


def flattened(
    table: Table, known: KnownCells, given: Container[int], notify: Callable[[str], None]
) -> tuple[Table, set[int]]:
    """Return the table with a heading for each part, and the columns to pass over.

    No column moves, so the letters in messages and options stay true.
    """
    headings = table.header.cells
    pairs = (
        _CANVAS_QUESTION.match(a) and re.fullmatch(r"\d+[.,]\d+", b) for a, b in pairwise(headings)
    )
    if "n correct" in headings or any(pairs):
        return _canvas(table)
    numbered = {at: m for at, each in enumerate(headings) if (m := _NUMBERED.fullmatch(each))}
    right = {at for at, found in numbered.items() if is_right_answer(found[1])}
    responses = {
        at: found[2]
        for at, found in numbered.items()
        if at not in right and (role_of(found[1]) == "answer" or _is_cloze(table, at, known))
    }
    if not responses:
        return _one_header(table, known), set()
    texts = {
        found[2]: at
        for at, found in numbered.items()
        if at not in responses and found[2] in responses.values()
        if role_of(found[1]) == "question" and _holds_questions(table, at, known)
    }
    passed = {*right, *texts.values()}
    for row in table.rows:
        _refuse_exported(table, row, [row.cell(column) for column in passed])
    for column, number in responses.items():
        rivals = [at for at in responses if responses[at] == number]
        if not (number.isdecimal() and any(_CLOZE_PART.match(r.cell(column)) for r in table.rows)):
            if number in texts:
                table = _labelled_by_text(table, column, texts[number], known.labels)
        elif not (rivals[1:] and column in given):
            _refuse_rivals(table, [at for at in rivals if at not in given])
            table = _with_cloze_parts(table, column, int(number) - 1, known.labels)
            passed.add(column)
            notify(
                f"{table.source}: {headings[column]} was marked against each student's own sheet. "
                "That is wrong if Moodle drew the question from an exported bank."
            )
    return table, passed


def _refuse_rivals(table: Table, columns: list[int]) -> None:
    if columns[1:]:
        raise table.error(
            table.header,
            f"columns {' and '.join(map(table.named, columns))} could each hold the students' "
            "answers. Download the report with the responses only.",
        )


def _holds_questions(table: Table, column: int, known: KnownCells) -> bool:
    """Beside "Response 1" it does. Beside "Force 1", it may hold the answers."""
    is_report = any(heading.lower().startswith("response ") for heading in table.header.cells)
    kinds = {known.kind_of(row.cell(column)) for row in table.rows[:20]}
    return is_report or kinds <= {"text", "empty"}


def _is_cloze(table: Table, column: int, known: KnownCells) -> bool:
    cuts = (_CLOZE_PART.split(row.cell(column)) for row in table.rows[:20])
    return any(
        cut[1:] and not cut[0] and known.kind_of(cut[1].strip()) in ("number", "answer")
        for cut in cuts
    )


def _labelled_by_text(table: Table, column: int, text: int, labels: Labels) -> Table:
    """A report numbers the questions as the quiz did, but their text may name the part."""
    starts = {row.cell(text)[:12] for row in table.rows}
    written = {
        found[0]
        for start in starts
        if (found := written_label(start)) and start.lower().startswith(found[0])
    }
    if not written & labels.slots.keys():
        return table
    if len(written) > 1:
        raise table.error(
            table.header,
            f"column {table.named(column)} answers {' or '.join(sorted(written))}, depending on "
            "the student. Download the report with its questions in one order.",
        )
    headings = list(table.header.cells)
    headings[column] = f"{written.pop()} response"
    return replace(table, header=table.header._replace(cells=headings))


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


def _one_header(table: Table, known: KnownCells) -> Table:
    """Join the rows of a header, any of which may have been taken for the whole."""
    if table.above and (
        header := _joined(table.above[-1], table.header, known, lower_is_known=True)
    ):
        table = replace(table, header=header)
    while table.header.cells and table.rows and _is_subheading(table.rows[0], table.header, known):
        if not (header := _joined(table.header, table.rows[0], known)):
            break
        table = replace(table, header=header, rows=table.rows[1:])
    return table


def _is_subheading(row: Row, header: Row, known: KnownCells) -> bool:
    """Tell a row of units or further headings from that of a student, even an unknown one."""
    has_units = any(is_unit(cell.strip("()[]")) for cell in row.cells)
    for column, cell in enumerate(row.cells):
        kind = "text" if cell in known.labels.slots else known.kind_of(cell)
        is_answer = kind == "answer" and (cell[0].isdecimal() or not target_of(cell, known))
        is_id = field_of(header.cell(column)) and cell and not (field_of(cell) or role_of(cell))
        if is_answer or kind in ("number", "time") or cell.startswith(DOUBT_MARK):
            return False
        if is_id and not has_units:
            return False
    return not _naming(row, known)


def _joined(upper: Row, lower: Row, known: KnownCells, lower_is_known: bool = False) -> Row | None:
    """Return one row for two, such as "Question 1" over a and b, or 1a over its unit."""
    headings, spanning, gains = [], "", 0
    for column in range(max(len(upper.cells), len(lower.cells))):
        over, under = upper.cell(column), lower.cell(column)
        spanning = over or spanning  # a merged cell has its text in its first column
        question, rest = split_question(spanning)
        letter = re.fullmatch(r"(?i)(?:part )?\(?([a-z])\)?", under)
        label = (
            f"{question + 1}{letter[1].lower()}"
            if question is not None and letter and not written_label(spanning)
            else ""
        )
        if (
            label
            and (label in known.labels.slots or not (is_unit(under) or is_sense(under)))
            and not _are_ticks(lower, column)
        ):
            headings.append(label)
            gains += bool(over) and known.labels.slots.get(label) == (question, 0)
        elif field_of(under) or not is_filled(under):
            headings.append(under if field_of(under) else over)
        elif lower_is_known and is_unit(over.strip("()[]")):
            headings.append(f"{under} ({over.strip('()[]')})")
            gains += 1
        elif target_of(under, known):
            is_quantity = question is not None and not rest and not known.labels.find(under)
            headings.append(f"{spanning} {under}" if is_quantity else under)
            gains += not lower_is_known or (is_quantity and any(upper.cells[1:]))
        elif target_of(spanning, known) or (over and is_unit(under.strip("()[]"))):
            headings.append(f"{spanning} ({under.strip('()[]')})")
            gains += not lower_is_known or any(upper.cells[1:])
        else:
            headings.append(under if lower_is_known else over or under)
    return Row(lower.number, headings) if gains else None


def _are_ticks(row: Row, column: int) -> bool:
    """Beside a T, a C is compression and not the third part."""
    return row.cell(column) == "C" and "T" in row.cells[max(0, column - 1) : column + 2]
