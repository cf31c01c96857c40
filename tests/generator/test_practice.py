import pytest
from bank_helpers import exam_file, triangle

from kingpost.common.errors import InputError
from kingpost.generator.exam_file import read_plan
from kingpost.generator.practice import (
    TOPICS,
    PracticeSet,
    from_code,
    practice_problem,
    practice_problems,
    tidy_seed,
)
from kingpost.generator.variants.assignment import numbered_students
from kingpost.generator.variants.issuing import issue_exam


@pytest.mark.parametrize(("topic", "level"), [(t, n) for t in TOPICS for n in TOPICS[t].levels])
def test_every_level_that_a_topic_offers_can_be_had(topic, level):
    assert practice_problem(PracticeSet("A1", topic=topic, level=level)).level == level


def test_a_level_out_of_reach_gives_the_nearest():
    assert practice_problem(PracticeSet("A1", family="link-frame", level=3)).level == 2


def test_the_code_makes_the_same_set_again():
    wanted = PracticeSet(tidy_seed("any words / at all"), 3, "warren", "sections", 2, "us")
    again = from_code(f" {wanted.code.swapcase()} ")
    problems = list(practice_problems(wanted))
    assert list(practice_problems(again)) == problems
    assert {(p.family, p.kind.name, p.parts[0].unit) for p in problems} == {
        ("warren", "sections", "kip")
    }
    assert problems[0] != problems[1]


def test_a_set_does_not_repeat_a_family_that_it_need_not():
    assert len({p.family for p in practice_problems(PracticeSet("7", 5, topic="frames"))}) == 5


def test_an_instructors_own_family_can_be_practised():
    assert practice_problem(PracticeSet("7"), own=triangle()).family == "triangle"


def test_the_seed_of_an_exam_does_not_lead_to_its_variants(tmp_path):
    plan = read_plan(exam_file(tmp_path, 'family = "tripod"'))
    exam = issue_exam(plan, numbered_students(5), tmp_path).exam
    practised = [p.data for p in practice_problems(PracticeSet(plan.seed, 5, "tripod"))]
    assert not any(variant.problems[0].structure in practised for variant in exam.variants)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("", "is no seed"),
        ("A.n51", "Ask for 1 to 50"),
        ("A.L9", "there is no level 9"),
        ("A../x/exam.toml", "no part of a practice code"),
        ("A.pliers.sections", "pliers has no problems on the topic sections"),
    ],
)
def test_a_wrong_code_is_refused(code, message):
    with pytest.raises(InputError, match=message):
        practice_problem(from_code(code))
