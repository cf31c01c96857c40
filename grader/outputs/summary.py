"""The few lines that tell a marker how the run went, and whose marks have changed."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import NamedTuple

from ...common.errors import InputError
from ...common.files.inputs import InputFile
from ..submissions.matching import Register
from ..tables.reading import TableOptions, read_tables
from .student_results import Grades, question_headings, shown

_CHANGES_SHOWN = 10
_FATES = (
    "marked",
    "replaced by a repeat",
    "not marked",
    "left out by the marker",
    "not a student's",
)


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


def summary(
    grades: Grades, rows: Mapping[str, int], changes: Sequence[Change] | None
) -> Iterator[str]:
    """Yield the lines. `rows` counts the rows read by what became of them."""
    statuses = Counter(each.status for each in grades.students)
    scores = sorted(each.score or 0 for each in grades.students if each.sat)
    others = [
        f", {statuses[status]} {status.replace('_', ' ')}"
        for status in ("absent", "blank", "not_marked")
        if statuses[status]
    ]
    yield f"Marked {len(scores)} of {len(grades.students)} students{''.join(others)}."
    fates = ", ".join(f"{rows[fate]} {fate}" for fate in _FATES if rows.get(fate))
    yield f"Rows read: {sum(rows.values())} ({fates})."
    if scores and grades.max_score:
        mean = sum(scores) / len(scores)
        yield (
            f"Mean {mean:.1f} of {grades.max_score:g} ({mean / grades.max_score:.0%}), "
            f"median {median(scores):.1f}, from {scores[0]:.1f} to {scores[-1]:.1f}."
        )
        if len(scores) >= 5 and mean < grades.max_score / 5:
            yield "So few answers are right that they may belong to another exam: check the folder."
    count = len(grades.review)
    yield f"To review: {count}, in review.csv." if count else "Nothing to review."
    if changes is not None:
        yield from _changed(changes)


def _changed(changes: Sequence[Change]) -> Iterator[str]:
    if not changes:
        yield "No mark changed since the earlier run."
        return
    yield f"Marks changed since the earlier run: {len(changes)}, in changes.csv."
    for change in changes[:_CHANGES_SHOWN]:
        old, new = ("none" if s is None else f"{s:g}" for s in (change.old_score, change.new_score))
        yield f"  {change.student_id}: {old} -> {new}"
    if len(changes) > _CHANGES_SHOWN:
        yield "  ..."
