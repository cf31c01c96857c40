import tomllib
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import sympy
from bank_helpers import exam_file, triangle

from kingpost.common.errors import InputError
from kingpost.common.files.entries import Entry
from kingpost.common.translation import in_words
from kingpost.generator.exam import Marking
from kingpost.generator.exam_file import read_plan
from kingpost.generator.kinds import all_kinds
from kingpost.generator.problem import NumberPart
from kingpost.generator.questions.kind import Request
from kingpost.generator.questions.solved import fixed_problem, solution_of, to_problem
from kingpost.generator.sentences import role_of
from kingpost.generator.variants.random_search import find_problem
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.grader.marking.problems import mark_problem
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.problem_bank.seeded_random import SeededRandom
from kingpost.statics import Quantity, solve
from kingpost.statics.reading.structure_file import load

CASES = Path(__file__).parents[1] / "cases"
TENSION = Quantity(sympy.S.One, 1.0, "kN", "T", "member")
PLACE = Entry({}, "exam.toml", "questions[1]")
TRUSSES = [name for name in family_files() if built_in(name).kind == "truss"]


def fixed(case, **request):
    data = tomllib.loads((CASES / f"{case}.toml").read_text(encoding="utf-8"))
    return to_problem(fixed_problem(data, case, Request(PLACE, **request)))


def key_text(part):
    return f"{float(Fraction(part.precise)):.6g}" if isinstance(part, NumberPart) else part.exact


def credits(problem, answers):
    return [mark.credit for mark in mark_problem(problem, answers, Marking())]


def joint_equations(structure):
    """An assembly of our own: for each joint, its unknowns' directions and its load."""
    at = {name: np.array(point, float) for name, point in structure.joints.items()}
    columns, loads = {name: {} for name in at}, {name: np.zeros(2) for name in at}
    for member in structure.members:
        along = at[member.end] - at[member.start]
        columns[member.start][member.name] = along / np.hypot(*along)
        columns[member.end][member.name] = -along / np.hypot(*along)
    for support in structure.supports:
        lines = [support.direction.vector] if support.direction else [(1, 0), (0, 1)]
        for index, line in enumerate(lines):
            columns[support.joint][support.joint, index] = np.array(line, float)
    for force in structure.loads:
        loads[force.at] += [
            float(sympy.S(x).subs(dict.fromkeys(structure.symbols, 1))) for x in force.force
        ]
    return columns, loads


def matrix_of(structure):
    columns, loads = joint_equations(structure)
    names = list(dict.fromkeys(name for joint in columns.values() for name in joint))
    rows = [
        [joint.get(n, (0, 0))[axis] for n in names] for joint in columns.values() for axis in (0, 1)
    ]
    return names, np.array(rows), -np.concatenate(list(loads.values()))


def float_forces(structure):
    names, matrix, loads = matrix_of(structure)
    return dict(zip(names, np.linalg.solve(matrix, loads), strict=True))


def four_figure_student(structure):
    """Take the reactions to four figures, then go joint by joint from the far end, rounding."""
    four = np.vectorize(lambda value: float(f"{value:.4g}"))
    columns, loads = joint_equations(structure)
    known = {
        name: four(x) for name, x in float_forces(structure).items() if isinstance(name, tuple)
    }
    for joint in [*reversed(columns)] * len(columns):
        lines = {name: four(line) for name, line in columns[joint].items()}
        unknown = [name for name in lines if name not in known]
        matrix = np.array([lines[name] for name in unknown]).T
        if unknown and np.linalg.matrix_rank(matrix, 0.01) == len(unknown):
            rest = loads[joint] + sum(known[n] * line for n, line in lines.items() if n in known)
            known |= zip(unknown, four(np.linalg.lstsq(matrix, -rest, rcond=None)[0]), strict=True)
    return known


def test_the_bank_covers_the_course():
    kinds = [built_in(name).kind for name in family_files()]
    assert {"cantilever", "howe", "fink", "pratt"} <= set(TRUSSES)
    assert [
        kinds.count(kind) >= n
        for kind, n in (("truss", 18), ("frame", 4), ("machine", 3), ("space", 2))
    ] == [True] * 4


@pytest.mark.parametrize("name", family_files())
def test_every_kind_of_every_family_is_set_explained_and_marked(name):
    family = built_in(name)
    assert family.description
    assert family.systems == ("si", "us")
    for index, kind in enumerate(family.questions):
        problem = to_problem(draw_sample(family, Sample(1, kind, family.systems[index % 2])))
        assert credits(problem, [key_text(part) for part in problem.parts]) == [1] * len(
            problem.parts
        )
        context, *others = problem.sentences
        roles = [role_of(sentence) for sentence in others]
        assert (role_of(context), roles[0], roles.count("context")) == ("context", "given", 0)
        given = " ".join(in_words(each) for each in others if role_of(each) == "given")
        assert "smooth" in given
        assert "neglect the weight" in given
        assert ("at most" in given) == (kind == "capacity")
        assert ("Take g" in given) == ("Take g" in problem.statement)
        explained = solution_of(problem)
        assert explained.working.notes or explained.working.steps


@pytest.mark.parametrize("name", [n for n in TRUSSES if "joints" in built_in(n).questions])
def test_another_order_of_joints_in_four_figures_earns_full_marks(name):
    for seed in range(3):
        solved = draw_sample(built_in(name), Sample(seed, "joints"))
        problem, worked = to_problem(solved), four_figure_student(solved.structure)
        parts = [part for part in problem.parts if part.precise != "0"]
        for part in parts:
            assert worked[part.quantity] == pytest.approx(float(Fraction(part.precise)), rel=0.01)


def test_classifying_has_all_three_answers_and_some_that_counting_misses():
    seen = set()
    for seed in range(60):
        solved = draw_sample(built_in("pratt"), Sample(seed, "classify"))
        matrix = matrix_of(solved.structure)[1]
        rank, (rows, columns) = np.linalg.matrix_rank(matrix), matrix.shape
        status = "unstable" if rank < rows else "indeterminate" if rank < columns else "determinate"
        assert to_problem(solved).parts[0].exact == status
        seen.add((status, rows == columns))
    assert seen == {
        ("determinate", True),
        ("indeterminate", False),
        ("unstable", True),
        ("unstable", False),
    }


@pytest.mark.parametrize("seed", range(4))
def test_at_the_largest_load_one_member_is_at_its_limit_and_none_past(seed):
    solved = draw_sample(built_in("warren"), Sample(seed, "capacity"))
    problem = to_problem(solved)
    load_found, (tension, compression) = float(Fraction(problem.parts[0].precise)), problem.limits
    forces = [
        x * load_found for n, x in float_forces(solved.structure).items() if isinstance(n, str)
    ]
    assert max(max(forces) / tension, -min(forces) / compression) == pytest.approx(1)
    assert f"{tension:g} kN in tension or {compression:g} kN in compression" in problem.statement
    assert "governs" in all_kinds()["capacity"].conclusion(solution_of(problem)).sentences[-1]


@pytest.mark.parametrize("seed", range(4))
def test_the_zero_force_key_lists_just_the_idle_members(seed):
    solved = draw_sample(built_in("baltimore"), Sample(seed, "zero_force"))
    idle = {
        n for n, x in float_forces(solved.structure).items() if isinstance(n, str) and abs(x) < 1e-9
    }
    assert set(to_problem(solved).parts[0].exact.split(", ")) == idle


def test_answers_in_terms_of_p_give_no_zero_away():
    solved = draw_sample(built_in("howe-roof"), Sample(1, "symbolic"))
    problem, forces = to_problem(solved), float_forces(solved.structure)
    assert "0" in [part.precise for part in problem.parts]
    assert {(part.symbol, part.unit) for part in problem.parts} == {("P", "")}
    for part in problem.parts:
        assert float(Fraction(part.precise)) == pytest.approx(forces[part.quantity], abs=1e-9)


def test_cuts_agree_with_trying_every_side():
    structure = load(CASES / "howe-bridge.toml")
    expected = set()
    for size in range(2, len(structure.joints) - 1):
        for side in map(set, combinations(structure.joints, size)):
            cut = [m.name for m in structure.members if (m.start in side) != (m.end in side)]
            if len(cut) == 3:
                expected.add(frozenset(cut))
    # With every member carrying the same force, each cut is as likely as another.
    even = replace(solve(structure), quantities={m.name: TENSION for m in structure.members})
    found = {
        all_kinds()["sections"].quantities(structure, even, SeededRandom(n)) for n in range(300)
    }
    assert set(map(frozenset, found)) == expected != set()


@pytest.mark.parametrize("case", sorted(path.stem for path in CASES.glob("*.toml")))
def test_any_published_structure_can_be_a_fixed_question(case):
    problem = fixed(case)
    assert credits(problem, [key_text(part) for part in problem.parts]) == [1] * len(problem.parts)


def test_a_fixed_question_asks_what_it_is_told_to():
    """Source: the published answers in cases/cantilever-cable.expected.json."""
    problem = fixed("cantilever-cable", ask=("BA", "D.r"))
    assert [(part.quantity, part.angle) for part in problem.parts] == [("AB", None), ("D.r", 30)]
    assert credits(problem, ["34.6 T", "80"]) == [1, 1]
    assert problem.statement.startswith("Find the force in member AB, and the reaction at D.")
    assert (problem.load_scale, problem.length_scale) == (30, 10)


@pytest.mark.parametrize(
    ("case", "request_", "message"),
    [
        ("cantilever-redundant", {"ask": ("AM",)}, "statics does not fix AM"),
        ("counts-but-folds", {"ask": ("AB",)}, "cannot hold its loads"),
        ("king-post", {"ask": ("AZ",)}, r"questions\[1\]\.ask: there is no quantity 'AZ'"),
        ("frame-link", {"method": "joints"}, "is for trusses"),
        ("king-post", {"kind": "capacity"}, "the loads need a symbol"),
    ],
)
def test_a_fixed_question_that_cannot_be_set_says_why(case, request_, message):
    with pytest.raises(InputError, match=message):
        fixed(case, **request_)


def test_an_answer_that_is_a_sum_of_symbols_is_refused(tmp_path):
    text = (CASES / "boom-symbolic.toml").read_text(encoding="utf-8").replace('"-L"', '"-d"', 1)
    (tmp_path / "boom.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"depends on .*d in a way that cannot be marked"):
        read_plan(exam_file(tmp_path, 'structure = "boom.toml"'))


def test_a_structure_whose_forces_statics_cannot_fix_is_to_be_classified():
    data = {
        "joints": {"A": [0, 0], "B": [3, 4], "C": [6, 0], "D": [3, 0]},
        "members": ["AB", "BC", "AD", "DC", "BD"],
        "supports": dict.fromkeys("ACD", "roller"),
        "loads": [{"at": "B", "force": [0, -4]}],
    }
    [part] = fixed_problem(data, "rollers", Request(PLACE)).parts
    assert part.exact == "unstable"


@pytest.mark.parametrize(
    ("name", "request_", "message"),
    [
        ("pliers", {"method": "joints"}, "is for trusses. Leave the method out"),
        ("a-frame", {"kind": "zero_force"}, "is for trusses. Leave the kind out"),
        ("king-post", {"ask": ("L0-L1",)}, r"them, there is no quantity 'L0-L1' \(ask goes by"),
    ],
)
def test_a_question_that_does_not_suit_its_family_says_why(name, request_, message):
    with pytest.raises(InputError, match=message):
        find_problem(built_in(name), Request(PLACE, **request_), [1], patience=50)


def test_a_tiny_answer_is_never_set():
    loads = [{"at": "C", "force": ["P", "-P"]}]
    parameters = {"a": [3.01, 2], "P": 10}  # at 3.01 the load runs almost along BC
    family = triangle(loads=loads, parameters=parameters)
    spans = {draw_sample(family, Sample(seed)).data["joints"]["C"][0] for seed in range(12)}
    assert spans == {2}


def test_constraints_that_nothing_meets_name_the_worst():
    family = triangle(constraints=["a > 2", "P > 100"])
    with pytest.raises(InputError, match=r"the constraint 'P > 100' \(constraints\[2\]\)"):
        find_problem(family, Request(family.file), [1], patience=300)
