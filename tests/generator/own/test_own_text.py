"""An instructor's words, labels and points on derived questions."""

import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from own_exam import PLATE, WRITTEN, issued
from printed import compiled, needs, page_texts
from small_exam import read_rows

from kingpost.common.errors import InputError
from kingpost.jobs import export, grade
from kingpost.render.content.own_text import own_paragraphs
from kingpost.render.content.problems import statement_blocks
from kingpost.render.document.html import html_fragment
from kingpost.render.document.latex.words import latex_text
from kingpost.render.document.text import plain

BRACKET = """
joints = { A = [0, 0], B = [4, 0], C = [0, 3] }
members = ["AB", "BC"]
supports = { A = "pin", C = "pin" }
loads = [{ at = "B", force = [0, -6] }]
"""
FIXED = '[[questions]]\nstructure = "bracket.toml"\n'
HOSTILE = (
    r'\input{x} #read("x") <b>bold</b> 100% & ~ ^ *star* _line_ @ref {{7*7}} '
    r'$#read("y") \text{\input <i>} & % ~ "$ costs $5 to $6'
)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "bracket.toml").write_text(BRACKET)
    return tmp_path


def said(problem):
    return [plain(block.text) for block in statement_blocks(problem)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{b} by {2*b + 1}", ["2.5 by 6"]),
        ("one\ntwo\n\nthree\n(a) four\n- five", ["one two", "three", "(a) four", "- five"]),
        (r"$F_AB = {b}\cos\theta$", ["F_AB = 2.5 cos θ"]),
        (r"$x^{-2} + \frac{b}{2} - sqrt(y_{1})$", ["x^(-2) + b/2 - √y_1"]),
        (r"$30^\circ \le alpha$", ["30° ≤ α"]),
        (r"$2{b} + {b}{-b} + 3{b}^2 + 12\,000$", ["2 × 2.5 + 2.5 × -2.5 + 3 × 2.5^2 + 12000"]),
        ("US${b} or US${2*b}", ["US$2.5 or US$5"]),
        ("${-b}^2$", ["(-2.5)^2"]),
        (r"{{b}} costs \$4, $5 or $6", ["{b} costs $4, $5 or $6"]),
    ],
)
def test_text_reads_as_it_is_meant(text, expected):
    assert [plain(each.text) for each in own_paragraphs(text, {"b": "2.5"})] == expected


def test_latex_sets_powers_and_greek_symbols_itself_but_draws_greek_words():
    [symbols] = own_paragraphs(r"$\sigma_{max} \ne \Delta\tau$ in mm⁴", {})
    written = latex_text(symbols.text)
    for command in (r"\sigma", r"\neq", r"\Delta", r"\tau", r"mm\textsuperscript{4}"):
        assert command in written
    assert "KingpostDrawn" not in written
    assert latex_text("σε Αθήνα").count("KingpostDrawn") == 2


def test_a_label_opens_no_field_in_moodle(folder):
    issued(folder, FIXED + "labels = ['{{1:SA:=x}}']")
    export(folder / "exam", folder / "bank.xml", to="moodle")
    text = ElementTree.parse(folder / "bank.xml").findtext(".//questiontext/text")
    assert "1:SA:=x" in text
    assert set(re.findall(r"\{\d+:(\w+)", text)) == {"NUMERICAL"}


@given(
    st.lists(st.sampled_from([*"${}^_()\\ ab2-", "\\frac", "\\text", "sqrt", "{b}"])).map("".join)
)
def test_any_text_is_set_or_refused(text):
    try:
        blocks = own_paragraphs(text, {"a": "1", "b": "2"})
    except InputError:
        return
    assert len(str(html_fragment(blocks))) >= len(blocks)
    for block in blocks:
        unescaped = re.sub(r"\\[{}]", "", latex_text(block.text))
        assert unescaped.count("{") == unescaped.count("}")


def test_text_stands_before_the_request_with_the_variants_own_values(folder):
    question = '[[questions]]\nfamily = "pratt"\nmethod = "sections"\ntext = "It has {n} panels."'
    for variant in issued(folder, question, 4).variants:
        problem = variant.problems[0]
        own, derived = said(problem)
        assert own == f"It has {len(problem.structure['joints']) // 2} panels."
        assert "method of sections" in derived


def test_a_request_replaces_the_derived_one_but_not_the_data(folder):
    question = '[[questions]]\nfamily = "king-post"\nkind = "capacity"\nrequest = "How much?"'
    derived, own = said(issued(folder, question).variants[0].problems[0])
    assert own == "How much?"
    assert "in tension or" in derived
    assert "Find" not in derived


@pytest.mark.parametrize("format", ["pdf", "html", pytest.param("tex", marks=needs("pdflatex"))])
def test_words_stay_text_in_every_format(folder, format):
    words = f"text = '{HOSTILE}'\nsolution = '{HOSTILE}'\n"
    labels = "labels = ['<b>bold</b> #x $a_b$']\n"
    own = PLATE.replace('"mm^2"', "'<u>#%&'")
    issued(folder, FIXED + words + labels + own + WRITTEN, format=format)
    for kind in ("students", "instructor/solutions"):
        [path] = (folder / "exam" / kind).glob(f"*.{format}")
        if format == "html":
            page = path.read_text(encoding="utf-8")
            assert "&lt;b&gt;bold" in page
            assert not re.search("<[biu]>", page)
        else:
            text = " ".join(page_texts(compiled(path) if format == "tex" else path))
            for piece in (
                r"\input{x}",
                "#read(",
                "<b>bold</b> 100% &",
                "{7*7}",
                "$5 to $6",
                "<u>#%&",
            ):
                assert piece in text.replace("∗", "*")


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        ('text = "It is {span} m."', r"text: in \{span\}, 'span' is no parameter"),
        ('text = "It is {2 m."', "text: its .braces. do not pair up"),
        (
            "request = '$\\frak x$'",
            r"request: \\frak is not known in mathematics. Did you mean 'frac",
        ),
        ("text = '$x^{2$'", "text: its mathematics lacks a closing }"),
        ("text = 3", "text: 3 is not text"),
        ('labels = { BD = "a tie" }', "labels.BD: the question has no part BD"),
        ('labels = ["a", "b", "c"]', r"labels\[3\]: the question has no part"),
        ('labels = { a = "one", AB = "two" }', "labels.AB: part a has a label already"),
        ('labels = ["{b}"]', r"labels\[1\]: a label is the same for all"),
        ("points = [1, 2, 3]", "points: it lists 3, but the question has 2 parts"),
        ("points = [1, -2]", r"points\[2\]: -2 is out of range"),
        ("points = []", "points: list each part's points"),
        ('txet = "x"', "txet: this key is not known here. Did you mean 'text'"),
    ],
)
def test_faults_are_refused_with_their_place_and_nothing_is_written(folder, lines, fault):
    with pytest.raises(InputError, match=rf"exam.toml, questions\[1\].{fault}"):
        issued(folder, FIXED + lines)
    assert not (folder / "exam").exists()


def test_a_fault_in_a_familys_text_leaves_nothing(folder):
    with pytest.raises(InputError, match=r"questions\[1\].text: in \{panels\}"):
        issued(folder, '[[questions]]\nfamily = "pratt"\ntext = "{panels}"')
    assert not (folder / "exam").exists()


def test_labels_and_points_reach_the_sheet_the_key_the_marks_and_the_feedback(folder):
    lines = 'labels = { CB = "the pull in the tie" }\npoints = [1, 4]\n'
    issued(folder, FIXED + lines, format="html")
    sheet = (folder / "exam" / "print.html").read_text(encoding="utf-8")
    assert "the pull in the tie" in sheet
    assert "1 + 4 = 5 points" in sheet
    assert [row["points"] for row in read_rows(folder / "exam/instructor/key.csv")] == ["1", "4"]
    # By joint B, the tie has 6 / (3/5) = 10 and the strut -8.
    answers = {"S001": {"1a": "3", "1b": "10 T"}}
    marked = grade(folder / "exam", answers, folder / "marks", feedback="html")
    assert (marked.students[0].score, marked.max_score) == (4, 5)
    [feedback] = (folder / "marks" / "feedback").iterdir()
    assert "the pull in the tie" in feedback.read_text(encoding="utf-8")

    (folder / "rules.toml").write_text(FIXED + "points = [3, 0.5]")
    marked = grade(folder / "exam", answers, folder / "marks", rules=folder / "rules.toml")
    assert marked.students[0].score == 0.5
    (folder / "rules.toml").write_text(FIXED + "points = [3]")
    with pytest.raises(InputError, match="issued with 2 parts"):
        grade(folder / "exam", answers, folder / "marks", rules=folder / "rules.toml")


def test_words_can_be_updated_and_the_problems_stay(folder):
    question = '[[questions]]\nfamily = "pratt"\nmethod = "sections"\n'
    before = list(issued(folder, question, 2).variants)
    reworded = question + 'text = "Of {n} panels."\nlabels = ["first"]\npoints = [1, 1, 2]'
    with pytest.raises(InputError, match="update"):
        issued(folder, reworded, 2)
    exam = issued(folder, reworded, 2, update=True)
    assert exam.questions[0].part_points == (1, 1, Fraction(2))
    for old, new in zip(before, exam.variants, strict=True):
        assert (old.code, old.problems[0].structure) == (new.code, new.problems[0].structure)
        assert said(new.problems[0])[0].startswith("Of ")
        assert new.problems[0].parts[0].own_label == "first"
    assert list(issued(folder, question, 2, update=True).variants) == before
