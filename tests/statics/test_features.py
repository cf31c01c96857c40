"""Pulleys, slots, masses, machines and classification, against answers worked by hand."""

import math

import pytest
from published import CASES, case, published
from random_structures import pratt
from sympy import Rational, cos, pi, sin, sqrt

from kingpost.common.files.toml_files import read_toml
from kingpost.statics import classify, from_data, solve, work
from kingpost.statics.quantities import mechanical_advantage

BEAM = {
    "joints": {"A": [0, 0], "B": [4, 3]},
    "bodies": {"AB": ["A", "B"]},
    "supports": {"A": "pin", "B": "roller"},
}


def solved(data):
    """Return the exact forces, having checked that a worked solution reaches each of them."""
    structure = from_data(data)
    solution = solve(structure)
    assert set(work(structure, solution.quantities).results) == set(solution.quantities)
    return {name: quantity.exact for name, quantity in solution.quantities.items()}


def test_a_real_pulley_gives_the_published_answers():
    data = read_toml(CASES / "frame-pulley.toml") | {"loads": [], "pulleys": {"F": 0.5}}
    forces = solved(data | {"cables": [{"path": ["K", "F"], "mass": 400}]})
    for name, value in published("frame-pulley")["values"].items():
        assert float(forces[name]) == pytest.approx(value, rel=0.005)


def test_a_cable_tied_at_both_ends_shares_the_load_between_its_runs():
    data = {
        "joints": {"A": [0, 0], "B": [4, 0], "C": [3.5, 5], "D": [4.5, 5]},
        "bodies": {"AB": ["A", "B"]},
        "supports": dict.fromkeys("ACD", "pin"),
        "pulleys": {"B": 0.5},
        "cables": [{"path": ["C", "B", "D"]}],
        "loads": [{"at": "B", "force": [0, -10]}],
    }
    forces = solved(data)
    assert (forces["T"], forces["C.x"], forces["A.x"]) == (5, 0, 0)
    lifted = solve(from_data(data | {"loads": [{"at": "B", "force": [0, 10]}]}))
    assert "cable T would have to push" in lifted.warnings[0]


def test_a_pulley_held_by_bars_is_worked_though_its_cable_pulls_twice():
    """The cable's two pulls at B add up along AB, so BC carries nothing."""
    joints = {"A": [0, 0], "B": [4, 4], "C": [8, 2], "D": [4.5, 0], "E": [0, 4.5]}
    data = {"joints": joints, "members": ["AB", "BC"], "pulleys": {"B": 0.5}}
    data["supports"] = dict.fromkeys("ACE", "pin") | {"D": {"type": "roller", "angle": 0}}
    data |= {"cables": [{"path": ["D", "B", "E"]}], "loads": [{"at": "D", "force": [0, -3]}]}
    forces = solved(data)
    assert (forces["BC"], forces["AB"]) == (0, -3 * sqrt(2))


def test_a_tie_that_would_have_to_push_is_reported():
    data = pratt(2)
    data["ties"] = [data["members"].pop(2), data["members"].pop(0)]
    assert solve(from_data(data)).warnings == (
        "The cable L0-U1 would have to push, so it goes slack and these forces cannot arise.",
    )


def test_a_pin_in_a_slot_pushes_at_right_angles_to_it():
    """The slot runs along the 5 m bar, so the pin's force times 5 m balances the couple."""
    data = BEAM | {"supports": dict.fromkeys("AB", "pin"), "loads": [{"on": "AB", "couple": -20}]}
    forces = solved(data | {"slots": [{"pin": "B", "on": "AB", "along": ["A", "B"]}]})
    assert [forces[f"B.{c}@AB"] for c in "nxy"] == [4, Rational(-12, 5), Rational(16, 5)]


@pytest.mark.parametrize(
    ("load", "reaction"),
    [
        ({"distributed": [0, -2]}, 5),
        ({"distributed": [0, -2], "per": "horizontal"}, 4),
        ({"distributed": [[0, 0], [0, -6]], "per": "horizontal"}, 8),
        ({"distributed": [[0, 6], [0, -6]], "per": "horizontal"}, 4),
        ({"distributed": [2, 0], "per": "vertical"}, Rational(9, 4)),
    ],
)
def test_distributed_loads(load, reaction):
    assert (
        solved(BEAM | {"loads": [{"on": "AB", "from": "A", "to": "B"} | load]})["B.y"] == reaction
    )


@pytest.mark.parametrize(
    ("load", "pin"),
    [
        ({"mass": 100}, (0, Rational(981, 1000))),
        ({"size": 10, "angle": 210}, (5 * sqrt(3), 5)),
        ({"size": 26, "slope": [5, -12]}, (-10, 24)),
    ],
)
def test_ways_of_giving_a_force(load, pin):
    forces = solved(BEAM | {"loads": [{"at": "A"} | load]})
    assert (forces["A.x"], forces["A.y"]) == pin


def test_a_worked_solution_turns_a_mass_into_its_weight():
    notes = work(from_data(BEAM | {"loads": [{"at": "B", "mass": 200}]})).notes
    assert "With g = 9.81 m/s², 200 kg weighs 1.962 kN." in notes


def test_a_roller_reports_its_whole_reaction_and_its_components():
    supports = {"A": "pin", "B": {"type": "roller", "slope": [-3, 4]}}
    forces = solved(BEAM | {"supports": supports, "loads": [{"on": "AB", "couple": -25}]})
    assert [forces[f"B.{c}"] for c in "rxy"] == [5, -3, 4]


@pytest.mark.parametrize(("output", "advantage"), [({}, 5), ({"output": "Q"}, Rational(1, 5))])
def test_a_levers_advantage_is_the_ratio_of_its_arms(output, advantage):
    data = {"joints": {"A": [-1, 0], "O": [0, 0], "B": [5, 0]}, "bodies": {"bar": list("AOB")}}
    data["loads"] = [{"at": "A", "force": [0, -50]}, {"at": "B", "force": [0, "-Q"]}]
    lever = from_data(data | {"supports": {"O": "pin"}, "unknowns": ["Q"]} | output)
    assert mechanical_advantage(lever, solve(lever)).exact == advantage


def test_an_unknown_couple_has_the_unit_of_a_moment():
    assert solve(case("machine-slider-crank")).quantities["M"].unit == "N*m"


def test_redundancy_is_internal_or_external():
    braced_twice = pratt(4)
    braced_twice["members"].append(["L1", "U2"])
    for structure, kinds in (
        (from_data(braced_twice), (1, 0)),
        (case("cantilever-redundant"), (0, 1)),
    ):
        found = classify(structure)
        assert (found.status, found.internal, found.external) == ("indeterminate", *kinds)


def test_the_joints_that_can_move_are_named():
    """The braced panel turns about the pin at A. The level bar BC and the roller hold C."""
    found = classify(case("counts-but-folds"))
    assert found.moving_joints == ("B", "D", "E", "F")
    assert "m + r = 9 + 3 = 12" in found.sentences[0]
    assert "Panel BCDE has no diagonal, so it can change its shape." in found.sentences


def test_simple_compound_and_complex():
    hexagon = read_toml(CASES / "unstable-hexagon-regular.toml")
    hexagon["joints"]["B"] = [-1, 0.5]
    trusses = (
        case("howe-bridge"),
        case("tower"),
        case("truss-compound-three-links"),
        from_data(hexagon),
    )
    assert [classify(truss).form for truss in trusses] == [
        "simple",
        "simple",
        "compound",
        "complex",
    ]


def test_two_trusses_hinged_into_an_arch_are_compound():
    joints = {
        "A": [0, 0],
        "B": [0, 3],
        "C": [2, 2],
        "D": [4, 4],
        "E": [6, 2],
        "F": [8, 3],
        "G": [8, 0],
    }
    members = ["AB", "AC", "BC", "BD", "CD", "DE", "DF", "EF", "EG", "FG"]
    data = {"joints": joints, "members": members, "supports": dict.fromkeys("AG", "pin")}
    data["loads"] = [{"at": "D", "force": [0, -10]}]
    assert classify(from_data(data)).form == "compound"
    assert solved(data)["A.x"] == 5


def test_a_boom_that_can_spin_is_unstable_and_still_solved():
    data = {
        "joints": {"A": [0, 0, 0], "B": [4, 0, 0], "C": [0, 2, 3], "D": [0, -2, 3]},
        "ties": ["BC", "BD"],
        "bodies": {"boom": ["A", "B"]},
        "supports": dict.fromkeys("ACD", "pin"),
        "loads": [{"at": "B", "force": [0, 0, -6]}],
    }
    found = classify(from_data(data))
    assert (found.status, found.moving_joints, solved(data)["BC"]) == ("unstable", (), sqrt(29))


def test_a_symbolic_angle_gives_a_textbooks_answers():
    data = {
        "symbols": ["L", "theta", "P"],
        "joints": {"A": [0, 0], "B": ["L*cos(theta)", "L*sin(theta)"], "C": ["2*L*cos(theta)", 0]},
        "members": ["AB", "BC", "AC"],
        "supports": {"A": "pin", "C": {"type": "roller", "angle": "90 + theta"}},
        "loads": [{"at": "B", "force": [0, "-P"]}],
    }
    _, degrees, load = from_data(data).symbols
    forces, theta = solved(data), degrees * pi / 180
    assert forces["AB"] == -load / (2 * sin(theta))
    assert forces["C.r"] == load / (2 * cos(theta))
    level = solved(data | {"supports": {"A": "pin", "C": "roller"}})
    assert level["AC"] == load * cos(theta) / (2 * sin(theta))


@pytest.mark.parametrize("turn", ["+ theta", "- theta", "+ 2*theta", "- theta/2", "+ sqrt(2)"])
@pytest.mark.parametrize("start", [-200, -90, -45, 0, 20, 45, 90, 130, 180, 270, 400])
def test_a_load_keeps_its_direction_at_any_angle_with_a_symbol(start, turn):
    load = {"at": "B", "size": 1, "angle": f"{start} {turn}"}
    structure = from_data(BEAM | {"symbols": ["theta"], "loads": [load]})
    turns = {"+ theta": 14, "- theta": -14, "+ 2*theta": 28, "- theta/2": -7, "+ sqrt(2)": 2**0.5}
    angle = math.radians(start + turns[turn])
    force = [float(part.subs(structure.symbols[0], 14)) for part in structure.loads[0].force]
    assert force == pytest.approx([math.cos(angle), math.sin(angle)])
