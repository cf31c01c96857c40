"""Every word on a figure, and in its title and description, comes from the catalogue."""

from dataclasses import replace

import pytest
from figure_cases import BEAM, BRACKET, SPREAD, UNUSUAL, built, labels
from made_up_language import english_in, made_up, made_up_language
from published import NAMES, case
from random_structures import pratt

from kingpost.common import translation
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.render.figures.checks import figure_faults
from kingpost.render.figures.free_body import step_figures
from kingpost.render.figures.problem import problem_figure
from kingpost.statics.solver import solve
from kingpost.statics.worked.planner import work

PIPE = UNUSUAL["pipe in space"]
RARE = UNUSUAL | {
    "loads on plan": BEAM
    | {"loads": [SPREAD | {"distributed": [0, -2], "per": "horizontal"}]}
    | {"joints": {"A": [0, 0], "B": [4, 2], "C": [6, 3]}},
    "every support in space": PIPE
    | {
        "supports": {
            "A": {"restrains": ["x", "z", "mx"]},
            "B": {"restrains": ["my"]},
            "C": {"type": "roller", "slope": [0, 1, 1]},
            "D": {"type": "cable", "slope": [1, 0, 0]},
        }
    },
}


@pytest.fixture(autouse=True, scope="module")
def language():
    with made_up_language():
        yield


def english_on(structure, working):
    """Return the English on all of a structure's figures, but for the names that it gives."""
    drawings = [problem_figure(structure), problem_figure(structure, solve(structure))]
    drawings += [drawing for step in step_figures(structure, working) for drawing in step]
    texts = [text for d in drawings for text in (d.title, d.description, *labels(d))]
    names = [str(each) for each in (*structure.symbols, structure.units.force)]
    names += [body.name for body in structure.bodies]
    names += [body.name for step in working.steps for body in step.free_bodies]
    return english_in(" ".join(texts)) - english_in(" ".join(names))


@pytest.mark.parametrize("name", family_files())
def test_no_english_is_left_for_a_family(name):
    sample = draw_sample(built_in(name), Sample(1))
    assert english_on(sample.structure, sample.working) == set()


@pytest.mark.parametrize("name", [*NAMES, *RARE])
def test_no_english_is_left_for_any_other_structure(name):
    structure = replace(built(RARE[name]) if name in RARE else case(name), title="")
    assert english_on(structure, work(structure)) == set()


def test_no_english_is_left_on_an_outline():
    [note] = labels(problem_figure(built(pratt(60))))
    assert note.endswith(made_up("joints: too many to letter"))


def test_the_checks_read_a_load_back_in_any_language():
    assert f"9 kN {made_up('along')} (1, 2, −2)" in labels(problem_figure(built(PIPE)))
    assert [fault for fault in figure_faults(built(PIPE)) if "exact" in fault] == []


def test_a_catalogue_can_change_the_letters_and_the_order_of_words(tmp_path, monkeypatch):
    (tmp_path / "zz.po").write_text(
        'msgctxt "tension"\nmsgid "T"\nmsgstr "Z"\n\nmsgctxt "compression"\nmsgid "C"\nmsgstr "D"\n'
        '\nmsgid "{joints}: fixed"\nmsgstr "Fest: {joints}"\n'
    )
    monkeypatch.setattr(translation, "CATALOGUES", tmp_path)
    bracket = built(BRACKET)
    with translation.in_language("zz"):
        # By hand, at C: AC carries 6 × 5/4 in tension, and BC 6 × 3/4 in compression.
        printed = labels(problem_figure(bracket, solve(bracket)))
        assert {"7.5 Z", "4.5 D", "tension (Z)", "compression (D)"} <= set(printed)
        assert "Fest: A" in labels(problem_figure(built(PIPE)))
