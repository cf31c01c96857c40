import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest
from marking import class_exam, key_script
from pypdf import PdfReader

from kingpost.generator.stored import write_exam
from kingpost.grader.marking.classes import mark_class
from kingpost.grader.results import Script
from kingpost.grader.simulation import simulate_class
from kingpost.render.results.feedback import write_feedback
from kingpost.render.results.report import write_report

MARKUP = r'<b>x</b> \input{x} #read("x")'


def report(exam, scripts, folder):
    write_report(exam, mark_class(exam, scripts), folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def test_the_report_stands_alone_and_names_nobody(tmp_path):
    exam = class_exam()
    page = report(exam, list(simulate_class(exam, 1)), tmp_path)
    for wanted in ("histogram", "Discrimination", "Common mistakes", "harder", "&lt;b&gt;"):
        assert wanted in page
    assert not re.search(r"https?:|<script|src=|<b>|\bnan\b|id0", page)
    counts = re.search(r"lowest first: ([0-9, ]+)", page)[1]
    assert sum(map(int, counts.split(", "))) == len(exam.sheets)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("students", "points"), [(0, 10), (1, 10), (3, 0)])
def test_a_report_is_made_for_the_smallest_class_and_an_empty_exam(tmp_path, students, points):
    exam = class_exam()
    questions = tuple(replace(question, points=Fraction(points)) for question in exam.questions)
    scripts = [key_script(exam, sheet) for sheet in range(students)]
    page = report(replace(exam, questions=questions), scripts, tmp_path)
    assert f"Marked: {students}." in page
    assert not re.search(r"\bnan\b", page)


def test_marking_and_the_report_load_no_sympy(tmp_path):
    write_exam(class_exam(), tmp_path)
    program = """if True:
        import pathlib, sys
        from kingpost.generator.stored import read_exam
        from kingpost.grader.marking.classes import mark_class
        from kingpost.grader.simulation import simulate_class
        from kingpost.render.results.report import write_report
        exam = read_exam(".")
        write_report(exam, mark_class(exam, list(simulate_class(exam, 1))), pathlib.Path("r.html"))
        print("sympy" in sys.modules)
    """
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert run.stdout.strip() == b"False", run.stderr


@pytest.mark.parametrize("format", ["pdf", "html"])
def test_feedback_holds_the_students_own_work_and_nobody_elses(tmp_path, format):
    exam = class_exam()
    answers = [list(question) for question in key_script(exam, 1).answers]
    answers[2][0] = MARKUP
    (result,) = mark_class(exam, [Script(0, tuple(map(tuple, answers)))])
    assert any(exam.sheets[1].code in mark.review for question in result.marks for mark in question)
    write_feedback(exam, [result], tmp_path, format)
    (path,) = tmp_path.iterdir()
    if format == "pdf":
        text = " ".join(page.extract_text() for page in PdfReader(path).pages)
        assert r"\input{x}" in text
    else:
        text = path.read_text(encoding="utf-8")
        assert "&lt;b&gt;x" in text
    for wanted in ("id000", answers[0][0].lstrip("-"), "Unreadable", "Worked solution"):
        assert wanted in text
    assert not any(word in text for word in (exam.sheets[1].code, "id001", "Student 001"))
