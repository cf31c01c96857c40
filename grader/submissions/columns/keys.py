"""What the keys and the points say about a whole column. They never choose between answers."""

import math
import re
from collections.abc import Mapping, Sequence

from ...tables.table import Row
from ..labels import Target
from ..matching import match
from .cells import DOUBT_MARK, Column
from .found import Columns
from .headings import is_score, stated_maximum

_ROWS_COMPARED = 20  # each costs the reading of a variant
_POINTS = re.compile(r"(\d{1,3}(?:[.,]\d+)?)(?: / [\d.,]+)?")  # Google writes 1.00 / 1


def share_of_keys(
    column: Column, target: Target, found: Columns, rows: Sequence[Row] = ()
) -> float:
    """Return the share of a column's cells that have the size of their own student's key."""
    known, hits = column.known, []
    for row in (rows or column.rows)[:_ROWS_COMPARED]:
        sheet, answered, _ = match(who := found.identity(row), known.register, "id")
        cell = row.cell(column.index).lstrip(DOUBT_MARK)
        if sheet is not None:
            variant = known.variant(sheet if answered is None else answered, who)
            hits.append(known.is_key(cell, variant, target))
    return sum(hits) / len(hits) if hits else 0


def as_points(column: Column, most: float) -> list[float]:
    """Return the cells as numbers, if all lie between 0 and `most`."""
    read = [_POINTS.fullmatch(cell) for cell in column.cells]
    numbers = [float(each[1].replace(",", ".")) for each in read if each]
    return numbers if all(read) and max(numbers, default=0) <= most else []


def could_be_points(column: Column) -> bool:
    total = sum(question.points for question in column.known.exam.questions)
    return bool(as_points(column, max(float(total), 10)))


def columns_of_points(values: Mapping[Target, Column], found: Columns) -> tuple[list[Column], bool]:
    """Return the columns that look like points and not like answers, and whether that is sure."""
    filled = {target: c for target, c in values.items() if c.rows and not c.given}
    filled = {target: c for target, c in filled.items() if not c.known.is_written(target)}
    stated = [c for c in filled.values() if as_points(c, stated_maximum(c.heading) or -1)]
    # A sheet may well say "1a (5 points)" above an answer, but only a report says "1a /5.00".
    reported = [column for column in stated if re.search(r"/\d+[.,]\d\d$", column.heading)]
    like = [
        column
        for target, column in filled.items()
        if column in stated or could_be_points(column)
        if column in reported or share_of_keys(column, target, found) < 0.5
    ]
    usual = list(filter(has_usual_points, like))
    earned = {column: sum(map(bool, as_points(column, math.inf))) for column in like}
    if like and len(like) == len(filled):
        if all(c in reported or (c in stated and c in usual) for c in like) or _are_added_up(like):
            return like, True
        if usual == like and sum(earned.values()) > 1:
            return like, False
    # One column needs more rows to show it, since a wrong answer may be any small number.
    return [c for c in like if c in stated or earned[c] >= (3 if c in usual else 8)], False


def has_usual_points(column: Column) -> bool:
    """Tell whether most cells are none, half or all of what a part is worth."""
    asked = column.known.exam.questions
    worths = [
        stated_maximum(column.heading) or 1,
        *{float(p) for q in asked for p in q.part_points},
    ]
    points = as_points(column, max(worths) + 0.01)
    return any(
        column.mostly(min(abs(p - share * worth) for share in (0, 0.5, 1)) < 0.01 for p in points)
        for worth in worths
    )


def _are_added_up(columns: list[Column]) -> bool:
    """Tell whether a column headed as a score holds each row's sum of these."""
    table, rows = columns[0].table, columns[0].rows

    def number(cell: str) -> float:
        return float(read[1].replace(",", ".")) if (read := _POINTS.fullmatch(cell)) else 0

    sums = [sum(number(row.cell(column.index)) for column in columns) for row in rows]
    totals = (
        at for at, heading in enumerate(table.header.cells) if is_score(heading.split("/")[0])
    )
    return any(sums) and any(
        all(abs(number(row.cell(at)) - total) < 0.02 for row, total in zip(rows, sums, strict=True))
        for at in totals
    )
