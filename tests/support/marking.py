"""Problems made from the published cases, and short ways to mark them."""

import tempfile
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path

from published import CASES

from kingpost.common.files.entries import Entry
from kingpost.generator.exam import Marking, Student
from kingpost.generator.exam_file import read_plan
from kingpost.generator.questions.kind import Request
from kingpost.generator.questions.solved import fixed_problem, to_problem
from kingpost.generator.variants.issuing import issue_exam
from kingpost.grader.marking.problems import keys_of, mark_problem
from kingpost.grader.results import Script

CANTILEVER = "AB AC BC BD CD CE DE"


def case_data(name):
    return tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))


def posed(data, ask="", **request):
    request = Request(Entry({}, "test"), ask=tuple(ask.split()), **request)
    return to_problem(fixed_problem(data, "test", request))


@cache
def case_problem(name, ask="", **request):
    return posed(case_data(name), ask, **request)


def marks_for(problem, answers, **rules):
    """Mark `answers`, by quantity. Those that are not given are right."""
    typed = [answers.get(part.quantity, part.exact) for part in problem.parts]
    typed = [text if isinstance(text, str) else f"{round(text, 9):.4g}" for text in typed]
    return {mark.quantity: mark for mark in mark_problem(problem, typed, Marking(**rules))}


def having(verdict, marks):
    return " ".join(name for name, mark in marks.items() if mark.verdict == verdict)


@cache
def class_exam(families=("cantilever", "howe", "a-frame"), students=24):
    """An exam with a random question from each family."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "exam.toml")
        questions = "".join(f'[[questions]]\nfamily = "{name}"\npoints = 10\n' for name in families)
        path.write_text(f'title = "Midterm <b>"\nseed = 1\n{questions}', encoding="utf-8")
        roster = [Student(f"id{n:03}", f"Student {n:03}") for n in range(students)]
        exam = issue_exam(read_plan(path), roster, Path(folder)).exam
        return replace(exam, variants=list(exam.variants))


def key_script(exam, sheet, factor=lambda: 1):
    """That sheet's own key to four figures, each answer times a factor."""
    problems = exam.variants[sheet].problems
    answers = [[f"{key * factor():.4g}" for key in keys_of(problem)] for problem in problems]
    return Script(sheet, tuple(map(tuple, answers)))
