from dataclasses import replace
from random import Random

import pytest
from marking import class_exam, key_script

from kingpost.grader.marking.classes import mark_class
from kingpost.grader.marking.classmates import Attempt, KeyIndex
from kingpost.grader.results import Script


@pytest.fixture(scope="module")
def exam():
    return class_exam()


def marks_of(result):
    return [mark for question in result.marks for mark in question]


def test_results_come_in_the_order_of_the_scripts(exam):
    scripts = [key_script(exam, sheet) for sheet in (7, 2, 7)]
    results = mark_class(exam, scripts)
    assert [result.sheet for result in results] == [7, 2, 7]
    assert all(result.points(exam.questions) == (10, 10, 10) for result in results)
    assert not any(mark.review for result in results for mark in marks_of(result))


def test_variants_are_read_once_and_in_order(exam):
    (result,) = mark_class(replace(exam, variants=()), [key_script(exam, 3)], iter(exam.variants))
    assert sum(result.points(exam.questions)) == 30


def test_the_decimal_mark_is_settled_across_questions(exam):
    answers = [[""] * len(question) for question in key_script(exam, 0).answers]
    answers[0][0], answers[2][0] = "1,750", "2,5"
    (result,) = mark_class(exam, [Script(0, tuple(map(tuple, answers)))])
    assert result.marks[0][0].read_as.startswith("1.75 ")


def test_a_classmates_key_is_observed_and_earns_no_follow_through(exam):
    sheets = range(len(exam.sheets))
    scripts = [replace(key_script(exam, sheet - 1), sheet=sheet) for sheet in sheets]
    for result in mark_class(exam, scripts):
        other, marks = exam.sheets[result.sheet - 1], marks_of(result)
        (note,) = [mark.review for mark in marks if mark.review]
        assert other.code in note
        assert not any(mark.verdict == "follow_through" for mark in marks)
        assert not any(other.code in m.reason or other.student.id in m.reason for m in marks)


def test_one_question_from_a_classmate_is_observed(exam):
    own, other = key_script(exam, 0).answers, key_script(exam, 9).answers
    (result,) = mark_class(exam, [Script(0, (own[0], other[1], own[2]))])
    assert [any(mark.review for mark in question) for question in result.marks] == [0, 1, 0]


def test_a_match_survives_a_slip_in_the_copying(exam):
    answers = [list(question) for question in key_script(exam, 4).answers]
    answers[0][1], answers[1][0] = "123.4", ""
    (result,) = mark_class(exam, [Script(5, tuple(map(tuple, answers)))])
    assert any(exam.sheets[4].code in mark.review for mark in marks_of(result))


def test_honest_mistakes_raise_no_alarm(exam):
    rng = Random(1)
    factors = [lambda: rng.uniform(0.5, 1.5), lambda: rng.choice((1, 1, 1, 2, 0.5, -1))]
    scripts = [key_script(exam, s, f) for s in range(len(exam.sheets)) for f in factors * 5]
    assert not any(mark.review for r in mark_class(exam, scripts) for mark in marks_of(r))


@pytest.mark.parametrize(("typed", "observed"), [([40.0, -25.0], True), ([40.39, -25.249], False)])
def test_in_a_large_class_only_a_close_fit_is_beyond_chance(typed, observed):
    rng = Random(1)
    keys = [40, -25] + [rng.uniform(50, 500) for _ in range(2 * 309)]
    match = KeyIndex([keys], 310).best_match(5, {0: Attempt(typed, [0, 1], [0, 1])})
    assert match == ((0, {0: [0, 1]}) if observed else None)
