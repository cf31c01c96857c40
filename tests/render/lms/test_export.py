"""Exports are read back by readers that share no code with the writers, and answered from key.csv.

The readers follow Moodle's cloze grammar and Canvas's QTI 1.2 subset.
"""

import base64
import html
import io
import re
import zipfile
from decimal import Decimal
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from small_exam import read_rows

from kingpost.app import main

EXAM = """
title = "Mid/term <b> & ]]> {1:SA:=x}"
seed = 5
[marking]
near_tolerance = 0.05
near_credit = 0.25
[[questions]]
family = "pratt"
method = "sections"
points = 6
[[questions]]
family = "howe"
kind = "zero_force"
[[questions]]
family = "pratt"
kind = "classify"
[[questions]]
structure = "beam.toml"
ask = ["A.x", "A.y", "A.m"]
tolerance = 0.02
"""
BEAM = """
joints = { A = [0, 0], B = [3, 0] }
bodies = { beam = ["A", "B"] }
supports = { A = "fixed" }
loads = [{ at = "B", force = [0, -4] }]
"""
PNG = b"\x89PNG\r\n\x1a\n"
FIELD = re.compile(r"\{(\d*):([A-Z_]+):(.*?)(?<!\\)\}")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    roster = "id,name\nid9001,Ann Quux\nid9002,Bo Quux\n"
    for name, text in {"exam.toml": EXAM, "beam.toml": BEAM, "class.csv": roster}.items():
        (folder / name).write_text(text, encoding="utf-8")
    generate = ["generate", folder / "exam.toml", "--roster", folder / "class.csv"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("KINGPOST_JOBS", "1")
        for words in (
            [*generate, "--format", "none", "--out", folder / "exam"],
            ["export", folder / "exam", "--to", "moodle", "--out", folder / "bank.xml"],
            ["export", folder / "exam", "--to", "canvas", "--out", folder / "quiz.zip"],
        ):
            assert main(list(map(str, words))) == 0
    return folder


def keys(folder, name):
    """Return the rows of key.csv for an item named as "Q1 BCDFGH", or "Q4" if it is fixed."""
    rows = read_rows(folder / "exam" / "instructor" / "key.csv")
    question, code, *_ = *name[1:].split(), rows[0]["variant"]
    return [row for row in rows if (row["question"], row["variant"]) == (question, code)]


def alternatives(body):
    for text in re.split(r"(?<!\\)~", body):
        credit, answer = re.fullmatch(r"(=|%-?[\d.]+%|)(.*?)(?:(?<!\\)#.*)?", text).groups()
        yield 100 if credit == "=" else float(credit.strip("%") or 0), html.unescape(answer)


def moodle_credit(body, typed):
    for credit, answer in alternatives(body):
        value, tolerance = re.fullmatch(r"(-?\d+\.?\d*):(\d+\.?\d*)", answer).groups()
        if abs(typed - float(value)) <= float(tolerance):
            return credit
    return 0


def clozes(folder):
    for question in ElementTree.parse(folder / "bank.xml").getroot():
        if question.get("type") == "category":
            category = question.findtext("category/text")
        else:
            assert question.get("type") == "cloze"
            yield category, question.findtext("name/text"), question


def test_moodle_has_a_category_a_question_and_a_fixed_problem_once(folder):
    top = "$course$/top/Mid//term <b> & ]]> {1:SA:=x}"
    assert [category for category, _, _ in clozes(folder)] == [
        f"{top}/Q{number}" for number in (1, 1, 2, 2, 3, 3, 4)
    ]


def test_moodle_marks_as_the_key_says(folder):
    kinds = set()
    for _, name, question in clozes(folder):
        fields = FIELD.findall(question.findtext("questiontext/text"))
        for (weight, kind, body), key in zip(fields, keys(folder, name), strict=True):
            kinds.add(kind)
            assert weight == fields[0][0]
            if kind != "NUMERICAL":
                right = {answer for credit, answer in alternatives(body) if credit == 100}
                assert right == set(key["exact"].split(", "))
                assert len(list(alternatives(body))) > len(right)
            elif value := float(key["value"]):
                credits = [moodle_credit(body, value * k) for k in (1, 0.991, -1, 1.03, 1.06)]
                assert credits == [100, 100, 50, 25, 0]
            else:
                assert (moodle_credit(body, 0), moodle_credit(body, 0.5)) == (100, 0)
    assert kinds == {"NUMERICAL", "MULTICHOICE", "MULTIRESPONSE"}


def test_moodle_keys_of_a_cantilever_beam(folder):
    """4 kN down at 3 m from the wall: the wall gives 4 kN up and 12 kN·m anticlockwise."""
    *_, (_, _, question) = clozes(folder)
    fields = FIELD.findall(question.findtext("questiontext/text"))
    assert [body.split("~")[0] for _, _, body in fields[1:]] == ["=4:0.08", "=12:0.24"]


def test_moodle_figures_are_embedded_beside_their_text(folder):
    for _, _, question in clozes(folder):
        for element in (question.find("questiontext"), question.find("generalfeedback")):
            text = element.findtext("text")
            files = {file.get("name"): base64.b64decode(file.text) for file in element.iter("file")}
            assert set(re.findall(r'src="@@PLUGINFILE@@/([^"]+)" alt="[^"]', text)) == set(files)
            assert all(content.startswith(PNG) for content in files.values())
            assert "<svg" not in text
        assert question.find("questiontext/file") is not None
        assert "Answers" in question.findtext("generalfeedback/text")


def canvas_groups(folder):
    with zipfile.ZipFile(folder / "quiz.zip") as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        listed = {file.get("href") for file in manifest.iterfind(".//{*}file")}
        assert listed == set(archive.namelist()) - {"imsmanifest.xml"}
        resource = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']")
        settings = resource.find("{*}dependency").get("identifierref")
        path = manifest.find(f".//{{*}}resource[@identifier='{settings}']").get("href")
        assert (
            ElementTree.fromstring(archive.read(path)).findtext("{*}title").startswith("Mid/term")
        )
        quiz = ElementTree.fromstring(archive.read(resource.find("{*}file").get("href")))
        for text in quiz.iterfind(".//{*}mattext"):
            for source in re.findall(r'src="([^"]+)"', text.text):
                assert archive.read(unquote(source).removeprefix("$IMS-CC-FILEBASE$/"))[:8] == PNG
    return quiz.findall("{*}assessment/{*}section/{*}section")


def test_canvas_draws_one_variant_of_each_question(folder):
    groups = canvas_groups(folder)
    assert [len(group.findall("{*}item")) for group in groups] == [2, 2, 2, 1]
    assert {group.findtext(".//{*}selection_number") for group in groups} == {"1"}
    assert groups[0].findtext(".//{*}points_per_item") == "6"


def test_canvas_marks_as_the_key_says(folder):
    for item in (item for group in canvas_groups(folder) for item in group.findall("{*}item")):
        rows = keys(folder, item.get("title"))
        [scoring] = item.findall(".//{*}respcondition[{*}setvar]")
        if item.find(".//{*}render_fib") is not None:
            key = [float(row["value"]) for row in rows if float(row["value"])][-1]
            low, exact, high = (
                Decimal(scoring.findtext(f".//{{*}}{tag}"))
                for tag in ("vargte", "varequal", "varlte")
            )
            tolerance = 0.02 if item.get("title") == "Q4" else 0.01
            assert float(exact) == pytest.approx(key, rel=1e-5)
            assert exact - low == high - exact
            assert float(high - exact) == pytest.approx(abs(key) * tolerance, rel=1e-5)
        else:
            labels = item.iterfind(".//{*}response_label")
            options = {label.get("ident"): label.findtext(".//{*}mattext") for label in labels}
            named = {each.text for each in scoring.iterfind(".//{*}varequal")}
            named -= {each.text for each in scoring.iterfind(".//{*}not/{*}varequal")}
            assert {options[ident] for ident in named} == set(rows[0]["exact"].split(", "))
        assert "Answers" in item.findtext("{*}itemfeedback//{*}mattext")


def test_no_student_is_named(folder):
    with zipfile.ZipFile(folder / "quiz.zip") as archive:
        texts = [archive.read(name) for name in archive.namelist() if name.endswith(".xml")]
    bank = re.sub(rb"<file .*", b"", (folder / "bank.xml").read_bytes())
    assert not re.search(rb"Quux|id900", b"".join([bank, *texts]))


def test_count_limits_the_variants(folder, kingpost, monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    run = kingpost("export", folder / "exam", "--to=moodle", "--count=1", "--out", folder / "1.xml")
    assert "1 of Q1, 1 of Q2" in run.out


@pytest.mark.parametrize("out", ["exam", "exam/instructor/exam.json"])
def test_export_does_not_overwrite_the_exam(folder, kingpost, out):
    assert kingpost("export", folder / "exam", "--to", "canvas", "--out", folder / out).code == 2


def test_moodle_boxes_have_one_width_whatever_their_keys(folder):
    """Moodle sizes a box by its longest answer, as PHP prints it after reading it as a number."""
    widths, keys_seen = set(), set()
    for _, _, question in clozes(folder):
        for _, kind, body in FIELD.findall(question.findtext("questiontext/text")):
            if kind == "NUMERICAL":
                values = [answer.partition(":")[0] for _, answer in alternatives(body)]
                widths |= {max(map(len, values)), max(len(f"{float(v):.14G}") for v in values)}
                keys_seen.add(values[0])
    assert {"0", "4", "12"} <= keys_seen
    assert len(widths) == 1


@pytest.mark.parametrize("load", ["1/70000", "1/7000", "10^17/7"])
def test_moodle_boxes_hide_tiny_and_huge_keys(kingpost, tmp_path, load):
    (tmp_path / "beam.toml").write_text(BEAM.replace("-4", f'"-{load}"'), encoding="utf-8")
    exam = tmp_path / "exam.toml"
    exam.write_text('seed = 1\n[[questions]]\nstructure = "beam.toml"', encoding="utf-8")
    assert kingpost("generate", exam, "--count=1", "--format=none", "--out", tmp_path).code == 0
    assert kingpost("export", tmp_path, "--to=moodle", "--out", tmp_path / "bank.xml").code == 0
    [(_, _, question)] = clozes(tmp_path)
    boxes = [
        [answer.partition(":")[0] for _, answer in alternatives(body)]
        for _, _, body in FIELD.findall(question.findtext("questiontext/text"))
    ]
    assert len({max(map(len, values)) for values in boxes}) == 1
    top, bottom = load.replace("10^", "1e").split("/")
    assert float(boxes[1][0]) == pytest.approx(float(top) / float(bottom), rel=1e-9)


def test_a_canvas_comment_can_be_saved_and_leads_to_the_whole_solution(folder):
    items = [item for group in canvas_groups(folder) for item in group.findall("{*}item")]
    with zipfile.ZipFile(folder / "quiz.zip") as archive:
        for item in items:
            comment = item.findtext("{*}itemfeedback//{*}mattext")
            assert len(comment) + 1000 < 5120
            [link] = re.findall(r'<a href="([^"]+)"', comment)
            assert link not in item.findtext("{*}presentation//{*}mattext")
            content = archive.read(unquote(link).removeprefix("$IMS-CC-FILEBASE$/"))
            text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
            assert item.get("title")[3:] in text
            assert "Answers" in text
            assert "=0" in text.replace(" ", "") or not item.get("title").startswith(("Q1", "Q4"))


def test_a_canvas_comment_too_short_for_all_the_answers_has_the_one_asked(kingpost, tmp_path):
    exam = tmp_path / "exam.toml"
    question = 'family = "pratt"\nmethod = "joints"\nparameters = { n = 6 }'
    exam.write_text(f'title = "Mid/term"\nseed = 1\n[[questions]]\n{question}', encoding="utf-8")
    assert kingpost("generate", exam, "--count=1", "--format=none", "--out", tmp_path).code == 0
    assert kingpost("export", tmp_path, "--to=canvas", "--out", tmp_path / "quiz.zip").code == 0
    [group] = canvas_groups(tmp_path)
    comment = group.findtext(".//{*}itemfeedback//{*}mattext")
    assert len(read_rows(tmp_path / "instructor/key.csv")) > 15
    assert (comment.count("<tr"), comment.count(".pdf"), len(comment) < 1500) == (2, 1, True)
