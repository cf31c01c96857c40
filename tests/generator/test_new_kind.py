"""A kind of question is one file, and nothing else needs to know of it."""

import csv
import sys

import pytest

from kingpost.generator import kinds, read_exam
from kingpost.jobs import export, generate, grade
from kingpost.statics import from_data, solve

STRUTS = """
from kingpost.common.translation import message
from kingpost.generator.problem import ListPart
from kingpost.generator.questions.kind import QuestionKind, Topic


class Struts(QuestionKind):
    def parts(self, solved):
        struts = [name for name in solved.asked if solved.solution.quantities[name].sense == "C"]
        return [ListPart("struts", "Struts", tuple(solved.asked), tuple(struts))]

    def sentences(self, solved):
        return [message("Which members are in compression?")]


KINDS = (Struts("struts", Topic("struts", 45, "Struts and ties")),)
"""


@pytest.fixture
def struts(tmp_path, monkeypatch):
    (tmp_path / "kinds").mkdir()
    (tmp_path / "kinds/struts.py").write_text(STRUTS, encoding="utf-8")
    monkeypatch.setattr(kinds, "__path__", [*kinds.__path__, str(tmp_path / "kinds")])
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    monkeypatch.chdir(tmp_path)
    kinds.all_kinds.cache_clear()
    yield
    kinds.all_kinds.cache_clear()
    del sys.modules[f"{kinds.__name__}.struts"]


@pytest.mark.usefixtures("struts")
def test_it_is_set_printed_marked_and_exported(tmp_path):
    text = 'seed = 1\n[[questions]]\nfamily = "king-post"\nkind = "struts"\n'
    (tmp_path / "exam.toml").write_text(text, encoding="utf-8")
    generate("exam.toml", "exam", count=2, format="html")
    assert "Which members are in compression?" in (tmp_path / "exam/print.html").read_text("utf-8")
    structure = from_data(read_exam("exam").variants[0].problems[0].structure)
    pushed = {name for name, force in solve(structure).quantities.items() if force.sense == "C"}
    grade("exam", {"S001": {"1a": pushed}, "S002": {"1a": "none"}}, "marks", feedback="html")
    with (tmp_path / "marks/marks.csv").open(encoding="utf-8-sig") as file:
        assert [row["score"] for row in csv.DictReader(file)] == ["10", "0"]
    export("exam", "bank.xml", to="moodle")
    assert "MULTIRESPONSE" in (tmp_path / "bank.xml").read_text("utf-8")


def test_a_family_cannot_name_a_kind_that_there_is_not(kingpost, tmp_path):
    text = kingpost("bank", "show", "king-post").out.replace('"joints"', '"jionts"', 1)
    (tmp_path / "own.toml").write_text(text, encoding="utf-8")
    refusal = kingpost("bank", "check", tmp_path / "own.toml")
    assert refusal.code == 2
    assert "questions[1]: there is no kind of question 'jionts'. Did you mean" in refusal.err
