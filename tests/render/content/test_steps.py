import re

import pytest
from printed import read
from published import NAMES, case, published
from sympy import sympify

from kingpost.render.content.steps import written_steps
from kingpost.render.document.maths import Brackets, Maths, Word
from kingpost.render.document.model import Derivation
from kingpost.render.document.text import plain, to_text
from kingpost.statics import from_data, solve
from kingpost.statics.notation import notation
from kingpost.statics.worked.planner import work


def steps_of(name, *arguments):
    structure = case(name)
    solution = solve(structure)
    working = work(structure, *arguments)
    return solution, working, written_steps(structure, solution, working, figures=False)


@pytest.mark.parametrize("name", NAMES)
def test_every_printed_line_is_true_to_its_four_figures(name):
    solution, working, steps = steps_of(name)
    at = published(name).get("at", {})
    at = dict.fromkeys("PLdwab", 1) | at
    values = {n: float(sympify(str(q.exact), at)) for n, q in solution.quantities.items()}
    for step, written in zip(working.steps, steps, strict=True):
        names = [*step.finds, *(name for each in step.equations for name in each.coefficients)]
        typed = {(working.symbols.get(n) or notation(n)).typed: values[n] for n in names}
        derivations = [b for b in written.working if isinstance(b, Derivation)]
        for line in (line for d in derivations if d not in written.geometry for line in d.lines):
            if step.passes_on:  # each of two opposite forces is told by the body after its symbol
                line = (Maths(with_bodies(line[0].row, values)), *line[1:])
            [maths] = [part for part in line if isinstance(part, Maths)]
            text = re.sub(
                r"\{(.*?)\}", lambda n, typed=typed: f"({typed[n[1]]!r})", read(maths.row)
            )
            left, right = text.split("=")[:2]
            if not right:  # a positive result, whose value is in bold
                right = plain(line[1:]).split()[0]
            terms = sympify(f"{left} + 0.0", at, evaluate=False).as_ordered_terms()
            scale = sum(abs(float(term)) for term in terms)
            difference = float(sympify(f"{left} - ({right})", at))
            assert abs(difference) <= 2e-3 * scale + 1e-9, plain(line)


def with_bodies(row, values):
    """Put in the value of each force that is written as C_x on ABC."""
    atoms = []
    for atom in row:
        if isinstance(atom, Word) and atom.text.startswith("on "):
            symbol = atoms.pop()
            joint = symbol.below[0] if symbol.letter == "R" else symbol.letter
            atom = f"({values[f'{joint}.{symbol.below[-1]}@{atom.text[3:]}']!r})"
        atoms.append(
            Brackets(with_bodies(atom.inside, values)) if isinstance(atom, Brackets) else atom
        )
    return tuple(atoms)


def test_a_joint_goes_from_symbols_to_numbers_to_its_result():
    """The published solution: AB = 34.6 kN T and AC = 17.32 kN C."""
    *_, steps = steps_of("cantilever-cable")
    assert [line.strip() for line in to_text(steps[0].working).splitlines() if line] == [
        "Geometry:      θ_AB = θ_DE = 60°",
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
            symbol, *_, value = plain(result).split(" on ")[0].split(" = ")
            line = rf"  {re.escape(symbol)} (on \w+ )?=.* {re.escape(value)}( on \w+)?\n"
            assert len(re.findall(line, text)) == 1
    assert sum(len(step.results) for step in steps) == len(working.results)
    assert text.endswith("= 0 ✓")


def test_a_sum_across_a_member_shows_which_way_it_counts():
    """Each force must have the sign of its component along the arrow that heads the equation."""
    compass = {"↗": (1, 1), "↖": (-1, 1), "↙": (-1, -1), "↘": (1, -1)}
    joints = {"A": [0, 0], "B": [2, 1.25], "C": [4, 2.5], "D": [4.5, 0]}
    data = {"joints": joints, "members": ["AB", "BC", "AD", "BD", "CD"]}
    data |= {
        "supports": {"A": "pin", "D": "roller"},
        "loads": [{"at": j, "force": [0, -6]} for j in "BC"],
    }
    working = work(structure := from_data(data), ["BD"], "joints")
    steps = written_steps(structure, solve(structure), working, figures=False)
    assert "α_BD = 26.57° + 32.01° = 58.57°" in to_text(steps[0].geometry)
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
