"""Students see a textbook's symbols, and never the names that files use."""

import pytest

from kingpost.generator.problem import NumberPart
from kingpost.grader.answers.quantities import read_quantity
from kingpost.grader.marking.wording import follows_from, printed
from kingpost.render.content.parts import answer_box, part_prompt
from kingpost.render.content.reasons import reason_text
from kingpost.render.document.maths import Maths
from kingpost.render.document.text import plain
from kingpost.statics.marking_data import Relation


def component(name):
    return NumberPart(name, "component", "kN", "5", "5", angle=0.0)


@pytest.mark.parametrize(
    ("others", "prompt"),
    [(["C.y@CFG", "A.x"], "C_x"), (["D.x@ABD"], "C_x on CFG"), (["C.x"], "C_x on CFG")],
)
def test_a_box_names_its_body_only_where_there_could_be_doubt(others, prompt):
    parts = [component(name) for name in ("C.x@CFG", *others)]
    assert plain(part_prompt(parts[0], parts)) == prompt


def test_a_cable_has_no_sense_to_tick_and_is_read_as_a_member():
    cable = NumberPart("BD", "member", "N", "9", "9", cable=True)
    box = answer_box(cable, 0, 0)
    assert (plain(box.prompt), box.options, printed(9, cable)) == ("T_BD = ", (), "9 N")
    assert [read_quantity(typed, cable)[0].value for typed in ("9", "T_BD = 9 T", "9 C")] == [
        9,
        9,
        -9,
    ]
    assert answer_box(NumberPart("BD", "member", "N", "9", "9"), 0, 0).options == ("T", "C")


def test_follow_through_is_worded_as_the_sheet_is():
    relations = [Relation(("body", "CFG"), "F⊥BF\nM_C", 3, [1, 2])]
    reason = follows_from([component("C.x@CFG")], relations)
    assert reason == (
        "Follows from your C_x on CFG by ΣF = 0 at right angles to BF and ΣM_C = 0 for body CFG."
    )
    shown = reason_text(reason, "follow_through")
    assert plain(shown) == reason
    assert sum(isinstance(piece, Maths) for piece in shown) == 3
    assert reason_text("It is headed “A_x”.", "wrong") == ("It is headed “A_x”.",)


@pytest.mark.parametrize(("name", "typed"), [("C.x@CFG", "5 on ABC"), ("F.y", "R_Fx = 5")])
def test_a_box_filled_for_another_force_is_named_by_its_symbol(name, typed):
    [reading] = read_quantity(typed, component(name))
    assert reading[-1].endswith(("C_x on CFG", "R_Fy"))
