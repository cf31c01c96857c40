from collections import defaultdict
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pytest
import tomli_w
from bank_helpers import damaged, exam_file
from hypothesis import HealthCheck, given, settings

from kingpost.common.errors import InputError
from kingpost.generator.codes import LETTERS, is_valid, new_code
from kingpost.generator.exam import Sheet, Student
from kingpost.generator.exam_file import read_plan
from kingpost.generator.rules import read_rules
from kingpost.generator.variants import anti_copying, issuing
from kingpost.generator.variants.assignment import all_sheets, new_owners, numbered_students
from kingpost.generator.variants.issuing import issue_exam
from kingpost.problem_bank.seeded_random import SeededRandom

SECTIONS = 'family = "{}"\nmethod = "sections"'
NARROW = 'family = "king-post"\nparameters = { a = 3, b = 3, h = 2, W = 9, side = 0, P = [8, 20] }'


def issue(folder, questions, students, name="out", **more):
    (folder / name).mkdir()
    return issue_exam(read_plan(exam_file(folder, *questions)), students, folder / name, **more)


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    questions = [SECTIONS.format("pratt"), SECTIONS.format("cantilever"), 'family = "king-post"']
    return issue(tmp_path_factory.mktemp("large"), questions, numbered_students(80))


def test_every_student_has_as_many_parts_zeros_and_steps(large):
    seen = defaultdict(set)
    for variant in large.exam.variants:
        for number, problem in enumerate(variant.problems):
            zeros = sum(part.precise == "0" for part in problem.parts)
            seen[number].add((len(problem.parts), zeros, problem.level, problem.steps))
    for profiles in seen.values():
        assert len({profile[:3] for profile in profiles}) == 1
        assert max(profiles)[3] - min(profiles)[3] <= 1


def test_comparing_every_pair_confirms_the_copying_figure(large):
    keys = np.array(
        [
            [abs(float(Fraction(part.precise))) for p in variant.problems for part in p.parts]
            for variant in large.exam.variants
        ]
    )
    shared = ((abs(keys[:, None] - keys[None]) <= 0.01 * keys[None]) & (keys[None] > 0)).sum(2)
    np.fill_diagonal(shared, 0)
    assert large.copying.answers == np.count_nonzero(keys[0])
    assert 0 < shared.max() <= large.copying.shared <= 0.2 * large.copying.answers


def test_the_same_name_in_another_box_counts_as_copied():
    keys = anti_copying.IssuedKeys(Fraction(1, 100))
    keys.add([(0, "AB", 10.0), (1, "BC", 50.0)])
    assert keys.matches([(0, "BC", 50.4), (1, "CD", 50.6)]).tolist() == [[0], [1]]


def test_an_exhausted_family_says_so_and_stops_trying(tmp_path, monkeypatch):
    draws, real = [], issuing.draw_problem
    monkeypatch.setattr(issuing, "draw_problem", lambda *given: draws.append(1) or real(*given))
    result = issue(tmp_path, [NARROW], numbered_students(30))
    assert result.copying.share == 1
    assert len(draws) <= 30 + 2 * anti_copying._TRIES


def test_neither_roster_order_nor_the_pool_changes_a_variant(tmp_path, monkeypatch):
    students, questions = numbered_students(12), ['family = "link-frame"']
    first = issue(tmp_path, questions, students, "first").exam
    monkeypatch.setenv("KINGPOST_JOBS", "2")
    monkeypatch.setattr(issuing, "_BATCH", 5)
    second = issue(tmp_path, questions, students[::-1], "second").exam
    assert list(first.variants) == list(second.variants)[::-1]


def test_a_code_is_never_shared_by_two_different_sheets(tmp_path):
    """In another class a student may be dealt other problems; the code must then differ too."""
    students = numbered_students(8)
    whole = issue(tmp_path, [NARROW], students, "whole").exam.variants
    pairs = [
        (whole[index], issue(tmp_path, [NARROW], [students[index]], str(index)).exam.variants[0])
        for index in range(3)
    ]
    assert all((a.code == b.code) == (a.problems == b.problems) for a, b in pairs)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_level_picks_a_kind_that_reaches_it(tmp_path, level):
    exam = issue(tmp_path, [f'family = "warren"\nlevel = {level}'], numbered_students(3)).exam
    assert {variant.problems[0].level for variant in exam.variants} == {level}


def test_ask_takes_names_or_a_number(tmp_path):
    questions = ['family = "pratt"\nask = ["BA", "A.y"]', 'family = "fink"\nask = 4']
    for variant in issue(tmp_path, questions, numbered_students(3)).exam.variants:
        named, counted = variant.problems
        assert [part.quantity for part in named.parts] == ["AB", "A.y"]
        assert [part.precise != "0" for part in counted.parts] == [True] * 4


def test_a_student_whose_id_lost_its_zeros_is_not_a_new_one():
    issued = [Sheet("AAAAAA", Student("007")), Sheet("BBBBBB", Student("07x"))]
    roster = [Student("7", "Bond"), Student("8")]
    assert new_owners(roster, 0, issued) == ["student 8"]
    assert all_sheets(roster, issued, {"student 8": "CCCCCC"}) == (
        Sheet("AAAAAA", Student("007", "Bond")),
        Sheet("CCCCCC", Student("8")),
        issued[1],
    )


def test_a_student_who_was_known_by_a_decimal_or_an_email_is_not_a_new_one():
    issued = [Sheet("AAAAAA", Student("1007.0")), Sheet("BBBBBB", Student("Bo@example.edu"))]
    roster = [Student("1007"), Student("1008", email="bo@example.edu"), Student("1009")]
    assert new_owners(roster, 0, issued) == ["student 1009"]
    assert all_sheets(roster, issued, {"student 1009": "CCCCCC"})[:2] == (
        issued[0],
        Sheet("BBBBBB", Student("Bo@example.edu", "", "bo@example.edu", ("1008",))),
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_check_letter_catches_any_one_slip_or_swap(seed):
    code = new_code(SeededRandom(seed))
    slips = {code[:i] + letter + code[i + 1 :] for i in range(6) for letter in LETTERS}
    slips |= {code[:i] + code[i + 1] + code[i] + code[i + 2 :] for i in range(5)}
    assert set(filter(is_valid, slips)) == {code}


def test_a_question_has_its_own_rules_on_top_of_the_exams(tmp_path):
    top = "seed = 1\n[marking]\ntolerance = 0.02\nwrong_sense = 0"
    own = 'family = "x"\npoints = 2.5\nmarking = { tolerance = 0.05 }'
    (none, general), (points, special) = read_rules(
        exam_file(tmp_path, 'family = "x"', own, top=top)
    )
    assert (none, general.tolerance) == (None, Fraction(1, 50))
    assert (points, special.tolerance, special.wrong_sense) == (Fraction(5, 2), Fraction(1, 20), 0)


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ('family = "prat"', r"family: there is no family 'prat'. Did you mean 'pratt'"),
        ('family = "mine.toml"', r"family: .*mine\.toml: there is no such file"),
        ('family = "pratt"\nstructure = "a.toml"', "and not both"),
        ('family = "pratt"\nmethod = "section"', "Did you mean 'sections'"),
        ('family = "pratt"\nlevel = 4', "level: there is no level 4"),
        ('family = "pratt"\npoints = -1', "points: -1 is out of range"),
        ('family = "pratt"\ntolerance = 2', "For 2%, write 0.02"),
        (
            'family = "pratt"\nparameters = { span = 3 }',
            r"parameters\.span: the family has no such",
        ),
        ('family = "pratt"\nkind = "classify"\nask = ["AB"]', "Remove ask"),
        ('family = "pratt"\nparameters.a = { from = 5, to = 3 }', "the range of a .* too few"),
        ('family = "a-frame"\nmethod = "sections"', "the method sections is for trusses"),
        ('family = "king-post"\nask = ["AZ"]', "there is no quantity 'AZ'"),
    ],
)
def test_a_faulty_question_is_named(tmp_path, question, message):
    with pytest.raises(InputError, match=rf"exam\.toml, questions\[1\].*{message}"):
        issue(tmp_path, [question], numbered_students(1))


EXAM = {
    "title": "T",
    "seed": 1,
    "paper": "a4",
    "units": "si",
    "marking": {"tolerance": 0.01, "near_tolerance": 0.05},
    "questions": [
        {"family": "pratt", "method": "sections", "ask": ["AB"], "level": 2, "points": 3},
        {"family": "fink", "kind": "capacity", "limits": {"tension": 2, "compression": 1}},
        {"family": "howe", "parameters": {"a": {"from": 2, "to": 3}, "n": [4]}},
    ],
}


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(damaged(EXAM))
def test_a_damaged_exam_file_gives_a_plan_or_a_message(tmp_path, data):
    (tmp_path / "exam.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    with suppress(InputError):
        assert read_plan(tmp_path / "exam.toml").sources
