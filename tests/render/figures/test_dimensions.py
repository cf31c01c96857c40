"""Slanting structures as instructors write them, and the dimensions that they ask for."""

import cmath
import re
from itertools import pairwise

import pytest
from figure_cases import BRACKET, built, labels
from published import case
from slanting_cases import SLANTING

from kingpost.common.errors import InputError
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.problem_bank.catalogue import built_in
from kingpost.render.drawing.model import Circle, Path
from kingpost.render.figures.checks import figure_faults
from kingpost.render.figures.free_body import step_figures
from kingpost.render.figures.problem import lay_out, problem_figure
from kingpost.render.figures.scene.scene import scene_of
from kingpost.render.figures.styles import THIN
from kingpost.statics.worked.planner import work


def numbers(structure):
    printed = labels(problem_figure(structure))
    return sorted(text for text in printed if text[0].isdigit() and not text.endswith("kN"))


@pytest.mark.parametrize("name", SLANTING)
def test_a_slanting_structure_shows_the_numbers_that_its_author_began_with(name):
    data, expected = SLANTING[name]
    assert numbers(built(data)) == expected
    assert figure_faults(built(data)) == []
    assert problem_figure(built(data)).faults == ()


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        ([{"length": ["A", "C"]}, {"slope": ["A", "C"]}], ["3", "4", "5", "5 m"]),
        ([{"length": ["A", "C"]}], ["4 m", "5 m"]),
        ([{"x": ["C", "A"], "side": "above"}, {"y": ["A", "C"]}], ["3 m", "4 m"]),
        ([{"along": ["A", "B"], "at": 60}], ["2 m", "3 m", "60°"]),
    ],
)
def test_the_authors_dimensions_are_printed_and_the_rest_are_added(wanted, expected):
    structure = built(BRACKET, drawing={"dimensions": wanted})
    assert numbers(structure) == expected
    assert figure_faults(structure) == []


@pytest.mark.parametrize(("side", "sign"), [("above", 1), ("below", -1)])
def test_a_chain_stands_on_the_side_that_is_asked_for(side, sign):
    figure = lay_out(built(BRACKET, drawing={"dimensions": [{"x": ["A", "B"], "side": side}]}))
    [height] = [c.at.imag for c in figure.drawing.captions if c.label.plain == "4 m"]
    assert all((height - at.imag) * sign > 0 for at in figure.view.at.values())


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ({}, "dimensions[1]: a dimension needs exactly one of x, y, length, along, angle, slope"),
        ({"x": ["A", "Z"]}, "x[2]: there is no joint 'Z'"),
        ({"x": ["A", "A"]}, "x: list 2 to 60 different joints"),
        ({"x": ["B", "C"]}, "this distance from B to C is zero"),
        ({"y": ["A", "C"], "side": "below"}, "side: there is no side 'below'"),
        ({"length": ["A", "C"], "side": "left"}, "side: this goes only with x or y"),
        ({"along": ["A", "C"]}, "at: this is missing"),
        ({"along": ["A", "C"], "at": 90}, "at: give a slanting angle"),
        ({"angle": ["A", "C"]}, "this angle is 36.8699…°, which cannot be printed exactly"),
        ({"angle": ["A", "B"]}, "this angle is 0°, which needs no mark"),
        ({"slope": ["A", "B"]}, "the line from A to B has no slope in whole numbers"),
    ],
)
def test_a_faulty_dimension_names_the_place_and_the_fix(wanted, message):
    with pytest.raises(InputError, match=f"^test.toml, drawing.*{re.escape(message)}"):
        problem_figure(built(BRACKET, drawing={"dimensions": [wanted]}))


@pytest.mark.parametrize("name", ["complex", "three-hinged-frame", "tongs", "k-truss", "compound"])
def test_no_solid_thin_line_runs_among_the_joints(name):
    figure = lay_out(draw_sample(built_in(name), Sample(1)).structure)
    thin = [s for s in figure.drawing.shapes if isinstance(s, Path) and s.style == THIN]
    lines = [pair for shape in thin for line in shape.lines for pair in pairwise(line)]
    middles = [(a + b) / 2 for a, b in lines if abs(a - b) > 20]
    assert middles
    for middle in middles:
        # Seen from outside, all the joints lie within less than a half turn.
        ways = sorted(cmath.phase(at - middle) for at in figure.view.at.values())
        assert max(b - a for a, b in pairwise([*ways, ways[0] + 2 * cmath.pi])) > cmath.pi + 1e-6


def test_a_built_in_end_has_no_ring_when_moments_are_taken_about_it():
    data = {"joints": {"A": [0, 0], "B": [4, 0]}, "bodies": {"AB": ["A", "B"]}}
    beam = built(data, supports={"A": "fixed"}, loads=[{"at": "B", "force": [0, -1]}])
    working = work(beam)
    assert "A" in working.steps[0].pivots
    [drawing] = step_figures(beam, working)[0]
    assert not [s for s in drawing.shapes if isinstance(s, Circle) and s.style.stroke]


def test_in_space_a_cable_leans_the_way_it_runs():
    rods = [draw_sample(built_in("hinged-rod"), Sample(seed)).structure for seed in range(8)]
    for structure in (*rods, case("space-hinge-cable")):
        [cable], scene = structure.members, scene_of(structure)
        _, sideways, up = (
            scene.places[cable.end][i] - scene.places[cable.start][i] for i in range(3)
        )
        seen = scene.points[cable.end] - scene.points[cable.start]
        assert scene.projection.axes[1].real > 0
        assert min(seen.real / sideways, seen.imag / up) > 0.3
