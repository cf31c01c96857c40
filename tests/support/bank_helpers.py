"""Small families and exams for the tests of the bank and the generator."""

import copy
import csv

from hypothesis import strategies as st

from kingpost.problem_bank.expansion import draw_parameters, expand
from kingpost.problem_bank.family import family_from_data
from kingpost.problem_bank.seeded_random import SeededRandom

TRIANGLE = {
    "members": ["A-B-C-A"],
    "parameters": {"a": {"from": 2, "to": 5}, "P": {"from": 5, "to": 40}},
    "joints": {"A": [0, 0], "B": ["2*a", 0], "C": ["a", 3]},
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"at": "C", "force": [0, "-P"]}],
}


def triangle(**changes):
    return family_from_data(TRIANGLE | changes, "triangle", "triangle.toml")


def draw(family, seed=1):
    rng = SeededRandom(seed)
    return expand(family, draw_parameters(family, rng), rng)


def exam_file(folder, *questions, top="seed = 7"):
    path = folder / "exam.toml"
    path.write_text("\n[[questions]]\n".join([top, *questions]), encoding="utf-8")
    return path


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


_ODD = st.recursive(
    st.sampled_from(
        [0, -1, 2.5, 10**30, True, "", "a", "{", "{a}", "1/0", "A", "A-B", "P", "x" * 600]
    )
    | st.sampled_from(["A for i in 1..9", "A if", "sqrt(-1)", "9^9^9", "pratt", "../x", "\0", "us"])
    | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["from", "to", "count", "for", "if", "n", "A"]), inner, max_size=3
        )
    ),
    max_leaves=4,
)


@st.composite
def damaged(choose, data):
    """`data` with one value somewhere in it replaced or removed."""
    data = holder = copy.deepcopy(data)
    while True:
        key = choose(
            st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
        )
        if not (isinstance(holder[key], dict | list) and holder[key] and choose(st.integers(0, 3))):
            break
        holder = holder[key]
    if choose(st.integers(0, 5)):
        holder[key] = choose(_ODD)
    else:
        del holder[key]
    return data
