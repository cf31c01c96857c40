import pytest

from kingpost.jobs import generate

TRUSS = """members = ["AB", "BC", "AC"]
supports = {{ A = "pin", B = "roller" }}
loads = [{{ at = "C", force = [0, -5] }}]
joints = {{ A = [0, 0], B = [5, 0], C = {apex} }}
"""
EXAM = """title = "Quiz"
seed = "any words"
[[questions]]
family = "king-post"
[[questions]]
structure = "own.toml"
"""


def warnings_for(structure, folder):
    (folder / "own.toml").write_text(structure)
    (folder / "exam.toml").write_text(EXAM)
    result = generate(folder / "exam.toml", folder / "out", count=2, format="html")
    return [warning for warning in result.warnings if "figure" in warning]


@pytest.mark.parametrize(
    ("apex", "fault"),
    [
        ("[2, 0.01]", "the joint C seems to lie on the member AB"),
        ('[2, "2*cos(17) + sin(11)"]', "is printed as (sin(11) + 2"),
    ],
)
def test_generate_and_solve_warn_of_a_figure_that_would_mislead(apex, fault, tmp_path, kingpost):
    [warning] = warnings_for(TRUSS.format(apex=apex), tmp_path)
    assert warning.startswith("In the figure of question 2, on 2 sheets, such as ")
    assert fault in warning
    assert fault in kingpost("solve", tmp_path / "own.toml", "--out", tmp_path / "own.svg").err


def test_generate_warns_of_labels_with_no_room(tmp_path):
    loads = ", ".join(f'{{ at = "C", size = 1000.125, angle = {a} }}' for a in range(5, 360, 9))
    crowded = TRUSS.format(apex="[2, 2]").replace("loads = [", f"loads = [{loads}, ")
    [warning] = warnings_for(crowded, tmp_path)
    assert "touch" in warning


def test_a_clean_figure_brings_no_warning(tmp_path):
    assert warnings_for(TRUSS.format(apex="[2, 2]"), tmp_path) == []
