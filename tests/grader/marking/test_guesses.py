from itertools import product
from random import Random

import pytest
from marking import case_problem, having, marks_for, posed

from kingpost.generator.exam import Marking
from kingpost.generator.questions.solved import to_problem
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.grader.marking.problems import keys_of, mark_problem
from kingpost.problem_bank.catalogue import built_in, family_files

TRIANGLE = {  # AB is 8 T, and AC and BC are both 10 C
    "joints": {"A": [0, 0], "B": [8, 0], "C": [4, 3]},
    "members": ["AB", "AC", "BC"],
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"at": "C", "force": [0, -12]}],
}


def followed(problem, answers):
    marks = mark_problem(problem, answers, Marking())
    return sum(mark.credit for mark in marks if mark.verdict == "follow_through") / len(marks)


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        (name, kind)
        for name in family_files()
        for kind in built_in(name).questions
        if kind in ("joints", "sections")
    ],
)
def test_one_number_earns_at_most_4_percent_of_any_family(name, kind):
    problem, rng = to_problem(draw_sample(built_in(name), Sample(1, kind))), Random(name)
    keys = keys_of(problem)
    patterns = [["TC"[key < 0] for key in keys], "T" * len(keys), "C" * len(keys)]
    patterns += [rng.choices("TC", k=len(keys)) for _ in range(10)]
    for size, senses in product((12.5, *{abs(key) for key in keys[:3]}), patterns):
        assert followed(problem, [f"{size:.4g} {sense}" for sense in senses]) <= 0.04


def test_no_choice_of_signs_earns_anything():
    problem = case_problem("cantilever-cable", "AB AC BC BD CD CE DE")
    assert not any(followed(problem, each) for each in product(("12.5", "-12.5"), repeat=7))


@pytest.mark.parametrize(
    "others", [{}, {"AC": ""}, {"AC": "0"}, {"AC": "3", "CE": "99"}, {"BC": "12.6 C"}]
)
def test_a_few_other_answers_do_not_hide_a_guess(others):
    problem = case_problem("cantilever-cable", "AB AC BC BD CD CE DE")
    guess = {part.quantity: "12.5" for part in problem.parts} | {"BC": "12.5 C"}
    assert having("follow_through", marks_for(problem, guess | others)) == ""


@pytest.mark.parametrize(("tie", "count"), [("10 T", 2), ("8 T", 1), ("", 1)])
def test_equal_members_of_a_symmetric_truss_follow_from_a_slip(tie, count):
    marks = marks_for(posed(TRIANGLE, "AB AC BC"), {"AB": tie, "AC": "12.5 C", "BC": "12.5 C"})
    assert len(having("follow_through", marks).split()) == count
    assert not any(mark.review for mark in marks.values())


def test_one_number_for_equal_keys_is_left_to_a_person():
    marks = marks_for(posed(TRIANGLE, "AC BC"), {"AC": "12.5 C", "BC": "12.5 C"})
    assert having("wrong", marks) == "AC BC"
    assert sum("may be a guess" in mark.review for mark in marks.values()) == 1
