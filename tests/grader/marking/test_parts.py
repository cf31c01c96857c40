import csv
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from marking import CANTILEVER, case_problem, having, marks_for
from published import NAMES

from kingpost.generator.exam import Marking
from kingpost.grader.marking.problems import mark_problem

with (Path(__file__).parent / "typed-answers.csv").open(encoding="utf-8", newline="") as file:
    SAMPLES = list(csv.reader(file))[1:]


def mark(structure, quantity, typed, **rules):
    return marks_for(case_problem(structure, quantity), {quantity: typed}, **rules)[quantity]


@pytest.mark.parametrize(("structure", "quantity", "typed", "verdict"), SAMPLES)
def test_sample_answers(structure, quantity, typed, verdict):
    marked = mark(structure, quantity, typed)
    assert marked.verdict == verdict
    assert marked.credit == {"correct": 1, "wrong_sense": Fraction(1, 2)}.get(verdict, 0)
    assert bool(marked.review) == (verdict == "unreadable" or typed in ("-34.6 T", "1,750 C"))


@pytest.mark.parametrize("name", NAMES)
def test_exact_keys_are_read_back(name):
    assert {mark.verdict for mark in marks_for(case_problem(name), {}).values()} == {"correct"}


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("-1732.5", "correct"),
        ("-1732.4999999999999999", "wrong"),
        ("1.7675 kN C", "correct"),
        ("1.7675000000000000001 kN C", "wrong"),
        ("1767.5 T", "wrong_sense"),
    ],
)
def test_the_window_includes_its_ends_exactly(typed, verdict):
    assert mark("tower", "AE", typed).verdict == verdict


def test_no_tolerance_takes_only_the_exact_value():
    assert mark("tower", "AE", "1.75 kN C", tolerance=Fraction(0)).verdict == "correct"
    assert mark("tower", "AE", "1750.001 C", tolerance=Fraction(0)).verdict == "wrong"
    assert mark("cantilever-cable", "AB", "60/√3", tolerance=Fraction(0)).verdict == "correct"


@pytest.mark.parametrize(
    ("typed", "verdict"), [("1e-12", "correct"), ("0.9 C", "correct"), ("0.91", "wrong")]
)
def test_the_window_round_zero_is_scaled_to_the_load_of_450(typed, verdict):
    assert mark("king-post", "BD", typed).verdict == verdict


def test_the_near_band_earns_its_own_credit():
    rules = {"near_tolerance": Fraction(5, 100), "near_credit": Fraction(3, 4)}
    typed = ("1760 C", "1837.5 C", "1837.6 C", "1800 T")
    assert [mark("tower", "AE", t, **rules).credit for t in typed] == [1, Fraction(3, 4), 0, 0]


@pytest.mark.parametrize(
    ("other", "typed", "verdict", "reviewed"),
    [
        ("600", "1,750 C", "correct", True),
        ("600", "1,750 kN C", "correct", True),
        ("600", "1.750 C", "correct", True),
        ("600", "1.750 kN C", "correct", False),
        ("600", "1,250 C", "wrong", True),
        ("600.5", "1,750 C", "correct", False),
        ("600.5", "1,750 kN C", "wrong", True),
        ("600.5", "1.750 C", "wrong", False),
        ("600,5", "1,750 kN C", "correct", False),
        ("600,5", "1.750 C", "correct", False),
        ("600,5", "1,750 C", "wrong", True),
    ],
)
def test_other_answers_settle_a_number_with_two_readings(other, typed, verdict, reviewed):
    marked = marks_for(case_problem("tower", "AE CD"), {"AE": typed, "CD": other})["AE"]
    assert (marked.verdict, bool(marked.review)) == (verdict, reviewed)


def test_a_mark_says_how_the_answer_was_read():
    marked = mark("cantilever-cable", "AC", "17300 N comp")
    assert (marked.read_as, marked.expected) == ("17.3 kN C", "17.32 kN C")


def test_no_reason_gives_the_key_away():
    problem = case_problem("cantilever-cable", CANTILEVER)
    marks = marks_for(problem, {"AB": "60", "AC": "30 C", "CD": "57.7 C", "CE": "?", "DE": ""})
    assert having("correct", marks) == "BC BD"
    assert not any(mark.expected[:4] in mark.reason for mark in marks.values())


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("db", "correct"),
        ("BD, AD", "wrong"),
        ("none", "wrong"),
        ("-", "blank"),
        ("Q", "unreadable"),
    ],
)
def test_a_list_is_right_as_a_whole(typed, verdict):
    problem = case_problem("king-post", kind="zero_force")
    assert marks_for(problem, {"zero_force": typed})["zero_force"].verdict == verdict


def test_none_is_right_where_no_member_is_idle():
    problem = case_problem("king-post", kind="zero_force")
    problem = replace(problem, parts=(replace(problem.parts[0], right=()),))
    assert mark_problem(problem, ["None"], Marking())[0].verdict == "correct"


@pytest.mark.parametrize(("typed", "verdict"), [("a mechanism", "correct"), ("det", "wrong")])
def test_a_class_of_structure(typed, verdict):
    problem = case_problem("counts-but-folds", kind="classify")
    assert marks_for(problem, {"status": typed})["status"].verdict == verdict


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        (Fraction("34.6"), "correct"),
        (Fraction(-104, 3), "wrong_sense"),
        (Fraction("34600"), "wrong"),
        (Fraction(0), "wrong"),
        (Fraction(10**400), "unreadable"),
        (frozenset({"AB"}), "unreadable"),
        (frozenset(), "blank"),
    ],
)
def test_an_answer_need_not_be_text(answer, verdict):
    """The published force in AB is 34.6 kN in tension."""
    [mark] = mark_problem(case_problem("cantilever-cable", "AB"), [answer], Marking())
    assert (mark.verdict, mark.review == "") == (verdict, verdict != "unreadable")


@pytest.mark.parametrize(
    ("case", "kind", "ticks", "verdict"),
    [
        ("fink-zero-force", "zero_force", "CG CF DF", "correct"),
        ("fink-zero-force", "zero_force", "CF DF", "wrong"),
        ("fink-zero-force", "zero_force", "none", "wrong"),
        ("fink-zero-force", "zero_force", "CF XY", "unreadable"),
        ("fink-zero-force", "zero_force", "", "blank"),
        ("counts-but-folds", "classify", "unstable", "correct"),
        ("counts-but-folds", "classify", "unstable determinate", "unreadable"),
    ],
)
def test_ticks_are_marked(case, kind, ticks, verdict):
    problem = case_problem(case, kind=kind)
    assert mark_problem(problem, [frozenset(ticks.split())], Marking())[0].verdict == verdict
