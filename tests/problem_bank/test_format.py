import hashlib
import math
from contextlib import suppress
from itertools import combinations

import pytest
import sympy
from bank_helpers import damaged, draw, triangle
from hypothesis import given
from hypothesis import strategies as st

from kingpost.common.errors import InputError
from kingpost.common.files.entries import Entry
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.problem_bank.catalogue import built_in
from kingpost.problem_bank.family import family_from_data, in_units, with_parameters
from kingpost.problem_bank.formulas import calculate
from kingpost.problem_bank.parameters import Rejected
from kingpost.problem_bank.seeded_random import SeededRandom
from kingpost.statics.reading.structure_file import from_data


def values_of(name, parameters, seeds=150):
    family = triangle(parameters={"a": 3, "P": 1} | parameters)
    return {draw(family, seed).values[name] for seed in range(seeds)}


def test_random_choices_are_sha256_of_their_labels():
    expected = int(hashlib.sha256(b'1["exam", 4]').hexdigest(), 16) % 1000
    assert SeededRandom("exam", 4).below(1000) == expected


def test_distinct_draws_reach_every_subset():
    drawn = {tuple(SeededRandom(seed).distinct(2, 5)) for seed in range(200)}
    assert drawn == set(combinations(range(5), 2))


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ({"from": 0.1, "to": 0.4, "step": 0.1}, {"0.1", "0.2", "0.3", "0.4"}),
        ({"from": 1, "to": 6, "step": 2}, {"1", "3", "5"}),
        ({"from": "0.7*a", "to": "a", "step": 0.5}, {"2.5", "3"}),
        ([4, "a/9"], {"4", "1/3"}),
        ("a*tan(30)", {"3*tan(30)"}),
        ("if(a > 5, 1/(a - 3), max(a, sqrt(10)))", {"sqrt(10)"}),
    ],
)
def test_a_parameter_takes_just_its_values(written, expected):
    assert values_of("x", {"x": written}) == expected


@given(
    st.recursive(
        st.sampled_from(["a", "b", "Q", "2", "0.5", "sqrt(2)"]),
        lambda x: (
            st.builds("({} {} {})".format, x, st.sampled_from("+-*"), x)
            | st.builds("(-{})".format, x)
            | st.builds("({}/(b^2))".format, x)
        ),
    ).filter(lambda text: len(text) < 200)
)
def test_substituted_arithmetic_keeps_its_value(text):
    values = {"a": "-1/3", "b": "1 + sqrt(3)", "Q": "Q"}
    given_values = {"a": sympy.S("-1/3"), "b": 1 + sympy.sqrt(3), "Q": sympy.S(7)}
    expected = sympy.sympify(text, given_values)
    result = sympy.sympify(calculate(text, values).text, {"Q": sympy.S(7)})
    assert float(result) == pytest.approx(float(expected), abs=1e-9)


def test_a_fixed_pratt_truss_is_the_one_in_the_textbooks():
    fixed = {"n": 4, "a": 3, "h": 4, "loads": 2, "k": [1, 3], "P": 10, "side": 0}
    data = draw(with_parameters(built_in("pratt"), Entry(fixed, "exam.toml"))).data
    assert data["joints"] == {
        "A": [0, 0], "B": [3, 0], "C": [3, 4], "D": [6, 0],
        "E": [6, 4], "F": [9, 0], "G": [9, 4], "H": [12, 0],
    }  # fmt: skip
    assert " ".join(data["members"]) == "AB AC BC BD CD CE DE DF DG EG FG FH GH"
    assert data["supports"] == {"A": "pin", "H": "roller"}
    assert data["loads"] == [{"at": "B", "force": [0, -10]}, {"at": "F", "force": [0, -10]}]


def test_narrowing_keeps_what_it_does_not_name():
    family = with_parameters(built_in("pratt"), Entry({"P": {"to": 14}}, "exam.toml"))
    assert {draw(family, seed).values["P2"] for seed in range(40)} == {"10", "12", "14"}


def test_us_units_bring_their_own_ranges():
    drawn = draw(in_units(built_in("pratt"), "us"))
    assert drawn.data["units"] == {"length": "ft", "force": "kip"}
    assert int(drawn.values["a"]) >= 8
    with pytest.raises(InputError, match=r"only SI units.*\[us\]"):
        in_units(triangle(), "us")


def test_drawing_hints_get_numbers_and_letters_and_keep_words():
    family = triangle(
        parameters={"a": 3},
        members=["left-right"],
        joints={"right": ["a", 0], "left": [0, 0]},
        supports={},
        loads=[],
        drawing={"shapes": [{"kind": "circle", "at": "right", "points": [["a + 5", "-a/2"]]}]},
    )
    assert draw(family).data["drawing"] == {
        "shapes": [{"kind": "circle", "at": "B", "points": [[8, -1.5]]}]
    }


@pytest.mark.parametrize("seed", range(12))
def test_a_grown_truss_is_simple_with_sensible_angles(seed):
    data = draw_sample(built_in("random"), Sample(seed)).data
    joints, members = data["joints"], set(data["members"])
    assert len(members) == 2 * len(joints) - 3
    triangles = [
        corners
        for corners in combinations(joints, 3)
        if all(a + b in members for a, b in combinations(corners, 2))
    ]
    assert len(triangles) == len(joints) - 2
    for corners in triangles:
        a, b, c = sorted(math.dist(joints[p], joints[q]) for p, q in combinations(corners, 2))
        assert math.degrees(math.acos((b * b + c * c - a * a) / (2 * b * c))) > 27.99
        assert math.degrees(math.acos((a * a + b * b - c * c) / (2 * a * b))) < 105.01


def test_grown_trusses_differ_in_topology():
    shapes = set()
    for seed in range(40):
        with suppress(Rejected):
            shapes.add(tuple(draw(built_in("random"), seed).data["members"]))
    assert len(shapes) > 12


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"parameter": {}}, "parameter: this key is not known here. Did you mean 'parameters'"),
        ({"parameters": {"a": {"from": 1}}}, r"parameters\.a\.to: this is missing"),
        ({"parameters": {"a": []}}, r"parameters\.a: there is nothing to choose from"),
        ({"parameters": {"a": {"from": 1, "to": 2, "step": 0}}}, "the step is 0"),
        ({"parameters": {"a": "b", "b": 1}}, "'b' is no parameter, or is listed too late"),
        ({"parameters": {"members": ["AB"]}}, r"move this line above \[parameters\]"),
        ({"parameters": {"a": "__import__('os').getcwd()"}}, "there is no function '__import__'"),
        ({"parameters": {"a": "1e99*1e99*1e99*1e99"}}, "it comes to more than 1e24"),
        ({"members": ["A-D"]}, r"members\[1\]: there is no joint 'D'"),
        ({"members": ["A-B{a"]}, "do not pair up"),
        ({"members": ["A-B for i in 1..10^9"]}, "repeats more than 200 times"),
        ({"members": ["A-B for i from 1 to 3"]}, r"Write it like: i in 1\.\.n-1"),
        ({"joints": {"A for i in 1..2": [0, 0]}}, "A is given twice"),
        ({"loads": [{"at": "C", "force": [0, "-Q"]}]}, r"loads\[1\]\.force\[2\]: in '-Q'"),
        ({"drawing": {"x{i} for i in 1..200": {"y{j} for j in 1..200": 1}}}, "expands to more"),
    ],
)
def test_a_fault_is_named_with_its_place(changes, message):
    with pytest.raises(InputError, match=rf"triangle\.toml.*{message}"):
        draw(triangle(**changes))


@given(
    st.sampled_from(["k-truss", "random", "wall-pulley"]).flatmap(
        lambda name: damaged(built_in(name).file.value)
    )
)
def test_a_damaged_family_gives_a_structure_or_a_message(data):
    try:
        assert from_data(draw(family_from_data(data, "x", "x.toml")).data, "x.toml").joints
    except InputError as error:
        assert "x.toml" in str(error)  # noqa: PT017
    except Rejected:
        pass
