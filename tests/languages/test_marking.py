"""Answers are read by the signs of the sheet's own language, and never wrongly in silence."""

from dataclasses import replace

import pytest
from marking import case_problem
from small_exam import Marker, read_rows

from kingpost.common.translation import in_language
from kingpost.generator import read_exam
from kingpost.generator.exam import Marking
from kingpost.generator.problem import NumberPart, Option
from kingpost.generator.stored import write_exam
from kingpost.grader import mark_problem
from kingpost.render.content.parts import key_text
from kingpost.scanner.handwriting.numbers import _as_numbers
from kingpost.statics.marking_data import MarkingData

ALL, WITH_COMMA = ["en", "de", "es", "fr"], ["de", "es", "fr"]


def member(key, name="AB", **more):
    return NumberPart(name, "member", "kN", key, key, **more)


def upwards(key):
    return NumberPart("A.y", "component", "kN", key, key, angle=90)


def marked(language, part, typed, *others):
    """Return the verdict on `typed`, and whether a person is asked. `others` show a habit."""
    parts = (part, *[member("5", "XY")] * len(others))
    problem = replace(case_problem("king-post"), parts=parts, marking_data=MarkingData())
    with in_language(language):
        mark = mark_problem(problem, [typed, *others], Marking())[0]
    return mark.verdict, bool(mark.review)


@pytest.mark.parametrize("language", WITH_COMMA)
@pytest.mark.parametrize(
    ("key", "typed", "others", "outcome"),
    [
        ("1.75", "1,750", [], ("correct", False)),
        ("1.75", "1,750", ["2.5"], ("correct", False)),
        ("1.75", "1.750", ["2.5"], ("correct", False)),
        ("1.75", "1.750", [], ("correct", True)),
        ("1.75", "1.750", ["2,5"], ("correct", True)),
        ("1750", "1.750", ["2,5"], ("correct", False)),
        ("1750", "1.750", [], ("correct", True)),
        ("1750", "1.750", ["2.5"], ("correct", True)),
        ("1750", "1,750", [], ("correct", True)),
        ("1750", "1,750", ["2.5"], ("correct", True)),
        ("1750", "1,750", ["2,5"], ("wrong", True)),
        ("1750", "1 750", [], ("correct", False)),
        ("1750.5", "1.750,5", [], ("correct", False)),
        ("9", "1,750", [], ("wrong", False)),
    ],
)
def test_three_digits_after_a_mark(language, key, typed, others, outcome):
    assert marked(language, member(key), typed, *others) == outcome


@pytest.mark.parametrize(
    ("language", "part", "typed"),
    [
        *(("de", member("-34.6"), t) for t in ("34,6 D", "34,6kND", "34,6 kN (Druck)", "34.6 C")),
        *(("de", member("34.6"), t) for t in ("34,6 Z", "34,6 kN Zug", "Z = 34,6", "34.6 T")),
        ("de", member("-34.6", "DZ"), "S_DZ = 34,6 D"),
        ("de", member("34.6", "DZ"), "DZ 34,6 Z"),
        ("de", member("34.6", "D"), "D = 34,6"),
        ("de", member("-34.6"), "D = -34,6"),
        ("de", member("0"), "0 (weder Zug noch Druck)"),
        ("de", upwards("-6.5"), "6,5 kN nach unten"),
        ("es", member("-34.6"), "34,6 kN a compresión"),
        ("es", member("34.6"), "34,6 kN (tensión)"),
        ("es", member("25"), "12,5/sen 30°"),
        ("es", member("0"), "0, ni tracción ni compresión"),
        ("fr", member("34.6"), "34,6 kN en traction"),
        ("fr", upwards("6.5"), "6,5 kN vers le haut"),
        ("fr", upwards("6.5"), "6,5 kN ∠ 90,0°"),
    ],
)
def test_a_language_s_own_letters_and_words_are_read(language, part, typed):
    assert marked(language, part, typed) == ("correct", False)


@pytest.mark.parametrize(
    ("language", "part", "typed"),
    [
        ("de", member("34.6"), "D = 34,6"),  # a diagonal, or Druck
        ("de", member("34.6"), "34,6 kN nach D"),
        ("de", upwards("6.5"), "6,5 D"),  # the support is in Druck, or it acts down
        ("de", upwards("6.5"), "6,5 U"),  # unten, or up
        ("es", upwards("6.5"), "6,5 D"),
        ("en", member("-34.6"), "34.6 D"),
    ],
)
def test_a_letter_with_two_meanings_goes_to_a_person(language, part, typed):
    assert marked(language, part, typed)[1]


@pytest.mark.parametrize(("language", "letter"), [("de", "D"), ("en", "C")])
def test_an_option_s_letter_may_be_the_letter_for_compression(language, letter):
    wrong = [Option(value, (("sense_reversed", ()),)) for value in ("7", "9", "34.6")]
    wrong.insert("BCD".index(letter), wrong.pop())
    part = member("-34.6", options=(Option("-34.6"), *wrong))
    assert marked(language, part, f"{letter} 34,6") == ("unreadable", True)
    assert marked(language, part, letter) == ("wrong", False)
    assert marked(language, part, f"34,6 {letter}") == ("correct", False)


@pytest.mark.parametrize("language", ALL)
def test_a_printed_key_is_read_back_as_right(language):
    sizes = ("1.234", "-1.234", "1234", "-123456", "0.001234", "-34.641", "0", "1.5e-9")
    parts = [make(size) for size in sizes for make in (member, upwards)]
    parts += [member("-2.5", name) for name in ("Z", "D", "C", "T", "DZ", "CD")]
    wrong = [Option(value, (("sense_reversed", ()),)) for value in ("-1.25", "7", "9")]
    for place in range(4):  # (C) and (D) are senses too
        options = (*wrong[:place], Option("1.25"), *wrong[place:])
        parts += [replace(make("1.25"), options=options) for make in (member, upwards)]
    parts += [NumberPart("A.m", "moment", "kN*m", "-1.125", "-1.125")]
    parts += [NumberPart("AB", "member", "", "-1.125", "-1.125", "P")]
    asked = [("fink-zero-force", "zero_force"), ("side-load", "zero_force")]
    asked += [(name, "classify") for name in ("king-post", "counts-but-folds")]
    asked += [("cantilever-redundant", "classify")]
    for part in (*parts, *(case_problem(name, kind=kind).parts[0] for name, kind in asked)):
        with in_language(language):
            printed = key_text(part)
        assert marked(language, part, printed) == ("correct", False), printed


def test_a_handwritten_comma_is_a_decimal_one_where_the_sheet_s_is():
    assert dict(_as_numbers("1,750", 1)) == {"1.750": 0.5, "1750": 0.5}
    with in_language("de"):
        chances = dict(_as_numbers("1,750", 1))
    assert chances["1.750"] > 100 * chances["1750"] > 0


@pytest.mark.parametrize(
    "table",
    [
        "student_id;1a;1b;2a\n007;12,5 Z;30 D;8\ns002;41 D;17,25 D;5,5\n",
        "student_id;1a;Z/D;1b;Z/D;2a\n007;12,5;Z;30;D;8\ns002;41;D;17,25;D;5,5\n",
        "student_id;1a;1a Z;1a D;1b;1b Z;1b D;2a\n007;12,5;x;;30;;x;8\ns002;41;;x;17,25;;x;5,5\n",
    ],
)
def test_a_german_exam_is_marked_in_german_into_the_usual_files(table, kingpost, tmp_path):
    marker = Marker(kingpost, tmp_path)
    exam = read_exam(tmp_path / "exam")
    write_exam(replace(exam, language="de", variants=list(exam.variants)), tmp_path / "exam")
    run = marker.grade(table)
    assert (run.scores["007"], run.scores["s002"]) == ("10", "8.5")
    assert (run.statuses["007"], run.statuses["s002"]) == ("marked", "marked")
    wrong = read_rows(marker.out / "items.csv")[3]
    assert (wrong["verdict"], wrong["expected"]) == ("wrong_sense", "41 kN Z")
    assert wrong["reason"].startswith("Der Betrag stimmt")
