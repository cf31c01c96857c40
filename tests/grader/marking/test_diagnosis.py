import math
from random import Random

import pytest
from marking import CANTILEVER, case_data, case_problem, marks_for, posed

from kingpost.grader.marking.problems import keys_of

SIN_60 = math.sqrt(3) / 2


@pytest.mark.parametrize(
    ("quantity", "value", "mistake"),
    [
        ("AB", -30 / SIN_60, "sense_reversed"),
        ("AB", 30 / 0.5, "sine_cosine_swapped"),
        ("AC", -30 / SIN_60 * SIN_60, "sine_cosine_swapped"),
        ("AB", 30, "component_for_force"),
        ("AB", 30 / SIN_60 / 9.81, "mass_for_weight"),
        ("AB", 30_000 / SIN_60, "factor_of_1000"),
        ("AB", "34.6 N", "factor_of_1000"),
        ("CD", 30 / SIN_60, "load_left_out"),
        ("AB", 30 / math.sin(60), "radians"),
        ("AB", 30 / math.cos(30), "radians"),
        ("AB", 30 / 0.9, "early_rounding"),
        ("AB", 35, "early_rounding"),
    ],
)
def test_mistakes_on_the_cantilever(quantity, value, mistake):
    mark = marks_for(case_problem("cantilever-cable", CANTILEVER), {quantity: value})[quantity]
    assert mark.mistake == mistake
    assert "consistent with" in mark.reason


def beam(*loads):
    """A triangle on a span of 8, with its apex C 2 from the pin and 3 high."""
    return {
        "units": {"length": "m", "force": "kN"},
        "joints": {"A": [0, 0], "B": [8, 0], "C": [2, 3]},
        "members": ["AB", "AC", "BC"],
        "supports": {"A": "pin", "B": "roller"},
        "loads": list(loads),
    }


def test_swapped_reactions_are_named_from_either_end():
    problem = posed(beam({"at": "C", "force": [0, -44]}), "A.y AB AC BC")
    for answers in ({"A.y": 11}, {"AC": -11 * math.sqrt(13) / 3}, {"BC": -33 * math.sqrt(5)}):
        (name,) = answers
        assert "reactions swapped" in marks_for(problem, answers)[name].reason


def test_one_mass_among_forces_is_taken_for_its_weight():
    problem = posed(beam({"at": "C", "mass": 500}, {"at": "C", "force": [0, -7]}), "B.y")
    for wrong in ((0.5 + 7) / 4, (500 + 7) / 4):
        assert marks_for(problem, {"B.y": wrong})["B.y"].mistake == "mass_for_weight"


def test_radians_spoil_a_given_angle_but_not_one_from_an_arctangent():
    """BC slopes at 45° and carries 5.5√2 C. The angle of AC, 39.3°, has to be worked out."""
    truss = beam({"at": "C", "force": [0, -10]})
    truss["joints"] = {"A": [0, 0], "B": [5, 0], "C": [2.75, 2.25]}
    slipped = -5.5 * math.sqrt(2) * math.cos(45) / math.cos(math.atan(2.25 / 2.75))
    assert marks_for(posed(truss, "AB AC BC"), {"AC": slipped})["AC"].mistake == "radians"


def test_an_inclined_load_is_resolved_wrongly():
    problem = posed(beam({"at": "C", "size": 10, "angle": -25}), "A.x")
    swapped, in_radians = -10 * math.sin(math.radians(25)), -10 * math.cos(25)
    assert marks_for(problem, {"A.x": swapped})["A.x"].mistake == "sine_cosine_swapped"
    assert marks_for(problem, {"A.x": in_radians})["A.x"].mistake == "radians"


@pytest.mark.parametrize("name", ["howe-bridge", "tower", "frame-portal-three-hinged"])
def test_a_load_left_out_is_named(name):
    data, problem = case_data(name), case_problem(name)
    asked = " ".join(part.quantity for part in problem.parts)
    for index in range(len(data["loads"])):
        lighter = posed(data | {"loads": data["loads"][:index] + data["loads"][index + 1 :]}, asked)
        marks = marks_for(problem, dict(zip(asked.split(), keys_of(lighter), strict=True)))
        assert {m.mistake for m in marks.values() if m.verdict == "wrong"} == {"load_left_out"}


def test_a_number_that_fits_two_mistakes_is_told_both():
    """Half of AB is its component along the chord; here it is also AB without one equal load."""
    data = case_data("cantilever-cable") | {"loads": [{"at": "A", "force": [0, -15]}] * 2}
    reason = marks_for(posed(data, "AB"), {"AB": 15 / SIN_60})["AB"].reason
    assert "a component given for the force" in reason
    assert "a load left out (the load at A)" in reason


@pytest.mark.parametrize("name", ["cantilever-cable", "howe-roof-30", "frame-pulley"])
def test_a_random_number_is_seldom_explained(name):
    problem, rng, named = case_problem(name), Random(name), 0
    loaded = [
        (p.quantity, key) for p, key in zip(problem.parts, keys_of(problem), strict=True) if key
    ]
    for _ in range(400):
        quantity, key = rng.choice(loaded)
        named += bool(marks_for(problem, {quantity: key * rng.uniform(0.2, 3)})[quantity].mistake)
    assert named < 0.05 * 400
