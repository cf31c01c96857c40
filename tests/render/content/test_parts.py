import pytest

from kingpost.generator.problem import Part, Problem
from kingpost.render.content.parts import answer_box, printed_key, sign_convention, symbol_notes
from kingpost.render.document.model import AnswerBoxes
from kingpost.render.document.text import plain, to_text
from kingpost.statics.marking_data import Clues

CHOICE = Part("status", "choice", "", "unstable", choices=("determinate", "unstable"))


def problem(*parts, joint=(0, 0)):
    return Problem("", "", "forces", "", {"joints": {"A": joint}}, parts, 1, 1, 1, 1, Clues())


@pytest.mark.parametrize(
    ("part", "box", "key"),
    [
        (Part("AB", "member", "kN", "", "-100/3"), "2c AB = ______ kN (T or C)", "33.33 kN C"),
        (Part("AB", "member", "kN", "", "0"), "2c AB = ______ kN (T or C)", "0"),
        (Part("AB", "member", "", "", "5/2", "P"), "2c AB = ______ P (T or C)", "2.5 P T"),
        (Part("A.x", "component", "lb", "", "-7"), "2c A.x = ______ lb", "−7 lb"),
        (Part("A.m", "moment", "kN*m", "", "12"), "2c A.m = ______ kN·m", "12 kN·m"),
        (Part("largest_load", "size", "N", "", "8"), "2c Largest load ______ N", "8 N"),
        (Part("zero_force", "members", "", "BC, DE"), "2c Zero-force members ______", "BC, DE"),
        (CHOICE, "2c The structure is (determinate or unstable)", "unstable"),
    ],
)
def test_every_kind_of_part_has_a_box_and_a_key(part, box, key):
    assert to_text([AnswerBoxes((answer_box(part, 1, 2),))]) == box
    assert printed_key(part) == key


def test_only_the_conventions_that_are_needed_are_stated():
    moment = Part("A.m", "moment", "kN*m", "", "1")
    assert sign_convention([problem(CHOICE)]) == ""
    assert sign_convention([problem(moment)]) == "Anticlockwise moments are positive."
    assert "right-hand rule" in sign_convention([problem(moment, joint=(0, 0, 0))])


def test_an_inclined_reaction_says_which_way_is_positive():
    notes = symbol_notes(problem(Part("B.r", "component", "kN", "", "-3", angle=120.0)))
    assert plain(notes).strip() == "B.r is the reaction at B, positive up and to the left."
