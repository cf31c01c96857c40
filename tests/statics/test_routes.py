"""The route is as short as a textbook's, and uses what it announces."""

import pytest
from published import case
from random_structures import pratt

from kingpost.statics import from_data, work
from kingpost.statics.free_bodies.equations import calculate, systems

A_FRAME = {
    "joints": {"A": [0, 0], "B": [1, 2], "C": [2, 4], "D": [3, 2], "E": [4, 0], "F": [5, 2]},
    "bodies": {"ABC": ["A", "B", "C"], "CDE": ["C", "D", "E"], "BDF": ["B", "D", "F"]},
    "supports": {"A": "pin", "E": "roller"},
    "loads": [{"at": "F", "on": "BDF", "force": [0, -8]}],
}
CROSSBAR = ["B.x@BDF", "B.y@BDF", "D.x@BDF", "D.y@BDF"]
ARCH = {
    "joints": {"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [8, 3], "E": [8, 0]},
    "bodies": {"ABC": ["A", "B", "C"], "CDE": ["C", "D", "E"]},
    "supports": {"A": "pin", "E": "pin"},
    "loads": [{"at": "B", "on": "ABC", "force": [12, 0]}],
}


def equations(working):
    return [equation for step in working.steps if step.results for equation in step.equations]


def test_an_a_frame_takes_three_free_bodies_and_five_equations():
    working = work(from_data(A_FRAME), CROSSBAR)
    assert [step.of for step in working.steps] == ["", "BDF", "CDE", "BDF"]
    assert len(equations(working)) == 5
    # By hand: E_y = 8(5)/4, B_y = -8(2)/2, D_y = 8 - B_y, and 2 D_x + D_y = 2 E_y on CDE.
    assert [working.results[name] for name in CROSSBAR] == pytest.approx([-2, -8, 2, 16])


@pytest.mark.parametrize("slip", CROSSBAR)
def test_the_check_of_a_frame_shows_up_a_slip_in_any_answer(slip):
    *steps, check = work(from_data(A_FRAME), CROSSBAR, check=True).steps
    values = {}
    for system in (system for step in steps for system in systems(step.equations)):
        values |= {n: v + (n == slip) for n, v in calculate([system], values).items()}
    [equation] = check.equations
    assert not check.results
    assert (
        abs(equation.constant + sum(c * values[n] for n, c in equation.coefficients.items())) > 0.1
    )


def test_a_two_force_body_gives_the_direction_of_its_force():
    working = work(from_data(ARCH), ["C.x@ABC", "C.y@ABC"])
    assert [equation.form for equation in equations(working)] == ["along", "sum"]
    assert working.results == pytest.approx({"C.x@ABC": -6, "C.y@ABC": 4.5})
    assert any("two-force" in note for note in working.notes)


def test_nothing_is_announced_that_is_not_used():
    assert not any("two-force" in note for note in work(from_data(ARCH), ["A.y"]).notes)
    symmetric = from_data(pratt(4) | {"loads": [{"at": "L2", "force": [0, -5]}]})
    assert not any("symmetric" in note for note in work(symmetric, ["L2-U2"]).notes)


def test_only_half_of_a_symmetric_truss_is_worked():
    steps = work(case("howe-bridge")).steps
    assert {step.of for step in steps if step.kind == "joint" and step.results} == {*"ABHG"}
    assert all(equation.kind == "F" for equation in steps[0].equations)


def test_a_truss_on_uneven_supports_is_not_symmetric():
    data = pratt(4)
    data["supports"] = {"L0": "pin", "L3": "roller"}
    assert not any("symmetric" in note for note in work(from_data(data)).notes)


def test_collinear_pairs_need_no_simultaneous_equations():
    joints = {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3], "E": [2, 1.5]}
    data = {"joints": joints, "members": ["AE", "EC", "BE", "ED", "AB", "BC", "CD"]}
    data |= {"supports": {"A": "pin", "B": "roller"}, "loads": [{"at": "D", "force": [10, -4]}]}
    [step] = [step for step in work(from_data(data)).steps if step.of == "E"]
    assert [(e.form, {*e.coefficients}) for e in step.equations] == [
        ("equal", {"AE", "EC"}),
        ("equal", {"BE", "ED"}),
    ]


@pytest.mark.parametrize(("chords", "kept"), [(["PQ", "CD"], "left"), (["RS", "EF"], "right")])
def test_one_bent_cut_gives_both_chords_of_a_k_truss_from_its_smaller_side(chords, kept):
    _, section = work(case("truss-k-six-panel"), chords, "sections").steps
    assert set(section.finds) == set(chords)
    assert section.free_bodies[0].phrase == (kept,)


def test_pins_that_only_pass_forces_on_share_one_step():
    steps = work(case("frame-link")).steps
    assert [step.kind for step in steps].count("joint") == 0
    assert [len(step.results) for step in steps if step.passes_on] == [6]


def test_forces_at_one_pin_have_symbols_of_their_own():
    joints = {"A": [0, 0], "B": [4, 0], "C": [0, 3], "D": [2, 0], "E": [0, 1], "F": [2, 1.5]}
    data = {"joints": joints, "supports": {"A": "pin", "B": "roller"}}
    data["bodies"] = {"ADB": ["A", "D", "B"], "AEC": ["A", "E", "C"], "BFC": ["B", "F", "C"]}
    data["loads"] = [{"at": joint, "force": [1, -2]} for joint in "DEF"]
    working = work(from_data(data))
    shown = {
        f.quantity
        for s in working.steps
        if not s.passes_on
        for b in s.free_bodies
        for f in b.forces
    }
    symbols = [working.symbols[name] for name in shown - {None}]
    assert len(set(symbols)) == len(symbols)
