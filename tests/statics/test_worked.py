import math
import random

import pytest
from published import NAMES, case
from random_structures import float_solution, pratt, random_frame, random_truss

from kingpost.statics import InputError, from_data, solve, work
from kingpost.statics.free_bodies.equations import value_of
from kingpost.statics.worked.planner import zero_force_working


def check(structure, working, true_values):
    """Every equation is true, and uses only what its step or an earlier one finds."""
    found = set()
    scale = max(map(abs, true_values.values()), default=0) + 1
    for step in working.steps:
        assert not found & set(step.finds)
        assert step.finds == tuple(name for e in step.equations for name in e.solves)
        if structure.dimension == 2:
            assert len(step.finds) <= {"joint": 2, "section": 3}.get(step.kind, math.inf)
        waiting = set()
        for equation in step.equations:
            waiting |= set(equation.coefficients)
            if equation.solves or not step.finds:
                found.update(equation.solves)
                assert waiting <= found, (step.title, equation.name)
            terms = [value_of(c) * true_values[n] for n, c in equation.coefficients.items()]
            assert abs(sum(terms) + value_of(equation.constant)) < 1e-7 * scale, step.title
        for name, result in step.results.items():
            assert value_of(result) == pytest.approx(true_values[name], abs=1e-7 * scale)
    assert set(working.wanted) & set(true_values) <= found, working.notes


def solved(structure):
    return {name: value_of(q.exact) for name, q in solve(structure).quantities.items()}


def outline(name, find=(), method=None):
    return [(step.kind, step.of) for step in work(case(name), find, method).steps]


def kinds(name, find=(), method=None):
    return [kind for kind, _ in outline(name, find, method)]


@pytest.mark.parametrize("method", [None, "joints", "sections"])
@pytest.mark.parametrize("name", NAMES)
def test_published_cases_are_worked_by_hand(name, method):
    structure = case(name)
    working = work(structure, method=method)
    check(structure, working, solved(structure))
    assert "simultaneous" not in [step.kind for step in working.steps]


@pytest.mark.parametrize("name", NAMES)
def test_each_quantity_can_be_found_alone(name):
    structure = case(name)
    values = solved(structure)
    assert values or not work(structure).steps
    for quantity in values:
        working = work(structure, [quantity])
        check(structure, working, values)
        assert quantity in working.steps[-1].finds


@pytest.mark.parametrize("make", [random_truss, random_frame, lambda seed: random_truss(seed, 3)])
def test_random_structures(make):
    for seed in range(80):
        structure, rng = from_data(data := make(seed)), random.Random(seed)
        status, independent = float_solution(data)
        if status == "determinate":
            values = solved(structure) | independent
            check(structure, work(structure), values)
            for method in (None, "joints", "sections"):
                check(structure, work(structure, rng.sample(list(values), 2), method), values)


def test_reactions_are_found_only_when_needed():
    assert kinds("cantilever-cable", ["CE"], "joints") == ["joint"] * 3
    assert kinds("overhang-section", ["EH", "DE", "GH"], "sections") == ["section"]
    assert kinds("howe-bridge", ["BC", "CH", "GH"], "sections") == ["whole", "section"]


def test_the_joints_end_with_a_check():
    last = work(case("howe-bridge")).steps[-1]
    assert (last.kind, last.finds, len(last.equations)) == ("joint", (), 2)


def test_a_moment_centre_may_lie_off_the_structure():
    """The source takes moments about the point 38.4 ft left of C, where the chords meet."""
    (step,) = work(case("cantilever-redundant"), ["BC", "KL", "CL"], "sections").steps
    assert [len(equation.coefficients) for equation in step.equations] == [1, 1, 1]
    centre = next(e.about for e in step.equations if e.solves == ("CL",))
    assert step.pivots[centre] == pytest.approx((48 - 38.4, 0))


def test_parallel_chords_call_for_a_sum_of_forces():
    step = work(case("howe-bridge"), ["CH"], "sections").steps[-1]
    assert [equation.name for equation in step.equations] == ["Fy"]


@pytest.mark.parametrize(
    ("name", "find", "cuts"),
    [
        ("howe-roof-two-cuts", ["DJ"], 2),
        ("truss-k-six-panel", ["PQ", "CD", "JD", "JQ"], 2),
        ("truss-compound-three-links", ["AF", "BC", "DE"], 1),
    ],
)
def test_hard_sections_take_as_many_cuts_as_their_sources(name, find, cuts):
    assert kinds(name, find, "sections") == ["whole"] + ["section"] * cuts


def test_zero_force_members_drop_out_in_turn():
    steps = zero_force_working(case("fink-zero-force")).steps
    assert [step.finds for step in steps] == [("DF",), ("CF",), ("CG",)]
    assert "Leave out DF." in steps[1].explanation


@pytest.mark.parametrize(
    ("load", "idle", "rule"),
    [
        ({"at": "B", "force": [0, -1]}, ("AC", "BC"), "only two members meet at C"),
        ({"at": "C", "force": [1, 2]}, ("BC",), "the load there acts along AC"),
    ],
)
def test_each_zero_force_rule_is_named(load, idle, rule):
    data = {"joints": {"A": [0, 0], "B": [4, 0], "C": [1, 2]}, "members": ["AB", "AC", "BC"]}
    data |= {"supports": {"A": "pin", "B": "pin"}, "loads": [load]}
    step = zero_force_working(from_data(data)).steps[0]
    assert step.finds == idle
    assert rule in step.explanation[0].lower() + step.explanation[1:]


def test_two_collinear_pairs_are_noticed():
    data = pratt(4) | {"joints": pratt(4)["joints"] | {"H": [4, -2]}}
    data["members"] += [["L1", "H"], ["L0", "H"]]
    data["loads"] = [{"at": "H", "force": [0, -5]}]
    steps = work(from_data(data)).steps
    assert any("Two collinear pairs" in step.explanation for step in steps if step.of == "L1")


def test_symmetry_is_noted_only_where_it_holds():
    assert any("symmetric" in note for note in work(case("howe-bridge")).notes)
    assert not any("symmetric" in note for note in work(case("howe-roof-30")).notes)


def test_action_and_reaction_are_opposite_on_the_two_bodies():
    bodies = [s for s in work(case("frame-portal-three-hinged")).steps if s.kind == "body"]
    bodies = [step for step in bodies if not step.passes_on]
    arrows = [
        {a.quantity: a.line.unit for a in s.free_bodies[0].forces if a.at == "C" and a.quantity}
        for s in bodies
    ]
    assert len(arrows[0]) == 2
    assert arrows[0] == {name: (-x, -y) for name, (x, y) in arrows[1].items()}


def test_an_arch_with_uneven_feet_needs_only_a_pair_of_equations():
    data = {"joints": {"A": [0, 0], "C": [3, 5], "B": [9, 1]}, "supports": {"A": "pin", "B": "pin"}}
    data |= {"bodies": {"AC": ["A", "C"], "CB": ["C", "B"]}, "loads": [{"on": "CB", "couple": 4}]}
    working = work(from_data(data))
    assert (working.steps[0].kind, len(working.steps[0].free_bodies)) == ("body", 2)
    assert any("Body AC" in note and "two-force member" in note for note in working.notes)


def test_the_crossed_hexagon_carries_one_unknown_round_its_joints():
    joints = {"A": [0, 0], "B": [-1, 2], "C": [1, 5], "D": [4, 4], "E": [6, 3], "F": [5, 0]}
    data = {"joints": joints, "members": ["AB", "BC", "CD", "DE", "EF", "FA", "BE", "CF", "AD"]}
    data |= {"supports": {"A": "pin", "F": "roller"}, "loads": [{"at": "C", "force": [2, -5]}]}
    working = work(structure := from_data(data))
    check(structure, working, solved(structure) | float_solution(data)[1])
    whole, carrying = working.steps[:2]
    assert (whole.kind, carrying.kind) == ("whole", "simultaneous")
    assert [body.phrase[0] for body in carrying.free_bodies] == ["joint"] * 4
    assert carrying.finds[0] == carrying.carried


def test_a_truss_with_no_hand_method_is_solved_simultaneously():
    """Twelve joints on a ring, each tied to the fifth along: no small cut exists."""
    names, rng = "ABCDEFGHIJKL", random.Random(3)
    bars = [names[i] + names[(i + step) % 12] for step in (1, 5) for i in range(12)][:21]
    data = {"joints": {n: [rng.randint(0, 99), rng.randint(0, 99)] for n in names}, "members": bars}
    data |= {"supports": {"A": "pin", "G": "roller"}, "loads": [{"at": "C", "force": [2, -5]}]}
    working = work(structure := from_data(data))
    check(structure, working, solved(structure) | float_solution(data)[1])
    assert [step.kind for step in working.steps[:2]] == ["whole", "simultaneous"]


def test_symbolic_geometry_and_loads():
    data = pratt(4) | {"symbols": ["a", "h", "P"], "loads": [{"at": "L1", "force": ["P", "-2*P"]}]}
    data["joints"] = {j: [f"{x}*a/4", f"{y}*h/3"] for j, (x, y) in data["joints"].items()}
    structure = from_data(data)
    for method in ("joints", "sections"):
        check(structure, work(structure, method=method), solved(structure))


def test_what_statics_cannot_fix_is_said():
    assert "Statics alone does not fix AM." in work(case("cantilever-redundant"), ["AM"]).notes


def test_an_unknown_name_is_refused():
    with pytest.raises(InputError, match="no quantity 'AZ'"):
        work(case("king-post"), ["AZ"])


def test_a_long_truss_is_worked():
    structure = from_data(pratt(200))
    values = solved(structure)
    check(structure, work(structure), values)
    check(structure, work(structure, ["U99-U100", "L30-U30"], "sections"), values)
