import pytest
from figure_cases import BEAM, BRACKET, SPREAD, UNUSUAL, built, labels
from published import NAMES, case
from random_structures import pratt, random_frame, random_truss

from kingpost.render.drawing.model import WHITE, Path, Style
from kingpost.render.drawing.overlaps import overlaps
from kingpost.render.figures.checks import figure_faults
from kingpost.render.figures.free_body import step_figures
from kingpost.render.figures.problem import lay_out, problem_figure, result_figure
from kingpost.render.figures.styles import GROUND, SHADES
from kingpost.statics.solver import solve
from kingpost.statics.worked.planner import work


@pytest.mark.parametrize("name", [*NAMES, *UNUSUAL])
def test_figures_diagrams_and_solutions_have_no_faults(name):
    structure = built(UNUSUAL[name]) if name in UNUSUAL else case(name)
    assert figure_faults(structure, work(structure)) == []
    assert overlaps(problem_figure(structure, solve(structure))) == []
    assert overlaps(result_figure(structure, solve(structure))) == []


@pytest.mark.parametrize("seed", range(25))
def test_any_structure_is_fixed_by_exact_numbers(seed):
    for data in (random_truss(seed), random_truss(seed, 3), random_frame(seed)):
        faults = figure_faults(built(data))
        assert [fault for fault in faults if "exact" in fault or "fix" in fault] == []


def test_it_is_to_scale():
    spots = {spot.name: spot for spot in problem_figure(built(BRACKET)).hotspots}
    slant = spots["AC"].end - spots["AC"].start
    assert slant.imag / slant.real == pytest.approx(3 / 4)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("howe-roof-30", ["3 m"] * 4 + ["30°", "2.7 kN", "4.5 kN", "1.8 kN"]),
        ("boom-symbolic", ["d", "d", "30°", "10°", "L", "L"]),
        ("machine-slider-crank", ["60°", "0.1 m", "0.3 m", "1000 N", "M"]),
        ("howe-roof-two-cuts", ["4 m"] * 6 + ["6 m"] + ["10 kN"] * 3),
    ],
)
def test_it_prints_the_numbers_that_a_textbook_gives(name, expected):
    structure = case(name)
    printed = [text for text in labels(problem_figure(structure)) if text not in structure.joints]
    assert sorted(printed) == sorted(expected)


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"force": [30, -40]}, {"50 kN", "3", "4", "5"}),
        ({"force": [3, -7]}, {"3 kN", "7 kN"}),
        ({"force": ["5*sqrt(3)", -5]}, {"10 kN", "30°"}),
        ({"force": [0, "-10/3"]}, {"((10)/(3)) kN"}),
        ({"size": -8, "angle": 115}, {"8 kN", "65°"}),
        ({"mass": 75}, {"75 kg"}),
        ({"force": [0, 0]}, set()),
    ],
)
def test_a_load_is_printed_in_its_simplest_exact_form(load, expected):
    drawing = problem_figure(built(BRACKET, loads=[{"at": "C", **load}]))
    assert set(labels(drawing)) - {"A", "B", "C", "4 m", "3 m"} == expected


def test_a_tapering_load_is_labelled_at_both_ends():
    drawing = problem_figure(built(BEAM, loads=[SPREAD | {"distributed": [[0, -2], [0, -5]]}]))
    heights = {caption.label.plain: caption.at for caption in drawing.captions}
    rise = heights["5 kN/m"] - heights["2 kN/m"]
    assert rise.real > 100
    assert rise.imag > 10


def test_arrows_stand_outside_a_bridge():
    figure = lay_out(case("howe-bridge"))
    assert [shaft.far.imag < 0 for shaft in figure.loading.arrows] == [True] * 3
    figure = lay_out(case("truss-k-six-panel"))
    assert all(shaft.far.imag > figure.view.at["A"].imag for shaft in figure.loading.arrows)


@pytest.mark.parametrize(("name", "side"), [("wing-drag", -1), ("cantilever-two-pins", 1)])
def test_a_cantilever_hangs_on_one_wall_behind_it(name, side):
    figure = lay_out(case(name))
    shapes = [shape for shape in figure.drawing.shapes if isinstance(shape, Path)]
    [(start, end)] = [shape.lines[0] for shape in shapes if shape.style == GROUND]
    assert start.real == pytest.approx(end.real)
    assert all((start - at).real * side > 0 for at in figure.view.at.values())


def test_it_says_which_body_takes_a_load_at_a_shared_pin():
    assert "The force at B acts on BDC" in labels(problem_figure(case("frame-not-rigid")))


def test_bodies_with_names_of_their_own_are_named():
    assert {"crank", "arm"} <= set(labels(problem_figure(built(UNUSUAL["slot"]))))
    assert "ACE" not in labels(problem_figure(case("frame-link")))


def test_a_solution_is_lettered_and_shaded():
    # By hand: the 3-4-5 tie pulls with 6 × 5/4, the post pushes with 6 × 3/4, and AB is idle.
    structure = built(BRACKET)
    drawing = problem_figure(structure, solve(structure))
    assert {"7.5 T", "4.5 C", "0", "tension (T)", "compression (C)"} <= set(labels(drawing))
    assert labels(drawing).count("4.5 kN") == 2
    assert "BC 4.5 kN in compression" in drawing.description
    zero, strut, tie = [s.style for s in drawing.shapes if isinstance(s, Path) and s.closed][:3]
    assert zero.dash
    assert sum(bytes.fromhex(strut.fill[1:])) < sum(bytes.fromhex(tie.fill[1:])) / 2


def test_a_result_has_no_dimensions_and_its_reactions_act_on_nothing_else():
    block = {"pieces": [{"outline": [[0, 0], [4, 0], [4, -1], [0, -1]], "shade": "dark"}]}
    structure = built(BRACKET, drawing=block)
    problem, result = problem_figure(structure), result_figure(structure, solve(structure))
    assert {"7.5 T", "4.5 kN"} <= set(labels(result))
    assert not {"4 m", "3 m"} & set(labels(result))
    assert result.height < problem_figure(structure, solve(structure)).height
    shaded = [SHADES["dark"] in [s.style.fill for s in d.shapes] for d in (problem, result)]
    assert shaded == [True, False]


@pytest.mark.parametrize(("name", "crossed"), [("crossing-bars", True), ("howe-bridge", False)])
def test_bars_that_cross_are_said_and_shown_not_to_be_joined(name, crossed):
    drawing, note = problem_figure(case(name)), "Bars that cross without a pin are not joined."
    breaks = [shape for shape in drawing.shapes if shape.style == Style("", 0, WHITE)]
    assert (note in labels(drawing), note in drawing.description, bool(breaks)) == (crossed,) * 3


def test_a_cable_has_no_letter_for_its_sense():
    structure = built(BRACKET, members=["AB", "BC"], ties=["AC"])
    assert {"7.5 kN", "4.5 C"} <= set(labels(result_figure(structure, solve(structure))))


def test_a_problem_gives_no_answer_away():
    drawing = problem_figure(built(BRACKET))
    assert "7.5" not in " ".join([*labels(drawing), drawing.description])


def test_the_description_is_enough_to_solve_from():
    assert problem_figure(built(UNUSUAL["pulley"])).description == (
        "Joints, in m (x to the right, y up): A (0, 0), B (4, 0), C (6, 0), D (0, 2). "
        "Rigid body ABC carries A, B, C. There is a fixed support at A. "
        "There is a pin support at D. A smooth pulley of radius 0.4 m is at C. "
        "Cable T is tied at D. It passes clockwise round the pulley at C. "
        "Its end is pulled by the weight of 50 kg along (0, −1)."
    )


def test_space_has_axes_coordinates_and_named_supports():
    printed = set(labels(problem_figure(case("space-hinge-cable"))))
    assert {"x", "y", "z", "B (0, −0.5, 1)", "B: ball and socket", "392.4 N"} <= printed
    assert "A: resists force along x, y, z and moment about x, z" in printed


def test_two_thousand_members_give_an_outline_and_every_joint_diagram():
    data = pratt(500)
    structure = built(data, loads=data["loads"][1:])  # or symmetry would spare half the joints
    drawing = problem_figure(structure)
    assert labels(drawing) == ["1,000 joints: too many to letter"]
    assert drawing.width <= 440
    assert "too large to letter" in figure_faults(structure)[0]
    assert len(step_figures(structure, work(structure))) >= 1000
