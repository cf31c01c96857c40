import json

import numpy as np
import pytest
from marking import case_data
from published import NAMES, case

from kingpost.statics import solve
from kingpost.statics.marking_data import Clues, clues_from_data, clues_to_data, parts_in
from kingpost.statics.marking_data.finding import find_clues
from kingpost.statics.marking_data.mistakes import MISTAKES
from kingpost.statics.structure_file import from_data
from kingpost.statics.worked.planner import work

DETERMINATE = [name for name in NAMES if solve(case(name)).status == "determinate"]


def clues_for(structure, asked=None):
    solution = solve(structure)
    return find_clues(structure, solution, work(structure), asked or list(solution.quantities))


@pytest.mark.parametrize("name", DETERMINATE)
def test_clues_survive_storage(name):
    clues = clues_for(case(name))
    assert clues_from_data(json.loads(json.dumps(clues_to_data(clues), allow_nan=False))) == clues
    assert sorted(clues.order) == list(range(len(solve(case(name)).quantities)))
    assert {outcome.mistake for outcome in clues.outcomes} <= set(MISTAKES)


@pytest.mark.parametrize("name", [n for n in DETERMINATE if "symbols" not in case_data(n)])
def test_relations_hold_for_the_exact_solution_under_another_load(name):
    """A load at one joint leaves alone the equations of free bodies that it does not act on."""
    data = case_data(name)
    before = solve(case(name)).quantities
    relations = clues_for(case(name)).relations
    for joint in data["joints"]:
        load = {"at": joint, "force": [3, -7, 2][: len(data["joints"][joint])]}
        after = solve(from_data(data | {"loads": [*data.get("loads", []), load]}, name)).quantities
        errors = np.array([after[q].value - before[q].value for q in before])
        for relation in relations:
            if relation.body.startswith(("joint", "the pin")) and relation.body[-1] != joint[-1]:
                terms = errors[list(parts_in(relation.parts))] * relation.coefficients
                assert abs(terms.sum()) <= 1e-4 * abs(terms).sum() + 1e-9, relation


def test_a_section_gives_the_textbook_equation():
    """The chords AC and BD are level, and BC is at 60°."""
    relations = clues_for(case("cantilever-cable"), ["AC", "BC", "BD"]).relations
    assert ("the section through AC, BC and BD", "Fx", 0b111, [1, 0.5, 1]) in relations


def test_clues_need_no_working_and_no_numerical_part():
    truss = case("cantilever-cable")
    clues = find_clues(truss, solve(truss), None, ["AB", "AC"])
    assert clues.relations == (("joint A", "Fx", 0b11, [1, 2]),)
    assert find_clues(truss, solve(truss), None, ["zero_force"]) == Clues()


def test_the_stored_layout_is_kept():
    data = {
        "order": [1, 0],
        "relations": {"joint A": [["Fx", 3, 1, 2]]},
        "outcomes": [["load_left_out", "the load at C", 2, -7.5]],
    }
    clues = clues_from_data(data)
    assert clues.relations == (("joint A", "Fx", 3, [1, 2]),)
    assert clues.outcomes == (("load_left_out", "the load at C", 2, [-7.5]),)
    assert clues_to_data(clues) == data
