import re

import pytest
from figure_cases import BEAM, built

from kingpost.common.errors import InputError
from kingpost.render.figures.problem import problem_figure
from kingpost.render.figures.scene.scene import scene_of
from kingpost.render.figures.styles import GROUND, SHADES


def piece(**keys):
    return {"pieces": [keys]}


@pytest.mark.parametrize(
    ("hints", "message"),
    [
        ({"piece": []}, "drawing.piece: this key is not known here. Did you mean 'pieces'?"),
        ({"up": "z"}, "drawing.up: in the plane y is always up"),
        ({"plates": ["ABD"]}, "drawing.plates[1]: there is no body 'ABD'"),
        ({"hidden_supports": ["C"]}, "hidden_supports[1]: there is no support at 'C'"),
        ({"bars": {"ABC": [["A", "B"]]}}, "drawing.bars.ABC: no bar reaches C"),
        ({"bars": {"ABC": ["A", "B"]}}, "drawing.bars.ABC[1]: 'A' is not a list"),
        (piece(on="ABC"), "pieces[1]: a piece needs exactly one of outline, limb, disc, ground"),
        (piece(outline=[[0, 0], [1, 1]]), "outline: it has 2 points. Give 3 to 60"),
        (piece(limb=[[0, 0], [1, 1]]), "limb[1]: it has 2 values. Give 3"),
        (piece(limb=[[0, 0, 1], [0, 0, 1]]), "limb[2]: it is at the same place"),
        (piece(disc=[0, 0, 0]), "disc: its third number is a size"),
        (piece(disc=[0, 0, "r"]), "disc[3]: in 'r', 'r' has no value here"),
        (piece(disc=[0, float("nan"), 1]), "disc[2]: in 'nan'"),
        (piece(disc=[4000, 0, 1]), "it reaches far beyond the joints"),
        (piece(disc=[0, 0, 1], shade="red"), "shade: there is no shade 'red'"),
        (piece(ground=[[0, 0], [1, 0]], on="ABC"), "the ground is on no body"),
        ({"pieces": [{"disc": [0, 0, 1]}] * 61}, "there are more than 60"),
    ],
)
def test_a_faulty_hint_names_the_place_and_the_fix(hints, message):
    with pytest.raises(InputError, match=f"^test.toml, .*{re.escape(message)}"):
        problem_figure(built(BEAM, drawing=hints))


def test_hints_hide_supports_and_shade_pieces():
    hints = {
        "hidden_supports": ["A"],
        **piece(on="ABC", limb=[[0, 0, 1], [6, 0, "1/2"]], shade="dark"),
    }
    styles = [shape.style for shape in problem_figure(built(BEAM, drawing=hints)).shapes]
    assert styles.count(GROUND) == 1
    assert SHADES["dark"] in [style.fill for style in styles]


@pytest.mark.parametrize(
    ("joints", "hints", "bars"),
    [
        ({"A": [0, 0], "B": [4, 0], "C": [2, 0]}, {}, {"AC", "BC"}),
        ({"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]}, {}, {"AB", "BC", "CD"}),
        ({"A": [0, 0], "B": [0, 3], "C": [-2, 3], "D": [2, 3]}, {}, {"AB", "BC", "BD"}),
        ({"A": [0, 0], "B": [5, 1], "C": [1, 2]}, {}, set()),
        ({"A": [0, 0], "B": [0, 3], "C": [4, 3]}, {"plates": ["b"]}, set()),
        ({"A": [0, 0], "B": [5, 1], "C": [1, 2]}, {"bars": {"b": [["B", "A", "C"]]}}, {"AB", "AC"}),
    ],
)
def test_a_body_is_a_straight_bent_or_branched_bar_or_a_plate(joints, hints, bars):
    scene = scene_of(built({"joints": joints, "bodies": {"b": list(joints)}}, drawing=hints))
    assert {"".join(sorted(bar)) for bar in scene.bars.get("b", ())} == bars
