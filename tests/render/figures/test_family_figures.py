import re
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.render.figures.checks import figure_faults
from kingpost.statics.solver import solve

DOCS = Path(__file__).parents[3] / "docs"


@pytest.mark.parametrize("name", family_files())
def test_every_family_draws_cleanly(name):
    family = built_in(name)
    for seed, units in [(301, None), (302, None), (303, family.systems[-1])]:
        setting = draw_sample(family, Sample(seed, None, units))
        assert figure_faults(setting.structure, setting.working) == []


def machine(name, seed):
    """Return the joints, the first load's y component, and the answers, all as fractions."""
    structure = draw_sample(built_in(name), Sample(seed)).structure
    joints = {joint: [Fraction(str(c)) for c in at] for joint, at in structure.joints.items()}
    found = {name: quantity.value for name, quantity in solve(structure).quantities.items()}
    return joints, Fraction(str(structure.loads[0].force[1])), found


@pytest.mark.parametrize("seed", range(4))
def test_pliers_obey_the_law_of_the_lever_with_no_support(seed):
    at, hand, found = machine("pliers", seed)
    assert found["Q"] == pytest.approx(hand * at["D"][0] / at["B"][0])
    assert not {"D.x", "D.y", "D.m"} & found.keys()


@pytest.mark.parametrize("seed", range(4))
def test_tongs_grip_as_moments_about_their_pivot_say(seed):
    at, weight, found = machine("tongs", seed)
    (c, link_end), w, s = at["C"], at["F"][0], at["D"][1]
    sideways = weight / 2 * c / (at["A"][1] - link_end)
    assert found["F.x"] == pytest.approx((weight / 2 * (c + w) + sideways * (link_end - s)) / s)


@pytest.mark.parametrize("seed", range(4))
def test_the_toggle_clamp_multiplies_the_force_of_the_hand(seed):
    at, hand, found = machine("toggle-clamp", seed)
    (c, y), d, h = at["C"], at["D"][0], at["B"][1]
    # Moments about B for the handle give the link's push per length, then about A for the arm.
    push = -hand * at["F"][0] / (c * y - (h - y) * (d - c))
    assert found["Q"] == pytest.approx(push * (d - c) * h / -at["E"][0])
    assert found["Q"] > -hand


def test_the_gallery_command_draws_every_family_as_the_manual_lists_them(kingpost, tmp_path):
    assert kingpost("bank", "gallery", "--out", tmp_path).code == 0
    page = (tmp_path / "gallery.md").read_text(encoding="utf-8")
    pictures = re.findall(r"\]\((gallery/.*\.svg)\)", page)
    assert sorted(Path(picture).stem for picture in pictures) == sorted(family_files())
    for picture in pictures:
        assert ElementTree.parse(tmp_path / picture).getroot().tag.endswith("svg")
        assert (DOCS / picture).is_file()
    assert page == (DOCS / "gallery.md").read_text(encoding="utf-8")
