"""Equal work across a class, a pool and late students, by the measures in `work_by_hand`."""

import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from bank_helpers import exam_file
from work_by_hand import given_work, printed_answers, section_work

from kingpost.common.errors import InputError
from kingpost.generator import read_exam
from kingpost.generator.exam_file import read_plan
from kingpost.generator.stored import write_exam
from kingpost.jobs import generate
from kingpost.problem_bank.catalogue import built_in, family_files

RELEASED = Path(__file__).parents[1] / "fixtures" / "format-1"
WITH_LISTS = [name for name in family_files() if "zero_force" in built_in(name).questions]


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")


def run(folder, question, count, top="seed = 7"):
    return generate(
        exam_file(folder, question, top=top), folder / "out", count=count, format="none"
    )


def problems_in(folder, index=0):
    return [variant.problems[index] for variant in read_exam(folder).variants]


def a_class(folder, question, count):
    run(folder, question, count)
    return problems_in(folder / "out")


def assert_equal_sections(problems):
    work = list(map(section_work, problems))
    assert len({each[:2] for each in work}) == len(set(map(given_work, problems))) == 1
    assert max(each[2] for each in work) - min(each[2] for each in work) <= 2
    assert not any(map(printed_answers, problems))


@pytest.mark.parametrize("family", ["parker", "howe-roof", "random"])
def test_a_class_has_one_class_of_cut_and_no_answer_that_is_a_load(tmp_path, family):
    assert_equal_sections(a_class(tmp_path, f'family = "{family}"\nmethod = "sections"', 16))


@pytest.mark.parametrize(
    ("question", "parts"),
    [
        ('family = "king-post"\nmethod = "sections"', 2),  # every cut has the post
        ('family = "king-post"\nask = 4', 4),
        ('family = "pratt"\nmethod = "joints"\nask = 5', 5),
        ('family = "pratt"\nkind = "reactions"', 3),
    ],
)
def test_a_force_that_is_just_a_load_is_not_asked(tmp_path, question, parts):
    problems = a_class(tmp_path, question, 8)
    assert {(len(each.parts), printed_answers(each)) for each in problems} == {(parts, 0)}


def test_every_member_keeps_its_hanger_for_all_and_says_so(tmp_path):
    summary = " ".join(run(tmp_path, 'family = "king-post"', 8).summary)
    assert "5 to answer. On every sheet, 1 can be read off a printed load." in summary
    assert set(map(printed_answers, problems_in(tmp_path / "out"))) == {1}


def test_a_pool_is_shared_out_evenly_and_equally_hard_for_late_students_too(tmp_path):
    question = 'family = ["pratt", "warren", "parker"]\nmethod = "sections"'
    first = a_class(tmp_path, question, 8)
    problems = a_class(tmp_path, question, 12)
    assert problems[:8] == first
    assert Counter(each.family for each in problems) == {"pratt": 4, "warren": 4, "parker": 4}
    assert_equal_sections(problems)


def test_versions_use_every_family_and_each_takes_its_own_parameters(tmp_path):
    question = (
        'family = ["pratt", "warren"]\nmethod = "sections"\nparameters = { a = 4, lower = 1 }'
    )
    run(tmp_path, question, 2, top="seed = 7\nversions = 2")
    problems = problems_in(tmp_path / "out")
    assert {(each.family, each.values["a"]) for each in problems} == {
        ("pratt", "4"),
        ("warren", "4"),
    }


def test_trusses_with_unlike_gifts_are_asked_for_their_other_members(tmp_path):
    """Of 13 members, a Pratt truss's three verticals are zero or a load, and one of a Howe's."""
    for count in (4, 6):
        problems = a_class(tmp_path, 'family = ["pratt", "howe"]\nparameters.n = 4', count)
    assert {each.family for each in problems} == {"pratt", "howe"}
    assert {(*given_work(each)[:2], printed_answers(each)) for each in problems} == {(10, 0, 0)}


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ("family = []", "family: list 1 to 20 families"),
        ('family = ["pratt", 3]', r"family\[2\]: 3 is not text"),
        ('family = ["pratt", "how"]', r"family\[2\]: there is no family 'how'"),
        ('family = ["pratt", "pratt"]', "two of these are called pratt"),
        ('family = ["pratt", "a-frame"]', "no usual question in common"),
        ('family = ["pratt", "howe"]\nparameters.span = 3', r"parameters\.span: no family of"),
        ('family = ["king-post", "fink"]', "cannot be made equally hard.*number of answers"),
        (
            'family = ["pratt", "fink"]\nmethod = "sections"',
            "pratt and fink differ in the class of",
        ),
    ],
)
def test_a_pool_that_will_not_do_is_refused_before_anything_is_written(tmp_path, question, message):
    with pytest.raises(InputError, match=rf"exam\.toml, questions\[1\].*{message}"):
        run(tmp_path, question, 2)
    assert not (tmp_path / "out").exists()


def test_one_family_keeps_the_fingerprint_that_the_release_gave(tmp_path):
    assert read_plan(RELEASED / "exam.toml").fingerprint == read_exam(RELEASED / "exam").fingerprint
    plain, listed = (
        read_plan(exam_file(tmp_path, f"family = {f}")) for f in ("'fink'", "['fink']")
    )
    assert plain.fingerprint == listed.fingerprint


@pytest.mark.parametrize("family", WITH_LISTS)
def test_no_zero_force_list_fits_over_a_fifth_of_a_class(tmp_path, family):
    lists = [
        p.parts[0].right for p in a_class(tmp_path, f'family = "{family}"\nkind = "zero_force"', 10)
    ]
    assert max(Counter(lists).values()) <= 2
    assert len(set(map(len, lists))) == 1


def test_a_list_that_cannot_vary_counts_as_copied_and_is_reported(tmp_path):
    (tmp_path / "own.toml").write_text(
        """
        members = ["A-B-C-D-A", "BD"]
        parameters.P = { from = 5, to = 40 }
        joints = { A = [0, 0], B = [3, 0], C = [6, 0], D = [3, 2] }
        supports = { A = "pin", C = "roller" }
        loads = [{ at = "D", force = [0, "-P"] }]
        """,
        encoding="utf-8",
    )
    result = run(tmp_path, 'family = "own.toml"\nkind = "zero_force"', 2)
    assert result.copying == 1
    assert "fits more than 2 of the 2 sheets in question 1. That is over 20%" in str(result.summary)


def test_late_students_of_a_released_exam_are_as_hard_as_a_classmate(tmp_path):
    """It has an own family, a frame whose route is shorter now, and families that have changed."""
    folder = Path(shutil.copytree(RELEASED, tmp_path / "old"))
    roster = [f"00{number}" for number in range(1, 8)]
    added = generate(folder / "exam.toml", folder / "exam", roster=roster, format="none").added
    variants = list(read_exam(folder / "exam").variants)
    measures = {
        1: lambda p: (section_work(p)[:2], given_work(p)),
        2: lambda p: len(p.parts),
        3: lambda p: (given_work(p), printed_answers(p)),
        4: lambda p: len(p.parts[0].right),
        5: lambda p: len(p.structure["joints"]),
        6: lambda p: (len(p.structure["members"]), len(p.structure["loads"])),
    }
    assert len(added) == 3
    for index, measure in measures.items():
        [late] = {measure(each.problems[index]) for each in variants if each.code in added}
        assert late in {
            measure(each.problems[index]) for each in variants if each.code not in added
        }


def test_a_stored_length_of_solution_that_is_out_of_reach_stops_no_late_student(tmp_path):
    overrides = "{ n = 6, loads = 2, k = [2, 3, 4], P = { to = 40 }, side = 0 }"
    question = f'family = "howe"\nmethod = "sections"\nparameters = {overrides}'
    run(tmp_path, question, 3)
    exam = read_exam(tmp_path / "out")
    [stored] = exam.questions
    longer = replace(stored, profile=replace(stored.profile, level=3, steps=9))
    write_exam(replace(exam, questions=(longer,), variants=list(exam.variants)), tmp_path / "out")
    problems = a_class(tmp_path, question, 6)
    assert {len(each.structure["members"]) for each in problems} == {21}
    assert_equal_sections(problems)
