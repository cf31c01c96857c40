import statistics
from fractions import Fraction
from random import Random

import pytest

from kingpost.generator.exam import Marking, Question
from kingpost.grader.results import Mark, Result
from kingpost.grader.statistics import class_statistics

QUESTIONS = (Question(Fraction(6), 2, Marking()), Question(Fraction(4), 1, Marking()))


def result(a, b, c, kind="plain", mistake=""):
    def mark(credit):
        verdict = "correct" if credit == 1 else "wrong"
        return Mark("AB", "", "", "", verdict, Fraction(credit), "", "" if credit else mistake)

    return Result(0, ((mark(a), mark(b)), (mark(c),)), (kind, "plain"))


def test_a_class_worked_out_by_other_means():
    credits = [(1, 1, 1), (1, 0.5, 1), (1, 0, 0), (0, 0, 1), (0, 0, 0)]
    found = class_statistics(QUESTIONS, [result(*row, mistake="radians") for row in credits])
    assert list(found.scores) == [10, 8.5, 3, 4, 0]
    assert found.histogram == (1, 0, 0, 1, 1, 0, 0, 0, 1, 1)
    assert [part.difficulty for part in found.parts] == pytest.approx([0.6, 0.3, 0.6])
    expected = statistics.correlation([1, 1, 1, 0, 0], [7, 5.5, 0, 4, 0])
    assert found.parts[0].discrimination == pytest.approx(expected)
    variances = [statistics.variance(v) for v in ([6, 4.5, 3, 0, 0], [4, 4, 0, 4, 0])]
    alpha = 2 * (1 - sum(variances) / statistics.variance([10, 8.5, 3, 4, 0]))
    assert found.reliability == pytest.approx(alpha)
    assert [(m.mistake, m.students, m.answers) for m in found.mistakes] == [("radians", 3, 7)]


def test_what_does_not_vary_has_no_correlation():
    found = class_statistics(QUESTIONS, [result(1, 1, 1)] * 3)
    assert (found.reliability, found.parts[0].discrimination, found.kinds) == (None, None, ())


def simulated(rng, students, kinds, handicap=0.0):
    for _ in range(students):
        kind, ability = rng.choice(kinds), rng.betavariate(5, 1)
        chances = [ability - handicap * (kind == "a")] * 2 + [ability]
        yield result(*[int(rng.random() < chance) for chance in chances], kind)


@pytest.mark.parametrize("kinds", ["ab", "abcdef", "abcccccccc"])
def test_fair_variants_are_seldom_called_unequal(kinds):
    rng = Random(kinds)
    classes = [class_statistics(QUESTIONS, list(simulated(rng, 60, kinds))) for _ in range(300)]
    assert sum(any(kind.significant for kind in c.kinds) for c in classes) <= 0.075 * 300


def test_a_harder_kind_is_found():
    found = class_statistics(QUESTIONS, list(simulated(Random(1), 600, "abc", handicap=0.2)))
    hard = found.kinds[0]
    assert (hard.name, hard.significant) == ("a", True)
    assert abs(hard.difference + 0.2) < hard.margin


def test_too_few_students_are_not_compared():
    found = class_statistics(QUESTIONS, [result(0, 0, 1, "a")] * 4 + [result(1, 1, 1, "b")] * 30)
    assert [(kind.difference, kind.significant) for kind in found.kinds] == [(None, False)] * 2
