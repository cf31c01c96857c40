import pytest

from kingpost.generator.problem import ChoicePart, ListPart, NumberPart, Problem
from kingpost.render.content.parts import answer_box, key_text, sign_convention, symbol_notes
from kingpost.render.document.model import AnswerBoxes
from kingpost.render.document.text import plain, to_text
from kingpost.statics.marking_data import MarkingData

CHOICE = ChoicePart("status", "The structure is", ("determinate", "unstable"), "unstable", "")


def problem(*parts, joint=(0, 0)):
    return Problem("", "", "forces", "", {"joints": {"A": joint}}, parts, 1, 1, 1, 1, MarkingData())


@pytest.mark.parametrize(
    ("part", "box", "key"),
    [
        (
            NumberPart("AB", "member", "kN", "", "-100/3"),
            "2c AB = ______ kN (T or C)",
            "33.33 kN C",
        ),
        (NumberPart("AB", "member", "kN", "", "0"), "2c AB = ______ kN (T or C)", "0"),
        (NumberPart("AB", "member", "", "", "5/2", "P"), "2c AB = ______ P (T or C)", "2.5 P T"),
        (NumberPart("A.x", "component", "lb", "", "-7"), "2c A_x = ______ lb", "−7 lb"),
        (NumberPart("A.m", "moment", "kN*m", "", "12"), "2c M_A = ______ kN·m", "12 kN·m"),
        (
            NumberPart("largest_load", "size", "N", "", "8", label="Largest load"),
            "2c Largest load ______ N",
            "8 N",
        ),
        (
            ListPart("zero_force", "Zero-force members", (), ("BC", "DE")),
            "2c Zero-force members ______",
            "BC, DE",
        ),
        (CHOICE, "2c The structure is (determinate or unstable)", "unstable"),
    ],
)
def test_every_kind_of_part_has_a_box_and_a_key(part, box, key):
    assert to_text([AnswerBoxes((answer_box(part, 1, 2),))]) == box
    assert key_text(part) == key


def test_only_the_conventions_that_are_needed_are_stated():
    moment = NumberPart("A.m", "moment", "kN*m", "", "1")
    assert sign_convention([problem(CHOICE)]) == ""
    assert sign_convention([problem(moment)]) == "Anticlockwise moments are positive."
    assert "right-hand rule" in sign_convention([problem(moment, joint=(0, 0, 0))])


def test_an_inclined_reaction_says_which_way_is_positive():
    notes = symbol_notes(problem(NumberPart("B.r", "component", "kN", "", "-3", angle=120.0)))
    assert plain(notes).strip() == "R_B is the reaction at B, positive up and to the left."
