import random
import time

import pytest
import sympy
from published import NAMES, case, published
from random_structures import float_solution, pratt, random_frame, random_truss
from sympy import Rational, sqrt

from kingpost.statics import InputError, from_data, solve
from kingpost.statics.exact import time_limit
from kingpost.statics.exact.numbers import is_zero


def exact(data):
    return {name: q.exact for name, q in solve(from_data(data)).quantities.items()}


@pytest.mark.parametrize("name", NAMES)
def test_published_answers(name):
    expected, solution = published(name), solve(case(name))
    assert solution.status == expected["status"]
    at = {symbol: sympy.S(value) for symbol, value in expected.get("at", {}).items()}
    for quantity, value in expected["values"].items():
        found = sympy.sympify(str(solution.quantities[quantity].exact), locals=at)
        assert not found.has(sympy.Float)
        assert float(found) == pytest.approx(value, rel=expected["rel_tol"], abs=0)
    assert not set(expected.get("absent", [])) & set(solution.quantities)


def test_exact_forms_equal_what_sympy_would_build():
    """Source: SymPy reference, Truss.solve example."""
    found = solve(case("truss-five-bar-sympy")).quantities
    assert found["AC"].exact == -20 * sqrt(2) / 3
    assert found["A.y"].exact == Rational(20, 3)
    assert [found[name].sense for name in ("AC", "CD", "A.y")] == ["C", "T", None]


def test_a_symbolic_force_has_a_sense_but_no_value():
    force = solve(case("boom-symbolic")).quantities["EF"]
    assert (force.value, force.sense) == (None, "C")


def test_a_sense_that_depends_on_the_symbols_is_left_open():
    data = pratt(2) | {"symbols": ["P", "Q"], "loads": [{"at": "L1", "force": [0, "Q - P"]}]}
    assert solve(from_data(data)).quantities["L1-U1"].sense is None


def altered(seed):
    """A truss with a bar more or less, so that every status turns up."""
    data, rng = random_truss(seed), random.Random(seed)
    a, b = sorted(rng.sample(list(data["joints"]), 2))
    data["members"] = sorted(set(data["members"]) ^ {a + b})
    return data


@pytest.mark.parametrize(
    "make", [random_truss, random_frame, altered, lambda s: random_truss(s, 3)]
)
def test_agrees_with_an_independent_float_solver(make):
    compared = 0
    for seed in range(120):
        status, values = float_solution(data := make(seed))
        solution = solve(from_data(data))
        assert solution.status == status, seed
        assert {m for m in data["members"] if m in solution.quantities} <= set(values), seed
        for name, value in values.items():
            assert solution.quantities[name].value == pytest.approx(value, abs=1e-6), (seed, name)
            compared += 1
    assert compared > 300


STABLE = [seed for seed in range(30) if float_solution(random_truss(seed))[0] == "determinate"]


@pytest.mark.parametrize("seed", STABLE)
def test_residuals_are_exactly_zero(seed):
    data = random_truss(seed)
    data["joints"]["A"] = ["-sqrt(3)", "1/3"]
    for support in data["supports"].values():
        if support != "pin" and support["angle"] == 110:
            support["angle"] = 120  # so that sympy's expand is enough to show the zero
    forces = exact(data)
    points = {name: sympy.Matrix(sympy.sympify(p)) for name, p in data["joints"].items()}
    for joint, point in points.items():
        total = sympy.Matrix([forces.get(f"{joint}.{axis}", 0) for axis in "xy"])
        for load in data["loads"]:
            total += sympy.Matrix(load["force"]) * int(load["at"] == joint)
        for name in (name for name in data["members"] if joint in name):
            span = points[name.replace(joint, "")] - point
            square = sympy.expand(span.dot(span))
            total += sympy.expand(forces[name] / sympy.sqrtdenest(sqrt(square))) * span
        assert total.expand() == sympy.zeros(2, 1)


@pytest.mark.parametrize(("angle", "mirror"), [(90, 1), (30, 1), (17, 1), (0, -1), (45, -1)])
@pytest.mark.parametrize("seed", range(6))
def test_member_forces_survive_rotation_mirroring_and_renaming(seed, angle, mirror):
    data = random_truss(seed)

    def turned(point):
        x, y = mirror * point[0], point[1]
        return [f"{x}*cos({angle}) - {y}*sin({angle})", f"{x}*sin({angle}) + {y}*cos({angle})"]

    def support(old):
        return old if old == "pin" else old | {"angle": 90 + mirror * (old["angle"] - 90) + angle}

    moved = {
        "joints": {f"n{j}": turned(p) for j, p in reversed(data["joints"].items())},
        "members": [[f"n{b}", f"n{a}"] for a, b in reversed(data["members"])],
        "supports": {f"n{j}": support(old) for j, old in data["supports"].items()},
        "loads": [{"at": f"n{x['at']}", "force": turned(x["force"])} for x in data["loads"]],
    }
    before, after = exact(data), exact(moved)
    assert len(before) == len(after)
    for a, b in (name for name in data["members"] if name in before):
        assert abs((before[a + b] - after[f"n{b}-n{a}"]).evalf(60)) < 1e-50


def test_an_irrational_load_is_not_lost():
    """By hand: 12√2 at 315° is 12 across and 12 down, so moments about L0 give (48 + 36) / 8."""
    data = pratt(2) | {"loads": [{"at": "U1", "size": "12*sqrt(2)", "angle": 315}]}
    assert exact(data)["L2.y"] == Rational(21, 2)


def test_loads_that_cancel_by_an_identity_are_held_by_a_mechanism():
    data = {"joints": {"A": [0, 0], "B": [0, -1]}, "members": ["AB"], "supports": {"A": "pin"}}
    data["loads"] = [{"at": "B", "force": [f, -1]} for f in ("cos(20)", "-cos(40)", "-cos(80)")]
    solution = solve(from_data(data))
    assert (solution.status, solution.quantities["AB"].exact) == ("unstable", 3)


@pytest.mark.parametrize(("y", "status"), [(0.3, "unstable"), ("0.3 + 1e-40", "determinate")])
def test_decimals_are_exact(y, status):
    joints = {"A": [0, 0], "B": [0.1, y], "C": [1, 3]}
    data = {"joints": joints, "members": ["AB", "BC"], "supports": {"A": "pin", "C": "pin"}}
    assert solve(from_data(data)).status == status


def test_zero_is_told_from_very_small():
    degree = sympy.pi / 180
    assert is_zero(sympy.sin(20 * degree) ** 2 + sympy.cos(20 * degree) ** 2 - 1)
    assert not is_zero(sympy.cos(degree / 10**200) - 1)


def test_a_long_truss_matches_the_beam_formula():
    """The chord at midspan carries w l² / 8 over the depth."""
    data = pratt(500)
    random.Random(0).shuffle(data["members"])
    assert exact(data)["U249-U250"] == -Rational(10, 4) * 2000**2 / 8 / 3


def odd_angles(count):
    data = pratt(count)
    for i in range(1, count):
        data["joints"][f"U{i}"] = [f"{4 * i} + sin({i}.3)", f"3 + cos({2 * i}.1)*sqrt({i + 1})"]
        data["joints"][f"L{i}"][1] = f"sin({3 * i}.7)/9"
    return data


def test_several_odd_angles_are_solved():
    assert solve(from_data(odd_angles(3))).status == "determinate"


def test_very_many_odd_angles_finish_or_are_refused(monkeypatch):
    monkeypatch.setattr(time_limit, "MAX_SECONDS", 1)
    started = time.process_time()
    with pytest.raises(InputError, match=r"too large to work out\. Use fewer"):
        solve(from_data(odd_angles(40)))
    assert time.process_time() - started < 20


def test_a_difference_of_multiples_of_one_load_has_a_sense():
    """By hand, AB carries P cos 30° − P/2, which is a tension for any P."""
    data = {"joints": {"A": [0, 0], "B": [1, 0]}, "members": ["AB"], "symbols": ["P"]}
    data["supports"] = {"A": "pin", "B": "roller"}
    data["loads"] = [{"at": "B", "size": "P", "angle": 30}, {"at": "B", "force": ["-P/2", 0]}]
    assert solve(from_data(data)).quantities["AB"].sense == "T"
