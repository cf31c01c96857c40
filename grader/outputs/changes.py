"""Whose marks differ from an earlier run's."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...common.errors import InputError
from ...common.files.inputs import InputFile
from ..submissions.matching import Register
from ..tables.reading import TableOptions, read_tables
from .listings import question_headings
from .student_results import Grades, shown


class Change(NamedTuple):
    """A row of changes.csv. A score is None where the student had none."""

    student_id: str
    name: str
    old_score: float | None
    new_score: float | None
    change: float | None
    questions: str  # those whose points differ


def changes_since(earlier: InputFile, grades: Grades) -> list[Change]:
    """Compare with an earlier marks.csv, which a spreadsheet may since have saved again."""
    questions = question_headings(grades.exam)
    before = dict(_earlier_points(earlier, ["score", *questions], Register(grades.exam.sheets)))
    nothing = [None] * (1 + len(questions))
    changes = []
    for each in grades.students:
        old, *old_points = before.pop(each.sheet, nothing)
        new_points = each.points or nothing[1:]
        if (old, *old_points) != (each.score, *new_points):
            moved = zip(questions, old_points, new_points, strict=True)
            change = None if old is None or each.score is None else shown(each.score - old)
            which = " ".join(question for question, was, now in moved if was != now)
            changes.append(
                Change(each.student.id, each.student.name, old, each.score, change, which)
            )
    gone = ((str(who), old[0]) for who, old in before.items() if old[0] is not None)
    return changes + [Change(who, "", score, None, None, "") for who, score in gone]


def _earlier_points(
    path: InputFile, headings: Sequence[str], register: Register
) -> Iterator[tuple[int | str, Sequence[float | None]]]:
    """Yield each row's sheet, or its id if it has none now, and the numbers under `headings`."""
    needed = ["student_id", *headings]
    table = read_tables(path, needed.__contains__, TableOptions())[0]
    if missing := [heading for heading in needed if heading not in table.header.cells]:
        raise InputError(f"{path} has no column {missing[0]}, so it is not this exam's marks.csv.")
    who, *columns = map(table.header.cells.index, needed)
    for row in table.rows:
        try:
            cells = [row.cell(column).replace(",", ".") for column in columns]
            points = [shown(float(cell)) if cell else None for cell in cells]
        except ValueError:
            raise table.error(row, "a score is not a number.") from None
        sheet = register.find(row.cell(who))
        yield row.cell(who) if sheet is None else sheet, points
