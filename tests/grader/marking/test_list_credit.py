from fractions import Fraction
from itertools import combinations

import pytest
from bank_helpers import exam_file, rows_of

from kingpost.generator import read_exam
from kingpost.generator.exam import Marking
from kingpost.generator.problem import ListPart
from kingpost.grader.marking.parts import mark_selection
from kingpost.jobs import generate, grade

MEMBERS = ("AB", "AC", "BC", "BD", "CD", "CE", "DE", "DF", "EF")


def credit(key, answer, most=1):
    part = ListPart("zero_force", "Zero-force members", MEMBERS, key)
    return mark_selection(answer, part, Marking(list_credit=Fraction(most))).credit


@pytest.mark.parametrize(
    ("answer", "most", "expected"),
    [
        ("AB, AC, BC", 0, 0),
        ("AB, AC, BC", 1, "3/4"),
        ("AB, AC, BC", "1/2", "3/8"),
        ("AB, AC, BC, EF", 1, "1/2"),
        ("AB, DF, EF", 1, 0),
        ("none", 1, 0),
        ("AB, AC, BC, BD", "1/2", 1),
    ],
)
def test_each_wrong_member_cancels_a_right_one(answer, most, expected):
    assert credit(MEMBERS[:4], answer, most) == Fraction(expected)


@pytest.mark.parametrize("size", range(len(MEMBERS)))
def test_ticking_everything_earns_nothing_and_only_the_key_earns_all(size):
    key = MEMBERS[:size]
    assert credit(key, frozenset(MEMBERS)) == 0
    answers = (each for count in range(1, 10) for each in combinations(MEMBERS, count))
    assert all(0 <= credit(key, frozenset(each)) < 1 for each in answers if each != key)


def test_it_is_set_in_the_exam_file_or_when_marking(tmp_path):
    question = 'family = "baltimore"\nkind = "zero_force"\npoints = 60'
    file = exam_file(tmp_path, question, question + "\nlist_credit = 1")
    generate(file, tmp_path / "exam", count=1, format="none")
    keys = [p.parts[0].right for p in read_exam(tmp_path / "exam").variants[0].problems]
    answers = {"S001": {f"{n}a": key[0] for n, key in enumerate(keys, 1)}}
    for more, paid in (({}, keys[1:]), ({"list_credit": 1}, keys)):
        grade(tmp_path / "exam", answers, tmp_path / "marks", **more)
        [row] = rows_of(tmp_path / "marks/marks.csv")
        assert float(row["score"]) == pytest.approx(sum(60 / len(key) for key in paid), abs=0.01)
