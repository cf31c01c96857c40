import json
from dataclasses import replace

import numpy as np
import pytest
from marking import case_data, case_problem
from published import NAMES, case

from kingpost.generator.records import problem_from_data, problem_to_data
from kingpost.statics import solve
from kingpost.statics.marking_data import MISTAKES, MarkingData, parts_in
from kingpost.statics.marking_data.finding import find_marking_data
from kingpost.statics.reading.structure_file import from_data
from kingpost.statics.worked.planner import work

DETERMINATE = [name for name in NAMES if solve(case(name)).status == "determinate"]


def data_for(structure, asked=None):
    solution = solve(structure)
    return find_marking_data(
        structure, solution, work(structure), asked or list(solution.quantities)
    )


@pytest.mark.parametrize("name", DETERMINATE)
def test_it_survives_storage(name):
    marking_data = data_for(case(name))
    problem = replace(case_problem("king-post"), marking_data=marking_data)
    assert (
        problem_from_data(json.loads(json.dumps(problem_to_data(problem), allow_nan=False)))
        == problem
    )
    assert sorted(marking_data.order) == list(range(len(solve(case(name)).quantities)))
    assert {outcome.mistake for outcome in marking_data.mistakes} <= set(MISTAKES)


@pytest.mark.parametrize("name", [n for n in DETERMINATE if "symbols" not in case_data(n)])
def test_relations_hold_for_the_exact_solution_under_another_load(name):
    """A load at one joint leaves alone the equations of free bodies that it does not act on."""
    data = case_data(name)
    before = solve(case(name)).quantities
    relations = data_for(case(name)).relations
    for joint in data["joints"]:
        load = {"at": joint, "force": [3, -7, 2][: len(data["joints"][joint])]}
        after = solve(from_data(data | {"loads": [*data.get("loads", []), load]}, name)).quantities
        errors = np.array([after[q].value - before[q].value for q in before])
        for relation in relations:
            if relation.body[0] in ("joint", "pin") and relation.body[1] != joint:
                terms = errors[list(parts_in(relation.parts))] * relation.coefficients
                assert abs(terms.sum()) <= 1e-4 * abs(terms).sum() + 1e-9, relation


def test_a_section_gives_the_textbook_equation():
    """The chords AC and BD are level, and BC is at 60°."""
    relations = data_for(case("cantilever-cable"), ["AC", "BC", "BD"]).relations
    assert (("section", "AC", "BC", "BD"), "Fx", 0b111, [1, 0.5, 1]) in relations


def test_it_needs_no_working_and_no_numerical_part():
    truss = case("cantilever-cable")
    marking_data = find_marking_data(truss, solve(truss), None, ["AB", "AC"])
    assert marking_data.relations == ((("joint", "A"), "Fx", 0b11, [1, 2]),)
    assert find_marking_data(truss, solve(truss), None, ["zero_force"]) == MarkingData()
