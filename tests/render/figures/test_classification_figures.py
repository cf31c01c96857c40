from itertools import product

import pytest
from figure_cases import BEAM, built, labels
from made_up_language import english_in, made_up_language
from published import case

from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.problem_bank.catalogue import built_in
from kingpost.render.content.solutions import solution_blocks, structure_blocks
from kingpost.render.document.model import Figures
from kingpost.render.drawing.model import Circle
from kingpost.render.drawing.overlaps import overlaps
from kingpost.render.figures.classification import classification_figures
from kingpost.render.figures.styles import DOT, PIN
from kingpost.statics import classify, solve


def figures(structure):
    return classification_figures(structure, classify(structure))


def centres(drawing, style):
    return [s.centre for s in drawing.shapes if isinstance(s, Circle) and s.style == style]


def titles(blocks):
    return [each.title for block in blocks if isinstance(block, Figures) for each in block.drawings]


def test_the_open_panel_shears_and_the_braced_one_keeps_its_shape():
    structure = case("counts-but-folds")
    [drawing] = figures(structure)
    at = dict(zip(structure.joints, centres(drawing, PIN), strict=True))
    assert abs(at["A"] - at["E"]) == pytest.approx(abs(at["B"] - at["F"]))
    assert abs(abs(at["B"] - at["D"]) - abs(at["C"] - at["E"])) > 15
    assert "Dashed: before it moves" in labels(drawing)


def test_the_point_where_the_reactions_meet_is_drawn():
    # Lines at 45° from the ends of a beam meet half its length above its middle.
    joints = {"A": [0, 0], "B": [3, 0], "C": [6, 0]}
    supports = {
        j: {"type": "roller", "angle": a} for j, a in zip("ABC", (45, 90, 135), strict=True)
    }
    [drawing] = figures(built(BEAM, joints=joints, supports=supports))
    [centre] = centres(drawing, DOT)
    assert centre.real == pytest.approx(centre.imag)
    assert "O" in labels(drawing)


def test_a_sound_structure_has_no_such_figure_and_solve_shows_the_others():
    assert figures(case("king-post")) == ()
    structure = case("cantilever-redundant")
    blocks = structure_blocks(structure, solve(structure), ())
    assert "What the structure could do without" in titles(blocks)


def test_a_question_to_classify_shows_its_fault_cleanly_in_any_language():
    with made_up_language():
        for name, seed in product(["pratt", "tower", "fink", "k-truss", "random"], range(8)):
            solved = draw_sample(built_in(name), Sample(seed, "classify"))
            drawings = figures(solved.structure)
            texts = [text for d in drawings for text in (d.title, d.description, *labels(d))]
            assert english_in(" ".join([*texts, *solved.working.notes])) == set()
            assert {d.title for d in drawings} <= set(titles(solution_blocks(solved)))
            assert bool(drawings) == (solved.solution.status != "determinate")
            assert [fault for drawing in drawings for fault in overlaps(drawing)] == []
