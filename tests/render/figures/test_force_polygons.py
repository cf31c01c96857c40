import pytest
from figure_cases import BRACKET, built, labels
from published import NAMES, case

from kingpost.render.drawing.overlaps import overlaps
from kingpost.render.figures.diagrams.force_polygon import force_polygons
from kingpost.statics.worked.planner import work


def arrows(drawing):
    """Return each arrow's tail and tip, from its outline."""
    outlines = [shape.lines[0] for shape in drawing.shapes]
    return [((line[3] + line[4]) / 2, line[0]) for line in outlines]


def test_a_three_four_five_joint_gives_a_three_four_five_triangle():
    # By hand, at C: 6 to the right, a tie that pulls along (-4, -3), and a post that pushes up.
    structure = built(BRACKET)
    working = work(structure, ["AC", "BC"], "joints")
    [drawing] = filter(None, force_polygons(structure, working))
    assert sorted(labels(drawing)) == ["6 kN", "F_AC (T)", "F_BC (C)"]
    tie, load, post = [tip - tail for tail, tip in arrows(drawing)]
    assert (tie / load, post / load) == pytest.approx((-1 - 0.75j, 0.75j))


@pytest.mark.parametrize("name", NAMES)
def test_every_polygon_closes_and_is_clean(name):
    structure = case(name)
    working = work(structure)
    for step, drawing in zip(working.steps, force_polygons(structure, working), strict=True):
        if drawing:
            tails, tips = zip(*arrows(drawing), strict=True)
            assert tips == pytest.approx((*tails[1:], tails[0]), abs=1e-6)
            assert len(step.free_bodies[0].joints) == 1
            assert overlaps(drawing) == []
