"""Parameters whose values are joints."""

from itertools import combinations

import pytest
from bank_helpers import draw, triangle

from kingpost.common.errors import InputError
from kingpost.common.files.entries import Entry
from kingpost.generator.questions.solved import to_problem
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.problem_bank.family import with_parameters

JOINTS = {"A": [0, 0], "B": [4, 0], "H": [8, 0], "E": [12, 0], "C": [4, 3], "D": [8, 3]}


def bridge(at, count=1, **changes):
    load = {"at": "k", "force": [0, "-H"]}
    return triangle(
        **{
            "members": ["A-B-H-E-D-C-A", "B-C-H-D"],
            "joints": JOINTS,
            "supports": {"A": "pin", "E": "roller"},
            "parameters": {"H": {"from": 5, "to": 40}, "k": at},
            "loads": [load | {"for": f"j in 1..{count}", "at": "k{j}"} if count > 1 else load],
        }
        | changes
    )


def loaded(family, seeds=60):
    return {tuple(load["at"] for load in draw(family, n).data["loads"]) for n in range(seeds)}


def test_three_different_joints_are_loaded_and_keep_their_letters():
    """H is a load too, and B is listed twice."""
    family = bridge({"count": 3, "choices": ["B", "B", "C", "D", "H"], "distinct": True}, 3)
    assert loaded(family) == set(combinations("BCDH", 3))
    assert draw(family).data["joints"] == JOINTS


def test_an_exam_can_narrow_them():
    assert loaded(with_parameters(bridge(["B", "C"]), Entry({"k": "H"}, "exam.toml"))) == {("H",)}


def test_a_name_that_was_a_number_stays_one():
    family = bridge("H", loads=[{"at": "B", "force": [0, "-k"]}])
    assert draw(family).data["loads"][0]["force"] == [0, -int(draw(family).values["H"])]


def test_joints_can_be_compared_and_stand_in_members_and_supports():
    family = bridge(
        ["B", "H"],
        members=["A-B-H-E-D-C-A", "BC", "HD", "{k}-D if k == B", "{k}-C if k != B"],
        supports={"A": "pin", "k": "roller"},
    )
    drawn = [draw(family, seed).data for seed in range(20)]
    assert {
        (*data["supports"], "BD" in data["members"], "CH" in data["members"]) for data in drawn
    } == {
        ("A", "B", True, False),
        ("A", "H", False, True),
    }


def test_a_statement_names_the_joint_as_it_is_printed():
    family = triangle(
        statement="A hoist hangs at {k}.",
        members=["L0-L1-L2-U1-L0", "L1-U1"],
        parameters={"k": ["L{i} for i in 1..1", "U1"]},
        joints={"L{i} for i in 0..2": ["4*i", 0], "U1": [4, 3]},
        supports={"L0": "pin", "L2": "roller"},
        loads=[{"at": "{k}", "force": [0, -10]}],
    )
    problems = [to_problem(draw_sample(family, Sample(seed))) for seed in range(8)]
    assert {(p.statement[:19], p.structure["loads"][0]["at"], p.values["k"]) for p in problems} == {
        ("A hoist hangs at B.", "B", "B"),
        ("A hoist hangs at C.", "C", "C"),
    }


@pytest.mark.parametrize(
    ("at", "changes", "message"),
    [
        (["B", "Z"], {}, r"parameters\.k: its choices are joints, but there is no joint 'Z'"),
        (["B", 3], {}, "there is no joint '3'"),
        (["B"], {"loads": [{"at": "B", "force": [0, "k"]}]}, "the joint B stands where a number"),
        (["B"], {"constraints": ["k + 1 > 0"]}, r"constraints\[1\].*stands where a number"),
        (["B", "H"], {"constraints": ["k == H"]}, "can only be compared with another"),
    ],
)
def test_a_joint_is_never_taken_for_a_number(at, changes, message):
    with pytest.raises(InputError, match=message):
        draw(bridge(at, **changes))
