"""All that a student reads comes through the catalogue, also from an exam issued in English."""

import ast
import re
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from html import unescape
from string import Formatter

import pytest
from made_up_language import ROOT, english_in, made_up, made_up_language, messages
from practice_site import Student, keys, site_in
from published import NAMES, case

from kingpost.app.web.job_cache import JobCache
from kingpost.common import translation
from kingpost.common.translation import in_language, in_words, message, tr
from kingpost.generator import read_exam
from kingpost.generator.practice import TOPICS
from kingpost.grader.simulation import simulate_class
from kingpost.jobs import generate, grade
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.render.content.solutions import structure_blocks
from kingpost.render.document.text import to_text
from kingpost.statics import solve, work

SOURCES = [path for typed in ROOT.glob("*/py.typed") for path in typed.parent.rglob("*.py")]
# The names that the machines' files give their bodies are the author's, like a joint's letter.
OWN_WORDS = {
    word
    for name in family_files()
    for body in built_in(name).file["bodies"].table()
    for word in english_in(body)
}


def english_on(page):
    page = re.sub(r"<(style|head)>.*?</\1>", "", page, flags=re.S)
    said = re.findall(r'(?:aria-label|alt)="([^"]*)"', page)
    return english_in(unescape(re.sub(r"<[^>]*>", " ", page) + " ".join(said))) - OWN_WORDS


def test_babel_finds_every_message_in_the_source():
    found = {text for each in messages() for text in (each.id if each.pluralizable else [each.id])}
    for path in SOURCES:
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            name = getattr(getattr(call, "func", None), "id", "")
            if name in ("tr", "N_", "message", "ngettext", "pgettext"):
                text = call.args[name == "pgettext"]
                assert not isinstance(text, ast.JoinedStr | ast.BinOp), (path, call.lineno)
                assert not isinstance(text, ast.Constant) or text.value in found, (path, text.value)


def test_every_argument_has_a_name():
    for each in messages():
        for text in each.id if each.pluralizable else [each.id]:
            fields = [field for _, field, _, _ in Formatter().parse(text) if field is not None]
            assert all(map(str.isidentifier, fields)), text


@pytest.mark.parametrize("name", NAMES)
def test_a_worked_solution_has_no_english_left(name):
    structure = case(name)
    with made_up_language():
        solution = solve(structure)
        working = work(structure) if solution.quantities else None
        blocks = structure_blocks(
            structure, solution, [*solution.quantities], working, figures=False
        )
        text = to_text(list(blocks)[1:])
    own = " ".join(str(each) for each in (*structure.bodies, *structure.symbols))
    assert english_in(text) <= english_in(own)


def test_an_exam_issued_in_english_is_worded_again(tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    monkeypatch.chdir(tmp_path)
    asked = [(name, built_in(name).questions[0]) for name in family_files()]
    asked += [("howe", kind) for kind in built_in("howe").questions[1:]]
    tables = "".join(f'[[questions]]\nfamily = "{name}"\nkind = "{kind}"\n' for name, kind in asked)
    (tmp_path / "exam.toml").write_text(f'title = "T"\nseed = 1\n{tables}', encoding="utf-8")
    generate("exam.toml", "exam", count=1, format="none")
    exam = read_exam("exam")
    [script] = simulate_class(exam, 3)
    typed = {
        f"{number}{chr(97 + index)}": answer if not english_in(answer) else "7 ?? 8"
        for number, answers in enumerate(script.answers, 1)
        for index, answer in enumerate(answers)
    }
    with made_up_language():
        generate("exam.toml", "exam", count=1, format="html")
        grade("exam", {"S001": typed}, "marks", feedback="html")
    pages = [*tmp_path.glob("exam/*/S001.html"), *tmp_path.glob("*/*/*/S001.html")]
    pages += tmp_path.glob("marks/feedback/*")
    assert len(pages) == 3
    assert {word for page in pages for word in english_on(page.read_text("utf-8"))} == set()
    assert made_up("Follows from") in pages[-1].read_text("utf-8")
    assert list(read_exam("exam").variants) == list(exam.variants)


@pytest.mark.parametrize("topic", TOPICS)
def test_the_practice_site_has_no_english_left(topic, tmp_path):
    with made_up_language():
        jobs = JobCache(lambda: ThreadPoolExecutor(1), 10)
        student = Student(site_in(tmp_path, problems=jobs), f"W.{topic}")
        student.send([answer.upper() for answer in keys(student.problem, -1)])
        for _ in range(3):
            student.hint()
        student.send(solution="show")
        pages = [student.html, *(student.client.get(path).text for path in ("/", "/progress"))]
        pages.append(student.client.get("/problems/W.l7").text)
    assert {word for page in pages for word in english_on(page)} <= english_in(topic)


def test_a_kept_sentence_is_never_a_format_string():
    kept = {"": "{a.__class__} {0} {b} }{", "b": "{a}", "a": "x"}
    assert in_words(kept) == "{a.__class__} {0} {a} }{"


def test_a_sentence_that_a_release_has_dropped_is_still_translated(tmp_path, monkeypatch):
    (tmp_path / "yy.po").write_text('#~ msgid "Find {x}."\n#~ msgstr "{x}?"\n', encoding="utf-8")
    monkeypatch.setattr(translation, "CATALOGUES", tmp_path)
    with in_language("yy"):
        assert in_words(message("Find {x}.", x="AB")) == "AB?"


def test_each_thread_has_its_own_language():
    with made_up_language(), ThreadPoolExecutor(1) as other:
        assert other.submit(tr, "Correct.").result() == "Correct."
        assert other.submit(copy_context().run, tr, "Correct.").result() == made_up("Correct.")
