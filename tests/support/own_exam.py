"""Exams of the instructor's own questions, written and generated in one call."""

from kingpost.generator.stored import read_exam
from kingpost.grader import mark_problem
from kingpost.jobs import generate

PLATE = """
[[questions]]
text = "A plate is {b} mm by {h} mm and carries {P} kN. Find its area and the stress."
parameters = { b = { from = 20, to = 90 }, h = { from = 100, to = 200 }, P = [12, 15.5, 18] }
answers = [
  { name = "A", formula = "b*h", unit = "mm^2", label = "the plate's area" },
  { name = "sigma", formula = "1000*P/A", unit = "MPa" },
]
"""
WRITTEN = """
[[questions]]
kind = "written"
text = "Why is a truss built from triangles?"
points = 4
"""


def issued(folder, questions, count=1, format="none", **options):
    """Generate into `folder`/exam, and return the stored exam."""
    (folder / "exam.toml").write_text(f'seed = "own"\n{questions}', encoding="utf-8")
    generate(folder / "exam.toml", folder / "exam", count=count, format=format, **options)
    return read_exam(folder / "exam")


def fixed(folder, answers, more=""):
    """Return a function that marks typed answers to an own question with no parameters."""
    exam = issued(folder, f'[[questions]]\ntext = "Find it."\nanswers = [{answers}]\n{more}')
    problem, rules = exam.variants[0].problems[0], exam.questions[0].marking
    return lambda *typed: mark_problem(problem, typed, rules)
