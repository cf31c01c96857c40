"""A stored exam whose keys are set here, so that tests of files need no solver."""

import csv
from fractions import Fraction

from kingpost.generator.codes import LETTERS, is_valid
from kingpost.generator.exam import Exam, Marking, Question, Sheet, Student, Variant
from kingpost.generator.problem import NumberPart, Problem
from kingpost.generator.stored import write_exam
from kingpost.statics.marking_data import MarkingData

STUDENTS = (
    Student("007", "Ann Doe", "ann@example.edu", ("adoe", "101")),
    Student("s002", "José Núñez", "jose@example.edu", ("jnunez", "102")),
    Student("s003", "Bo Li", "bo@example.edu", ("bli", "103")),
)
# AB, AC and A.y of each student and of one spare sheet. Q1 is worth 6 points and Q2 is worth 4.
KEYS = (("12.5", "-30", "8"), ("41", "-17.25", "5.5"), ("1.234", "-64", "21"), ("90", "-3", "77"))


def code(body):
    return next(body + check for check in LETTERS if is_valid(body + check))


CODES = tuple(map(code, ("BBBBC", "CDFGH", "JKLMN", "PRSTV")))
FOREIGN = tuple(map(code, ("ZZZZX", "XWVTS", "RPNML")))


def _problem(*parts):
    structure = {"joints": {"A": [0, 0], "B": [1, 1], "C": [2, 0]}}
    angles = {"member": None, "component": 90}
    keyed = tuple(
        NumberPart(name, kind, "kN", key, key, angle=angles[kind]) for name, kind, key in parts
    )
    return Problem(
        "", "Truss", "forces", [{"": "Find them."}], structure, keyed, 10, 2, 1, 1, MarkingData()
    )


def store_exam(folder, students=STUDENTS, title="Midterm"):
    sheets = tuple(Sheet(*sheet) for sheet in zip(CODES, (*students, None), strict=True))
    variants = [
        Variant(
            sheet.code,
            sheet.student,
            (
                _problem(("AB", "member", ab), ("AC", "member", ac)),
                _problem(("A.y", "component", ay)),
            ),
        )
        for sheet, (ab, ac, ay) in zip(sheets, KEYS, strict=True)
    ]
    questions = (Question(Fraction(6), 2, Marking()), Question(Fraction(4), 1, Marking()))
    write_exam(Exam(title, "", "a4", questions, sheets, variants), folder)


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Marker:
    """Runs `kingpost grade` on the small exam, with files given as text."""

    def __init__(self, kingpost, folder):
        self.kingpost, self.folder, self.out = kingpost, folder, folder / "marks"
        store_exam(folder / "exam")

    def file(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8", newline="")
        return self.folder / name

    def grade(self, *texts, flags=()):
        files = [
            self.file(f"answers{i}.csv", text) if isinstance(text, str) else text
            for i, text in enumerate(texts, 1)
        ]
        run = self.kingpost("grade", self.folder / "exam", *files, "--out", self.out, *flags)
        if run.code == 0:
            run.marks, run.items, run.review = (
                read_rows(self.out / f"{name}.csv") for name in ("marks", "items", "review")
            )
            run.scores = {row["student_id"]: row["score"] for row in run.marks}
            run.statuses = {row["student_id"]: row["status"] for row in run.marks}
        return run
