"""The students here work by plain arithmetic in the tests, never by the stored marking data."""

import math
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from marking import CANTILEVER, case_problem, having, marks_for, posed
from published import case

from kingpost.grader.marking.problems import keys_of
from kingpost.statics import solve
from kingpost.statics.marking_data import MarkingData, Relation

SIN_60 = math.sqrt(3) / 2
ONE_SLIP = {"AB": "60 T", "AC": "30 C", "BC": "60 C", "BD": "60 T", "CD": "83.1 T", "CE": "101.5 C"}


@pytest.fixture
def cantilever():
    return case_problem("cantilever-cable", CANTILEVER)


def scaled(problem, factor):
    keys = zip(problem.parts, keys_of(problem), strict=True)
    return {part.quantity: key * factor() for part, key in keys}


def test_one_slip_five_follow_throughs_and_one_correct(cantilever):
    marks = marks_for(cantilever, ONE_SLIP | {"DE": "11.55 C"})
    assert having("wrong", marks) == "AB"
    assert having("follow_through", marks) == "AC BC BD CD CE"
    assert sum(mark.credit for mark in marks.values()) == Fraction(7, 2)
    assert marks["AC"].reason.startswith("Follows from your AB by ΣFx = 0 for joint A.")


def test_the_order_asked_does_not_decide_which_is_the_slip():
    problem = case_problem("cantilever-cable", "CE CD BD BC AC AB")
    assert having("wrong", marks_for(problem, ONE_SLIP)) == "AB"


def test_a_second_slip_earns_nothing_either(cantilever):
    marks = marks_for(cantilever, ONE_SLIP | {"CD": "70 T", "CE": "95 C"})
    assert (having("wrong", marks), having("follow_through", marks)) == ("AB CD", "AC BC BD CE")


def test_two_answers_do_not_support_each_other(cantilever):
    marks = marks_for(cantilever, {"AB": "50", "AC": "-25"})
    assert (having("wrong", marks), having("follow_through", marks)) == ("AB", "AC")


def test_zeros_earn_nothing_but_may_be_built_on(cantilever):
    assert having("follow_through", marks_for(cantilever, scaled(cantilever, lambda: 0))) == ""
    answers = dict.fromkeys(("AB", "AC", "BC", "BD"), 0) | {"CD": 20 / SIN_60, "CE": -10 / SIN_60}
    assert having("follow_through", marks_for(cantilever, answers)) == "CD CE"


def test_work_from_a_wrong_sense_follows_through(cantilever):
    answers = {"AB": -34.64, "AC": 17.32, "BC": 34.64, "BD": -34.64, "CD": -11.55, "CE": 40.41}
    marks = marks_for(cantilever, answers)
    assert having("wrong_sense", marks) == "AB AC BC BD"
    assert having("follow_through", marks) == "CD CE"
    strict = marks_for(cantilever, answers, wrong_sense=Fraction(0))
    assert having("wrong_sense", strict) == "AB"


def test_swapping_every_sense_earns_only_the_credit_for_that(cantilever):
    marks = marks_for(cantilever, scaled(cantilever, lambda: -1), wrong_sense=Fraction(0))
    assert having("wrong_sense", marks) == CANTILEVER


def test_answers_all_3_percent_off_follow_only_where_no_load_acts():
    """It is as if each load had been misread, so each costs an answer."""
    truss = case("howe-bridge")
    problem = case_problem("howe-bridge", " ".join(member.name for member in truss.members))
    marks = marks_for(problem, scaled(problem, lambda: 1.03))
    assert len(having("wrong", marks).split()) >= len(truss.loads)
    assert sum(mark.credit for mark in marks.values()) < len(marks) / 2


def test_a_near_answer_keeps_the_better_credit(cantilever):
    answers = {"AB": 36, "AC": -18}
    rules = {"near_tolerance": Fraction(1, 20), "near_credit": Fraction(3, 4)}
    assert marks_for(cantilever, answers, **rules)["AC"].credit == Fraction(3, 4)


@pytest.mark.parametrize("name", ["cantilever-cable", "howe-roof-30", "howe-bridge", "frame-link"])
def test_random_numbers_seldom_follow(name):
    problem, rng = case_problem(name), Random(name)
    attempts = [scaled(problem, lambda: 10 ** rng.uniform(-0.7, 0.7)) for _ in range(100)]
    verdicts = [mark.verdict for each in attempts for mark in marks_for(problem, each).values()]
    assert verdicts.count("follow_through") < 0.04 * len(verdicts)


def worked_by_joints(truss, reactions, rng):
    """Take the joints in any order that works, and slip once."""
    points = {name: np.array(point, dtype=float) for name, point in truss.joints.items()}
    axes, forces, slipped = truss.axes, {}, rng.choice(truss.members).name
    for joint in [joint for _ in points for joint in rng.sample(list(points), len(points))]:
        rest = np.array([reactions.get(f"{joint}.{axis}", 0.0) for axis in axes])
        rest += sum(np.array(load.force, dtype=float) for load in truss.loads if load.at == joint)
        pulls = {}
        for member in truss.members:
            if joint in (member.start, member.end):
                span = points[member.start] + points[member.end] - 2 * points[joint]
                pulls[member.name] = span / np.linalg.norm(span)
                rest += forces.get(member.name, 0.0) * pulls[member.name]
        unknown = [name for name in pulls if name not in forces]
        matrix = np.array([pulls[name] for name in unknown]).T
        if len(unknown) == len(axes) == np.linalg.matrix_rank(matrix):
            forces |= dict(zip(unknown, np.linalg.solve(matrix, -rest), strict=True))
            if slipped in unknown:
                forces[slipped] *= rng.uniform(1.2, 1.9)
    return forces


@pytest.mark.parametrize(
    "name", ["howe-bridge", "howe-roof-30", "side-load", "wing-drag", "space-truss-six-bar"]
)
def test_any_order_of_joints_counts(name):
    truss, rng = case(name), Random(name)
    problem = case_problem(name, " ".join(member.name for member in truss.members))
    true = {name: quantity.value for name, quantity in solve(truss).quantities.items()}
    followed = 0
    for _ in range(25):
        marks = marks_for(problem, worked_by_joints(truss, true, rng))
        unexplained = [m for m in marks.values() if m.verdict == "wrong" and float(m.given)]
        assert len(unexplained) <= 1
        followed += len(having("follow_through", marks).split())
    assert followed


def test_a_wrong_reaction_that_was_not_asked_costs_one_answer():
    """The Pratt truss has panels 4 by 3, and its left reaction of 30 is taken as 40."""
    joints = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [12, 0], "E": [4, 3], "F": [8, 3]}
    data = {
        "joints": joints,
        "members": ["AB", "BC", "CD", "AE", "EF", "FD", "BE", "CF", "EC"],
        "supports": {"A": "pin", "D": "roller"},
        "loads": [{"at": "B", "force": [0, -36]}, {"at": "C", "force": [0, -18]}],
    }
    answers = {"EF": -(40 * 8 - 36 * 4) / 3, "EC": (40 - 36) / 0.6, "BC": 40 * 4 / 3}
    marks = marks_for(posed(data, "EF EC BC", method="sections"), answers)
    assert len(having("follow_through", marks).split()) == 2
    assert all("section through" in m.reason for m in marks.values() if m.credit)
    marks = marks_for(posed(data, "A.y D.y EF EC BC"), answers | {"A.y": 40, "D.y": 14})
    assert len(having("follow_through", marks).split()) == 4


def test_an_error_is_carried_through_members_that_were_not_asked():
    marks = marks_for(case_problem("cantilever-cable", "AB CE"), ONE_SLIP)
    assert having("follow_through", marks) == "CE"


def test_the_components_of_a_roller_follow_from_its_force():
    problem = case_problem("cantilever-cable", "D.r D.x D.y E.x E.y")
    answers = {"D.r": 100, "D.x": 100 * SIN_60, "D.y": 50, "E.x": -100 * SIN_60, "E.y": 0.001}
    assert len(having("follow_through", marks_for(problem, answers)).split()) >= 3


def test_pin_forces_follow_from_a_wrong_link():
    """In the published frame the link DE has a slope of 8 in 15, and 480 N acts on BCD."""
    problem = case_problem("frame-link", "DE C.x@BCD C.y@BCD")
    keys = dict(zip(("DE", "C.x@BCD", "C.y@BCD"), keys_of(problem), strict=True))
    error = 100
    answers = {
        "DE": keys["DE"] + error,
        "C.x@BCD": keys["C.x@BCD"] + error * 15 / 17,
        "C.y@BCD": keys["C.y@BCD"] + error * 8 / 17,
    }
    assert having("follow_through", marks_for(problem, answers)) == "C.x@BCD C.y@BCD"


def test_two_equations_may_be_solved_together():
    relations = (
        Relation(("body", "X"), "Fx", 7, [1, 1, 1]),
        Relation(("body", "X"), "M_A", 7, [1, 3, -1]),
    )
    problem = replace(
        case_problem("tower", "DE CD CE"), marking_data=MarkingData((0, 1, 2), relations)
    )
    keys = dict(zip(("DE", "CD", "CE"), keys_of(problem), strict=True))
    errors = {"DE": 200, "CD": -100, "CE": -100}
    marks = marks_for(problem, {name: keys[name] + errors[name] for name in keys})
    assert having("follow_through", marks) == "CD CE"
    assert "ΣFx = 0 and ΣM_A = 0 for body X" in marks["CD"].reason


def test_multiples_of_a_symbol_follow_too():
    problem = case_problem("boom-symbolic", "")
    marks = marks_for(problem, scaled(problem, lambda: 1.5))
    assert having("wrong", marks) == "CD BC"  # one slip for each of its two loads


@pytest.mark.parametrize("name", ["howe-bridge", "howe-roof-30", "king-post", "truss-k-six-panel"])
def test_95_percent_of_answers_carried_through_a_symmetric_truss_follow(name):
    truss, rng = case(name), Random(name)
    problem = case_problem(name, " ".join(member.name for member in truss.members))
    true = {name: quantity.value for name, quantity in solve(truss).quantities.items()}
    carried = followed = 0
    for _ in range(40):
        marks = marks_for(problem, worked_by_joints(truss, true, rng)).values()
        wrong = [m.verdict for m in marks if m.verdict in ("wrong", "follow_through")]
        carried += max(len(wrong) - 1, 0)
        followed += wrong.count("follow_through")
    assert followed >= 0.95 * carried > 0
