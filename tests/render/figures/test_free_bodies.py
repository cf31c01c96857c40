import pytest
from figure_cases import BEAM, BRACKET, SPREAD, built, labels
from published import NAMES, case

from kingpost.render.drawing.lettering import scripted
from kingpost.render.figures.checks import figure_faults
from kingpost.render.figures.free_body import step_figures
from kingpost.statics.worked.planner import work


def diagrams(structure, *find, method=None):
    working = work(structure, find, method)
    return list(zip(working.steps, step_figures(structure, working), strict=True))


@pytest.mark.parametrize("name", NAMES)
def test_a_diagram_shows_every_quantity_angle_and_pivot_in_its_equations(name):
    structure = case(name)
    symbols = work(structure).symbols
    for step, drawings in diagrams(structure):
        assert len(drawings) == len(step.free_bodies)
        if step.equations[0].form in ("resolved", "symmetry", "passed"):
            continue
        printed = " ".join(text for drawing in drawings for text in labels(drawing))
        terms = [term for equation in step.equations for term in equation.terms]
        skew = [term for each in step.equations if each.direction for term in each.terms]
        for term in terms:
            assert not term.quantity or scripted(*symbols[term.quantity]).plain in printed
            angles = [factor.angle for factor in term.factors if factor.kind in ("cos", "sin")]
            assert term in skew or all(f"{angle:.4g}°" in printed for angle in angles)
        assert all(pivot in printed for pivot in step.pivots)


def test_a_joint_has_its_members_pulling_and_fits_beside_its_equations():
    [drawing] = next(found for step, found in diagrams(built(BRACKET)) if step.of == "C")
    assert sorted(labels(drawing)) == ["3", "4", "5", "6 kN", "C", "F_AC", "F_BC"]
    assert "F_AC at C, down and left at a slope of 3 in 4" in drawing.description
    assert drawing.width <= 170
    assert drawing.height <= 140


def test_action_and_reaction_point_opposite_ways():
    found = diagrams(case("frame-portal-three-hinged"))
    words = {step.of: drawings[0].description for step, drawings in found if step.kind == "body"}
    assert "C_x at C, right" in words["ABC"]
    assert "C_x at C, left" in words["CDEF"]


def test_a_section_dimensions_a_pivot_that_is_no_joint():
    # The top chord rises 5 in 12 from K (48, 16), so it meets the bottom chord at x = 9.6.
    [(_, [drawing])] = diagrams(case("cantilever-redundant"), "CK", method="sections")
    assert {"O", "9.6 ft", "38.4 ft", "F_CK", "F_KL", "F_CD", "20 ton"} <= set(labels(drawing))


def test_a_pivot_far_away_is_brought_closer_and_said_to_be():
    joints = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [0, 3.1], "E": [4, 3], "F": [8, 2.9]}
    members = ["AB", "BC", "DE", "EF", "AE", "BF", "BE", "CF"]
    loads = [{"at": "C", "force": [0, -5]}]
    structure = built(
        {"joints": joints, "members": members}, supports={"A": "pin", "D": "pin"}, loads=loads
    )
    [(_, [drawing])] = diagrams(structure, "AE", method="sections")
    assert {"O is further off than drawn", "116 m"} <= set(labels(drawing))
    assert drawing.width <= 440


def test_a_distributed_load_becomes_its_resultants():
    # A rectangle of 2 × 6 at x = 3, and a triangle of 3 × 6 / 2 at x = 4.
    structure = built(BEAM, loads=[SPREAD | {"distributed": [[0, -2], [0, -5]]}])
    printed = labels(diagrams(structure, "B.y")[0][1][0])
    assert {"12 kN", "9 kN", "3 m", "1 m"} <= set(printed)


@pytest.mark.parametrize("name", ["howe-roof-two-cuts", "truss-k-six-panel", "boom-symbolic"])
def test_sections_through_any_member_are_clean(name):
    structure = case(name)
    for member in structure.members[::3]:
        assert figure_faults(structure, work(structure, [member.name], "sections")) == []
