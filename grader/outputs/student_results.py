"""Each student's result, and the rows of marks.csv, items.csv and review.csv, each header first."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from ...generator.exam import Exam, Student, part_label
from ..results import Result
from ..submissions.gathering import Intake, Note
from ..submissions.rows import DATE_MARK

Rows = Iterator[Sequence[object]]
StudentStatus = Literal["marked", "review", "blank", "not_marked", "absent"]


class StudentResult(NamedTuple):
    sheet: int
    student: Student
    code: str
    status: StudentStatus
    result: Result | None = None
    points: tuple[float, ...] = ()  # by question; rounded, like the score
    score: float | None = None

    @property
    def sat(self) -> bool:
        """Whether there is a mark to count and to hand on. A row left empty is not one."""
        return self.status in ("marked", "review")


@dataclass(frozen=True)
class Grades:
    exam: Exam
    students: Sequence[StudentResult]  # the roster in order, then the spare sheets that were used
    review: Sequence[Note]

    @property
    def max_score(self) -> float:
        return shown(sum((question.points for question in self.exam.questions), Fraction(0)))

    @property
    def results(self) -> list[Result]:
        return [each.result for each in self.students if each.sat and each.result]


def shown(points: Fraction | float) -> float:
    """Return points as the files give them: to four decimals, and whole where they are whole."""
    number = round(float(points), 4)
    return int(number) if number.is_integer() else number


def grades(intake: Intake, results: Sequence[Result], decided: Container[int]) -> Grades:
    """Settle each student's status. `decided` are the sheets with credit set by hand."""
    exam, by_sheet = intake.exam, {result.sheet: result for result in results}
    review, noted = list(intake.notes), {note.student_id for note in intake.notes}
    students = []
    for index, sheet in enumerate(exam.sheets):
        if not (student := sheet.student):
            continue
        result = by_sheet.get(index)
        answered = result and any(
            mark.verdict != "blank" for marks in result.marks for mark in marks
        )
        if not answered and index in intake.held:
            students.append(StudentResult(index, student, sheet.code, "not_marked"))
        elif not result:
            students.append(StudentResult(index, student, sheet.code, "absent"))
            review.append(Note(student.id, "", "Absent: no file has a row for this student."))
        else:
            notes = list(_answers_in_doubt(result, student, intake))
            status: StudentStatus = "review" if notes or student.id in noted else "marked"
            if not (answered or index in decided):
                status, reason = "blank", "Every answer is blank. No gradebook gets this mark."
                notes.append(Note(student.id, "", reason, *intake.place(index, (0, 0))))
            review += notes
            points = result.points(exam.questions)
            floats = [each.numerator / each.denominator for each in points]
            rounded, score = tuple(map(shown, floats)), shown(sum(floats))
            students.append(
                StudentResult(index, student, sheet.code, status, result, rounded, score)
            )
    return Grades(exam, students, review)


def _answers_in_doubt(result: Result, student: Student, intake: Intake) -> Iterator[Note]:
    for question, marks in enumerate(result.marks):
        for part, mark in enumerate(marks):
            if mark.review and intake.exam.questions[question].points:
                reason = mark.review
                if mark.given.startswith(DATE_MARK):
                    reason = (
                        f"The spreadsheet turned this answer into a {mark.given}. "
                        "Type it again with an apostrophe in front."
                    )
                place = intake.place(result.sheet, (question, part))
                yield Note(student.id, part_label(question, part), reason, *place)


def question_headings(exam: Exam) -> list[str]:
    return [f"Q{number}" for number in range(1, len(exam.questions) + 1)]


def part_labels(exam: Exam) -> list[list[str]]:
    return [
        [part_label(index, part) for part in range(question.parts)]
        for index, question in enumerate(exam.questions)
    ]


def marks_rows(grades: Grades) -> Rows:
    questions, max_score = question_headings(grades.exam), grades.max_score
    version = ["version"] * bool(grades.exam.versions)
    yield ["student_id", "name", "variant", "score", "max_score", "status", *questions, *version]
    for each in grades.students:
        points = each.points or [None] * len(questions)
        student, written = each.student, grades.exam.sheets[each.sheet].version
        version = [written if each.sat else ""] * bool(written)
        who = student.id, student.name, each.code
        yield [*who, each.score, max_score, each.status, *points, *version]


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
