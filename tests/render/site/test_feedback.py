import pytest
from hypothesis import given
from hypothesis import strategies as st

from kingpost.generator.exam import Marking
from kingpost.generator.problem import ListPart, NumberPart, Problem
from kingpost.grader.marking.problems import mark_problem
from kingpost.render.site.answer_fields import Feedback, feedback, readings
from kingpost.statics.marking_data import MarkingData


def asking(*parts):
    return Problem("", "", "forces", "", {}, parts, 10, 1, 1, 1, MarkingData())


def member(key):
    return NumberPart("AB", "member", "kN", key, key)


def marked(part, typed):
    problem = asking(part)
    return feedback(problem, [typed], mark_problem(problem, [typed], Marking()))[0]


@pytest.mark.parametrize(
    ("part", "typed", "reading"),
    [
        (member("1"), "2500 N (C)", "Read as 2.5 kN C."),
        (member("1"), "2.016", "Read as 2.016 kN T."),
        (member("1"), "1,750", "Read as 1750 kN T or 1.75 kN T."),
        (member("1"), "-3 T", "Read as 3 kN C, or its opposite: the minus sign and the sense"),
        (member("1"), "CD = 3", "Read as 3 kN T, though it is headed “CD”"),
        (member("1"), "3 m", "Cannot be read: “m” is neither"),
        (NumberPart("A.x", "component", "kN", "1", "1", angle=0), "1/2 left", "Read as −0.5 kN."),
        (ListPart("zero_force", "Zeros", ("AB", "BC"), ("AB",)), "cb", "Read as BC."),
    ],
)
def test_an_answer_is_read_before_it_is_marked(part, typed, reading):
    (said,) = readings(asking(part), [typed])
    assert said.reading.startswith(reading)
    assert (said.verdict, said.heading, said.reason) == (None, "", "")


@given(st.text("0123456789,.- TCkN/√", max_size=9) | st.from_regex(r"\A[1-9][,.][0-9]{3}\Z"))
def test_the_reading_does_not_depend_on_the_key(typed):
    first, *others = (readings(asking(member(key)), [typed]) for key in ("7/4", "1750", "0", "-3"))
    assert others == [first] * 3


def test_a_wrong_ambiguous_number_does_not_tell_the_size_of_the_key():
    assert marked(member("3"), "1,750") == marked(member("3000"), "1,750")


def test_a_right_ambiguous_number_says_which_reading_was_right():
    said = marked(member("7/4"), "1,750")
    assert (said.verdict, said.reading) == ("correct", "Read as 1.75 kN T.")


def test_an_answer_changed_since_its_check_has_no_verdict():
    problem = asking(member("5"))
    marks = mark_problem(problem, ["4"], Marking())
    assert feedback(problem, ["5"], marks) == [Feedback("Read as 5 kN T.")]
