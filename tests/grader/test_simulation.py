from collections import Counter
from typing import get_args

from marking import class_exam

from kingpost.grader.marking.classes import mark_class
from kingpost.grader.results import Verdict
from kingpost.grader.simulation import simulate_class


def test_the_same_seed_gives_the_same_class():
    first, again, other = (list(simulate_class(class_exam(), seed)) for seed in (1, 1, 2))
    assert first == again != other


def test_a_class_has_every_verdict_and_only_its_scrawls_are_unreadable():
    exam = class_exam()
    scripts = [script for seed in range(4) for script in simulate_class(exam, seed)]
    marks = [
        m for result in mark_class(exam, scripts) for question in result.marks for m in question
    ]
    verdicts = Counter(mark.verdict for mark in marks)
    assert set(verdicts) == set(get_args(Verdict)) - {"written"}  # this exam has no such question
    assert 0.5 < verdicts["correct"] / len(marks) < 0.9
    assert len({mark.given for mark in marks if mark.verdict == "unreadable"}) <= 4
    assert len({mark.mistake for mark in marks}) > 5
