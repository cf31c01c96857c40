"""What a classification blames, checked by geometry and by an independent float solver."""

import math
import random
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from published import case
from random_structures import float_solution, pratt, random_frame, random_truss

from kingpost.statics import classify, from_data, solve

LOAD = [{"at": "B", "force": [1, -5]}]
BEAM = {"joints": {"A": [0, 0], "B": [3, 0], "C": [6, 0]}, "bodies": {"ABC": list("ABC")}}
LINKED = ["AB", "BC", "AC", "DE", "EF", "DF", "AD", "BE", "CF"]
PLIERS = {
    "joints": {"A": [0, 0], "B": [-30, 5], "C": [-30, -5], "D": [120, 30], "E": [120, -30]},
    "members": ["BC"],
    "bodies": {"BAE": list("BAE"), "CAD": list("CAD")},
    "loads": [{"at": "D", "force": [0, -50]}, {"at": "E", "force": [0, 50]}],
}


def roller(angle):
    return {"type": "roller", "angle": angle}


def joints(**places):
    return {"joints": {name: list(place) for name, place in places.items()}}


def said(data):
    return " ".join(classify(from_data({"loads": LOAD} | data)).sentences)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (
            BEAM | {"supports": dict.fromkeys("ABC", "roller")},
            "can slide sideways, because the reactions at A, B and C are parallel",
        ),
        (
            BEAM | {"supports": {"A": roller(45), "B": "roller", "C": roller(135)}},
            "can turn about O, because the reactions at A, B and C all act through that point",
        ),
        (BEAM | {"supports": {"A": "pin", "C": roller(0)}}, "can turn about A, because"),
        (BEAM | {"supports": {"B": "pin"}}, "is held only at B, so it can turn"),
        (BEAM, "It has no supports"),
        (
            BEAM
            | joints(A=(0, 0), B=(3, 0), C=(6, 0), D=(0, 2), E=(3, 3), F=(6, 2))
            | {"members": ["AD", "BE", "CF"], "supports": dict.fromkeys("DEF", "pin")},
            "because the forces in AD, BE and CF are parallel",
        ),
        (
            joints(A=(0, 0), B=(12, 0), C=(6, 9), D=(4, 2), E=(8, 2), F=(6, 5))
            | {"members": LINKED, "supports": {"A": "pin", "B": "roller"}},
            "DEF can turn about O, because the forces in AD, BE and CF all act through",
        ),
        (
            joints(A=(0, 0), B=(3, 0), C=(6, 0), D=(1, 2), E=(5, 2))
            | {"bodies": {"l": list("ADB"), "r": list("BEC")}}
            | {"supports": {"A": "pin", "C": "pin"}},
            "The hinges A, B and C lie in one line",
        ),
        (
            joints(A=(0, 0), B=(0, 3), C=(5, 3), D=(5, 0))
            | {"bodies": {name: list(name) for name in ("AB", "BC", "CD")}}
            | {"supports": {"A": "pin", "D": "pin"}},
            "It can fold at the hinges B and C",
        ),
        (
            joints(A=(0, 0), B=(3, 0), C=(6, 0))
            | {"members": ["AB", "BC"], "supports": {"A": "pin", "C": "pin"}},
            "Joint B is held only along one line",
        ),
        (
            joints(A=(0, 0), B=(3, 0), C=(2, 2), D=(5, 3), E=(5, 1))
            | {"members": ["AB", "BC", "AC", "CD", "CE", "DE"]}
            | {"supports": {"A": "pin", "B": "roller"}},
            "The part CDE is held only at C",
        ),
        (
            joints(A=(0, 0, 0), B=(3, 0, 0), C=(0, 3, 0), D=(1, 1, 3))
            | {"members": ["AB", "BC", "AC", "AD", "BD", "CD"], "loads": []}
            | {"supports": {"A": "pin", "B": "pin"}},
            "That line runs through A and B.",
        ),
        (BEAM | {"supports": {"A": "fixed", "C": "roller"}}, "reaction moment at A is redundant"),
        (BEAM | {"supports": {"A": "pin", "C": "pin"}}, "x component of the reaction at C is red"),
    ],
)
def test_the_cause_is_named_as_a_textbook_would(data, expected):
    assert expected in said(data)
    assert "rank" not in said(data)


def test_both_panels_are_named_where_a_diagonal_is_in_the_wrong_one():
    text = " ".join(classify(case("counts-but-folds")).sentences)
    assert "Panel BCDE has no diagonal" in text
    assert "Panel ABEF has two diagonals" in text


def test_a_regular_hexagon_is_a_critical_form():
    assert "critical form" in " ".join(classify(case("unstable-hexagon-regular")).sentences)


def test_a_cables_anchor_is_no_part_of_the_truss():
    data = joints(A=(0, 3), B=(0, 0), C=(4, 3), D=(4, 0), K=(0, 5)) | {
        "members": ["AB", "AC", "BC", "BD", "CD"],
        "supports": {"A": "pin", "B": roller(0), "K": "pin"},
        "pulleys": {"C": 0.5},
        "cables": [{"path": ["K", "C"], "mass": 100}],
    }
    found = classify(from_data(data))
    assert (found.form, found.members, found.reactions, found.joints) == ("simple", 5, 3, 4)


def test_a_hand_tool_is_in_equilibrium_and_keeps_its_status():
    structure = from_data(PLIERS)
    solution = solve(structure)
    assert (solution.status, solution.fixes_every_force) == ("unstable", True)
    assert solution.quantities["BC"].exact == -50 * 120 // 30
    assert "in equilibrium" in said(PLIERS)
    assert "unstable" not in said(PLIERS)
    assert "unstable" in " ".join(classify(structure, any_loads=True).sentences)
    assert not solve(from_data(PLIERS | {"loads": PLIERS["loads"][:1]})).fixes_every_force


def test_a_truss_too_large_to_search_still_says_what_moves():
    data = pratt(60)
    data["members"].pop()
    assert any(text.endswith("can move.") for text in classify(from_data(data)).sentences)


def spoiled(seed):
    """Return a random truss or frame that has lost or gained members, or had a support changed."""
    rng = random.Random(seed)
    data = (random_truss, random_truss, lambda s: random_truss(s, 3), random_frame)[seed % 4](seed)
    members, names = list(data["members"]), list(data["joints"])
    for _ in range(rng.randint(1, 2)):
        change, pair = rng.random(), "".join(rng.sample(names, 2))
        if change < 0.4 and len(members) > 1:
            members.remove(rng.choice(members))
        elif change < 0.75 and pair not in members and pair[::-1] not in members:
            members.append(pair)
        else:
            kinds = ["pin"] if seed % 4 == 2 else ["pin", "roller"]
            data["supports"] = data["supports"] | {pair[0]: rng.choice(kinds)}
    return data | {"members": members}


def reaction_lines(data, joint):
    support = data["supports"][joint]
    support = {"type": support} if isinstance(support, str) else support
    if support.get("type") == "roller":
        angle = math.radians(support.get("angle", 90))
        return [np.array([math.cos(angle), math.sin(angle)])]
    axes = dict(zip("xyz", np.eye(len(data["joints"][joint])), strict=False))
    return [axes[axis] for axis in support.get("restrains", axes)]


def check_mechanism(data, mechanism):
    at = {name: np.array(place, float) for name, place in data["joints"].items()}
    move = {name: np.array(shift) for name, shift in mechanism.motion.items()}

    def stretch(a, b):
        return (at[b] - at[a]) @ (move[b] - move[a])

    on_bodies = [pair for body in data.get("bodies", {}).values() for pair in combinations(body, 2)]
    assert max(map(np.linalg.norm, move.values())) == pytest.approx(1)
    assert all(abs(stretch(*pair)) < 1e-7 for pair in [*data["members"], *on_bodies])
    for joint in data["supports"]:
        assert all(abs(way @ move[joint]) < 1e-7 for way in reaction_lines(data, joint))
    lines = [(at[j], way) for j in mechanism.supports for way in reaction_lines(data, j)]
    lines += [(at[a], at[b] - at[a]) for a, b in mechanism.links]
    if mechanism.cause == "other" and mechanism.about:
        assert abs(stretch(*mechanism.about)) > 1e-4
    if len(at["A"]) == 3:
        return

    def cross(a, b):
        return abs(a[0] * b[1] - a[1] * b[0])

    if mechanism.cause == "slides":
        assert all(cross(way, lines[0][1]) < 1e-7 for _, way in lines)
    elif mechanism.cause == "turns":
        assert len(lines) > 1
        assert all(cross(way, mechanism.centre - point) < 1e-6 for point, way in lines)
    elif mechanism.cause == "in line":
        a, b, c = (at[joint] for joint in mechanism.joints)
        assert cross(b - a, c - a) < 1e-7
    elif mechanism.cause == "panel":
        ring = mechanism.joints
        sides = {frozenset(pair) for pair in pairwise((*ring, ring[0]))}
        bars = set(map(frozenset, data["members"]))
        assert all(side <= data["supports"].keys() for side in sides - bars)
        assert {bar for bar in bars if bar <= set(ring)} <= sides
        assert any(abs(stretch(*pair)) > 1e-4 for pair in combinations(ring, 2))


def without(data, redundants):
    """Return the structure less its redundants, or None if the float solver cannot say that."""
    members, supports = list(data["members"]), dict(data["supports"])
    for redundant in redundants:
        joint, _, motion = redundant.name.partition(".")
        if redundant.kind == "member":
            members.remove(redundant.name)
        elif redundant.kind == "pin" or supports[joint] == "fixed":
            return None
        elif "roller" in str(supports[joint]):
            del supports[joint]
        else:
            held = [
                "xyz"[way.argmax()] for way in reaction_lines(data | {"supports": supports}, joint)
            ]
            supports[joint] = {"restrains": [axis for axis in held if axis != motion]}
    return data | {"members": members, "supports": supports}


def test_whatever_is_blamed_in_a_random_structure_is_truly_at_fault():
    causes = Counter()
    for seed in range(240):
        data = spoiled(seed)
        found = classify(from_data(data))
        assert found.status == float_solution(data)[0]
        assert bool(found.mechanisms) == (found.status == "unstable")
        for mechanism in found.mechanisms:
            check_mechanism(data, mechanism)
            causes[mechanism.cause] += 1
        if found.status == "indeterminate" and (rest := without(data, found.redundants)):
            assert float_solution(rest)[0] == "determinate"
            causes["redundant"] += 1
    assert min(causes[cause] for cause in ("redundant", "panel", "joint", "turns", "folds")) > 0
