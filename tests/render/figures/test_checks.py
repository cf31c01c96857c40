"""Each check is shown a figure that was spoiled on purpose."""

from dataclasses import replace

import pytest
from figure_cases import BRACKET, UNUSUAL, built
from published import case

from kingpost.render.drawing.lettering import upright
from kingpost.render.drawing.overlaps import overlaps
from kingpost.render.figures.checks import figure_faults
from kingpost.render.figures.problem import lay_out
from kingpost.render.figures.read_back import geometry_faults, load_faults


def moved(drawing, text, to):
    captions = [c._replace(at=to) if c.label.plain == text else c for c in drawing.captions]
    return replace(drawing, captions=tuple(captions))


def without(figure, text):
    captions = tuple(c for c in figure.drawing.captions if c.label.plain != text)
    return figure._replace(drawing=replace(figure.drawing, captions=captions))


def test_a_label_on_a_member_on_a_label_or_off_the_page():
    figure = lay_out(built(BRACKET))
    drawing, at = figure.drawing, figure.view.at
    load = next(caption.at for caption in drawing.captions if caption.label.plain == "6 kN")
    assert overlaps(moved(drawing, "A", at["C"] / 2)) == ["the label 'A' touches a line"]
    assert overlaps(moved(drawing, "A", load + 6)) == ["the labels '6 kN' and 'A' touch"]
    assert overlaps(moved(drawing, "A", drawing.corner)) == ["the label 'A' runs off the page"]
    assert "a line runs off the page" in overlaps(replace(drawing, width=50))


@pytest.mark.parametrize(
    ("name", "text", "loose"),
    [("howe-roof-30", "30°", "B, D, F"), ("king-post", "4 ft", "B, C, D")],
)
def test_a_missing_number_leaves_joints_loose(name, text, loose):
    faults = geometry_faults(without(lay_out(case(name)), text))
    assert faults == [f"the dimensions and angles do not fix {loose}"]


def test_a_rounded_dimension():
    figure = lay_out(built(BRACKET, joints={"A": [0, 0], "B": ["10/3", 0], "C": ["10/3", 3]}))
    rounded = [
        dimension._replace(label=upright("3.333 m")) if "10" in dimension.label.plain else dimension
        for dimension in figure.dimensions
    ]
    faults = geometry_faults(figure._replace(dimensions=rounded))
    assert "is not the exact 3.333333333" in faults[0]


@pytest.mark.parametrize("change", [{"label": upright("6.1 kN")}, {"direction": -1 + 0j}])
def test_a_wrong_arrow(change):
    figure = lay_out(built(BRACKET))
    [shaft] = figure.loading.arrows
    loading = figure.loading._replace(arrows=[shaft._replace(force=shaft.force._replace(**change))])
    faults = load_faults(figure._replace(loading=loading))
    assert faults == ["the arrows at C do not give its load exactly"]


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("pulley", "r = 0.4 m", "radius of the pulley at C"),
        ("pulley", "50 kg", "weight or tension"),
        ("sliding clamp", "3 kN/m", "load from A to C"),
        ("pipe in space", "D (2, 3, 2)", "coordinates of D"),
    ],
)
def test_a_missing_size(name, text, fault):
    figure = without(lay_out(built(UNUSUAL[name])), text)
    assert fault in (load_faults(figure) + geometry_faults(figure))[0]


def test_a_joint_that_seems_to_lie_on_a_member():
    flat = built(BRACKET, joints={"A": [0, 0], "B": [4, 0], "C": [2, 0.02]})
    assert "figure: the joint C seems to lie on the member AB" in figure_faults(flat)
