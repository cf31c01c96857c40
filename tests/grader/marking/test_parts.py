import csv
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from marking import CANTILEVER, case_problem, having, marks_for, posed
from published import NAMES

from kingpost.generator.exam import Marking
from kingpost.generator.problem import NumberPart
from kingpost.grader.marking.problems import mark_problem
from kingpost.statics.marking_data import MarkingData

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


@pytest.mark.parametrize("typed", ["?", "?missing page", "?34.6 T", "?BD", "?none", "?unstable"])
@pytest.mark.parametrize(
    ("case", "kind"),
    [("cantilever-cable", None), ("king-post", "zero_force"), ("counts-but-folds", "classify")],
)
def test_a_scanners_doubt_is_reviewed_and_earns_nothing(case, kind, typed):
    problem = case_problem(case, kind=kind) if kind else case_problem(case, "AB")
    [marked] = mark_problem(problem, [typed], Marking())
    assert (marked.verdict, marked.credit) == ("unreadable", 0)
    assert "in doubt" in marked.review


@pytest.mark.parametrize(
    ("quantity", "typed", "verdict", "reviewed"),
    [
        ("AB", "c) 34.6", "correct", False),
        ("AB", "(c) 34.6", "correct", True),
        ("AC", "(C) 17.3", "correct", False),
        ("AB", "(C) 34.6", "wrong_sense", True),
        ("AB", "AB - 34.6", "correct", True),
        ("AC", "AC - 17.3", "wrong_sense", True),
        ("AB", "1. 34.6", "correct", False),
        ("AB", "34. 6", "correct", True),
        ("AB", "3.53 t", "wrong", True),  # the weight of 3.53 tonnes is 34.6 kN
        ("AB", "3.2 t", "wrong", False),
        ("AB", "3.53 T", "wrong", False),
    ],
)
def test_the_key_settles_nothing_in_silence(quantity, typed, verdict, reviewed):
    marked = marks_for(case_problem("cantilever-cable", "AC BC AB"), {quantity: typed})[quantity]
    assert (marked.verdict, bool(marked.review)) == (verdict, reviewed)


def lever(slot_angle):
    """A lever of 4 m, pinned at A, with 10 kN at its middle and a slot round a fixed pin at C."""
    return {
        "joints": {"A": [0, 0], "B": [2, 0], "C": [4, 0]},
        "bodies": {"ABC": ["A", "B", "C"]},
        "supports": {"A": "pin", "C": "pin"},
        "slots": [{"pin": "C", "on": "ABC", "angle": slot_angle}],
        "loads": [{"at": "B", "force": [0, -10]}],
    }


@pytest.mark.parametrize(("slot_angle", "signed"), [(30, "5.77"), (210, "-5.77")])
def test_the_direction_of_a_slots_force(slot_angle, signed):
    """By moments about A, 4 N cos 30° = 10 × 2: the pin pushes up and left with 5.77 kN."""
    problem = posed(lever(slot_angle), "C.n@ABC C.x@ABC")
    for typed in (signed, "5.77 ↖", "5.77 kN at 120°", "5.77 up and to the left"):
        marks = marks_for(problem, {"C.n@ABC": typed, "C.x@ABC": "2.89 left"})
        assert having("correct", marks) == "C.n@ABC C.x@ABC"
    for typed in ("5.77 ↘", "5.77 kN at 300°"):
        assert having("wrong_sense", marks_for(problem, {"C.n@ABC": typed})) == "C.n@ABC"


@pytest.mark.parametrize(
    ("quantity", "edge", "beyond"), [("A.x", "0.02", "0.0201"), ("A.m", "0.1 cw", "0.1001 cw")]
)
def test_the_window_round_a_zero_moment_grows_with_the_length(quantity, edge, beyond):
    """Loads of 10 kN balance on a beam 5 m long: 0.2% is 0.02 kN, or 0.1 kN·m."""
    beam = {
        "joints": {"B": [-2.5, 0], "A": [0, 0], "C": [2.5, 0]},
        "bodies": {"BAC": ["B", "A", "C"]},
        "supports": {"A": "fixed"},
        "loads": [{"at": end, "force": [0, -10]} for end in "BC"],
    }
    problem = posed(beam, quantity)
    verdicts = [marks_for(problem, {quantity: t})[quantity].verdict for t in (edge, beyond)]
    assert verdicts == ["correct", "wrong"]


def mark_size(unit, key, typed, symbol=""):
    """Mark a largest load of a structure whose loads are about 9.81 kN, and its length 4 m."""
    part = NumberPart("largest_load", "size", unit, key, key, symbol)
    problem = case_problem("cantilever-cable", "AB")
    problem = replace(problem, parts=(part,), load_scale=9.81, length_scale=4.0)
    problem = replace(problem, marking_data=MarkingData())
    return mark_problem(problem, [typed], Marking())[0]


@pytest.mark.parametrize(
    ("typed", "verdict", "mistake"),
    [
        ("5770 kg", "correct", ""),
        ("5.77 t", "correct", ""),
        ("12700 lb", "correct", ""),
        ("395 slugs", "correct", ""),
        ("56.6 kN", "unreadable", ""),
        ("56.6", "wrong", "mass_for_weight"),
        ("56600", "wrong", "mass_for_weight"),
        ("588", "wrong", "mass_for_weight"),
        ("5.77", "wrong", "factor_of_1000"),
        ("4000", "wrong", ""),
    ],
)
def test_a_largest_mass(typed, verdict, mistake):
    marked = mark_size("kg", "5766", typed)
    assert (marked.verdict, marked.mistake, marked.expected) == (verdict, mistake, "5766 kg")
    assert bool(marked.review) == (verdict == "unreadable")


@pytest.mark.parametrize(
    ("unit", "symbol", "edge"),
    [
        ("kg", "", "2"),
        ("kN", "", "0.01962"),
        ("kN*m", "", "0.07848"),
        ("kN/m", "", "0.004905"),
        ("m", "", "0.008"),
        ("", "", "0.002"),
        ("", "P", "0.01962"),
    ],
)
def test_the_window_round_zero_has_the_unit_of_its_box(unit, symbol, edge):
    edge = Fraction(edge)
    marks = [mark_size(unit, "0", size, symbol) for size in (edge, edge * Fraction("1.001"))]
    assert [marked.verdict for marked in marks] == ["correct", "wrong"]
