"""The marks that students are shown: those of a marking run, or of a folder that grade wrote."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, get_args

from ...common.errors import InputError
from ...common.files.csv_files import inert
from ...generator.exam import Exam
from ..outputs.student_results import Grades, StudentStatus, part_labels, question_headings, shown
from ..tables.reading import TableOptions, read_tables

MARKS_FILES = "marks.csv", "items.csv"


class PartMark(NamedTuple):
    """A mark without the key, and without the marker's notes, which can name a classmate."""

    given: str
    read_as: str
    verdict: str
    credit: float
    reason: str


@dataclass(frozen=True)
class StudentMarks:
    variant: str  # the code of the sheet that they answered
    version: str  # the one that they wrote, which that code need not show
    is_final: bool  # nothing of theirs is on the review list
    score: float
    max_score: float
    points: tuple[float, ...]  # by question
    max_points: tuple[float, ...]  # empty where they are not known
    parts: Mapping[str, PartMark]  # by label


def marks_of(grades: Grades) -> dict[str, StudentMarks]:
    """Return the marks of each student who has any, by id."""
    labels, marks = part_labels(grades.exam), {}
    most = tuple(shown(question.points) for question in grades.exam.questions)
    for each in grades.students:
        if each.sat and each.result:
            parts = {
                label: PartMark(m.given, m.read_as, m.verdict, float(m.credit), m.reason)
                for question in zip(labels, each.result.marks, strict=True)
                for label, m in zip(*question, strict=True)
            }
            marks[each.student.id] = StudentMarks(
                variant=each.code,
                version=grades.exam.sheets[each.sheet].version,
                is_final=each.status == "marked",
                score=each.score or 0,
                max_score=grades.max_score,
                points=each.points,
                max_points=most,
                parts=parts,
            )
    return marks


def marks_in(folder: Path, exam: Exam) -> dict[str, StudentMarks]:
    """Do as `marks_of` for the files in `folder`, which must hold marks of this exam."""
    totals, items = (folder / name for name in MARKS_FILES)
    if not (totals.is_file() and items.is_file()):
        raise InputError(
            f"{folder} holds no marks: it lacks {' or '.join(MARKS_FILES)}. Give the folder that "
            "grade wrote."
        )
    labels = {label for question in part_labels(exam) for label in question}
    codes, marks = {sheet.code for sheet in exam.sheets}, {}
    issued = tuple(shown(question.points) for question in exam.questions)
    parts: dict[str, dict[str, PartMark]] = {}
    try:
        for row in _rows(items):
            parts.setdefault(row["student_id"], {})[row["part"]] = PartMark(
                row["given"], row["read_as"], row["verdict"], _number(row["credit"]), row["reason"]
            )
        for row in _rows(totals):
            student, code, status = row["student_id"], row["variant"], row["status"]
            if code not in codes:
                raise InputError(
                    f"{totals}: these marks belong to another exam, since variant {code[:20]!r} is "
                    "not this one's. Give the folder that grade wrote for this exam."
                )
            if status not in get_args(StudentStatus):
                raise ValueError(status)
            if status in ("marked", "review"):
                if parts[student].keys() != labels:
                    raise KeyError(student)
                score, most = _number(row["score"]), _number(row["max_score"])
                points = tuple(_number(row[heading]) for heading in question_headings(exam))
                each = issued if _fit(issued, most, points, parts[student], exam) else ()
                sheet = code, row.get("version", "")
                marks[student] = StudentMarks(
                    *sheet, status == "marked", score, most, points, each, parts[student]
                )
    except InputError:
        raise
    except (KeyError, ValueError, ArithmeticError):
        raise InputError(
            f"{folder}: {' and '.join(MARKS_FILES)} are not as grade wrote them for this exam. "
            "Grade again into that folder."
        ) from None
    return marks


def _fit(
    issued: tuple[float, ...],
    most: float,
    points: tuple[float, ...],
    parts: Mapping[str, PartMark],
    exam: Exam,
) -> bool:
    """The files do not say what each question was worth, and grade can be given other points."""
    for worth, earned, labels in zip(issued, points, part_labels(exam), strict=True):
        credits = [parts[label].credit for label in labels]
        if not min(credits) * worth - 0.01 <= earned <= max(credits) * worth + 0.01:
            return False
    return abs(sum(issued) - most) < 0.01


def _number(cell: str) -> float:
    return shown(Fraction(cell.replace(",", ".")))


def _rows(path: Path) -> Iterator[dict[str, str]]:
    [table] = read_tables(path, lambda cell: cell == "student_id", TableOptions())
    for row in table.rows:
        cells = (row.cell(column) for column in range(table.width))
        unguarded = (cell[1:] if cell and inert(cell[1:]) == cell else cell for cell in cells)
        yield dict(zip(table.header.cells, unguarded, strict=True))
