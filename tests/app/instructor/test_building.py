"""The Build step, through its forms. The files that they should write are spelt out here."""

import datetime
import html
import io
import re
import shutil
import tomllib
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader
from teaching import contents, form_in, instructor, words_of

from kingpost.app.instructor.building.drafts import ExamText
from kingpost.app.instructor.building.fields import fields_in
from kingpost.app.instructor.building.sections import FormSection
from kingpost.generator import rules
from kingpost.generator.exam import RULE_NAMES
from kingpost.generator.exam_file import read_plan
from kingpost.generator.stored import read_exam
from kingpost.generator.variants.trials import trial
from kingpost.jobs import generate
from kingpost.problem_bank.catalogue import family_files

EXAMPLES = Path(__file__).parents[3] / "examples"
BUILD = "/exams/quiz/build"
EXAM = """\
# Week 3
title = "Quiz"  # short
seed = 7

# The truss
[[questions]]
family = "king-post"
method = "joints"

[[questions]]
text = "A plate is {b} mm by {h} mm. Find its area."
parameters = { b = 20, h = { from = 100, to = 200 } }
answers = [{ name = "A", formula = "b*h", mistakes = [{ formula = "b+h", reason = "a sum" }] }]
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "course").mkdir()
    (file := tmp_path / "course" / "quiz.toml").write_text(EXAM, encoding="utf-8")
    return file


@pytest.fixture
def client(file):
    with instructor(file.parent) as client:
        yield client


def _form(client, section):
    return form_in(client.get(f"{BUILD}/{section}"), f"/build/{section}")


def _save(client, section, typed=None, **files):
    return client.send(f"{BUILD}/{section}", _form(client, section) | (typed or {}), **files)


def _preview(client, section, typed):
    return client.post(f"{BUILD}/{section}/preview", data=_form(client, section) | typed).json


def _faults(reply):
    found = re.findall(r'data-fault="([^"]*)"[^>]*>([^<]+)<', reply.text)
    return {name: html.unescape(fault) for name, fault in found}


def _data(file):
    return tomllib.loads(file.read_text("utf-8"))


def _png():
    Image.new("RGB", (60, 30), "navy").save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def test_every_key_of_an_exam_file_has_a_field(file):
    file.write_text(EXAM + '[[questions]]\nstructure = "a.toml"', encoding="utf-8")

    def keys(*names):
        sections = (FormSection(ExamText.read(file), name) for name in names)
        return {f.name.split(".")[0] for each in sections for f in fields_in(each.groups)}

    assert keys("exam", "marking") == set(rules._EXAM_KEYS) - {"seed", "questions", "online"}
    assert keys("1", "2", "3") == {*rules._QUESTION_KEYS, *RULE_NAMES} - {"family", "marking"}


def test_an_untouched_form_changes_no_byte_of_any_example(tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "examples")
    with instructor(folder) as client:
        for exam in client.application.extensions["course"].exams():
            file = ExamText.read(exam.file)
            for name in ("exam", "marking", *map(str, range(1, len(file.questions) + 1))):
                typed = form_in(client.get(f"/exams/{exam.name}/build/{name}"), f"/build/{name}")
                section = FormSection(file, name)
                assert {
                    key: typed[key] for key in typed.keys() & section.shown
                }.items() <= section.shown.items()
                assert section.edited(section.shown) == section.table


def test_a_new_exam_has_a_seed_of_its_own_and_a_free_name(client, file):
    assert "Add a question" in client.send("/new", {"title": "../Quiz"}).text
    client.send("/new", {"title": "Quiz", "like": "quiz"})
    empty, copy = (_data(file.with_name(f"quiz-{n}.toml")) for n in (2, 3))
    assert empty.keys() == {"seed", "title"}
    assert len({empty["seed"], copy["seed"], 7}) == 3
    assert copy["questions"] == _data(file)["questions"]
    assert file.read_text("utf-8") == EXAM


def test_a_setting_changes_only_its_own_line(client, file):
    _save(client, "exam", {"title": 'A "quiz"', "paper": "letter"})
    _save(client, 1, {"points": "6", "tolerance": "2.5 %"})
    expected = EXAM.replace('"Quiz"', r'"A \"quiz\""').replace("= 7\n", '= 7\npaper = "letter"\n')
    expected = expected.replace('"joints"\n', '"joints"\npoints = 6\ntolerance = 0.025\n')
    assert file.read_text("utf-8") == expected


def test_a_whole_paper_is_built_and_generated(client, file):
    heading = {"course": "MECH 101", "date": "2027-01-15", "cover": "true", "language": "de"}
    _save(
        client,
        "exam",
        heading | {"versions": "2", "scan": "true"},
        upload_logo=("../a.png", _png()),
    )
    _save(client, "marking", {"marking.wrong_sense": "25"})
    labels = {"labels.0.part": "a", "labels.0.words": "the left one"}
    _save(
        client,
        1,
        labels | {"kind": "reactions", "choices": "4", "text": "A shed.", "space": "5 cm"},
    )
    rows = {
        "parameters.0.values": "10, 20",
        "parameters.2.name": "t",
        "parameters.2.values": "1 to 2 step 0.5",
    }
    rows |= {"answers.0.unit": "mm^2", "answers.1.name": "V", "answers.1.formula": "A*t"}
    _save(client, 2, rows | {"points": "2, 3"}, upload_picture=("a.png", _png()))
    client.send(f"{BUILD}/add", {"example": "written"})
    client.send(f"{BUILD}/add", file=("bracket.toml", (EXAMPLES / "bracket.toml").read_bytes()))
    data = _data(file)
    truss, own, written, fixed = data.pop("questions")
    assert data == {
        "title": "Quiz",
        "seed": 7,
        "course": "MECH 101",
        "date": datetime.date(2027, 1, 15),
        "cover": True,
        "language": "de",
        "versions": 2,
        "scan": True,
        "logo": "a.png",
        "marking": {"wrong_sense": 0.25},
    }
    assert truss == {
        "family": "king-post",
        "kind": "reactions",
        "choices": 4,
        "space": "5 cm",
        "text": "A shed.",
        "labels": {"a": "the left one"},
    }
    assert own["parameters"] == {
        "b": [10, 20],
        "h": {"from": 100, "to": 200},
        "t": {"from": 1, "to": 2, "step": 0.5},
    }
    assert own["answers"][0]["mistakes"] == [{"formula": "b+h", "reason": "a sum"}]
    assert (own["answers"][1], own["points"]) == ({"name": "V", "formula": "A*t"}, [2, 3])
    assert (own["picture"], written["kind"], fixed) == (
        "a.png",
        "written",
        {"structure": "bracket.toml"},
    )
    assert len(generate(file, file.with_suffix(""), count=2, format="none").sheets) == 2


@pytest.mark.parametrize(
    ("section", "name", "text", "field", "said"),
    [
        ("exam", "title", "x" * 301, "title", "longer than 300"),
        ("exam", "date", "2027-02-30", "date", "no such date"),
        ("marking", "marking.tolerance", "150", "marking.tolerance", "from 0 to 100"),
        (1, "points", "2,5", "points", "more than one way"),
        (1, "points", "1, 2", "points", "Give one for each"),
        (1, "text", "Span {nothing}", "text", "nothing"),
        (1, "ask", "XY", "ask", "XY"),
        (1, "parameters.a", "2-6", "parameters.a", "write 2 to 6"),
        (2, "answers.0.formula", "b*x", "answers", "Row 1, formula: 'x' is no parameter"),
        (2, "answers.0.formula", "b/(h-150)", "answers", "zero"),
        (2, "parameters.1.name", "b", "parameters", "b is there twice"),
    ],
)
def test_a_refused_setting_is_explained_beside_its_field(
    client, file, section, name, text, field, said
):
    before, reply = contents(file.parent), _save(client, section, {name: text})
    assert (reply.status_code, list(_faults(reply))) == (422, [field])
    assert said in _faults(reply)[field]
    assert form_in(reply, f"/build/{section}")[name] == text
    assert said in _preview(client, section, {name: text, "settled": "1"})["faults"][field]
    assert contents(file.parent) == before


def test_a_refused_upload_leaves_nothing_behind(client, file):
    before = contents(file.parent)
    reply = _save(client, 2, {"points": "4"}, upload_picture=("a.png", b"<svg onload='x'/>"))
    assert "is an SVG" in _faults(reply)["picture"]
    assert form_in(reply, "/build/2")["points"] == "4"
    for content in (b"[joints]\nA = [0, 0]", b"\xff", EXAM.encode() + b"#"):
        reply = client.send(f"{BUILD}/add", source=f"{BUILD}/gallery", file=("quiz.toml", content))
        assert "message-box fault" in reply.text
    assert contents(file.parent) == before


@pytest.mark.parametrize(
    "line", ['logo = "{}"', '[[questions]]\nkind = "written"\ntext = "?"\npicture = "{}"']
)
@pytest.mark.parametrize("path", ["../private.png", "link.png"])
def test_no_picture_comes_from_outside(client, file, line, path):
    (file.parent.parent / "private.png").write_bytes(_png())
    file.with_name("link.png").symlink_to(file.parent.parent / "private.png")
    typed = form_in(client.get(f"{BUILD}/file"), "/file") | {
        "text": f"seed = 1\n{line.format(path)}"
    }
    assert "leads outside the course folder" in client.send(f"{BUILD}/file", typed).text
    assert file.read_text("utf-8") == EXAM


def test_an_upload_is_not_written_through_a_link(client, file):
    file.with_name("a.png").symlink_to(outside := file.parent.parent / "outside.png")
    _save(client, 2, upload_picture=("a.png", _png()))
    assert (_data(file)["questions"][1]["picture"], outside.exists()) == ("a-2.png", False)


def test_a_file_that_changed_meanwhile_is_not_overwritten(client, file):
    stale, source = _form(client, "exam"), form_in(client.get(f"{BUILD}/file"), "/file")
    file.write_text(theirs := EXAM.replace("Quiz", "Theirs"), encoding="utf-8")
    reply = client.send(f"{BUILD}/exam", stale | {"paper": "letter"})
    assert "changed elsewhere" in _faults(reply)[""]
    assert "changed elsewhere" in client.send(f"{BUILD}/file", source).text
    assert (
        "changed elsewhere" in client.send(f"{BUILD}/1/arrange", stale | {"action": "remove"}).text
    )
    assert file.read_text("utf-8") == theirs
    client.send(f"{BUILD}/exam", form_in(reply, "/build/exam"))
    assert (_data(file)["title"], _data(file)["paper"]) == ("Theirs", "letter")


def test_a_slip_in_one_question_does_not_hold_up_the_others(client, file):
    file.write_text(EXAM.replace("king-post", "kingpost"), encoding="utf-8")
    assert _save(client, 2, {"points": "3"}).status_code == 200
    assert _save(client, "exam", {"title": "New"}).status_code == 200
    assert "Question 1, family" in _preview(client, 2, {"view": "page"})["html"]
    file.write_text("[[questions]]\nfamily = pratt", encoding="utf-8")
    assert "line 2" in words_of(client.get(f"{BUILD}/", follow_redirects=True))


def test_questions_are_moved_copied_pooled_and_removed(client, file):
    def post(path, **form):
        return client.send(f"{BUILD}/{path}", {"digest": _form(client, 1)["digest"]} | form)

    post("1/arrange", action="down")
    post("2/arrange", action="copy")
    post("1/arrange", action="remove")
    assert file.read_text("utf-8").count("# The truss\n[[questions]]\nfamily") == 2
    post("2/family", family="howe")
    _save(client, 2, {"kind": "reactions", "parameters.n": "4"})
    post("2/family", family="pratt", pool="1")
    pool = {"family": ["howe", "pratt"], "kind": "reactions", "parameters": {"n": 4}}
    assert _data(file)["questions"][1] == pool
    _save(client, 2, {"leave_pool": "howe"})
    assert _data(file)["questions"][1] == pool | {"family": "pratt"}
    assert post("2/family", family="../x.toml").status_code == 404


def test_the_preview_follows_the_form_and_writes_nothing(client, file):
    before, typed = contents(file.parent), {"parameters.1.values": "150", "text": "<b>{b}</b>"}
    shown = _preview(client, 2, typed | {"view": "solution"})["html"]
    assert "3000" in shown  # 20 by 150
    assert "&lt;b&gt;20&lt;/b&gt;" in shown
    assert _preview(client, 1, {"sample": 1})["html"] != _preview(client, 1, {"sample": 2})["html"]
    shown = _preview(client, "exam", {"title": "Prüfung", "language": "de"})["html"]
    pdf = client.get(re.search(r'href="(.*?\.pdf)"', shown)[1]).data
    assert re.search("(?s)Prüfung.*Aufgabe 1", PdfReader(io.BytesIO(pdf)).pages[0].extract_text())
    picture = client.get(re.search(r'src="(.*?)"', shown)[1]).data
    assert Image.open(io.BytesIO(picture)).convert("L").getextrema() == (0, 255)
    assert contents(file.parent) == before


def test_a_settled_preview_is_as_hard_as_what_the_class_gets(file):
    file.write_text('seed = 3\n[[questions]]\nfamily = "warren"', encoding="utf-8")
    plan = read_plan(file)
    assert not trial(plan, 0, 0, settle=False).is_settled
    generate(file, file.with_suffix(""), count=1, format="none")
    [issued] = read_exam(file.with_suffix("")).variants[0].problems
    for problem in (trial(plan, 0, number, settle=True).problem for number in range(4)):
        assert (len(problem.parts), problem.level) == (len(issued.parts), issued.level)
        assert problem.structure != issued.structure


def test_the_gallery_offers_every_family(client):
    offered = re.findall(r'name="family" value="(.*?)"', client.get(f"{BUILD}/gallery").text)
    assert sorted(offered) == list(family_files())
    assert client.get("/gallery/king-post.svg").text.startswith("<svg")
