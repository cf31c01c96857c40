import re

import pytest
from printed import read
from published import NAMES, case, published
from sympy import sympify

from kingpost.render.content.steps import written_steps
from kingpost.render.document.maths import Maths
from kingpost.render.document.model import Derivation
from kingpost.render.document.text import plain, to_text
from kingpost.statics import solve
from kingpost.statics.worked.planner import work


def steps_of(name, *arguments):
    structure = case(name)
    solution = solve(structure)
    working = work(structure, *arguments)
    return solution, working, written_steps(structure, solution, working, figures=False)


@pytest.mark.parametrize("name", NAMES)
def test_every_printed_line_is_true_to_its_four_figures(name):
    solution, _, steps = steps_of(name)
    at = published(name).get("at", {})
    at = dict.fromkeys("PLdwab", 1) | at
    values = {n: float(sympify(str(q.exact), at)) for n, q in solution.quantities.items()}
    derivations = [b for step in steps for b in step.working if isinstance(b, Derivation)]
    for line in (line for derivation in derivations for line in derivation.lines):
        [maths] = [part for part in line if isinstance(part, Maths)]
        text = re.sub(r"\{(.*?)\}", lambda name: f"({values[name[1]]!r})", read(maths.row))
        left, right = text.split("=")[:2]
        if not right:  # a positive result, whose value is in bold
            right = plain(line[1:]).split()[0]
        terms = sympify(left, at, evaluate=False).as_ordered_terms()
        scale = sum(abs(float(term)) for term in terms)
        difference = float(sympify(f"{left} - ({right})", at))
        assert abs(difference) <= 2e-3 * scale + 1e-9, plain(line)


def test_a_joint_goes_from_symbols_to_numbers_to_its_result():
    """The published solution: AB = 34.6 kN T and AC = 17.32 kN C."""
    *_, steps = steps_of("cantilever-cable")
    assert [line.strip() for line in to_text(steps[0].working).splitlines() if line] == [
        "+↑ ΣFy = 0:    AB sin 60° - 30 = 0",
        "AB = 34.64 kN (T)",
        "+→ ΣFx = 0:    AB cos 60° + AC = 0",
        "34.64 cos 60° + AC = 0",
        "AC = -17.32 kN = 17.32 kN (C)",
    ]


def test_the_equations_of_a_hint_give_no_result_away():
    *_, steps = steps_of("cantilever-cable")
    assert "34.64" not in to_text([*steps[0].equations, *steps[1].equations])
    assert "34.64" in plain(steps[0].results[0])


@pytest.mark.parametrize("name", ["cantilever-cable", "frame-link", "space-truss-six-bar"])
def test_each_result_is_printed_once_and_the_check_closes(name):
    _, working, steps = steps_of(name)
    text = to_text(block for step in steps for block in step.working)
    for step in steps:
        for result in step.results:
            assert text.count(f"  {plain(result)}\n") == 1
    assert sum(len(step.results) for step in steps) == len(working.results)
    assert text.endswith("= 0 ✓")


def test_a_sum_across_a_member_shows_which_way_it_counts():
    """Each force must have the sign of its component along the arrow that heads the equation."""
    compass = {"↗": (1, 1), "↖": (-1, 1), "↙": (-1, -1), "↘": (1, -1)}
    structure = case("fink-zero-force")
    _, working, steps = steps_of("fink-zero-force")
    checked = 0
    for step, written in zip(working.steps, steps, strict=True):
        for equation, shown in zip(step.equations, written.equations, strict=True):
            if signs := compass.get(plain(shown.lead)[1]):
                start, end = (structure.joints[joint] for joint in equation.axis[1:])
                normal = signs[0] * abs(end[1] - start[1]), signs[1] * abs(end[0] - start[0])
                for arrow in step.free_bodies[0].forces:
                    along = sum(a * b for a, b in zip(arrow.line.unit, normal, strict=True))
                    assert along * equation.coefficients.get(arrow.quantity, 0) >= 0
                checked += 1
    assert checked
