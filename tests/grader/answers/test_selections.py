from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kingpost.grader.answers.selections import read_choice, read_members
from kingpost.grader.answers.text import Unreadable

MEMBERS = ("AB", "BC", "DE", "FG", "U1-L2")
CHOICES = ("determinate", "indeterminate", "unstable")


def each(table):
    return [(meant, typed) for meant, ways in table.items() for typed in ways.split("|")]


@pytest.mark.parametrize(
    ("meant", "typed"),
    each(
        {
            ("BC", "DE"): "BC, DE|ed cb|DE;BC|BC and DE.|F_BC = F_DE = 0|B-C, E-D|{BC, DE}|BC-DE"
            "|Members BC & DE|FBC, FDE|BC,DE,CB|zero-force members: BC, DE|BC\nDE",
            ("FG",): "FG|gf|FFG|only FG",
            ("U1-L2",): "U1-L2|L2-U1|u1l2",
            (): "none|None.|no members|0|∅|there are none|No zero-force members",
        }
    ),
)
def test_lists_of_members(meant, typed):
    assert read_members(typed, MEMBERS) == meant


@pytest.mark.parametrize("typed", ["BC or DE", "XY", "BC, none", "all", "B, C", "not BC", "and"])
def test_an_unclear_list_is_refused(typed):
    with pytest.raises(Unreadable):
        read_members(typed, MEMBERS)


@pytest.mark.parametrize(
    ("meant", "typed"),
    each(
        {
            "determinate": "Determinate.|statically determinate|stable and determinate|det|SD|D"
            "|determinant|determinite|isostatic",
            "indeterminate": "INDETERMINATE|in-determinate|stable, indeterminate to the 1st degree"
            "|redundant|indet.|indeterminant|inderterminate|undeterminate|hyperstatic",
            "unstable": "unstable|not stable|It is a mechanism|improperly constrained|unstabel",
        }
    ),
)
def test_classes_of_structure(meant, typed):
    assert read_choice(typed, CHOICES) == meant


@pytest.mark.parametrize(
    "typed", ["stable", "not determinate", "determinate or unstable", "not unstable", "yes", "3"]
)
def test_an_unclear_class_is_refused(typed):
    with pytest.raises(Unreadable, match="not just one of"):
        read_choice(typed, CHOICES)


@given(st.text(max_size=30) | st.text("ABCDEFU1L2-_,; 0", max_size=12))
def test_any_text_is_read_or_refused(typed):
    with suppress(Unreadable):
        assert set(read_members(typed, MEMBERS)) <= set(MEMBERS)
    with suppress(Unreadable):
        assert read_choice(typed, CHOICES) in CHOICES
