"""An exam and the practice commands in each language, with no English or decimal point left."""

import json
import re
import shutil
import subprocess
import zipfile
from html import unescape

import pytest
from published import CASES
from pypdf import PdfReader
from small_exam import read_rows

from kingpost.common.translation import in_language
from kingpost.generator import read_exam
from kingpost.generator.exam import part_label
from kingpost.jobs import export, generate, grade
from kingpost.render.content.parts import key_text

QUESTIONS = """
[[questions]]
family = "fink"
kind = "capacity"
limits = { tension = 12.5, compression = 7.5 }
points = 7.5
[[questions]]
family = "wall-pulley"
[[questions]]
family = "hinged-rod"
[[questions]]
family = "warren"
kind = "classify"
[[questions]]
family = "cantilever"
choices = 4
"""
ENGLISH = r"\b(?:the|and|of|is|are|with|each|Answers?|Step|Find)\b"
# What a reader of each language expects to find.
OWN = {"de": "Freikörperbild", "es": "Diagrama de cuerpo libre", "fr": "Diagramme du corps libre"}


def shown(html):
    html = re.sub(r"<(style|head)>.*?</\1>", "", html, flags=re.S)
    described = re.findall(r'(?:aria-label|alt)="([^"]*)"', html)
    return unescape(re.sub(r"<[^>]*>", " ", html) + " ".join(described))


def left_over(text):
    return re.findall(rf".{{0,20}}(?:\d\.\d|{ENGLISH}).{{0,20}}", text)


def generated(folder, language, questions=QUESTIONS, top="cover = true", **options):
    file = folder / "exam.toml"
    file.write_text(f'seed = 1\nlanguage = "{language}"\n{top}\n{questions}', encoding="utf-8")
    generate(file, folder / "exam", **{"count": 1} | options)
    return read_exam(folder / "exam")


@pytest.mark.parametrize("language", OWN)
def test_sheet_solution_and_feedback(language, tmp_path):
    exam = generated(tmp_path, language, format="html")
    with in_language(language):
        problems = enumerate(exam.variants[0].problems)
        key = {part_label(q, i): key_text(p) for q, x in problems for i, p in enumerate(x.parts)}
    right = grade(tmp_path / "exam", {"S001": key}, tmp_path / "right")
    assert (right.students[0].score, right.review) == (47.5, ())
    wrong = dict.fromkeys(key, "1,25") | {"2a": "1,5 ??"}
    grade(tmp_path / "exam", {"S001": wrong}, tmp_path / "marks", feedback="html")
    pages = [page.read_text("utf-8") for page in tmp_path.rglob("S001.html")]
    assert len(pages) == 3
    assert all(f'<html lang="{language}"' in page for page in pages)
    assert [found for page in pages for found in left_over(shown(page))] == []
    assert sum(OWN[language] in page for page in pages) == 2
    assert ("<mtext>sen</mtext>" in "".join(pages)) == (language == "es")
    for_programs = read_rows(tmp_path / "exam/instructor/key.csv")
    assert {row["sense"] for row in for_programs} <= {"T", "C", "0", ""}
    assert for_programs[0]["points"] == "7.5"


def test_workers_print_in_the_language_and_boxes_keep_their_roles(tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "2")
    question = '[[questions]]\nfamily = "pratt"\nmethod = "sections"'
    generated(tmp_path, "de", question, "scan = true", count=13, solutions=False)
    sheet = PdfReader(tmp_path / "exam/students/S013.pdf")
    text = " ".join(page.extract_text() for page in sheet.pages)
    assert sheet.root_object["/Lang"] == "de"
    assert re.search(r"kN\s+Z\s+D", text)
    assert left_over(text) == []
    grade(tmp_path / "exam", {"S001": {"1a": "34.6 C"}}, tmp_path / "marks", feedback="html")
    assert left_over(shown((tmp_path / "marks/feedback/S001.html").read_text("utf-8"))) == []
    assert {"T", "C"} < {row["role"] for row in read_rows(tmp_path / "exam/instructor/boxes.csv")}


def test_an_export_is_in_the_language_but_its_keys_have_points(tmp_path):
    generated(tmp_path, "fr", '[[questions]]\nfamily = "wall-pulley"', format="none")
    export(tmp_path / "exam", tmp_path / "bank.xml", to="moodle")
    bank = unescape((tmp_path / "bank.xml").read_text("utf-8"))
    assert "Prenez g = 9,81 m/s²" in bank
    assert re.search(r"NUMERICAL:=-?\d+\.\d+:0\.\d+~", bank)
    export(tmp_path / "exam", tmp_path / "quiz.zip", to="canvas")
    with zipfile.ZipFile(tmp_path / "quiz.zip") as quiz:
        assert any("Corrigé (PDF)".encode() in quiz.read(name) for name in quiz.namelist())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_latex_knows_the_language_and_does_not_space_a_decimal_comma(kingpost, tmp_path):
    file = tmp_path / "solution.tex"
    kingpost("solve", CASES / "howe-roof-30.toml", "--steps", "--language", "fr", "--out", file)
    formulas = re.findall(r"\\\((.*?)\\\)", file.read_text("utf-8"))
    assert any(re.search(r"\d,\d", formula) for formula in formulas)
    as_text = r"\\text\{(?:[^{}]|\{[^{}]*\})*\}"
    assert not any(re.search(r"\d,\d", re.sub(as_text, "", each)) for each in formulas)
    command = ["pdflatex", "-interaction=nonstopmode", file.name]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert PdfReader(file.with_suffix(".pdf")).root_object["/Lang"] == "fr"


def test_the_commands_take_a_language(kingpost, tmp_path):
    case = CASES / "howe-roof-30.toml"
    german = kingpost("solve", case, "--steps", "--language", "de").out
    assert "kN (D)" in german
    assert left_over(german.split("\n", 2)[2]) == []  # the title is the author's
    data = [kingpost("solve", case, "--json", "--steps", "--language", x).out for x in ("en", "de")]
    assert json.loads(data[0]) == json.loads(data[1])
    page = tmp_path / "set.html"
    run = kingpost("practice", "--seed", "A", "--count", 1, "--language", "es", "--out", page)
    assert run.out.rstrip().endswith("--language es")
    assert "Práctica de estática" in page.read_text("utf-8")
    kingpost("bank", "sample", "pratt", "--language", "fr", "--out", tmp_path / "samples")
    assert "Treillis de pont Pratt" in (tmp_path / "samples/pratt-1.toml").read_text("utf-8")
    assert kingpost("solve", case, "--language", "tlh").code == 2
