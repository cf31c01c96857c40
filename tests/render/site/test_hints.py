import pytest

from kingpost.generator.practice import TOPICS, PracticeSet, practice_problem
from kingpost.generator.questions.solved import to_problem
from kingpost.grader.progress.store import task_of
from kingpost.render.document.model import Figures
from kingpost.render.document.text import to_text
from kingpost.render.site.hints import Hint, hints_for, next_hint


def hints_on(topic):
    problem = practice_problem(PracticeSet("HINT", topic=topic))
    return problem, hints_for(problem)


def test_a_step_comes_as_place_diagram_equation_and_result():
    problem, hints = hints_on("sections")
    place, diagram, equations, result = hints[-4:]
    assert "cut" in to_text(place.blocks).lower()
    assert isinstance(diagram.blocks[0], Figures)
    assert "Σ" in to_text(equations.blocks)
    assert "kN" not in to_text(place.blocks + equations.blocks)
    assert not place.gives | diagram.gives
    for part in result.gives:
        assert f"{problem.parts[part].quantity} = " in to_text(result.blocks)


@pytest.mark.parametrize("topic", TOPICS)
def test_every_topic_has_hints_that_give_nothing_at_first_and_each_quantity_at_last(topic):
    problem, hints = hints_on(topic)
    assert len(hints) > 1
    assert not hints[0].gives
    if topic not in ("classify", "capacity", "zero-force"):
        assert set().union(*(hint.gives for hint in hints)) == set(range(len(problem.parts)))
    assert task_of(to_problem(problem), None).topic == topic


def test_a_zero_force_member_is_named_as_zero_only_in_a_result():
    _, hints = hints_on("zero-force")
    for hint in hints:
        assert ("no force" in to_text(hint.blocks)) == hint.title.endswith("result")


@pytest.mark.parametrize(
    ("taken", "right", "expected"),
    [((), (), 0), ((0,), (), 1), ((), {0}, 2), ((), {1}, 1), ((2,), {0}, 3), ((), {0, 1}, None)],
)
def test_steps_that_are_already_right_are_skipped(taken, right, expected):
    """The reactions, which are not asked; a step for part 0; two stages of a step for part 1."""
    steps = ((0, ()), (1, {0}), (2, {1}), (2, {1}))
    hints = [Hint("", (), step, frozenset(finds)) for step, finds in steps]
    assert next_hint(hints, taken, right) == expected
