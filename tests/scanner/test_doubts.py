from dataclasses import replace

import pytest
from small_exam import store_exam

from kingpost.generator.exam import Marking
from kingpost.generator.stored import read_exam
from kingpost.jobs import generate
from kingpost.scanner.doubts import reasons_for_doubt
from kingpost.scanner.handwriting.candidates import Handwriting

RULES = Marking()


def doubts(problem, *candidates, rules=RULES):
    read = [Handwriting(tuple(each.items())) for each in candidates]
    return [bool(reason) for reason in reasons_for_doubt(problem, read, rules)]


@pytest.mark.parametrize(
    ("candidates", "is_doubt"),
    [
        ({"12.51": 0.5, "12.57": 0.5}, False),  # both are right
        ({"44": 0.5, "49": 0.5}, False),  # both are wrong
        ({"12.5": 0.7, "72.5": 0.3}, True),
        ({"12.5": 0.99, "72.5": 0.01}, False),
        ({"72.5": 0.99, "12.5": 0.01}, True),  # asked, and never just taken
        ({"12.5 T": 0.6, "12.5 C": 0.4}, True),
    ],
)
def test_a_person_is_asked_only_where_a_mark_depends_on_it(candidates, is_doubt, tmp_path):
    store_exam(tmp_path)
    problem = read_exam(tmp_path).variants[0].problems[0]  # its keys are 12.5 and -30
    assert doubts(problem, candidates, {"-30": 1}) == [is_doubt, False]


def test_a_wrong_answer_is_a_doubt_if_another_may_follow_from_it(tmp_path):
    """At A, two bars at 45° and 0° meet a vertical reaction, so AB = -√2·AC."""
    (tmp_path / "truss.toml").write_text(
        'members = ["AB", "BC", "AC"]\n'
        "[joints]\nA = [0, 0]\nB = [1, 1]\nC = [2, 0]\n"
        '[supports]\nA = "roller"\nC = "pin"\n'
        '[[loads]]\nat = "B"\nforce = [0, -20]\n',
        encoding="utf-8",
    )
    (tmp_path / "exam.toml").write_text(
        'seed = 1\n[[questions]]\nstructure = "truss.toml"\nask = ["AB", "AC"]\n', encoding="utf-8"
    )
    generate(tmp_path / "exam.toml", tmp_path / "exam", count=1, format="none")
    problem = read_exam(tmp_path / "exam").variants[0].problems[0]
    read = {"-48.3": 0.6, "-42.3": 0.4}, {"29.9": 1}
    assert doubts(problem, *read) == [True, False]
    assert doubts(problem, *read, rules=replace(RULES, follow_through=0)) == [False, False]
