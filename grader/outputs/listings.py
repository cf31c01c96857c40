"""The rows of marks.csv, items.csv and review.csv, each header first."""

from collections.abc import Iterator, Sequence

from ...generator.exam import Exam, part_label
from ..submissions.gathering import Note
from .student_results import Grades, shown

Rows = Iterator[Sequence[object]]


def question_headings(exam: Exam) -> list[str]:
    return [f"Q{number}" for number in range(1, len(exam.questions) + 1)]


def part_labels(exam: Exam) -> list[list[str]]:
    return [
        [part_label(index, part) for part in range(question.parts)]
        for index, question in enumerate(exam.questions)
    ]


def marks_rows(grades: Grades) -> Rows:
    questions, max_score = question_headings(grades.exam), grades.max_score
    yield ["student_id", "name", "variant", "score", "max_score", "status", *questions]
    for each in grades.students:
        points = each.points or [None] * len(questions)
        student = each.student
        yield [student.id, student.name, each.code, each.score, max_score, each.status, *points]


def items_rows(grades: Grades) -> Rows:
    yield (
        *("student_id", "question", "part", "quantity", "given", "expected"),
        *("credit", "verdict", "reason", "read_as"),
    )
    labels = part_labels(grades.exam)
    for standing in grades.students:
        who = standing.student.id
        for number, marks in enumerate(standing.result.marks if standing.result else (), 1):
            for label, mark in zip(labels[number - 1], marks, strict=True):
                top, bottom = mark.credit.as_integer_ratio()
                credit = top if bottom == 1 else shown(top / bottom)
                yield (
                    *(who, number, label, mark.quantity, mark.given, mark.expected),
                    *(credit, mark.verdict, mark.reason, mark.read_as),
                )


def review_rows(grades: Grades) -> Rows:
    yield Note._fields
    yield from grades.review
